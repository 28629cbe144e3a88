//! Why a machine halts on a word, or never does.

use super::counted;
use crate::diagnostic::wording;
use crate::document::{Document, Table, formal, text};
use crate::explain::show::table_of;
use crate::theory::turing::endless::{Argument, ClosedSet, Endless, Fate, Memory, Sketch};
use crate::theory::turing::{Cell, Input, Tm};

pub fn halting(machine: &Tm, word: &str, fate: &Fate) -> Document {
    let mut document = Document::new();
    let steps = |steps| counted(steps, "step");
    match fate {
        Fate::Halts { steps: taken, accepts } => {
            let how = if *accepts { "accepts" } else { "rejects" };
            document.paragraph(text![
                format!("The machine {how} after {}; ", steps(*taken)),
                formal("trace"),
                " shows the run."
            ]);
        }
        Fate::Unknown { steps: taken } => {
            document.paragraph(format!(
                "The machine is still running after {}. It has not repeated itself, and no closed set of configurations was found.",
                steps(*taken)
            ));
        }
        Fate::Never(Endless { certificate, legend }) => {
            let start = if certificate.from == 0 {
                "At the start".to_owned()
            } else {
                format!("After {}", steps(certificate.from))
            };
            match (&certificate.argument, legend, &machine.input(word)) {
                (Argument::ClosedSet(set), Some((memory, sketches)), Ok(input)) => {
                    Situations { machine, input, memory: *memory, sketches }.show(set, &start, &mut document)
                }
                (Argument::Period(period), ..) => _ = document.paragraph(format!(
                    "{start}, and again {} later, the machine is in the same state, and all that it will ever read looks \
                     the same from where it stands. So it repeats those steps for ever.",
                    steps(*period)
                )),
                _ => unreachable!("a closed set has a legend, and comes from a run on the word"),
            }
        }
    }
    document
}

struct Situations<'a> {
    machine: &'a Tm,
    input: &'a Input<'a>,
    memory: Memory,
    sketches: &'a [[Vec<Sketch>; 2]],
}

impl Situations<'_> {
    fn show(&self, set: &ClosedSet, start: &str, document: &mut Document) {
        let mut rows: Vec<Vec<String>> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for (state, views) in &set.situations {
            let mut row = vec![self.machine.names().name(*state)];
            for (view, sketches) in views.iter().zip(self.sketches) {
                let [left, right] =
                    [0, 1].map(|side| self.side(&sketches[side][view.sides[side] as usize], side == 1));
                row.extend([left, self.cells(&[view.scanned]), right]);
            }
            if seen.insert(row.clone()) {
                rows.push(row);
            }
        }
        document.paragraph(format!(
            "Look only at the state, the symbol under the head, and {}.",
            self.remembered()
        ));
        document.list([
            format!("{start}, the machine is in one of the {} below.", wording::count(rows.len(), "situation")),
            "In each of them a rule applies, so the machine does not halt there.".to_owned(),
            "That rule leads to one of them again, whichever cell comes into view of those that it can have left on that side.".to_owned(),
        ]);
        let headings = ["left", "reads", "right"].repeat(self.sketches.len());
        let table = Table::titled(["state"].into_iter().chain(headings));
        let cells = rows.iter().map(|row| row.iter().map(|text| text.as_str().into()).collect());
        table_of(document, table, cells, rows.len());
        document.paragraph(
            "By induction on the steps, it is always in one of these situations, and so never halts.",
        );
    }

    fn remembered(&self) -> String {
        match self.memory {
            Memory::Window { cells: 0, .. } => "which symbols can lie on each side of it".to_owned(),
            Memory::Window { cells, visits, modulus } => {
                let mut what = format!(
                    "the nearest {} on each side",
                    if cells == 1 { "cell".to_owned() } else { format!("{cells} cells") }
                );
                if visits > 0 {
                    what += &format!(
                        ", each with the last {visits} rules that were applied to it, which the table leaves out"
                    );
                }
                if modulus > 1 {
                    what += &format!(
                        ", with (in parentheses) the number of non-blank cells there, modulo {modulus}"
                    );
                }
                what
            }
            Memory::Runs { .. } => {
                "the shape of the tape on each side, where ⁺ stands for one or more copies".to_owned()
            }
        }
    }

    fn cells(&self, cells: &[Cell]) -> String {
        let texts: Vec<&str> =
            cells.iter().map(|&cell| self.input.symbols.text(cell).unwrap_or("_")).collect();
        texts.join(if self.input.symbols.has_long_symbol() { " " } else { "" })
    }

    /// As it stands on the tape.
    fn side(&self, sketch: &Sketch, is_right: bool) -> String {
        let stretch = |(cells, is_repeated): &(Vec<Cell>, bool)| {
            let text = if is_right {
                self.cells(&cells.iter().rev().copied().collect::<Vec<_>>())
            } else {
                self.cells(cells)
            };
            match (is_repeated, text.chars().count()) {
                (false, _) => text,
                (true, 1) => format!("{text}⁺"),
                (true, _) => format!("({text})⁺"),
            }
        };
        let mut parts: Vec<String> =
            sketch.stretches.iter().filter(|it| !it.0.is_empty()).map(stretch).collect();
        if let Memory::Window { modulus, .. } = self.memory {
            parts.insert(0, if modulus > 1 { format!("({})", sketch.count) } else { "…".to_owned() });
        }
        if is_right {
            parts.reverse();
        }
        parts.join(if self.input.symbols.has_long_symbol() { " " } else { "" })
    }
}
