//! Reading AT&T text acceptors, as OpenFst and foma write them.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use memchr::memrchr;

use super::att_lines::{EPSILON, Listing};
use super::{Machine, ReadError, refuse_if_any};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::parallel::join;
use crate::theory::finite::{Dfa, Nfa, NfaBuilder, empty_table};
use crate::theory::states::{StateId, StateNames, StateSet};

/// Reads a DFA if the file's moves are deterministic, and otherwise an NFA.
///
/// Numbered states are in the order of their numbers. If the first state has a name instead, as with
/// OpenFst's `--ssymbols`, all are named, and in the order of their mention.
pub(crate) fn read_att(text: &str, budget: &Budget) -> Result<Machine, ReadError> {
    let mut listing = if names_its_states(text) { Listing::of_named_states() } else { Listing::default() };
    listing.read_lines(text, budget)?;
    assemble(vec![listing], budget)
}

fn names_its_states(text: &str) -> bool {
    let first_field = text.split_ascii_whitespace().next();
    first_field.is_some_and(|field| field.starts_with(|c: char| !c.is_ascii_digit() && c != '-'))
}

/// As [`read_att`], but reads the two halves of a file side by side, in pieces that stay in the cache.
/// Gives nothing unless it is faultless UTF-8 with numbered states; it must then be read as one text.
pub(crate) fn stream_att<F: Read + Seek + Send>(
    open: impl Fn() -> io::Result<F>,
    budget: &Budget,
) -> Result<Option<Machine>, Stop> {
    let halves = || {
        let mut second = BufReader::new(open()?);
        let size = second.seek(SeekFrom::End(0))?;
        let middle = second.seek(SeekFrom::Start(size / 2))? + second.skip_until(b'\n')? as u64;
        io::Result::Ok((size, open()?.take(middle), second))
    };
    let Ok((size, first, second)) = halves() else { return Ok(None) };
    let own_budget = budget.clone();
    let (first, second) = join(
        usize::try_from(size / 2).unwrap_or(usize::MAX),
        || read_in_pieces(first, budget),
        move || read_in_pieces(second, &own_budget),
    );
    let (Some(first), Some(second)) = (first?, second?) else { return Ok(None) };
    match assemble(vec![first, second], budget) {
        Ok(machine) => Ok(Some(machine)),
        Err(ReadError::Faults(_)) => Ok(None),
        Err(ReadError::Stopped(stop)) => Err(stop),
    }
}

fn read_in_pieces(mut file: impl Read, budget: &Budget) -> Result<Option<Listing>, Stop> {
    const PIECE: usize = if cfg!(test) { 100 } else { 1 << 16 };
    let (mut listing, mut piece, mut filled) = (Listing::default(), vec![0; PIECE], 0);
    while filled < PIECE && listing.faults.is_empty() {
        let Ok(added) = file.read(&mut piece[filled..]) else { break };
        filled += added;
        let end = if added == 0 { filled } else { memrchr(b'\n', &piece[..filled]).map_or(0, |at| at + 1) };
        let Ok(lines) = str::from_utf8(&piece[..end]) else { break };
        listing.read_lines(lines, budget)?;
        if added == 0 {
            return Ok(Some(listing));
        }
        piece.copy_within(end..filled, 0);
        filled -= end;
    }
    Ok(None)
}

/// A deterministic machine is kept without its table if that has more cells than both of these allow.
const CELLS_PER_MOVE: usize = 64;
const SMALL_TABLE: usize = 1 << 22;

fn assemble(mut parts: Vec<Listing>, budget: &Budget) -> Result<Machine, ReadError> {
    let mut faults: Vec<_> = parts.iter_mut().flat_map(|part| part.faults.drain(..)).collect();
    if parts.iter().any(|part| part.has_outputs) {
        faults.extend(parts.iter_mut().find_map(|part| part.doubtful_zero.take()));
    }
    refuse_if_any(faults)?;
    if parts.iter().all(|part| part.first.is_none()) {
        // Both tools write the empty language as an empty file.
        parts[0].first = Some(0);
        parts[0].rejecting.push(0);
    }

    let alphabet = Alphabet::new(parts.iter().flat_map(|part| part.symbols.iter()));
    let (size, names) = match parts[0].names.take() {
        Some(names) => (names.len(), names.into()),
        None => close_gaps(&mut parts, budget)?,
    };
    let start = StateId(parts.iter().find_map(|part| part.first).unwrap_or(0));
    let accepting = parts.iter().flat_map(|part| &part.accepting).map(|&state| StateId(state)).collect();
    let moves: usize = parts.iter().map(|part| part.moves.len()).sum();
    if size.saturating_mul(alphabet.len()) > (CELLS_PER_MOVE * moves).max(SMALL_TABLE) {
        let nfa = build_nfa(parts, NfaBuilder::new(alphabet, size), start, names, budget)?;
        return Ok(if nfa.is_deterministic() { Machine::SparseDfa(nfa) } else { Machine::Nfa(nfa) });
    }
    Ok(match deterministic_table(&parts, size, &alphabet, budget)? {
        Some(table) => Machine::Dfa(Dfa::from_table(alphabet, size, table, start, accepting, names)),
        None => Machine::Nfa(build_nfa(parts, NfaBuilder::new(alphabet, size), start, names, budget)?),
    })
}

