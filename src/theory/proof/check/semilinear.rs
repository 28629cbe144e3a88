//! Semilinear sets of vectors of natural numbers. They are compared as automata on binary digits.

use smallvec::SmallVec;

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Nfa, NfaBuilder};
use crate::theory::regular;
use crate::theory::states::{StateId, StateNames};
use crate::theory::worklist::Worklist;

pub type Vector = SmallVec<[u64; 4]>;

/// Below these, no sum in here overflows.
const LARGEST: u64 = 1 << 40;
const MOST_PERIODS: usize = 16;

/// The base, plus each period any number of times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Linear {
    pub base: Vector,
    /// None is zero.
    pub periods: Vec<Vector>,
}

/// A union of linear sets.
#[derive(Clone, Debug)]
pub struct Semilinear {
    pub parts: Vec<Linear>,
    size: usize,
}

fn sum(first: &Vector, second: &Vector) -> Vector {
    first.iter().zip(second).map(|(a, b)| a + b).collect()
}

fn difference(first: &Vector, second: &Vector) -> Option<Vector> {
    first.iter().zip(second).map(|(a, b)| a.checked_sub(*b)).collect()
}

/// Whether a vector is a sum of the periods.
fn is_sum(vector: &Vector, periods: &[Vector], budget: &Budget) -> Result<bool, Stop> {
    let Some((period, others)) = periods.split_first() else { return Ok(vector.iter().all(|&it| it == 0)) };
    let mut rest = Some(vector.clone());
    while let Some(vector) = rest {
        budget.spend(2)?;
        if is_sum(&vector, others, budget)? {
            return Ok(true);
        }
        rest = difference(&vector, period);
    }
    Ok(false)
}

impl Linear {
    fn new(base: Vector, mut periods: Vec<Vector>, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(16)?;
        periods.retain(|period| period.iter().any(|&it| it != 0));
        periods.sort_unstable();
        periods.dedup();
        let mut needed = Vec::new();
        for period in periods {
            if !is_sum(&period, &needed, budget)? {
                needed.push(period);
            }
        }
        if needed.len() > MOST_PERIODS || base.iter().any(|&it| it > LARGEST) {
            return Err(Stop::TooMany("periods"));
        }
        Ok(Self { base, periods: needed })
    }

    /// If so, it is a subset. The converse fails.
    fn is_plainly_within(&self, other: &Linear, budget: &Budget) -> Result<bool, Stop> {
        budget.spend(2)?;
        let Some(offset) = difference(&self.base, &other.base) else { return Ok(false) };
        for vector in self.periods.iter().chain([&offset]) {
            if !other.periods.contains(vector) && !is_sum(vector, &other.periods, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The union of b + P* and b + p + (P and p)*, which is b + (P and p)*, if these are such.
    fn joined(&self, later: &Linear) -> Option<Linear> {
        let step = difference(&later.base, &self.base).filter(|step| later.periods.contains(step))?;
        let is_same = later.periods.iter().filter(|&period| *period != step).eq(&self.periods);
        is_same.then(|| Linear { base: self.base.clone(), periods: later.periods.clone() })
    }
}

impl Semilinear {
    pub fn empty(size: usize) -> Self {
        Self { parts: Vec::new(), size }
    }

    pub fn point(base: Vector) -> Self {
        Self { size: base.len(), parts: vec![Linear { base, periods: Vec::new() }] }
    }

    fn insert(&mut self, mut new: Linear, budget: &Budget) -> Result<(), Stop> {
        for old in &self.parts {
            if new.is_plainly_within(old, budget)? {
                return Ok(());
            }
        }
        while let Some(larger) =
            self.parts.iter().find_map(|old| old.joined(&new).or_else(|| new.joined(old)))
        {
            self.parts.retain(|old| old.joined(&new).or_else(|| new.joined(old)).as_ref() != Some(&larger));
            new = larger;
        }
        for old in std::mem::take(&mut self.parts) {
            if !old.is_plainly_within(&new, budget)? {
                self.parts.push(old);
            }
        }
        self.parts.push(new);
        Ok(())
    }

    /// Becomes the union.
    pub fn absorb(&mut self, other: Self, budget: &Budget) -> Result<(), Stop> {
        other.parts.into_iter().try_for_each(|part| self.insert(part, budget))
    }

    /// The sums of one vector of each.
    pub fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        let mut result = Self::empty(self.size);
        for (a, b) in self.parts.iter().flat_map(|a| other.parts.iter().map(move |b| (a, b))) {
            let periods = [&a.periods[..], &b.periods].concat();
            result.insert(Linear::new(sum(&a.base, &b.base), periods, budget)?, budget)?;
        }
        Ok(result)
    }

    /// The sums of any number of its vectors.
    pub fn repeated(&self, budget: &Budget) -> Result<Self, Stop> {
        let zero = Self::point(Vector::from_elem(0, self.size));
        self.parts.iter().try_fold(zero.clone(), |result, Linear { base, periods }| {
            let mut any_number = zero.clone();
            let periods = periods.iter().chain([base]).cloned().collect();
            any_number.insert(Linear::new(base.clone(), periods, budget)?, budget)?;
            result.plus(&any_number, budget)
        })
    }

    pub fn is_within(&self, other: &Self, budget: &Budget) -> Result<bool, Stop> {
        Automaton::Nfa(&self.digits(budget)?).is_subset_of(Automaton::Nfa(&other.digits(budget)?), budget)
    }

    pub fn meets(&self, other: &Self, budget: &Budget) -> Result<bool, Stop> {
        let common = regular::intersection(&self.digits(budget)?, &other.digits(budget)?, budget)?;
        Ok(!regular::is_empty(&common, budget)?)
    }

    /// Reads a vector in binary, lowest digits first, one digit of every coordinate at a time. It
    /// guesses the same digit of how often each period is taken, and its state is the carry.
    fn digits(&self, budget: &Budget) -> Result<Nfa, Stop> {
        budget.spend(64 << self.size)?;
        let mut nfa = NfaBuilder::new(Alphabet::new((0..1u32 << self.size).map(|it| it.to_string())), 0);
        for Linear { base, periods } in &self.parts {
            let mut choices = vec![Vector::from_elem(0, self.size)];
            for period in periods {
                budget.spend(8 * choices.len())?;
                choices.extend(choices.clone().iter().map(|choice| sum(choice, period)));
                choices.sort_unstable();
                choices.dedup();
            }
            let (mut carries, first) = (Worklist::new(base.clone()), nfa.add_state());
            nfa.add_start(first);
            while let Some((number, carry)) = carries.take() {
                budget.spend(16 * choices.len())?;
                let state = StateId(first.0 + number.0);
                if carry.iter().all(|&it| it == 0) {
                    nfa.add_accepting(state);
                }
                for total in choices.iter().map(|choice| sum(choice, &carry)) {
                    let digits = total.iter().fold(0, |digits, it| 2 * digits + (it % 2) as u32);
                    let known = carries.len();
                    let next = carries.state(total.iter().map(|it| it / 2).collect());
                    if carries.len() > known {
                        nfa.add_state();
                    }
                    nfa.add_move(state, Some(Symbol(digits)), StateId(first.0 + next.0));
                }
            }
        }
        Ok(nfa.build(StateNames::numbered()))
    }
}
