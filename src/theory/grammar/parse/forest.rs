//! All the parse trees of one word, with their common parts shared.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::TreeCount;
use super::chart::{Chart, Recorder};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal};
use crate::theory::graph::Components;

/// The node for no symbols at all. It has no link.
pub(super) const NOTHING: u32 = 0;
const NO_LINK: u32 = u32::MAX;

/// A symbol over a part of the word, or without a label the beginning of a rule over one.
struct Node {
    label: Option<Element>,
    first_link: u32,
}

/// One way to derive a node: its two parts, side by side.
struct Link {
    parts: [u32; 2],
    next: u32,
}

/// A graph that has a cycle exactly if the word has infinitely many trees. Every node derives something.
pub(super) struct Forest {
    nodes: Vec<Node>,
    links: Vec<Link>,
    pub root: u32,
}

impl Forest {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn label(&self, node: u32) -> Option<Element> {
        self.nodes[node as usize].label
    }

    pub fn links(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        let present = |link: u32| (link != NO_LINK).then_some(link);
        let first = present(self.nodes[node as usize].first_link);
        std::iter::successors(first, move |&link| present(self.links[link as usize].next))
    }

    pub fn parts(&self, link: u32) -> [u32; 2] {
        self.links[link as usize].parts
    }

    fn successors(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        self.links(node).flat_map(|link| self.parts(link))
    }

    /// The nodes that some tree uses, parts before wholes except within a cycle.
    pub fn components(&self, budget: &Budget) -> Result<Components, Stop> {
        // Most of this is for the path of the search, which can be as long as the forest is large.
        budget.reserve::<[u32; 16]>(self.size())?;
        Components::search(self.size(), [self.root], |node| self.successors(node), || budget.tick())
    }

    pub fn count(&self, budget: &Budget) -> Result<TreeCount, Stop> {
        let components = self.components(budget)?;
        // Most parts have one tree, and need no number of their own.
        let mut counts: FxHashMap<u32, BigUint> = FxHashMap::default();
        for members in components.iter() {
            let node = members[0];
            if self.successors(node).any(|part| components.together(node, part)) {
                return Ok(TreeCount::Infinite(self.cycle(node, &components)));
            }
            let mut sum = BigUint::ZERO;
            for link in self.links(node) {
                match self.parts(link).map(|part| counts.get(&part)) {
                    [Some(first), Some(second)] => sum += first * second,
                    [Some(only), None] | [None, Some(only)] => sum += only,
                    [None, None] => sum += 1u32,
                }
                budget.spend(1 + sum.bits() as usize / 64)?;
            }
            if sum.bits() > 1 {
                counts.insert(node, sum);
            }
        }
        Ok(TreeCount::Finite(counts.remove(&self.root).unwrap_or_else(|| 1u32.into())))
    }

    /// The nonterminals along some cycle in the component of this node.
    fn cycle(&self, mut node: u32, components: &Components) -> Vec<Nonterminal> {
        let mut path = Vec::new();
        let mut positions = FxHashMap::default();
        while !positions.contains_key(&node) {
            positions.insert(node, path.len());
            path.push(node);
            let next = self.successors(node).find(|&part| components.together(node, part));
            node = next.expect("each node of a cycle has a successor in it");
        }
        path[positions[&node]..].iter().filter_map(|&node| self.label(node)?.nonterminal()).collect()
    }

    fn add_node(&mut self, label: Option<Element>) -> u32 {
        self.nodes.push(Node { label, first_link: NO_LINK });
        self.nodes.len() as u32 - 1
    }

    fn add_link(&mut self, node: u32, parts: [u32; 2]) {
        let next = std::mem::replace(&mut self.nodes[node as usize].first_link, self.links.len() as u32);
        self.links.push(Link { parts, next });
    }

    /// Links `node` to `before` followed by all of `rest`.
    fn add_sequence(&mut self, node: u32, mut before: u32, rest: &[u32]) {
        let (&last, middle) = rest.split_last().unwrap_or((&NOTHING, &[]));
        for &part in middle {
            let longer = self.add_node(None);
            self.add_link(longer, [before, part]);
            before = longer;
        }
        self.add_link(node, [before, last]);
    }
}

/// A chain of tail calls that the chart jumped over.
#[derive(Clone, Copy)]
struct Skip {
    top: u32,
    call: u32,
    node: u32,
}

/// Records a forest. After [`NOTHING`] come a node for each nonterminal deriving ε, and one for
/// each terminal; those are the same wherever in the word they are used.
pub(super) struct ForestBuilder {
    forest: Forest,
    first_terminal: u32,
    skips: Vec<Skip>,
    /// From this many links on, a node that has one gets no more.
    most_links: usize,
}

