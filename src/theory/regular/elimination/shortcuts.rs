//! Other automata of the same language, whose states may give a far shorter regex.

use super::{Elimination, LONGEST_MEASURED, Length, MOST_SYMBOLS};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::regex::Regex;
use crate::theory::regular::reverse;
use crate::theory::regular::subsets::Subsets;

/// The search for another automaton ends after this many subsets,
const MOST_SUBSETS: usize = 400;
/// and sooner where their members, and the moves of those, could number more than this.
const MOST_MEMBERS: usize = 1 << 23;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortcut {
    MinimalDfa,
    /// The minimal DFA of the reversed words, with its moves turned round.
    MinimalDfaOfReverse,
}

/// The best regex found, and the automaton that it came from if that is not the given one.
pub(crate) fn shortest_regex(nfa: &Nfa, budget: &Budget) -> Result<(Regex, Option<Shortcut>), Stop> {
    let trimmed = nfa.trim(budget)?;
    let forwards = small_minimal(&trimmed, budget)?;
    let backwards = small_minimal(&reverse(&trimmed, budget)?, budget)?;
    let backwards = backwards.map(|nfa| reverse(&nfa, budget)).transpose()?;
    let others = [(Shortcut::MinimalDfa, &forwards), (Shortcut::MinimalDfaOfReverse, &backwards)];
    let mut candidates = vec![(trimmed.size(), None, nfa)];
    for (shortcut, other) in others {
        candidates.extend(other.iter().map(|other| (other.size(), Some(shortcut), other)));
    }
    // A regex can be exponential in the states, so the smallest machine sets the length at which the
    // others are given up.
    candidates.sort_by_key(|&(size, ..)| size);
    let mut best: Option<(Length, Option<Shortcut>, Regex)> = None;
    for (_, shortcut, candidate) in candidates {
        // Labels may yet shrink, which the margin allows for.
        let margin = |((_, symbols), ..): &(Length, _, _)| (8 * symbols + 1000).min(MOST_SYMBOLS);
        let found = match Elimination::within(candidate, best.as_ref().map_or(MOST_SYMBOLS, margin), budget) {
            Err(Stop::TooMany(_)) => continue,
            found => found?,
        };
        let length = match (shortcut, found.length) {
            // The regex of the user's own states is the one they can check, so it wins if it comes close.
            (None, (characters, symbols)) if characters < LONGEST_MEASURED => {
                (characters - characters / 8, symbols)
            }
            (_, length) => length,
        };
        let rank = |(characters, symbols): Length, shortcut: Option<Shortcut>| {
            (characters, characters < LONGEST_MEASURED && shortcut.is_some(), symbols, shortcut.is_some())
        };
        if best.as_ref().is_none_or(|best| rank(length, shortcut) < rank(best.0, best.1)) {
            best = Some((length, shortcut, found.regex));
        }
    }
    best.map(|(_, shortcut, regex)| (regex, shortcut)).ok_or(Stop::TooMany("symbols"))
}

/// The minimal DFA without its dead state, if it is quickly found and not much larger than the machine.
fn small_minimal(nfa: &Nfa, budget: &Budget) -> Result<Option<Nfa>, Stop> {
    let Some(mut subsets) = Subsets::new(nfa, budget)? else { return Ok(None) };
    let most_subsets = MOST_SUBSETS.min(MOST_MEMBERS / (nfa.size() + nfa.move_count()));
    let Some(dfa) = subsets.whole(most_subsets)? else { return Ok(None) };
    let minimal = dfa.minimize(budget)?.trim(budget)?;
    (minimal.size() <= 2 * nfa.size()).then(|| minimal.to_nfa(budget)).transpose()
}
