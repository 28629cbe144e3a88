//! Puts copies of NFAs and new states together into one NFA, and names its states.

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{NameTable, StateId, StateNames};

/// Past these limits nobody reads the names, and a loop of operations would spend its time on them.
/// The states are then numbered instead.
const MOST_NAMED_STATES: usize = 5000;
const LONGEST_NAME: usize = 200;
const TOO_MANY_PRIMES: &str = "''''";

pub(super) struct Assembly<'a> {
    pub builder: NfaBuilder,
    alphabet: Alphabet,
    parts: Vec<Part<'a>>,
    size: usize,
    budget: &'a Budget,
}

enum Part<'a> {
    New(&'static str),
    /// The states of a machine, and which of several copies of it they are.
    Copy(&'a Nfa, Option<u32>),
}

/// Where a machine's states went.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    nfa: &'a Nfa,
    offset: u32,
}

impl Placed<'_> {
    pub fn state(self, original: StateId) -> StateId {
        StateId(self.offset + original.0)
    }

    pub fn starts(self) -> Vec<StateId> {
        self.nfa.starts().iter().map(|&start| self.state(start)).collect()
    }

    pub fn accepting(self) -> Vec<StateId> {
        super::accepting_states(self.nfa).map(|state| self.state(state)).collect()
    }
}

impl<'a> Assembly<'a> {
    /// Room for so many copies of each machine, over the union of their alphabets.
    pub fn new(machines: &[(&Nfa, usize)], budget: &'a Budget) -> Result<Self, Stop> {
        let mut alphabet = Alphabet::default();
        let mut items = 0usize;
        for &(nfa, copies) in machines {
            alphabet = nfa.alphabet().union(&alphabet);
            // Each state may gain an ε-move, and each copy a state.
            items = items.saturating_add((nfa.move_count() + nfa.size() + 1).saturating_mul(copies));
        }
        if items >= u32::MAX as usize {
            return Err(Stop::TooMany("states and moves"));
        }
        budget.reserve::<[u32; 8]>(items)?;
        Ok(Self {
            builder: NfaBuilder::new(alphabet.clone(), 0),
            alphabet,
            parts: Vec::new(),
            size: 0,
            budget,
        })
    }

    pub fn new_state(&mut self, name: &'static str) -> StateId {
        self.parts.push(Part::New(name));
        self.size += 1;
        self.builder.add_state()
    }

    pub fn new_start(&mut self) -> StateId {
        let start = self.new_state("s");
        self.builder.add_start(start);
        start
    }

    /// Adds the states and the moves of a machine. None of them starts or accepts yet.
    pub fn copy(&mut self, nfa: &'a Nfa, number: Option<u32>) -> Result<Placed<'a>, Stop> {
        self.copy_with(nfa, number, |from, _, to| Some((from, to)))
    }

    /// As [`Self::copy`], but `ends` may turn a move round or drop it.
    pub fn copy_with(
        &mut self,
        nfa: &'a Nfa,
        number: Option<u32>,
        mut ends: impl FnMut(StateId, Option<Symbol>, StateId) -> Option<(StateId, StateId)>,
    ) -> Result<Placed<'a>, Stop> {
        let placed = Placed { nfa, offset: self.size as u32 };
        let embedding = nfa.alphabet().embedding(&self.alphabet);
        self.parts.push(Part::Copy(nfa, number));
        self.size += nfa.size();
        for state in StateId::all(nfa.size()) {
            self.budget.tick()?;
            self.builder.add_state();
            for (label, target) in nfa.moves_from(state) {
                if let Some((from, to)) = ends(placed.state(state), label, placed.state(target)) {
                    self.builder.add_move(from, label.map(|symbol| embedding[symbol.index()]), to);
                }
            }
        }
        Ok(placed)
    }

    /// ε-moves from each source to each target, through a new state where they would be too many.
    pub fn link(&mut self, sources: &[StateId], targets: &[StateId]) {
        if sources.len().saturating_mul(targets.len()) > 2 * (sources.len() + targets.len()) {
            let hub = self.new_state("h");
            self.link(sources, &[hub]);
            self.link(&[hub], targets);
            return;
        }
        for &source in sources {
            for &target in targets.iter().filter(|&&target| target != source) {
                self.builder.add_move(source, None, target);
            }
        }
    }

    pub fn start_in(&mut self, states: &[StateId]) {
        states.iter().for_each(|&state| self.builder.add_start(state));
    }

    /// Finishes the machine, with these accepting states.
    pub fn accept_in(mut self, states: impl IntoIterator<Item = StateId>) -> Nfa {
        states.into_iter().for_each(|state| self.builder.add_accepting(state));
        let names = self.names().unwrap_or_else(StateNames::numbered);
        self.builder.build(names)
    }

    /// The copied states choose first, so that it is a new state that gains a prime.
    fn names(&self) -> Option<StateNames> {
        if self.size > MOST_NAMED_STATES {
            return None;
        }
        let mut taken = NameTable::default();
        for part in &self.parts {
            let Part::Copy(nfa, number) = part else { continue };
            for state in StateId::all(nfa.size()) {
                let name = nfa.names().name(state);
                claim(&mut taken, &number.map_or(name.clone(), |number| format!("({name},{number})")))?;
            }
        }
        let mut order = Vec::with_capacity(self.size);
        let mut copied = 0..;
        for part in &self.parts {
            match part {
                Part::New(name) => order.push(claim(&mut taken, name)?),
                Part::Copy(nfa, _) => order.extend(copied.by_ref().take(nfa.size())),
            }
        }
        Some(StateNames::listed(order.into_iter().map(|number| taken.get(number))))
    }
}

fn claim(taken: &mut NameTable, name: &str) -> Option<u32> {
    let number = taken.fresh(name);
    let name = taken.get(number);
    (name.len() <= LONGEST_NAME && !name.ends_with(TOO_MANY_PRIMES)).then_some(number)
}

/// `(p,q)` for each pair.
pub(super) fn pair_names(left: &Nfa, right: &Nfa, pairs: &[(StateId, StateId)]) -> StateNames {
    let mut taken = NameTable::default();
    let named = pairs.len() <= MOST_NAMED_STATES
        && pairs.iter().all(|&(p, q)| {
            claim(&mut taken, &format!("({},{})", left.names().name(p), right.names().name(q))).is_some()
        });
    if named { taken.into() } else { StateNames::numbered() }
}
