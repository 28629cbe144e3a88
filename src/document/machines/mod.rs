//! The diagram of each kind of machine.

mod strings;

use std::collections::BTreeMap;

use super::labels::{class_labels, stacks_label, state_labels, tape_effect, tape_read};
use super::limits::{self, DiagramSize};
use super::{Diagram, TooLarge};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::pushdown::Pda;
use crate::theory::states::{StateId, StateNames};
use crate::theory::transducer::{Mealy, Moore};
use crate::theory::turing::{Mpda, Rule, Tm};

/// Something that has a state diagram. Its states keep their order.
pub(crate) trait Drawable {
    /// The diagram, or a refusal that costs little however large the machine is.
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge>;

    /// The diagram for a picture that no run steps through, where an arrow may read a whole string.
    fn picture(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        self.diagram(limit)
    }

    /// The diagram, if it is small enough to stand in a working or a report.
    fn figure(&self) -> Option<Diagram> {
        self.diagram(limits::FIGURE).ok()
    }
}

impl Drawable for Diagram {
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        TooLarge::check("states", self.states.len(), limit.states)?;
        within(self.clone(), limit)
    }
}

impl Drawable for Dfa {
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let is_start = |state| state == self.start();
        let diagram = states(self.names(), self.size(), limit, is_start, |state| self.is_accepting(state))?;
        with_symbol_edges(diagram, self.alphabet(), dfa_moves(self), limit, |_, _| None)
    }
}

impl Drawable for Nfa {
    fn picture(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        within(strings::joined_in_nfa(self.diagram(limit)?, self), limit)
    }

    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let is_start = |state| self.starts().binary_search(&state).is_ok();
        let diagram = states(self.names(), self.size(), limit, is_start, |state| self.is_accepting(state))?;
        let moves = StateId::all(self.size())
            .flat_map(|from| self.moves_from(from).map(move |(symbol, to)| (from, symbol, to)));
        with_symbol_edges(diagram, self.alphabet(), moves, limit, |_, _| None)
    }
}

impl Drawable for Pda {
    fn picture(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        within(strings::joined_in_pda(self.diagram(limit)?, self), limit)
    }

    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let is_start = |state| state == self.start();
        let is_accepting = |state| self.is_accepting(state);
        let mut diagram = states(self.names(), self.size(), limit, is_start, is_accepting)?;
        TooLarge::check("moves", self.moves().len(), limit.moves)?;
        for step in self.moves() {
            diagram.add_edge(step.from.index(), step.to.index(), self.edge_label(step));
        }
        within(diagram, limit)
    }
}

impl Drawable for Mpda {
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let is_accepting = |state| self.accepting.contains(state);
        let mut diagram = states(&self.names, self.size, limit, |state| state == self.start, is_accepting)?;
        TooLarge::check("moves", self.rules.len(), limit.moves)?;
        for rule in &self.rules {
            diagram.add_edge(rule.from.index(), rule.to.index(), stacks_label(self, rule));
        }
        within(diagram, limit)
    }
}

impl Drawable for Tm {
    /// On one tape, rules that differ only in what they read share a line: `0, 1 → R`.
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let parts = self.parts();
        let is_accepting = |state| parts.accepting.contains(state);
        let mut diagram =
            states(self.names(), self.size(), limit, |state| state == parts.start, is_accepting)?;
        TooLarge::check("moves", parts.rules.len(), limit.moves)?;
        let mut lines: BTreeMap<_, Vec<(usize, &Rule)>> = BTreeMap::new();
        for (number, rule) in parts.rules.iter().enumerate() {
            let apart = if parts.tapes == 1 { 0 } else { number };
            let key = (rule.from, rule.to, apart, tape_effect(&parts.symbols, rule));
            lines.entry(key).or_default().push((number, rule));
        }
        let mut lines: Vec<_> = lines.into_iter().collect();
        lines.sort_by_key(|(_, rules)| rules[0].0);
        for ((from, to, _, effect), rules) in lines {
            let reads: Vec<String> = rules.iter().map(|(_, rule)| tape_read(&parts.symbols, rule)).collect();
            diagram.add_edge(from.index(), to.index(), format!("{} → {effect}", reads.join(", ")));
        }
        within(diagram, limit)
    }
}

