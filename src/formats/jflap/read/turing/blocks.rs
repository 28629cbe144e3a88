//! Building blocks, written out: every use of a block gets its own copy of the states inside.

use roxmltree::{Node, NodeId};
use rustc_hash::FxHashMap;

use super::labels::{Labels, Transition};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::formats::jflap::places::Place;
use crate::formats::jflap::read::graph::{Graph, is_state};
use crate::formats::jflap::read::{JffReader, Reading, malformed};
use crate::theory::budget::Stop;
use crate::theory::states::StateId;

/// The whole machine, or the inside of a block.
pub struct Machine<'a> {
    pub graph: Graph<'a>,
    /// The transitions out of each state.
    leaving: Vec<Vec<Transition>>,
    /// The machine inside each state that has one.
    inner: Vec<Option<usize>>,
}

/// A state of one copy of a machine. The states of a copy are numbered in a row.
#[derive(Clone, Copy)]
struct Instance {
    machine: usize,
    state: StateId,
    /// The block that it is in.
    parent: Option<usize>,
    /// The first state of the copy inside it.
    first_inner: Option<usize>,
}

/// A transition, and the instance with nothing inside at which it arrives.
#[derive(Clone, Copy)]
pub struct Arrow<'m> {
    pub transition: &'m Transition,
    pub to: usize,
    /// How many blocks out it is from the state that uses it. It gives way to those further in.
    pub level: usize,
}

pub struct Blocks<'a> {
    /// The whole machine comes first.
    machines: Vec<Machine<'a>>,
    instances: Vec<Instance>,
}

impl<'a> Blocks<'a> {
    pub fn read(reader: &mut JffReader<'_>, top: Node<'a, 'a>, labels: &mut Labels) -> Reading<Self> {
        let Some(machines) = machines(reader, top, labels)? else { return Ok(None) };
        let Some(count) = count_instances(reader, &machines) else { return Ok(None) };
        // Its name and rules take far more than the instance itself.
        if u32::try_from(count).is_err() || reader.budget.reserve::<[u8; 256]>(count).is_err() {
            let error = Diagnostic::error(Code::Limit, "written out, the building blocks of this machine do not fit in memory")
                .at(reader.opening(top), format!("that takes at least {}", wording::count(count, "state")))
                .note("every use of a block gets its own copy of the states inside")
                .help("raise the limit with `--max-memory SIZE`; no size allows more than about four billion states");
            return Ok(reader.fail(error));
        }
        let copy = |machine: usize, parent| {
            StateId::all(machines[machine].inner.len()).map(move |state| Instance {
                machine,
                state,
                parent,
                first_inner: None,
            })
        };
        let mut instances: Vec<Instance> = copy(0, None).collect();
        for number in 0..count {
            reader.budget.tick()?;
            let Instance { machine, state, .. } = instances[number];
            if let Some(inner) = machines[machine].inner[state.index()] {
                instances[number].first_inner = Some(instances.len());
                instances.extend(copy(inner, Some(number)));
            }
        }
        Ok(Some(Self { machines, instances }))
    }

    pub fn top(&self) -> &Graph<'a> {
        &self.machines[0].graph
    }

    pub fn len(&self) -> usize {
        self.instances.len()
    }

    /// Whether the machine can be in this instance, for there is nothing inside it.
    pub fn is_plain(&self, number: usize) -> bool {
        self.instances[number].first_inner.is_none()
    }

    /// Final states inside a block mean nothing.
    pub fn is_accepting(&self, number: usize) -> bool {
        let Instance { state, parent, .. } = self.instances[number];
        parent.is_none() && self.top().accepting.contains(state)
    }

    /// Where the machine is on arriving at an instance: at the initial state of a block, all the way down.
    pub fn entry(&self, mut number: usize) -> usize {
        while let Some(first) = self.instances[number].first_inner {
            number = first + self.machines[self.instances[first].machine].graph.start.index();
        }
        number
    }

    /// An instance, and then the blocks around it, outward.
    fn ancestry(&self, number: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(number), |&number| self.instances[number].parent)
    }

    /// `rewind.q0` for the state `q0` in the block `rewind`.
    pub fn name(&self, number: usize) -> String {
        let name = |Instance { machine, state, .. }| self.machines[machine].graph.state_list.name(state);
        let mut path: Vec<&str> = self.ancestry(number).map(|number| name(self.instances[number])).collect();
        path.reverse();
        path.join(".")
    }

    /// The state at which a block is entered stands where the block does.
    pub fn place(&self, number: usize) -> Option<Place> {
        let outermost = self.ancestry(number).last()?;
        self.top()
            .state_list
            .place(self.instances[outermost].state)
            .filter(|_| self.entry(outermost) == number)
    }

    /// The transitions of a state and of the blocks around it, the innermost first.
    pub fn arrows(&self, number: usize) -> impl Iterator<Item = Arrow<'_>> {
        self.ancestry(number).enumerate().flat_map(move |(level, number)| {
            let Instance { machine, state, .. } = self.instances[number];
            self.machines[machine].leaving[state.index()].iter().map(move |transition| Arrow {
                transition,
                to: self.entry(number - state.index() + transition.to.index()),
                level,
            })
        })
    }
}

