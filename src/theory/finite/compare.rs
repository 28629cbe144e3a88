//! Inclusion, equivalence and universality, decided on the fly over the joint alphabet.

use std::borrow::Cow;

use super::antichain::{Order, Outcome, Search};
use super::compare_by_dfas::{Answer, DfaComparison};
use super::product::PairSearch;
use super::{Automaton, Dfa};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::graph::UnionFind;
use crate::theory::states::StateId;

/// One of the two operands of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    /// Whether the right operand has every word of the left.
    Inclusion,
    Equivalence,
}

/// The first word, by length and then alphabet, that shows two languages to differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    /// The joint alphabet, which the word is over.
    pub alphabet: Alphabet,
    pub word: Word,
    /// The operand that has the word.
    pub side: Side,
}

impl Witness {
    /// The word as the library returns it.
    pub fn spell(&self) -> String {
        self.alphabet.spell(&self.word)
    }
}

impl Automaton<'_> {
    /// Whether `other` has every word that this has.
    pub fn is_subset_of(self, other: Automaton<'_>, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.any_not_in(other, budget)?.is_none())
    }

    /// Some word that this has and `other` lacks.
    pub fn any_not_in(self, other: Automaton<'_>, budget: &Budget) -> Result<Option<Witness>, Stop> {
        self.compare(other, Question::Inclusion, Order::Quickest, budget)
    }

    /// The shortest word that this has and `other` lacks.
    pub fn shortest_not_in(self, other: Automaton<'_>, budget: &Budget) -> Result<Option<Witness>, Stop> {
        self.compare(other, Question::Inclusion, Order::Shortlex, budget)
    }

    /// Whether both have the same words.
    pub fn is_equivalent_to(self, other: Automaton<'_>, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.compare(other, Question::Equivalence, Order::Quickest, budget)?.is_none())
    }

    /// The shortest word that only one of the two has.
    pub fn shortest_difference(self, other: Automaton<'_>, budget: &Budget) -> Result<Option<Witness>, Stop> {
        self.compare(other, Question::Equivalence, Order::Shortlex, budget)
    }

    /// Whether it has every word over its alphabet.
    pub fn is_universal(self, budget: &Budget) -> Result<bool, Stop> {
        Automaton::Dfa(&Dfa::all_words(self.alphabet())).is_subset_of(self, budget)
    }

    /// The shortest word over its alphabet that it lacks.
    pub fn shortest_rejected(self, budget: &Budget) -> Result<Option<Word>, Stop> {
        let witness = Automaton::Dfa(&Dfa::all_words(self.alphabet())).shortest_not_in(self, budget)?;
        Ok(witness.map(|witness| witness.word))
    }

    fn compare(
        self,
        other: Automaton<'_>,
        question: Question,
        order: Order,
        budget: &Budget,
    ) -> Result<Option<Witness>, Stop> {
        let alphabet = self.alphabet().union(other.alphabet());
        let found = if let Some([left, right]) = both_as_dfas(self, other, budget)? {
            let (left, right) =
                (left.complete_over(&alphabet, budget)?, right.complete_over(&alphabet, budget)?);
            match question {
                Question::Inclusion => {
                    first_word_outside(&left, &right, usize::MAX, budget)?.ok_or(Stop::TooMany("states"))?
                }
                Question::Equivalence => hopcroft_karp([&left, &right], [left.start, right.start], budget)?,
            }
        } else {
            let (left, right) = (self.nfa_over(&alphabet, budget)?, other.nfa_over(&alphabet, budget)?);
            let mut searches = vec![(Search::new(&left, &right, order, budget)?, Side::Left)];
            if question == Question::Equivalence {
                searches.push((Search::new(&right, &left, order, budget)?, Side::Right));
            }
            race(searches, DfaComparison::new(question, [(self, &left), (other, &right)]), order, budget)?
        };
        Ok(found.map(|(word, side)| Witness { alphabet, word, side }))
    }
}

impl Dfa {
    /// The shortest word that is accepted from just one of the two states.
    pub(crate) fn distinguisher(
        &self,
        p: StateId,
        q: StateId,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        let complete = self.complete_over(&self.alphabet, budget)?;
        Ok(hopcroft_karp([&complete, &complete], [p, q], budget)?.map(|(word, _)| word))
    }
}

/// Both machines as DFAs, whose comparison is far quicker, if they are deterministic and an NFA among
/// them would not be swamped by the missing moves of its table.
fn both_as_dfas<'a>(
    left: Automaton<'a>,
    right: Automaton<'a>,
    budget: &Budget,
) -> Result<Option<[Cow<'a, Dfa>; 2]>, Stop> {
    let suits = |machine| match machine {
        Automaton::Dfa(_) => true,
        Automaton::Nfa(nfa) => {
            nfa.size().saturating_mul(nfa.alphabet.len()) / 16 <= nfa.move_count() && nfa.is_deterministic()
        }
    };
    let as_dfa = |machine| match machine {
        Automaton::Dfa(dfa) => Ok(Some(Cow::Borrowed(dfa))),
        Automaton::Nfa(nfa) => nfa.as_dfa(budget).map(|dfa| dfa.map(Cow::Owned)),
    };
    if !(suits(left) && suits(right)) {
        return Ok(None);
    }
    Ok(as_dfa(left)?.zip(as_dfa(right)?).map(Into::into))
}

