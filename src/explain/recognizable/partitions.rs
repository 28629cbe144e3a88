//! Minimization of a transducer, by ever finer partitions of its states.

use super::{clipped, name};
use crate::document::{Cell, Document, Table, Text, formal, limits, text};
use crate::explain::partitions::{self, Classes, grouped, images};
use crate::explain::regular::show;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::transducer::Transducer;

/// The working that leads from `machine` to `minimal`.
pub(crate) fn minimization(
    machine: Transducer<'_>,
    minimal: Transducer<'_>,
    budget: &Budget,
) -> Result<Document, Stop> {
    let (control, mut document) = (machine.control(), Document::new());
    if control.size() > limits::ROWS {
        let most = limits::ROWS;
        document.cut(format!(
            "The classes of more than {most} states are too long to read, so only the result follows."
        ));
        return Ok(document);
    }
    let list = |states: &[StateId]| {
        clipped(&states.iter().map(|&state| name(control.names(), state)).collect::<Vec<_>>().join(","))
    };
    let images = images(machine.control(), minimal.control(), budget)?;
    let (reachable, unreachable): (Vec<_>, Vec<_>) =
        StateId::all(control.size()).partition(|state| images.contains_key(state));
    if !unreachable.is_empty() {
        document.paragraph(text![
            "Dropped, because the start does not lead there: ",
            formal(list(&unreachable)),
            "."
        ]);
    }

    let rounds = rounds(machine, &reachable, budget)?;
    let alike = match machine {
        Transducer::Mealy(_) => "write the same on every symbol",
        Transducer::Moore(_) => "have the same output",
    };
    document.paragraph(format!(
        "Round 0 groups the states that {alike}. Each later round keeps two states together only if every \
         symbol takes them into one class of the round before."
    ));
    let mut table = Table::titled(["round", "classes"]).with_row_titles(1);
    for (round, classes) in rounds.iter().enumerate() {
        let classes: Vec<String> = classes.iter().map(|class| format!("{{{}}}", list(class))).collect();
        table.row([round.to_string(), clipped(&classes.join(" "))]);
    }
    document
        .table(table)
        .paragraph(format!("Round {} splits nothing, so each class becomes a state.", rounds.len()));

    let mut classes = rounds.into_iter().next_back().unwrap_or_default();
    classes.sort_by_key(|class| images[&class[0]]);
    if show::clashes_with_numbered(control.names(), control.size(), classes.len()) {
        let rows = classes.iter().map(|class| vec![format!("{{{}}}", list(class)).into()]).collect();
        document
            .table(Table { rows, ..Table::new([Text::from("class")]) })
            .paragraph(show::RESULT_IS_RENUMBERED);
        return Ok(document);
    }
    let row = |class: &Vec<StateId>| {
        [name(minimal.control().names(), images[&class[0]]), format!("{{{}}}", list(class))]
            .map(Cell::from)
            .to_vec()
    };
    let titles = ["state", "class"].map(Text::from);
    document
        .table(Table { rows: classes.iter().map(row).collect(), ..Table::new(titles).with_row_titles(1) });
    Ok(document)
}

/// The partition after each round that changes it.
fn rounds(machine: Transducer<'_>, states: &[StateId], budget: &Budget) -> Result<Vec<Classes>, Stop> {
    let symbols = || machine.control().alphabet().symbols();
    let by_output = grouped(states, |state| match machine {
        Transducer::Mealy(_) => symbols().map(|symbol| Some(machine.step(state, symbol)?.1)).collect(),
        Transducer::Moore(moore) => vec![Some(moore.output(state))],
    });
    partitions::rounds(machine.control(), by_output, budget)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::transducer::tests::{random_mealy, random_moore};

    #[test]
    fn the_last_round_has_one_class_for_each_state_of_the_result() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(1), Budget::default());
        for _ in 0..300 {
            let (mealy, moore) = (random_mealy(&mut rng), random_moore(&mut rng));
            let smallest = (mealy.minimize(&budget).unwrap(), moore.minimize(&budget).unwrap());
            for (machine, minimal) in [
                (Transducer::Mealy(&mealy), Transducer::Mealy(&smallest.0)),
                (Transducer::Moore(&moore), Transducer::Moore(&smallest.1)),
            ] {
                let images = images(machine.control(), minimal.control(), &budget).unwrap();
                let mut states: Vec<StateId> = images.keys().copied().collect();
                states.sort_unstable();
                let last = rounds(machine, &states, &budget).unwrap().pop().unwrap();
                assert_eq!(last, grouped(&states, |state| images[&state]));
                assert_eq!(last.len(), minimal.control().size());
            }
        }
    }
}
