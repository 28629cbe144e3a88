//! Minimization of a DFA for a finite language, such as a lexicon, in one pass.
//!
//! With no cycle, a state's class follows from the classes of its targets. Such machines lack most of
//! their moves, so the classes are stored without those, and only the result is made complete.

use super::dfa::state_number;
use super::index::{Index, hash_words};
use super::{Dfa, Nfa, NfaBuilder};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames, StateSet};

/// What is known of a state: one of these, or its class.
const UNSEEN: u32 = 0;
const ON_PATH: u32 = 1;
/// The class of the states that accept nothing.
const DEAD: u32 = 2;

/// What [`Dfa::minimize`] gives, unless the start leads to a cycle other than a rejecting trap.
pub(super) fn minimize(dfa: &Dfa, budget: &Budget) -> Result<Option<Dfa>, Stop> {
    budget.reserve::<u32>(dfa.size)?;
    let mut known = vec![UNSEEN; dfa.size];
    let mut classes = Classes::new();
    // The states on the path of a depth-first search, each with where its moves start in `moves` and
    // which is to be followed next. A target that has been followed is replaced by its class.
    let mut path: Vec<(StateId, usize, usize)> = Vec::new();
    let mut moves: Vec<[u32; 2]> = Vec::new();
    let mut entering = Some(dfa.start);
    loop {
        if let Some(state) = entering.take() {
            budget.spend(1 + dfa.alphabet.len())?;
            known[state.index()] = ON_PATH;
            path.push((state, moves.len(), moves.len()));
            let is_trap =
                !dfa.is_accepting(state) && dfa.moves_from(state).all(|(_, target)| target == state);
            if !is_trap {
                let may_live = |&(_, target): &(_, StateId)| known[target.index()] != DEAD;
                let live = dfa.moves_from(state).filter(may_live);
                moves.extend(live.map(|(symbol, target)| [symbol.0, target.0]));
            }
        }
        let Some((state, first, next)) = path.last_mut() else { break };
        if let Some([_, target]) = moves.get_mut(*next) {
            match known[*target as usize] {
                UNSEEN => entering = Some(StateId(*target)),
                ON_PATH => return Ok(None),
                class => (*target, *next) = (class, *next + 1),
            }
        } else {
            known[state.index()] = classes.intern(dfa.is_accepting(*state), &moves[*first..], budget)?;
            moves.truncate(*first);
            path.pop();
        }
    }
    let start = known[dfa.start.index()];
    drop(known);
    classes.into_dfa(dfa, start, budget).map(Some)
}

/// Words laid end to end, in any order.
#[derive(Default)]
pub(crate) struct WordList {
    /// A symbol is a byte, or `WIDE_SYMBOL` and its four bytes, so that words compare as their bytes do.
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

const WIDE_SYMBOL: u8 = u8::MAX;

impl WordList {
    pub fn push(&mut self, word: &[Symbol], budget: &Budget) -> Result<(), Stop> {
        budget.grow(&mut self.bytes, 5 * word.len())?;
        budget.grow(&mut self.ends, 1)?;
        for symbol in word {
            self.bytes.push(symbol.0.min(WIDE_SYMBOL.into()) as u8);
            if symbol.0 >= WIDE_SYMBOL.into() {
                self.bytes.extend(symbol.0.to_be_bytes());
            }
        }
        self.ends.push(self.bytes.len());
        Ok(())
    }

