//! A grammar or machine prints as source that reads back to it.

use fastrand::Rng;

use crate::Program;
use crate::languages::{OF_MACHINES, TO_MACHINES, TRANSFORMATIONS};
use crate::random::{grammars, machines};

/// Texts that mean something in a body, or that could be split or joined wrongly.
const AWKWARD: [&str; 40] = [
    "a", "b", "ab", "e", "∈", "S", "S0", "S1", "0", "1", "A'", "'", "\"", "`", "\\", "|", ",", ";", "{", "}",
    " ", "x y", "\n", "ε", "λ", "eps", "any", "Σ", "∅", "_", "->", "::=", "//", "a..z", ".", "start:", "<x>",
    "(", ")", "⊥",
];

fn assert_reads_back(program: &mut Program, expression: &str) {
    let printed = program.prints(expression);
    let name = if printed.starts_with("grammar") { "G" } else { "M" };
    let mut again = Program::new(&printed);
    let parts = if name == "G" { "nonterminals(X), rules(X)" } else { "states(X), moves(X)" };
    let description = format!("X; print(symbols(X), words(X, 3), {parts})");
    assert_eq!(
        again.prints(&format!("let X = {name}; {description}")),
        program.prints(&format!("let X = {expression}; {description}")),
        "{expression} of\n{}",
        program.source
    );
}

fn enclosed(text: &str, quote: char) -> String {
    let escaped: String =
        text.chars().map(|character| format!("\\u{{{:x}}}", u32::from(character))).collect();
    format!("{quote}{escaped}{quote}")
}

fn some_awkward(rng: &mut Rng, count: usize, quote: char) -> Vec<String> {
    rng.choose_multiple(AWKWARD, count).iter().map(|text| enclosed(text, quote)).collect()
}

fn string_of(rng: &mut Rng, symbols: &[String], longest: usize) -> String {
    let string: Vec<&str> =
        (0..rng.usize(..=longest)).map(|_| &symbols[rng.usize(..symbols.len())][..]).collect();
    if string.is_empty() { "\"\"".to_owned() } else { string.join(" ") }
}

#[test]
fn constructed_grammars_and_machines_read_back() {
    for language in grammars(12) {
        let mut program = Program::new(&language.source);
        for expression in TRANSFORMATIONS.iter().chain(&TO_MACHINES).chain(&["L", "L | L", "L & dfa(/a*b/)"])
        {
            assert_reads_back(&mut program, expression);
        }
    }
    for language in machines(1, "dpda") {
        let mut program = Program::new(&language.source);
        for expression in ["L", "~L", OF_MACHINES[0], OF_MACHINES[3], OF_MACHINES[4]] {
            assert_reads_back(&mut program, expression);
        }
    }
}

#[test]
fn grammars_with_awkward_names_read_back() {
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let names = some_awkward(rng, 2, '`');
        let symbols = [names.clone(), some_awkward(rng, 3, '\'')].concat();
        let rules =
            names.iter().map(|name| format!("{name} -> {} | {}\n", string_of(rng, &symbols, 3), symbols[2]));
        let mut program = Program::new(&format!("grammar L {{\n{}}}", rules.collect::<String>()));
        for expression in ["L", "cnf(L)", "left_factor(L | L)", "pda(L)"] {
            assert_reads_back(&mut program, expression);
        }
    }
}

#[test]
fn machines_with_awkward_names_read_back() {
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let (states, inputs, stack) =
            (some_awkward(rng, 2, '`'), some_awkward(rng, 3, '\''), some_awkward(rng, 3, '\''));
        let mut lines = vec![format!("start: {}; accept: {}", states[0], states[1])];
        lines.extend(rng.bool().then(|| format!("bottom: {}", stack[0])));
        lines.extend(rng.bool().then(|| format!("end: {}", inputs[0])));
        lines.extend(rng.bool().then(|| "top: right".to_owned()));
        for (from, to) in [(0, 0), (0, 1), (1, 1), (1, 0)] {
            let (input, pop, push) =
                (string_of(rng, &inputs, 1), string_of(rng, &stack, 1), string_of(rng, &stack, 3));
            lines.push(format!("{}, {input}, {pop} -> {}, {push}", states[from], states[to]));
        }
        let mut program = Program::new(&format!("pda L {{\n{}\n}}", lines.join("\n")));
        for expression in ["L", "by_empty_stack(L)", "grammar(L)"] {
            assert_reads_back(&mut program, expression);
        }
    }
}