/// The word that leads to a node of a search, from each node's parent and last symbol. Node 0 is the root.
pub(super) fn word_to(mut node: u32, arrival: impl Fn(u32) -> (u32, Symbol)) -> Word {
    let mut word = Word::new();
    while node != 0 {
        let (parent, symbol) = arrival(node);
        word.push(symbol);
        node = parent;
    }
    word.reverse();
    word
}

/// Builds the product of two complete DFAs up to the first pair in which only the left accepts.
/// Gives up once it has more than so many pairs.
pub(super) fn first_word_outside(
    left: &Dfa,
    right: &Dfa,
    most_pairs: usize,
    budget: &Budget,
) -> Result<Option<Answer>, Stop> {
    let mut search = PairSearch::new(left, right, budget)?;
    let mut arrivals = vec![(0, Symbol(0))];
    let mut rows = Vec::new();
    let (mut checked, mut expanded) = (0, 0);
    while checked <= most_pairs {
        for (number, &[first, second]) in (checked as u32..).zip(&search.pairs[checked..]) {
            if left.is_accepting(StateId(first)) && !right.is_accepting(StateId(second)) {
                return Ok(Some(Some((word_to(number, |node| arrivals[node as usize]), Side::Left))));
            }
        }
        checked = search.pairs.len();
        rows.clear();
        if !search.expand_batch(&mut rows, budget)? {
            return Ok(Some(None));
        }
        budget.grow(&mut arrivals, rows.len())?;
        for row in rows.chunks(left.alphabet.len().max(1)) {
            for (symbol, &target) in left.alphabet.symbols().zip(row) {
                if target as usize == arrivals.len() {
                    arrivals.push((expanded, symbol));
                }
            }
            expanded += 1;
        }
    }
    Ok(None)
}

/// Hopcroft and Karp's test of two states of complete DFAs, in almost linear time.
///
/// The search is breadth-first, so it finds the shortest word: a pair is skipped only if a chain of pairs
/// with earlier words links its states, and whatever tells them apart also tells one of those apart.
pub(super) fn hopcroft_karp(
    [left, right]: [&Dfa; 2],
    starts: [StateId; 2],
    budget: &Budget,
) -> Result<Answer, Stop> {
    let size = u32::try_from(left.size + right.size).map_err(|_| Stop::TooMany("states"))?;
    budget.reserve::<u32>(2 * size as usize)?;
    let mut classes = UnionFind::new(size);
    let mut merge = |first: u32, second: u32| classes.merge(first, left.size as u32 + second);
    merge(starts[0].0, starts[1].0);
    let mut queue = vec![(starts, (0, Symbol(0)))];
    let mut done = 0;
    while let Some(&([first, second], _)) = queue.get(done as usize) {
        if left.is_accepting(first) != right.is_accepting(second) {
            let side = if left.is_accepting(first) { Side::Left } else { Side::Right };
            return Ok(Some((word_to(done, |node| queue[node as usize].1), side)));
        }
        budget.spend(left.alphabet.len())?;
        budget.grow(&mut queue, left.alphabet.len())?;
        for (symbol, (&first, &second)) in
            left.alphabet.symbols().zip(left.row(first).iter().zip(right.row(second)))
        {
            if merge(first, second) {
                queue.push(([StateId(first), StateId(second)], (done, symbol)));
            }
        }
        done += 1;
    }
    Ok(None)
}

/// Runs the inclusions side by side, for one may fail at once where the other is hard to prove.
fn race(
    mut searches: Vec<(Search<'_>, Side)>,
    mut by_dfas: DfaComparison<'_>,
    order: Order,
    budget: &Budget,
) -> Result<Answer, Stop> {
    let (mut best, mut work): (Answer, usize) = (None, 0);
    while let Some(turn) = (0..searches.len()).min_by_key(|&turn| searches[turn].0.progress()) {
        let (search, side) = &mut searches[turn];
        if best.as_ref().is_some_and(|(word, _)| order == Order::Quickest || search.progress() >= word.len())
        {
            break;
        }
        if let Some(answer) = by_dfas.keep_pace(work, budget)? {
            return Ok(answer);
        }
        let work_before = search.work();
        let outcome = search.step(budget)?;
        work += search.work() - work_before;
        match outcome {
            Outcome::Open => continue,
            Outcome::Included => {}
            Outcome::Outside(word) => {
                if best.as_ref().is_none_or(|(best, _)| (word.len(), &word) < (best.len(), best)) {
                    best = Some((word, *side));
                }
            }
        }
        searches.remove(turn);
    }
    Ok(best)
}
