//! How a regex was made shorter.

use super::Regex;

/// An identity, and the whole regex once it is applied.
pub(crate) struct Rewrite {
    pub law: &'static str,
    pub regex: Regex,
}

/// How `simplify` came to its result.
pub(crate) struct Simplification {
    /// The regex without shorthands, and the identities applied to it. `None` if it is too large for that.
    pub rewrites: Option<(Regex, Vec<Rewrite>)>,
    pub route: Route,
    pub result: Regex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Unchanged,
    Identities,
    Automaton,
}
