//! The regex mode of the lexer.

use logos::{Lexer, Logos};
use unicode_segmentation::UnicodeSegmentation;

use super::{Operation, Token, Written, as_symbol, class, malformed, rewrite, shape};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{SourceFile, Span};
use crate::syntax::mistakes::name_at;
use crate::syntax::{lookalikes, quoted};
use crate::theory::alphabet::{Alphabet, is_empty_word, with_plain_forms};

/// A run of plain characters stops at these, whatever symbols the alphabet has.
const OPERATORS: &str = "|∣∪+⁺*∗?^∘◦·⋅()[]{}\\.∅'\"‘’“”„⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{200b}\u{feff}]+")]
enum Raw {
    #[regex(r"\||∣|∪")]
    Union,
    #[regex("∘|◦|·|⋅")]
    Concat,
    #[regex(r"\*|∗|\^ *(\*|∗)")]
    Star,
    #[regex(r"\+|⁺|\^ *\+")]
    Plus,
    #[token("?")]
    Optional,
    #[regex("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    Superscript,
    #[regex(r"\^ *[0-9]+")]
    BarePower,
    #[regex(r"\^? *\{[^{}]*\}")]
    Braces,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    Class,
    #[token("∅")]
    Empty,
    #[regex(r"[.\^{}\]∩]")]
    Stray,
    #[regex(r"[^\s\u{200b}\u{feff}]", priority = 0)]
    Symbol,
}

/// The tokens of the inside of a literal. Every `+` is a postfix operator for now.
pub fn tokenize(
    file: &SourceFile,
    literal: Span,
    alphabet: Option<&Alphabet>,
    diagnostics: &mut Diagnostics,
) -> Vec<(Token, Span)> {
    let inside = super::inside(file, literal);
    let mut lexer = Raw::lexer(&file.text[..inside.end()]);
    lexer.bump(inside.start());
    let reader = Reader { file, literal, start: inside.start(), end: inside.end(), alphabet };
    let mut tokens = Vec::new();
    while let Some(raw) = lexer.next() {
        match reader.token(raw.unwrap_or(Raw::Stray), &mut lexer) {
            Ok(token) => tokens.push((token, file.span(lexer.span()))),
            Err(diagnostic) => {
                diagnostics.push(reader.latex().unwrap_or(diagnostic));
                break;
            }
        }
    }
    tokens
}

pub struct Reader<'a> {
    pub file: &'a SourceFile,
    literal: Span,
    /// Just past the opening slash, and where the closing one is.
    start: usize,
    pub end: usize,
    pub alphabet: Option<&'a Alphabet>,
}

