//! Statements in another notation: a book's tuples and sets, LaTeX, and other languages' comments.
//!
//! None of these parses, so each only chooses the words and the fix of an error.

use super::lexer::Lexeme;
use super::lookalikes;
use super::mistakes::Mistake;
use super::regex::shape;
use super::token::Token;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::{SourceFile, Span};

/// A longer statement is not one that was copied from a page.
const LONGEST: usize = 2000;

fn error(message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message).at(span, label)
}

fn rewritten(error: Diagnostic, span: Span, new: String) -> Diagnostic {
    error.help(format!("write `{}`", wording::clip(new.trim(), 120))).fix(span, new)
}

/// The error for another language's comment sign.
pub fn comment(sign: &str, span: Span) -> Diagnostic {
    error(format!("`{sign}` does not start a comment"), span, "read as an operator")
        .help("start a comment with `//`")
        .fix(span, "//")
}

/// The error for a regex that stands where an expression does.
pub fn bare_regex(text: &str, span: Span) -> Diagnostic {
    rewritten(error("a regex goes between slashes", span, "read as an expression"), span, format!("/{text}/"))
}

/// The error for a LaTeX command at the start of a span that is no token.
pub fn latex(file: &SourceFile, start: usize) -> Option<Diagnostic> {
    let rest = &file.text[start..];
    let math = rest.strip_prefix('$').and_then(|inside| inside.split_once('$')).map(|(inside, _)| inside);
    let (command, sign) = lookalikes::leading_command(math.unwrap_or(rest))?;
    let span = file.span(start..start + command.len() + if math == Some(command) { 2 } else { 0 });
    let sign = match sign {
        "∧" => "and",
        "∨" => "or",
        "¬" => "not",
        "Σ" => "/Σ/",
        "∖" => "-",
        sign => sign,
    };
    let error = error(format!("`{command}` is LaTeX"), span, "not read here");
    math.is_none_or(|math| math == command).then(|| rewritten(error, span, sign.to_owned()))
}

