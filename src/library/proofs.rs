//! `prove` and its kin: claims that cannot always be decided, and honest verdicts on them.

use std::sync::Arc;

use super::any_language::advance;
use super::{Builtin, Call, Evidence, Fact, Param, Working};
use crate::diagnostic::{Code, wording};
use crate::document::Document;
use crate::fault::{Fault, Outcome};
use crate::print;
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::NfaBuilder;
use crate::theory::grammar::Grammar;
use crate::theory::proof::check::Checked;
use crate::theory::proof::{self, Finding, Relation};
use crate::theory::states::{StateId, StateNames};
use crate::types::{Class, Type};
use crate::value::context_free::ContextFree;
use crate::value::proof::{Claim, Proof, Verdict};
use crate::value::regular::Regular;
use crate::value::{Answer, Value};

/// The claims, for messages.
pub const CLAIMS: &str =
    "`A == B`, `A <= B`, `is_universal(A)`, `is_empty(A & B)`, `is_unambiguous(G)` and `halts(T, w)`";

const CLAIM: &[(&str, Param)] = &[("claim", Param::Claim)];
const WITH_EFFORT: &[(&str, Param)] = &[("claim", Param::Claim), ("n", Param::INT)];
const PROOF: &[(&str, Param)] = &[("p", Param::Is(Type::PROOF))];

pub static TABLE: &[Builtin] = &[
    Builtin::new("prove", CLAIM, Type::PROOF, taken_apart)
        .facts(&[Fact::SeeksAWord, Fact::TriesToProve])
        .doc(
            "Tries to prove or refute `A == B`, `A <= B`, `is_universal(A)`, `is_empty(A & B)`, `is_unambiguous(G)` or `halts(T, w)`, \
             written in place. It gives up after about a second's steps, or `n` times as many. `explain` shows the argument.",
            "grammar G { S -> aSb | ε }\nassert verdict(prove(G <= /a*b*/)) == \"proved\"",
        )
        .explained(taken_apart),
    Builtin::new("prove", WITH_EFFORT, Type::PROOF, taken_apart).explained(taken_apart),
    Builtin::new("verdict", PROOF, Type::STRING, |call| Ok(call[0].as_proof().verdict.name().into())).doc(
        "`\"proved\"`, `\"refuted\"` or `\"unknown\"`.",
        "grammar G { S -> SS | a }\nassert verdict(prove(is_unambiguous(G))) == \"refuted\"",
    ),
    Builtin::new("witness", PROOF, Type::MAYBE_STRING, |call| match &call[0].as_proof().verdict {
        Verdict::Refuted { word, .. } => Ok(word.as_str().into()),
        _ => Ok(Value::None),
    })
    .doc(
        "The word that refutes the claim, or `none`.",
        "grammar G { S -> aSb | ε }\nassert witness(prove(G == /(ab)*/)) == \"aabb\"",
    ),
    Builtin::new("unrefuted", CLAIM, Type::BOOL, taken_apart).facts(&[Fact::SeeksAWord, Fact::TriesToProve]).doc(
        "Whether the verdict of `prove` is not `\"refuted\"`. It is what an exercise asserts.",
        "grammar G { S -> aSb | ε }\ngrammar H { S -> aaSbb | ab | ε }\nassert unrefuted(G == H)",
    ),
    Builtin::new("unrefuted", WITH_EFFORT, Type::BOOL, taken_apart),
];

fn taken_apart<T>(_: &mut Call<'_>) -> Outcome<T> {
    unreachable!("the checker puts the row of the claim in place of this one")
}

