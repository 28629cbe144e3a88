//! Strings, whose characters are grapheme clusters.

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;
use unicode_segmentation::UnicodeSegmentation;

/// A short word of ASCII needs no allocation, and no count of its copies.
#[derive(Clone, Debug)]
pub struct Text(Spelling);

#[derive(Clone, Debug)]
enum Spelling {
    /// Each byte is a character.
    Ascii(SmolStr),
    Other(Arc<Characters>),
}

#[derive(Debug)]
struct Characters {
    text: Box<str>,
    /// The offset of each character and of the end. It is kept so that a loop over `w[i]` is linear.
    boundaries: OnceLock<Box<[usize]>>,
}

impl Text {
    #[inline]
    fn boundaries(&self) -> Option<&[usize]> {
        let Spelling::Other(characters) = &self.0 else { return None };
        let starts = || self.grapheme_indices(true).map(|(at, _)| at).chain([self.len()]).collect();
        Some(characters.boundaries.get_or_init(starts))
    }

    #[inline]
    pub fn character_count(&self) -> usize {
        self.boundaries().map_or(self.len(), |boundaries| boundaries.len() - 1)
    }

    /// The characters at these positions, which must exist.
    pub fn characters(&self, positions: Range<usize>) -> &str {
        match self.boundaries() {
            Some(boundaries) => &self[boundaries[positions.start]..boundaries[positions.end]],
            None => &self[positions],
        }
    }

    /// Its characters, if each is a byte.
    #[inline]
    pub fn as_ascii(&self) -> Option<&[u8]> {
        if let Spelling::Ascii(text) = &self.0 { Some(text.as_bytes()) } else { None }
    }

    /// Where `part` occurs as whole characters, from the left and without overlap.
    pub fn occurrences<'a>(&'a self, part: &'a str) -> impl Iterator<Item = usize> + 'a {
        let is_boundary =
            |at| self.boundaries().is_none_or(|boundaries| boundaries.binary_search(&at).is_ok());
        // Setting up a finder takes longer than looking through a word does.
        let finder = (part.len() != 1).then(|| memchr::memmem::Finder::new(part));
        let find = move |rest: &[u8]| match &finder {
            Some(finder) => finder.find(rest),
            None => rest.iter().position(|&byte| byte == part.as_bytes()[0]),
        };
        let mut from = 0;
        std::iter::from_fn(move || {
            loop {
                let at = from + find(self.as_bytes().get(from..)?)?;
                from = at + 1;
                if is_boundary(at) && is_boundary(at + part.len()) {
                    from = from.max(at + part.len());
                    return Some(at);
                }
            }
        })
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.0 {
            Spelling::Ascii(text) => text,
            Spelling::Other(characters) => &characters.text,
        }
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Self {
        if text.is_ascii() { Self(Spelling::Ascii(text.into())) } else { text.to_owned().into() }
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(if text.is_ascii() {
            Spelling::Ascii(text.into())
        } else {
            Spelling::Other(Arc::new(Characters { text: text.into(), boundaries: OnceLock::new() }))
        })
    }
}
