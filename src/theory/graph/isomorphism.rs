//! Whether two labelled structures are the same but for the numbers of their nodes.
//!
//! Nodes are coloured by their surroundings until no colour splits. Where that leaves a choice, each
//! partner of one node is tried in turn. Colours are hashes, so a pairing counts only once it is checked.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::theory::budget::{Budget, Stop};

/// Something that holds of some nodes in order, such as a move between two states.
pub(crate) type Link<L> = (L, Vec<u32>);

/// The colours of the left nodes, and then those of the right.
type Colours = Vec<u64>;

fn hash(of: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(of)
}

/// Each side has `size` nodes, and no link twice.
pub(crate) fn are_isomorphic<L: Hash + Eq>(
    size: usize,
    sides: [&[Link<L>]; 2],
    budget: &Budget,
) -> Result<bool, Stop> {
    if sides[0].len() != sides[1].len() {
        return Ok(false);
    }
    let right: FxHashSet<(&L, &[u32])> = sides[1].iter().map(|(label, nodes)| (label, &nodes[..])).collect();
    // Each open choice: the colours before it, the left node, and the partners not yet tried.
    let mut choices: Vec<(Colours, usize, Vec<usize>)> = Vec::new();
    let mut colours = vec![0; 2 * size];
    loop {
        refine(&mut colours, sides, budget)?;
        let mut classes: FxHashMap<u64, [Vec<usize>; 2]> = FxHashMap::default();
        for (node, &colour) in colours.iter().enumerate() {
            classes.entry(colour).or_default()[node / size].push(node);
        }
        if classes.values().all(|[left, right]| left.len() == right.len()) {
            let partners = |node: usize| &classes[&colours[node]][1];
            if let Some(node) = (0..size).find(|&node| partners(node).len() > 1) {
                budget.reserve::<u64>(3 * size)?;
                choices.push((colours.clone(), node, partners(node).clone()));
            } else if sides[0].iter().all(|(label, nodes)| {
                let image: Vec<u32> =
                    nodes.iter().map(|&node| (partners(node as usize)[0] - size) as u32).collect();
                right.contains(&(label, &image[..]))
            }) {
                return Ok(true);
            }
        }
        loop {
            let depth = choices.len();
            let Some((before, node, partners)) = choices.last_mut() else { return Ok(false) };
            if let Some(partner) = partners.pop() {
                colours.clone_from(before);
                let own = hash((colours[*node], depth));
                (colours[*node], colours[partner]) = (own, own);
                break;
            }
            choices.pop();
        }
    }
}

fn refine<L: Hash>(colours: &mut Colours, sides: [&[Link<L>]; 2], budget: &Budget) -> Result<(), Stop> {
    let (size, mut count) = (colours.len() / 2, 0);
    loop {
        budget.spend(16 * colours.len())?;
        let mut next: Colours = colours.iter().map(hash).collect();
        for (links, offset) in sides.into_iter().zip([0, size]) {
            for (label, nodes) in links {
                budget.spend(16 * nodes.len())?;
                let nodes = nodes.iter().map(|&node| offset + node as usize);
                let whole = nodes.clone().fold(hash(label), |whole, node| hash((whole, colours[node])));
                for (position, node) in nodes.enumerate() {
                    next[node] = next[node].wrapping_add(hash((whole, position)));
                }
            }
        }
        *colours = next;
        let finer = colours.iter().collect::<FxHashSet<_>>().len();
        if finer <= std::mem::replace(&mut count, finer) {
            return Ok(());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_agrees_with_trying_every_renaming() {
        let (mut random, mut same) = (fastrand::Rng::with_seed(14), 0);
        let every = (0..256u32).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
        let renamings: Vec<_> = every.filter(|it| BTreeSet::from(*it).len() == 4).collect();
        for _ in 0..1500 {
            let count = random.usize(..4);
            let [left, right] = [(); 2].map(|()| {
                let link = |_| (random.u8(..8) == 0, vec![random.u32(..4), random.u32(..4)]);
                (0..count).map(link).collect::<BTreeSet<_>>()
            });
            let expected = renamings.iter().any(|to| {
                let renamed =
                    |(label, nodes): &Link<bool>| (*label, nodes.iter().map(|&it| to[it as usize]).collect());
                left.iter().map(renamed).collect::<BTreeSet<_>>() == right
            });
            let sides = [Vec::from_iter(left), Vec::from_iter(right)];
            assert_eq!(
                are_isomorphic(4, [&sides[0], &sides[1]], &Budget::default()),
                Ok(expected),
                "{sides:?}"
            );
            same += usize::from(expected && count > 1);
        }
        assert!(same > 10);
    }

    #[test]
    fn cycles_that_colours_cannot_tell_apart_are_told_apart() {
        let cycles =
            |next: [u32; 6]| Vec::from_iter((0..6).map(|node| ((), vec![node, next[node as usize]])));
        let (one, two) = (cycles([1, 2, 3, 4, 5, 0]), cycles([1, 2, 0, 4, 5, 3]));
        assert_eq!(are_isomorphic(6, [&one, &two], &Budget::default()), Ok(false));
        assert_eq!(are_isomorphic(6, [&two, &cycles([2, 3, 4, 5, 0, 1])], &Budget::default()), Ok(true));
    }
}
