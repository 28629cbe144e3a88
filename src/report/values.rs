//! How a report shows a value.

use crate::document::{Block, Diagram, Document, Table, Tree, limits};
use crate::explain::regular::{self, Operand};
use crate::explain::show::table_of;
use crate::fault::Outcome;
use crate::print;
use crate::theory::budget::Budget;
use crate::value::regular::Regular;
use crate::value::{Model, Value};

/// How much of a printed value is kept.
pub const MOST_BYTES: usize = 10_000;
const MOST_TREES: usize = 12;

/// The value as picture and table, or else as it prints.
pub fn shown(value: &Value, budget: &Budget) -> Outcome<Document> {
    let is_tree = |item: &Value| matches!(item, Value::Tree(_));
    let mut document = Document::new();
    match value {
        Value::Regular(Regular::Deferred(it)) => return shown(&it.built(budget)?.clone().into(), budget),

        Value::Regular(machine) if machine.alphabet().has_classes() => return printed(value, budget),
        Value::Regular(Regular::Dfa(dfa)) if dfa.size() <= limits::ROWS => {
            return automaton(Operand::Dfa(dfa), budget);
        }
        Value::Regular(Regular::Nfa(nfa)) if nfa.size() <= limits::ROWS => {
            return automaton(Operand::Nfa(nfa), budget);
        }
        Value::Regular(Regular::Dfa(_) | Regular::Nfa(_)) => {
            document.cut(too_large(value));
        }
        Value::Described(described) => {
            document.paragraph(crate::explain::described::typeset(&described.text));
        }
        Value::Tree(tree) if tree.size() <= limits::TREE_NODES => {
            document.tree(Tree::from(&**tree));
        }
        Value::List(items) if (1..=MOST_TREES).contains(&items.len()) && items.iter().all(is_tree) => {
            let panels: Outcome<Vec<Document>> = items.iter().map(|tree| shown(tree, budget)).collect();
            document.side_by_side(panels?);
        }
        _ => {
            // The source lists the rules, and has settings that a picture lacks.
            document = printed(value, budget)?;
            if let Some(diagram) = figure(value) {
                return Ok(beside(&diagram, document));
            }
        }
    }
    Ok(document)
}

fn printed(value: &Value, budget: &Budget) -> Outcome<Document> {
    let (source, is_whole) = print::beginning(value, MOST_BYTES, budget)?;
    Ok(Document::with(|document| match is_whole {
        true => document.source(source),
        false if value.model().is_some() => document.cut(too_large(value)),
        false => {
            document.source(source).cut(format!("The rest is left out: it is {}.", print::describe(value)))
        }
    }))
}

fn too_large(value: &Value) -> String {
    format!("{}, which is too large to list.", print::describe(value))
}

/// Whether a statement that defines a machine or a grammar does so by its rules.
fn is_written_out(statement: &str) -> bool {
    statement.ends_with('}') && statement.matches(['{', '=']).next() == Some("{")
}

/// What there is to add to a statement that gives the value a name.
pub fn defined(name: &str, value: &Value, statement: &str, budget: &Budget) -> Outcome<Document> {
    // To show it would be to build what the program may never look at.
    if let Value::Regular(Regular::Deferred(_)) = value {
        return Ok(Document::with(|document| document.cut(too_large(value))));
    }
    let is_finite_automaton = matches!(value, Value::Regular(Regular::Dfa(_) | Regular::Nfa(_)));
    if is_written_out(statement) && !is_finite_automaton {
        return Ok(figure(value).map(|diagram| beside(&diagram, rule_table(&diagram))).unwrap_or_default());
    }
    let mut document = shown(value, budget)?;
    if let [Block::Source(printed)] = &mut document.blocks[..]
        && !printed.contains('\n')
    {
        if statement.split_once('=').is_some_and(|(_, written)| written.trim() == printed) {
            return Ok(Document::new());
        }
        *printed = format!("{name} = {printed}");
    }
    Ok(document)
}

/// A working and then its result, whose picture is not shown twice.
pub fn working(steps: &Document, result: &Value, budget: &Budget) -> Outcome<Document> {
    let mut document = steps.clone();
    let last_figure = steps.blocks.iter().rev().find_map(|block| match block {
        Block::Figure { diagram, .. } => Some(diagram),
        _ => None,
    });
    let is_repeated = last_figure.is_some() && last_figure == figure(result).as_ref();
    let mut shown = shown(result, budget)?;
    if is_repeated && let [Block::SideBySide(panels)] = &mut shown.blocks[..] {
        shown = panels.pop().unwrap_or_default();
    }
    document.heading("Result").append(shown);
    Ok(document)
}

fn figure(value: &Value) -> Option<Diagram> {
    value.model()?.drawable()?.figure()
}

fn beside(diagram: &Diagram, table: Document) -> Document {
    let picture = Document::with(|panel| panel.figure(diagram, Document::new()));
    Document::with(|both| both.side_by_side([picture, table]))
}

fn automaton(machine: Operand, budget: &Budget) -> Outcome<Document> {
    let mut document = Document::new();
    regular::machine(&mut document, machine, budget)?;
    Ok(match &document.blocks[..] {
        [Block::Figure { diagram, fallback }] => beside(diagram, fallback.clone()),
        _ => document,
    })
}

fn rule_table(diagram: &Diagram) -> Document {
    let name = |state: usize| diagram.states[state].name.as_str().into();
    let lines = diagram.edges().iter().flat_map(|edge| edge.lines.iter().map(move |line| (edge, line)));
    let rows = lines.clone().map(|(edge, line)| vec![name(edge.from), line.as_str().into(), name(edge.to)]);
    let mut document = Document::new();
    table_of(&mut document, Table::titled(["from", "rule", "to"]), rows, lines.count());
    document
}
