//! Between offsets and lines.
//!
//! Only the number of line breaks before each block of the text is kept. Counting them is faster
//! than listing them, which shows when a machine of a million rules gets a warning.

use memchr::memchr_iter;

const BLOCK: usize = 512;

/// For each block, and for the end of the text, how many line breaks come before it.
#[derive(Debug)]
pub struct LineIndex(Vec<u32>);

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let running = text.as_bytes().chunks(BLOCK).scan(0, |breaks, block| {
            *breaks += memchr_iter(b'\n', block).count() as u32;
            Some(*breaks)
        });
        Self(std::iter::once(0).chain(running).collect())
    }

    /// The line that holds the offset, from 0.
    pub fn line_at(&self, text: &str, offset: usize) -> usize {
        let offset = offset.min(text.len());
        let block = offset / BLOCK;
        self.0[block] as usize + memchr_iter(b'\n', &text.as_bytes()[block * BLOCK..offset]).count()
    }

    /// Where the break that ends a line is, if the line has one.
    pub fn break_after(&self, text: &str, line: usize) -> Option<usize> {
        let block = self.0.partition_point(|&breaks| breaks as usize <= line) - 1;
        let rest = text.as_bytes().get(block * BLOCK..)?;
        memchr_iter(b'\n', rest).nth(line - self.0[block] as usize).map(|at| block * BLOCK + at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_list_of_every_break() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [0, 1, BLOCK - 1, BLOCK, BLOCK + 1, 4 * BLOCK, 5 * BLOCK + 7] {
            for rarity in [1, 3, 100, 2 * BLOCK] {
                let text: String =
                    (0..length).map(|_| if random.usize(..rarity) == 0 { '\n' } else { 'a' }).collect();
                let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
                let index = LineIndex::new(&text);
                for at in 0..length + 3 {
                    assert_eq!(index.line_at(&text, at), breaks.partition_point(|&it| it < at));
                    assert_eq!(index.break_after(&text, at), breaks.get(at).copied());
                }
            }
        }
    }
}
