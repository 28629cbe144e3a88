//! Says what is wrong with a statement that does not parse, in the words of the person who wrote it.

use super::ast::{Lost, Name};
use super::lexer::Lexeme;
use super::token::{KEYWORDS, Token};
use super::{lookalikes, quoted};
use crate::diagnostic::wording::{self, clip};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};

/// What other languages and tools call our keywords.
const FOREIGN_KEYWORDS: [(&[&str], &str); 9] = [
    (&["def", "fun", "func", "function"], "fn"),
    (&["var", "val", "const", "language"], "let"),
    (&["include", "use", "load"], "import"),
    (&["automaton", "fa", "fsm", "machine"], "dfa"),
    (&["enfa", "ndfa"], "nfa"),
    (&["cfg"], "grammar"),
    (&["npda"], "pda"),
    (&["turing", "dtm"], "tm"),
    (&["re", "regexp"], "regex"),
];

/// The terminals that the generated parser would have taken, by their names in the grammar.
pub struct Expected<'a>(pub &'a [String]);

impl Expected<'_> {
    fn has(&self, terminal: &str) -> bool {
        self.0.iter().any(|name| name.trim_matches('"') == terminal)
    }

    fn describe(&self) -> String {
        if self.has("REGEX") {
            return if self.has("let") { "a statement" } else { "a value" }.to_owned();
        }
        if self.has("KIND") {
            return if self.has("NAME") { "a type" } else { "a kind such as `dfa`" }.to_owned();
        }
        let named =
            [("NAME", "a name"), ("STRING", "a text in double quotes"), ("BODY", "`{`"), ("BLOCK", "`{`")];
        let mut wanted: Vec<String> = named
            .iter()
            .filter(|(terminal, _)| self.has(terminal))
            .map(|(_, words)| (*words).to_owned())
            .collect();
        let after_value = self.has("^");
        let signs: &[&str] =
            if after_value { &[",", ")", "]"] } else { &["=", ":", "in", "(", ",", ")", "]"] };
        if self.has("NEWLINE") {
            wanted.push("the end of the statement".to_owned());
        } else {
            wanted.extend(signs.iter().filter(|sign| self.has(sign)).map(|sign| format!("`{sign}`")));
        }
        if wanted.is_empty() { "an operator".to_owned() } else { wording::plain_list(wanted, "or") }
    }
}

pub struct Mistake<'a> {
    pub file: &'a SourceFile,
    /// The tokens of the statement. There is at least one.
    pub statement: &'a [Lexeme],
    /// The index of the token that does not fit, which is past the end if one is missing.
    pub at: usize,
    pub expected: Expected<'a>,
}

