//! The diagram of each kind of machine.

use std::collections::BTreeMap;

use super::limits::{self, DiagramSize};
use super::{Diagram, TooLarge};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::states::{StateId, StateNames};

/// Something that has a state diagram. Its states keep their order.
pub(crate) trait Drawable {
    /// The diagram, or a refusal that costs little however large the machine is.
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge>;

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
        let moves = StateId::all(self.size()).flat_map(|from| {
            let symbols = self.alphabet().symbols();
            symbols.filter_map(move |symbol| Some((from, Some(symbol), self.next(from, symbol)?)))
        });
        with_symbol_edges(diagram, self.alphabet(), moves, limit)
    }
}

impl Drawable for Nfa {
    fn diagram(&self, limit: DiagramSize) -> Result<Diagram, TooLarge> {
        let is_start = |state| self.starts().binary_search(&state).is_ok();
        let diagram = states(self.names(), self.size(), limit, is_start, |state| self.is_accepting(state))?;
        let moves = StateId::all(self.size())
            .flat_map(|from| self.moves_from(from).map(move |(symbol, to)| (from, symbol, to)));
        with_symbol_edges(diagram, self.alphabet(), moves, limit)
    }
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
    Ok(diagram)
}

fn with_symbol_edges(
    mut diagram: Diagram,
    alphabet: &Alphabet,
    moves: impl Iterator<Item = (StateId, Option<Symbol>, StateId)> + Clone,
    limit: DiagramSize,
) -> Result<Diagram, TooLarge> {
    TooLarge::check("moves", moves.clone().count(), limit.moves)?;
    let mut labels: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for (from, symbol, to) in moves {
        labels.entry((from, to)).or_default().push(symbol.map_or("ε", |symbol| alphabet.text(symbol)));
    }
    for ((from, to), symbols) in labels {
        diagram.add_edge(from.index(), to.index(), symbols.join(", "));
    }
    within(diagram, limit)
}
