//! Which variables the length of a word bounds, so that a search through their values ends.

use super::{Arithmetic, Condition, Formula, Number, Piece, Relation};

impl Formula {
    /// A variable that could be ever larger while the word stays the same, if there is one.
    ///
    /// A base or a factor is taken not to vanish. The search meets `w^n` with an empty `w` by itself.
    pub fn unbounded(&self) -> Option<usize> {
        let mut bounded = Bounded(self.variables.iter().map(|variable| variable.is_given).collect());
        Piece::variables(&self.pattern).into_iter().for_each(|variable| bounded.0[variable] = true);
        let mut open: Vec<usize> = self.conditions.iter().flat_map(Condition::variables).collect();
        loop {
            open.retain(|&variable| !bounded.0[variable]);
            let next = open.iter().find(|&&it| self.conditions.iter().any(|each| bounded.limits(each, it)));
            match next {
                Some(&variable) => bounded.0[variable] = true,
                None => return open.into_iter().min(),
            }
        }
    }
}

/// For each variable, whether it is known to be bounded.
struct Bounded(Vec<bool>);

impl Bounded {
    fn limits(&self, condition: &Condition, variable: usize) -> bool {
        let at_most = |small: &Number, large: &Number| self.grows(small, variable) && self.has_ceiling(large);
        let equal = |left: &Number, right: &Number| at_most(left, right) || at_most(right, left);
        match condition {
            Condition::All(parts) => parts.iter().any(|part| self.limits(part, variable)),
            // In `n = 2j or n = 3k`, each number matters in one case only.
            Condition::Any(parts) => {
                let mut cases = parts.iter().filter(|part| part.variables().contains(&variable)).peekable();
                cases.peek().is_some() && cases.all(|part| self.limits(part, variable))
            }
            Condition::Compare(left, Relation::AtMost, right) => at_most(left, right),
            Condition::Compare(left, Relation::Equal, right) => equal(left, right),
            Condition::Same { left, right, wanted: true } => {
                equal(&Number::length_of(left), &Number::length_of(right))
            }
            _ => false,
        }
    }

    fn is_finite(&self, number: &Number) -> bool {
        number.variables().iter().all(|&variable| self.0[variable])
    }

    fn has_ceiling(&self, number: &Number) -> bool {
        match number {
            Number::Binary(Arithmetic::Subtract, left, right) => {
                self.has_ceiling(left) && self.has_floor(right)
            }
            Number::Binary(Arithmetic::Add, left, right) => self.has_ceiling(left) && self.has_ceiling(right),
            _ => self.is_finite(number),
        }
    }

    fn has_floor(&self, number: &Number) -> bool {
        match number {
            Number::Binary(Arithmetic::Subtract, left, right) => {
                self.has_floor(left) && self.has_ceiling(right)
            }
            Number::Binary(_, left, right) => self.has_floor(left) && self.has_floor(right),
            _ => true,
        }
    }

    /// Whether a number passes every bound as the variable does.
    fn grows(&self, number: &Number, variable: usize) -> bool {
        let grows = |number| self.grows(number, variable);
        match number {
            Number::Variable(it) => *it == variable,
            Number::Factorial(inner) => grows(inner),
            Number::Binary(Arithmetic::Add | Arithmetic::Multiply | Arithmetic::Power, left, right) => {
                (grows(left) && self.has_floor(right)) || (grows(right) && self.has_floor(left))
            }
            Number::Binary(Arithmetic::Subtract | Arithmetic::Quotient, left, right) => {
                grows(left) && self.has_ceiling(right)
            }
            _ => false,
        }
    }
}