impl Mistake<'_> {
    /// The error, if the statement as a whole is in a notation that we know. Nothing inside it is then reported.
    pub fn in_other_notation(&self) -> Option<Diagnostic> {
        if self.span().range().len() > LONGEST || self.statement.iter().any(|it| it.token == Token::Unclosed)
        {
            return self.foreign_comment().filter(|_| self.token(self.at) != Some(Token::Unclosed));
        }
        (self.foreign_comment())
            .or_else(|| self.part_of_a_machine())
            .or_else(|| self.set_of_words())
            .or_else(|| self.without_slashes())
            .or_else(|| self.foreign_operator())
            .or_else(|| self.missing_sign())
    }

    fn between(&self, first: usize, last: usize) -> (&str, Span) {
        let span = self.file.span(self.statement[first].start..self.statement[last].end);
        (&self.file.text[span.range()], span)
    }

    /// The source from a token to the end of the statement.
    fn tail(&self, first: usize) -> Option<(&str, Span)> {
        (first < self.statement.len()).then(|| self.between(first, self.statement.len() - 1))
    }

    /// The index of the `=` in `M =`, `let M =` or `dfa M =`.
    fn naming_equals(&self) -> Option<usize> {
        let name = usize::from(matches!(self.token(0)?, Token::Let | Token::Kind(_)));
        (self.token(name)? == Token::Name && self.token(name + 1)? == Token::Equals).then_some(name + 1)
    }

    fn foreign_comment(&self) -> Option<Diagnostic> {
        let (whole, span) = self.tail(0)?;
        if let Some(inside) = whole.strip_prefix("(*").and_then(|rest| rest.strip_suffix("*)")) {
            let error = error("`(*` does not start a comment", span.part(0..2), "read as an expression");
            return Some(error.help("start each line of a comment with `//`").fix(span, as_comment(inside)));
        }
        let line_start = self.file.line_range(self.file.line_index(self.span_of(self.at).start())).start;
        let is_prose = self.at > 0 && self.token(self.at - 1) == Some(Token::Name);
        let sign = |(index, lexeme): (usize, &Lexeme)| {
            let rest = &self.file.text[lexeme.start..];
            let sign = ["--", "%"].into_iter().find(|sign| rest.starts_with(sign))?;
            // After a value, `%` is the remainder, unless what follows is a sentence.
            let is_comment = sign == "--" || index == self.at || (is_prose && index + 2 == self.at);
            let length = rest.len() - rest.trim_start_matches(&sign[..1]).len();
            (is_comment && lexeme.start >= line_start)
                .then(|| comment(sign, self.file.span(lexeme.start..lexeme.start + length)))
        };
        self.statement.iter().enumerate().take(self.at + 1).find_map(sign)
    }

    /// `δ(q, a) = p`, `M = (Q, Σ, δ, q0, F)`, `Q = {…}` and `Σ = {…}`.
    fn part_of_a_machine(&self) -> Option<Diagnostic> {
        let (whole, span) = self.tail(0)?;
        let inside = |what: &str, example: &str| {
            error(format!("{what} belongs inside a declaration"), span, "outside any machine").help(format!(
                "put it between the braces, as in `dfa M {{ {} }}`; `auto doc dfa` has a whole example",
                wording::short_or(example, "…")
            ))
        };
        if matches!(self.text(0), "δ" | "delta" | "Δ") && self.token(1) == Some(Token::OpenParen) {
            return Some(inside("a transition", whole));
        }
        let equals = self.naming_equals()?;
        let (name, (value, _)) = (self.text(equals - 1), self.tail(equals + 1)?);
        let is_set = value.starts_with('{') && value.ends_with('}') && !value.contains(['|', '"', ':']);
        match name {
            "Σ" | "Sigma" | "sigma" if is_set => {
                let error = error("an alphabet is declared with `alphabet`", span, "a set is not a value");
                Some(rewritten(error, span, format!("alphabet {value}")))
            }
            "Q" | "F" | "Γ" | "V" if is_set && equals == 1 => Some(inside("this set", whole)),
            _ if value.starts_with('(') && value.ends_with(')') => {
                let mut depth = 0;
                let is_outer_comma = |lexeme: &&Lexeme| {
                    depth += i32::from(matches!(lexeme.token, Token::OpenParen | Token::OpenBracket));
                    depth -= i32::from(matches!(lexeme.token, Token::CloseParen | Token::CloseBracket));
                    depth == 1 && lexeme.token == Token::Comma
                };
                let example = match self.statement.iter().filter(is_outer_comma).count() + 1 {
                    4 => format!("grammar {name} {{ S -> aSb | ε }}"),
                    5 => format!("dfa {name} {{ start: q0; accept: q1; q0, 0 -> q1 }}"),
                    6 | 7 => format!("pda {name} {{ … }}` or `tm {name} {{ … }}"),
                    _ => return None,
                };
                let error =
                    error("a machine or a grammar is not written as a tuple", span, "there are no tuples");
                Some(error.help(format!("list its parts between braces, as in `{example}`")))
            }
            _ => None,
        }
    }

    /// `{"a", "b"}`, `{a, ab}` and `{}`.
    fn set_of_words(&self) -> Option<Diagnostic> {
        let at = if self.at == 1 && self.naming_equals() == Some(1) { 2 } else { self.at };
        let (text, span) = (at < self.statement.len()).then(|| self.between(at, at))?;
        let inside = text.strip_prefix('{')?.strip_suffix('}')?.trim();
        let word = |item: &str| match item.trim() {
            word @ ("ε" | "λ") => Some(word.to_owned()),
            word if word.len() > 1 && word.starts_with('"') && word.ends_with('"') => Some(word.to_owned()),
            word => {
                (!word.is_empty() && word.chars().all(char::is_alphanumeric)).then(|| format!("\"{word}\""))
            }
        };
        let words: Vec<String> = inside.split_terminator(',').map(word).collect::<Option<_>>()?;
        let mut language =
            if words.is_empty() { "∅".into() } else { format!("language([{}])", words.join(", ")) };
        let mut span = span;
        if self.token(at + 1) == Some(Token::Star) && !self.token(at + 2).is_some_and(Token::ends_operand) {
            (language, span) = (format!("star({language})"), span.to(self.span_of(at + 1)));
        }
        let error = error("braces round a list do not make a value", span, "expected a value");
        match at == self.at {
            true => self.expects_value().then(|| rewritten(error, span, language)),
            false => {
                Some(rewritten(error, self.span_of(0).to(span), format!("let {} = {language}", self.text(0))))
            }
        }
    }

    /// A regex as a whole statement or argument, or as one side of `=`, `==` or `in`.
    fn without_slashes(&self) -> Option<Diagnostic> {
        use Token::{CloseParen, Comma, Compare, Equals, In, NotIn, OpenParen};
        let opens_value = |&index: &usize| match index.checked_sub(1).and_then(|before| self.token(before)) {
            Some(OpenParen) => {
                index > 1 && self.text(index - 2).len() > 2 && !shape::is_textbook(self.text(index - 2))
            }
            before => matches!(before, None | Some(Equals | Compare(_) | In | NotIn | Comma)),
        };
        let regex = |first: usize| {
            let mut depth = 0;
            let value = self.statement.get(first..)?.iter().take_while(|it| {
                depth += i32::from(it.token == OpenParen) - i32::from(it.token == CloseParen);
                depth >= 0 && !matches!(it.token, Compare(_) | Comma)
            });
            let length = value.count();
            let (text, span) = self.between(first, first + length.checked_sub(1)?);
            let is_declared = self.text(0) == "regex" && first == 3;
            let is_regex = shape::is_regex(text) && (is_declared || shape::is_textbook(text));
            // `x*` on its own may as well be the star of a language.
            let is_name =
                length == 2 && self.token(first) == Some(Token::Name) && !text.starts_with(['a', 'b', 'Σ']);
            (is_regex && !is_name && self.at <= first + length).then(|| bare_regex(text, span))
        };
        (0..=self.at).filter(opens_value).find_map(regex)
    }

    /// Two values side by side, or a name and its value.
    fn missing_sign(&self) -> Option<Diagnostic> {
        let (before, here) = (self.span_of(self.at.checked_sub(1)?), self.span_of(self.at));
        let gap = self.file.span(before.end()..here.start());
        let missing =
            |what: &str| error(format!("expected {what} before this"), here, "nothing joins the two");
        let is_capital = |index: usize| self.text(index).starts_with(char::is_uppercase);
        match (self.token(0)?, self.token(self.at - 1)?, self.token(self.at)?) {
            (Token::Kind(_) | Token::Let, Token::Name, Token::Regex) if self.at == 2 => {
                Some(missing("`=`").help("write `=`").fix(gap, " = "))
            }
            (Token::Kind(_), _, Token::Colon) if self.at == 2 && self.token(3) == Some(Token::Regex) => Some(
                error("a value is named with `=`", here, "expected `=`").help("write `=`").fix(here, " ="),
            ),
            _ if !self.expects_operator() => None,
            (_, Token::String | Token::Int, Token::String) => {
                Some(missing("an operator").help("to join strings, write `+`").fix(gap, " + "))
            }
            (_, Token::Name | Token::Regex, Token::Name | Token::Regex)
                if [self.at - 1, self.at]
                    .into_iter()
                    .all(|at| is_capital(at) || self.token(at) == Some(Token::Regex))
                    && !matches!(
                        self.token(self.at + 1),
                        Some(Token::Name | Token::Body(_) | Token::Equals)
                    ) =>
            {
                Some(missing("an operator").help("to concatenate languages, write `∘`").fix(gap, " ∘ "))
            }
            _ => None,
        }
    }

    /// The index at which the operand that ends at `last` starts.
    fn operand_start(&self, last: usize) -> Option<usize> {
        let mut depth = 0;
        let start = (0..=last).rfind(|&index| {
            depth += i32::from(self.token(index) == Some(Token::CloseParen));
            depth -= i32::from(self.token(index) == Some(Token::OpenParen));
            depth == 0
        })?;
        let is_call = start < last && start > 0 && self.token(start - 1) == Some(Token::Name);
        let is_operand = matches!(
            self.token(last)?,
            Token::Name | Token::Regex | Token::CloseParen | Token::String | Token::Int
        );
        is_operand.then_some(start - usize::from(is_call))
    }

    /// A book's sign after a value, or between two.
    fn foreign_operator(&self) -> Option<Diagnostic> {
        let (text, here) = (self.text(self.at), self.span_of(self.at));
        let previous = self.at.checked_sub(1).map_or("", |index| self.text(index));
        let starts_value = |index: usize| {
            use Token::*;
            matches!(self.token(index), Some(Name | Regex | OpenParen | Tilde | EmptySet))
        };
        // The operand before the signs from `first` to `last`, and those signs, as a call.
        let as_call = |first: usize, last: usize, what: &str, call: &dyn Fn(&str) -> String| {
            let start = self.operand_start(first.checked_sub(1)?)?;
            let (sign, at) = self.between(first, last);
            let error = error(format!("outside a regex, `{sign}` is not {what}"), at, "not an operator here");
            Some(rewritten(error, self.between(start, last).1, call(self.between(start, first - 1).0)))
        };
        let star = |first, last| as_call(first, last, "the star", &|it| format!("star({it})"));
        let plus = |first, last| as_call(first, last, "one or more", &|it| format!("({it} ∘ star({it}))"));
        let respell = |new: &str| {
            Some(rewritten(
                error(format!("`{text}` is not an operator"), here, "unknown operator"),
                here,
                new.into(),
            ))
        };
        let follows_value =
            self.at > 0 && self.operand_start(self.at - 1).is_some() && self.expects_operator();
        match (previous, text) {
            ("^", "*" | "∗") => star(self.at - 1, self.at),
            ("^", "+") => plus(self.at - 1, self.at),
            ("*" | "∗", _) if self.expects_value() && self.token(self.at) != Some(Token::Invalid) => {
                star(self.at - 1, self.at - 1)
            }
            (":", "=") if self.at == 3 && self.token(0) == Some(Token::Let) => {
                let sign = self.between(2, 3).1;
                Some(rewritten(
                    error("a value is named with `=`", sign, "unknown operator"),
                    sign,
                    "=".into(),
                ))
            }
            (_, "." | ",") if self.at + 1 == self.statement.len() && self.at > 0 && self.expects_end() => {
                let what = if text == "." { "a full stop" } else { "a comma" };
                let error =
                    error(format!("a statement does not end in {what}"), here, "the line's end is enough");
                Some(error.help("remove it").fix(here, ""))
            }
            (_, "|") if self.expects_value() && self.text(self.at + 2) == "|" => {
                let (span, word) = (self.between(self.at, self.at + 2).1, self.text(self.at + 1));
                let error = error("bars do not give a length", span, "`|` is union");
                Some(rewritten(error, span, format!("len({word})")))
            }
            _ if !follows_value => None,
            (_, "⁺") => plus(self.at, self.at),
            (_, "ᴿ") => as_call(self.at, self.at, "reversal", &|it| format!("reverse({it})")),
            (_, "U" | "u") if starts_value(self.at + 1) => respell("∪"),
            (_, "≡" | "≈") => respell("=="),
            (_, "•" | "∙") => respell("∘"),
            _ if lookalikes::meant_sign(text).is_some_and(|sign| sign == "*") => star(self.at, self.at),
            _ => {
                let digits = self.file.text[here.start()..].chars().map_while(lookalikes::raised_digit);
                let digits: String = digits.collect();
                let length = self.file.text[here.start()..].chars().take(digits.len()).map(char::len_utf8);
                let span = self.file.span(here.start()..here.start() + length.sum::<usize>());
                let error = error("outside a regex, an exponent follows `^`", span, "not read here");
                (!digits.is_empty()).then(|| rewritten(error, span, format!("^{digits}")))
            }
        }
    }
}

/// The inside of a bracketed comment, as lines of ours.
pub fn as_comment(inside: &str) -> String {
    Vec::from_iter(inside.trim().lines().map(|line| format!("// {}", line.trim()))).join("\n")
}