impl ForestBuilder {
    pub fn new(grammar: &Grammar, most_links: usize) -> Self {
        let mut forest = Forest { nodes: Vec::new(), links: Vec::new(), root: NOTHING };
        forest.add_node(None);
        for nonterminal in grammar.nonterminals() {
            forest.add_node(Some(nonterminal.into()));
        }
        let first_terminal = forest.size() as u32;
        for symbol in grammar.alphabet().symbols() {
            forest.add_node(Some(symbol.into()));
        }
        let mut builder = Self { forest, first_terminal, skips: Vec::new(), most_links };
        let nullable = grammar.nullable();
        for rule in grammar.rules().iter().filter(|rule| rule.right.iter().all(|part| part.is_in(&nullable)))
        {
            let parts: Vec<u32> = rule.nonterminals().map(|part| builder.vanished(part)).collect();
            builder.forest.add_sequence(builder.vanished(rule.left), NOTHING, &parts);
        }
        builder
    }

    /// Fills in the skipped chains, but only those that the root reaches: all of them together
    /// could be quadratic.
    pub fn finish(mut chart: Chart<'_, Self>, root: u32, budget: &Budget) -> Result<Forest, Stop> {
        let mut skips = std::mem::take(&mut chart.recorder.skips);
        skips.sort_by_key(|skip| skip.top);
        // Nodes made from here on are no tops, and have all their links when they are first met.
        let mut seen = vec![false; chart.recorder.forest.size()];
        let mut has_skips = seen.clone();
        for skip in &skips {
            has_skips[skip.top as usize] = true;
        }
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            budget.tick()?;
            if std::mem::replace(&mut seen[node as usize], true) {
                continue;
            }
            if has_skips.get(node as usize) == Some(&true) {
                let own = &skips[skips.partition_point(|skip| skip.top < node)..];
                fill_in(&mut chart, &own[..own.partition_point(|skip| skip.top == node)], budget)?;
                seen.resize(chart.recorder.forest.size(), false);
            }
            pending.extend(chart.recorder.forest.successors(node).filter(|&part| !seen[part as usize]));
        }
        Ok(Forest { root, ..chart.recorder.forest })
    }
}

/// Makes the nodes between one top and the calls that were skipped to it.
fn fill_in(chart: &mut Chart<'_, ForestBuilder>, skips: &[Skip], budget: &Budget) -> Result<(), Stop> {
    let mut node_of_call: FxHashMap<u32, u32> = skips.iter().map(|skip| (skip.call, skip.node)).collect();
    node_of_call.insert(chart.calls[skips[0].call as usize].top, skips[0].top);
    let mut rest = Vec::new();
    for &Skip { mut call, mut node, .. } in skips {
        loop {
            chart.recorder.make_room(budget)?;
            let waiter = chart.only_waiter(call);
            let vanishing =
                chart.parser.slots[waiter.slot as usize..].iter().map_while(|slot| slot.next?.nonterminal());
            rest.clear();
            rest.push(node);
            rest.extend(vanishing.map(|nonterminal| chart.recorder.vanished(nonterminal)));
            budget.spend(rest.len())?;

            let known = node_of_call.get(&waiter.call).copied();
            let label = chart.calls[waiter.call as usize].nonterminal;
            let parent = known.unwrap_or_else(|| chart.recorder.node(Some(label)));
            chart.recorder.forest.add_sequence(parent, waiter.node, &rest);
            if known.is_some() {
                break;
            }
            // Only another chain could come to this call again.
            if skips.len() > 1 {
                node_of_call.insert(waiter.call, parent);
            }
            (call, node) = (waiter.call, parent);
        }
    }
    Ok(())
}

impl Recorder for ForestBuilder {
    type Node = u32;
    const NOTHING: u32 = NOTHING;

    fn terminal(&self, symbol: Symbol) -> u32 {
        self.first_terminal + symbol.0
    }

    fn vanished(&self, nonterminal: Nonterminal) -> u32 {
        1 + nonterminal.0
    }

    fn node(&mut self, label: Option<Nonterminal>) -> u32 {
        self.forest.add_node(label.map(Element::from))
    }

    fn link(&mut self, node: u32, before: u32, last: u32) {
        if self.forest.links.len() < self.most_links || self.forest.nodes[node as usize].first_link == NO_LINK
        {
            self.forest.add_link(node, [before, last]);
        }
    }

    fn skip(&mut self, top: u32, call: u32, node: u32) {
        self.skips.push(Skip { top, call, node });
    }

    fn make_room(&mut self, budget: &Budget) -> Result<(), Stop> {
        // Far more than is added between two calls, short of the numbers running out.
        const HEADROOM: usize = 1 << 28;
        if self.forest.links.len().max(self.forest.size()) > NO_LINK as usize - HEADROOM {
            return Err(Stop::TooMany("parts of parse trees"));
        }
        let (links, nodes) = (&mut self.forest.links, &mut self.forest.nodes);
        budget.grow(links, links.len() / 16)?;
        budget.grow(nodes, nodes.len() / 16)
    }
}
