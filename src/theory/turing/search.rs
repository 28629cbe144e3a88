//! Breadth-first search of a branching machine's configurations, none of them twice.
//!
//! A configuration is a state, a position in the input, and some stacks; a tape is two stacks.
//!
//! A long run with no real choice in it would fill the memory. So when a large search has narrowed to
//! one configuration, it starts afresh from there and keeps only the rules that led to it.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::run::{Verdict, search_allowance};
use super::stacks::{EMPTY, Stack, Stacks};
use crate::theory::budget::{Budget, Stop};
use crate::theory::graph::search_for_cycle;

pub(super) const STATE: usize = 0;
pub(super) const POSITION: usize = 1;
/// Where the stacks start in a configuration.
pub(super) const STACKS: usize = 2;

/// Few enough configurations to stay in a processor's cache.
const LEAST_BEFORE_FRESH_START: u64 = 1 << 14;

/// A machine with a choice of moves.
pub(super) trait Branching {
    /// How many symbols from the top of a stack can decide one step; at least 1.
    fn reach(&self) -> u32;

    fn accepts(&self, configuration: &[u32], stacks: &Stacks) -> bool;

    /// For each rule that applies, appends its number and then the configuration that it leads to.
    fn successors(&self, configuration: &[u32], stacks: &mut Stacks, out: &mut Vec<u32>) -> Result<(), Stop>;
}

/// The end of a search.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub verdict: Verdict,
    /// The rules of a shortest accepting branch, or else of the branch that got furthest.
    pub rules: Vec<u32>,
    /// The number of configurations met.
    pub searched: u64,
}

/// How far a search goes.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The most steps on a branch. [`search_allowance`] of it is the most configurations kept.
    pub steps: u64,
    /// How many configurations make a fresh start worth while, given the symbols on the stacks.
    pub fresh_start_after: fn(u64) -> u64,
}

impl Bounds {
    pub fn new(steps: u64) -> Self {
        // A fresh start copies the stacks, which must not outweigh the search itself.
        Self { steps, fresh_start_after: |symbols| (4 * symbols).max(LEAST_BEFORE_FRESH_START) }
    }
}

/// What is kept of the searches before the last fresh start.
#[derive(Default)]
struct EarlierSearches {
    fresh_starts: u64,
    /// The rules that lead to the last fresh start.
    rules: Vec<u32>,
    searched: u64,
    /// Whether some branch is proved to go on for ever.
    endless: bool,
    /// The branch that has read the most.
    furthest: Option<SideBranch>,
}

/// A branch that takes the first `shared` of [`EarlierSearches::rules`], and then its own.
struct SideBranch {
    position: u32,
    shared: usize,
    rules: Vec<u32>,
}

/// The configurations met since the last fresh start, numbered in the order of the search.
struct Search<'a, M> {
    machine: &'a M,
    budget: &'a Budget,
    stacks: Stacks,
    width: usize,
    configurations: Vec<u32>,
    numbers: HashTable<u32>,
    /// For each configuration, the one that it was first reached from, and by which rule.
    parents: Vec<(u32, u32)>,
    /// The successors of configuration `c` are `targets[ends[c]..ends[c + 1]]`, once it is expanded.
    ends: Vec<usize>,
    targets: Vec<u32>,
    /// An earlier fresh start. It moves on at each power of two, as in Brent's cycle detection, so that
    /// a cycle of any length comes back to it in the end.
    landmark: Vec<u32>,
}

pub(super) fn search(
    machine: &impl Branching,
    start: &[u32],
    stacks: Stacks,
    bounds: Bounds,
    budget: &Budget,
) -> Result<Found, Stop> {
    let mut search = Search::new(machine, start, start.to_vec(), stacks, budget)?;
    if machine.accepts(start, &search.stacks) {
        return Ok(Found { verdict: Verdict::Accept, rules: Vec::new(), searched: 1 });
    }
    let mut past = EarlierSearches::default();
    loop {
        let verdict = search.run(bounds, &mut past)?;
        past.searched += u64::from(search.len());
        let last = search.len() - 1;
        let furthest = match verdict {
            Some(Verdict::Accept) => last,
            _ => (0..=last).max_by_key(|&number| search.get(number)[POSITION]).unwrap_or(last),
        };
        let (position, shared) = (search.get(furthest)[POSITION], past.rules.len());
        let branch = match past.furthest.take() {
            Some(earlier) if earlier.position > position => earlier,
            _ => SideBranch { position, shared, rules: search.rules_to(furthest) },
        };
        if let Some(verdict) = verdict {
            past.rules.truncate(branch.shared);
            budget.grow(&mut past.rules, branch.rules.len())?;
            past.rules.extend(branch.rules);
            return Ok(Found { verdict, rules: past.rules, searched: past.searched });
        }
        past.furthest = Some(branch);
        let rules = search.rules_to(last);
        budget.grow(&mut past.rules, rules.len())?;
        past.rules.extend(rules);
        // The last configuration is the first of the next search, and counts once.
        past.searched -= 1;
        past.fresh_starts += 1;
        search = search.afresh(past.fresh_starts.is_power_of_two())?;
    }
}

