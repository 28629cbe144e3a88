//! What cannot be done with a recognizable language, and why. Each reason is true of the value at hand.

use crate::diagnostic::{Code, Diagnostic};
use crate::library::{Argument, Request};
use crate::types::{Class, Type};
use crate::value::Value;

/// What is known before the run about a recognizable language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Power {
    /// An `lba`, or a grammar in which no rule shortens.
    ContextSensitive,
    Recognizable,
}

fn power(argument: &Argument<'_>) -> Option<Power> {
    match argument.known {
        _ if argument.ty.class() != Some(Class::Recognizable) => None,
        Some(Value::Recognizable(language)) if language.is_context_sensitive() => {
            Some(Power::ContextSensitive)
        }
        _ => Some(Power::Recognizable),
    }
}

/// Why theory rules out a call that no row takes, if it does.
pub fn refuse(request: &Request<'_>) -> Option<Diagnostic> {
    mix_up(request).or_else(|| beyond_reach(request))
}

/// A transducer taken for an acceptor, or a Turing machine for a transducer.
fn mix_up(request: &Request<'_>) -> Option<Diagnostic> {
    let is_transducer = |argument: &Argument<'_>| [Type::MEALY, Type::MOORE].contains(&argument.ty);
    let (machine, message, help) = match (request.name, request.arguments) {
        ("in", [word, machine]) | ("run", [machine, word, ..]) if is_transducer(machine) => (
            machine,
            "a transducer neither accepts nor rejects",
            format!("`translate({}, {})` is its output", machine.text_or("M"), word.text_or("w")),
        ),
        ("counterexample", [left, right, _]) if is_transducer(left) && is_transducer(right) => (
            left,
            "transducers are compared with no limit on the length",
            format!(
                "`counterexample({}, {})` compares them on every word",
                left.text_or("A"),
                right.text_or("B")
            ),
        ),
        ("translate", [machine, word]) if machine.ty == Type::TM => (
            machine,
            "`translate` needs a `mealy` or a `moore`",
            format!(
                "`output(run({}, {}))` is what it leaves on its tape",
                machine.text_or("T"),
                word.text_or("w")
            ),
        ),
        _ => return None,
    };
    let label = format!("this is {}", machine.described());
    Some(Diagnostic::error(Code::TypeMismatch, message).at(machine.span, label).help(help))
}

fn beyond_reach(request: &Request<'_>) -> Option<Diagnostic> {
    let (index, power) =
        request.arguments.iter().enumerate().find_map(|(index, it)| Some((index, power(it)?)))?;
    let culprit = &request.arguments[index];
    let are_languages = request.arguments.iter().all(|argument| argument.ty.class().is_some());
    let refusal = match (request.name, request.arguments) {
        ("complement" | "~", [operand]) => complement(operand, power),
        ("difference" | "-", [left, right]) if are_languages => difference(left, right),
        ("product", [left, right, _]) if left.ty.class().is_some() && right.ty.class().is_some() => {
            product(left, right)
        }
        ("union" | "|", [left, right]) if are_languages => unbuilt("union", both(left, "or", right)),
        ("intersect" | "&", [left, right]) if are_languages => {
            unbuilt("intersection", both(left, "and", right))
        }
        ("concat" | "∘", [_, _]) if are_languages => unbuilt("concatenation", None),
        ("star", [_]) => unbuilt("star", None),
        ("^", [_, _]) if index == 0 => unbuilt("power", None),
        ("reverse", [operand]) => {
            unbuilt("reversal", Some(format!("reverse(w) in {}", operand.text_or("T"))))
        }
        ("==" | "<=" | "<" | "counterexample", [left, right]) if are_languages => {
            comparison(request, left, right, power)
        }
        ("is_empty" | "is_finite" | "is_universal" | "shortest", [operand]) => {
            property(request.name, operand, power)
        }
        _ => return None,
    };
    let label = match power {
        Power::ContextSensitive => {
            format!("this is {}, with a context-sensitive language", culprit.described())
        }
        Power::Recognizable => format!("this is {}", culprit.described()),
    };
    Some(refusal.at(request.name_span, "").at(culprit.span, label))
}

