//! The operations under which the regular languages are closed.

use std::sync::Arc;

use super::{ONE, Params, TWO, operand, shown};
use crate::diagnostic::Code;
use crate::explain::regular as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Fact, Needs, Param, Working};
use crate::theory::budget::Stop;
use crate::theory::finite::{Nfa, Op};
use crate::theory::regular;
use crate::types::Type;
use crate::value::Value;
use crate::value::regular::{Operation, Regular};

const DFA: Param = Param::Is(Type::DFA);
const REGEX: Param = Param::Is(Type::REGEX);
const TWO_DFAS: Params = &[("A", DFA), ("B", DFA)];
const ONE_REGEX: Params = &[("R", REGEX)];
const TWO_REGEXES: Params = &[("A", REGEX), ("B", REGEX)];

pub static TABLE: &[Builtin] = &[
    Builtin::new("product", &[("A", Param::REGULAR), ("B", Param::REGULAR), ("op", Param::Is(Type::OP))], Type::DFA, |call| apply(call, Operation::Product(op(call)))).needs(Needs::Words)
        .doc(
            "The DFA of the reachable pairs of states, named like `(p,q)`. The operands are first made complete \
             DFAs over their joint alphabet. `op` says which pairs accept: `and`, `or`, `xor` or `diff`.",
            "assert product(/a*/, /(aa)*/, diff) == /a(aa)*/",
        )
        .explained(|call| explain_product(call, op(call))),
    Builtin::new("union", TWO_DFAS, Type::DFA, |call| apply(call, Operation::Product(Op::Or))).needs(Needs::Words)
        .facts(&[Fact::FollowsOperands])
        .doc(
            "The words of either, also written `A | B`. Two DFAs give their product; other machines get a new \
             start with ε-moves.",
            "assert union(/a/, nfa(/b/)) == /a|b/",
        )
        .explained(explain_union),
    Builtin::new("union", TWO_REGEXES, Type::REGEX, |call| apply(call, Operation::Union)).needs(Needs::Words).explained(explain_union),
    Builtin::new("union", TWO, Type::NFA, |call| apply(call, Operation::Union)).needs(Needs::Words).explained(explain_union),
    Builtin::new("intersect", TWO_DFAS, Type::DFA, |call| apply(call, Operation::Product(Op::And))).needs(Needs::Words)
        .facts(&[Fact::FollowsOperands])
        .doc("The words of both, also written `A & B`, by the product construction.", "assert /a*b/ & /ab*/ == /ab/")
        .explained(explain_intersection),
    Builtin::new("intersect", TWO, Type::NFA, |call| apply(call, Operation::Intersect)).needs(Needs::Words).explained(explain_intersection),
    Builtin::new("difference", TWO, Type::DFA, |call| apply(call, Operation::Product(Op::Diff))).needs(Needs::Words)
        .facts(&[Fact::NegatesLastOperand])
        .doc("The words of the first that the second lacks, also written `A - B`.", "assert /a*/ - /a⁺/ == /ε/")
        .explained(|call| explain_product(call, Op::Diff)),
    Builtin::new("complement", ONE, Type::DFA, |call| apply(call, Operation::Complement)).needs(Needs::Words)
    .facts(&[Fact::NegatesLastOperand])
    .doc("The words over its own alphabet that it lacks, also written `~R`.", "assert ~/(aa)*/ == /a(aa)*/")
    .explained(|call| shown(call, explain::complement(operand(call, 0), call.budget))),
    Builtin::new("concat", TWO_REGEXES, Type::REGEX, |call| apply(call, Operation::Concat)).needs(Needs::Words)
    .doc("A word of the first followed by one of the second, also written `A ∘ B`.", "assert concat(/a*/, /b/) == /a*b/")
    .explained(explain_concat),
    Builtin::new("concat", TWO, Type::NFA, |call| apply(call, Operation::Concat)).needs(Needs::Words).explained(explain_concat),
    Builtin::new("star", ONE_REGEX, Type::REGEX, |call| apply(call, Operation::Star)).needs(Needs::Words)
        .doc("Any number of its words in a row, none included.", "assert star(/ab/) == /(ab)*/")
        .explained(explain_star),
    Builtin::new("star", ONE, Type::NFA, |call| apply(call, Operation::Star)).needs(Needs::Words).explained(explain_star),
    Builtin::new("reverse", ONE_REGEX, Type::REGEX, |call| apply(call, Operation::Reverse)).needs(Needs::Words)
        .doc("Each of its words backwards.", "assert reverse(/ab*/) == /b*a/")
        .explained(explain_reverse),
    Builtin::new("reverse", ONE, Type::NFA, |call| apply(call, Operation::Reverse)).needs(Needs::Words).explained(explain_reverse),
    Builtin::new("^", &[("R", REGEX), ("n", Param::INT)], Type::REGEX, |call| {
        apply(call, Operation::Power(exponent(call)?))
    }).needs(Needs::Words)
    .doc("Exactly `n` of its words in a row.", "assert /a|b/^2 == /aa|ab|ba|bb/"),
    Builtin::new("^", &[("R", Param::REGULAR), ("n", Param::INT)], Type::NFA, |call| {
        apply(call, Operation::Power(exponent(call)?))
    }).needs(Needs::Words),
    Builtin::new("substitute", &[("A", REGEX), ("symbol", Param::STRING), ("B", REGEX)], Type::REGEX, |call| {
        let (outer, inner) = (call[0].as_regex(), call[2].as_regex());
        Ok(match outer.alphabet().find(call.text(1)) {
            Some(symbol) => outer.substitute(symbol, inner, call.budget)?.into(),
            None => outer.over(inner.alphabet(), call.budget)?.into(),
        })
    })
    .doc(
        "The words of `A`, with each occurrence of the symbol replaced by some word of `B`.",
        r#"assert substitute(/ab*/, "b", /0|11/) == /a(0|11)*/"#,
    ),
    Builtin::new("substitute", &[("A", Param::REGULAR), ("symbol", Param::STRING), ("B", Param::REGULAR)], Type::NFA, |call| {
        let (outer, inner) = (nfa(call, 0)?, nfa(call, 2)?);
        Ok(match outer.alphabet().find(call.text(1)) {
            Some(symbol) => regular::substitute(&outer, symbol, &inner, call.budget)?.into(),
            None => outer.over(inner.alphabet(), call.budget)?.into(),
        })
    }),
    Builtin::new("prefixes", ONE, Type::NFA, |call| apply(call, Operation::Prefixes)).needs(Needs::Words)
        .doc("The beginnings of its words, ε and the whole words included.", "assert prefixes(/ab/) == /ε|a|ab/"),
    Builtin::new("suffixes", ONE, Type::NFA, |call| apply(call, Operation::Suffixes)).needs(Needs::Words)
        .doc("The endings of its words, ε and the whole words included.", "assert suffixes(/ab/) == /ε|b|ab/"),
    Builtin::new("quotient", TWO, Type::NFA, |call| apply(call, Operation::Quotient)).needs(Needs::Words)
        .doc("The words x for which xy is in `A` for some y in `B`.", "assert quotient(/a*bc/, /bc|c/) == /a*b?/"),
    Builtin::new("shuffle", TWO, Type::NFA, |call| apply(call, Operation::Shuffle)).needs(Needs::Words)
        .doc("Every interleaving of a word of `A` with a word of `B`.", "assert shuffle(/ab/, /c/) == /abc|acb|cab/"),
];

