//! What a transducer reads and writes, step by step.

use std::collections::VecDeque;

use super::{ShownSteps, clipped, conclude, frame, name, not_a_word, visible};
use crate::document::{
    Cell, Document, Drawable, Frame, Strip, StripKind, Trace, formal, limits, strong, text,
};
use crate::print;
use crate::theory::budget::{Budget, Stop};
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
    let piece = |output: &str| if output.is_empty() { "ε".to_owned() } else { visible(output) };
    let (mut rows, mut frames) = (Vec::new(), Vec::new());
    let mut latest: VecDeque<&str> = VecDeque::new();
    let (mut previous, mut state, mut output) = (None, control.start(), machine.first_output());
    for step in 0..=steps {
        budget.tick()?;
        latest.extend(Some(output).filter(|text| !text.is_empty()));
        // One more than a strip shows is enough to tell it that there are more.
        if latest.len() > limits::STRIP_CELLS + 1 {
            latest.pop_front();
        }
        if shown.has(step as u64) {
            let read = step.checked_sub(1).map_or(String::new(), |last| visible(alphabet.text(word[last])));
            let writes = if step == 0 && matches!(machine, Transducer::Mealy(_)) {
                String::new()
            } else {
                piece(output)
            };
            let strips = vec![
                Strip::new(StripKind::Input, "input", word.len(), step, |at| {
                    visible(alphabet.text(word[at]))
                }),
                Strip::new(StripKind::Store, "output", latest.len(), latest.len().saturating_sub(1), |at| {
                    piece(latest[at])
                }),
            ];
            let arrival = previous.map(|from| (from, format!("{read} / {writes}")));
            frames.push(Frame { strips, ..frame(step as u64, state, arrival) });
            rows.push([step.to_string(), read, name(names, state), writes].map(Cell::from).to_vec());
        }
        if let Some((next, text)) = word.get(step).and_then(|&symbol| machine.step(state, symbol)) {
            (previous, state, output) = (Some(state), next, text);
        }
    }
    let mut listing = Document::new();
    shown.add_table(&mut listing, &["step", "reads", "enters", "writes"].map(String::from), rows);
    conclude(&mut listing, &mut frames, verdict);
    let diagram = match machine {
        Transducer::Mealy(machine) => machine.figure(),
        Transducer::Moore(machine) => machine.figure(),
    };
    Ok(Document::with(|document| document.trace(Trace { diagram, frames, listing })))
}
