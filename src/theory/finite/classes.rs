//! The classes of equivalent states.

use super::minimize::Partition;
use super::{Dfa, hopcroft};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

impl Dfa {
    /// Unreachable states have their classes too. Classes and their members are in state order.
    pub(crate) fn classes(&self, budget: &Budget) -> Result<Vec<Vec<StateId>>, Stop> {
        let complete = self.complete(budget)?;
        let differs = |state| complete.is_accepting(state) != complete.is_accepting(StateId(0));
        let class_of: Vec<u32> =
            StateId::all(complete.size()).map(|state| u32::from(differs(state))).collect();
        let count = 1 + usize::from(class_of.contains(&1));
        let Partition { class_of, count } =
            hopcroft::refine(&complete, Partition { class_of, count }, budget)?;
        let mut classes = vec![Vec::new(); count];
        StateId::all(self.size()).for_each(|state| classes[class_of[state.index()] as usize].push(state));
        classes.retain(|class| !class.is_empty());
        classes.sort_unstable();
        Ok(classes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::alphabet::Alphabet;
    use crate::theory::states::{StateNames, StateSet};

    #[test]
    fn two_states_share_a_class_unless_a_word_tells_them_apart() {
        let (mut random, budget) = (fastrand::Rng::with_seed(14), Budget::default());
        for _ in 0..300 {
            let size = random.usize(1..7);
            let target =
                |_| Some(random.u32(..=size as u32)).filter(|&it| it < size as u32).unwrap_or(Dfa::NO_MOVE);
            let table = (0..2 * size).map(target).collect();
            let accepting = StateSet::from_fn(size, |_| random.bool());
            let dfa = Dfa::from_table(
                Alphabet::new(["a", "b"]),
                size,
                table,
                StateId(0),
                accepting,
                StateNames::numbered(),
            );
            let classes = dfa.classes(&budget).unwrap();
            for (p, q) in StateId::all(size).flat_map(|p| StateId::all(size).map(move |q| (p, q))) {
                let together = classes.iter().any(|class| class.contains(&p) && class.contains(&q));
                assert_eq!(together, dfa.distinguisher(p, q, &budget).unwrap().is_none());
            }
        }
    }
}
