//! Minimization of a DFA for a finite language, such as a lexicon, in one pass.
//!
//! With no cycle, a state's class follows from the classes of its targets. Such machines lack most of
//! their moves, so the classes are stored without those, and only the result is made complete.

use super::Dfa;
use super::dfa::state_number;
use super::index::{Index, hash_words};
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
