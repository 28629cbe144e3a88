//! Go to definition, references and the outline.

use lsp_types::{DocumentSymbol, Location, SymbolKind};

use super::analysis::{Analysis, uri_of};
use crate::check::mentions::{Mention, Role};
use crate::source::Span;
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::{self, quoted};

/// The outline lists this many states or nonterminals of one declaration.
const MOST_LISTED: usize = 1000;

/// On the path of an `import`, it is the start of that file.
pub fn definition(analysis: &Analysis, offset: usize) -> Option<Location> {
    let Some(import) = analysis.import_paths().find(|path| path.range().contains(&offset)) else {
        return analysis.location(defined_at(analysis, analysis.mention_at(offset)?)?);
    };
    let path = analysis.file.resolve(&quoted::contents(&analysis.file.text[import.range()]).ok()?);
    Some(Location::new(uri_of(&path).filter(|_| path.is_file())?, lsp_types::Range::default()))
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

pub fn references(analysis: &Analysis, offset: usize, with_definition: bool) -> Option<Vec<Location>> {
    let target = analysis.mention_at(offset)?;
    let left_out = if with_definition { None } else { defined_at(analysis, target) };
    let spans =
        analysis.mentions_of(target).map(|mention| mention.span).filter(|&span| Some(span) != left_out);
    Some(spans.filter_map(|span| analysis.location(span)).collect())
}

/// The top-level definitions and tests, each declaration with its states or nonterminals.
pub fn outline(analysis: &Analysis) -> Vec<DocumentSymbol> {
    syntax::parse(&analysis.file)
        .statements
        .iter()
        .filter_map(|statement| entry(analysis, statement))
        .collect()
}

fn entry(analysis: &Analysis, statement: &Statement) -> Option<DocumentSymbol> {
    let symbol = |name: &str, span, kind, detail: Option<String>| DocumentSymbol {
        detail,
        range: analysis.range(statement.span.to(span)),
        ..leaf(analysis, name, span, kind)
    };
    let role = |name: Span| analysis.mentions_in(name.range()).first().map(|mention| mention.role);
    Some(match &statement.kind {
        StatementKind::Machine { kind, name, body } => DocumentSymbol {
            children: Some(members(analysis, body.span)),
            ..symbol(&name.text, name.span, SymbolKind::CLASS, Some(kind.to_string()))
        },
        StatementKind::Function(function) => {
            let signature = match role(function.name.span) {
                Some(Role::Function(id)) => Some(analysis.environment.signatures[id.0].to_string()),
                _ => None,
            };
            symbol(&function.name.text, function.name.span, SymbolKind::FUNCTION, signature)
        }
        StatementKind::Test { name, .. } => {
            symbol(&name.text, name.span, SymbolKind::METHOD, Some("test".to_owned()))
        }
        other => {
            let name = other.defined_name()?;
            let ty = match role(name.span) {
                Some(Role::Value(ty)) => super::hover::type_name(ty),
                _ => None,
            };
            symbol(&name.text, name.span, SymbolKind::VARIABLE, ty)
        }
    })
}

fn members(analysis: &Analysis, body: Span) -> Vec<DocumentSymbol> {
    let definitions =
        analysis.body_at(body.start()).map(|body| body.definitions(analysis)).unwrap_or_default();
    let listed = definitions.into_iter().filter(|mention| mention.role != Role::Symbol).take(MOST_LISTED);
    listed.map(|mention| leaf(analysis, &mention.name, mention.span, SymbolKind::ENUM_MEMBER)).collect()
}

#[expect(deprecated, reason = "the struct has a deprecated field, and no default")]
fn leaf(analysis: &Analysis, name: &str, span: Span, kind: SymbolKind) -> DocumentSymbol {
    // Editors refuse a blank name.
    let name = if name.trim().is_empty() { analysis.sources.text(span) } else { name }.to_owned();
    let range = analysis.range(span);
    DocumentSymbol {
        name,
        kind,
        range,
        selection_range: range,
        detail: None,
        tags: None,
        deprecated: None,
        children: None,
    }
}
