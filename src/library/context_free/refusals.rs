//! What theory rules out for context-free languages: the theorem, and the nearest thing that works.

use crate::diagnostic::{Code, Diagnostic};
use crate::library::{Argument, Request};
use crate::types::{Class, Type};
use crate::value::Value;

/// Why theory rules out a call that no row takes, if it does.
pub fn refuse(request: &Request<'_>) -> Option<Diagnostic> {
    let count = match (request.name, request.arguments.len()) {
        ("product", 3) => 2,
        (_, count) => count,
    };
    let operands = &request.arguments[..count];
    let classes: Vec<Class> = operands.iter().map(|operand| operand.ty.class()).collect::<Option<_>>()?;
    if classes.iter().max() != Some(&Class::ContextFree) {
        return None;
    }
    let mut error = match (request.name, operands) {
        ("complement", [only]) => complement(only),
        ("is_universal", [only]) => universality(only),
        ("intersect", [left, right]) => intersection(left, right),
        ("difference", [left, right]) => difference(left, right),
        ("product", [left, right]) => product(left, right),
        ("==" | "counterexample", [left, right]) => equality(left, right),
        ("<=" | "<", [left, right]) => inclusion(left, right),
        _ => return None,
    };
    error = error.at(request.name_span, "ruled out here");
    for operand in operands.iter().filter(|operand| !is_regular(operand)) {
        error = error.at(operand.span, format!("{}, so context-free", operand.ty.described()));
    }
    if let Some(claim) = claim(request.name, operands) {
        error = error.help(format!("`prove({claim})` looks for a proof, and for a word that refutes it"));
    }
    let hints = operands.iter().filter_map(narrower_type);
    Some(hints.fold(error, Diagnostic::help))
}

