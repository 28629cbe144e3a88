//! What a search remembers of the cells on one side of a head. There are finitely many such
//! summaries, or it is hoped so, and they become the states of a certificate's automaton.

use smallvec::SmallVec;

use crate::theory::turing::Cell;

/// A cell as a search sees it, by its number: a symbol, and perhaps what happened there. 0 is the untouched blank.
pub(super) type Label = u32;

/// The numbers that a [`Memory`] keeps.
pub(super) type Summary = SmallVec<[u32; 8]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Memory {
    /// The nearest `cells`, each with the last `visits` that the head paid it, and how many cells
    /// are not blank, modulo `modulus`.
    Window { cells: usize, visits: usize, modulus: u32 },
    /// Everything, as runs of equal blocks of `block` cells, where `many` or more look alike.
    Runs { block: usize, many: u32 },
}

/// A summary for people, from the far end to the head.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    /// Stretches of cells, each with whether it may be repeated.
    pub stretches: Vec<(Vec<Cell>, bool)>,
    /// How many cells are not blank, modulo what the memory counts by.
    pub count: u32,
}

impl Memory {
    pub(super) fn visits(self) -> usize {
        if let Memory::Window { visits, .. } = self { visits } else { 0 }
    }

    /// Of endless blanks, or of no cells at all beside a wall.
    pub(super) fn start(self, has_wall: bool) -> Summary {
        match self {
            Memory::Window { cells, .. } if !has_wall => Summary::from_elem(0, 1 + cells),
            _ => Summary::from_elem(0, 1),
        }
    }

    /// A window is its count and then its labels. Runs are the number of cells in the last, unfinished
    /// block, then each block's labels followed by its count, then those cells.
    pub(super) fn push(self, summary: &Summary, label: Label, is_blank: bool) -> Summary {
        let mut next = summary.clone();
        next.push(label);
        match self {
            Memory::Window { cells, modulus, .. } => {
                next[0] = (next[0] + u32::from(!is_blank)) % modulus;
                if next.len() > 1 + cells {
                    next.remove(1);
                }
            }
            Memory::Runs { block, many } => {
                next[0] = (next[0] + 1) % block as u32;
                let start = next.len().saturating_sub(block);
                if next[0] == 0 && start > block + 1 && next[start - 1 - block..start - 1] == next[start..] {
                    next.truncate(start);
                    next[start - 1] = many.min(next[start - 1] + 1);
                } else if next[0] == 0 {
                    next.push(1);
                }
            }
        }
        next
    }

    pub(super) fn sketch(self, summary: &Summary, symbol: impl Fn(Label) -> Cell) -> Sketch {
        let cells = |labels: &[Label]| labels.iter().map(|&label| symbol(label)).collect::<Vec<_>>();
        let Memory::Runs { block, many } = self else {
            return Sketch { stretches: vec![(cells(&summary[1..]), false)], count: summary[0] };
        };
        let (runs, unfinished) = summary[1..].split_at(summary.len() - 1 - summary[0] as usize);
        let mut stretches = Vec::new();
        for run in runs.chunks(block + 1) {
            stretches.extend((1..=run[block]).map(|copy| (cells(&run[..block]), copy == many)));
        }
        stretches.push((cells(unfinished), false));
        Sketch { stretches, count: 0 }
    }
}
