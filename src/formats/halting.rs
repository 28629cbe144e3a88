//! What the name of a halting state says, in formats that have no accepting states.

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
