//! Renames a value, a function, a state or a nonterminal. The new text is checked before it is
//! offered, and every name in it must refer to what it did.

use rustc_hash::FxHashMap;

use super::{Analysis, Edit};
use crate::check::mentions::{Mention, Role};
use crate::print::spelling;
use crate::source::{self, Span};
use crate::syntax::lexer::tokenize;
use crate::syntax::quoted;
use crate::syntax::token::Token;
use crate::theory::budget::Budget;

/// The name that would be changed, or why it cannot be.
pub fn prepare(analysis: &Analysis, offset: usize) -> Result<Option<Span>, String> {
    Ok(target(analysis, offset)?.map(|target| target.span))
}

pub fn at(
    analysis: &Analysis,
    offset: usize,
    new_name: &str,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, String> {
    let Some(target) = target(analysis, offset)? else { return Ok(None) };
    let new_name = valid_name(target.role, &source::normalize(new_name.trim().to_owned()))?;
    if chooses_import(analysis, target, &new_name) {
        return Err("this name chooses which machine of the file is imported".to_owned());
    }
    let spans: Vec<Span> = analysis.mentions_of(target).map(|mention| mention.span).collect();
    let (text, before) = (&analysis.file.text, references(analysis, Some((target, &new_name))));
    for spelling in [Spelling::Plain, Spelling::Spaced, Spelling::Backticked] {
        let edits: Vec<Edit> = spans
            .iter()
            .map(|&span| Edit { range: span.range(), text: spelling.of(&new_name, target.role, text, span) })
            .collect();
        let renamed = analysis.with_text(&edited(text, &edits), budget);
        if references(&renamed, None) == before && error_count(&renamed) <= error_count(analysis) {
            return Ok(Some(edits));
        }
        if matches!(target.role, Role::Value(_) | Role::Function(_)) {
            break;
        }
    }
    Err(format!(
        "`{}` cannot become `{new_name}`: the name is taken, or the file would read differently",
        target.name
    ))
}

fn target(analysis: &Analysis, offset: usize) -> Result<Option<&Mention>, String> {
    let Some(target) = analysis.mention_at(offset) else { return Ok(None) };
    let name = &target.name;
    if matches!(target.role, Role::Builtin | Role::Symbol) {
        Err(format!("`{name}` is a {}, and cannot be renamed", target.role.noun()))
    } else if target.owner.file != analysis.file.id {
        Err(format!("`{name}` is defined in another file, {}", analysis.sources.get(target.owner.file).name))
    } else if let Some(hidden) = unread_use(analysis, target) {
        let line = analysis.file.line_index(hidden) + 1;
        Err(format!("an error hides what `{name}` is on line {line}: mend that first"))
    } else {
        Ok(Some(target))
    }
}

/// A place that has the name, and that the checker skipped because of an error.
fn unread_use(analysis: &Analysis, target: &Mention) -> Option<usize> {
    let (text, name) = (&analysis.file.text, target.name.as_str());
    let mut errors = analysis.diagnostics.iter().filter(|it| it.is_error()).filter_map(|it| it.span());
    let is_unread = |range: &std::ops::Range<usize>| analysis.mentions_in(range.clone()).is_empty();
    let place = match analysis.body_at(target.span.start()) {
        Some(body) => {
            let declaration = body.name.start()..body.inside.end;
            errors.find(|error| error.file == analysis.file.id && declaration.contains(&error.start()))?;
            let tokens = body.lines(&analysis.file).flat_map(|line| line.words());
            let has_name = |text: &str| text == name || (body.is_grammar() && text.contains(name));
            tokens.filter(|it| has_name(&it.text)).map(|it| it.span.range()).find(is_unread)
        }
        None => {
            errors.next()?;
            let lexemes =
                analysis.lexemes.iter().filter(|it| it.token == Token::Name && &text[it.range()] == name);
            lexemes.map(|lexeme| lexeme.range()).find(is_unread)
        }
    };
    place.map(|range| range.start)
}

/// The name itself, without any backticks that were typed around it.
fn valid_name(role: Role, typed: &str) -> Result<String, String> {
    let name = match role {
        Role::Value(_) | Role::Function(_) => {
            matches!(tokenize(typed)[..], [only] if only.token == Token::Name && only.range().len() == typed.len())
                .then(|| typed.into())
        }
        _ if typed.starts_with('`') && quoted::length(typed) == Some(typed.len()) => quoted::contents(typed).ok(),
        _ => Some(typed.into()),
    };
    let name = name.filter(|name| !name.is_empty());
    name.map(String::from).ok_or_else(|| format!("`{typed}` cannot name a {}", role.noun()))
}

/// Of several machines in a script, `import … as A` takes the one named `A`.
fn chooses_import(analysis: &Analysis, target: &Mention, new_name: &str) -> bool {
    let is_alias =
        analysis.lexemes.windows(2).any(|it| it[0].token == Token::As && it[1].start == target.owner.start());
    let machines: Vec<&Mention> = analysis
        .imported_mentions()
        .iter()
        .filter(|it| it.span == it.owner && matches!(it.role, Role::Value(ty) if ty.is_model()))
        .collect();
    let has_rival =
        |machine: &Mention| machines.iter().filter(|it| it.span.file == machine.span.file).count() > 1;
    is_alias && machines.iter().any(|it| (it.name == target.name || it.name == new_name) && has_rival(it))
}

/// Ways to write a new name in a body, from the plainest to the one that is always read whole.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    /// It stays glued to its neighbours unless that makes one long word: `a Expr b`, but `(Expr)`.
    Plain,
    Spaced,
    Backticked,
}

