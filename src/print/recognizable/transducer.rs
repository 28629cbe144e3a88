//! A Mealy or Moore machine as source.

use std::borrow::Cow;
use std::io::Write;

use super::{spelling, state, write_state_order};
use crate::fault::Outcome;
use crate::theory::budget::Budget;
use crate::theory::states::StateId;
use crate::theory::transducer::Transducer;

pub fn write_transducer(machine: Transducer<'_>, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let control = machine.control();
    let (alphabet, names) = (control.alphabet(), control.names());
    let moves = StateId::all(control.size()).flat_map(|from| {
        alphabet.symbols().filter_map(move |symbol| Some((from, symbol, machine.step(from, symbol)?)))
    });
    writeln!(out, "{} M {{", if matches!(machine, Transducer::Mealy(_)) { "mealy" } else { "moore" })?;
    writeln!(out, "  alphabet: {}", spelling::symbols(alphabet))?;
    let in_rules = moves.clone().flat_map(|(from, _, (to, _))| [from, to]);
    write_state_order(names, control.size(), [control.start()].into_iter().chain(in_rules), out)?;
    writeln!(out, "  start: {}", state(names, control.start()))?;
    if let Transducer::Moore(moore) = machine {
        for it in StateId::all(control.size()) {
            budget.spend(16)?;
            writeln!(out, "  output: {}, {}", state(names, it), text(moore.output(it)))?;
        }
    }
    for (from, symbol, (to, output)) in moves {
        budget.spend(16)?;
        write!(
            out,
            "  {}, {} -> {}",
            state(names, from),
            spelling::symbol(alphabet.text(symbol)),
            state(names, to)
        )?;
        match machine {
            Transducer::Mealy(_) => writeln!(out, ", {}", text(output))?,
            Transducer::Moore(_) => writeln!(out)?,
        }
    }
    Ok(write!(out, "}}")?)
}

fn text(output: &str) -> Cow<'_, str> {
    if output.is_empty() { "ε".into() } else { spelling::symbol(output) }
}
