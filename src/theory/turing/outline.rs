//! A small automaton that accepts every sentential form of a grammar, and so rules other strings out.
//!
//! It knows which letters can be neighbours, and which markers can be in a form together. Undoing a rule that
//! erases a marker could otherwise put any number of them anywhere.

use super::unrestricted::{Letter, Unrestricted};
use crate::theory::budget::{Budget, Stop};
use crate::theory::worklist::Worklist;

/// A letter that a form may have more often than this is no marker.
const MOST_OF_A_MARKER: i64 = 4;
const MOST_COMBINATIONS: usize = 256;

pub(super) struct Outline {
    /// For each state, whether a form may end there, and where each letter leads.
    states: Vec<(bool, Vec<Option<u32>>)>,
}

impl Outline {
    pub const START: u32 = 0;

    pub fn may_end(&self, state: u32) -> bool {
        self.states[state as usize].0
    }

    #[inline]
    pub fn next(&self, state: u32, letter: usize) -> Option<u32> {
        self.states[state as usize].1[letter]
    }

    /// Every string of at most this length.
    pub fn up_to(length: usize, letters: usize) -> Self {
        let state = |read: usize| (true, vec![(read < length).then_some(read as u32 + 1); letters]);
        Self { states: (0..=length).map(state).collect() }
    }

    /// `None` unless there is a weight that leaves out only markers. With one, a word has finitely many forms
    /// before it: the weight bounds their other letters.
    pub fn of(grammar: &Unrestricted, budget: &Budget) -> Result<Option<Self>, Stop> {
        let Some(Markers { is_marker, combinations }) = markers(grammar, budget)? else { return Ok(None) };
        let are_markers =
            |letters: &[Letter]| grammar.numbers(letters).into_iter().all(|letter| is_marker[letter]);
        if !grammar.weights(budget)?.iter().any(|weight| are_markers(&weight.light)) {
            return Ok(None);
        }
        let (follows, edge) = (neighbours(grammar, budget)?, grammar.letter_count());
        // A state is the last letter, and the markers so far.
        let (mut places, mut states) = (Worklist::new((edge, vec![0; edge])), Vec::new());
        while let Some((_, (last, seen))) = places.take() {
            budget.spend(edge * combinations.len())?;
            let next = |letter: usize| {
                let mut seen = seen.clone();
                seen[letter] += i64::from(is_marker[letter]);
                let is_possible =
                    follows[last][letter] && combinations.iter().any(|all| includes(all, &seen));
                is_possible.then(|| places.state((letter, seen)).0)
            };
            states.push((follows[last][edge] && combinations.contains(&seen), (0..edge).map(next).collect()));
        }
        Ok(Some(Self { states }))
    }
}

/// How often each letter occurs.
type Counts = Vec<i64>;

fn includes(whole: &Counts, part: &Counts) -> bool {
    whole.iter().zip(part).all(|(has, needed)| has >= needed)
}

struct Markers {
    is_marker: Vec<bool>,
    /// The counts of them that a form may have.
    combinations: Vec<Counts>,
}

/// Follows the counts of all letters, and starts anew without one that grows. That one is taken to be always at hand.
fn markers(grammar: &Unrestricted, budget: &Budget) -> Result<Option<Markers>, Stop> {
    let mut is_marker = vec![true; grammar.letter_count()];
    'anew: loop {
        let counts = |form: &[Letter]| -> Counts {
            grammar
                .counts(form)
                .into_iter()
                .zip(&is_marker)
                .map(|(count, &is)| count * i64::from(is))
                .collect()
        };
        let rules =
            Vec::from_iter(grammar.rules.iter().map(|rule| (counts(&rule.left), counts(&rule.right))));
        let mut combinations = Worklist::new(counts(&[Letter::Nonterminal(grammar.start)]));
        while let Some((_, has)) = combinations.take() {
            budget.spend(rules.len() * has.len())?;
            let (commonest, &most) =
                has.iter().enumerate().max_by_key(|&(_, count)| count).expect("there is a start");
            if most > MOST_OF_A_MARKER || combinations.len() > MOST_COMBINATIONS {
                if !std::mem::take(&mut is_marker[commonest]) {
                    return Ok(None);
                }
                continue 'anew;
            }
            for (left, right) in rules.iter().filter(|(left, _)| includes(&has, left)) {
                combinations
                    .state((0..has.len()).map(|letter| has[letter] - left[letter] + right[letter]).collect());
            }
        }
        return Ok(Some(Markers { is_marker, combinations: combinations.keys }));
    }
}

/// For each letter, which may follow it. The number after the last letter's stands for either end of a form.
fn neighbours(grammar: &Unrestricted, budget: &Budget) -> Result<Vec<Vec<bool>>, Stop> {
    let (edge, start) = (grammar.letter_count(), grammar.numbers(&[Letter::Nonterminal(grammar.start)])[0]);
    let mut follows = vec![vec![false; edge + 1]; edge + 1];
    (follows[edge][start], follows[start][edge]) = (true, true);
    loop {
        let known = follows.clone();
        for rule in &grammar.rules {
            budget.spend(edge * edge)?;
            let (left, right) = (grammar.numbers(&rule.left), grammar.numbers(&rule.right));
            if !left.windows(2).all(|pair| known[pair[0]][pair[1]]) {
                continue;
            }
            for before in (0..=edge).filter(|&before| known[before][left[0]]) {
                for after in (0..=edge).filter(|&after| known[left[left.len() - 1]][after]) {
                    let stretch = [&[before][..], &right, &[after]].concat();
                    stretch.windows(2).for_each(|pair| follows[pair[0]][pair[1]] = true);
                }
            }
        }
        if follows == known {
            return Ok(follows);
        }
    }
}
