//! What a conversion leaves behind, so that it can say so.

use std::path::Path;

use super::lists::zero;
use super::{Format, jflap};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::SourceFile;
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::theory::states::StateId;
use crate::value::Value;
use crate::value::regular::Regular;

/// What a file has that is no part of the machine read from it. It matters only once the file is converted.
pub fn lost_in_reading(file: &SourceFile, budget: &Budget) -> Option<Diagnostic> {
    matches!(Format::of_text(&file.text)[..], [Format::Jff | Format::Jflap8])
        .then(|| jflap::remarks(file, budget))?
}

/// How a value that was written in this format differs for whoever reads it.
pub fn lost_in_writing(value: &Value, format: Format, path: &Path) -> Vec<Diagnostic> {
    let (Value::Regular(regular), Format::Att | Format::Jff) = (value, format) else { return Vec::new() };
    let budget = Budget::default();
    let machine = match regular.as_sparse() {
        Some((moves, true)) => Automaton::Nfa(moves),
        // Writing it has built it.
        _ => match regular.built(&budget) {
            Ok(Regular::Dfa(dfa)) => Automaton::Dfa(dfa),
            Ok(Regular::Nfa(nfa)) => Automaton::Nfa(nfa),
            _ => return Vec::new(),
        },
    };
    let mut warnings = Vec::new();
    let is_lost = zero::is_named_for(path, "openfst") && machine.alphabet().find("0").is_some();
    if format == Format::Att && (is_lost || zero::is_doubtful(machine) && !zero::is_named_for(path, "foma")) {
        warnings.push(zero::doubt("with no symbol table, OpenFst will take the symbol `0` for ε"));
    }
    let mut is_used = vec![false; machine.alphabet().len()];
    for state in StateId::all(machine.size()) {
        machine
            .for_each_move(state, |symbol, _| symbol.into_iter().for_each(|it| is_used[it.index()] = true));
        if state.0 % 1024 == 0 && !is_used.contains(&false) {
            break;
        }
    }
    let unused: Vec<&str> =
        machine.alphabet().texts().zip(is_used).filter(|it| !it.1).map(|it| it.0).collect();
    if !unused.is_empty() {
        let message = format!("the alphabet loses {}, which no move reads", wording::list(unused, "and"));
        let note =
            format!("a `.{}` file has no alphabet, so its complement will be another", format.extension());
        warnings.push(Diagnostic::warning(Code::Dropped, message).note(note));
    }
    warnings
}
