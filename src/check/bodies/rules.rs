//! The shape that every machine's rules share: fields, an arrow, and results.

use smallvec::SmallVec;

use super::Findings;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Line, Token, TokenKind, span_of, split};

/// The tokens between two commas. It is never empty.
pub type Field<'t, 's> = &'t [Token<'s>];
pub type Fields<'t, 's> = SmallVec<[Field<'t, 's>; 4]>;

/// How a rule of some kind of machine is written. Every complaint about a rule shows it.
pub struct Shape<'a> {
    pub kind: Kind,
    /// `state, symbol -> state`
    pub form: &'a str,
    /// `q0, a -> q1`
    pub example: &'a str,
}

pub struct Rule<'t, 's> {
    pub left: Fields<'t, 's>,
    /// The results, which `|` separates.
    pub results: SmallVec<[Fields<'t, 's>; 1]>,
    pub span: Span,
}

/// Where a field, or some fields in a row, are written.
pub fn span_of_fields(fields: &[Field<'_, '_>]) -> Span {
    let last = fields[fields.len() - 1];
    fields[0][0].span.to(last[last.len() - 1].span)
}

impl Shape<'_> {
    pub fn error(&self, message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
        let form =
            format!("a rule of {} is `{}`, as in `{}`", wording::a(self.kind), self.form, self.example);
        Diagnostic::error(Code::MalformedRule, message).at(span, label).note(form)
    }

    /// The two sides of a line that has one arrow, and the arrow. Either side may be empty.
    pub fn sides<'t, 's>(
        &self,
        line: &'t Line<'s>,
        findings: &mut Findings,
    ) -> Option<(Field<'t, 's>, Span, Field<'t, 's>)> {
        let tokens = &line.tokens[..];
        let mut arrows = tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Arrow);
        findings.push(match (&line.fault, arrows.next(), arrows.next()) {
            (None, Some((at, arrow)), None) => return Some((&tokens[..at], arrow.span, &tokens[at + 1..])),
            _ if is_comment(line) => Diagnostic::error(Code::MalformedRule, "`#` does not start a comment")
                .at(line.span.part(0..1), "`#` is kept free, for it is a common tape symbol")
                .help("start a comment with `//`")
                .fix(line.span.part(0..1), "//"),
            (Some(fault), ..) => fault.clone(),
            (_, Some(_), Some((_, second))) => self
                .error("this rule has two arrows", second.span, "a second arrow")
                .help("put each rule on a line of its own, or `;` between them"),
            _ => self.no_arrow(line),
        });
        let first = tokens.first().map_or(String::new(), |first| first.text.to_lowercase());
        findings.start_was_meant |= first.starts_with("start") || first.starts_with("initial");
        None
    }

    fn no_arrow(&self, line: &Line<'_>) -> Diagnostic {
        let error = self.error("this rule has no arrow", line.span, "expected `->` in this line");
        let first = &line.tokens[0];
        let word = first.text.split('=').next().unwrap_or("");
        let has_comma_next = line.tokens.get(1).is_some_and(|next| next.kind == TokenKind::Comma);
        let near_arrow = line
            .tokens
            .iter()
            .find(|token| ["=>", "⇒", ">", "=", "↦", "⊢"].iter().any(|it| token.is_item(it)));
        if ["start", "accept", "alphabet", "states", "reject", "table", "bottom"].contains(&word)
            && !has_comma_next
        {
            Diagnostic::error(Code::MalformedRule, "a setting needs a colon after its name")
                .at(first.span.part(0..word.len()), "expected `:` right after this")
                .help(format!("write `{word}: …`"))
        } else if first.text.starts_with("δ(") || first.text.starts_with("delta(") {
            error.help("leave out `δ(` and `)`, and write `->` for `=`")
        } else if let Some(sign) = near_arrow {
            error.help(format!("write `->` for `{}`", sign.text)).fix(sign.span, "->")
        } else {
            error
        }
    }

    /// A machine's rule with `left` fields before its arrow. The caller counts those of each result.
    pub fn rule<'t, 's>(
        &self,
        line: &'t Line<'s>,
        left: usize,
        findings: &mut Findings,
    ) -> Option<Rule<'t, 's>> {
        let (before, arrow, after) = self.sides(line, findings)?;
        let rule = (|| {
            let fields = self.fields(before, arrow, "before the arrow")?;
            if fields.len() != left {
                return Err(self.miscounted(&fields, left, "before the arrow"));
            }
            let results = split(after, TokenKind::Bar).map(|result| match (result, after) {
                ([], [.., last]) => Err(self.error(
                    "a result is missing next to `|`",
                    after[0].span.to(last.span),
                    "one of these is empty",
                )),
                _ => self.fields(result, arrow, "after the arrow"),
            });
            Ok(Rule { left: fields, results: results.collect::<Result<_, _>>()?, span: line.span })
        })();
        rule.map_err(|error| findings.push(error)).ok()
    }

    fn fields<'t, 's>(
        &self,
        tokens: &'t [Token<'s>],
        arrow: Span,
        place: &str,
    ) -> Result<Fields<'t, 's>, Diagnostic> {
        let fields: Fields<'t, 's> = split(tokens, TokenKind::Comma).collect();
        if tokens.is_empty() {
            Err(self.error(
                format!("this rule has nothing {place}"),
                arrow,
                format!("expected a state {place}"),
            ))
        } else if fields.iter().any(|field| field.is_empty()) {
            Err(self
                .error(
                    "this rule has an empty field",
                    span_of(tokens, arrow),
                    "a comma here has nothing next to it",
                )
                .help("remove a spare comma; the empty word is `ε`, and a comma as a symbol is `','`"))
        } else {
            Ok(fields)
        }
    }

    /// The report of a side that does not have the `wanted` number of fields.
    pub fn miscounted(&self, fields: &[Field<'_, '_>], wanted: usize, place: &str) -> Diagnostic {
        let (expected, found) = (wording::count(wanted, "field"), wording::count(fields.len(), "field"));
        let error = self.error(
            format!("expected {expected} {place}"),
            span_of_fields(fields),
            format!("found {found}"),
        );
        let unseparated =
            fields.iter().flat_map(|field| field.windows(2)).find(|pair| pair.iter().all(Token::is_value));
        match unseparated {
            Some(pair) if fields.len() < wanted => {
                error.help(format!("put a comma after `{}`", pair[0].text)).fix(pair[0].span.after(), ",")
            }
            _ if fields.len() > wanted => error.help("for a choice, write `|` between the alternatives"),
            _ => error,
        }
    }

    /// The choices in a field that has one value, or `a|b`, or `{a, b}`.
    pub fn choices<'s>(
        &self,
        field: &[Token<'s>],
        what: &str,
        findings: &mut Findings,
    ) -> Option<SmallVec<[Token<'s>; 2]>> {
        if let [only] = field
            && only.is_value()
        {
            return Some(smallvec::smallvec![only.clone()]);
        }
        let field = super::symbols::with_ranges_joined(field);
        let choices = match &field[..] {
            [open, inside @ .., close]
                if open.kind == TokenKind::OpenBrace && close.kind == TokenKind::CloseBrace =>
            {
                inside
                    .iter()
                    .all(|token| token.is_value() || token.kind == TokenKind::Comma)
                    .then_some(inside)
            }
            all => all
                .split(|token| token.kind == TokenKind::Bar)
                .all(|it| matches!(it, [one] if one.is_value()))
                .then_some(all),
        };
        if choices.is_none() {
            let count = |kind| field.iter().filter(|token| token.kind == kind).count();
            let span = field[0].span.to(field[field.len() - 1].span);
            let error = self.error(format!("expected one {what} here"), span, format!("not a single {what}"));
            findings.push(match field.iter().find(|token| token.text.starts_with('#')) {
                _ if count(TokenKind::OpenBrace) > count(TokenKind::CloseBrace) => {
                    error.help("close the `{` on this line")
                }
                Some(hash) if hash.span != field[0].span => {
                    error.help("a comment starts with `//`, and not with `#`")
                }
                _ if field.iter().all(Token::is_value) => {
                    error.help("for a choice, write `|` between the alternatives")
                }
                _ => error,
            });
        }
        Some(choices?.iter().filter(|token| token.is_value()).cloned().collect())
    }
}

fn is_comment(line: &Line<'_>) -> bool {
    line.tokens.first().is_some_and(|first| first.kind == TokenKind::Item && first.text.starts_with('#'))
}