    /// The smallest deterministic machine without a dead state, by Daciuk's algorithm. Once the words are
    /// sorted, a state that the next word leaves gains no more moves, so no trie is ever built.
    pub fn into_machine(self, alphabet: Alphabet, budget: &Budget) -> Result<Nfa, Stop> {
        budget.reserve::<(u64, usize)>(self.ends.len())?;
        let word = |number: usize| {
            &self.bytes[number.checked_sub(1).map_or(0, |it| self.ends[it])..self.ends[number]]
        };
        // The first bytes of two words mostly settle their order.
        let head =
            |word: &[u8]| (0..8).fold(0u64, |head, at| head << 8 | word.get(at).map_or(0, |&it| it.into()));
        let mut order: Vec<(u64, usize)> =
            (0..self.ends.len()).map(|number| (head(word(number)), number)).collect();
        order.sort_unstable_by_key(|&(head, _)| head);
        order
            .chunk_by_mut(|one, other| one.0 == other.0)
            .for_each(|alike| alike.sort_by_key(|it| word(it.1)));
        let mut classes = Classes::new();
        // The states on the path of the last word, each with where its moves start in `moves` and whether it
        // accepts. The move into a state is the one before its own.
        let (mut path, mut moves) = (vec![(0, false)], Vec::<[u32; 2]>::new());
        let mut leave = |path: &mut Vec<(usize, bool)>, moves: &mut Vec<[u32; 2]>, kept: usize| {
            let mut class = DEAD;
            for (first, accepts) in path.drain(kept..).rev() {
                class = classes.intern(accepts, &moves[first..], budget)?;
                moves.truncate(first);
                moves.last_mut().into_iter().for_each(|[_, target]| *target = class);
            }
            Ok::<_, Stop>(class)
        };
        for mut word in order.into_iter().map(|(_, number)| word(number)) {
            budget.spend(1 + 4 * word.len())?;
            let mut depth = 0;
            while let Some((&byte, rest)) = word.split_first() {
                let wide = rest.split_first_chunk().filter(|_| byte == WIDE_SYMBOL);
                let symbol;
                (symbol, word) =
                    wide.map_or((byte.into(), rest), |(bytes, rest)| (u32::from_be_bytes(*bytes), rest));
                depth += 1;
                if path.get(depth).is_none_or(|&(first, _)| moves[first - 1][0] != symbol) {
                    leave(&mut path, &mut moves, depth)?;
                    moves.push([symbol, DEAD]);
                    path.push((moves.len(), false));
                }
            }
            path[depth].1 = true;
        }
        let start = leave(&mut path, &mut moves, 0)?;
        classes.into_nfa(alphabet, start, budget)
    }
}

/// The *code* of a class says whether it accepts, and then the symbol and the class of each live move.
struct Classes {
    codes: Vec<u32>,
    bounds: Vec<usize>,
    index: Index,
}

impl Classes {
    fn new() -> Self {
        Self { codes: vec![0], bounds: vec![0, 0, 0, 1], index: Index::new() }
    }

    fn intern(&mut self, accepts: bool, moves: &[[u32; 2]], budget: &Budget) -> Result<u32, Stop> {
        let Self { codes, bounds, index } = self;
        let (start, fresh) = (codes.len(), state_number(bounds.len() - 1)?);
        budget.grow(codes, 1 + 2 * moves.len())?;
        budget.grow(bounds, 1)?;
        index.make_room(1, budget)?;
        codes.push(accepts.into());
        codes.extend(moves.iter().filter(|&&[_, class]| class != DEAD).flatten());
        let code = &codes[start..];
        let is_code = |known: u32| codes[bounds[known as usize]..bounds[known as usize + 1]] == *code;
        let class = if code == [0] { DEAD } else { index.find_or_add(hash_words(code), fresh, is_code) };
        if class == fresh {
            bounds.push(codes.len());
        } else {
            codes.truncate(start);
        }
        Ok(class)
    }

    /// The start must be the last class, and lead to all the others.
    fn into_nfa(self, alphabet: Alphabet, start: u32, budget: &Budget) -> Result<Nfa, Stop> {
        let state_of = |class: u32| StateId(start - class);
        let mut nfa = NfaBuilder::new(alphabet, ((start - DEAD) as usize).max(1));
        nfa.reserve_moves(self.codes.len() / 2, budget)?;
        nfa.add_start(state_of(start));
        for class in (DEAD + 1..=start).rev() {
            let code = &self.codes[self.bounds[class as usize]..self.bounds[class as usize + 1]];
            if code[0] == 1 {
                nfa.add_accepting(state_of(class));
            }
            for &[symbol, target] in code[1..].as_chunks().0 {
                nfa.add_move(state_of(class), Some(Symbol(symbol)), state_of(target));
            }
        }
        Ok(nfa.build(StateNames::numbered()))
    }

    fn into_dfa(self, original: &Dfa, start: u32, budget: &Budget) -> Result<Dfa, Stop> {
        let Self { codes, bounds, index } = self;
        drop(index);
        let (count, width) = (bounds.len() - 1, original.alphabet.len());
        budget.reserve::<u32>(count.saturating_mul(width + 2))?;
        let (mut table, mut accepting) = (Vec::with_capacity(count * width), StateSet::default());
        let (mut order, mut numbers) = (vec![start], vec![Dfa::NO_MOVE; count]);
        numbers[start as usize] = 0;
        let mut size = 0;
        while let Some(&class) = order.get(size) {
            budget.spend(width)?;
            let code = &codes[bounds[class as usize]..bounds[class as usize + 1]];
            accepting.insert_if(StateId(size as u32), code[0] == 1);
            let mut fill_to = |column: usize, class: u32| {
                let (end, number) = (size * width + column, &mut numbers[class as usize]);
                if table.len() < end && *number == Dfa::NO_MOVE {
                    *number = order.len() as u32;
                    order.push(class);
                }
                table.resize(end, *number);
            };
            for &[symbol, target] in code[1..].as_chunks().0 {
                fill_to(symbol as usize, DEAD);
                fill_to(symbol as usize + 1, target);
            }
            fill_to(width, DEAD);
            size += 1;
        }
        let alphabet = original.alphabet.clone();
        Ok(Dfa::from_table(alphabet, size, table, StateId(0), accepting, StateNames::numbered()))
    }
}
