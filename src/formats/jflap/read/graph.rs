//! What every kind of machine has: states, and transitions between them.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::xml::{child, children};
use super::{JffReader, Reading, malformed};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::jflap::places::{self, Place};
use crate::formats::lines::normalized;
use crate::theory::graph::reached;
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};

pub struct Graph<'a> {
    pub element: Node<'a, 'a>,
    /// In the order of their ids.
    pub states: Vec<Node<'a, 'a>>,
    pub state_list: StateList,
    pub start: StateId,
    pub accepting: StateSet,
    pub edges: Vec<Edge<'a>>,
}

#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub from: StateId,
    pub to: StateId,
    pub element: Node<'a, 'a>,
}

/// The names and places of a machine's states.
#[derive(Clone, Default)]
pub struct StateList {
    names: NameTable,
    places: Vec<Option<Place>>,
}

impl StateList {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn name(&self, state: StateId) -> &str {
        self.names.get(state.0)
    }

    pub fn place(&self, state: StateId) -> Option<Place> {
        self.places[state.index()]
    }

    /// A name that is taken gains a prime, or if that is taken too, the state's number.
    pub fn add(&mut self, name: &str, place: Option<Place>) -> StateId {
        self.places.push(place);
        let is_hopeless = self.names.find(name).is_some() && self.names.find(&format!("{name}'")).is_some();
        StateId(match is_hopeless {
            true => self.names.fresh(&format!("{name}_{}", self.names.len())),
            false => self.names.fresh(name),
        })
    }

    /// A state partway through a label of several symbols, named for where the label starts.
    pub fn add_after(&mut self, state: StateId) -> StateId {
        self.add(&format!("{}.{}", self.name(state), self.len()), None)
    }

    pub fn finish(self, arrows: impl Iterator<Item = (StateId, StateId)>) -> (NameTable, Option<Vec<Place>>) {
        (self.names, places::completed(self.places, arrows.map(|(from, to)| (from.index(), to.index()))))
    }

    pub fn into_names(self, arrows: impl Iterator<Item = (StateId, StateId)>) -> StateNames {
        match self.finish(arrows) {
            (names, Some(places)) => StateNames::from(names).with_positions(places),
            (names, None) => names.into(),
        }
    }
}

/// JFLAP's ids are numbers, so `07` is `7`. Other programs write names, which come after the numbers.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Id {
    Number(i64),
    Text(String),
}

impl Id {
    fn new(text: &str) -> Self {
        text.trim().parse().map_or_else(|_| Id::Text(normalized(text.trim()).into_owned()), Id::Number)
    }
}

pub fn is_state(node: &Node<'_, '_>) -> bool {
    node.has_tag_name("state") || node.has_tag_name("block")
}

