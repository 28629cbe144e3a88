//! Making a proof shorter to read, by changing one move at a time.

use rustc_hash::FxHashMap;

use super::{Move, Node, State, size};
use crate::theory::proof::certificate::Step;
use crate::theory::proof::check::is_well_founded;

/// How many lemmas are looked at, over all the proofs that are tried.
const MOST_WORK: usize = 400_000;

pub fn shorten(nodes: &mut [Node], roots: &[usize]) {
    let (mut best, mut order) = measured(nodes, roots);
    let (mut next, mut work) = (0, 0);
    while let Some(&node) = order.get(next).filter(|_| work < MOST_WORK) {
        next += 1;
        for choice in 0..nodes[node].moves.len() {
            if nodes[node].moves[choice].uses.iter().any(|&(used, _)| chosen(&nodes[used]).is_none()) {
                continue;
            }
            let before = std::mem::replace(&mut nodes[node].state, State::Proved(choice));
            let (length, used) = measured(nodes, roots);
            work += used.len();
            if length < best && has_no_vicious_circle(nodes, &used) {
                (best, order, next) = (length, used, 0);
            } else {
                nodes[node].state = before;
            }
        }
    }
}

fn chosen(node: &Node) -> Option<&Move> {
    if let State::Proved(choice) = node.state { Some(&node.moves[choice]) } else { None }
}

/// About how long the proof is when it is written out, and its nodes.
fn measured(nodes: &[Node], roots: &[usize]) -> (usize, Vec<usize>) {
    let (mut order, mut length) = (Vec::new(), 0);
    let (mut pending, mut seen) = (roots.to_vec(), rustc_hash::FxHashSet::default());
    while let Some(node) = pending.pop() {
        let Some(it) = chosen(&nodes[node]).filter(|_| seen.insert(node)) else { continue };
        order.push(node);
        pending.extend(it.uses.iter().map(|&(used, _)| used));
        length += size(&nodes[node].goal) as usize
            + match &it.step {
                Step::Unfold { cases, .. } => 16 + 8 * cases.len(),
                Step::Replace { cases, .. } => 8 * cases.len(),
                _ => 64,
            };
    }
    (length, order)
}

fn has_no_vicious_circle(nodes: &[Node], order: &[usize]) -> bool {
    let places: FxHashMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let uses = |&node: &usize| {
        chosen(&nodes[node]).iter().flat_map(|it| &it.uses).map(|(used, how)| (places[used], *how)).collect()
    };
    is_well_founded(&order.iter().map(uses).collect::<Vec<_>>())
}