impl Listing {
    #[inline]
    fn for_each_state(&mut self, mut visit: impl FnMut(&mut u32)) {
        for [from, to, _] in &mut self.moves {
            visit(from);
            visit(to);
        }
        self.accepting.iter_mut().chain(&mut self.rejecting).chain(&mut self.first).for_each(visit);
    }

    /// For each of its symbols, the same one in the machine's alphabet.
    fn symbols_in(&self, alphabet: &Alphabet) -> Vec<Symbol> {
        self.symbols
            .iter()
            .map(|text| alphabet.find(text).expect("the alphabet has every part's symbols"))
            .collect()
    }
}

/// Numbers the states that are mentioned from 0, and returns their count and their names in the file.
fn close_gaps(parts: &mut [Listing], budget: &Budget) -> Result<(usize, StateNames), Stop> {
    let (mut highest, mut mentions) = (0, 0usize);
    for part in parts.iter_mut() {
        part.for_each_state(|state| {
            highest = highest.max(*state);
            mentions += 1;
        });
    }
    let mut used = Vec::new();
    if highest as usize / 32 <= mentions {
        let mut set = StateSet::default();
        for part in parts.iter_mut() {
            part.for_each_state(|state| {
                set.insert(StateId(*state));
            });
        }
        if set.len() == highest as usize + 1 {
            return Ok((set.len(), StateNames::digits()));
        }
        used.extend(set.iter());
    } else {
        budget.reserve::<StateId>(mentions)?;
        parts.iter_mut().for_each(|part| part.for_each_state(|state| used.push(StateId(*state))));
        used.sort_unstable();
        used.dedup();
    }
    budget.check()?;
    if highest as usize / 2 <= mentions {
        budget.reserve::<u32>(highest as usize)?;
        let mut numbers = vec![0; highest as usize + 1];
        (0..).zip(&used).for_each(|(number, state)| numbers[state.index()] = number);
        parts.iter_mut().for_each(|part| part.for_each_state(|state| *state = numbers[*state as usize]));
    } else {
        let rank = |state: u32| used.partition_point(|other| other.0 < state) as u32;
        parts.iter_mut().for_each(|part| part.for_each_state(|state| *state = rank(*state)));
    }
    Ok((used.len(), StateNames::digits().select(used)))
}

/// The table of the moves, unless one of them is on ε or contradicts another.
fn deterministic_table(
    parts: &[Listing],
    size: usize,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Stop> {
    let move_count: usize = parts.iter().map(|part| part.moves.len()).sum();
    // A table far larger than the file must not be made only to find that the machine is an NFA.
    if size.saturating_mul(alphabet.len()) / 8 > move_count && !is_deterministic(parts, alphabet, budget)? {
        return Ok(None);
    }
    let (mut table, width) = (empty_table(size, alphabet, budget)?, alphabet.len());
    for part in parts {
        let symbols = part.symbols_in(alphabet);
        for &[from, to, label] in &part.moves {
            let Some(symbol) = symbols.get(label as usize) else { return Ok(None) };
            let earlier = std::mem::replace(&mut table[from as usize * width + symbol.index()], to);
            if earlier != Dfa::NO_MOVE && earlier != to {
                return Ok(None);
            }
        }
        budget.check()?;
    }
    Ok(Some(table))
}

fn is_deterministic(parts: &[Listing], alphabet: &Alphabet, budget: &Budget) -> Result<bool, Stop> {
    let mut moves = Vec::new();
    for part in parts {
        let symbols = part.symbols_in(alphabet);
        budget.grow(&mut moves, part.moves.len())?;
        for &[from, to, label] in &part.moves {
            let Some(&symbol) = symbols.get(label as usize) else { return Ok(false) };
            moves.push(((from, symbol), to));
        }
    }
    moves.sort_unstable();
    Ok(moves.windows(2).all(|pair| pair[0].0 != pair[1].0 || pair[0].1 == pair[1].1))
}

fn build_nfa(
    parts: Vec<Listing>,
    mut nfa: NfaBuilder,
    start: StateId,
    names: StateNames,
    budget: &Budget,
) -> Result<Nfa, Stop> {
    nfa.add_start(start);
    for part in parts {
        let symbols = part.symbols_in(nfa.alphabet());
        nfa.reserve_moves(part.moves.len(), budget)?;
        for [from, to, label] in part.moves {
            nfa.add_move(StateId(from), (label != EPSILON).then(|| symbols[label as usize]), StateId(to));
        }
        part.accepting.into_iter().for_each(|state| nfa.add_accepting(StateId(state)));
    }
    Ok(nfa.build(names))
}
