//! The outcome of running a machine on a word.

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The word is in the language.
    Accept,
    /// The machine halted without accepting, on every branch.
    Reject,
    /// No branch accepts, and one is proved never to halt.
    Loop,
    /// The steps allowed were used up, and nothing is known.
    Limit,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Verdict::Accept => "accept",
            Verdict::Reject => "reject",
            Verdict::Loop => "loop",
            Verdict::Limit => "limit",
        }
    }

    /// Whether the word is in the language, if that is known.
    pub(crate) fn membership(self) -> Option<bool> {
        (self != Verdict::Limit).then_some(self == Verdict::Accept)
    }
}

/// A finished run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub(crate) verdict: Verdict,
    /// The number of rules applied; of several branches, on the accepting one or else on the longest.
    pub(crate) steps: u64,
    /// The first tape without the blanks at its ends.
    pub(crate) output: String,
    /// How many configurations or sentential forms were searched, if there was a choice of rules.
    pub(crate) searched: Option<u64>,
}

impl Run {
    /// The run on a text that is no word over the alphabet.
    pub(super) fn refused() -> Self {
        Self { verdict: Verdict::Reject, steps: 0, output: String::new(), searched: None }
    }
}

/// How many configurations a search may keep under a limit on steps. Keeping one costs far more than
/// a step does, and a low limit should cut long branches short, not a search that is merely wide.
pub(super) fn search_allowance(limit: u64) -> u64 {
    (limit / 16).max(1 << 20)
}
