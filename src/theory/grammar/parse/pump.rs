//! The split that the pumping lemma promises: a nonterminal below itself in some parse tree.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::LINKS_FOR_ONE_TREE;
use super::forest::Forest;
use super::ranking::Ranking;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal, Tree};

/// A word as `u v x y z`, where `S ⇒* uAz`, `A ⇒* vAy`, `A ⇒* x`, and `vy` is not ε.
#[derive(Clone, Debug)]
pub(crate) struct Pumping {
    pub parts: [Word; 5],
    pub repeated: Nonterminal,
    /// A tree in which the repetition shows.
    pub tree: Tree,
}

impl Grammar {
    /// The split with the shortest `vxy` in any tree. `None` if no tree repeats a nonterminal
    /// around a symbol, as when the word is not in the language.
    pub(crate) fn pump(&self, word: &[Symbol], budget: &Budget) -> Result<Option<Pumping>, Stop> {
        let Some(forest) = self.forest(word, LINKS_FOR_ONE_TREE, budget)? else { return Ok(None) };
        let ranking = Ranking::new(&forest, budget)?;
        let lengths = ranking.lengths(budget)?;
        let length = |node: u32| lengths[node as usize];
        let nonterminal = |node: u32| forest.label(node).and_then(Element::nonterminal);

        let mut candidates: Vec<u32> = forest.components(budget)?.iter().flatten().copied().collect();
        candidates.sort_by_key(|&node| length(node));
        let mut shortest = vec![None; self.nonterminal_count()];
        for outer in candidates {
            let Some(repeated) = nonterminal(outer) else { continue };
            if *shortest[repeated.index()].get_or_insert(length(outer)) == length(outer) {
                continue;
            }
            let is_inner = |node| nonterminal(node) == Some(repeated) && length(node) < length(outer);
            let Some(down) = find_path(&forest, outer, is_inner, budget)? else { continue };
            let above =
                find_path(&forest, forest.root, |node| node == outer, budget)?.expect("the node is in use");

            // How many symbols lie to one side of a path.
            let beside = |path: &[(u32, usize)], side: usize| -> usize {
                path.iter().filter(|step| step.1 != side).map(|step| length(forest.parts(step.0)[side])).sum()
            };
            let (u, v) = (beside(&above, 0), beside(&down, 0));
            let (y, z) = (beside(&down, 1), beside(&above, 1));
            let cuts = [0, u, u + v, word.len() - z - y, word.len() - z, word.len()];
            return Ok(Some(Pumping {
                parts: std::array::from_fn(|part| word[cuts[part]..cuts[part + 1]].to_vec()),
                repeated,
                tree: ranking.tree_along(self, &[above, down].concat(), budget)?,
            }));
        }
        Ok(None)
    }
}

/// A shortest way down to a wanted node.
fn find_path(
    forest: &Forest,
    from: u32,
    is_wanted: impl Fn(u32) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<(u32, usize)>>, Stop> {
    let mut came_from = FxHashMap::from_iter([(from, None)]);
    let mut queue = VecDeque::from([from]);
    while let Some(mut node) = queue.pop_front() {
        if is_wanted(node) {
            let mut path = Vec::new();
            while let Some((parent, step)) = came_from[&node] {
                path.push(step);
                node = parent;
            }
            path.reverse();
            return Ok(Some(path));
        }
        for link in forest.links(node) {
            budget.spend(4)?;
            for (side, part) in forest.parts(link).into_iter().enumerate() {
                if let Entry::Vacant(entry) = came_from.entry(part) {
                    entry.insert(Some((node, (link, side))));
                    queue.push_back(part);
                }
            }
        }
    }
    Ok(None)
}
