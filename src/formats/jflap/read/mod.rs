//! From the text of a `.jff` file to a value.
//!
//! A step that finds a mistake reports it and gives `None`; a step that reaches a limit gives a [`Stop`].

mod eight;
mod finite;
mod grammar;
mod graph;
mod pushdown;
mod regex;
mod remarks;
mod slips;
mod transducer;
mod turing;
mod xml;

use roxmltree::Node;

pub use self::remarks::remarks;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::fault;
use crate::source::SourceFile;
use crate::theory::budget::{Budget, Stop};
use crate::value::Value;

const TYPES: [&str; 8] = ["fa", "pda", "turing", "turingbb", "mealy", "moore", "grammar", "re"];

type Reading<T> = Result<Option<T>, Stop>;

struct JffReader<'f> {
    file: &'f SourceFile,
    /// Where the XML starts. A paste often puts a blank line before it, which XML does not allow.
    offset: usize,
    budget: &'f Budget,
    diagnostics: Diagnostics,
}

pub fn read(file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
    let mut reader = JffReader::new(file, budget);
    let value = reader.value().unwrap_or_else(|stop| {
        reader.fail(fault::stopped(&stop, &format!("reading `{}`", file.name)).about_file(&file.name))
    });
    let value = value.filter(|_| !reader.diagnostics.has_errors());
    reader.diagnostics.drop_warnings_if_any_error();
    diagnostics.append(reader.diagnostics);
    value
}

impl<'f> JffReader<'f> {
    fn new(file: &'f SourceFile, budget: &'f Budget) -> Self {
        let offset = file.text.len() - file.text.trim_start().len();
        Self { file, offset, budget, diagnostics: Diagnostics::default() }
    }

    fn value(&mut self) -> Reading<Value> {
        let Some(document) = self.parse()? else { return Ok(None) };
        let root = document.root_element();
        if root.has_tag_name("structure") && root.has_attribute("type") && xml::child(root, "type").is_none()
        {
            return eight::read(self, root);
        }
        let Some(kind) = self.kind(root) else { return Ok(None) };
        // Files from 4.0 have their states in the root.
        let machine = root.descendants().find(|node| node.has_tag_name("automaton")).unwrap_or(root);
        match kind {
            "fa" => finite::read(self, machine),
            "pda" => pushdown::read(self, machine),
            "mealy" => transducer::read(self, machine, transducer::Kind::Mealy),
            "moore" => transducer::read(self, machine, transducer::Kind::Moore),
            "grammar" => grammar::read(self, root),
            "re" => regex::read(self, &self.field(root, "expression")),
            _ => turing::read(self, root, machine),
        }
    }

    /// One of [`TYPES`].
    fn kind(&mut self, root: Node<'_, '_>) -> Option<&'static str> {
        let (place, field) = (self.opening(root), self.field(root, "type"));
        let written = field.text.trim();
        let error = if !root.has_tag_name("structure") {
            malformed("this is not a JFLAP file").at(place, "expected `<structure>`")
        } else if let Some(known) = TYPES.into_iter().find(|&known| known == written) {
            return Some(known);
        } else if written.is_empty() {
            malformed("this file does not say what it holds").at(place, "expected a `<type>` in this")
        } else if written == "lsystem" || written.ends_with("pumping lemma") {
            let thing = if written == "lsystem" { "an L-system" } else { "a pumping lemma game" };
            Diagnostic::error(Code::Unsupported, format!("this file holds {thing}"))
                .at(field.span, "only automata, grammars and regexes are read")
        } else {
            malformed(format!("JFLAP has no type `{written}`"))
                .at(field.span, "unknown type")
                .note(format!("the types are {}", wording::list(TYPES, "and")))
                .suggest(field.span, wording::nearest(written, TYPES))
        };
        self.fail(error)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.report(error);
        None
    }
}

fn malformed(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::MalformedFile, message)
}
