//! A grammar's parts, its transformations and its normal forms.

use super::{GRAMMAR, LANGUAGE, grammar, shown_on_grammars, written};
use crate::explain::context_free as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Param, Working};
use crate::theory::budget::Stop;
use crate::theory::grammar::{ChomskyMethod, Grammar, Rule, Steps};
use crate::types::Type;
use crate::value::Value;

const WRITTEN: &[(&str, Param)] = &[("G", GRAMMAR)];
const ANY: &[(&str, Param)] = &[("G", LANGUAGE)];

/// A row that carries out the transformation of its name, and can explain it.
const fn transformation(name: &'static str, params: &'static [(&'static str, Param)]) -> Builtin {
    Builtin::new(name, params, Type::GRAMMAR, run).explained(working)
}

pub static TABLE: &[Builtin] = &[
    Builtin::new("nonterminals", WRITTEN, Type::STRINGS, |call| {
        let grammar = written(call)?;
        Ok(grammar.nonterminals().map(|nonterminal| grammar.name(nonterminal)).collect())
    })
    .doc("The nonterminals, in the grammar's order.", "grammar G { S -> aA; A -> b }\nassert nonterminals(G) == [\"S\", \"A\"]"),
    Builtin::new("rules", WRITTEN, Type::STRINGS, |call| {
        let grammar = written(call)?;
        let spelled = grammar.rules().iter().map(|rule| grammar.spell_rule(rule));
        Ok(spelled.map(|rule| call.budget.spend(32 + rule.len()).map(|()| rule)).collect::<Result<_, _>>()?)
    })
    .doc("A string for each alternative, grouped by left side.", "grammar G { S -> aSb | ε }\nassert rules(G) == [\"S -> a S b\", \"S -> ε\"]"),
    Builtin::new("nullable", WRITTEN, Type::STRINGS, |call| {
        let grammar = written(call)?;
        Ok(grammar.names_in(&grammar.nullable()).into_iter().collect())
    })
    .doc("The nonterminals that derive ε.", "grammar G { S -> aA; A -> b | ε }\nassert nullable(G) == [\"A\"]"),
    transformation("reduce", ANY).facts(&[Fact::FollowsOperands]).doc(
        "Drops the nonterminals that derive no word, and then those that cannot be reached.",
        "assert rules(reduce(grammar(minimize(/ab/)))) == [\"q0 -> a q1\", \"q1 -> b q3\", \"q3 -> ε\"]",
    ),
    transformation("without_epsilon", ANY).doc(
        "The same words, with ε only as a rule of a start that is on no right side.",
        "grammar G { S -> aA; A -> b | ε }\nassert rules(without_epsilon(G)) == [\"S -> a A\", \"S -> a\", \"A -> b\"]",
    ),
    transformation("without_units", ANY).facts(&[Fact::FollowsOperands]).doc(
        "The same words, with no rule `A -> B`.",
        "grammar G { S -> A | a; A -> b }\nassert rules(without_units(G)) == [\"S -> a\", \"S -> b\", \"A -> b\"]",
    ),
    transformation("without_left_recursion", ANY).facts(&[Fact::FollowsOperands]).doc(
        "The same words, with no direct, indirect or hidden left recursion. It adds tails `A' -> … | ε`, and removes \
         ε-rules and cycles first only where it must.",
        "grammar G { S -> Sa | b }\nassert rules(without_left_recursion(G)) == [\"S -> b S'\", \"S' -> a S'\", \"S' -> ε\"]",
    ),
    transformation("left_factor", ANY).facts(&[Fact::FollowsOperands]).doc(
        "The same words, with no two alternatives of a nonterminal that begin with the same symbol.",
        "grammar G { S -> ab | a }\nassert rules(left_factor(G)) == [\"S -> a S'\", \"S' -> b\", \"S' -> ε\"]",
    ),
    transformation("cnf", ANY).facts(&[Fact::FollowsOperands]).doc(
        "Chomsky normal form, of polynomial size. `\"sipser\"` takes that book's order: a new start, ε-rules, unit rules, \
         then long rules and terminals. `\"lewis-papadimitriou\"` takes long rules, ε-rules and short rules, allows \
         terminals in pairs, and loses the words shorter than two.",
        "grammar G { S -> aSb | ε }\nassert is_cnf(cnf(G)) and is_cnf(cnf(G, \"sipser\"))",
    ),
    transformation("cnf", &[("G", LANGUAGE), ("method", Param::Option(&["sipser", "lewis-papadimitriou"]))]),
    transformation("gnf", ANY).facts(&[Fact::FollowsOperands]).doc(
        "Greibach normal form: by the textbook's substitutions, or where those explode, by left corners in polynomial size.",
        "grammar G { S -> SS | (S) | ε }\nassert is_gnf(gnf(G))",
    ),
    Builtin::new("is_cnf", WRITTEN, Type::BOOL, |call| Ok(written(call)?.is_cnf().into()))
        .doc(
            "Whether every rule is `A -> B C`, `A -> a`, or `S -> ε` for a start that is on no right side.",
            "grammar G { S -> SS | a }\nassert is_cnf(G)",
        )
        .with_evidence(|call| Ok(offence(written(call)?, Grammar::rule_outside_cnf, "`A -> B C` or `A -> a`"))),
    Builtin::new("is_cnf", &[("G", GRAMMAR), ("method", Param::Option(&["sipser", "lewis-papadimitriou"]))], Type::BOOL, |call| {
        Ok(outside_the_books_form(call)?.is_none().into())
    })
    .doc(
        "Whether it has the form that `cnf` gives by that method. For `\"sipser\"` the start is on no right side either. \
         For `\"lewis-papadimitriou\"` every right side has two symbols, terminals or not.",
        "grammar G { S -> aS | ab }\nassert is_cnf(G, \"lewis-papadimitriou\") and not is_cnf(G)",
    )
    .with_evidence(|call| outside_the_books_form(call)),
    Builtin::new("is_gnf", WRITTEN, Type::BOOL, |call| Ok(written(call)?.is_gnf().into()))
        .doc(
            "Whether every rule is a terminal and then nonterminals, or `S -> ε` for a start that is on no right side.",
            "grammar G { S -> aSS | b }\nassert is_gnf(G)",
        )
        .with_evidence(|call| Ok(offence(written(call)?, Grammar::rule_outside_gnf, "a terminal and then nonterminals"))),
];

fn transform(call: &Call<'_>, grammar: &Grammar, steps: &mut Steps) -> Result<Grammar, Stop> {
    let budget = call.budget;
    match (call.builtin.name, call.option(1)) {
        ("reduce", _) => grammar.reduce(steps, budget),
        ("without_epsilon", _) => grammar.without_epsilon(steps, budget),
        ("without_units", _) => grammar.without_units(steps, budget),
        ("without_left_recursion", _) => grammar.without_left_recursion(steps, budget),
        ("left_factor", _) => grammar.left_factor(steps, budget),
        ("gnf", _) => grammar.gnf(steps, budget),
        ("cnf", None) => grammar.cnf(ChomskyMethod::Polynomial, steps, budget),
        ("cnf", Some("sipser")) => grammar.cnf(ChomskyMethod::Sipser, steps, budget),
        ("cnf", Some(_)) => grammar.cnf(ChomskyMethod::LewisPapadimitriou, steps, budget),
        (other, _) => unreachable!("`{other}` is not a transformation"),
    }
}

fn run(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(transform(call, &grammar(call, 0)?, &mut Steps::default())?.into())
}

fn working(call: &mut Call<'_>) -> Outcome<Working> {
    let grammar = grammar(call, 0)?;
    shown_on_grammars(call, explain::transformation(&grammar, |steps| transform(call, &grammar, steps))?)
}

fn outside_the_books_form(call: &Call<'_>) -> Outcome<Option<Evidence>> {
    let grammar = written(call)?;
    if call.option(1) != Some("sipser") {
        let rule =
            grammar.rules().iter().find(|rule| rule.right.len() != 2).map(|rule| grammar.spell_rule(rule));
        return Ok(rule.map(|rule| {
            Evidence::Note(format!("the rule `{rule}` does not have two symbols on its right"))
        }));
    }
    let start_is_used =
        grammar.start_is_on_a_right_side().then(|| Evidence::Note("the start is on a right side".into()));
    Ok(offence(grammar, Grammar::rule_outside_cnf, "`A -> B C` or `A -> a`").or(start_is_used))
}

fn offence(grammar: &Grammar, find: fn(&Grammar) -> Option<&Rule>, form: &str) -> Option<Evidence> {
    let rule = find(grammar)?;
    let fault = if rule.right.is_empty() {
        "is allowed only for a start that is on no right side".to_owned()
    } else {
        format!("is not {form}")
    };
    Some(Evidence::Note(format!("the rule `{}` {fault}", grammar.spell_rule(rule))))
}
