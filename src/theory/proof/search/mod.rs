//! The search for a certificate. A fault in here can lose a proof, but cannot make a false one.
//!
//! Goals that hold on short words are the nodes of a graph, and each way to reduce a goal to others is
//! a move. The graph grows from the claim's goals, cheapest goal first. From time to time, `game`
//! finds the goals that can be proved from one another, and `deciders` try to settle some outright.

mod deciders;
mod game;
mod guesses;
mod helpers;
mod moves;
mod samples;
mod shapes;
mod shorten;
mod weights;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use self::deciders::Deciders;
use self::moves::Memory;
use self::samples::Samples;
use super::certificate::{Argument, Form, Goal, Lemma, Reason, Step};
use super::check::{Basis, Descent, LONGEST_FORM};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Grammar;

/// A first round is this many steps, and each is half as long again as the one before.
const FIRST_ROUND: u64 = 400_000;

struct Node {
    goal: Goal,
    state: State,
    moves: Vec<Move>,
    /// The length of the cheapest way here from a goal of the claim, and the node before this on it.
    distance: u32,
    parent: Option<usize>,
    was_given_to_deciders: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unexplored,
    Open,
    /// By the move at this index.
    Proved(usize),
    False,
}

struct Move {
    /// Its lemmas are nodes.
    step: Step,
    uses: Vec<(usize, Descent)>,
    /// How unpromising it is.
    penalty: u32,
}

struct Search<'a> {
    grammar: &'a Grammar,
    nullable: Vec<bool>,
    samples: Samples,
    nodes: Vec<Node>,
    numbers: FxHashMap<Goal, usize>,
    /// The nodes that say of a form what it is within.
    about: FxHashMap<Form, Vec<usize>>,
    memory: Memory,
    queue: BinaryHeap<Reverse<(u32, usize)>>,
}

/// Goes on until it has an argument, or no idea left, or the budget ends.
pub(super) fn argument(basis: &Basis, steps: u64, budget: &Budget) -> Result<Option<Argument>, Stop> {
    if basis.grammar.rules().iter().any(|rule| rule.right.len() > LONGEST_FORM) {
        return Ok(None);
    }
    let guessed = guesses::with_regular_guesses(&basis.grammar, budget)?;
    let (grammar, regular) = helpers::extended(&guessed, budget)?;
    let mut search = Search {
        grammar: &grammar,
        nullable: grammar.nullable(),
        samples: Samples::of(&grammar, steps / 40, budget)?,
        nodes: Vec::new(),
        numbers: FxHashMap::default(),
        about: FxHashMap::default(),
        memory: Memory::default(),
        queue: BinaryHeap::new(),
    };
    search.prepare(&guessed, &regular, budget)?;
    let mut reasons = Vec::new();
    for goal in &basis.goals {
        let Some(reason) = search.reason_for(goal.clone(), budget)? else { return Ok(None) };
        reasons.push(reason);
    }
    let roots: Vec<usize> = reasons.iter().flatten().copied().collect();
    let (mut deciders, mut round) = (Deciders::new(&grammar, basis.grammar.nonterminal_count()), FIRST_ROUND);
    search.survey(&roots, budget)?;
    loop {
        let is_exhausted = search.explore(round, budget)?;
        game::solve(&mut search.nodes, budget)?;
        let needed = search.survey(&roots, budget)?;
        let has_tried_all = search.decide(&mut deciders, &needed, round / 2, steps / 8, budget)?;
        game::solve(&mut search.nodes, budget)?;
        search.survey(&roots, budget)?;
        let states = || roots.iter().map(|&root| &search.nodes[root].state);
        if states().all(|state| matches!(state, State::Proved(_))) {
            shorten::shorten(&mut search.nodes, &roots);
            return Ok(Some(search.extract(reasons)));
        }
        if states().any(|state| matches!(state, State::False))
            || (is_exhausted && has_tried_all && search.queue.is_empty())
        {
            return Ok(None);
        }
        round += round / 2;
    }
}

fn size(goal: &Goal) -> u32 {
    let (forms, symbols) = (goal.forms().count(), goal.forms().map(Vec::len).sum::<usize>());
    (goal.first().len() + symbols + forms) as u32
}

