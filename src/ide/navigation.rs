//! Go to definition, references and the outline.

use std::ops::Range;
use std::path::PathBuf;

use super::{Analysis, Icon};
use crate::check::mentions::{Mention, Role};
use crate::source::Span;
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::{self, quoted};

/// The outline lists this many states or nonterminals of one declaration.
const MOST_LISTED: usize = 1000;

pub enum Definition {
    At(Span),
    /// The file that an `import` names, which may not exist.
    File(PathBuf),
}

pub struct OutlineEntry {
    pub name: String,
    pub icon: Icon,
    pub detail: Option<String>,
    pub name_range: Range<usize>,
    pub whole: Range<usize>,
    pub members: Vec<OutlineEntry>,
}

pub fn definition(analysis: &Analysis, offset: usize) -> Option<Definition> {
    let Some(import) = analysis.import_paths().find(|path| path.range().contains(&offset)) else {
        return defined_at(analysis, analysis.mention_at(offset)?).map(Definition::At);
    };
    let path = analysis.file.resolve(&quoted::contents(&analysis.file.text[import.range()]).ok()?);
    Some(Definition::File(path))
}

fn defined_at(analysis: &Analysis, mention: &Mention) -> Option<Span> {
    match mention.role {
        Role::Builtin => None,
        Role::Value(_) | Role::Function(_) => Some(mention.owner),
        Role::State | Role::Symbol | Role::Nonterminal => {
            let definitions = analysis.body_at(mention.span.start())?.definitions(analysis);
            Some(definitions.iter().find(|it| it.referent() == mention.referent())?.span)
        }
    }
}

pub fn references(analysis: &Analysis, offset: usize, with_definition: bool) -> Option<Vec<Span>> {
    let target = analysis.mention_at(offset)?;
    let left_out = if with_definition { None } else { defined_at(analysis, target) };
    let spans =
        analysis.mentions_of(target).map(|mention| mention.span).filter(|&span| Some(span) != left_out);
    Some(spans.collect())
}

/// The top-level definitions and tests, each declaration with its states or nonterminals.
pub fn outline(analysis: &Analysis) -> Vec<OutlineEntry> {
    syntax::parse(&analysis.file)
        .statements
        .iter()
        .filter_map(|statement| entry(analysis, statement))
        .collect()
}

fn entry(analysis: &Analysis, statement: &Statement) -> Option<OutlineEntry> {
    let symbol = |name: &str, span, icon, detail: Option<String>| OutlineEntry {
        detail,
        whole: statement.span.to(span).range(),
        ..leaf(analysis, name, span, icon)
    };
    let role = |name: Span| analysis.mentions_in(name.range()).first().map(|mention| mention.role);
    Some(match &statement.kind {
        StatementKind::Machine { kind, name, body } => OutlineEntry {
            members: members(analysis, body.span),
            ..symbol(&name.text, name.span, Icon::Type, Some(kind.to_string()))
        },
        StatementKind::Function(function) => {
            let signature = match role(function.name.span) {
                Some(Role::Function(id)) => Some(analysis.environment.signatures[id.0].to_string()),
                _ => None,
            };
            symbol(&function.name.text, function.name.span, Icon::Function, signature)
        }
        StatementKind::Test { name, .. } => {
            symbol(&name.text, name.span, Icon::Test, Some("test".to_owned()))
        }
        other => {
            let name = other.defined_name()?;
            let ty = match role(name.span) {
                Some(Role::Value(ty)) => super::hover::type_name(ty),
                _ => None,
            };
            symbol(&name.text, name.span, Icon::Value, ty)
        }
    })
}

fn members(analysis: &Analysis, body: Span) -> Vec<OutlineEntry> {
    let definitions =
        analysis.body_at(body.start()).map(|body| body.definitions(analysis)).unwrap_or_default();
    let listed = definitions.into_iter().filter(|mention| mention.role != Role::Symbol).take(MOST_LISTED);
    listed.map(|mention| leaf(analysis, &mention.name, mention.span, Icon::State)).collect()
}

fn leaf(analysis: &Analysis, name: &str, span: Span, icon: Icon) -> OutlineEntry {
    // Editors refuse a blank name.
    let name = if name.trim().is_empty() { analysis.sources.text(span) } else { name }.to_owned();
    OutlineEntry {
        name,
        icon,
        detail: None,
        name_range: span.range(),
        whole: span.range(),
        members: Vec::new(),
    }
}
