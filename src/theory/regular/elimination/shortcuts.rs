//! Other automata of the same language, whose states may give a far shorter regex.

use super::{Elimination, LONGEST_MEASURED, Length, MOST_SYMBOLS, STATES_TRIED_OUT};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Nfa, NfaBuilder, Op};
use crate::theory::regex::Regex;
use crate::theory::regular::subsets::Subsets;
use crate::theory::regular::{concat, reverse, star, union};
use crate::theory::states::{StateId, StateNames};

/// The search for another automaton ends after this many subsets,
const MOST_SUBSETS: usize = 400;
/// and sooner where their members, and the moves of those, could number more than this.
const MOST_MEMBERS: usize = 1 << 23;
/// The shortest parts are sought in a minimal DFA of up to this many states.
const LARGEST_SEARCHED: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortcut {
    MinimalDfa,
    /// The minimal DFA of the reversed words, with its moves turned round.
    MinimalDfaOfReverse,
    /// For "contains …": an NFA that reads anything, then one of the parts sought, then anything.
    Search,
    /// The minimal DFA again, the states farthest from the start first, which brings out counted repeats.
    FromTheEnd,
}

/// The best regex found, and the automaton that it came from if that is not the given one.
pub(crate) fn shortest_regex(nfa: &Nfa, budget: &Budget) -> Result<(Regex, Option<Shortcut>), Stop> {
    let trimmed = nfa.trim(budget)?;
    let forwards = small_minimal(&trimmed, budget)?;
    let backwards = small_minimal(&reverse(&trimmed, budget)?, budget)?;
    let backwards = backwards.map(|nfa| reverse(&nfa, budget)).transpose()?;
    let search = forwards.as_ref().map_or(Ok(None), |minimal| as_search(minimal, budget))?;
    let others = [
        (Shortcut::MinimalDfa, &forwards),
        (Shortcut::MinimalDfaOfReverse, &backwards),
        (Shortcut::Search, &search),
        (Shortcut::FromTheEnd, &forwards),
    ];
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
        let is_from_the_end = shortcut == Some(Shortcut::FromTheEnd);
        if is_from_the_end && candidate.size() <= STATES_TRIED_OUT {
            continue;
        }
        let first = Vec::from_iter(StateId::all(if is_from_the_end { candidate.size() } else { 0 }).rev());
        let found = match Elimination::within(
            candidate,
            &first,
            best.as_ref().map_or(MOST_SYMBOLS, margin),
            budget,
        ) {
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

/// `Σ* K Σ*`, if a word stays in the language whatever is added at its ends. `K` has the words that leave
/// it when either end is taken off.
fn as_search(minimal: &Nfa, budget: &Budget) -> Result<Option<Nfa>, Stop> {
    if minimal.size() > LARGEST_SEARCHED {
        return Ok(None);
    }
    let mut builder = NfaBuilder::new(minimal.alphabet().clone(), 2);
    builder.add_start(StateId(0));
    builder.add_accepting(StateId(1));
    minimal.alphabet().symbols().for_each(|symbol| builder.add_move(StateId(0), Some(symbol), StateId(1)));
    let symbol = builder.build(StateNames::numbered());
    let extended = union(&concat(&symbol, minimal, budget)?, &concat(minimal, &symbol, budget)?, budget)?;
    if !Automaton::from(&extended).is_subset_of(minimal.into(), budget)? {
        return Ok(None);
    }
    let (words, extended) = (minimal.determinize_numbered(budget)?, extended.determinize_numbered(budget)?);
    let parts = words.product(&extended, Op::Diff, budget)?.minimize(budget)?.trim(budget)?.to_nfa(budget)?;
    let anything = star(&symbol, budget)?;
    concat(&concat(&anything, &parts, budget)?, &anything, budget).map(Some)
}
