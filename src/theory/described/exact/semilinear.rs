//! The solutions of linear constraints in natural numbers, as bases and periods.

use std::collections::{BTreeMap, BTreeSet};

use super::linear::{Constraint, Linear, Term};
use super::{Attempt, NoConstruction};
use crate::theory::budget::Budget;
use crate::theory::described::Relation;

/// The search for least solutions gives up after this many candidates.
const MOST_CANDIDATES: usize = 100_000;
const MOST_BASES: usize = 256;

/// A period is dropped if up to this many times it is a sum of the others.
const LARGEST_MULTIPLE: i64 = 6;

pub(super) type Vector = Vec<i64>;

/// Every base plus any sum of periods.
pub(super) struct Solutions {
    pub bases: BTreeSet<Vector>,
    pub periods: BTreeSet<Vector>,
}

/// Equations over numbered unknowns. Unknown 0 is the constant 1.
#[derive(Default)]
struct System {
    equations: Vec<Vec<(usize, i64)>>,
    unknowns: BTreeMap<Term, usize>,
    last: usize,
}

impl System {
    fn fresh(&mut self) -> usize {
        self.last += 1;
        self.last
    }

    fn unknown(&mut self, term: &Term) -> usize {
        if let Some(&known) = self.unknowns.get(term) {
            return known;
        }
        let unknown = self.fresh();
        self.unknowns.insert(term.clone(), unknown);
        if let Term::Remainder(sum, modulus) = term {
            let mut equation = self.side(sum);
            let may_be_negative = equation.iter().any(|&(_, coefficient)| coefficient < 0);
            equation.extend([(unknown, -1), (self.fresh(), -modulus)]);
            equation.extend(may_be_negative.then(|| (self.fresh(), *modulus)));
            let bound = vec![(unknown, 1), (self.fresh(), 1), (0, 1 - modulus)];
            self.equations.extend([equation, bound]);
        }
        unknown
    }

    fn side(&mut self, sum: &Linear) -> Vec<(usize, i64)> {
        sum.terms
            .iter()
            .map(|(term, &coefficient)| (self.unknown(term), coefficient))
            .chain([(0, sum.constant)])
            .collect()
    }

    /// The least solutions in which unknown 0 is 0 or 1, by the method of Contejean and Devie: a
    /// candidate grows only in a direction that brings it nearer to a solution.
    fn least_solutions(&self, budget: &Budget) -> Attempt<Vec<Vector>> {
        let size = self.last + 1;
        let mut columns = vec![vec![0i64; self.equations.len()]; size];
        for (row, equation) in self.equations.iter().enumerate() {
            equation.iter().for_each(|&(unknown, coefficient)| columns[unknown][row] += coefficient);
        }
        let unit = |unknown: usize| (0..size).map(|it| i64::from(it == unknown)).collect::<Vector>();
        let mut level: BTreeMap<Vector, Vector> =
            (0..size).map(|it| (unit(it), columns[it].clone())).collect();
        let (mut least, mut candidates) = (Vec::<Vector>::new(), 0);
        while !level.is_empty() {
            let solved = level.extract_if(.., |_, defect| defect.iter().all(|&it| it == 0));
            least.extend(solved.map(|(solution, _)| solution));
            for (candidate, defect) in std::mem::take(&mut level) {
                candidates += 1;
                if candidates > MOST_CANDIDATES {
                    return Err(NoConstruction::Known);
                }
                budget.spend(size * (1 + least.len()))?;
                for (unknown, column) in columns.iter().enumerate().skip(candidate[0] as usize) {
                    if defect.iter().zip(column).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>()
                        < 0
                    {
                        let mut next = candidate.clone();
                        next[unknown] += 1;
                        if !least.iter().any(|solution| is_below(solution, &next)) {
                            level.insert(next, combined(&defect, 1, column));
                        }
                    }
                }
            }
        }
        Ok(least)
    }
}

fn is_below(small: &[i64], large: &[i64]) -> bool {
    small.iter().zip(large).all(|(small, large)| small <= large)
}

fn combined(start: &[i64], times: i64, step: &[i64]) -> Vector {
    start.iter().zip(step).map(|(start, step)| start + times * step).collect()
}

/// Whether a vector is a sum of periods. After a little effort, it is taken not to be.
fn is_sum(vector: &[i64], periods: &[&Vector], effort: &mut usize) -> bool {
    *effort = effort.saturating_sub(1);
    let Some((first, rest)) = periods.split_first().filter(|_| *effort > 0) else {
        return vector.iter().all(|&it| it == 0);
    };
    let mut left = (0..*effort as i64)
        .map(|times| combined(vector, -times, first))
        .take_while(|it| it.iter().all(|&it| it >= 0));
    left.any(|left| is_sum(&left, rest, effort))
}

impl Solutions {
    /// The values that some variables take together. No constraint is a `≠`.
    pub fn of(constraints: &[Constraint], variables: &[usize], budget: &Budget) -> Attempt<Self> {
        let mut system = System::default();
        let shown: Vec<usize> = variables.iter().map(|&it| system.unknown(&Term::Variable(it))).collect();
        for Constraint(sum, relation) in constraints {
            let mut equation = system.side(sum);
            equation.extend((*relation == Relation::AtMost).then(|| (system.fresh(), 1)));
            system.equations.push(equation);
        }
        let mut solutions = Self { bases: BTreeSet::new(), periods: BTreeSet::new() };
        for solution in system.least_solutions(budget)? {
            let vector: Vector = shown.iter().map(|&unknown| solution[unknown]).collect();
            if solution[0] == 1 {
                solutions.bases.insert(vector);
            } else if vector.iter().any(|&it| it != 0) {
                solutions.periods.insert(vector);
            }
        }
        solutions.simplify()?;
        Ok(solutions)
    }

    /// Drops what the rest gives anyway, and trades a period in three places for more bases where it can.
    fn simplify(&mut self) -> Attempt<()> {
        for period in self.periods.clone() {
            let others: Vec<&Vector> = self.periods.iter().filter(|&other| *other != period).collect();
            let most = if period.iter().filter(|&&it| it != 0).count() > 2 { LARGEST_MULTIPLE } else { 1 };
            let is_spare = |&times: &i64| is_sum(&combined(&period, times - 1, &period), &others, &mut 1000);
            if let Some(times) = (1..=most).find(is_spare) {
                self.periods.remove(&period);
                let shifts =
                    |base| (0..times).map(|shift| combined(base, shift, &period)).collect::<Vec<_>>();
                self.bases = self.bases.iter().map(Vec::as_slice).flat_map(shifts).collect();
            }
            if self.bases.len() > MOST_BASES {
                return Err(NoConstruction::Known);
            }
        }
        let (periods, all): (Vec<&Vector>, _) = (self.periods.iter().collect(), self.bases.clone());
        self.bases.retain(|base| {
            let mut lower = all.iter().filter(|&other| other != base && is_below(other, base));
            !lower.any(|other| is_sum(&combined(base, -1, other), &periods, &mut 1000))
        });
        Ok(())
    }
}
