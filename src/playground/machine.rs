//! The machine or grammar that the page shows: its picture, and the words that are run on it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::SCRIPT;
use crate::check::scope::{Binding, Environment, Place};
use crate::diagnostic::{Code, Diagnostic};
use crate::document::{Block, Course, Diagram, Document, limits, strong, text};
use crate::explain::regular::Operand;
use crate::explain::stepping::{Replay, Walker};
use crate::explain::{context_free, recognizable, regular};
use crate::fault::Outcome;
use crate::formats::{self, Format};
use crate::interpret::{Event, EventContext, Interpreter, Memory, Permissions};
use crate::ir::{Slot, Statement};
use crate::render::html;
use crate::session::{DEFAULT_MAX_STEPS, Input, Session};
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::theory::grammar::Grammar;
use crate::theory::states::StateId;
use crate::value::context_free::ContextFree;
use crate::value::recognizable::Recognizable;
use crate::value::regular::Regular;
use crate::value::{Answer, Value};
use crate::{print, source};

pub struct Machine {
    pub source: String,
    pub name: String,
    /// What the name stands for.
    written: Value,
    /// The same, but for a regex, whose automaton is shown and run.
    shown: Value,
    /// The diagram and its SVG. Most keystrokes leave them as they are.
    drawn: Option<(Diagram, String)>,
    /// The last word that was run, and how that went.
    run: Option<(String, Document)>,
}

/// The names that words can be run on, in the order of their definitions.
pub fn all_in(environment: &Environment) -> Vec<(&String, &Binding)> {
    let mut all: Vec<_> = environment.scope.values.iter().filter(|(_, it)| it.ty.is_model()).collect();
    all.sort_by_key(|(_, binding)| binding.span);
    all
}