impl Drawable for Mealy {
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let control = self.control();
        let output = |from, symbol: Option<Symbol>| Some(&**self.output(from, symbol?));
        with_symbol_edges(
            transducer_states(control, limit)?,
            self.alphabet(),
            dfa_moves(control),
            limit,
            output,
        )
    }
}

impl Drawable for Moore {
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let control = self.control();
        let mut diagram = transducer_states(control, limit)?;
        for (state, number) in diagram.states.iter_mut().zip(StateId::all(control.size())) {
            state.name = with_output(&state.name, self.output(number));
        }
        with_symbol_edges(diagram, self.alphabet(), dfa_moves(control), limit, |_, _| None)
    }
}

fn with_output(text: &str, output: &str) -> String {
    format!("{text} / {}", if output.is_empty() { "ε" } else { output })
}

fn transducer_states(control: &Dfa, limit: DiagramSize) -> Result<Diagram, TooLarge> {
    states(control.names(), control.size(), limit, |state| state == control.start(), |_| false)
}

fn dfa_moves(dfa: &Dfa) -> impl Iterator<Item = (StateId, Option<Symbol>, StateId)> + Clone {
    StateId::all(dfa.size()).flat_map(move |from| {
        dfa.alphabet().symbols().filter_map(move |symbol| Some((from, Some(symbol), dfa.next(from, symbol)?)))
    })
}

/// A diagram with the states and no arrows yet.
fn states(
    names: &StateNames,
    count: usize,
    limit: DiagramSize,
    is_start: impl Fn(StateId) -> bool,
    is_accepting: impl Fn(StateId) -> bool,
) -> Result<Diagram, TooLarge> {
    TooLarge::check("states", count, limit.states)?;
    let mut diagram = Diagram::default();
    for state in StateId::all(count) {
        diagram.add_state(names.name(state), is_start(state), is_accepting(state));
    }
    diagram.positions = names.positions().filter(|all| all.len() == count).map(<[_]>::to_vec);
    Ok(diagram)
}

fn within(diagram: Diagram, limit: DiagramSize) -> Result<Diagram, TooLarge> {
    TooLarge::check("arrows", diagram.edges().len(), limit.arrows)?;
    let tallest = diagram.edges().iter().map(|edge| edge.lines.len()).max().unwrap_or(0);
    TooLarge::check("rules on one arrow", tallest, limit.lines)?;
    Ok(diagram)
}

/// Symbols that lead the same way, and write the same `output` if any, share a line.
fn with_symbol_edges<'a>(
    mut diagram: Diagram,
    alphabet: &Alphabet,
    moves: impl Iterator<Item = (StateId, Option<Symbol>, StateId)> + Clone,
    limit: DiagramSize,
    output: impl Fn(StateId, Option<Symbol>) -> Option<&'a str>,
) -> Result<Diagram, TooLarge> {
    TooLarge::check("moves", moves.clone().count(), limit.moves)?;
    let mut labels: BTreeMap<_, Vec<Option<&str>>> = BTreeMap::new();
    for (from, symbol, to) in moves {
        labels
            .entry((from, to, output(from, symbol)))
            .or_default()
            .push(symbol.map(|symbol| alphabet.text(symbol)));
    }
    let mut labels: Vec<_> = labels.into_iter().collect();
    labels.sort_by_key(|&((from, to, _), ref symbols)| (from, to, symbols[0]));
    for of_state in labels.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
        let symbols: Vec<_> = of_state.iter().map(|(_, symbols)| symbols.as_slice()).collect();
        let lists = if alphabet.has_classes() {
            class_labels(&symbols, alphabet)
        } else {
            state_labels(&symbols, alphabet.len())
        };
        for (&((from, to, output), _), list) in of_state.iter().zip(lists) {
            let line = output.map(|output| with_output(&list, output)).unwrap_or(list);
            diagram.add_edge(from.index(), to.index(), line);
        }
    }
    within(diagram, limit)
}