fn nfa(call: &Call<'_>, index: usize) -> Result<Arc<Nfa>, Stop> {
    call[index].as_regular().to_nfa(call.budget)
}

/// An operation on the call's languages, which is put off if its result would be large.
pub(super) fn apply(call: &Call<'_>, operation: Operation) -> Outcome<Value> {
    let languages = call.arguments.iter().filter(|it| it.model().is_some()).map(|it| it.as_regular().clone());
    let ty = call.builtin.result.expect("the row of an operation states its type");
    Ok(Regular::apply(call.builtin.name, ty, operation, languages.collect(), call.budget)?.into())
}

fn op(call: &Call<'_>) -> Op {
    let Value::Op(op) = call[2] else { call[2].mistyped() };
    op
}

fn exponent(call: &Call<'_>) -> Outcome<u32> {
    u32::try_from(call.natural(1)?).map_err(|_| {
        let error = call.reject(1, Code::Limit, "this is more copies than a machine can have states");
        error.note(format!("the largest exponent of a language is {}", u32::MAX)).into()
    })
}

fn explain_product(call: &mut Call<'_>, op: Op) -> Outcome<Working> {
    shown(call, explain::product(operand(call, 0), operand(call, 1), op, call.budget))
}

fn explain_union(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::union(operand(call, 0), operand(call, 1), call.budget))
}

fn explain_intersection(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::intersection(operand(call, 0), operand(call, 1), call.budget))
}

fn explain_concat(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::concat(operand(call, 0), operand(call, 1), call.budget))
}

fn explain_star(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::star(operand(call, 0), call.budget))
}

fn explain_reverse(call: &mut Call<'_>) -> Outcome<Working> {
    shown(call, explain::reverse(operand(call, 0), call.budget))
}
