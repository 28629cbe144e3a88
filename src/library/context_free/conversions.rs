//! Between automata and grammars, and between the ways of accepting.

use super::closure::deterministic;
use super::{DPDA, GRAMMAR, LANGUAGE, PDA, grammar, machine, operand, shown, shown_on_grammars, written};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::document::Document;
use crate::explain::context_free as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Fact, Param, Working};
use crate::theory::finite::Nfa;
use crate::theory::grammar::NotLinear;
use crate::theory::pushdown::{Acceptance, GrammarMethod, Pda, PdaMethod, Top};
use crate::theory::regular::to_regex;
use crate::types::Type;
use crate::value::Value;

const TOP_RIGHT: &str = "top-right";
const ACCEPTANCE: Param = Param::Option(&Acceptance::NAMES);
/// A machine as it is, and any other context-free or regular language as `pda` makes it.
const MACHINE: Param = Param::As(Type::PDA);

pub static TABLE: &[Builtin] = &[
    Builtin::new("grammar", &[("R", Param::REGULAR)], Type::GRAMMAR, |call| Ok(grammar(call, 0)?.into()))
        .facts(&[Fact::FollowsOperands])
        .doc(
            "The right-linear grammar: a nonterminal for each state, `A -> a B` for each move, and `A -> ε` where it accepts.",
            "assert rules(grammar(minimize(/a*/))) == [\"q0 -> a q0\", \"q0 -> ε\"]",
        )
        .explained(|call| shown(call, explain::grammar_of_regular(operand(call, 0), call.budget))),
    Builtin::new("grammar", &[("G", GRAMMAR)], Type::GRAMMAR, |call| Ok(call[0].clone())).explained(nothing_to_do),
    Builtin::new("grammar", &[("P", PDA)], Type::GRAMMAR, |call| Ok(grammar(call, 0)?.into()))
        .doc(
            "A grammar for a machine's words, in polynomial time and with no useless rule. `\"triples\"` is the whole \
             textbook construction with nonterminals `[p,Z,q]` and a new start, and `\"pairs\"` the one with `A[p,q]`. A \
             machine that lacks the form that a construction needs is first given it.",
            "pda P { start: p; bottom: Z; acceptance: empty; p, a, Z -> p, ε }\n\
             assert rules(grammar(P, \"triples\")) == [\"S -> [p,Z,p]\", \"[p,Z,p] -> a\"]",
        )
        .explained(explain_grammar),
    Builtin::new("grammar", &[("P", MACHINE), ("method", Param::Option(&["triples", "pairs"]))], Type::GRAMMAR, |call| {
        Ok(machine(call)?.to_grammar(grammar_method(call), call.budget)?.into())
    })
    .explained(explain_grammar),
    Builtin::new("pda", &[("P", PDA)], Type::PDA, |call| Ok(call[0].clone()))
        .facts(&[Fact::FollowsOperands])
        .doc(
            "A machine that carries out leftmost derivations on its stack: two states, accepting by `both`. With \
             `\"one-state\"` it accepts by empty stack. With `\"sipser\"` it marks the bottom, pushes one symbol at a \
             time, and accepts by final state. With `\"top-right\"`, alone or after a method, the top of the stack is \
             written on the right. A machine is returned as it is.",
            "grammar G { S -> aSb | ε }\nassert size(pda(G, \"one-state\")) == 1 and \"ab\" in pda(G, \"sipser\")",
        )
        .explained(nothing_to_do),
    Builtin::new("pda", &[("G", LANGUAGE)], Type::PDA, pda).explained(explain_pda),
    Builtin::new("pda", &[("G", LANGUAGE), ("method", Param::Option(&["one-state", "sipser", TOP_RIGHT]))], Type::PDA, pda).explained(explain_pda),
    Builtin::new("pda", &[("G", LANGUAGE), ("method", Param::Option(&["one-state", "sipser"])), ("top", Param::Option(&[TOP_RIGHT]))], Type::PDA, pda)
        .explained(explain_pda),
    Builtin::new("dpda", &[("P", PDA)], Type::DPDA, dpda).doc(
        "A machine that is deterministic, as a `dpda`; any other is a run-time error. A regular language becomes its DFA \
         with a stack that it never uses.",
        "pda P { start: p; accept: p; p, a, ε -> p, A; p, b, A -> p, ε }\nassert shortest(~dpda(P)) == \"b\"",
    ),
    Builtin::new("dpda", &[("R", Param::As(Type::DFA))], Type::DPDA, |call| Ok(deterministic(Pda::from_dfa(call[0].as_dfa(), call.budget)?))),
    Builtin::new("nfa", &[("G", GRAMMAR)], Type::NFA, |call| Ok(linear(call)?.into())).doc(
        "The automaton of a right- or left-linear grammar, with a state for each nonterminal. Any other grammar is a \
         run-time error that shows the rule in the way.",
        "grammar G { S -> Sa | b }\nassert nfa(G) == /ba*/",
    )
    .explained(|call| shown(call, Ok(explain::nfa_of_grammar(written(call)?, linear(call)?)))),
    Builtin::new("dfa", &[("G", GRAMMAR)], Type::DFA, |call| Ok(linear(call)?.determinize(call.budget)?.into()))
        .doc("`dfa(nfa(G))`, for a right- or left-linear grammar.", "grammar G { S -> aS | b }\nassert dfa(G) == /a*b/"),
    Builtin::new("regex", &[("G", GRAMMAR)], Type::REGEX, |call| Ok(to_regex(&linear(call)?, call.budget)?.into()))
        .doc("`regex(nfa(G))`, for a right- or left-linear grammar.", "grammar G { S -> aS | b }\nassert regex(G) == /a*b/"),
    Builtin::new("by_final_state", &[("P", MACHINE)], Type::PDA, |call| Ok(machine(call)?.by_final_state(call.budget)?.result.into()))
        .facts(&[Fact::FollowsOperands])
        .doc(
            "A machine for the same language that accepts by final state.",
            "pda P { start: p; acceptance: empty; p, a, ε -> p, A; p, b, A -> p, ε }\nassert \"ab\" in accepting(by_final_state(P), \"final\")",
        )
        .explained(|call| shown(call, explain::by_acceptance(machine(call)?, Acceptance::Final, call.budget))),
    Builtin::new("by_empty_stack", &[("P", MACHINE)], Type::PDA, |call| Ok(machine(call)?.by_empty_stack(call.budget)?.result.into()))
        .facts(&[Fact::FollowsOperands])
        .doc(
            "A machine for the same language that accepts by empty stack.",
            "pda P { start: p; accept: p; p, a, ε -> p, A }\nassert \"aa\" in accepting(by_empty_stack(P), \"empty\")",
        )
        .explained(|call| shown(call, explain::by_acceptance(machine(call)?, Acceptance::Empty, call.budget))),
    Builtin::new("accepting", &[("D", DPDA), ("way", ACCEPTANCE)], Type::DPDA, accepting).facts(&[Fact::FollowsOperands]).doc(
        "The same rules read another way, and so in general another language.",
        "pda P { start: p; accept: p; p, a, ε -> p, A }\nassert words(accepting(P, \"empty\"), 3) == [ε]",
    ),
    Builtin::new("accepting", &[("P", PDA), ("way", ACCEPTANCE)], Type::PDA, accepting),
];

