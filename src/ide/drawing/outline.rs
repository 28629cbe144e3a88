//! What a picture shows of a machine. A body has many spellings, so each edit is held to this.

use std::collections::BTreeSet;

use super::Change;
use crate::check::scope::Place;
use crate::document::limits;
use crate::ide::Analysis;
use crate::theory::states::StateId;

#[derive(Default, PartialEq)]
pub struct Outline {
    states: BTreeSet<String>,
    starts: BTreeSet<String>,
    accepting: BTreeSet<String>,
    arrows: BTreeSet<(String, String)>,
}

impl Outline {
    pub fn of(analysis: &Analysis, machine: &str) -> Option<Self> {
        let Place::Constant(value) = &analysis.environment.scope.values.get(machine)?.place else {
            return None;
        };
        let (diagram, (names, _)) =
            (value.model()?.drawable()?.diagram(limits::GRAPH).ok()?, value.states()?);
        let name = |state: usize| names.name(StateId(state as u32));
        let mut outline = Self::default();
        for (number, state) in diagram.states.iter().enumerate() {
            outline.states.insert(name(number));
            outline.starts.extend(state.start.then(|| name(number)));
            outline.accepting.extend(state.accepting.then(|| name(number)));
        }
        outline.arrows.extend(diagram.edges().iter().map(|edge| (name(edge.from), name(edge.to))));
        Some(outline)
    }

    /// Whether the change, and no other, leads from this outline to that one.
    pub fn becomes(mut self, mut after: Self, change: &Change) -> bool {
        match change {
            Change::Place { .. } | Change::Unplace | Change::Rename { .. } => {}
            Change::AddState { .. } => {
                self.states.extend(after.states.difference(&self.states).next().cloned())
            }
            Change::RemoveState { state } => {
                self.accepting.remove(state);
                self.arrows.retain(|(from, to)| from != state && to != state);
                if after.states.contains(state) {
                    return false;
                }
            }
            Change::ToggleAccepting { state } => {
                _ = self.accepting.remove(state) || self.accepting.insert(state.clone())
            }
            Change::MakeStart { state } => self.starts = [state.clone()].into(),
            Change::RemoveArrow { from, to } => _ = self.arrows.remove(&(from.clone(), to.clone())),
            // It may take the last symbol of another arrow from the same state.
            Change::AddArrow { from, to, .. } => {
                self.arrows.retain(|arrow| arrow.0 != *from || after.arrows.contains(arrow));
                self.arrows.insert((from.clone(), to.clone()));
            }
        }
        // A state goes with the last line that mentions it.
        after.states.retain(|state| !self.states.contains(state));
        self.states.clear();
        self == after
    }
}
