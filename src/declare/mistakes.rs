//! Says what is wrong with a line that is no rule or row.

use super::Findings;
use super::shape::Shape;
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::TokenKind::*;
use crate::syntax::body::{Broken, Term, Token, Transition, is_delta};

pub fn report(line: &Broken<'_>, span: Span, shape: Shape, findings: &mut Findings) {
    let first = line.tokens.first();
    let word = first.map_or(String::new(), |first| first.text.to_lowercase());
    findings.start_was_meant |= word.starts_with("start")
        || word.starts_with("initial")
        || line.is_in_table && line.tokens.iter().take(2).any(|token| token.kind == Arrow);
    findings.push(match &line.fault {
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
    if let Some(error) = in_other_form(line, span, shape) {
        return error;
    }
    let mut arrows = (0..tokens.len()).filter(|&at| tokens[at].kind == Arrow);
    let arrow = match (arrows.next(), arrows.next()) {
        (None, _) => return no_arrow(tokens, span, shape),
        (Some(arrow), None) => arrow,
        (_, Some(_))
            if tokens.iter().take(3).any(|token| token.kind == OpenBrace)
                && tokens[0].text.len() == 1
                && shape.kind.is_grammar() =>
        {
            return shape
                .error("the rules stand by themselves", span, "a set of rules")
                .help("write each rule on a line of its own, with no braces");
        }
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
    } else if line.at == tokens.len() && last.kind == Comma && side != last.span {
        shape
            .error("this rule ends in a comma", last.span, "nothing follows this")
            .help("remove it; a comma as a symbol is `','`")
            .fix(last.span, "")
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

/// The report of a line that is plainly an equation, a drawn arrow, a tuple or EBNF.
fn in_other_form(line: &Broken<'_>, span: Span, shape: Shape) -> Option<Diagnostic> {
    let (tokens, kind) = (&line.tokens[..], shape.kind);
    let has = |kind| tokens.iter().any(|token| token.kind == kind);
    let example = kind.example_rule().split_once(" -> ").unwrap_or_default();
    let result = if kind.fields().1.is_empty() { example.1.to_owned() } else { format!("({})", example.1) };
    let (what, help) = if kind.is_grammar() {
        let has_operator =
            [OpenParen, CloseParen, OpenBracket, CloseBracket, Star, Plus, Question].into_iter().any(has);
        let is_one_rule = tokens.iter().filter(|token| token.kind == Arrow).count() == 1;
        (has_operator && is_one_rule).then_some(("rule", "in EBNF, brackets come in pairs and one `*`, `+` or `?` follows what it repeats; a terminal such as `'('` is quoted".to_owned()))?
    } else if has(DrawnArrow) {
        ("arrow", "an arrow is `p -label-> q` or `p -> q: label`".to_owned())
    } else if has(Delta) || tokens[0].text.split_once('(').is_some_and(|(name, _)| is_delta(name)) {
        ("equation", format!("an equation is written as in `δ({}) = {result}`", example.0))
    } else if tokens[0].text.starts_with('(') && !has(Arrow) {
        ("tuple", format!("a transition is written as in `({}, {})`", example.0, example.1))
    } else {
        return None;
    };
    let mut open = Vec::new();
    for token in tokens {
        match token.kind {
            OpenParen | OpenBrace | OpenBracket => open.push(token),
            CloseParen | CloseBrace | CloseBracket => _ = open.pop(),
            _ => {}
        }
    }
    let error = Diagnostic::error(Code::MalformedRule, format!("this {what} cannot be read"));
    let error = match (open.first(), tokens.get(line.at)) {
        (Some(opener), _) => error.at(opener.span, "this is never closed"),
        _ if what == "tuple" => error.at(span, "not a whole tuple"),
        (_, Some(misfit)) => error.at(misfit.span, "unexpected here"),
        (_, None) => error.at(span, "it ends too soon"),
    };
    Some(error.help(help))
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
    let near_arrow = tokens.iter().find(|token| {
        ["=>", "==>", "—>", "⇒", "⟹", "➔", ">", "=", "↦", "⊢"].iter().any(|it| token.is_item(it))
    });
    if shape.kind.setting(word).is_some() && !has_comma_next {
        Diagnostic::error(Code::MalformedRule, "a setting needs a colon after its name")
            .at(first.span.part(0..word.len()), "expected `:` right after this")
            .help(format!("write `{word}: …`"))
    } else if first.text.contains('(') && !shape.kind.is_grammar() {
        error.help(match shape.kind {
            Kind::Moore => "the only function that is read is `δ`; a state's output is `output: q, x`",
            Kind::Mealy => {
                "the only function that is read is `δ`, whose value has the output: `δ(p, a) = (q, x)`"
            }
            _ => "the transition function is called `δ` or `delta`",
        })
    } else if let Some(sign) = near_arrow {
        error.help(format!("write `->` for `{}`", sign.text)).fix(sign.span, "->")
    } else {
        error
    }
}

/// The report of `p, a, Z / AZ -> q`, whose label is copied from a picture.
pub fn writes_before_arrow(rule: &Transition<'_>, span: Span, shape: Shape) -> Option<Diagnostic> {
    let [result] = &rule.results[..] else { return None };
    let ([target], false) = (&result[..], rule.left.is_empty() || shape.kind.fields().1.is_empty()) else {
        return None;
    };
    let left = Vec::from_iter(rule.left.iter().map(Term::to_string)).join(", ");
    let (read, written) =
        left.rsplit_once('/').map(|(read, written)| (read.trim_end(), written.trim_start()))?;
    let meant = format!("{read} -> {target}, {written}");
    (!read.ends_with(',') && !written.is_empty()).then(|| {
        shape
            .error("what a rule writes comes after its arrow", span, "it is before the arrow here")
            .help(format!("write `{meant}`"))
            .fix(span, meant)
    })
}
