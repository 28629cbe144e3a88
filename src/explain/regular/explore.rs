//! The breadth-first search behind the tables of subsets and pairs, which stops when a table is full.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::show::Columns;
use crate::document::{Cell, Mark, formal, limits, text};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::{StateId, StateNames};

pub(super) struct Exploration<K> {
    /// In the order in which they were found.
    pub states: Vec<K>,
    /// For the first states, the number of the target in each column.
    pub rows: Vec<Vec<usize>>,
    /// The row and the symbol by which each state but the start was found.
    arrivals: Vec<Option<(usize, Symbol)>>,
}

impl<K: Clone + Eq + Hash> Exploration<K> {
    pub fn new(
        start: K,
        columns: &Columns,
        mut step: impl FnMut(&K, Symbol) -> Result<K, Stop>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut found = Self { states: vec![start], rows: Vec::new(), arrivals: vec![None] };
        while !found.is_whole() && found.rows.len() < limits::ROWS {
            let source = found.rows.len();
            let mut row = Vec::new();
            for symbol in columns.symbols() {
                budget.tick()?;
                row.push(*numbers.entry(step(&found.states[source], symbol)?).or_insert_with_key(|target| {
                    found.states.push(target.clone());
                    found.arrivals.push(Some((source, symbol)));
                    found.states.len() - 1
                }));
            }
            found.rows.push(row);
        }
        Ok(found)
    }

    /// Whether every state that was found has its row.
    pub fn is_whole(&self) -> bool {
        self.rows.len() == self.states.len()
    }

    /// The shortest word that leads to a state.
    pub fn word_to(&self, state: usize) -> Word {
        let steps = std::iter::successors(self.arrivals[state], |&(source, _)| self.arrivals[source]);
        let mut word: Word = steps.map(|(_, symbol)| symbol).collect();
        word.reverse();
        word
    }

    /// The targets in a row, with those that are found there marked as new.
    pub fn cells(&self, row: usize, columns: &Columns, name: impl Fn(usize) -> String) -> Vec<Cell> {
        let cell = |(symbol, &target): (Symbol, &usize)| {
            if self.arrivals[target] == Some((row, symbol)) {
                Cell::marked(text![formal(name(target)), " new"], Mark::Notable)
            } else {
                name(target).into()
            }
        };
        columns.symbols().zip(&self.rows[row]).take(limits::COLUMNS).map(cell).collect()
    }

    /// The DFA of the states, if the search came to an end.
    pub fn to_dfa(
        &self,
        columns: &Columns,
        accepts: impl Fn(&K) -> bool,
        name: impl Fn(usize) -> String,
    ) -> Option<Dfa> {
        if !self.is_whole() {
            return None;
        }
        let (size, width) = (self.states.len(), columns.alphabet().len());
        let mut table = vec![Dfa::NO_MOVE; size * width];
        for (source, row) in self.rows.iter().enumerate() {
            for (group, &target) in columns.groups().iter().zip(row) {
                group.iter().for_each(|symbol| table[source * width + symbol.index()] = target as u32);
            }
        }
        let accepting = StateId::all(size).filter(|state| accepts(&self.states[state.index()])).collect();
        let names = StateNames::listed((0..size).map(name));
        Some(Dfa::from_table(columns.alphabet().clone(), size, table, StateId(0), accepting, names))
    }
}

/// The move of a complete DFA.
pub(super) fn next(dfa: &Dfa, state: StateId, symbol: Symbol) -> StateId {
    dfa.next(state, symbol).expect("the DFA has been completed")
}
