//! Mealy to Moore and back, move by move.

use super::{name, visible};
use crate::document::{Document, Table, limits};
use crate::explain::partitions::images;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::transducer::Transducer;

/// The working that leads from a transducer to the `result` of the other kind.
pub(crate) fn conversion(
    given: Transducer<'_>,
    result: Transducer<'_>,
    budget: &Budget,
) -> Result<Document, Stop> {
    let (old, new, mut document) = (given.control(), result.control(), Document::new());
    let titles = match given {
        Transducer::Mealy(_) => {
            document.paragraph(
                "A Moore machine writes in its states, so each state is split into a copy for each output that a move \
                 into it writes. The copy (q,x) writes x, and moves as q does. The start has written nothing yet.",
            );
            ["the Mealy move", "becomes", "whose target writes"]
        }
        Transducer::Moore(_) => {
            document.paragraph("The states and the moves stay, and each move writes what its target wrote.");
            ["the Moore move", "becomes", "because its target writes"]
        }
    };
    if new.move_count() > limits::ROWS {
        document
            .cut(format!("The {} moves are too many to list, so only the result follows.", new.move_count()));
        return Ok(document);
    }
    let copied = images(new, old, budget)?;
    let output = |text: &str| if text.is_empty() { "ε".to_owned() } else { visible(text) };
    let mut table = Table::titled(titles).with_row_titles(1);
    for state in StateId::all(new.size()) {
        // A Mealy result keeps every state in its place, reached or not.
        let origin = if let Transducer::Moore(_) = given { state } else { copied[&state] };
        for symbol in new.alphabet().symbols() {
            let spell = |machine: Transducer<'_>, from| {
                let (names, (to, written)) = (machine.control().names(), machine.step(from, symbol)?);
                let (read, written) = (visible(old.alphabet().text(symbol)), output(written));
                let bare = format!("{}, {read} → {}", name(names, from), name(names, to));
                Some((
                    if let Transducer::Mealy(_) = machine { format!("{bare}, {written}") } else { bare },
                    written,
                ))
            };
            if let Some(((before, _), (after, written))) = spell(given, origin).zip(spell(result, state)) {
                table.row([before, after, written]);
            }
        }
    }
    document.table(table);
    if !given.first_output().is_empty() {
        let lost = output(given.first_output());
        document
            .paragraph(format!("What the start wrote before any input, {lost}, is on no move, and is lost."));
    }
    Ok(document)
}
