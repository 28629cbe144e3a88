//! The type and the documentation of what is under the cursor.

use super::analysis::Analysis;
use crate::check::mentions::{Mention, Role};
use crate::check::scope::{Binding, Place};
use crate::library;
use crate::source::Span;
use crate::types::Type;

/// Markdown, and the place that it is about.
pub fn at(analysis: &Analysis, offset: usize) -> Option<(String, Span)> {
    match analysis.mention_at(offset) {
        Some(mention) => Some((described(analysis, mention), mention.span)),
        None => setting_at(analysis, offset),
    }
}

/// This module's Markdown without its fences and escapes.
pub fn as_plain_text(markdown: &str) -> String {
    let (mut lines, mut in_block) = (Vec::new(), false);
    for line in markdown.lines() {
        if line.starts_with("```") {
            in_block = !in_block;
            continue;
        }
        let (mut in_code, mut is_escaped) = (false, false);
        let kept = line.chars().filter(|&character| {
            in_code ^= character == '`';
            is_escaped = character == '\\' && !(is_escaped || in_code || in_block);
            !is_escaped
        });
        lines.push(kept.collect::<String>());
    }
    lines.join("\n")
}

/// What has an error has no type to show.
pub(super) fn type_name(ty: Type) -> Option<String> {
    (ty != Type::UNKNOWN).then(|| ty.to_string())
}

/// The fence is longer than any run of backticks in the code.
fn code_block(code: &str) -> String {
    let fence = "`".repeat(code.split(|it| it != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}auto\n{code}\n{fence}")
}

fn described(analysis: &Analysis, mention: &Mention) -> String {
    let name = &mention.name;
    let paragraphs = match mention.role {
        Role::Builtin => return builtin(name),
        Role::Value(ty) => {
            let heading = type_name(ty).map_or(name.clone(), |ty| format!("{name}: {ty}"));
            [Some(code_block(&heading)), summary(analysis, mention), comment_above(analysis, mention.owner)]
        }
        Role::Function(id) => {
            let signature = analysis.environment.signatures[id.0].to_string();
            [Some(code_block(&signature)), None, comment_above(analysis, mention.owner)]
        }
        Role::State | Role::Symbol | Role::Nonterminal => {
            let kind = analysis.body_at(mention.span.start()).and_then(|body| body.kind);
            let owner = analysis.sources.text(mention.owner);
            let what =
                format!("a {} of the {} `{owner}`", mention.role.noun(), kind.map_or("", |it| it.keyword()));
            [Some(code_block(name)), Some(what), None]
        }
    };
    paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
}

/// What was understood of a machine that is known before the run.
fn summary(analysis: &Analysis, mention: &Mention) -> Option<String> {
    match analysis.environment.scope.values.get(&mention.name)? {
        Binding { place: Place::Constant(value), span, .. } if *span == mention.owner => {
            super::summary::of(value, &analysis.budget).map(|text| escaped(&text))
        }
        _ => None,
    }
}

/// The comment on the lines above the statement that defines a name, as plain text.
fn comment_above(analysis: &Analysis, name: Span) -> Option<String> {
    let file = analysis.sources.get(name.file);
    let line = file.line_index(name.start());
    // A parameter is not what the comment above its function speaks of.
    if file.text[file.line_range(line).start..name.start()].contains(['(', '[', '{', ';']) {
        return None;
    }
    let above = (0..line).rev().map(|index| file.text[file.line_range(index)].trim());
    let mut lines: Vec<&str> = above.map_while(|text| text.strip_prefix("//")).collect();
    lines.reverse();
    Some(escaped(&lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join("\n")))
        .filter(|it| !it.is_empty())
}

/// `a*b*` and `<expr>` are not meant as Markdown.
fn escaped(plain: &str) -> String {
    let (mut text, mut in_code) = (String::new(), false);
    for character in plain.chars() {
        in_code ^= character == '`';
        text.extend((!in_code && "\\*_<>[]#~&".contains(character)).then_some('\\'));
        text.push(character);
    }
    text
}

/// The signatures of a built-in, what it does and an example.
pub fn builtin(name: &str) -> String {
    let groups = library::overloads(name).chunk_by(|_, next| next.doc.is_empty()).map(|group| {
        let signatures: Vec<String> = group.iter().map(|row| row.signature()).collect();
        format!(
            "{}\n\n{}\n\n{}",
            code_block(&signatures.join("\n")),
            group[0].doc,
            code_block(group[0].example)
        )
    });
    groups.collect::<Vec<_>>().join("\n\n---\n\n")
}

fn setting_at(analysis: &Analysis, offset: usize) -> Option<(String, Span)> {
    let body = analysis.body_at(offset)?;
    let lines = body.lines(&analysis.file).take_while(|line| line.span.start() <= offset);
    let name = lines.last()?.setting_name().cloned().filter(|name| offset <= name.span.end())?;
    Some((body.kind?.setting(&name.text)?.doc.to_owned(), name.span))
}