/// The row that runs for `prove` or `unrefuted` of a claim. Its arguments are the claim's operands,
/// and then the effort, if one is given.
pub fn row(function: &str, claim: Claim) -> &'static Builtin {
    const LANGUAGE: Param = Param::UpTo(Class::Recognizable);
    const ONE: &[(&str, Param)] = &[("A", LANGUAGE)];
    const TWO: &[(&str, Param)] = &[("A", LANGUAGE), ("B", LANGUAGE)];
    macro_rules! rows {
        ($claim:expr, $params:expr) => {{
            static ROWS: [Builtin; 2] = [
                Builtin::new("prove", $params, Type::PROOF, |call| Ok(reached(call, $claim)?.into()))
                    .explained(|call| explain(call, $claim)),
                Builtin::new("unrefuted", $params, Type::BOOL, |call| {
                    Ok((!matches!(reached(call, $claim)?.verdict, Verdict::Refuted { .. })).into())
                })
                .with_evidence(|call| evidence(call, $claim)),
            ];
            &ROWS[usize::from(function == "unrefuted")]
        }};
    }
    match claim {
        Claim::Halts => &super::recognizable::halting::ROWS[usize::from(function == "unrefuted")],
        Claim::Equal => rows!(Claim::Equal, TWO),
        Claim::Included => rows!(Claim::Included, TWO),
        Claim::Disjoint => rows!(Claim::Disjoint, TWO),
        Claim::Universal => rows!(Claim::Universal, ONE),
        Claim::Empty => rows!(Claim::Empty, ONE),
        Claim::Unambiguous => rows!(Claim::Unambiguous, &[("G", Param::Is(Type::GRAMMAR))]),
    }
}

/// How a verdict was reached.
enum Grounds {
    /// The claim is of a kind that can always be decided.
    Decision,
    /// Words were tried.
    Search,
    Certificate(Box<Checked>),
}

fn settle(call: &mut Call<'_>, claim: Claim) -> Outcome<(Proof, Grounds)> {
    let count = call.builtin.params.len();
    let effort = if call.arguments.len() > count { call.natural(count)? } else { 1 };
    if effort == 0 {
        return Err(call.reject(count, Code::OutOfRange, "the effort is at least 1").into());
    }
    let alphabet = call.model(0).alphabet().union(call.model(count - 1).alphabet());
    let widened = |index: usize| call.model(index).over(&alphabet, call.budget);
    let first = if claim == Claim::Universal { every_word(&alphabet) } else { widened(0)? };
    let sides = [first, widened(count - 1)?];
    let (verdict, grounds) = judge(call, claim.relation(), &sides, &alphabet, effort as u64)?;
    let name = |index: usize| {
        let otherwise = if count == 1 { "the language" } else { ["the first", "the second"][index] };
        wording::short_or(call.runtime.source_text(call.span_of(index)), otherwise).to_owned()
    };
    let proof = Proof { claim, names: (0..count).map(name).collect(), verdict };
    call.runtime.tell_proof(call.span, &proof);
    Ok((proof, grounds))
}

/// A word that only one of two languages over this alphabet has, if `unrefuted` would find one.
pub(super) fn difference(
    call: &mut Call<'_>,
    sides: &[Value; 2],
    alphabet: &Alphabet,
) -> Outcome<Option<Evidence>> {
    Ok(match judge(call, Relation::Equal, sides, alphabet, 1)?.0 {
        Verdict::Refuted { word, has } => Some(Evidence::OnlyIn { has, word }),
        _ => None,
    })
}

fn every_word(alphabet: &Alphabet) -> Value {
    let (mut nfa, only) = (NfaBuilder::new(alphabet.clone(), 1), StateId(0));
    nfa.add_start(only);
    nfa.add_accepting(only);
    alphabet.symbols().for_each(|symbol| nfa.add_move(only, Some(symbol), only));
    Regular::Nfa(Arc::new(nfa.build(StateNames::listed(["Σ*"])))).into()
}

fn judge(
    call: &mut Call<'_>,
    relation: Relation,
    sides: &[Value; 2],
    alphabet: &Alphabet,
    effort: u64,
) -> Outcome<(Verdict, Grounds)> {
    let refuted = |word: Word, has| Verdict::Refuted { word: alphabet.spell(&word), has };
    if let Some(found) = decide(relation, sides, call.budget)? {
        return Ok((found.map_or(Verdict::Proved, |(word, has)| refuted(word, has)), Grounds::Decision));
    }
    let steps = proof::STEPS.saturating_mul(effort);
    let finding = match (grammar_of(&sides[0], call.budget)?, grammar_of(&sides[1], call.budget)?) {
        (Some(left), Some(right)) => {
            proof::settle(relation, [&left.over(alphabet), &right.over(alphabet)], steps, call.budget)?
        }
        _ => word_by_word(call, relation, sides, alphabet, steps)?,
    };
    Ok(match finding {
        Finding::Proved(checked) => (Verdict::Proved, Grounds::Certificate(checked)),
        Finding::Refuted(word, has) => (refuted(word, has), Grounds::Search),
        Finding::Unknown(cleared) => (Verdict::Unknown { up_to: cleared.checked_sub(1) }, Grounds::Search),
    })
}