pub fn written(value: &Value, format: Format, budget: &Budget) -> Outcome<String> {
    let mut bytes = Vec::new();
    formats::write(value, format, &mut bytes, budget)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Runs only the definitions up to that of the name, so that a slow or failing statement holds no picture up.
fn evaluate(source: &str, name: &str, budget: &Budget) -> Outcome<Value> {
    let mut session = Session::default();
    let (mut program, diagnostics) = session.check(&[Input::Text { name: SCRIPT, text: source }], budget);
    let missing = || Diagnostic::error(Code::UnknownName, format!("there is no machine `{name}`"));
    let place = session.environment.scope.values.get(name).map(|binding| &binding.place);
    let index = match (place, diagnostics.into_sorted().into_iter().find(Diagnostic::is_error)) {
        (Some(Place::Constant(value)), _) if value.model().is_some() => return Ok(value.clone()),
        (Some(&Place::Slot(Slot::Global(index))), None) => index,
        (_, error) => return Err(error.unwrap_or_else(missing).into()),
    };
    let mut is_stored = false;
    for statement in &mut program.statements {
        statement.defines = None;
        statement.units.retain(|unit| match unit.statement {
            Statement::Store(slot, _) if !is_stored => {
                is_stored = slot == Slot::Global(index);
                true
            }
            _ => false,
        });
    }
    let (mut memory, mut silence) = (Memory::default(), |_: Event<'_>, _: EventContext<'_>| Ok(()));
    let permissions = Permissions { max_steps: session.max_steps, may_write_files: true };
    memory.learn(&program.functions);
    Interpreter::new(&mut memory, &session.sources, budget, permissions, &mut silence).run(program)?;
    Ok(memory.global(index).filter(|value| value.model().is_some()).ok_or_else(missing)?.clone())
}

impl Machine {
    pub fn new(source: String, name: String, earlier: Option<Self>, budget: &Budget) -> Outcome<Self> {
        let written = evaluate(&source, &name, budget)?;
        let shown = match &written {
            Value::Regular(regex @ Regular::Regex(_)) => regex.to_dfa(budget)?.minimize(budget)?.into(),
            other => other.clone(),
        };
        Ok(Self { source, name, written, shown, drawn: earlier.and_then(|it| it.drawn), run: None })
    }

    pub fn picture(&mut self, budget: &Budget) -> Outcome<Json> {
        let mut summary = print::describe(&self.shown);
        if matches!(self.written, Value::Regular(Regular::Regex(_))) {
            summary = format!("its minimal automaton, {summary}");
        }
        let drawable = self.shown.model().and_then(|model| model.drawable());
        let (Some(drawable), Some((names, size))) = (drawable, self.shown.states()) else {
            self.drawn = None;
            return Ok(json!({ "summary": summary, "svg": null, "states": [] }));
        };
        let drawn = match (drawable.diagram(limits::PICTURE), self.drawn.take()) {
            (Ok(diagram), Some(same)) if same.0 == diagram => same,
            (Ok(diagram), _) => (diagram.clone(), html::diagram(&diagram, budget)?),
            (Err(reason), _) => {
                let summary = format!("{summary}, which is not drawn: {reason}");
                return Ok(json!({ "summary": summary, "svg": null, "states": [] }));
            }
        };
        let states = Json::from_iter(StateId::all(size).map(|state| names.name(state)));
        Ok(json!({ "summary": summary, "svg": self.drawn.insert(drawn).1, "states": states }))
    }

    pub fn verdict(&self, word: String, budget: &Budget) -> Outcome<Json> {
        let model = self.written.model().unwrap_or_else(|| self.written.mistyped());
        Ok(match model.answer(&plain(word), DEFAULT_MAX_STEPS, budget)? {
            Answer::Accept => json!(["accept", "accepted"]),
            Answer::Reject => json!(["reject", "rejected"]),
            Answer::Loop => json!(["reject", "never halts"]),
            Answer::Limit => json!(["unknown", "undecided"]),
            Answer::Output(output) => json!(["output", print::string(&output)]),
        })
    }

    pub fn export(&self, extension: &str, budget: &Budget) -> Outcome<Json> {
        let format = Format::of(&Path::new(&self.name).with_extension(extension))?;
        let tree = match (&self.shown, &self.run) {
            (Value::ContextFree(ContextFree::Grammar(grammar)), Some((word, _))) => {
                grammar.alphabet().split(word).map(|word| grammar.parse(&word, budget)).transpose()?.flatten()
            }
            _ => None,
        };
        let drawn = tree.map_or_else(|| self.shown.clone(), |tree| Value::Tree(Arc::new(tree)));
        Ok(written(if format.is_picture() { &drawn } else { &self.written }, format, budget)?.into())
    }

    /// Some frames of the run, or where there is no run to step through, what there is to say.
    pub fn frames(
        &mut self,
        word: String,
        choices: &[(u64, u32)],
        steps: Range<u64>,
        budget: &Budget,
    ) -> Outcome<Json> {
        let word = plain(word);
        if let Value::Regular(machine @ (Regular::Dfa(_) | Regular::Nfa(_))) = &self.shown {
            self.shown = machine.spelling(&word, budget)?.into();
        }
        if self.run.as_ref().is_none_or(|run| run.0 != word) {
            self.run = Some((word.clone(), self.trace(&word, budget)?));
        }
        let blocks = self.run.iter().flat_map(|(_, document)| &document.blocks);
        let course = blocks
            .clone()
            .find_map(|block| if let Block::Trace(it) = block { Some(&it.course) } else { None });
        let (Some(course), Some(mut walker)) = (course, self.walker(&word, budget)?) else {
            let (tree, rest): (Vec<_>, _) =
                blocks.cloned().partition(|block| matches!(block, Block::Tree(_)));
            let [tree, rest] = [tree, rest].map(|blocks| html::document(&Document { blocks }, budget));
            return Ok(json!({ "tree": tree?, "text": rest? }));
        };
        let mut course: Course = course.clone();
        for &(after, rule) in choices {
            let branch = Replay::new(&mut *walker, &course, budget).branch(after, rule)?;
            course = branch.unwrap_or(course);
            walker = self.walker(&word, budget)?.expect("the word has had a walker");
        }
        let frames = Replay::new(&mut *walker, &course, budget).frames(steps, true)?;
        let diagram = self.shown.model().and_then(|model| model.drawable()?.diagram(limits::PICTURE).ok());
        let frames = frames.iter().map(|frame| html::frame(frame, diagram.as_ref(), 0, course.steps));
        Ok(json!({ "steps": course.steps, "frames": Json::from_iter(frames) }))
    }

    fn trace(&self, word: &str, budget: &Budget) -> Outcome<Document> {
        Ok(match &self.shown {
            Value::Regular(Regular::Dfa(dfa)) => regular::trace(Operand::Dfa(dfa), word, budget)?.document,
            Value::Regular(Regular::Nfa(nfa)) => regular::trace(Operand::Nfa(nfa), word, budget)?.document,
            Value::ContextFree(ContextFree::Grammar(grammar)) => derivation(grammar, word, budget)?,
            Value::ContextFree(ContextFree::Pda(pda) | ContextFree::Dpda(pda)) => {
                context_free::trace(pda, word, budget)?.document
            }
            Value::Recognizable(language) => match (language, language.default_limit(DEFAULT_MAX_STEPS)) {
                (Recognizable::Tm(it), limit) => recognizable::trace_tm(it, word, limit, budget)?,
                (Recognizable::Mpda(it), limit) => recognizable::trace_mpda(it, word, limit, budget)?,
                (Recognizable::Unrestricted(it), limit) => recognizable::derivation(it, word, limit, budget)?,
            },
            Value::Transducer(it) => recognizable::trace_transducer(it.either(), word, budget)?,
            _ => Document::with(|it| it.paragraph("It has no machine, and so no run to step through.")),
        })
    }

    /// The machine at the start of its run, if the text is a word of its alphabet.
    fn walker(&self, text: &str, budget: &Budget) -> Outcome<Option<Box<dyn Walker + '_>>> {
        let word = self.shown.model().and_then(|model| model.alphabet().split(text));
        Ok(Some(match (&self.shown, word) {
            (Value::Recognizable(Recognizable::Tm(it)), _) if let Ok(input) = it.input(text) => {
                Box::new(recognizable::tm_walker(it, input, budget)?)
            }
            (Value::Regular(Regular::Dfa(it)), Some(word)) => {
                Box::new(regular::walker(Automaton::Dfa(it), word, budget)?)
            }
            (Value::Regular(Regular::Nfa(it)), Some(word)) => {
                Box::new(regular::walker(Automaton::Nfa(it), word, budget)?)
            }
            (Value::ContextFree(ContextFree::Pda(it) | ContextFree::Dpda(it)), Some(word)) => {
                Box::new(context_free::walker(it, word))
            }
            (Value::Recognizable(Recognizable::Mpda(it)), Some(word)) => {
                Box::new(recognizable::mpda_walker(it, &word))
            }
            (Value::Transducer(it), Some(word)) => {
                Box::new(recognizable::transducer_walker(it.either(), word))
            }
            _ => return Ok(None),
        }))
    }
}