impl<'a, M: Branching> Search<'a, M> {
    fn new(
        machine: &'a M,
        start: &[u32],
        landmark: Vec<u32>,
        stacks: Stacks,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut search = Search {
            machine,
            budget,
            stacks,
            width: start.len(),
            configurations: Vec::new(),
            numbers: HashTable::new(),
            parents: Vec::new(),
            ends: vec![0],
            targets: Vec::new(),
            landmark,
        };
        search.add(start, (0, 0))?;
        Ok(search)
    }

    /// A new search from the last configuration.
    fn afresh(&self, moves_landmark: bool) -> Result<Self, Stop> {
        let mut stacks = Stacks::new();
        let mut carry_over = |configuration: &[u32]| -> Result<Vec<u32>, Stop> {
            let mut copy = configuration.to_vec();
            for stack in &mut copy[STACKS..] {
                let symbols: Vec<u32> = self.stacks.symbols(*stack).collect();
                self.budget.spend(symbols.len())?;
                *stack =
                    symbols.iter().try_rfold(EMPTY, |below, &top| stacks.push(below, top, self.budget))?;
            }
            Ok(copy)
        };
        let start = carry_over(self.get(self.len() - 1))?;
        let landmark = if moves_landmark { start.clone() } else { carry_over(&self.landmark)? };
        Self::new(self.machine, &start, landmark, stacks, self.budget)
    }

    fn len(&self) -> u32 {
        self.parents.len() as u32
    }

    fn get(&self, number: u32) -> &[u32] {
        &self.configurations[number as usize * self.width..][..self.width]
    }

    fn successors(&self, number: u32) -> &[u32] {
        &self.targets[self.ends[number as usize]..self.ends[number as usize + 1]]
    }