/// A grammar with exactly the words of a language, if one is known.
fn grammar_of(language: &Value, budget: &Budget) -> Result<Option<Grammar>, Stop> {
    match language {
        Value::Described(described) => {
            Ok(budget.attempt(proof::STEPS, |budget| described.language.to_grammar(budget))?.flatten())
        }
        // The rules of a minimal DFA make the shortest proofs.
        Value::Regular(regular)
            if let Some(dfa) = budget.attempt(proof::STEPS / 1000, |budget| {
                regular.to_any_dfa(budget)?.minimize(budget)?.trim(budget)?.to_nfa(budget)
            })? =>
        {
            Grammar::from_nfa(&dfa, budget).map(Some)
        }
        Value::Regular(_) | Value::ContextFree(_) => language.to_grammar(budget).map(Some),
        _ => Ok(None),
    }
}

/// If the claim is decidable: the shortest word against it, with the side that has it, if there is one.
fn decide(
    relation: Relation,
    [left, right]: &[Value; 2],
    budget: &Budget,
) -> Result<Option<Option<(Word, usize)>>, Stop> {
    let is_regular = |side: &Value| matches!(side, Value::Regular(_));
    let is_deterministic = |side: &Value| match side {
        Value::ContextFree(ContextFree::Pda(pda) | ContextFree::Dpda(pda)) => pda.is_deterministic(),
        _ => is_regular(side),
    };
    let found = match relation {
        Relation::Included => excess(left, right, budget)?.map(|word| word.map(|word| (word, 0))),
        Relation::Equal if is_deterministic(left) && is_deterministic(right) => {
            excess(left, right, budget)?.zip(excess(right, left, budget)?).map(|(ours, theirs)| {
                let both = [ours.map(|word| (word, 0)), theirs.map(|word| (word, 1))];
                both.into_iter().flatten().min_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)))
            })
        }
        Relation::Disjoint if is_regular(left) || is_regular(right) => {
            let (regular, other) = if is_regular(left) { (left, right) } else { (right, left) };
            let Some(grammar) = grammar_of(other, budget)? else { return Ok(None) };
            let common = grammar.intersect(&*regular.as_regular().to_nfa(budget)?, budget)?;
            Some(common.shortest(budget)?.map(|word| (word, 0)))
        }
        _ => None,
    };
    Ok(found)
}

/// If it can be decided: the shortest word that one language has and the other lacks, if there is one.
fn excess(has: &Value, lacks: &Value, budget: &Budget) -> Result<Option<Option<Word>>, Stop> {
    let (grammar, nfa) = match (has, lacks) {
        (Value::Regular(has), Value::Regular(lacks)) => {
            let found = has.automaton(budget)?.shortest_not_in(lacks.automaton(budget)?, budget)?;
            return Ok(Some(found.map(|witness| witness.word)));
        }
        (_, Value::Regular(lacks)) => {
            let Some(grammar) = grammar_of(has, budget)? else { return Ok(None) };
            let outside = lacks.to_any_dfa(budget)?.minimize(budget)?.complement(budget)?;
            (grammar, Arc::new(outside.to_nfa(budget)?.trim(budget)?))
        }
        (Value::Regular(has), Value::ContextFree(ContextFree::Pda(pda) | ContextFree::Dpda(pda)))
            if pda.is_deterministic() =>
        {
            (pda.within(budget)?.complement(budget)?.grammar(budget)?.clone(), has.to_nfa(budget)?)
        }
        _ => return Ok(None),
    };
    if grammar.meets(&nfa, budget)? {
        grammar.intersect(&nfa, budget)?.shortest(budget).map(Some)
    } else {
        Ok(Some(None))
    }
}

