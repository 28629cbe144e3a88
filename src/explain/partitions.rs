//! Ever finer partitions of a machine's states, for automata and transducers alike.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::StateId;

pub(super) type Classes = Vec<Vec<StateId>>;

/// The first partition, and that after each round that changes it. A round keeps two states together only
/// if every symbol takes them into one class.
pub(super) fn rounds(control: &Dfa, first: Classes, budget: &Budget) -> Result<Vec<Classes>, Stop> {
    let mut states = first.concat();
    states.sort_unstable();
    let mut rounds = vec![first];
    loop {
        budget.spend(states.len() * control.alphabet().len())?;
        let latest = &rounds[rounds.len() - 1];
        let class_of = numbers(latest);
        let finer = grouped(&states, |state| {
            let symbols = control.alphabet().symbols();
            let targets = symbols.map(|symbol| Some(class_of[&control.next(state, symbol)?]));
            (class_of[&state], targets.collect::<Vec<_>>())
        });
        if finer.len() == latest.len() {
            return Ok(rounds);
        }
        rounds.push(finer);
    }
}

/// The position of each state's class.
pub(super) fn numbers(classes: &Classes) -> FxHashMap<StateId, usize> {
    (0..).zip(classes).flat_map(|(number, class)| class.iter().map(move |&state| (state, number))).collect()
}

pub(super) fn grouped<K: Eq + Hash>(states: &[StateId], key: impl Fn(StateId) -> K) -> Classes {
    let (mut classes, mut numbers) = (Classes::new(), FxHashMap::default());
    for &state in states {
        let number = *numbers.entry(key(state)).or_insert(classes.len());
        classes.resize(classes.len().max(number + 1), Vec::new());
        classes[number].push(state);
    }
    classes
}
