//! The diagnostic of a failed assertion.

use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::{Evidence, Finding, Operand};
use crate::print;
use crate::source::Sources;

/// `reason` is the text after the assertion's comma.
pub fn describe(finding: &Finding, reason: Option<&str>, sources: &Sources) -> Diagnostic {
    let summary = summary(finding, sources);
    let message = match reason.or(summary.as_deref()) {
        Some(detail) => format!("assertion failed: {detail}"),
        None => "assertion failed".to_owned(),
    };
    let mut error = Diagnostic::error(Code::AssertionFailed, message);
    let mut operands: Vec<(usize, &Operand)> = finding.operands.iter().enumerate().collect();
    operands.sort_by_key(|(_, operand)| operand.span);
    for (index, operand) in operands {
        let shown = print::brief(&operand.value);
        if let (Some(Evidence::OnlyIn { has, word }), 0 | 1) = (&finding.evidence, index) {
            error = error.at(
                operand.span,
                format!("{} {}", if index == *has { "accepts" } else { "rejects" }, quoted(word)),
            );
        } else if operand.value.model().is_none() && shown != sources.text(operand.span) {
            error = error.at(operand.span, format!("this is {shown}"));
        }
    }
    error = error.or_at(finding.span, "this does not hold");
    if let Some(summary) = summary.filter(|_| reason.is_some()) {
        error = error.note(summary);
    }
    match &finding.evidence {
        Some(Evidence::Note(note)) => error.note(note),
        // The search behind `unrefuted` also tries long words, out of order.
        Some(Evidence::OnlyIn { .. }) if finding.question != "unrefuted" => {
            error.note("it is the shortest such word")
        }
        _ => error,
    }
}

fn quoted(word: &str) -> String {
    print::brief(&word.into())
}

/// What was found, in a sentence.
fn summary(finding: &Finding, sources: &Sources) -> Option<String> {
    let [first, second, ..] = &finding.operands[..] else { return None };
    let name = |operand: &Operand| match wording::short_or(sources.text(operand.span), "") {
        "" if operand.span == first.span.min(second.span) => "the left side".to_owned(),
        "" => "the right side".to_owned(),
        short => format!("`{short}`"),
    };
    let (a, b) = (print::brief(&first.value), print::brief(&second.value));
    let not = if finding.answer { "" } else { "not " };
    Some(match (&finding.evidence, finding.question, second.value.model().is_some()) {
        (Some(Evidence::OnlyIn { has, word }), ..) => {
            let (has, lacks) = if *has == 0 { (first, second) } else { (second, first) };
            format!("{} is in {} but not in {}", quoted(word), name(has), name(lacks))
        }
        (_, "in", true) => format!("{a} is {not}in {}", name(second)),
        (_, "in", false) => format!("{a} is {not}in {b}"),
        (_, "==", true) => format!("{} and {} are {not}equivalent", name(first), name(second)),
        (_, "==", false) if finding.answer => format!("both sides are {a}"),
        (_, "==", false) => format!("{a} is not {b}"),
        (_, "<", false) => format!("{a} is {not}less than {b}"),
        (_, "<=", false) => format!("{a} is {not}at most {b}"),
        _ => return None,
    })
}
