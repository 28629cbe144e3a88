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

/// The items that have each key, in the order of the first of them.
pub(super) fn grouped<T: Copy, K: Eq + Hash>(items: &[T], key: impl Fn(T) -> K) -> Vec<Vec<T>> {
    let (mut groups, mut numbers) = (Vec::new(), FxHashMap::default());
    for &item in items {
        let number = *numbers.entry(key(item)).or_insert(groups.len());
        groups.resize(groups.len().max(number + 1), Vec::new());
        groups[number].push(item);
    }
    groups
}

/// For each reachable state, the state of the minimal machine that the same words lead to.
pub(super) fn images(
    control: &Dfa,
    minimal: &Dfa,
    budget: &Budget,
) -> Result<FxHashMap<StateId, StateId>, Stop> {
    let (mut images, mut pending) = (FxHashMap::default(), vec![(control.start(), minimal.start())]);
    while let Some((state, image)) = pending.pop() {
        budget.tick()?;
        if images.insert(state, image).is_none() {
            let symbols = control.alphabet().symbols();
            pending.extend(symbols.filter_map(|a| control.next(state, a).zip(minimal.next(image, a))));
        }
    }
    Ok(images)
}
