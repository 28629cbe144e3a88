//! Finite automata.

use std::ops::RangeInclusive;

use roxmltree::Node;
use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use super::graph::{Edge, Graph};
use super::slips::suspicious;
use super::xml::Field;
use super::{JffReader, Reading};
use crate::theory::alphabet::Alphabet;
use crate::theory::finite::NfaBuilder;
use crate::theory::states::StateId;
use crate::value::Value;

/// What one move reads.
enum Step {
    Nothing,
    Symbol(String),
    Range(RangeInclusive<char>),
}

pub fn read(reader: &mut JffReader<'_>, element: Node<'_, '_>) -> Reading<Value> {
    let Some(graph) = Graph::read(reader, element)? else { return Ok(None) };
    let budget = reader.budget;
    graph.warn_if_none_accepts(reader);
    graph.warn_unreachable(reader);
    let mut state_list = graph.state_list.clone();
    let mut steps: Vec<(StateId, Step, StateId)> = Vec::new();
    for edge in &graph.edges {
        let label = reader.field(edge.element, "read");
        if let Some(range) = range(reader, &label, &graph, edge) {
            steps.push((edge.from, Step::Range(range), edge.to));
            continue;
        }
        reader.warn_of_input(&label, &|| graph.describe(edge));
        let mut characters = label.text.graphemes(true).map(|text| Step::Symbol(text.to_owned()));
        let last = characters.next_back().unwrap_or(Step::Nothing);
        let mut from = edge.from;
        for step in characters {
            let next = state_list.add_after(edge.from);
            budget.spend(64 + state_list.name(next).len())?;
            steps.push((std::mem::replace(&mut from, next), step, next));
        }
        steps.push((from, last, edge.to));
    }

    let mut texts: FxHashSet<String> = FxHashSet::default();
    for (_, step, _) in &steps {
        match step {
            Step::Nothing => {}
            Step::Symbol(text) => texts.extend([text.clone()]),
            Step::Range(range) => {
                budget.spend(16 * range.clone().count())?;
                texts.extend(range.clone().map(String::from));
            }
        }
    }
    let alphabet = Alphabet::new(texts);
    let mut machine = NfaBuilder::new(alphabet.clone(), state_list.len());
    machine.add_start(graph.start);
    graph.accepting.iter().for_each(|state| machine.add_accepting(state));
    for &(from, ref step, to) in &steps {
        match step {
            Step::Nothing => machine.add_move(from, None, to),
            Step::Symbol(text) => machine.add_move(from, alphabet.find(text), to),
            Step::Range(range) => {
                machine.reserve_moves(range.clone().count(), budget)?;
                for character in range.clone() {
                    budget.tick()?;
                    machine.add_move(from, alphabet.find(character.encode_utf8(&mut [0; 4])), to);
                }
            }
        }
    }
    let has_strings = state_list.len() > graph.states.len();
    let nfa = machine.build(state_list.into_names(steps.iter().map(|&(from, _, to)| (from, to))));
    let dfa = if has_strings { None } else { nfa.as_dfa(budget)? };
    Ok(Some(dfa.map_or_else(|| nfa.into(), Value::from)))
}

/// JFLAP takes the first and third characters after a `[` for the ends of a range, whatever else the label has.
fn range(
    reader: &mut JffReader<'_>,
    label: &Field<'_>,
    graph: &Graph<'_>,
    edge: &Edge<'_>,
) -> Option<RangeInclusive<char>> {
    let mut inside = label.text.split_once('[')?.1.chars();
    let (first, last) = (inside.next()?, inside.nth(1)?);
    let usual = format!("[{first}-{last}]");
    if first > last {
        let warning = suspicious(format!("{} can never be taken", graph.describe(edge))).at(
            label.span,
            format!("JFLAP reads this as a range from `{first}` to `{last}`, which is empty"),
        );
        reader.report(warning.help("a range has its lower end first, as in `[a-z]`"));
    } else if label.text != usual {
        let warning = suspicious(format!("{} reads one symbol of `{usual}`", graph.describe(edge)))
            .at(label.span, "JFLAP looks only at the first and third characters after `[`");
        reader.report(warning.help("give each symbol or range a transition of its own"));
    }
    Some(first..=last)
}
