//! Recognizes the plainest spellings in a body, byte by byte. Whatever it recognizes, the lexer reads alike.

use std::ops::Range;

use crate::syntax::digits::number_at;

/// A place in a body. Each method skips the spaces after what it reads.
#[derive(Clone)]
pub struct Scanner<'s> {
    text: &'s str,
    position: usize,
}

const IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

impl<'s> Scanner<'s> {
    /// The text must end where the body does.
    pub fn new(text: &'s str, position: usize) -> Self {
        Self { text, position }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    #[inline(always)]
    fn rest(&self) -> &'s [u8] {
        &self.text.as_bytes()[self.position..]
    }

    #[inline(always)]
    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        while self.text.as_bytes().get(self.position).is_some_and(|&byte| test(byte)) {
            self.position += 1;
        }
    }

    #[inline(always)]
    fn skip_spaces(&mut self) {
        self.skip_while(|byte| byte == b' ' || byte == b'\t');
    }

    pub fn skip_to_line_end(&mut self) {
        self.position += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len());
    }

    /// Goes to the first thing on this line or a later one, and says whether there is any.
    #[inline(always)]
    pub fn skip_empty_lines(&mut self) -> bool {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n'));
            if !self.is_next("//") {
                return !self.rest().is_empty();
            }
            self.skip_to_line_end();
        }
    }

    #[inline(always)]
    pub fn is_at_line_end(&self) -> bool {
        matches!(self.rest(), [] | [b'\n', ..] | [b'/', b'/', ..])
    }

    pub fn is_at_rule_end(&self) -> bool {
        self.is_at_line_end() || self.is_next(";")
    }

    /// Signs are a byte or two, for which a call to `memcmp` costs more than this loop.
    #[inline(always)]
    fn is_next(&self, sign: &str) -> bool {
        let (rest, sign) = (self.rest(), sign.as_bytes());
        rest.len() >= sign.len() && (0..sign.len()).all(|at| rest[at] == sign[at])
    }

    /// Reads this sign if it is next.
    #[inline(always)]
    pub fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.is_next(sign);
        if is_next {
            self.position += sign.len();
            self.skip_spaces();
        }
        is_next
    }

    #[inline]
    fn plain_run(&mut self) -> Range<usize> {
        let start = self.position;
        self.skip_while(|byte| IS_PLAIN[usize::from(byte)]);
        start..self.position
    }

    /// Reads `name:` if that is next.
    pub fn setting_name(&mut self) -> Option<&'s str> {
        let mut ahead = self.clone();
        let name = &self.text[ahead.plain_run()];
        ahead.eat(":").then(|| {
            *self = ahead;
            name
        })
    }

    /// A name of letters and digits with any primes, or one in backticks with no escape; and its place.
    #[inline]
    pub fn state(&mut self) -> Option<(&'s str, Range<usize>)> {
        let start = self.position;
        let name = if self.plain_run().is_empty() {
            let inside = self.rest().strip_prefix(b"`")?;
            let length = memchr::memchr3(b'`', b'\\', b'\n', inside)
                .filter(|&length| length > 0 && inside[length] == b'`')?;
            self.position += length + 2;
            start + 1..self.position - 1
        } else {
            self.skip_while(|byte| byte == b'\'');
            start..self.position
        };
        let place = start..self.position;
        self.skip_spaces();
        // `p'q` is one name, not two.
        let is_glued = place.end == self.position
            && self.rest().first().is_some_and(|&byte| IS_PLAIN[usize::from(byte)]);
        (!is_glued).then_some((&self.text[name], place))
    }

    /// The number in a name that is the stem and then a number below the limit. This is only a quick way
    /// to read most such names: [`Self::state`] reads them all.
    #[inline(always)]
    pub fn serial_state(&mut self, stem: &str, limit: u32) -> Option<u32> {
        let (bytes, digits) = (self.text.as_bytes(), self.position + stem.len());
        let (serial, end) = number_at(bytes, digits)?;
        let is_usual = (bytes[digits] != b'0') | (end == digits + 1);
        let is_whole = matches!(bytes.get(end), Some(b',' | b' ' | b'\n'));
        (self.is_next(stem) && is_usual && is_whole && serial < limit).then_some(())?;
        self.position = end;
        self.skip_spaces();
        Some(serial)
    }

    /// Reads an arrow, and returns the text before it on this line, which is yet to be understood.
    #[inline(always)]
    pub fn up_to_arrow(&mut self) -> Option<(&'s str, Range<usize>)> {
        let (start, mut end) = (self.position, self.position);
        while !(self.eat("->") || self.eat("→")) {
            self.rest().first().filter(|&&byte| byte != b'\n')?;
            self.position += 1;
            end = self.position;
            self.skip_spaces();
        }
        Some((&self.text[start..end], start..end))
    }
}