impl Spelling {
    fn of(self, name: &str, role: Role, text: &str, span: Span) -> String {
        let mut spelled = String::new();
        match role {
            Role::Value(_) | Role::Function(_) => return name.to_owned(),
            _ if self == Spelling::Backticked => quoted::write(name, '`', &mut spelled),
            _ => spelled.push_str(&spelling::state(name)),
        }
        let space = |neighbour: Option<char>| match (self, neighbour) {
            _ if role != Role::Nonterminal => "",
            (Spelling::Plain, Some(it)) if it.is_alphanumeric() && name.chars().count() > 1 => " ",
            (Spelling::Spaced, Some(it)) if !it.is_whitespace() => " ",
            _ => "",
        };
        let (before, after) = (&text[..span.start()], &text[span.end()..]);
        // In `SS`, the first one's space serves both.
        let follows_itself = before.ends_with(&text[span.range()]);
        let lead = if follows_itself { "" } else { space(before.chars().next_back()) };
        format!("{lead}{spelled}{}", space(after.chars().next()))
    }
}

pub(super) fn edited(text: &str, edits: &[Edit]) -> String {
    let (mut new, mut copied) = (String::new(), 0);
    for Edit { range, text: replacement } in edits {
        new.extend([&text[copied.min(range.start)..range.start], replacement]);
        copied = range.end;
    }
    new + &text[copied..]
}

/// For each mention in order: its role, its name after a renaming, and the first mention of the same thing.
fn references<'a>(
    analysis: &'a Analysis,
    renaming: Option<(&Mention, &'a str)>,
) -> Vec<(&'static str, &'a str, usize)> {
    let mut firsts = FxHashMap::default();
    let describe = |(index, mention): (usize, &'a Mention)| {
        let renamed = renaming.filter(|(target, _)| target.referent() == mention.referent());
        let name = renamed.map_or(mention.name.as_str(), |(_, name)| name);
        (mention.role.noun(), name, *firsts.entry(mention.referent()).or_insert(index))
    };
    analysis.mentions.iter().enumerate().map(describe).collect()
}

fn error_count(analysis: &Analysis) -> usize {
    analysis.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
}
