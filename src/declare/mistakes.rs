//! Says what is wrong with a line that is no rule or row.

use super::Findings;
use super::shape::Shape;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::body::TokenKind::{Arrow, Bar, CloseBrace, Comma, Item, OpenBrace, Star};
use crate::syntax::body::{Broken, Token};

pub fn report(line: &Broken<'_>, span: Span, shape: Shape, findings: &mut Findings) {
    let first = line.tokens.first();
    let word = first.map_or(String::new(), |first| first.text.to_lowercase());
    findings.start_was_meant |= word.starts_with("start")
        || word.starts_with("initial")
        || line.is_in_table && line.tokens.iter().take(2).any(|token| token.kind == Arrow);
    findings.push(match &line.fault {
        _ if first.is_some_and(|first| first.kind == Item) && word.starts_with('#') && !line.is_in_table => {
            Diagnostic::error(Code::MalformedRule, "`#` does not start a comment")
                .at(span.part(0..1), "`#` is kept free, for it is a common tape symbol")
                .help("start a comment with `//`")
                .fix(span.part(0..1), "//")
        }
        Some(fault) => fault.clone(),
        None if line.is_in_table => in_row(line, span, shape),
        None => in_rule(line, span, shape),
    });
}

fn in_row(line: &Broken<'_>, span: Span, shape: Shape) -> Diagnostic {
    let error = |message, label| Diagnostic::error(Code::MalformedTable, message).at(span, label);
    let mut after_marks = line.tokens.iter().skip_while(|token| matches!(token.kind, Arrow | Star));
    let has_state = after_marks.next().is_some_and(Token::is_word);
    if after_marks.any(|token| token.kind == Arrow) {
        error("a rule cannot stand in a table", "not a row")
            .note("the rows of a table run to the next setting, or to the end of the body")
            .help("move the rule above `table:`")
    } else if has_state {
        unpaired_brace(line, shape).unwrap_or_else(|| error("a choice is missing next to `|`", "in this row"))
    } else {
        super::table::no_state(span)
    }
}

fn in_rule(line: &Broken<'_>, span: Span, shape: Shape) -> Diagnostic {
    let tokens = &line.tokens[..];
    let mut arrows = (0..tokens.len()).filter(|&at| tokens[at].kind == Arrow);
    let arrow = match (arrows.next(), arrows.next()) {
        (None, _) => return no_arrow(tokens, span, shape),
        (Some(arrow), None) => arrow,
        (_, Some(second)) => {
            return shape
                .error("this rule has two arrows", tokens[second].span, "a second arrow")
                .help("put each rule on a line of its own, or `;` between them");
        }
    };
    let (side, place) = match line.at <= arrow {
        true => (&tokens[..arrow], "before the arrow"),
        false => (&tokens[arrow + 1..], "after the arrow"),
    };
    let (Some(first), Some(last)) = (side.first(), side.last()) else {
        let message = format!("this rule has nothing {place}");
        return shape.error(message, tokens[arrow].span, format!("expected a state {place}"));
    };
    let is_beside = |kind| tokens[line.at.saturating_sub(1)..].iter().take(2).any(|token| token.kind == kind);
    let side = first.span.to(last.span);
    if let Some(error) = unpaired_brace(line, shape) {
        error
    } else if is_beside(Comma) {
        shape
            .error("this rule has an empty field", side, "a comma here has nothing next to it")
            .help("remove a spare comma; the empty word is `ε`, and a comma as a symbol is `','`")
    } else if is_beside(Bar) {
        let what = if line.at <= arrow { "choice" } else { "result" };
        shape.error(format!("a {what} is missing next to `|`"), side, "one of these is empty")
    } else {
        shape.error("these brackets are nested too deeply", side, "in this part of the rule")
    }
}

fn unpaired_brace(line: &Broken<'_>, shape: Shape) -> Option<Diagnostic> {
    let mut open = Vec::new();
    for token in &line.tokens {
        if token.kind == OpenBrace {
            open.push(token.span);
        } else if token.kind == CloseBrace && open.pop().is_none() {
            let error = shape.error("this `}` closes nothing", token.span, "no `{` comes before it");
            return Some(error.help("remove it; the brace as a symbol is `'}'`"));
        } else if token.kind == Arrow && !open.is_empty() {
            break;
        }
    }
    let error = shape.error("this `{` is never closed", *open.first()?, "opened here");
    Some(error.help("close the `{` on this line"))
}

fn no_arrow(tokens: &[Token<'_>], span: Span, shape: Shape) -> Diagnostic {
    let error = shape.error("this rule has no arrow", span, "expected `->` in this line");
    let first = &tokens[0];
    let word = first.text.split('=').next().unwrap_or("");
    let has_comma_next = tokens.get(1).is_some_and(|next| next.kind == Comma);
    let near_arrow =
        tokens.iter().find(|token| ["=>", "⇒", ">", "=", "↦", "⊢"].iter().any(|it| token.is_item(it)));
    if shape.kind.setting(word).is_some() && !has_comma_next {
        Diagnostic::error(Code::MalformedRule, "a setting needs a colon after its name")
            .at(first.span.part(0..word.len()), "expected `:` right after this")
            .help(format!("write `{word}: …`"))
    } else if let Some(sign) = near_arrow {
        error.help(format!("write `->` for `{}`", sign.text)).fix(sign.span, "->")
    } else {
        error
    }
}
