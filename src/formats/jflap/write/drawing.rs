//! A machine in JFLAP's terms, and its XML.

use std::io::Write;

use super::layout::Layout;
use super::{element, escaped};
use crate::fault::Outcome;
use crate::formats::jflap::places::Place;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Finite,
    Pushdown,
    Turing { tapes: usize },
    Mealy,
    Moore,
}

pub struct Drawing {
    pub kind: Kind,
    pub names: NameTable,
    /// The author's, which the states added since do not have.
    pub places: Vec<Place>,
    pub start: StateId,
    pub accepting: StateSet,
    /// Each state's, in a Moore machine.
    pub outputs: Vec<String>,
    pub transitions: Vec<Transition>,
}

pub struct Transition {
    pub from: StateId,
    pub to: StateId,
    /// As [`Kind::tags`] names them.
    pub fields: Vec<String>,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Kind::Finite => "fa",
            Kind::Pushdown => "pda",
            Kind::Turing { .. } => "turing",
            Kind::Mealy => "mealy",
            Kind::Moore => "moore",
        }
    }

    fn tags(self) -> Vec<String> {
        let tags: &[&str] = match self {
            Kind::Finite => &["read"],
            Kind::Pushdown => &["read", "pop", "push"],
            Kind::Turing { .. } => &["read", "write", "move"],
            Kind::Mealy | Kind::Moore => &["read", "transout"],
        };
        match self {
            Kind::Turing { tapes: tapes @ 2.. } => (1..=tapes)
                .flat_map(|tape| tags.iter().map(move |tag| format!(r#"{tag} tape="{tape}""#)))
                .collect(),
            _ => tags.iter().map(|&tag| tag.to_owned()).collect(),
        }
    }
}

impl Drawing {
    /// The states of a machine, none of them final yet.
    pub fn new(
        kind: Kind,
        names: &StateNames,
        size: usize,
        start: StateId,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut table = NameTable::default();
        for name in StateId::all(size).map(|state| names.name(state)) {
            budget.spend(16 + name.len())?;
            table.fresh(&name);
        }
        let places = names.positions().filter(|places| places.len() == size).unwrap_or_default().to_vec();
        let (accepting, outputs, transitions) = Default::default();
        Ok(Self { kind, names: table, places, start, accepting, outputs, transitions })
    }

    pub fn add_state(&mut self, name: &str) -> StateId {
        StateId(self.names.fresh(name))
    }

    pub fn add(
        &mut self,
        from: StateId,
        to: StateId,
        fields: Vec<String>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.spend(fields.iter().map(|field| 32 + field.len()).sum())?;
        budget.grow(&mut self.transitions, 1)?;
        self.transitions.push(Transition { from, to, fields });
        Ok(())
    }

    pub fn write(&self, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
        let layout = Layout::new(self, budget)?;
        element(out, 1, "type", self.kind.name())?;
        if let Kind::Turing { tapes: tapes @ 2.. } = self.kind {
            element(out, 1, "tapes", &tapes.to_string())?;
        }
        writeln!(out, "\t<automaton>")?;
        for (state, &(x, y)) in StateId::all(self.names.len()).zip(&layout.places) {
            budget.spend(64)?;
            writeln!(out, "\t\t<state id=\"{}\" name=\"{}\">", state.0, escaped(self.names.get(state.0)))?;
            element(out, 3, "x", &format!("{x:.1}"))?;
            element(out, 3, "y", &format!("{y:.1}"))?;
            if state == self.start {
                element(out, 3, "initial", "")?;
            }
            if self.accepting.contains(state) {
                element(out, 3, "final", "")?;
            }
            if let Some(output) = self.outputs.get(state.index()) {
                element(out, 3, "output", output)?;
            }
            writeln!(out, "\t\t</state>")?;
        }
        let tags = self.kind.tags();
        for (number, Transition { from, to, fields }) in self.transitions.iter().enumerate() {
            budget.spend(64 * fields.len())?;
            writeln!(out, "\t\t<transition>\n\t\t\t<from>{}</from>\n\t\t\t<to>{}</to>", from.0, to.0)?;
            if let Some((x, y)) = layout.controls.get(&number) {
                element(out, 3, "controlx", &x.to_string())?;
                element(out, 3, "controly", &y.to_string())?;
            }
            tags.iter().zip(fields).try_for_each(|(tag, text)| element(out, 3, tag, text))?;
            writeln!(out, "\t\t</transition>")?;
        }
        Ok(writeln!(out, "\t</automaton>")?)
    }
}
