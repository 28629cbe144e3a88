//! Strings, whose characters are grapheme clusters.

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use unicode_segmentation::UnicodeSegmentation;

#[derive(Clone, Debug)]
pub struct Text(Arc<Characters>);

#[derive(Debug)]
struct Characters {
    text: Box<str>,
    /// The offset of each character and of the end, or nothing if each byte is a character. It is
    /// kept so that a loop over `w[i]` is linear.
    boundaries: OnceLock<Option<Box<[usize]>>>,
}

impl Text {
    fn boundaries(&self) -> Option<&[usize]> {
        let starts = || self.grapheme_indices(true).map(|(at, _)| at).chain([self.len()]).collect();
        self.0.boundaries.get_or_init(|| (!self.is_ascii()).then(starts)).as_deref()
    }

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

    /// Where `part` occurs as whole characters, from the left and without overlap.
    pub fn occurrences<'a>(&'a self, part: &'a str) -> impl Iterator<Item = usize> + 'a {
        let is_boundary =
            |at| self.boundaries().is_none_or(|boundaries| boundaries.binary_search(&at).is_ok());
        let finder = memchr::memmem::Finder::new(part);
        let mut from = 0;
        std::iter::from_fn(move || {
            loop {
                let at = from + finder.find(self.as_bytes().get(from..)?)?;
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

    fn deref(&self) -> &str {
        &self.0.text
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(Arc::new(Characters { text: text.into(), boundaries: OnceLock::new() }))
    }
}
