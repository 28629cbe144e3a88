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

    /// The character at a position, which must exist. One of ASCII costs no allocation.
    pub fn character(&self, position: usize) -> Text {
        static ASCII: [OnceLock<Text>; 128] = [const { OnceLock::new() }; 128];
        let character = self.characters(position..position + 1);
        let copy = || Text::from(character.to_owned());
        if let &[byte] = character.as_bytes() {
            ASCII[usize::from(byte)].get_or_init(copy).clone()
        } else {
            copy()
        }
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

    fn deref(&self) -> &str {
        &self.0.text
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(Arc::new(Characters { text: text.into(), boundaries: OnceLock::new() }))
    }
}
