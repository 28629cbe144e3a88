//! The body of an `mpda`: that of a `pda`, with a pop field and a push field for each stack.

use rustc_hash::FxHashSet;

use crate::check::bodies::context_free::pushdown::{self, Pushdown, Strings};
use crate::check::bodies::rules::Shape;
use crate::check::bodies::settings::Settings;
use crate::check::bodies::{Declaration, Findings};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::pushdown::{Input, Top};
use crate::theory::turing::{Mpda, MpdaRule, StackInput};
use crate::value::Value;

const MOST_STACKS: usize = 999;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, &[&pushdown::SETTINGS[..], &["stacks"]].concat(), findings);
    // With an unknown number of stacks, no rule can be judged.
    let stacks =
        settings.get("stacks").map_or(Some(2), |_| settings.number("stacks", 1..=MOST_STACKS, findings))?;
    let each = |field: &str| vec![field; stacks].join(", ");
    let form = format!("state, input, {} -> state, {}", each("pop"), each("push"));
    let example = format!("p, a, {} -> q, {}", each("ε"), each("A"));
    let shape = Shape { kind: declaration.kind, form: &form, example: &example };
    let Pushdown { parts, start, moves } = pushdown::read(declaration, &settings, shape, stacks, findings)?;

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
        names: parts.states.into(),
        start,
        accepting: parts.accepting,
    };
    Some(machine.into())
}
