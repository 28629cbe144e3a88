//! The tokens of a yacc file, up to its second `%%`. Code in it is skipped, not understood.

use logos::{Lexer, Logos};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceFile, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s,]+")]
pub enum Kind {
    #[token("%%")]
    Section,
    #[regex(r"%[a-zA-Z][a-zA-Z0-9_-]*")]
    Directive,
    #[regex(r"[\p{L}_.][\p{L}0-9_.-]*")]
    Name,
    #[regex(r"[0-9][0-9a-fA-FxX]*")]
    Number,
    #[token("'", literal)]
    Character,
    #[token("\"", literal)]
    Text,
    #[token(":")]
    Colon,
    #[token("|")]
    Bar,
    #[token(";")]
    Semicolon,
    #[token("{", braced)]
    #[token("%?{", braced)]
    Action,
    #[token("%{", prologue)]
    Prologue,
    /// What has no bearing on the grammar: a comment, `<type>`, `[name]`, an old `=`, or the `_( )` round an alias.
    #[token("/*", |lexer| skip_past(lexer, "*/"))]
    #[token("//", rest_of_line)]
    #[token("#line", rest_of_line)]
    #[token("<", tag)]
    #[regex(r"\[[\w\s.-]*\]|=|_\(|\)")]
    Aside,
}

#[derive(Clone, Copy)]
pub struct Token<'s> {
    pub kind: Kind,
    pub text: &'s str,
    pub span: Span,
}

pub fn tokens(file: &SourceFile) -> Result<Vec<Token<'_>>, Diagnostic> {
    let (mut lexer, mut tokens, mut sections) = (Kind::lexer(&file.text), Vec::new(), 0);
    while let Some(kind) = lexer.next() {
        let (text, span) = (lexer.slice(), file.span(lexer.span()));
        let kind = kind.map_err(|()| match text {
            "'" | "\"" | "{" | "%?{" | "%{" | "/*" | "<" => {
                Diagnostic::error(Code::Unclosed, format!("this `{text}` is never closed"))
                    .at(span, "opened here")
            }
            _ => Diagnostic::error(Code::MalformedFile, format!("`{text}` has no meaning in a yacc grammar"))
                .at(span, "unexpected here")
                .help("a character that is a terminal goes in quotes, as in `'+'`"),
        })?;
        sections += usize::from(kind == Kind::Section);
        if sections == 2 {
            break;
        }
        tokens.extend((kind != Kind::Aside).then_some(Token { kind, text, span }));
    }
    Ok(tokens)
}

fn advance(lexer: &mut Lexer<'_, Kind>, length: Option<usize>) -> bool {
    length.map(|length| lexer.bump(length)).is_some()
}

fn skip_past(lexer: &mut Lexer<'_, Kind>, end: &str) -> bool {
    advance(lexer, lexer.remainder().find(end).map(|at| at + end.len()))
}

fn rest_of_line(lexer: &mut Lexer<'_, Kind>) {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
}

fn literal(lexer: &mut Lexer<'_, Kind>) -> bool {
    advance(lexer, quoted_length(lexer.remainder().as_bytes(), lexer.slice().as_bytes()[0]))
}

/// The length up to and with the closing quote, if that is on the same line.
fn quoted_length(rest: &[u8], quote: u8) -> Option<usize> {
    let mut at = 0;
    loop {
        match *rest.get(at)? {
            b'\n' => return None,
            byte if byte == quote => return Some(at + 1),
            byte => at += 1 + usize::from(byte == b'\\'),
        }
    }
}

/// A type may hold others, as in `<std::vector<int>>`, and arrows.
fn tag(lexer: &mut Lexer<'_, Kind>) -> bool {
    let (rest, mut depth) = (lexer.remainder(), 1);
    let end = rest.bytes().enumerate().position(|(at, byte)| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>' && !rest[..at].ends_with('-'));
        depth == 0
    });
    advance(lexer, end.map(|at| at + 1))
}

fn braced(lexer: &mut Lexer<'_, Kind>) -> bool {
    let mut depth = 1;
    let length = code_length(lexer.remainder().as_bytes(), |rest| {
        depth += i32::from(rest[0] == b'{') - i32::from(rest[0] == b'}');
        (depth == 0).then_some(1)
    });
    advance(lexer, length)
}

fn prologue(lexer: &mut Lexer<'_, Kind>) -> bool {
    advance(lexer, code_length(lexer.remainder().as_bytes(), |rest| rest.starts_with(b"%}").then_some(2)))
}

/// The length of some C, whose closer `ends` finds outside its strings and comments, and measures.
fn code_length(code: &[u8], mut ends: impl FnMut(&[u8]) -> Option<usize>) -> Option<usize> {
    let mut at = 0;
    loop {
        at += match &code[at..] {
            [] => return None,
            [b'/', b'*', rest @ ..] => memchr::memmem::find(rest, b"*/")? + 4,
            [b'/', b'/', rest @ ..] => memchr::memchr(b'\n', rest)? + 2,
            [quote @ (b'"' | b'\''), rest @ ..] => 1 + quoted_length(rest, *quote).unwrap_or(0),
            rest => match ends(rest) {
                Some(closer) => return Some(at + closer),
                None => 1,
            },
        };
    }
}

/// What a literal in quotes stands for, with C's escapes worked out.
pub fn unquoted(literal: &str) -> String {
    let (mut text, mut rest) = (String::new(), &literal[1..literal.len() - 1]);
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let Some(letter) = after.chars().next() else { return text };
        let (digits, radix, most) = match letter {
            'x' | 'U' => (&after[1..], 16, 8),
            'u' => (&after[1..], 16, 4),
            _ => (after, 8, 3),
        };
        let count = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        let coded = u32::from_str_radix(&digits[..count], radix).ok().and_then(char::from_u32);
        let named = "abfnrtv".find(letter).map(|index| char::from(b"\x07\x08\x0c\n\r\t\x0b"[index]));
        text.push(coded.or(named).unwrap_or(letter));
        rest = if coded.is_some() { &digits[count..] } else { &after[letter.len_utf8()..] };
    }
    text + rest
}
