//! The questions about context-free languages that can be decided, and the search of those that cannot.

use std::sync::Arc;

use super::parsing::stuck_sentence;
use super::{CONTEXT_FREE, DPDA, LANGUAGE, PDA, grammar, machine, shown, shown_on_grammars};
use crate::explain::context_free as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Param};
use crate::print;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::grammar::{Grammar, WordsByLength};
use crate::theory::states::StateId;
use crate::types::Type;
use crate::value::regular::Regular;
use crate::value::{Answer, Value};

const PREDICATE: Param = Param::Function(&[Type::STRING], Type::BOOL);

pub static TABLE: &[Builtin] = &[
    Builtin::new("in", &[("w", Param::STRING), ("P", PDA)], Type::BOOL, contains)
        .doc(
            "Whether the word is in the language. It takes time linear in the word for a deterministic grammar or \
             machine, and cubic at worst, whatever a machine's ε-moves push. `explain` shows a machine's trace, and a \
             grammar's CYK table.",
            "grammar G { S -> aSb | ε }\nassert \"aabb\" in G and \"aba\" not in pda(G)",
        )
        .explained(|call| shown(call, explain::trace(call[1].as_pda(), call.text(0), call.budget)))
        .with_evidence(why_outside),
    Builtin::new("in", &[("w", Param::STRING), ("G", super::GRAMMAR)], Type::BOOL, contains)
        .explained(|call| shown(call, explain::membership(call[1].as_grammar(), call.text(0), call.budget)))
        .with_evidence(why_outside),
    Builtin::new("trace", &[("P", PDA), ("w", Param::STRING)], Type::NOTHING, |call| {
        let working = explain::trace(machine(call)?, call.text(1), call.budget)?;
        call.runtime.show(working.document).map(|()| Value::Nothing)
    })
    .doc(
        "Prints a shortest accepting run as a table, or else a run that reads as far as any, and why it fails.",
        "pda P { start: p; acceptance: empty; p, a, ε -> p, A; p, b, A -> p, ε }\ntrace(P, \"aabb\")",
    ),
    Builtin::new("words", &[("G", CONTEXT_FREE), ("n", Param::INT)], Type::STRINGS, |call| {
        let grammar = grammar(call, 0)?;
        let words = grammar.words(call.natural(1)?, call.budget)?;
        let spell = |word: Word| call.budget.spend(8 + word.len()).map(|()| grammar.alphabet().spell(&word));
        Ok(words.into_iter().map(spell).collect::<Result<_, _>>()?)
    })
    .doc("All words of length at most `n`, shortest first.", "grammar G { S -> aSb | ε }\nassert words(G, 4) == [ε, \"ab\", \"aabb\"]"),
    Builtin::new("count", &[("G", CONTEXT_FREE), ("n", Param::INT)], Type::INT, |call| {
        Ok(grammar(call, 0)?.count(call.natural(1)?, call.budget)?.into())
    })
    .doc("How many words have length exactly `n`, however many trees each has.", "grammar G { S -> SS | (S) | ε }\nassert count(G, 12) == 132"),
    Builtin::new("counterexample", &[("A", LANGUAGE), ("B", LANGUAGE), ("n", Param::INT)], Type::MAYBE_STRING, |call| {
        let witness = grammar(call, 0)?.difference_up_to(&grammar(call, 1)?, call.natural(2)?, call.budget)?;
        Ok(witness.map(|witness| witness.spell()).into())
    })
    .doc(
        "The shortest word of length at most `n` that only one of the two has, or `none`. No word is parsed: the words \
         of each length are built from shorter ones.",
        "grammar G { S -> aSb | ε }\nassert counterexample(G, /(ab)*/, 10) == \"aabb\"",
    ),
    Builtin::new("counterexample", &[("G", CONTEXT_FREE), ("f", PREDICATE), ("n", Param::INT)], Type::MAYBE_STRING, |call| {
        against_function(call, 0, 1)
    }),
    Builtin::new("counterexample", &[("f", PREDICATE), ("G", CONTEXT_FREE), ("n", Param::INT)], Type::MAYBE_STRING, |call| {
        against_function(call, 1, 0)
    }),
    Builtin::new("is_empty", &[("G", CONTEXT_FREE)], Type::BOOL, |call| Ok(grammar(call, 0)?.is_empty().into()))
        .doc("Whether there is no word.", "grammar G { S -> aSb | ε }\nassert is_empty(G & /a⁺/)")
        .explained(|call| shown_on_grammars(call, explain::is_empty(&grammar(call, 0)?)))
        .with_evidence(|call| Ok(shortest(call, &grammar(call, 0)?)?.map(|word| Evidence::Note(format!("it has {}", print::brief(&word.into())))))),
    Builtin::new("is_finite", &[("G", CONTEXT_FREE)], Type::BOOL, |call| Ok(grammar(call, 0)?.is_finite().into()))
        .doc("Whether there are finitely many words.", "grammar G { S -> aSb | ε }\nassert is_finite(G & /a?b*/) and not is_finite(G)")
        .explained(|call| shown_on_grammars(call, explain::is_finite(&grammar(call, 0)?))),
    Builtin::new("shortest", &[("G", CONTEXT_FREE)], Type::MAYBE_STRING, |call| Ok(shortest(call, &grammar(call, 0)?)?.into()))
        .doc("The first word in order of length, then alphabet, or `none`.", "grammar G { S -> aSb | ba }\nassert shortest(G) == \"ba\""),
    Builtin::new("is_universal", &[("D", DPDA)], Type::BOOL, |call| Ok(rejected(call)?.is_empty().into()))
        .doc(
            "Whether a deterministic machine accepts every word over its alphabet.",
            "dpda D { start: p; accept: p; p, a, ε -> p, A; p, b, A -> p, ε }\nassert not is_universal(D)",
        )
        .with_evidence(|call| Ok(shortest(call, &rejected(call)?)?.map(|word| Evidence::Note(format!("it lacks {}", print::brief(&word.into())))))),
    Builtin::new("<=", &[("G", CONTEXT_FREE), ("R", Param::REGULAR)], Type::BOOL, is_included)
        .doc(
            "Inclusion, as far as it can be decided: any context-free language within a regular one, and a regular one \
             within a `dpda`.",
            "grammar G { S -> aSb | ε }\nassert G <= /a*b*/",
        )
        .with_evidence(|call| only_in(call, 0)),
    Builtin::new("<=", &[("R", Param::REGULAR), ("D", DPDA)], Type::BOOL, is_included).with_evidence(|call| only_in(call, 0)),
    Builtin::new("<", &[("D", DPDA), ("R", Param::REGULAR)], Type::BOOL, is_strictly_included)
        .doc(
            "Strict inclusion, between a `dpda` and a regular language.",
            "dpda D { start: p; accept: p; p, a, ε -> p, A; p, b, A -> p, ε }\nassert D < /[ab]*/ and /a*/ < D",
        )
        .with_evidence(why_not_strict),
    Builtin::new("<", &[("R", Param::REGULAR), ("D", DPDA)], Type::BOOL, is_strictly_included).with_evidence(why_not_strict),
    Builtin::new("==", &[("D", DPDA), ("R", Param::REGULAR)], Type::BOOL, are_equal)
        .doc(
            "Whether a `dpda` and a regular language have the same words.",
            "dpda D { start: p; accept: p; p, a, ε -> p, A }\nassert D == /a*/",
        )
        .with_evidence(first_difference),
    Builtin::new("==", &[("R", Param::REGULAR), ("D", DPDA)], Type::BOOL, are_equal).with_evidence(first_difference),
    Builtin::new("counterexample", &[("D", DPDA), ("R", Param::REGULAR)], Type::MAYBE_STRING, counterexample).doc(
        "The shortest word of any length that only one of a `dpda` and a regular language has, or `none`.",
        "dpda D { start: p; accept: p; p, a, ε -> p, A; p, b, A -> p, ε }\nassert counterexample(D, /a*/) == \"ab\"",
    ),
    Builtin::new("counterexample", &[("R", Param::REGULAR), ("D", DPDA)], Type::MAYBE_STRING, counterexample),
    Builtin::new("size", &[("P", PDA)], Type::INT, |call| Ok(call[0].as_pda().size().into()))
        .doc("The number of states.", "grammar G { S -> aSb | ε }\nassert size(pda(G)) == 2"),
    Builtin::new("states", &[("P", PDA)], Type::STRINGS, |call| {
        let pda = machine(call)?;
        Ok(StateId::all(pda.size()).map(|state| pda.names().name(state)).collect())
    })
    .doc("The names of the states, in order.", "grammar G { S -> aSb | ε }\nassert states(pda(G)) == [\"p\", \"q\"]"),
    Builtin::new("moves", &[("P", PDA)], Type::INT, |call| Ok(call[0].as_pda().moves().len().into()))
        .doc("The number of single transitions.", "grammar G { S -> aSb | ε }\nassert moves(pda(G)) == 5"),
    Builtin::new("is_deterministic", &[("P", PDA)], Type::BOOL, |call| Ok(machine(call)?.is_deterministic().into()))
        .doc("Whether no two rules could apply to one configuration.", "grammar G { S -> aSb | ε }\nassert not is_deterministic(pda(G))")
        .with_evidence(|call| Ok(super::conversions::first_conflict(machine(call)?).map(Evidence::Note))),
];