/// Tries each word in turn, for languages of which only membership can be asked.
fn word_by_word(
    call: &mut Call<'_>,
    relation: Relation,
    sides: &[Value; 2],
    alphabet: &Alphabet,
    steps: u64,
) -> Outcome<Finding> {
    let budget = call.budget.with_steps(steps);
    if !sides.iter().any(|side| matches!(side, Value::Recognizable(_))) {
        return super::described::refute(call, relation, sides, alphabet, &budget);
    }
    // One run that never ends must leave steps for the other words.
    let longest_run = call.runtime.max_steps().min(steps / 64);
    let (mut word, mut first_unanswered) = (Word::new(), None);
    let mut search = || -> Outcome<Option<usize>> {
        loop {
            budget.spend(64 + word.len())?;
            let text = alphabet.spell(&word);
            let ask = |side: &Value| -> Outcome<Option<bool>> {
                let answer =
                    side.model().unwrap_or_else(|| side.mistyped()).answer(&text, longest_run, &budget)?;
                Ok((answer != Answer::Limit).then_some(answer == Answer::Accept))
            };
            let first = ask(&sides[0])?;
            let matters = relation == Relation::Equal || first != Some(false);
            match (relation, first, if matters { ask(&sides[1])? } else { Some(false) }) {
                (Relation::Equal | Relation::Included, Some(true), Some(false))
                | (Relation::Disjoint, Some(true), Some(true)) => return Ok(Some(0)),
                (Relation::Equal, Some(false), Some(true)) => return Ok(Some(1)),
                (_, None, _) | (_, _, None) => first_unanswered = first_unanswered.or(Some(word.len())),
                _ => {}
            }
            if alphabet.is_empty() {
                first_unanswered = first_unanswered.or(Some(1));
                return Ok(None);
            }
            advance(&mut word, alphabet);
        }
    };
    match search() {
        Ok(Some(has)) => Ok(Finding::Refuted(word, has)),
        Err(fault) if !(matches!(fault, Fault::Stop(Stop::TooMany(_))) && budget.is_spent()) => Err(fault),
        _ => Ok(Finding::Unknown(first_unanswered.unwrap_or(word.len()))),
    }
}

fn reached(call: &mut Call<'_>, claim: Claim) -> Outcome<Proof> {
    super::known_proofs::recalled(call, claim, |call| Ok(settle(call, claim)?.0))
}

fn evidence(call: &mut Call<'_>, claim: Claim) -> Outcome<Option<Evidence>> {
    let proof = reached(call, claim)?;
    Ok(match (claim, &proof.verdict) {
        (Claim::Equal | Claim::Included, Verdict::Refuted { word, has }) => {
            Some(Evidence::OnlyIn { has: *has, word: word.clone() })
        }
        _ => print::proof::finding(&proof).map(Evidence::Note),
    })
}

fn explain(call: &mut Call<'_>, claim: Claim) -> Outcome<Working> {
    let (proof, grounds) = settle(call, claim)?;
    let sentence = |text: &str| Document::with(|document| document.paragraph(text));
    let document = match (grounds, &proof.verdict) {
        (Grounds::Certificate(checked), _) => {
            let first = if claim == Claim::Universal { "Σ*" } else { &proof.names[0] };
            let names = [first, &proof.names[proof.names.len() - 1]];
            crate::explain::proof::argument(&checked, claim.relation(), names, call.budget)?
        }
        (Grounds::Decision, _) => sentence(
            "With a regular language in that place, a claim like this can always be decided: the words against it \
             form a regular or context-free language, and that is tested for emptiness.",
        ),
        (_, Verdict::Refuted { .. }) => {
            sentence("One word is enough to refute the claim, and the search found one.")
        }
        _ => sentence(
            "The claim may be true or false. No method settles every such claim, but `prove(claim, 10)` tries ten \
             times as hard.",
        ),
    };
    Ok(Working { document, result: proof.into() })
}