impl Mistake<'_> {
    pub(super) fn token(&self, index: usize) -> Option<Token> {
        self.statement.get(index).map(|lexeme| lexeme.token)
    }

    pub(super) fn text(&self, index: usize) -> &str {
        self.statement.get(index).map_or("", |lexeme| &self.file.text[lexeme.range()])
    }

    pub(super) fn span_of(&self, index: usize) -> Span {
        match self.statement.get(index) {
            Some(braces @ Lexeme { token: Token::Body(_) | Token::Block(_), .. }) => {
                self.file.span(braces.start..braces.start + 1)
            }
            Some(lexeme) => self.file.span(lexeme.range()),
            None => self.span().after(),
        }
    }

    fn previous(&self) -> Option<Token> {
        self.token(self.at.checked_sub(1)?)
    }

    pub fn span(&self) -> Span {
        let ends = self.statement.first().zip(self.statement.last());
        self.file.span(ends.map_or(0..0, |(first, last)| first.start..last.end))
    }

    pub(super) fn expects_value(&self) -> bool {
        self.expected.has("REGEX")
    }

    pub(super) fn expects_operator(&self) -> bool {
        self.expected.has("^")
    }

    pub(super) fn expects_end(&self) -> bool {
        self.expected.has("NEWLINE")
    }

    /// Whether a next line could supply what is missing.
    pub fn could_go_on(&self) -> bool {
        let awaits_braces = self.expected.has("BODY") || self.expected.has("BLOCK");
        awaits_braces || self.previous().is_some_and(Token::continues_line)
    }

    /// The keyword that the first word of the statement was probably meant to be.
    fn intended_keyword(&self) -> Option<&'static str> {
        if self.token(0) != Some(Token::Name) || self.at != 1 || self.statement.len() < 2 {
            return None;
        }
        let word = self.text(0).to_lowercase();
        let foreign = FOREIGN_KEYWORDS.iter().find(|(words, _)| words.contains(&word.as_str()));
        let starters = ["alphabet", "assert", "explain", "for", "given", "import", "let", "test", "fn", "if"];
        let keywords = starters.into_iter().chain(Kind::all().map(Kind::keyword));
        foreign.map(|&(_, keyword)| keyword).or_else(|| wording::nearest(self.text(0), keywords))
    }

    pub fn lost(&self) -> Lost {
        let name =
            |index| (self.token(index) == Some(Token::Name)).then(|| name_at(self.file, self.span_of(index)));
        let value = |index| name(index).map_or(Lost::Nothing, Lost::Value);
        let first = match self.token(1) {
            Some(Token::Equals | Token::Colon) if self.token(0) == Some(Token::Name) => return value(0),
            _ => self.intended_keyword().map(Token::of_word).or(self.token(0)),
        };
        match first {
            Some(Token::Alphabet) => Lost::Alphabet,
            Some(Token::Import) => Lost::AnyName,
            Some(Token::Fn) => name(1).map_or(Lost::Nothing, Lost::Function),
            Some(Token::Given) => value(self.statement.len() - 1),
            Some(Token::Let | Token::Kind(_)) => value(1),
            Some(Token::Name) if matches!(self.token(2), Some(Token::Body(_) | Token::Equals)) => value(1),
            _ => Lost::Nothing,
        }
    }

    /// The diagnostic, unless this mistake has been reported already.
    pub fn explain(&self) -> Option<Diagnostic> {
        match self.token(self.at) {
            Some(Token::Unclosed) => None,
            Some(Token::Invalid) => Some(invalid_text(self.file, self.statement[self.at], self.previous())),
            _ => Some(
                self.foreign_statement().or_else(|| self.known_slip()).unwrap_or_else(|| self.unexpected()),
            ),
        }
    }

    fn error(&self, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Syntax, message).at(self.span_of(self.at), label)
    }

    /// A statement that starts with a name and is no expression.
    fn foreign_statement(&self) -> Option<Diagnostic> {
        if self.token(0) != Some(Token::Name) || self.at != 1 {
            return None;
        }
        let (word, start) = (self.text(0), self.span_of(0));
        let at_word =
            |message: String, label: &str| Diagnostic::error(Code::Syntax, message).at(start, label);
        Some(match (self.token(1)?, word) {
            (Token::Equals, _) => self
                .error("a value is named with `let`", "there is no assignment")
                .help(format!("write `let {word} = …`; to compare two values, write `==`"))
                .fix(start.before(), "let "),
            (Token::Arrow | Token::Comma | Token::Colon, _) => self
                .error("a rule or a setting belongs inside a declaration", "not part of a statement")
                .help(
                    "put it between the braces of a declaration, such as `dfa M { … }` or `grammar G { … }`",
                ),
            (_, "return") => at_word("there is no `return`".into(), "not a keyword")
                .help("the last expression of a function is its result"),
            (_, "while") => at_word("there is no `while`".into(), "not a keyword")
                .help("write `for x in list { … }`, or a function that calls itself"),
            (_, "elif" | "elsif") => at_word(format!("there is no `{word}`"), "not a keyword")
                .help("write `else if`")
                .fix(start, "else if"),
            (_, "print") => {
                let arguments = self.span_of(1).to(self.span());
                let call = format!("({})", &self.file.text[self.span_of(1).start()..arguments.end()]);
                let error = self.error("`print` is a function", "expected `(`").help("write `print(…)`");
                error.fix(self.file.span(start.end()..arguments.end()), call)
            }
            _ if matches!(self.token(2), Some(Token::Body(_))) => {
                at_word(format!("`{word}` is not a kind of machine or grammar"), "unknown kind")
                    .note(format!(
                        "the kinds are {}",
                        Vec::from_iter(Kind::all().map(Kind::keyword)).join(", ")
                    ))
                    .suggest(start, self.intended_keyword())
            }
            _ => at_word(format!("`{word}` does not start a statement"), "not a keyword")
                .suggest(start, Some(self.intended_keyword()?)),
        })
    }

    fn known_slip(&self) -> Option<Diagnostic> {
        let (found, text, here) = (self.token(self.at), self.text(self.at), self.span_of(self.at));
        let after_value = self.previous().is_some_and(Token::ends_operand)
            && !["=", ":", "BODY", "as"].iter().any(|it| self.expected.has(it));
        let is_reserved = KEYWORDS.iter().any(|(keyword, _)| *keyword == text)
            || matches!(found, Some(Token::Kind(_) | Token::Epsilon));
        Some(match (self.token(0)?, self.previous(), found) {
            (Token::Alphabet, ..) if self.at == 1 => {
                let rest = self.file.span(self.span_of(0).end()..self.span().end());
                let symbols = self.file.text[rest.range()].trim_matches([' ', '=', ':', '{', '}', '[', ']']);
                let braced = format!(" {{ {} }}", if symbols.is_empty() { "a, b" } else { symbols });
                self.error("the symbols of an `alphabet` statement go in braces", "expected `{`")
                    .help(format!("write `alphabet{}`", clip(&braced, 60)))
                    .fix(rest, braced)
            }
            (_, Some(Token::Kind(kind)), Some(Token::Body(_))) => self
                .error(format!("this {kind} has no name"), "expected a name before this")
                .help(format!("declare it as `{kind} M {{ … }}`"))
                .fix(self.span_of(self.at - 1).after(), " M"),
            (Token::Kind(kind), Some(Token::Equals), Some(Token::Body(_))) => self
                .error("a body follows its name directly", "expected a value after `=`")
                .help(format!("drop the `=`: `{kind} {} {{ … }}`", self.text(1)))
                .fix(self.span_of(self.at - 1).to(here.before()), ""),
            (Token::Fn, Some(Token::Name), Some(Token::Comma | Token::CloseParen))
                if self.expected.has(":") =>
            {
                self.error(
                    format!("the parameter `{}` has no type", self.text(self.at - 1)),
                    "expected `:` and a type",
                )
                .help(format!("write, for example, `{}: string`", self.text(self.at - 1)))
                .fix(self.span_of(self.at - 1).after(), ": string")
            }
            _ if is_reserved && self.expected.has("NAME") && !self.expected.has("KIND") => self
                .error(format!("`{text}` is reserved, and cannot be a name"), "expected a name")
                .help("choose another name"),
            (_, None, Some(operator)) if operator.is_binary_operator() => self
                .error(format!("a statement cannot start with `{text}`"), "nothing on its left")
                .help("to continue an expression on the next line, end the line above with the operator"),
            (_, _, Some(Token::Compare(_) | Token::In | Token::NotIn))
                if after_value && !self.expected.has("COMPARE") && self.expected.has("and") =>
            {
                self.error("comparisons do not chain", "a second comparison")
                    .help("join two comparisons with `and`, as in `a < b and b < c`")
            }
            (_, _, Some(Token::Equals)) if after_value => {
                self.error("`=` does not compare", "expected `==`").help("write `==`").fix(here, "==")
            }
            (_, _, Some(Token::CloseParen | Token::CloseBracket | Token::CloseBrace))
                if found == Some(Token::CloseBrace) || self.expected.has("NEWLINE") =>
            {
                self.error(format!("this `{text}` closes nothing"), "no bracket is open here")
                    .help("remove it")
                    .fix(here, "")
            }
            (_, _, Some(Token::Block(_))) if self.expected.has("REGEX") => self
                .error("braces do not make a value", "expected a value")
                .help(r#"a list is `["a", "b"]`, and the language of its words is `language(["a", "b"])`"#),
            (_, Some(Token::Star), _) | (_, Some(Token::Caret), Some(Token::Star))
                if self.expected.has("REGEX") =>
            {
                self.unexpected().help("outside a regex, the star of a language is `star(L)`")
            }
            (_, _, Some(Token::And | Token::Or)) if self.expected.has("REGEX") => self
                .unexpected()
                .note(format!("`{text}` is a value only as a whole argument or list element")),
            _ => return None,
        })
    }

    fn unexpected(&self) -> Diagnostic {
        let wanted = self.expected.describe();
        let message = match self.token(self.at) {
            None => format!("expected {wanted} after `{}`", clip(self.text(self.at.saturating_sub(1)), 40)),
            Some(Token::Body(_) | Token::Block(_)) => format!("expected {wanted}, found `{{`"),
            Some(_) => format!("expected {wanted}, found `{}`", clip(self.text(self.at), 40)),
        };
        self.error(message, format!("expected {wanted}"))
    }
}