impl Reader<'_> {
    fn inside(&self) -> Span {
        self.file.span(self.start..self.end)
    }

    /// The one error of a regex that does not lex and has LaTeX in it.
    fn latex(&self) -> Option<Diagnostic> {
        let text = &self.file.text[self.start..self.end];
        let commands = text.match_indices('\\').filter(|&(at, _)| !text[..at].ends_with('\\'));
        let (at, (command, sign)) =
            commands.into_iter().find_map(|(at, _)| Some((at, lookalikes::leading_command(&text[at..])?)))?;
        let span = self.inside().part(at..at + command.len());
        let error = malformed(format!("`{command}` is LaTeX"), span, &format!("this is written `{sign}`"));
        let edit = (self.inside(), rewrite::without_latex(text)?);
        Some(rewrite::offer(error, "write the signs themselves", self.file, self.inside(), &[edit]))
    }

    fn token(&self, raw: Raw, lexer: &mut Lexer<'_, Raw>) -> Result<Token, Diagnostic> {
        let (text, span) = (lexer.slice(), self.file.span(lexer.span()));
        Ok(match raw {
            Raw::Union => Token::Union,
            Raw::Concat => Token::Concat,
            Raw::Open => Token::Open,
            Raw::Close => Token::Close,
            Raw::Star => Token::Postfix(Operation::Star),
            Raw::Plus => Token::Postfix(Operation::Plus),
            Raw::Optional => Token::Postfix(Operation::Optional),
            Raw::Empty => Token::Atom(Operation::AnyOf(Vec::new())),
            Raw::Superscript => {
                exactly(&String::from_iter(text.chars().filter_map(lookalikes::raised_digit)), span)?
            }
            Raw::BarePower => match text[1..].trim_start() {
                digit if digit.len() == 1 => exactly(digit, span)?,
                digits => return Err(self.ambiguous_power(digits, span)),
            },
            Raw::Braces => self.braces(text, span)?,
            Raw::Class => {
                let (operation, end) = class::read(self, span)?;
                lexer.bump(end - span.end());
                Token::Atom(operation)
            }
            Raw::Stray => return Err(self.stray(text, span)),
            Raw::Symbol => {
                let symbol = self.symbol(span.start(), true)?;
                lexer.bump(symbol.span.end() - span.end());
                Token::Atom(match &self.file.text[symbol.span.range()] {
                    written if written.parse().is_ok_and(is_empty_word) => Operation::Epsilon,
                    "Σ" | "∑" | "_" => Operation::AnyBut(Vec::new(), symbol.span),
                    _ => Operation::Symbol(symbol),
                })
            }
        })
    }

    /// The quoted, escaped or plain symbol that starts at an offset. A plain one is one character,
    /// or if `longest`, the longest symbol of the alphabet that fits.
    pub fn symbol(&self, start: usize, longest: bool) -> Result<Written, Diagnostic> {
        let rest = &self.file.text[start..self.end];
        let span = |length: usize| self.file.span(start..start + length);
        let character = |text: &'_ str| text.graphemes(true).next().unwrap_or("").to_owned();
        if let Some(escaped) = rest.strip_prefix('\\') {
            let (text, length) = match quoted::escape(rest) {
                Ok((character, length)) => (character.to_string(), length),
                Err(length) if escaped.starts_with(|first: char| first.is_ascii_alphanumeric()) => {
                    return Err(self.unknown_escape(&rest[..length], span(length)));
                }
                Err(_) => (character(escaped), 1 + character(escaped).len()),
            };
            return Ok(Written { text, span: span(length) });
        }
        if let Some(quote) = rest.chars().next().filter(|&first| quoted::is_quote(first) && first != '`') {
            let length = quoted::length(rest).ok_or_else(|| {
                malformed("this quote is never closed", span(quote.len_utf8()), "opened here")
                    .help(format!("to match the quote itself, write `\\{quote}`"))
            })?;
            let text = quoted::read(&rest[..length], span(length))?;
            if text.is_empty() {
                return Err(malformed(
                    "a symbol cannot be empty",
                    span(length),
                    "nothing between the quotes",
                )
                .help("for the empty word, write `ε` or `()`")
                .fix(span(length), "ε"));
            }
            return Ok(Written { text: text.into_owned(), span: span(length) });
        }
        let first = character(rest);
        let declared =
            self.alphabet.filter(|alphabet| longest && alphabet.has_long_symbol()).and_then(|alphabet| {
                // A longer symbol that holds an operator must be quoted, so look only at the run before it.
                let mut text = alphabet.text(alphabet.longest_prefix(rest)?);
                if let Some(operator) = text.find(|it: char| OPERATORS.contains(it) || it.is_whitespace()) {
                    text = alphabet.text(alphabet.longest_prefix(&rest[..operator])?);
                }
                (text.len() > first.len()).then_some(text)
            });
        let written = declared.unwrap_or(&first);
        let is_declared = self.alphabet.is_some_and(|alphabet| alphabet.find(written).is_some());
        let text = if is_declared { written.into() } else { with_plain_forms(written) };
        Ok(Written { text: text.into_owned(), span: span(written.len()) })
    }

    fn unknown_escape(&self, written: &str, span: Span) -> Diagnostic {
        let error = malformed(format!("`{written}` is not an escape"), span, "unknown escape")
            .note("a backslash only turns a special character into a symbol");
        let whole = self.literal;
        let mut pattern = String::from("pattern(");
        quoted::write(&self.file.text[self.inside().range()], '"', &mut pattern);
        let error = match written {
            "\\d" => error.help("for a digit, write `[0-9]`").fix(span, "[0-9]"),
            _ => error,
        };
        error.help("for a programmer's regex, write `pattern(\"…\")`").fix(whole, pattern + ")")
    }

    /// `{3}`, `{2,5}` or `{Name}`, perhaps after `^`.
    fn braces(&self, text: &str, span: Span) -> Result<Token, Diagnostic> {
        let open = text.find('{').unwrap_or(0) + 1;
        let padded = &text[open..text.len() - 1];
        let inside = padded.trim();
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        match inside {
            "*" | "∗" if text.starts_with('^') => return Ok(Token::Postfix(Operation::Star)),
            "+" if text.starts_with('^') => return Ok(Token::Postfix(Operation::Plus)),
            _ => {}
        }
        if is_number(inside) {
            return exactly(inside, span);
        }
        if let Some((min, max)) = inside.split_once(',').map(|(min, max)| (min.trim(), max.trim()))
            && is_number(min)
            && (max.is_empty() || is_number(max))
        {
            let (min, max) = (number(min, span)?, (!max.is_empty()).then(|| number(max, span)).transpose()?);
            return match max {
                Some(max) if max < min => Err(malformed(
                    format!("at least {min} is more than at most {max}"),
                    span,
                    "an empty range",
                )
                .suggest(span, Some(format!("{{{max},{min}}}")))),
                _ => Ok(Token::Postfix(Operation::Repeat { min, max })),
            };
        }
        let word = inside.trim_end_matches(['\'', '’', '′']);
        if word.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
            && word.chars().all(unicode_ident::is_xid_continue)
        {
            let start = open + padded.len() - padded.trim_start().len();
            let name = name_at(self.file, span.part(start..start + inside.len()));
            let is_power = text.starts_with('^');
            return Ok(if is_power {
                Token::Postfix(Operation::Power(name))
            } else {
                Token::Atom(Operation::Splice(name))
            });
        }
        let error = malformed("braces in a regex hold a count or a name", span, "neither");
        Err(match inside {
            _ if text.starts_with('^') => error.help("work the exponent out first: `let n = …`, then `^{n}`"),
            "" => error.help("for no words, write `∅` or `[]`").fix(span, "∅"),
            _ if inside.starts_with(',') => error.suggest(span, Some(format!("{{0{inside}}}"))),
            _ if inside.contains(',') => {
                let choice = format!("({})", Vec::from_iter(inside.split(',').map(str::trim)).join("|"));
                error.help(format!("for a choice, write `{choice}`")).fix(span, choice)
            }
            _ if shape::is_regex(inside) => error
                .help(format!("to group, write parentheses: `({inside})`"))
                .fix(span, format!("({inside})")),
            _ => error.help("the forms are `r{3}`, `r{2,5}` and `{Name}`; a brace as a symbol is `\\{`"),
        })
    }

    fn ambiguous_power(&self, digits: &str, span: Span) -> Diagnostic {
        let before = self.file.text[..span.start()].trim_end();
        let base = before
            .graphemes(true)
            .next_back()
            .filter(|last| last.starts_with(char::is_alphanumeric))
            .unwrap_or("");
        let (whole, first_digit) = (format!("^{{{digits}}}"), format!("^{} {}", &digits[..1], &digits[1..]));
        Diagnostic::error(Code::AmbiguousPower, format!("`{base}^{digits}` has two readings"))
            .at(span, "where does the exponent end?")
            .help(format!("for {digits} copies, write `{base}{whole}`"))
            .help(format!(
                "for {} copies and then `{}`, write `{base}{first_digit}`",
                &digits[..1],
                &digits[1..]
            ))
            .fix(span, whole)
            .fix(span, first_digit)
    }

    fn stray(&self, text: &str, span: Span) -> Diagnostic {
        let literally = format!("to match the symbol itself, write `\\{text}`");
        match text {
            "." => Diagnostic::error(Code::AmbiguousDot, "`.` has two readings")
                .at(span, "any symbol, or concatenation?")
                .help("for any symbol, write `Σ` or `_`, with an alphabet in force")
                .help("for concatenation, write `∘` or nothing at all")
                .help(literally)
                .fix(span, "Σ")
                .fix(span, "")
                .fix(span, "\\."),
            "^" => self.stray_caret(span),
            "∩" => {
                let error = malformed("a regex has no intersection", span, "not a regex operator")
                    .help("intersect two regexes instead: `/…/ & /…/`");
                let sides = Vec::from_iter(self.file.text[self.inside().range()].split('∩').map(str::trim));
                if !sides.iter().all(|side| shape::is_regex(side) || shape::is_textbook(side)) {
                    return error;
                }
                error.fix(self.literal, format!("(/{}/)", sides.join("/ & /")))
            }
            "{" => as_symbol(malformed("this `{` is never closed", span, "opened here"), text, span),
            _ => {
                let error = malformed(format!("this `{text}` closes nothing"), span, "nothing is open here");
                let grouped = self.file.text[self.inside().range()].replace('[', "(").replace(']', ")");
                if text == "]" && shape::is_regex(&grouped) {
                    let help = "square brackets are a class, and do not nest; to group, write parentheses";
                    return rewrite::offer(
                        error,
                        help,
                        self.file,
                        self.inside(),
                        &[(self.inside(), grouped)],
                    );
                }
                as_symbol(error, text, span)
            }
        }
    }

    /// An anchor, or the start of an exponent that is no number.
    fn stray_caret(&self, span: Span) -> Diagnostic {
        let (inside, text) = (self.inside(), &self.file.text[self.inside().range()]);
        let error =
            malformed("`^` needs an exponent", span, "expected a digit, `*`, `+` or `{…}` after this");
        if self.file.text[self.start..span.start()].trim().is_empty() {
            let end = (text.ends_with('$') && !text.ends_with("\\$"))
                .then(|| inside.part(text.len() - 1..text.len()));
            let edits: Vec<_> = [span].into_iter().chain(end).map(|it| (it, String::new())).collect();
            let help = "a regex always matches a whole word, so leave out the anchors";
            return rewrite::offer(error, help, self.file, inside, &edits);
        }
        match self.file.text[span.end()..self.end].chars().next().filter(char::is_ascii_alphabetic) {
            Some(letter) => {
                let exponent = format!("^{letter}");
                let places: Vec<_> =
                    text.match_indices(&exponent).map(|(at, _)| inside.part(at..at + 2)).collect();
                let error = rewrite::free_exponent(error, self.file, self.literal, letter, &places);
                let named = format!("^{{{letter}}}");
                if letter == 'R' {
                    error
                } else {
                    error.note(format!("an `int` named `{letter}` is written `{named}`"))
                }
            }
            None => error.help("the forms are `r^3`, and `r^{k}` for a variable"),
        }
    }
}

fn exactly(digits: &str, span: Span) -> Result<Token, Diagnostic> {
    number(digits, span).map(|count| Token::Postfix(Operation::Repeat { min: count, max: Some(count) }))
}

fn number(digits: &str, span: Span) -> Result<u32, Diagnostic> {
    digits.parse().map_err(|_| {
        Diagnostic::error(Code::Limit, "this repetition count is too large")
            .at(span, "more copies than a machine can have states")
            .note(format!("the largest count is {}", u32::MAX))
    })
}
