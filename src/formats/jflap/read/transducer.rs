//! Mealy and Moore machines.
//!
//! A label of several characters becomes one symbol, so that an input which ends inside it is
//! rejected. Where words could then split wrongly, it is read through added states instead.

use std::sync::Arc;

use roxmltree::Node;
use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::graph::{Edge, Graph};
use super::slips::suspicious;
use super::xml::{Field, child};
use super::{JffReader, Reading};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::jflap::ambiguous_symbol;
use crate::theory::alphabet::Alphabet;
use crate::theory::finite::{Dfa, empty_table};
use crate::theory::states::{StateId, StateSet};
use crate::theory::transducer::{Mealy, Moore};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Mealy,
    Moore,
}

struct Transition<'a> {
    edge: Edge<'a>,
    read: Field<'a>,
    output: Field<'a>,
}

pub fn read(reader: &mut JffReader<'_>, element: Node<'_, '_>, kind: Kind) -> Reading<Value> {
    let Some(graph) = Graph::read(reader, element)? else { return Ok(None) };
    let budget = reader.budget;
    graph.warn_unreachable(reader);
    let transitions: Vec<Transition<'_>> = (graph.edges.iter())
        .map(|&edge| Transition {
            edge,
            read: reader.field(edge.element, "read"),
            output: reader.field(edge.element, "transout"),
        })
        .collect();
    for Transition { edge, read, .. } in &transitions {
        reader.warn_of_input(read, &|| graph.describe(edge));
    }
    report_choices(reader, &graph, &transitions, kind);
    if reader.diagnostics.has_errors() {
        return Ok(None);
    }

    let labels = Alphabet::new(transitions.iter().map(|transition| &transition.read.text));
    let ambiguous = transitions.iter().find({
        let symbol = ambiguous_symbol(&labels);
        move |transition| Some(&*transition.read.text) == symbol
    });
    if let Some(Transition { read, .. }) = ambiguous {
        let warning =
            suspicious(format!("`{}` is a label, and also the start of a row of shorter ones", read.text))
                .at(read.span, "so labels are read a character at a time");
        reader.report(
            warning.note("an input that ends inside a label gives the output so far, where JFLAP rejects it"),
        );
    }
    let mut state_list = graph.state_list.clone();
    let mut moves: Vec<(StateId, &str, StateId, &str)> = Vec::new();
    let mut partway: FxHashMap<(StateId, &str), StateId> = FxHashMap::default();
    for Transition { edge, read, output } in &transitions {
        let mut symbols: Vec<&str> =
            if ambiguous.is_some() { read.text.graphemes(true).collect() } else { vec![&read.text] };
        let last = symbols.pop().expect("an empty label is an error");
        let mut from = edge.from;
        for symbol in symbols {
            let next = *partway.entry((from, symbol)).or_insert_with(|| state_list.add_after(edge.from));
            budget.spend(64 + state_list.name(next).len())?;
            moves.push((std::mem::replace(&mut from, next), symbol, next, ""));
        }
        moves.push((from, last, edge.to, &output.text));
    }

    let (alphabet, size) = (Alphabet::new(moves.iter().map(|step| step.1)), state_list.len());
    let cell = |from: StateId, symbol| {
        from.index() * alphabet.len() + alphabet.find(symbol).expect("it is read").index()
    };
    let mut table = empty_table(size, &alphabet, budget)?;
    moves.iter().for_each(|&(from, symbol, to, _)| table[cell(from, symbol)] = to.0);
    let names = state_list.into_names(moves.iter().map(|&(from, _, to, _)| (from, to)));
    let control = Dfa::from_table(alphabet.clone(), size, table, graph.start, StateSet::default(), names);
    Ok(Some(match kind {
        Kind::Mealy => {
            budget.reserve::<Arc<str>>(size * alphabet.len())?;
            let mut outputs = vec![Arc::from(""); size * alphabet.len()];
            moves.iter().for_each(|&(from, symbol, _, output)| outputs[cell(from, symbol)] = output.into());
            Mealy::new(control, outputs).into()
        }
        Kind::Moore => {
            let mut outputs = state_outputs(reader, &graph, &transitions);
            outputs.resize(size, Arc::from(""));
            Moore::new(control, outputs).into()
        }
    }))
}

fn report_choices(reader: &mut JffReader<'_>, graph: &Graph<'_>, transitions: &[Transition<'_>], kind: Kind) {
    const WHY: &str = "a Mealy or Moore machine gives one output for each input, so it never has a choice";
    let mut sorted: Vec<&Transition<'_>> = transitions.iter().collect();
    sorted.sort_by_key(|&transition| (transition.edge.from, &transition.read.text));
    for Transition { edge, read, .. } in
        transitions.iter().filter(|transition| transition.read.text.is_empty())
    {
        let error =
            Diagnostic::error(Code::Nondeterministic, format!("{} reads nothing", graph.describe(edge)));
        reader.report(error.at(read.span, "expected a symbol").note(WHY));
    }
    // In this order, a label that starts another starts the next one.
    for pair in sorted.windows(2) {
        let (short, long) = (pair[0], pair[1]);
        let compete = short.edge.from == long.edge.from && long.read.text.starts_with(&*short.read.text);
        let are_one = short.read.text == long.read.text
            && short.edge.to == long.edge.to
            && (kind == Kind::Moore || short.output.text == long.output.text);
        if compete && !are_one && !short.read.text.is_empty() {
            let message = format!(
                "`{}` has two transitions for `{}`",
                graph.state_list.name(long.edge.from),
                long.read.text
            );
            let (one, other) = (short.read.span, long.read.span);
            let error = Diagnostic::error(Code::Nondeterministic, message);
            reader.report(
                error
                    .at(one.max(other), "this one applies")
                    .at(one.min(other), "and so does this one")
                    .note(WHY),
            );
        }
    }
}

/// In JFLAP, each transition into a state overwrites the state's own `<output>`.
fn state_outputs(
    reader: &mut JffReader<'_>,
    graph: &Graph<'_>,
    transitions: &[Transition<'_>],
) -> Vec<Arc<str>> {
    let own: Vec<Field<'_>> = graph.states.iter().map(|&state| reader.field(state, "output")).collect();
    let mut outputs: Vec<&Field<'_>> = own.iter().collect();
    for transition in transitions.iter().filter(|it| child(it.edge.element, "transout").is_some()) {
        outputs[transition.edge.to.index()] = &transition.output;
    }
    for (state, (own, taken)) in StateId::all(own.len()).zip(own.iter().zip(&outputs)) {
        if own.text != taken.text && !own.text.is_empty() {
            let warning =
                suspicious(format!("the state `{}` is given two outputs", graph.state_list.name(state)));
            reader.report(
                warning
                    .at(taken.span, "JFLAP takes this, from the last transition into it")
                    .at(own.span, "and not this"),
            );
        }
    }
    outputs.into_iter().map(|field| Arc::from(&*field.text)).collect()
}
