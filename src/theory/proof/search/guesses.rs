//! New nonterminals for languages that seem regular, though their rules do not show it. An inclusion
//! in such a guess can be decided, and its own rules are easy to do induction on.

use super::helpers::plainly_regular;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Grammar, GrammarBuilder, Nonterminal};
use crate::theory::proof::check::grammar_of;

const MOST_STATES: usize = 5;
const MOST_SUFFIXES: usize = 31;
const MOST_TRIED: usize = 8;
const LONGEST_COMPARED: usize = 12;
const STEPS_FOR_ONE: u64 = 100_000;

/// For each state of a DFA, whether it accepts, and where each symbol leads. The start is the first.
type Table = Vec<(bool, Vec<usize>)>;

pub fn with_regular_guesses(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    let mut builder = GrammarBuilder::like(grammar);
    grammar.rules().iter().for_each(|rule| builder.add(rule.left, &rule.right[..]));
    let (is_regular, mut tables) = (plainly_regular(grammar), Vec::new());
    for own in grammar.nonterminals().filter(|it| !is_regular[it.index()]).take(MOST_TRIED) {
        let table = budget.attempt(STEPS_FOR_ONE, |budget| {
            guess(&grammar_of(grammar, &[vec![own.into()]], budget)?, budget)
        })?;
        if let Some(table) = table.flatten().filter(|table| !tables.contains(table)) {
            add(&table, &mut builder);
            tables.push(table);
        }
    }
    Ok(builder.build(grammar.start()))
}

/// Adds a nonterminal for each state, and gives that of the start.
fn add(table: &Table, builder: &mut GrammarBuilder) -> Nonterminal {
    let states: Vec<_> = table.iter().map(|_| builder.numbered("R")).collect();
    let is_dead = |state: usize| !table[state].0 && table[state].1.iter().all(|&target| target == state);
    for (&left, (accepts, targets)) in states.iter().zip(table) {
        for (symbol, &target) in (0..).map(Symbol).zip(targets).filter(|(_, target)| !is_dead(**target)) {
            builder.add(left, [symbol.into(), states[target].into()]);
        }
        if *accepts {
            builder.add(left, []);
        }
    }
    states[0]
}

/// Takes two prefixes for one state if the same short suffixes complete them.
fn guess(grammar: &Grammar, budget: &Budget) -> Result<Option<Table>, Stop> {
    let longer = |word: &Word| {
        grammar.alphabet().symbols().map(|it| [&word[..], &[it]].concat()).collect::<Vec<Word>>()
    };
    let mut suffixes = vec![Word::new()];
    for next in 0..MOST_SUFFIXES {
        suffixes.extend(suffixes.get(next).map(longer).unwrap_or_default());
        suffixes.truncate(MOST_SUFFIXES);
    }
    let answers = |prefix: &Word| -> Result<Vec<bool>, Stop> {
        suffixes.iter().map(|suffix| grammar.accepts(&[&prefix[..], suffix].concat(), budget)).collect()
    };
    let (mut states, mut table) = (vec![(Word::new(), answers(&Word::new())?)], Table::new());
    while let Some((prefix, own)) = states.get(table.len()).cloned() {
        let mut targets = Vec::new();
        for prefix in longer(&prefix) {
            let answers = answers(&prefix)?;
            targets.push(states.iter().position(|(_, known)| *known == answers).unwrap_or_else(|| {
                states.push((prefix, answers));
                states.len() - 1
            }));
        }
        if states.len() > MOST_STATES {
            return Ok(None);
        }
        table.push((own[0], targets));
    }
    let mut builder = GrammarBuilder::new(grammar.alphabet().clone());
    let start = add(&table, &mut builder);
    Ok(grammar.difference_up_to(&builder.build(start), LONGEST_COMPARED, budget)?.is_none().then_some(table))
}
