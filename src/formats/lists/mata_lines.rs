//! The lines of a `.mata` file, as tokens.

use std::borrow::Cow;
use std::ops::Range;

use super::att_lines::line_end;
use super::{Fault, normalized};

pub struct Token<'a> {
    pub text: Cow<'a, str>,
    pub range: Range<usize>,
    pub quoted: bool,
}

impl Token<'_> {
    pub fn begins_with(&self, marker: char) -> bool {
        !self.quoted && self.text.starts_with(marker)
    }

    pub fn is(&self, operator: &str) -> bool {
        !self.quoted && self.text == operator
    }
}

pub struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
}

impl<'a> Lexer<'a> {
    pub fn is_done(&self) -> bool {
        self.position == self.text.len()
    }

    /// Reads the next line if it is a move as programs write it: three words of plain ASCII, with one
    /// space between them.
    #[inline]
    pub fn read_plain_move(&mut self) -> Option<(Range<usize>, Range<usize>, Range<usize>)> {
        let bytes = self.text.as_bytes();
        let word = |start: usize, ending: u8| {
            let is_plain = |byte: &u8| matches!(byte, b'&'..=b'?' | b'A'..=b'[' | b']'..=b'~');
            let end = start + bytes[start..].iter().position(|byte| !is_plain(byte))?;
            (end > start && bytes[end] == ending).then_some(start..end)
        };
        let from = word(self.position, b' ')?;
        let symbol = word(from.end + 1, b' ')?;
        let to = word(symbol.end + 1, b'\n')?;
        self.position = to.end + 1;
        Some((from, symbol, to))
    }

    /// Replaces `tokens` with those of the next line, which a final `\` continues.
    pub fn read_line(&mut self, tokens: &mut Vec<Token<'a>>) -> Result<(), Fault> {
        tokens.clear();
        let bytes = self.text.as_bytes();
        loop {
            match &bytes[self.position..] {
                [] => return Ok(()),
                [b' ' | b'\t', ..] => self.position += 1,
                [b'\n', ..] => {
                    self.position += 1;
                    return Ok(());
                }
                [b'\r' | b'#', ..] => {
                    self.position = line_end(bytes, self.position).1;
                    return Ok(());
                }
                rest if continues(rest) => self.position = line_end(bytes, self.position).1,
                [b'"', ..] => tokens.push(self.read_quoted()?),
                rest => {
                    let ends_token = |&at: &usize| b" \t\n\r#".contains(&rest[at]) || continues(&rest[at..]);
                    let range =
                        self.position..self.position + (0..rest.len()).find(ends_token).unwrap_or(rest.len());
                    self.position = range.end;
                    tokens.push(Token { text: normalized(&self.text[range.clone()]), range, quoted: false });
                }
            }
        }
    }

    /// Within quotes, `\"` and `\\` stand for their second characters.
    fn read_quoted(&mut self) -> Result<Token<'a>, Fault> {
        let start = self.position;
        let mut text = String::new();
        let mut rest = self.text[start + 1..].chars();
        loop {
            match rest.next() {
                Some('"') => break,
                Some('\\') if rest.as_str().starts_with(['"', '\\']) => text.extend(rest.next()),
                Some('\n' | '\r') | None => {
                    let end;
                    (end, self.position) = line_end(self.text.as_bytes(), start);
                    return Err(Fault::new(
                        start..end,
                        "this quote is never closed",
                        "end it with `\"` on the same line",
                    ));
                }
                Some(character) => text.push(character),
            }
        }
        self.position = self.text.len() - rest.as_str().len();
        Ok(Token { text: normalized(&text).into_owned().into(), range: start..self.position, quoted: true })
    }
}

/// Whether the bytes start with a `\` that ends its line.
fn continues(bytes: &[u8]) -> bool {
    bytes[0] == b'\\' && matches!(bytes[1..].iter().find(|byte| !b" \t".contains(byte)), Some(b'\n' | b'\r'))
}