impl Search<'_> {
    fn node(&mut self, goal: Goal) -> usize {
        *self.numbers.entry(goal).or_insert_with_key(|goal| {
            if let Goal::Within(left, _) = goal {
                self.about.entry(left.clone()).or_default().push(self.nodes.len());
            }
            let (goal, state) = (goal.clone(), State::Unexplored);
            self.nodes.push(Node {
                goal,
                state,
                moves: Vec::new(),
                distance: u32::MAX,
                parent: None,
                was_given_to_deciders: false,
            });
            self.nodes.len() - 1
        })
    }

    /// Explores the cheapest goals for about so many steps. Says whether none is left.
    fn explore(&mut self, steps: u64, budget: &Budget) -> Result<bool, Stop> {
        let end = budget.steps() + steps;
        while budget.steps() < end {
            let Some(Reverse((_, number))) = self.queue.pop() else { return Ok(true) };
            if matches!(self.nodes[number].state, State::Unexplored) {
                budget.report(self.nodes.len() as u64, "lemmas");
                (self.nodes[number].state, self.nodes[number].moves) = self.moves_from(number, budget)?;
                for reached in self.pass_on_distance(number) {
                    self.enqueue(reached);
                }
            }
        }
        Ok(false)
    }

    fn priority(&self, number: usize) -> u32 {
        self.nodes[number].distance + size(&self.nodes[number].goal)
    }

    fn enqueue(&mut self, number: usize) {
        if matches!(self.nodes[number].state, State::Unexplored) {
            self.queue.push(Reverse((self.priority(number), number)));
        }
    }

    /// Lowers the distances of the goals that a node's moves need, and gives those that changed.
    /// A move costs more the further it is behind the node's most promising one.
    fn pass_on_distance(&mut self, number: usize) -> Vec<usize> {
        let Node { state: State::Open, moves, .. } = &self.nodes[number] else { return Vec::new() };
        let here = self.nodes[number].distance;
        let is_needed = |used: usize| {
            !matches!(self.nodes[used].state, State::Proved(_)) && self.nodes[used].distance > here
        };
        let score = |it: &Move| {
            let sizes = it
                .uses
                .iter()
                .filter(|(used, _)| is_needed(*used))
                .map(|(used, _)| size(&self.nodes[*used].goal));
            Some(it.penalty + sizes.clone().max()? + sizes.count() as u32)
        };
        let best = moves.iter().filter_map(score).min().unwrap_or(0);
        let mut offers = Vec::new();
        for it in moves {
            let Some(score) = score(it) else { continue };
            let needed = it.uses.iter().filter(|(used, _)| is_needed(*used));
            offers.extend(needed.map(|&(used, _)| (used, here + 1 + (score - best) / 2)));
        }
        offers.retain(|&(used, distance)| {
            let node = &mut self.nodes[used];
            let is_better = distance < node.distance;
            if is_better {
                (node.distance, node.parent) = (distance, Some(number));
            }
            is_better
        });
        offers.into_iter().map(|(used, _)| used).collect()
    }

    /// Works out the distances afresh, leaving out what only proved goals needed. Gives the open
    /// goals that are still of use, cheapest first.
    fn survey(&mut self, roots: &[usize], budget: &Budget) -> Result<Vec<usize>, Stop> {
        self.queue.clear();
        self.nodes.iter_mut().for_each(|node| (node.distance, node.parent) = (u32::MAX, None));
        roots.iter().for_each(|&root| self.nodes[root].distance = 0);
        let mut pending: BinaryHeap<_> = roots.iter().map(|&root| Reverse((0, root))).collect();
        let mut open = Vec::new();
        while let Some(Reverse((distance, number))) = pending.pop() {
            budget.spend(8)?;
            if distance == self.nodes[number].distance {
                self.enqueue(number);
                if let Node { state: State::Open, moves, .. } = &self.nodes[number] {
                    budget.spend(8 * moves.len())?;
                    open.push(number);
                }
                let reached = self.pass_on_distance(number);
                pending.extend(reached.into_iter().map(|it| Reverse((self.nodes[it].distance, it))));
            }
        }
        open.sort_by_key(|&number| (!roots.contains(&number), self.priority(number)));
        Ok(open)
    }

    /// Gives goals to the deciders for about `steps`, and at most `most` for one. Says whether none is left.
    fn decide(
        &mut self,
        deciders: &mut Deciders<'_>,
        open: &[usize],
        steps: u64,
        most: u64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let end = budget.steps() + steps;
        for &number in open {
            let node = &mut self.nodes[number];
            if budget.steps() > end && node.distance > 0 {
                return Ok(false);
            }
            if !std::mem::replace(&mut node.was_given_to_deciders, true) {
                let allowed = most / u64::from(1 + 2 * node.distance);
                if let Some(step) = deciders.step_for(&node.goal, &mut self.samples, allowed, budget)? {
                    node.state = State::Proved(node.moves.len());
                    node.moves.push(Move { step, uses: Vec::new(), penalty: 0 });
                }
            }
        }
        Ok(true)
    }

    /// The proved nodes that the reasons lead to, as lemmas numbered in the order in which they are met.
    fn extract(&self, mut reasons: Vec<Reason>) -> Argument {
        let mut order: Vec<usize> = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut renumber = |node: &mut usize, order: &mut Vec<usize>| {
            *node = *numbers.entry(*node).or_insert_with_key(|&node| {
                order.push(node);
                order.len() - 1
            });
        };
        reasons.iter_mut().flatten().for_each(|node| renumber(node, &mut order));
        let mut lemmas = Vec::new();
        while let Some(Node { goal, state: State::Proved(chosen), moves, .. }) =
            order.get(lemmas.len()).map(|&it| &self.nodes[it])
        {
            let mut step = moves[*chosen].step.clone();
            step.premises().into_iter().for_each(|node| renumber(node, &mut order));
            lemmas.push(Lemma { goal: goal.clone(), step });
        }
        Argument { grammar: self.grammar.clone(), reasons, lemmas }
    }
}
