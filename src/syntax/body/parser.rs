//! The facade over the generated parser of bodies.

use std::convert::Infallible;
use std::ops::Range;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::builder::Builder;
use super::lexer::{Mode, Raw, RawTokens};
use super::token_lines::{TokenLine, TokenLines};
use super::{BodyLine, Broken, Form, Setting, Term, Token, TokenKind, Word, signs};
use crate::diagnostic::Diagnostic;
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    generated,
    "/body.rs"
);

/// Terms are walked by recursion, so their brackets may not nest without end.
const DEEPEST: usize = 32;

type Input<'t> = dyn Iterator<Item = Result<(usize, TokenKind, usize), Infallible>> + 't;

/// Runs one of the grammar's parsers. The error is the index of the token that does not fit.
#[inline]
fn parse<'s, T>(
    tokens: &[Token<'s>],
    kind: Option<Kind>,
    parser: impl FnOnce(&Builder<'_, 's>, &mut Input<'_>) -> Result<T, ParseError<usize, TokenKind, Infallible>>,
) -> Result<T, usize> {
    let mut depth = 0usize;
    let too_deep = tokens.iter().position(|token| {
        match token.kind {
            TokenKind::OpenBrace | TokenKind::OpenParen => depth += 1,
            TokenKind::CloseBrace | TokenKind::CloseParen => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > DEEPEST
    });
    if let Some(at) = too_deep {
        return Err(at);
    }
    let terminal = |token: &Token<'_>| if token.is_word() { TokenKind::Item } else { token.kind };
    let mut input = tokens.iter().enumerate().map(|(at, token)| Ok((at, terminal(token), at + 1)));
    parser(&Builder { kind, tokens }, &mut input).map_err(|error| match error {
        ParseError::UnrecognizedToken { token: (at, ..), .. }
        | ParseError::ExtraToken { token: (at, ..) } => at,
        _ => tokens.len(),
    })
}

/// The lines of a declaration's body, each parsed when it is asked for.
pub struct Lines<'s> {
    lines: TokenLines<'s>,
    kind: Kind,
    /// The rows of a table run to the next setting.
    is_in_table: bool,
}

impl<'s> Lines<'s> {
    pub fn new(file: &'s SourceFile, range: Range<usize>, kind: Kind) -> Self {
        Self { lines: TokenLines::new(file, range, Some(kind)), kind, is_in_table: false }
    }

    fn rule_or_row(&self, tokens: &[Token<'s>]) -> Result<Form<'s>, (Vec<Token<'s>>, usize)> {
        let kind = Some(self.kind);
        let transition = |tokens: &[Token<'s>]| {
            parse(tokens, kind, |build, input| generated::TransitionParser::new().parse(build, input))
        };
        if self.is_in_table {
            let tokens = signs::in_row(tokens);
            let row = parse(&tokens, kind, |build, input| generated::RowParser::new().parse(build, input));
            row.map(|row| Form::Row(Box::new(row))).map_err(|at| (tokens, at))
        } else if self.kind.is_grammar() {
            parse(tokens, kind, |build, input| generated::ProductionParser::new().parse(build, input))
                .map_err(|at| (tokens.to_vec(), at))
        } else if let Some(Ok(form)) = signs::in_transition(tokens).map(|cut| transition(&cut)) {
            Ok(form)
        } else {
            transition(tokens).map_err(|at| (tokens.to_vec(), at))
        }
    }
}

impl<'s> Iterator for Lines<'s> {
    type Item = BodyLine<'s>;

    fn next(&mut self) -> Option<BodyLine<'s>> {
        let TokenLine { setting: name, tokens, span, fault } = self.lines.next()?;
        if let Some(name) = name {
            self.is_in_table = name.text == "table" && self.kind.setting("table").is_some();
            return Some(BodyLine { form: Form::Setting(Box::new(setting(name, &tokens, fault))), span });
        }
        let parsed = if fault.is_some() { Err((tokens.to_vec(), 0)) } else { self.rule_or_row(&tokens) };
        let broken = |(tokens, at)| Broken { tokens, at, is_in_table: self.is_in_table, fault };
        Some(BodyLine { form: parsed.unwrap_or_else(|error| Form::Broken(Box::new(broken(error)))), span })
    }
}

fn setting<'s>(name: Word<'s>, tokens: &[Token<'s>], fault: Option<Diagnostic>) -> Setting<'s> {
    match parse(tokens, None, |build, input| generated::ValuesParser::new().parse(build, input)) {
        Ok(values) => Setting { name, values, stray: None, fault },
        Err(_) => {
            let is_sign = |token: &Token<'_>| !token.is_word() && token.kind != TokenKind::Comma;
            let values = tokens.iter().take_while(|token| !is_sign(token)).filter_map(Token::word);
            let arrow = tokens.iter().find(|token| token.kind == TokenKind::Arrow);
            let stray = arrow.or_else(|| tokens.iter().find(|token| is_sign(token))).cloned();
            Setting { name, values: values.map(Term::Word).collect(), stray, fault }
        }
    }
}

/// The settings of a body. Only lines that have a colon are lexed, so a checker can know every
/// setting before it reads the rules in one pass.
pub fn settings(file: &SourceFile, range: Range<usize>, kind: Kind) -> Vec<BodyLine<'_>> {
    let text = &file.text[..range.end];
    let mut found = Vec::new();
    let mut from = range.start;
    while let Some(colon) = memchr::memchr(b':', &text.as_bytes()[from..]).map(|at| from + at) {
        let start = text[from..colon].rfind('\n').map_or(from, |at| from + at + 1);
        from = text[colon..].find('\n').map_or(text.len(), |at| colon + at);
        // Lexing only this line first keeps a long run of comments or alternatives linear.
        let mut this_line = RawTokens::new(text, start..from, Mode::of(Some(kind)));
        if this_line.any(|(raw, _)| raw == Raw::Setting) {
            let lines = Lines::new(file, start..range.end, kind).take_while(|line| line.span.start() < from);
            found.extend(lines.filter(BodyLine::is_setting));
        }
    }
    found
}

/// The lines of a declaration's body, or with no kind, the one line of an `alphabet` statement's.
pub fn lines(
    file: &SourceFile,
    range: Range<usize>,
    kind: Option<Kind>,
) -> Box<dyn Iterator<Item = BodyLine<'_>> + '_> {
    let Some(kind) = kind else {
        let (span, name) = (file.span(range.clone()), file.span(range.start..range.start));
        return Box::new(std::iter::once(BodyLine {
            form: Form::Setting(Box::new(alphabet(file, range, name))),
            span,
        }));
    };
    Box::new(Lines::new(file, range, kind))
}

/// The body of an `alphabet` statement, as one setting at the place of the statement.
pub fn alphabet(file: &SourceFile, range: Range<usize>, statement: Span) -> Setting<'_> {
    let (mut tokens, mut fault) = (Vec::new(), None);
    for line in TokenLines::new(file, range, None) {
        tokens.extend(line.tokens);
        fault = fault.or(line.fault);
    }
    setting(Word::bare("alphabet", statement), &tokens, fault)
}

/// A text that is exactly one field of a transition.
pub fn field(file: &SourceFile, range: Range<usize>, kind: Kind) -> Option<Term<'_>> {
    let line = TokenLines::new(file, range.clone(), Some(kind)).next().filter(|line| line.fault.is_none())?;
    let parsed =
        parse(&line.tokens, None, |build, input| generated::OneFieldParser::new().parse(build, input));
    parsed.ok().filter(|term| term.span() == file.span(range))
}
