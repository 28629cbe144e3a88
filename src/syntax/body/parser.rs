//! The facade over the generated parser of bodies.

use std::convert::Infallible;
use std::ops::Range;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::builder::Builder;
use super::lexer::{Mode, Raw, RawTokens};
use super::token_lines::{TokenLine, TokenLines};
use super::{BodyLine, Broken, Form, Setting, Term, Token, TokenKind, Word, plain, signs};
use crate::diagnostic::Diagnostic;
use crate::kinds::{Kind, Takes};
use crate::source::{SourceFile, Span};

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    generated,
    "/body.rs"
);

/// Terms are walked by recursion, so their brackets may not nest without end.
const DEEPEST: isize = 32;

type Input<'t> = dyn Iterator<Item = Result<(usize, TokenKind, usize), Infallible>> + 't;

/// Runs one of the grammar's parsers. The error is the index of the token that does not fit.
#[inline]
fn parse<'s, T>(
    tokens: &[Token<'s>],
    kind: Option<Kind>,
    parser: impl FnOnce(&Builder<'_, 's>, &mut Input<'_>) -> Result<T, ParseError<usize, TokenKind, Infallible>>,
) -> Result<T, usize> {
    let mut depth = 0;
    let too_deep = tokens.iter().position(|token| {
        depth += signs::nesting(token);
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
    is_ebnf: bool,
    /// The rows of a table run to the next setting.
    is_in_table: bool,
    /// The further transitions of a line that has several, the last first.
    pending: Vec<BodyLine<'s>>,
}

/// The tokens as the parser saw them, and the index of the one that does not fit.
type Misfit<'s> = (Vec<Token<'s>>, usize);

impl<'s> Lines<'s> {
    pub fn new(file: &'s SourceFile, range: Range<usize>, kind: Kind) -> Self {
        let says_ebnf = |line: &BodyLine<'_>| {
            line.setting_name().is_some_and(|name| name.text == "notation")
                && line.words().iter().any(|it| it.text == "ebnf")
        };
        let is_ebnf = kind == Kind::Grammar
            && file.text[range.clone()].contains("ebnf")
            && settings(file, range.clone(), kind).iter().any(says_ebnf);
        Self::under(file, range, kind, is_ebnf)
    }

    fn under(file: &'s SourceFile, range: Range<usize>, kind: Kind, is_ebnf: bool) -> Self {
        Self {
            lines: TokenLines::new(file, range, Some(kind)),
            kind,
            is_ebnf,
            is_in_table: false,
            pending: Vec::new(),
        }
    }

    fn row(&self, tokens: &[Token<'s>]) -> Result<Form<'s>, Misfit<'s>> {
        let tokens = signs::in_row(tokens, self.kind);
        let row = parse(&tokens, None, |build, input| generated::RowParser::new().parse(build, input));
        row.map(|row| Form::Row(Box::new(row))).map_err(|at| (tokens, at))
    }

    fn production(&self, tokens: &[Token<'s>]) -> Result<Form<'s>, Misfit<'s>> {
        if self.is_ebnf {
            let tokens = signs::in_extended(tokens);
            let parsed =
                parse(&tokens, None, |build, input| generated::ExtendedParser::new().parse(build, input));
            return parsed.map_err(|at| (tokens, at));
        }
        parse(tokens, None, |build, input| generated::ProductionParser::new().parse(build, input))
            .map_err(|at| (tokens.to_vec(), at))
    }

    /// The first transition of a line. Where the signs lead nowhere, they may have been symbols.
    fn transitions(&mut self, tokens: &[Token<'s>], span: &mut Span) -> Result<Form<'s>, Misfit<'s>> {
        let parse = |tokens: &[Token<'s>]| {
            parse(tokens, Some(self.kind), |build, input| {
                generated::TransitionsParser::new().parse(build, input)
            })
        };
        let cut = signs::in_transitions(tokens, self.kind);
        let is_surely_cut =
            cut.iter().any(|token| matches!(token.kind, TokenKind::Delta | TokenKind::DrawnArrow));
        let rules = parse(&cut).or_else(|at| match is_surely_cut {
            true => Err((cut, at)),
            false => parse(tokens).map_err(|at| (tokens.to_vec(), at)),
        })?;
        self.pending.extend(
            rules.into_iter().rev().map(|(rule, span)| BodyLine { form: Form::Transition(rule), span }),
        );
        let first = self.pending.pop().ok_or((tokens.to_vec(), tokens.len()))?;
        *span = first.span;
        Ok(first.form)
    }
}

impl<'s> Iterator for Lines<'s> {
    type Item = BodyLine<'s>;

    fn next(&mut self) -> Option<BodyLine<'s>> {
        if let Some(line) = self.pending.pop() {
            return Some(line);
        }
        let TokenLine { setting: name, is_part, ref tokens, mut span, fault } = self.lines.next()?;
        if let Some(mut name) = name {
            let known = if is_part { self.kind.part(&name.text) } else { self.kind.setting(&name.text) };
            name.text = known.map_or(name.text, |known| known.name.into());
            self.is_in_table = known.is_some_and(|known| known.name == "table");
            let tokens = if is_part { &signs::without_full_stop(tokens)[..] } else { tokens };
            let setting = Setting { is_part, ..setting(name, known.map(|known| known.takes), tokens, fault) };
            return Some(BodyLine { form: Form::Setting(Box::new(setting)), span });
        }
        let parsed = if fault.is_some() {
            Err((tokens.to_vec(), 0))
        } else if self.is_in_table {
            plain::row(tokens).map_or_else(|| self.row(tokens), |row| Ok(Form::Row(Box::new(row))))
        } else if self.kind.is_grammar() {
            let plain = if self.is_ebnf { None } else { plain::production(tokens) };
            plain.map_or_else(|| self.production(tokens), |rule| Ok(Form::Production(rule)))
        } else {
            plain::transition(tokens)
                .map_or_else(|| self.transitions(tokens, &mut span), |rule| Ok(Form::Transition(rule)))
        };
        let broken = |(tokens, at)| Broken { tokens, at, is_in_table: self.is_in_table, fault };
        Some(BodyLine { form: parsed.unwrap_or_else(|error| Form::Broken(Box::new(broken(error)))), span })
    }
}

fn setting<'s>(
    name: Word<'s>,
    takes: Option<Takes>,
    tokens: &[Token<'s>],
    fault: Option<Diagnostic>,
) -> Setting<'s> {
    let values = |tokens: &[Token<'s>]| {
        parse(tokens, None, |build, input| generated::ValuesParser::new().parse(build, input))
    };
    let with_pairs =
        takes.filter(|&takes| takes == Takes::States).and_then(|_| values(&signs::in_list(tokens)?).ok());
    match with_pairs.map_or_else(|| values(tokens), Ok) {
        Ok(values) => Setting { name, is_part: false, values, stray: None, fault },
        Err(_) => {
            let is_sign = |token: &Token<'_>| !token.is_word() && token.kind != TokenKind::Comma;
            let values = tokens.iter().take_while(|token| !is_sign(token)).filter_map(Token::word);
            let arrow = tokens.iter().find(|token| token.kind == TokenKind::Arrow);
            let stray = arrow.or_else(|| tokens.iter().find(|token| is_sign(token))).cloned();
            Setting { name, is_part: false, values: values.map(Term::Word).collect(), stray, fault }
        }
    }
}

/// The settings of a body. Only lines that have a colon or `=` are lexed, so a checker can know every
/// setting before it reads the rules in one pass.
pub fn settings(file: &SourceFile, range: Range<usize>, kind: Kind) -> Vec<BodyLine<'_>> {
    let text = &file.text[..range.end];
    let mut found = Vec::new();
    let mut from = range.start;
    while let Some(colon) = memchr::memchr2(b':', b'=', &text.as_bytes()[from..]).map(|at| from + at) {
        let start = text[from..colon].rfind('\n').map_or(from, |at| from + at + 1);
        from = text[colon..].find('\n').map_or(text.len(), |at| colon + at);
        // Lexing only this line first keeps a long run of comments or alternatives linear.
        let mut this_line = RawTokens::new(text, start..from, Mode::of(Some(kind)));
        if this_line.any(|(raw, _)| raw == Raw::Setting) {
            let lines =
                Lines::under(file, start..range.end, kind, false).take_while(|line| line.span.start() < from);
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
    setting(Word::bare("alphabet", statement), None, &tokens, fault)
}

/// A text that is exactly one field of a transition.
pub fn field(file: &SourceFile, range: Range<usize>, kind: Kind) -> Option<Term<'_>> {
    let line = TokenLines::new(file, range.clone(), Some(kind)).next().filter(|line| line.fault.is_none())?;
    let parsed =
        parse(&line.tokens, None, |build, input| generated::OneFieldParser::new().parse(build, input));
    parsed.ok().filter(|term| term.span() == file.span(range))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Sources;

    #[test]
    fn the_short_cut_gives_what_the_grammar_does() {
        let words = [
            "p",
            "a",
            "a",
            "'x'",
            "`s t`",
            "(",
            ")",
            "(p",
            "a)",
            "*",
            "*q",
            "/",
            "∅",
            "δ",
            "=",
            "-",
            "-a",
            "q:",
            "for",
            "∀x∈Σ",
            ".",
        ];
        let mut taken = 0;
        for seed in 0..6000 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let (is_row, length) = (rng.bool(), rng.usize(2..6));
            let gap = |at| {
                if is_row {
                    " "
                } else if at + 2 == length {
                    " -> "
                } else {
                    ", "
                }
            };
            let text: String =
                (0..length).map(|at| format!("{}{}", rng.choice(words).unwrap(), gap(at))).collect();
            let file = Sources::default().add("", None, text.trim_end_matches([',', ' ']).to_owned());
            let mut lines = Lines::new(
                &file,
                0..file.text.len(),
                rng.choice([Kind::Nfa, Kind::Mealy, Kind::Pda]).unwrap(),
            );
            let TokenLine { setting: None, tokens, mut span, .. } = lines.lines.next().unwrap() else {
                continue;
            };
            let (quick, full) = match is_row {
                true => (plain::row(&tokens).map(|row| Form::Row(Box::new(row))), lines.row(&tokens)),
                false => {
                    (plain::transition(&tokens).map(Form::Transition), lines.transitions(&tokens, &mut span))
                }
            };
            if quick.is_some() {
                assert_eq!(format!("{quick:?}"), format!("{:?}", full.ok()), "{}", file.text);
                taken += 1;
            }
        }
        assert!(taken > 1000, "{taken}");
    }

    #[test]
    fn the_short_cut_for_productions_gives_what_the_grammar_does() {
        let (words, mut taken) = (["S", "aSb", "'x'", "`s t`", "|", "|", ",", "{", "}", "->"], 0);
        for seed in 0..2000 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let [left, right] = [rng.usize(0..3), rng.usize(0..6)]
                .map(|count| Vec::from_iter((0..count).map(|_| rng.choice(words).unwrap())).join(" "));
            let file = Sources::default().add("", None, format!("{left} -> {right}"));
            let mut lines = Lines::new(&file, 0..file.text.len(), Kind::Grammar);
            let tokens = lines.lines.next().unwrap().tokens;
            if let Some(quick) = plain::production(&tokens).map(Form::Production) {
                assert_eq!(format!("{quick:?}"), format!("{:?}", lines.production(&tokens).unwrap()));
                taken += 1;
            }
        }
        assert!(taken > 50, "{taken}");
    }
}
