//! What the name of a halting state says, in formats that have no accepting states.

use super::lines::Lines;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::Span;
use crate::syntax::body::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accept,
    Reject,
}

/// Whether Morphett's simulator stops in this state.
pub fn is_halt(state: &str) -> bool {
    state.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("halt"))
}

/// The verdict in a name such as `accept`, `q_reject`, `qacc` or `halt-no`.
pub fn verdict(state: &str) -> Option<Verdict> {
    let letters: String = state.to_lowercase().chars().filter(|it| it.is_alphabetic()).collect();
    let denials = ["reject", "notaccept", "nonaccept", "noaccept", "unaccept", "dontaccept"];
    if denials.iter().any(|word| letters.contains(word)) {
        return Some(Verdict::Reject);
    }
    if letters.contains("accept") {
        return Some(Verdict::Accept);
    }
    // A short word counts only alone, for `no_carry` and `nothing` reject nothing.
    let core =
        ["q", "halt", "state"].iter().fold(&*letters, |rest, it| rest.strip_prefix(it).unwrap_or(rest));
    match ["state", "halt"].iter().fold(core, |rest, it| rest.strip_suffix(it).unwrap_or(rest)) {
        "acc" | "yes" => Some(Verdict::Accept),
        "rej" | "no" => Some(Verdict::Reject),
        _ => None,
    }
}

/// Says how a machine ends, given the states that it halts in by design. Where one of them is named for
/// acceptance, no other accepts. Returns those that accept.
pub fn sort<'s>(
    halting: &[Word<'s>],
    lines: &mut Lines<'s>,
    span: Span,
    diagnostics: &mut Diagnostics,
) -> Vec<Word<'s>> {
    let named = |wanted| Vec::from_iter(halting.iter().filter(|it| verdict(&it.text) == wanted).cloned());
    let (accepting, rejecting, plain) =
        (named(Some(Verdict::Accept)), named(Some(Verdict::Reject)), named(None));
    if let ([], [], [first, second, ..]) = (&accepting[..], &rejecting[..], &plain[..]) {
        diagnostics.push(
            Diagnostic::warning(Code::SuspiciousLabel, "every halting state accepts")
                .at(second.span, "and so does a run that ends here")
                .at(first.span, "a run that ends here accepts")
                .note("this format has no accepting states, so their names decide")
                .help("put `accept` or `reject` in their names"),
        );
    }
    lines.setting("reject", rejecting, span);
    if accepting.is_empty() { plain } else { accepting }
}