impl<'a> Graph<'a> {
    pub fn read(reader: &mut JffReader<'_>, element: Node<'a, 'a>) -> Reading<Self> {
        let errors_before = reader.diagnostics.error_count();
        let mut listed: Vec<(Id, Node<'a, 'a>)> = Vec::new();
        for state in element.children().filter(is_state) {
            reader.budget.spend(64)?;
            match state.attribute("id") {
                Some(id) => listed.push((Id::new(id), state)),
                None => reader.report(
                    malformed("a state has no `id`")
                        .at(reader.opening(state), "transitions refer to a state by its id"),
                ),
            }
        }
        listed.sort_by(|a, b| a.0.cmp(&b.0));
        for pair in listed.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let id = pair[1].1.attribute("id").unwrap_or_default();
            reader.report(
                malformed(format!("two states have the id `{id}`"))
                    .at(reader.opening(pair[1].1), "this state has it")
                    .at(reader.opening(pair[0].1), "and so does this one"),
            );
        }
        let mut state_list = StateList::default();
        let mut numbers: FxHashMap<&Id, StateId> = FxHashMap::default();
        for (id, state) in &listed {
            reader.budget.spend(64)?;
            numbers.insert(id, state_list.add(&name_of(reader, *state), place_of(reader, *state)));
        }
        let mut edges = Vec::new();
        for element in children(element, "transition") {
            reader.budget.spend(64)?;
            if let [Some(from), Some(to)] = ["from", "to"].map(|end| end_of(reader, element, end, &numbers)) {
                edges.push(Edge { from, to, element });
            }
        }
        let states: Vec<Node<'a, 'a>> = listed.iter().map(|&(_, state)| state).collect();
        let marked =
            |mark| StateSet::from_fn(states.len(), |state| child(states[state.index()], mark).is_some());
        let Some(start) = marked("initial").iter().last() else {
            return Ok(reader.fail(no_start(reader, element, states.is_empty())));
        };
        let graph = Self { element, accepting: marked("final"), states, state_list, start, edges };
        Ok((reader.diagnostics.error_count() == errors_before).then_some(graph))
    }

    /// How a message names a transition, for someone who has seen only the diagram.
    pub fn describe(&self, edge: &Edge<'_>) -> String {
        let (from, to) = (self.state_list.name(edge.from), self.state_list.name(edge.to));
        match edge.from == edge.to {
            true => format!("the loop on `{from}`"),
            false => format!("the transition from `{from}` to `{to}`"),
        }
    }

    pub fn warn_unreachable(&self, reader: &mut JffReader<'_>) {
        let mut targets = vec![Vec::new(); self.states.len()];
        for edge in &self.edges {
            targets[edge.from.index()].push(edge.to.0);
        }
        let is_reached = reached(&targets, [self.start.0]);
        for state in StateId::all(self.states.len()).filter(|state| !is_reached[state.index()]) {
            let message = format!("the state `{}` is never reached", self.state_list.name(state));
            let place = reader.opening(self.states[state.index()]);
            reader.report(
                Diagnostic::warning(Code::UnreachableState, message)
                    .at(place, "no path of transitions leads here from the initial state"),
            );
        }
    }

    pub fn warn_if_none_accepts(&self, reader: &mut JffReader<'_>) {
        if self.accepting.is_empty() {
            reader.report(
                Diagnostic::warning(Code::NoAcceptingState, "this machine accepts no word")
                    .at(reader.opening(self.element), "it has no final state")
                    .help("in JFLAP, right-click a state and choose Final"),
            );
        }
    }
}

fn name_of(reader: &JffReader<'_>, state: Node<'_, '_>) -> String {
    let (element, attribute) =
        (reader.field(state, "name").text, state.attribute("name").unwrap_or_default());
    match [element, normalized(attribute)].into_iter().find(|name| !name.is_empty()) {
        Some(name) => name.into_owned(),
        None => format!("q{}", normalized(state.attribute("id").unwrap_or_default())),
    }
}

fn place_of(reader: &JffReader<'_>, state: Node<'_, '_>) -> Option<Place> {
    let [x, y] = ["x", "y"]
        .map(|axis| reader.field(state, axis).text.trim().parse::<f32>().ok().filter(|it| it.is_finite()));
    x.zip(y)
}

fn end_of(
    reader: &mut JffReader<'_>,
    transition: Node<'_, '_>,
    end: &'static str,
    numbers: &FxHashMap<&Id, StateId>,
) -> Option<StateId> {
    let field = reader.field(transition, end);
    if field.text.is_empty() {
        return reader.fail(
            malformed(format!("a transition has no `<{end}>`")).at(field.span, "expected the id of a state"),
        );
    }
    numbers.get(&Id::new(&field.text)).copied().or_else(|| {
        let error =
            Diagnostic::error(Code::UnknownState, format!("no state has the id `{}`", field.text.trim()));
        reader.fail(
            error.at(field.span, "unknown state").note("a transition gives a state's `id`, not its `name`"),
        )
    })
}

fn no_start(reader: &JffReader<'_>, machine: Node<'_, '_>, is_empty: bool) -> Diagnostic {
    let owner = match machine.tag_name().name() {
        "automaton" | "structure" => "this machine".to_owned(),
        block => format!("the building block `{block}`"),
    };
    let error = Diagnostic::error(Code::MissingStart, format!("{owner} has no initial state"));
    match is_empty {
        true => error.at(reader.opening(machine), "it has no state at all"),
        false => error
            .at(reader.opening(machine), "no state in it has `<initial/>`")
            .help("in JFLAP, right-click a state and choose Initial"),
    }
}