    /// The steps that led to a configuration, last first, each as where it started and its rule.
    fn ancestry(&self, number: u32) -> impl Iterator<Item = (u32, u32)> + '_ {
        let step = |number: u32| (number != 0).then(|| self.parents[number as usize]);
        std::iter::successors(step(number), move |&(parent, _)| step(parent))
    }

    fn rules_to(&self, number: u32) -> Vec<u32> {
        let mut rules: Vec<u32> = self.ancestry(number).map(|(_, rule)| rule).collect();
        rules.reverse();
        rules
    }

    fn find(&self, configuration: &[u32]) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(configuration), |&n| self.get(n) == configuration).copied()
    }

    fn add(&mut self, configuration: &[u32], parent: (u32, u32)) -> Result<u32, Stop> {
        let number = self.len();
        if number == u32::MAX {
            return Err(Stop::TooMany("configurations"));
        }
        self.budget.grow(&mut self.configurations, self.width)?;
        self.budget.grow(&mut self.parents, 1)?;
        self.configurations.extend_from_slice(configuration);
        self.parents.push(parent);
        let (all, width) = (&self.configurations, self.width);
        let hash = |&number: &u32| FxBuildHasher.hash_one(&all[number as usize * width..][..width]);
        self.numbers.insert_unique(hash(&number), number, hash);
        Ok(number)
    }

    /// If the verdict is to accept, the last configuration added accepts. With no verdict, it is the
    /// only one left to expand, and a fresh start from it is due.
    fn run(&mut self, bounds: Bounds, past: &mut EarlierSearches) -> Result<Option<Verdict>, Stop> {
        let allowance = search_allowance(bounds.steps);
        let symbols: u64 = self.get(0)[STACKS..].iter().map(|&it| u64::from(self.stacks.depth(it))).sum();
        let fresh_start_after = (bounds.fresh_start_after)(symbols).min(allowance / 2);
        let first_depth = past.rules.len() as u64;
        let mut level: Range<u32> = 0..1;
        let mut moves = Vec::new();
        let mut depth = first_depth;
        while !level.is_empty() {
            if level.len() == 1 && u64::from(self.len()) >= fresh_start_after {
                self.ends.push(self.targets.len());
                past.endless = past.endless || self.has_cycle()?;
                return Ok(None);
            }
            // Looking back costs as much as the search so far, so it is done as the depth doubles.
            let look_back = depth == bounds.steps || (depth - first_depth).is_power_of_two();
            // Each step of the deepest branch pays for two configurations that are since forgotten.
            let most = allowance.saturating_sub(past.searched.saturating_sub(2 * depth));
            for number in level.clone() {
                moves.clear();
                if look_back && self.repeats_for_ever(number)? {
                    past.endless = true;
                } else {
                    let configuration = &self.configurations[number as usize * self.width..][..self.width];
                    self.machine.successors(configuration, &mut self.stacks, &mut moves)?;
                }
                self.budget.spend(self.width + 4 * moves.len())?;
                self.budget.grow(&mut self.targets, moves.len())?;
                for step in moves.chunks_exact(self.width + 1) {
                    let (rule, next) = (step[0], &step[1..]);
                    // A return to the landmark closes a cycle, and is recorded as the shortest one.
                    if let Some(known) = self.find(next).or((next == self.landmark).then_some(number)) {
                        self.targets.push(known);
                        continue;
                    }
                    if depth == bounds.steps || u64::from(self.len()) >= most {
                        return Ok(Some(Verdict::Limit));
                    }
                    let added = self.add(next, (number, rule))?;
                    self.targets.push(added);
                    if self.machine.accepts(next, &self.stacks) {
                        return Ok(Some(Verdict::Accept));
                    }
                }
                self.budget.grow(&mut self.ends, 1)?;
                self.ends.push(self.targets.len());
                self.budget.report(past.searched + u64::from(self.len()), "configurations");
            }
            level = level.end..self.len();
            depth += 1;
        }
        Ok(Some(if past.endless || self.has_cycle()? { Verdict::Loop } else { Verdict::Reject }))
    }

    /// Whether the steps that led here had no choice in them and will be taken again and again: since
    /// an earlier configuration in this state, each stack is unchanged or has what they saw on top again.
    fn repeats_for_ever(&self, number: u32) -> Result<bool, Stop> {
        let now = self.get(number);
        let depths = |configuration: &[u32]| -> smallvec::SmallVec<[u32; 8]> {
            configuration[STACKS..].iter().map(|&stack| self.stacks.depth(stack)).collect()
        };
        let mut lowest = depths(now);
        // Comparing stacks may take a few times as long as walking back does.
        let mut credit = 64;
        for (earlier, _) in
            self.ancestry(number).take_while(|&(parent, _)| self.successors(parent).len() == 1)
        {
            self.budget.spend(self.width)?;
            let then = self.get(earlier);
            lowest.iter_mut().zip(depths(then)).for_each(|(lowest, depth)| *lowest = depth.min(*lowest));
            credit += 8;
            let mut stacks = then[STACKS..].iter().zip(&now[STACKS..]).zip(&lowest);
            if credit > 0
                && then[..STACKS] == now[..STACKS]
                && stacks.all(|((&then, &now), &lowest)| self.top_recurs(then, now, lowest, &mut credit))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn top_recurs(&self, then: Stack, now: Stack, lowest: u32, credit: &mut i64) -> bool {
        if then == now {
            return true;
        }
        let Some(unseen) = lowest.checked_sub(self.machine.reach()) else { return false };
        let seen = (self.stacks.depth(then) - unseen) as usize;
        let pairs = self.stacks.symbols(then).zip(self.stacks.symbols(now)).take(seen);
        self.stacks.depth(now) >= self.stacks.depth(then)
            && pairs.inspect(|_| *credit -= 1).all(|(a, b)| a == b)
    }

    /// Whether some configuration leads back to itself, once all are expanded.
    fn has_cycle(&self) -> Result<bool, Stop> {
        if self.targets.len() < self.parents.len() {
            return Ok(false);
        }
        search_for_cycle(self.parents.len(), |number| self.successors(number), || self.budget.tick())
    }
}
