//! Pushdown automata.

use roxmltree::Node;
use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use super::graph::Graph;
use super::slips::is_empty_sign;
use super::xml::Field;
use super::{JffReader, Reading};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::jflap::STACK_BOTTOM;
use crate::theory::alphabet::Alphabet;
use crate::theory::pushdown::{Acceptance, Input, PdaBuilder, StackSymbol};
use crate::value::Value;

/// On top of the stack partway through a label of several symbols, so that the stack is not empty there.
const READING: &str = "•";

pub fn read(reader: &mut JffReader<'_>, element: Node<'_, '_>) -> Reading<Value> {
    let Some(graph) = Graph::read(reader, element)? else { return Ok(None) };
    graph.warn_unreachable(reader);
    let labels: Vec<[Field<'_>; 3]> = graph
        .edges
        .iter()
        .map(|edge| ["read", "pop", "push"].map(|name| reader.field(edge.element, name)))
        .collect();
    warn_of_labels(reader, &graph, &labels);

    let alphabet = Alphabet::new(labels.iter().flat_map(|[read, ..]| read.text.graphemes(true)));
    let mut machine = PdaBuilder::new(alphabet.clone());
    machine.bottom = Some(machine.fresh_symbol(STACK_BOTTOM));
    let mut string = |field: &Field<'_>| -> Vec<StackSymbol> {
        field.text.graphemes(true).map(|text| StackSymbol(machine.stack.intern(text))).collect()
    };
    let strings: Vec<_> = labels.iter().map(|[_, pop, push]| (string(pop), string(push))).collect();
    let (mut state_list, mut reading) = (graph.state_list.clone(), None);
    for ((edge, [read, ..]), (pop, push)) in graph.edges.iter().zip(&labels).zip(strings) {
        reader.budget.spend(64 + pop.len() + push.len())?;
        let inputs: Vec<Input> =
            read.text.graphemes(true).filter_map(|text| alphabet.find(text)).map(Input::Symbol).collect();
        let [first, ref middle @ .., last] = inputs[..] else {
            machine.add(edge.from, inputs.first().copied().unwrap_or(Input::Epsilon), &pop, edge.to, &push);
            continue;
        };
        let marker = *reading.get_or_insert_with(|| machine.fresh_symbol(READING));
        let mut state = state_list.add_after(edge.from);
        machine.add(edge.from, first, &pop, state, &[&[marker], &push[..]].concat());
        for &input in middle {
            let next = state_list.add_after(edge.from);
            reader.budget.spend(64 + state_list.name(next).len())?;
            machine.add(std::mem::replace(&mut state, next), input, &[], next, &[]);
        }
        machine.add(state, last, &[marker], edge.to, &[]);
    }
    // JFLAP asks at each run, and saves no answer.
    machine.acceptance = if graph.accepting.is_empty() { Acceptance::Empty } else { Acceptance::Final };
    machine.accepting = graph.accepting;
    (machine.states, machine.positions) =
        state_list.finish(machine.moves.iter().map(|step| (step.from, step.to)));
    Ok(Some(machine.build(graph.start).into()))
}

fn warn_of_labels(reader: &mut JffReader<'_>, graph: &Graph<'_>, labels: &[[Field<'_>; 3]]) {
    let mut accounted: FxHashSet<&str> = FxHashSet::from_iter([STACK_BOTTOM]);
    for [_, pop, push] in labels {
        // Putting back what was popped brings nothing new.
        let popped: FxHashSet<&str> = pop.text.graphemes(true).collect();
        accounted.extend(push.text.graphemes(true).filter(|text| !popped.contains(text)));
    }
    for (edge, [read, pop, push]) in graph.edges.iter().zip(labels) {
        let owner = || graph.describe(edge);
        reader.warn_of_input(read, &owner);
        reader.warn_of_typed_nothing(pop, &owner, "the empty string");
        reader.warn_of_typed_nothing(push, &owner, "the empty string");
        let is_warned_of =
            |text: &str| text.starts_with(|first: char| is_empty_sign(first) || first.is_whitespace());
        if let Some(absent) =
            pop.text.graphemes(true).find(|&text| !is_warned_of(text) && accounted.insert(text))
        {
            reader.report(
                Diagnostic::warning(Code::NeverPresent, format!("`{absent}` is never on the stack"))
                    .at(pop.span, format!("so {} is never taken", owner()))
                    .note("JFLAP's stack starts as a capital `Z`, and each character is one symbol"),
            );
        }
    }
}
