//! Recognizes the plainest spellings in a body, byte by byte. Whatever it recognizes, the lexer reads alike.

use std::ops::Range;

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

    #[inline]
    fn rest(&self) -> &'s [u8] {
        &self.text.as_bytes()[self.position..]
    }

    #[inline]
    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        let rest = self.rest();
        self.position += rest.iter().position(|&byte| !test(byte)).unwrap_or(rest.len());
    }

    #[inline]
    fn skip_spaces(&mut self) {
        self.skip_while(|byte| byte == b' ' || byte == b'\t');
    }

    pub fn skip_to_line_end(&mut self) {
        self.position += memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len());
    }

    /// Goes to the first thing on this line or a later one, and says whether there is any.
    #[inline]
    pub fn skip_empty_lines(&mut self) -> bool {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n'));
            if !self.rest().starts_with(b"//") {
                return !self.rest().is_empty();
            }
            self.skip_to_line_end();
        }
    }

    #[inline]
    pub fn is_at_line_end(&self) -> bool {
        matches!(self.rest(), [] | [b'\n', ..] | [b'/', b'/', ..])
    }

    /// Reads this sign if it is next.
    #[inline]
    pub fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign.as_bytes());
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

    /// A run of letters and digits, or else of anything up to a space, which is yet to be understood.
    #[inline]
    pub fn symbol(&mut self) -> Option<(&'s str, Range<usize>)> {
        let mut place = self.plain_run();
        if !self.rest().starts_with(b"->") {
            self.skip_while(|byte| !matches!(byte, b' ' | b'\t' | b'\n'));
            place.end = self.position;
        }
        self.skip_spaces();
        (!place.is_empty()).then(|| (&self.text[place.clone()], place))
    }
}