/// The name that is written at a span, with its primes made straight.
pub fn name_at(file: &SourceFile, span: Span) -> Name {
    Name { text: lookalikes::with_straight_primes(&file.text[span.range()]), span }
}

/// The report of text that is no token.
pub fn invalid_text(file: &SourceFile, lexeme: Lexeme, previous: Option<Token>) -> Diagnostic {
    let (text, span) = (&file.text[lexeme.range()], file.span(lexeme.range()));
    let first = text.chars().next().unwrap_or(' ');
    let opener = span.part(0..first.len_utf8());
    let error = |message: &str, label: &str| Diagnostic::error(Code::Syntax, message).at(span, label);
    let respell = |spelling: &str| {
        error(&format!("`{text}` is not an operator"), "unknown operator")
            .help(format!("write `{}`", spelling.trim()))
            .fix(span, spelling)
    };
    let unclosed = |what: &str, closer: char| {
        Diagnostic::error(Code::Unclosed, format!("this {what} is never closed"))
            .at(opener, "opened here")
            .help(format!("end it with `{closer}` on the same line"))
    };
    if let Some(error) = super::foreign::latex(file, lexeme.start) {
        return error;
    }
    match first {
        '/' if text.starts_with("/* ") || text.trim_end() == "/*" => {
            let rest = &file.text[lexeme.start + 2..];
            let error = Diagnostic::error(Code::Syntax, "`/*` does not start a comment")
                .at(span.part(0..2), "read as the start of a regex")
                .help("start each line of a comment with `//`");
            let (inside, length) =
                rest.find("*/").map_or((&text[2..], text.len()), |end| (&rest[..end], end + 4));
            error.fix(file.span(lexeme.start..lexeme.start + length), super::foreign::as_comment(inside))
        }
        '#' => Diagnostic::error(Code::Syntax, "`#` does not start a comment")
            .at(opener, "`#` is kept free, for it is a common tape symbol")
            .help("start a comment with `//`")
            .fix(opener, "//"),
        '/' if previous.is_some_and(Token::ends_operand) => {
            error("`/` starts a regex, and does not divide", "not an operator")
                .help("write `div(a, b)` for numbers, or `quotient(A, B)` for languages")
        }
        '/' => unclosed("regex", '/'),
        '"' | '“' | '”' | '„' => unclosed("string", '"'),
        '\'' | '‘' if text.chars().count() > 1 => {
            let inside = text.trim_matches(quoted::is_quote);
            error("a string takes double quotes", "single quotes")
                .help(format!("write `\"{inside}\"`"))
                .fix(span, format!("\"{inside}\""))
        }
        '0'..='9' => error("there are only whole numbers", "a fraction"),
        '&' | '∧' => respell("and"),
        '|' | '∨' => respell("or"),
        '!' | '¬' => error(&format!("`{text}` is not an operator"), "unknown operator")
            .help("for the opposite of a `bool`, write `not`")
            .help("for the complement of a language, write `~`")
            .fix(span, "not ")
            .fix(span, "~"),
        '·' | '⋅' => respell("∘"),
        '\\' | '∖' => respell("-"),
        '×' => respell("*"),
        '.' => error("there are no methods or fields", "unexpected `.`").help(
            "call a function, as in `minimize(A)`; to concatenate languages, write `concat(A, B)` or `A ∘ B`",
        ),
        _ if quoted::is_invisible(first) => {
            error(&format!("unexpected character U+{:04X}", first as u32), "an invisible character")
                .help("remove it")
                .fix(span, "")
        }
        _ => error(&format!("`{text}` means nothing here"), "unexpected character"),
    }
}