fn contains(call: &mut Call<'_>) -> Outcome<Value> {
    Ok((call.model(1).answer(call.text(0), 0, call.budget)? == Answer::Accept).into())
}

fn why_outside(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    Ok(Some(Evidence::Note(stuck_sentence(&grammar(call, 1)?, call.text(0), call.budget)?)))
}

fn shortest(call: &Call<'_>, grammar: &Grammar) -> Outcome<Option<String>> {
    Ok(grammar.shortest(call.budget)?.map(|word| grammar.alphabet().spell(&word)))
}

fn rejected(call: &Call<'_>) -> Outcome<Grammar> {
    Ok(machine(call)?.complement(call.budget)?.grammar(call.budget)?.clone())
}

fn against_function(call: &mut Call<'_>, language: usize, function: usize) -> Outcome<Value> {
    let (grammar, function) = (grammar(call, language)?, &call.arguments[function]);
    let alphabet =
        call.alphabet_in_force.map_or(grammar.alphabet().clone(), |more| more.union(grammar.alphabet()));
    let longest = call.natural(2).map(|longest| if alphabet.is_empty() { 0 } else { longest })?;
    let mut by_length = WordsByLength::new(&grammar.over(&alphabet));
    for length in 0..=longest {
        let mut members = by_length.next(call.budget)?.into_iter().peekable();
        let mut word = vec![Symbol(0); length];
        loop {
            call.budget.spend(length + 1)?;
            let text = Value::from(alphabet.spell(&word));
            if members.next_if_eq(&word).is_some()
                != call.invoke(function, std::slice::from_ref(&text))?.as_bool()
            {
                return Ok(text);
            }
            let Some(digit) = word.iter().rposition(|symbol| symbol.index() + 1 < alphabet.len()) else {
                break;
            };
            word[digit].0 += 1;
            word[digit + 1..].fill(Symbol(0));
        }
    }
    Ok(Value::None)
}

