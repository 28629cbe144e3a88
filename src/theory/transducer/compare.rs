//! Whether two transducers give the same outputs.

use super::machine::Transducer;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};

impl Transducer<'_> {
    /// The shortest input, over the symbols of both, that gets different outputs or an output from
    /// only one of them.
    ///
    /// This is Hopcroft and Karp's search of pairs of states. Breadth-first, a pair that is skipped
    /// follows from pairs reached by earlier words, so one of those shows any difference sooner.
    pub fn differing_input(self, other: Transducer, budget: &Budget) -> Result<Option<String>, Stop> {
        if self.first_output() != other.first_output() {
            return Ok(Some(String::new()));
        }
        let (left, right) = (self.control(), other.control());
        let alphabet = left.alphabet().union(right.alphabet());
        let columns: Vec<_> =
            alphabet.texts().map(|a| (left.alphabet().find(a), right.alphabet().find(a))).collect();
        let mut classes = Classes((0..left.size() + right.size()).collect());
        classes.join(left.start().index(), left.size() + right.start().index());
        // Each pair has the pair and the symbol that it was reached by.
        let mut pairs = vec![(left.start(), right.start(), 0, Symbol(0))];
        let mut current = 0;
        while let Some(&(p, q, ..)) = pairs.get(current) {
            budget.spend(columns.len())?;
            for (symbol, (a, b)) in alphabet.symbols().zip(&columns) {
                match (a.and_then(|a| self.step(p, a)), b.and_then(|b| other.step(q, b))) {
                    (None, None) => {}
                    (Some((p, ours)), Some((q, theirs))) if ours == theirs => {
                        if classes.join(p.index(), left.size() + q.index()) {
                            pairs.push((p, q, current, symbol));
                        }
                    }
                    _ => {
                        let mut word: Word = vec![symbol];
                        while current != 0 {
                            word.push(pairs[current].3);
                            current = pairs[current].2;
                        }
                        word.reverse();
                        return Ok(Some(alphabet.spell(&word)));
                    }
                }
            }
            current += 1;
        }
        Ok(None)
    }
}

/// Disjoint sets of states, as a forest of parents.
struct Classes(Vec<usize>);

impl Classes {
    fn root(&mut self, mut state: usize) -> usize {
        while self.0[state] != state {
            self.0[state] = self.0[self.0[state]];
            state = self.0[state];
        }
        state
    }

    /// Merges two sets, and says whether they were apart.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a] = b;
        a != b
    }
}