/// A word as it is typed in a box, where `ε` stands for the empty one.
fn plain(word: String) -> String {
    if word.trim() == "ε" { String::new() } else { source::normalize(word) }
}

/// The tree and the leftmost derivation of a word, or where it goes wrong.
fn derivation(grammar: &Grammar, written: &str, budget: &Budget) -> Outcome<Document> {
    let mut document = Document::new();
    let word = grammar.alphabet().split(written);
    match word.map(|word| grammar.parse(&word, budget)).transpose()?.flatten() {
        None => document.paragraph(text![
            strong("Not derivable"),
            ": ",
            why_outside(grammar, written, budget)?,
            "."
        ]),
        Some(tree) if tree.size() > limits::TREE_NODES => document.paragraph(text![
            strong("Derived"),
            format!(", by a tree of {} nodes, too many to show.", tree.size())
        ]),
        Some(tree) => {
            let forms = tree
                .leftmost(budget)?
                .into_iter()
                .map(|form| if form.is_empty() { "ε".into() } else { form });
            document
                .tree((&tree).into())
                .paragraph(text![strong("Derived"), ". The leftmost derivation is:"])
                .chain("⇒", forms)
        }
    };
    Ok(document)
}

/// What `parse` says of a word that has no tree.
fn why_outside(grammar: &Grammar, word: &str, budget: &Budget) -> Outcome<String> {
    let (mut session, mut reason) = (Session::default(), String::new());
    session.define("G", grammar.clone().into());
    let mut keep_reason = |event: Event<'_>, _: EventContext<'_>| {
        if let Event::Diagnostic(error) = event {
            reason = error.notes.first().unwrap_or(&error.message).clone();
        }
        Ok(())
    };
    let text = &format!("parse(G, {})", print::string(word));
    session.run(&[Input::Text { name: SCRIPT, text }], budget, &mut keep_reason)?;
    Ok(reason)
}