fn nothing_to_do(call: &mut Call<'_>) -> Outcome<Working> {
    let sentence = format!("This is a {} already, so there is nothing to do.", call.model(0).ty());
    Ok(Working { document: Document::with(|document| document.paragraph(sentence)), result: call[0].clone() })
}

fn grammar_method(call: &Call<'_>) -> GrammarMethod {
    match call.option(1) {
        Some("triples") => GrammarMethod::Triples,
        Some(_) => GrammarMethod::Pairs,
        None => GrammarMethod::Reduced,
    }
}

fn explain_grammar(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::grammar_of_pda(machine(call)?, grammar_method(call), call.budget))
}

fn pda_method(call: &Call<'_>) -> PdaMethod {
    match call.option(1) {
        Some("one-state") => PdaMethod::OneState,
        Some("sipser") => PdaMethod::Sipser,
        _ => PdaMethod::TwoStates,
    }
}

fn top(call: &Call<'_>) -> Top {
    if call.option(2).or(call.option(1)) == Some(TOP_RIGHT) { Top::Right } else { Top::Left }
}

fn pda(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(Pda::from_grammar(&grammar(call, 0)?, pda_method(call), call.budget)?
        .result
        .with_top(top(call))
        .into())
}

fn explain_pda(call: &mut Call<'_>) -> Outcome<Working> {
    shown_on_grammars(
        call,
        explain::pda_of_grammar(&grammar(call, 0)?, pda_method(call), top(call), call.budget)?,
    )
}

/// A sentence on two moves that compete, if there are any.
pub(super) fn first_conflict(pda: &Pda) -> Option<String> {
    let &(earlier, later) = pda.conflicts().first()?;
    let [earlier, later] = [earlier, later].map(|number| pda.spell_move(&pda.moves()[number]));
    Some(format!("the rules `{earlier}` and `{later}` can apply at once"))
}

fn dpda(call: &mut Call<'_>) -> Outcome<Value> {
    match first_conflict(machine(call)?) {
        None => Ok(deterministic(machine(call)?.clone())),
        Some(conflict) => Err(call
            .reject(0, Code::Nondeterministic, "this machine is not deterministic")
            .note(conflict)
            .note("some context-free languages have no deterministic machine, so there is no subset construction for a `pda`")
            .into()),
    }
}

fn accepting(call: &mut Call<'_>) -> Outcome<Value> {
    machine(call)?;
    Ok(call[0].as_context_free().with_acceptance(call.text(1)).unwrap_or_else(|| call[0].mistyped()))
}

fn linear(call: &Call<'_>) -> Outcome<Nfa> {
    let grammar = written(call)?;
    grammar.to_nfa().map_err(|obstacle| {
        let spell = |rule| wording::clip(&grammar.spell_rule(rule), 80).into_owned();
        let reason = match obstacle {
            NotLinear::Neither(rule) if rule.nonterminals().count() > 1 => format!("its rule `{}` has several nonterminals", spell(rule)),
            NotLinear::Neither(rule) => format!("its rule `{}` has terminals on both sides of the nonterminal", spell(rule)),
            NotLinear::Mixed { right_linear, left_linear } => {
                format!("its rule `{}` is right-linear, but `{}` is left-linear", spell(right_linear), spell(left_linear))
            }
        };
        Diagnostic::error(Code::NotLinear, "this grammar is neither right-linear nor left-linear")
            .at(call.span_of(0), reason)
            .note("every rule must be `A -> w B` or `A -> w` for some terminals w, or else every rule `A -> B w` or `A -> w`")
            .note("its language may still be regular, but no algorithm tells that of every grammar")
            .help("`counterexample(G, R, 10)` compares a grammar with a regular language up to a length")
            .into()
    })
}