/// Reads the machine, and each one that a block names.
fn machines<'a>(
    reader: &mut JffReader<'_>,
    top: Node<'a, 'a>,
    labels: &mut Labels,
) -> Reading<Vec<Machine<'a>>> {
    let anywhere = first_of_each_name(top.document().root_element().descendants());
    let mut elements = vec![top];
    let mut numbers: FxHashMap<NodeId, usize> = FxHashMap::from_iter([(top.id(), 0)]);
    let mut machines = Vec::new();
    while let Some(&element) = elements.get(machines.len()) {
        let Some(graph) = Graph::read(reader, element)? else { return Ok(None) };
        let nearby = first_of_each_name(element.children());
        let mut inside = |state: StateId| {
            // A final block of the whole machine accepts on arrival.
            if element == top && graph.accepting.contains(state) {
                return None;
            }
            let tag = reader.field(graph.states[state.index()], "tag").text;
            // Tags such as `Machine0` recur at every depth, and each means the element beside it.
            let inner = nearby.get(&*tag).or_else(|| anywhere.get(&*tag))?;
            inner.children().find(is_state)?;
            Some(*numbers.entry(inner.id()).or_insert_with(|| {
                elements.push(*inner);
                elements.len() - 1
            }))
        };
        let inner = StateId::all(graph.states.len()).map(&mut inside).collect();
        let leaving = transitions(reader, &graph, labels)?;
        machines.push(Machine { graph, leaving, inner });
    }
    Ok((!reader.diagnostics.has_errors()).then_some(machines))
}

fn first_of_each_name<'a>(
    nodes: impl DoubleEndedIterator<Item = Node<'a, 'a>>,
) -> FxHashMap<&'a str, Node<'a, 'a>> {
    nodes.rev().filter(Node::is_element).map(|node| (node.tag_name().name(), node)).collect()
}

fn transitions(
    reader: &mut JffReader<'_>,
    graph: &Graph<'_>,
    labels: &mut Labels,
) -> Result<Vec<Vec<Transition>>, Stop> {
    let mut leaving = vec![Vec::new(); graph.states.len()];
    for edge in &graph.edges {
        reader.budget.spend(64 * labels.tapes)?;
        leaving[edge.from.index()].extend(labels.transition(reader, graph, edge));
    }
    Ok(leaving)
}

/// How many states the copies have in all, unless a block is inside itself.
fn count_instances(reader: &mut JffReader<'_>, machines: &[Machine<'_>]) -> Option<usize> {
    let mut counts: Vec<Option<usize>> = vec![None; machines.len()];
    let mut is_open = vec![false; machines.len()];
    // Each open machine, and how many of its states have been looked into.
    let mut path: Vec<(usize, usize)> = vec![(0, 0)];
    while let Some((number, next)) = path.pop() {
        is_open[number] = true;
        let machine = &machines[number];
        let Some(inner) = machine.inner.get(next) else {
            let inside = machine.inner.iter().flatten().filter_map(|&inner| counts[inner]);
            counts[number] = Some(inside.fold(machine.inner.len(), usize::saturating_add));
            continue;
        };
        path.push((number, next + 1));
        match inner.filter(|&inner| counts[inner].is_none()) {
            Some(inner) if is_open[inner] => {
                let tag = reader.field(machine.graph.states[next], "tag");
                let error = malformed(format!("the building block `{}` is inside itself", tag.text));
                return reader.fail(error.at(tag.span, "so it has no end"));
            }
            Some(inner) => path.push((inner, 0)),
            None => {}
        }
    }
    counts[0]
}