/// The words that one operand has and the other lacks, as those common to a grammar and an automaton.
pub(super) struct WordsOnlyIn(Grammar, Arc<Nfa>);

impl WordsOnlyIn {
    /// The operand that is not at `has` is regular or a `dpda`.
    pub fn of(call: &Call<'_>, has: usize) -> Outcome<Self> {
        let (budget, other) = (call.budget, &call[1 - has]);
        let alphabet = call.model(0).alphabet().union(call.model(1).alphabet());
        let dfa = match other {
            Value::Regular(Regular::Dfa(dfa)) => dfa.over(&alphabet, budget)?,
            Value::Regular(regular) => {
                regular.widened(&alphabet, budget)?.to_any_dfa(budget)?.minimize(budget)?
            }
            _ => {
                let outside = other.as_pda().within(budget)?.over(&alphabet).complement(budget)?;
                let inside = super::closure::factor(call[has].as_regular(), budget)?;
                return Ok(Self(outside.grammar(budget)?.clone(), inside));
            }
        };
        Ok(Self(grammar(call, has)?, dfa.complement(budget)?.to_nfa(budget)?.trim(budget)?.into()))
    }

    pub fn grammar(&self, budget: &Budget) -> Result<Grammar, Stop> {
        self.0.intersect(&self.1, budget)
    }
}

fn has_more(call: &Call<'_>, has: usize) -> Outcome<bool> {
    let WordsOnlyIn(grammar, nfa) = WordsOnlyIn::of(call, has)?;
    Ok(grammar.meets(&nfa, call.budget)?)
}

fn is_included(call: &mut Call<'_>) -> Outcome<Value> {
    Ok((!has_more(call, 0)?).into())
}

fn is_strictly_included(call: &mut Call<'_>) -> Outcome<Value> {
    Ok((!has_more(call, 0)? && has_more(call, 1)?).into())
}

fn are_equal(call: &mut Call<'_>) -> Outcome<Value> {
    Ok((!has_more(call, 0)? && !has_more(call, 1)?).into())
}

fn only_in(call: &Call<'_>, has: usize) -> Outcome<Option<Evidence>> {
    let excess = WordsOnlyIn::of(call, has)?.grammar(call.budget)?;
    Ok(shortest(call, &excess)?.map(|word| Evidence::OnlyIn { has, word }))
}

fn why_not_strict(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    Ok(only_in(call, 0)?.or_else(|| Some(Evidence::Note("the two have the same words".to_owned()))))
}

/// The shortest word that only one operand has, and which.
fn shortest_difference(call: &Call<'_>) -> Outcome<Option<(String, usize)>> {
    let alphabet = call.model(0).alphabet().union(call.model(1).alphabet());
    let mut found = Vec::new();
    for has in 0..2 {
        let word = WordsOnlyIn::of(call, has)?.grammar(call.budget)?.shortest(call.budget)?;
        found.extend(word.map(|word| (word.len(), word, has)));
    }
    Ok(found.into_iter().min().map(|(_, word, has)| (alphabet.spell(&word), has)))
}

fn counterexample(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(shortest_difference(call)?.map(|(word, _)| word).into())
}

fn first_difference(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    Ok(shortest_difference(call)?.map(|(word, has)| Evidence::OnlyIn { has, word }))
}