/// The nearest thing that `prove` can try.
fn claim(name: &str, operands: &[Argument<'_>]) -> Option<String> {
    let (a, b) = (operands.first()?.text_or("A"), operands.last()?.text_or("B"));
    Some(match name {
        "==" | "counterexample" => format!("{a} == {b}"),
        "<=" => format!("{a} <= {b}"),
        "is_universal" => format!("is_universal({a})"),
        "intersect" => format!("is_empty({a} & {b})"),
        _ => return None,
    })
}

fn is_regular(operand: &Argument<'_>) -> bool {
    operand.ty.class() == Some(Class::Regular)
}

/// How a declared operand can be given a type for which more is possible.
fn narrower_type(operand: &Argument<'_>) -> Option<String> {
    // A declaration that has an error has its type, and no value.
    let (value, name): (&Value, _) = (operand.known.filter(|it| it.model().is_some())?, operand.text_or("…"));
    match operand.ty {
        Type::GRAMMAR if value.as_grammar().is_right_linear().is_ok() => Some(format!(
            "`{name}` is right- or left-linear, so `nfa({name})` is its language as a regular one"
        )),
        Type::PDA if value.as_pda().is_deterministic() => Some(format!(
            "`{name}` is deterministic: as a `dpda` it has a complement, and can be compared with a regular language"
        )),
        _ => None,
    }
}

fn complement(only: &Argument<'_>) -> Diagnostic {
    Diagnostic::error(Code::NotClosed, format!("cannot take the complement of {}", only.ty.described()))
        .note("the context-free languages are not closed under complement: that of { ww } is one, but { ww } is not")
        .help(format!("`w not in {}` asks it of one word, and a `dpda` has a complement", only.text_or("G")))
}

fn universality(only: &Argument<'_>) -> Diagnostic {
    let name = only.text_or("G");
    Diagnostic::error(Code::Undecidable, format!("cannot decide whether {} has every word", only.ty.described()))
        .note("whether a context-free language has all the words over its alphabet is undecidable")
        .help(format!("`counterexample({name}, /Σ*/, 10)` checks up to a length, where an alphabet is in force; for a `dpda` it is decided"))
}

fn intersection(left: &Argument<'_>, right: &Argument<'_>) -> Diagnostic {
    let (a, b) = (left.text_or("G"), right.text_or("H"));
    Diagnostic::error(Code::NotClosed, "cannot intersect two context-free languages")
        .note("their intersection need not be context-free, even if both are deterministic: aⁿbⁿc* and a*bⁿcⁿ meet in aⁿbⁿcⁿ")
        .help(format!("`{a} & R` with a regular `R` is fine, and `[w for w in words({a}, 10) if w in {b}]` lists the short common words"))
}

fn difference(left: &Argument<'_>, right: &Argument<'_>) -> Diagnostic {
    let (a, b) = (left.text_or("G"), right.text_or("H"));
    let theorem = match is_regular(left) {
        true => {
            "the result need not be context-free, for those languages are not closed under complement, which is Σ* − L"
        }
        false => {
            "the difference of two context-free languages need not be context-free, even if both are deterministic"
        }
    };
    Diagnostic::error(
        Code::NotClosed,
        format!("cannot take {} away from {}", right.ty.described(), left.ty.described()),
    )
    .note(theorem)
    .help("`G - R` with a regular `R` is fine, and so is `R - D` for a `dpda`")
    .help(format!("`[w for w in words({a}, 10) if w not in {b}]` lists the short words of the difference"))
}

fn product(left: &Argument<'_>, right: &Argument<'_>) -> Diagnostic {
    let error = Diagnostic::error(Code::NotClosed, "`product` takes two regular languages")
        .note("a product is a DFA, and its operations include intersection and difference, under which the context-free languages are not closed");
    let (a, b) = (left.text_or("A"), right.text_or("B"));
    match (is_regular(left), is_regular(right)) {
        (_, true) => error.help(format!("`{a} & {b}`, `{a} | {b}` and `{a} - {b}` each give a grammar")),
        (true, _) => error.help(format!("`{a} & {b}` and `{a} | {b}` each give a grammar")),
        _ => error.help(format!(
            "`{a} | {b}` is their union, and `{a} & R` and `{a} - R` with a regular `R` are fine"
        )),
    }
}

fn up_to_a_length(left: &Argument<'_>, right: &Argument<'_>) -> String {
    format!(
        "`counterexample({}, {}, 10)` compares them on all words up to length 10",
        left.text_or("A"),
        right.text_or("B")
    )
}

fn equality(left: &Argument<'_>, right: &Argument<'_>) -> Diagnostic {
    let undecidable = |theorem: &str| {
        Diagnostic::error(Code::Undecidable, "cannot decide whether these have the same words")
            .note(theorem)
            .help(up_to_a_length(left, right))
    };
    match (left, right) {
        _ if left.ty == Type::DPDA && right.ty == Type::DPDA => Diagnostic::error(
            Code::Unsupported,
            "cannot compare two `dpda`s",
        )
        .note("their equivalence is decidable, by Sénizergues's theorem, but no practical method is known")
        .help(up_to_a_length(left, right)),
        (regular, other) | (other, regular) if is_regular(regular) => {
            undecidable("whether a context-free language equals a given regular one is undecidable").help(
                format!("one direction, `{} <= {}`, is decided", other.text_or("G"), regular.text_or("R")),
            )
        }
        _ if left.ty == Type::DPDA || right.ty == Type::DPDA => undecidable(
            "whether two context-free languages are equal is undecidable, even if one is deterministic",
        ),
        _ => undecidable("whether two context-free languages are equal is undecidable"),
    }
}

fn inclusion(smaller: &Argument<'_>, larger: &Argument<'_>) -> Diagnostic {
    let (a, b) = (smaller.text_or("A"), larger.text_or("B"));
    if is_regular(larger) {
        return Diagnostic::error(Code::Undecidable, "cannot decide whether this inclusion is strict")
            .note("that asks whether the two differ, and whether a context-free language equals a given regular one is undecidable")
            .help(format!("`{a} <= {b}` is decided, and {}", up_to_a_length(smaller, larger)));
    }
    let error =
        Diagnostic::error(Code::Undecidable, "cannot decide whether the one language includes the other");
    let search = format!("`all([w in {b} for w in words({a}, 10)])` checks the words up to length 10");
    match is_regular(smaller) {
        true => error
            .note("whether a context-free language includes a given regular one is undecidable")
            .help(format!("the other direction, `{b} <= {a}`, is decided, and so is this one for a `dpda`")),
        false => error
            .note("inclusion between context-free languages is undecidable, even if both are deterministic"),
    }
    .help(search)
    .help(up_to_a_length(smaller, larger))
}
