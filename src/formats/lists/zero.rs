//! The label `0` of an `.att` file: ε to OpenFst when it has no symbol table, and a symbol to foma.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Nfa, NfaBuilder};
use crate::theory::states::StateId;

/// Whether the file's name ends as `m.foma.att` does, with this tool's name.
pub(crate) fn is_named_for(path: &Path, tool: &str) -> bool {
    path.with_extension("").extension().is_some_and(|inner| inner.eq_ignore_ascii_case(tool))
}

fn is_number(label: &str) -> bool {
    label.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a file of this machine has only numbers for labels, and `0` among them.
pub(crate) fn is_doubtful(machine: Automaton<'_>) -> bool {
    let spells_epsilon =
        matches!(machine, Automaton::Nfa(nfa) if nfa.has_epsilon_moves() || nfa.starts().len() > 1);
    machine.alphabet().find("0").is_some() && machine.alphabet().texts().all(is_number) && !spells_epsilon
}

pub(crate) fn doubt(message: &str) -> Diagnostic {
    Diagnostic::warning(Code::SuspiciousLabel, message)
        .help("end the file's name in `.foma.att` if `0` is a symbol, or in `.openfst.att` if it is ε")
}

/// The machine with its moves on `0` as ε-moves.
pub(crate) fn as_epsilon(machine: Automaton<'_>, budget: &Budget) -> Result<Nfa, Stop> {
    let alphabet = Alphabet::new(machine.alphabet().texts().filter(|&text| text != "0"));
    let renamed: Vec<_> = machine.alphabet().texts().map(|text| alphabet.find(text)).collect();
    let (mut nfa, mut moves) = (NfaBuilder::new(alphabet, machine.size()), Vec::new());
    machine.starts().iter().for_each(|&start| nfa.add_start(start));
    for from in StateId::all(machine.size()) {
        if machine.is_accepting(from) {
            nfa.add_accepting(from);
        }
        machine.list_moves(from, &mut moves);
        budget.spend(1 + moves.len())?;
        nfa.reserve_moves(moves.len(), budget)?;
        moves
            .iter()
            .for_each(|&(symbol, to)| nfa.add_move(from, symbol.and_then(|it| renamed[it.index()]), to));
    }
    Ok(nfa.build(machine.names().clone()))
}