fn both(left: &Argument<'_>, connective: &str, right: &Argument<'_>) -> Option<String> {
    Some(format!("w in {} {connective} w in {}", left.text_or("A"), right.text_or("B")))
}

/// The way forward that always works: a function that asks about one word.
fn word_by_word(refusal: Diagnostic, test: Option<String>) -> Diagnostic {
    let function = match test {
        Some(test) => format!("`fn f(w: string) -> bool {{ {test} }}`"),
        None => "a `fn(string) -> bool`".to_owned(),
    };
    refusal.help(format!(
        "ask word by word with {function}, which `counterexample` takes in place of a language"
    ))
}

/// An operation under which the class is closed, and for which no machine is built.
fn unbuilt(operation: &str, test: Option<String>) -> Diagnostic {
    let refusal = Diagnostic::error(
        Code::Unsupported,
        format!("the {operation} is not built for recognizable languages"),
    )
    .note(format!(
        "they are closed under {operation}, but Auto builds it only for regular and context-free ones"
    ));
    word_by_word(refusal, test)
}

fn complement(operand: &Argument<'_>, power: Power) -> Diagnostic {
    word_by_word(without_complement("complement", power), Some(format!("w not in {}", operand.text_or("T"))))
}

/// The refusal of an operation that needs the complement of a language of this power.
fn without_complement(operation: &str, power: Power) -> Diagnostic {
    match power {
        Power::ContextSensitive => {
            Diagnostic::error(Code::Unsupported, format!("the {operation} is not built for context-sensitive languages"))
                .note("they are closed under complement (Immerman and Szelepcsényi), but Auto does not build that machine")
        }
        Power::Recognizable => {
            Diagnostic::error(Code::NotClosed, format!("recognizable languages are not closed under {operation}"))
                .note("if a language and its complement are both recognizable, it is decidable, and the halting problem is not")
        }
    }
}

fn difference(left: &Argument<'_>, right: &Argument<'_>) -> Diagnostic {
    let test = Some(format!("w in {} and w not in {}", left.text_or("A"), right.text_or("B")));
    match power(right) {
        Some(power) => word_by_word(without_complement("difference", power), test),
        None => unbuilt("difference with a decidable language", test),
    }
}

fn product(left: &Argument<'_>, right: &Argument<'_>) -> Diagnostic {
    let refusal = Diagnostic::error(Code::Unsupported, "`product` pairs the states of finite automata only")
        .note("two machines with tapes or stacks would each need their own");
    word_by_word(refusal, both(left, "and", right))
}

fn comparison(request: &Request<'_>, left: &Argument<'_>, right: &Argument<'_>, power: Power) -> Diagnostic {
    let question = match request.name {
        "<=" | "<" => "whether one of these languages includes the other",
        _ => "whether these languages are the same",
    };
    undecidable(question, power).help(format!(
        "`counterexample({}, {}, 10)` compares them on all words up to length 10",
        left.text_or("A"),
        right.text_or("B"),
    ))
}

fn property(name: &str, operand: &Argument<'_>, power: Power) -> Diagnostic {
    let question = match name {
        "is_finite" => "whether this language is finite",
        "is_universal" => "whether this language has every word",
        "shortest" => "whether this language has a shortest word, or none at all,",
        _ => "whether this language is empty",
    };
    undecidable(question, power)
        .help(format!("`words({}, 10)` lists its words up to length 10", operand.text_or("T")))
}

fn undecidable(question: &str, power: Power) -> Diagnostic {
    Diagnostic::error(Code::Undecidable, format!("{question} is undecidable in general")).note(match power {
        Power::ContextSensitive => {
            "membership is decidable here, but such a language can be the halting runs of any Turing machine, so \
             an answer would solve the halting problem"
        }
        Power::Recognizable => "by Rice's theorem, no algorithm decides a non-trivial property of recognizable languages",
    })
}
