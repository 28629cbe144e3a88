//! What a transducer reads and writes, step by step.

use std::collections::VecDeque;

use super::{ShownSteps, clipped, frame, name, not_a_word, visible};
use crate::document::{
    Cell, Course, Document, Drawable, Frame, Strip, StripKind, formal, limits, strong, text,
};
use crate::explain::stepping::{self, Walker};
use crate::print;
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::transducer::{Stuck, Transducer};

pub(crate) fn trace_transducer(
    machine: Transducer<'_>,
    written: &str,
    budget: &Budget,
) -> Result<Document, Stop> {
    let control = machine.control();
    let (alphabet, names) = (control.alphabet(), control.names());
    let word = alphabet.split(written).unwrap_or_default();
    let (steps, verdict) = match machine.translate(written, budget)? {
        Ok(output) => {
            (word.len(), text![strong("Output"), ": ", formal(print::string(&clipped(&output))), "."])
        }
        Err(Stuck::NoSymbol(offset)) => return Ok(not_a_word(alphabet, &written[offset..])),
        Err(Stuck::NoMove { read, state, symbol }) => {
            let (state, symbol) = (formal(name(names, state)), formal(visible(alphabet.text(symbol))));
            let place = format!(", symbol {} of the word.", read + 1);
            (read, text![strong("Rejected"), ": ", state, " has no move on ", symbol, place])
        }
    };
    let shown = ShownSteps { steps: steps as u64 };
    let mut rows = Vec::new();
    let mut now = TransducerWalker::start(machine, word.clone());
    for step in 0..=steps {
        if step > 0 {
            now.apply(0, budget)?;
        }
        if shown.has(step as u64) {
            let is_silent = step == 0 && matches!(machine, Transducer::Mealy(_));
            let writes = if is_silent { String::new() } else { piece(now.output) };
            rows.push(
                [step.to_string(), now.last_read(), name(names, now.state), writes].map(Cell::from).to_vec(),
            );
        }
    }
    let mut listing = Document::new();
    shown.add_table(&mut listing, &["step", "reads", "enters", "writes"], rows);
    let drawable: &dyn Drawable = match machine {
        Transducer::Mealy(machine) => machine,
        Transducer::Moore(machine) => machine,
    };
    let course = Course { steps: shown.steps, rules: Vec::new(), verdict };
    let trace = stepping::trace(drawable, &mut transducer_walker(machine, word), course, listing, budget)?;
    Ok(Document::with(|document| document.trace(trace)))
}

fn piece(output: &str) -> String {
    if output.is_empty() { "ε".to_owned() } else { visible(output) }
}

/// It never has a choice, so its one rule is number 0.
struct TransducerWalker<'a> {
    machine: Transducer<'a>,
    word: Word,
    read: usize,
    state: StateId,
    previous: Option<StateId>,
    /// What the last step wrote.
    output: &'a str,
    /// The last outputs that were not empty.
    latest: VecDeque<&'a str>,
}

pub(crate) fn transducer_walker(machine: Transducer<'_>, word: Word) -> impl Walker {
    TransducerWalker::start(machine, word)
}

impl<'a> TransducerWalker<'a> {
    fn start(machine: Transducer<'a>, word: Word) -> Self {
        let (state, output) = (machine.control().start(), machine.first_output());
        let latest = [output].into_iter().filter(|text| !text.is_empty()).collect();
        Self { machine, word, read: 0, state, previous: None, output, latest }
    }

    fn symbol(&self, position: usize) -> String {
        visible(self.machine.control().alphabet().text(self.word[position]))
    }

    fn last_read(&self) -> String {
        self.read.checked_sub(1).map(|last| self.symbol(last)).unwrap_or_default()
    }

    fn next(&self) -> Option<(StateId, &'a str)> {
        self.machine.step(self.state, *self.word.get(self.read)?).map(|(to, output)| (to, &**output))
    }
}

impl Walker for TransducerWalker<'_> {
    fn rules(&self) -> Vec<u32> {
        self.next().map(|_| 0).into_iter().collect()
    }

    fn spell(&self, _: u32) -> String {
        format!("{} / {}", self.last_read(), piece(self.output))
    }

    fn apply(&mut self, _: u32, budget: &Budget) -> Result<(), Stop> {
        if let Some((next, output)) = self.next() {
            (self.previous, self.state, self.output, self.read) =
                (Some(self.state), next, output, self.read + 1);
            self.latest.extend(Some(output).filter(|text| !text.is_empty()));
        }
        // One more than a strip shows is enough to tell it that there are more.
        if self.latest.len() > limits::STRIP_CELLS + 1 {
            self.latest.pop_front();
        }
        budget.tick()
    }

    fn frame(&self) -> Frame {
        let written = self.latest.len();
        let strips = vec![
            Strip::new(StripKind::Input, "input", self.word.len(), self.read, |at| self.symbol(at)),
            Strip::new(StripKind::Store, "output", written, written.saturating_sub(1), |at| {
                piece(self.latest[at])
            }),
        ];
        let label = format!(" / {}", if self.output.is_empty() { "ε" } else { self.output });
        let arrival = self.previous.map(|from| (from, self.spell(0), label));
        Frame { strips, ..frame(self.machine.control().names(), self.state, arrival) }
    }

    fn accepts(&self) -> bool {
        self.read == self.word.len()
    }
}
