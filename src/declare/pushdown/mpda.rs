//! The body of an `mpda`: that of a `pda`, with a pop field and a push field for each stack.

use rustc_hash::FxHashSet;

use super::{Pushdown, Strings};
use crate::declare::settings::Settings;
use crate::declare::{Declaration, Findings};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::pushdown::{Input, Top};
use crate::theory::states::StateNames;
use crate::theory::turing::{Mpda, MpdaRule, StackInput};
use crate::value::Value;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, findings);
    // With an unknown number of stacks, no rule can be judged.
    let stacks = settings.get("stacks").map_or(Some(2), |_| settings.number("stacks", findings))?;
    let Pushdown { parts, start, moves } = super::read(declaration, &settings, stacks, findings)?;

    let stack_alphabet = Alphabet::new(parts.stack.iter());
    let places: Vec<Symbol> = parts.stack.iter().filter_map(|text| stack_alphabet.find(text)).collect();
    let words = |strings: &Strings| -> Vec<Word> {
        strings.iter().map(|string| string.iter().map(|symbol| places[symbol.index()]).collect()).collect()
    };
    let input = |read| match read {
        Input::Epsilon => StackInput::Nothing,
        Input::Symbol(symbol) => StackInput::Symbol(symbol),
        Input::End => StackInput::End,
    };
    let mut seen = FxHashSet::default();
    let rules = moves.iter().map(|it| MpdaRule {
        from: it.from,
        input: input(it.input),
        pop: words(&it.pops),
        to: it.to,
        push: words(&it.pushes),
    });
    let machine = Mpda {
        rules: rules.filter(|rule| seen.insert(rule.clone())).collect(),
        alphabet: parts.alphabet,
        stack_alphabet,
        stacks,
        bottom: parts.bottom.map(|bottom| places[bottom.index()]),
        end: parts.end,
        acceptance: parts.acceptance,
        top_on_right: parts.top == Top::Right,
        size: parts.states.len(),
        names: match parts.positions {
            Some(positions) => StateNames::from(parts.states).with_positions(positions),
            None => parts.states.into(),
        },
        start,
        accepting: parts.accepting,
    };
    Some(machine.into())
}
