//! Whether two transducers give the same outputs.

use super::machine::Transducer;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::graph::UnionFind;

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
        let size = u32::try_from(left.size() + right.size()).map_err(|_| Stop::TooMany("states"))?;
        let mut classes = UnionFind::new(size);
        classes.merge(left.start().0, left.size() as u32 + right.start().0);
        // Each pair has the pair and the symbol that it was reached by.
        let mut pairs = vec![(left.start(), right.start(), 0, Symbol(0))];
        let mut current = 0;
        while let Some(&(p, q, ..)) = pairs.get(current) {
            budget.spend(columns.len())?;
            for (symbol, (a, b)) in alphabet.symbols().zip(&columns) {
                match (a.and_then(|a| self.step(p, a)), b.and_then(|b| other.step(q, b))) {
                    (None, None) => {}
                    (Some((p, ours)), Some((q, theirs))) if ours == theirs => {
                        if classes.merge(p.0, left.size() as u32 + q.0) {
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
