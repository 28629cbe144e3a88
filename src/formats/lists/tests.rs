use std::fmt::Write as _;

use fastrand::Rng;

use super::*;
use crate::formats::writing::Obstacle;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::theory::finite::testing::{dfa_of, language, nfa_of, random_alphabet, random_dfa, random_nfa};
use crate::theory::states::{StateId, StateNames};

fn free() -> Budget {
    Budget::default()
}

fn view(machine: &Machine) -> Automaton<'_> {
    match machine {
        Machine::Dfa(dfa) => dfa.into(),
        Machine::Nfa(nfa) | Machine::SparseDfa(nfa) => nfa.into(),
    }
}

fn streamed(text: &str) -> Option<Machine> {
    stream_att(|| Ok(std::io::Cursor::new(text)), &free()).unwrap()
}

/// Reads the text both ways.
fn att(text: &str) -> Machine {
    let whole = read_att(text, &free()).unwrap();
    match streamed(text) {
        Some(streamed) => assert_eq!(facts(view(&streamed)), facts(view(&whole)), "{text:?}"),
        None => assert!(text.contains('\r') || text.starts_with(char::is_alphabetic), "{text:?}"),
    }
    whole
}

fn mata(text: &str) -> Nfa {
    read_mata(text, &free()).unwrap()
}

fn as_att(machine: Automaton) -> Result<String, Obstacle> {
    let mut bytes = Vec::new();
    write_att(machine, &mut bytes, &free()).map(|()| String::from_utf8(bytes).unwrap())
}

fn as_mata(machine: Automaton) -> Result<String, Obstacle> {
    let mut bytes = Vec::new();
    write_mata(machine, &mut bytes, &free()).map(|()| String::from_utf8(bytes).unwrap())
}

fn words<'a>(machine: impl Into<Automaton<'a>>) -> Vec<String> {
    language(machine, 3).into_iter().collect()
}

fn state_names(machine: Automaton) -> Vec<String> {
    StateId::all(machine.size()).map(|state| machine.names().name(state)).collect()
}

/// Every move, start and accepting state, by name, in a fixed order.
fn facts(machine: Automaton) -> Vec<String> {
    let name = |state| machine.names().name(state);
    let mut facts: Vec<String> =
        machine.starts().iter().map(|&state| format!("start {}", name(state))).collect();
    let mut moves = Vec::new();
    for state in StateId::all(machine.size()) {
        facts.push(format!("state {} {}", name(state), machine.is_accepting(state)));
        machine.list_moves(state, &mut moves);
        for &(symbol, target) in &moves {
            let symbol = symbol.map(|symbol| machine.alphabet().text(symbol));
            facts.push(format!("move {} {symbol:?} {}", name(state), name(target)));
        }
    }
    facts.sort();
    facts
}

const AWKWARD: [&str; 16] = [
    "a",
    "0",
    "1.5",
    " ",
    "a b",
    " x",
    "\t",
    "#",
    "\"",
    "\\",
    "%Final",
    "@NFA",
    "eps",
    "|",
    "ε",
    "a-rather-long-symbol",
];

#[test]
fn what_is_written_reads_back() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let alphabet =
            if rng.bool() { random_alphabet(rng) } else { Alphabet::new(rng.choose_multiple(AWKWARD, 3)) };
        let names =
            StateNames::listed((0..9).map(|_| AWKWARD[rng.usize(..AWKWARD.len())].replace('|', "p|q")));
        let dfa = random_dfa(rng, &alphabet, 9).with_names(names.clone());
        let nfa = random_nfa(rng, &alphabet, 9).with_names(names);
        for machine in [Automaton::Dfa(&dfa), Automaton::Nfa(&nfa)] {
            let line_break = ["\n", "\r\n", "\r"][rng.usize(..3)];
            let from_att = att(&as_att(machine).unwrap().replace('\n', line_break));
            assert_eq!(words(view(&from_att)), words(machine), "seed {seed}");
            assert!(matches!((machine, from_att), (Automaton::Nfa(_), _) | (_, Machine::Dfa(_))));
            let from_mata = mata(&as_mata(machine).unwrap().replace('\n', line_break));
            assert_eq!(words(&from_mata), words(machine), "seed {seed}");
            if !matches!(machine, Automaton::Nfa(nfa) if nfa.has_epsilon_moves()) {
                assert_eq!(facts((&from_mata).into()), facts(machine), "seed {seed}");
            }
            assert_eq!(from_mata.alphabet(), &alphabet);
        }
    }
}

#[test]
fn any_numbering_and_spacing_of_att_lines_gives_the_listed_machine() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let highest = [3, 12, 200, 99_999, 4_000_000_000][rng.usize(..5)];
        let states: Vec<String> = (0..6).map(|_| (rng.u32(..highest) >> rng.u8(..8)).to_string()).collect();
        let state = |rng: &mut Rng| states[rng.usize(..states.len())].as_str();
        let symbols = ["a", "7", "123", "é", "identifier", ""];
        let symbols = &symbols[..rng.usize(1..=symbols.len())];
        let moves: Vec<_> = (0..rng.usize(1..25))
            .map(|_| (state(rng), symbols[rng.usize(..symbols.len())], state(rng)))
            .collect();
        let accepting = [state(rng), state(rng)];
        let mut text = String::new();
        for &(from, symbol, to) in &moves {
            let symbol = if symbol.is_empty() { ["<eps>", "@0@"][rng.usize(..2)] } else { symbol };
            let columns = [from, to, symbol, symbol, "0.000000"];
            text += &columns[..rng.usize(3..=5)].join(["\t", "\t", " ", "  "][rng.usize(..4)]);
            text += ["\n", "\n", "\r\n", "\r", " \n\n", "\n "][rng.usize(..6)];
        }
        text += &format!("{}\n{}\t0", accepting[0], accepting[1]);
        let (read, expected) = (att(&text), nfa_of(&[moves[0].0], &accepting, &moves));
        assert_eq!(facts(view(&read)), facts((&expected).into()), "seed {seed}");
        assert_eq!(matches!(read, Machine::Dfa(_)), expected.is_deterministic());
        assert!(state_names(view(&read)).is_sorted_by_key(|name| name.parse::<u32>().unwrap()));
    }
}

#[test]
fn the_variants_of_att_are_understood() {
    assert_eq!(words(view(&att(""))), [""; 0]);
    assert_eq!(words(view(&att("5\n0 5 a\n"))), [""]);
    assert_eq!(words(view(&att("0 1 a 0\n1 2 b 0\n1 0\n2 Infinity\n"))), ["a"]);
    assert_eq!(
        words(view(&att("0\t1\t \t \n1\t2\t@_SPACE_@\t@_SPACE_@\t0.0\n2\t3\t@0@\t<eps>\n3\n"))),
        ["  "]
    );
    assert_eq!(words(view(&att("0 1 e\u{301}\n0 1 é\n1\n"))), ["é"]);
    let named = att("even odd 1\nodd even 1\nodd\n");
    assert_eq!(
        (words(view(&named)), state_names(view(&named))),
        (vec!["1".into(), "111".into()], vec!["even".into(), "odd".into()])
    );
}

#[test]
fn the_variants_of_mata_are_understood() {
    let nfa = mata(
        "# two starts\n@NFA\n%Final r\nq a r # a move\nq e \"p 1\"\n%Initial \"p 1\" | \\\n q\n%Epsilon e\n%Alphabet a b e\n",
    );
    assert_eq!(state_names((&nfa).into()), ["p 1", "q", "r"]);
    assert_eq!((words(&nfa), nfa.alphabet()), (vec!["a".into()], &Alphabet::new(["a", "b"])));
    assert_eq!(words(&mata("@NFA-explicit\n%Alphabet-auto\n")), [""; 0]);
    assert_eq!(words(&mata("@NFA-explicit\n%Initial\n%Final start\nstart a start")), [""; 0]);
}

#[test]
fn a_symbol_that_would_change_its_meaning_is_refused() {
    for symbol in ["<eps>", "@0@", "@_SPACE_@", "a\tb", "\n", "  "] {
        let dfa = dfa_of("p", &["p"], &[("p", symbol, "p")]);
        assert!(matches!(as_att((&dfa).into()), Err(Obstacle::Refused { .. })), "{symbol:?}");
        assert_eq!(as_mata((&dfa).into()).is_err(), symbol == "\n");
    }
    let broken_name = dfa_of("p\nq", &["p\nq"], &[("p\nq", "a", "p\nq")]);
    assert_eq!(
        as_mata((&broken_name).into()).unwrap(),
        "@NFA-explicit\n%Alphabet-auto\n%Initial q0\n%Final q0\nq0 a q0\n"
    );
}

fn faults<T>(result: Result<T, ReadError>) -> Vec<Fault> {
    match result {
        Err(ReadError::Faults(faults)) => faults,
        _ => Vec::new(),
    }
}

#[test]
fn each_mistake_is_named_at_its_place() {
    let att_file =
        "0 1 a a\n0 1 a b\n0 1 a a 0.5\n0 1 a 2\n0 1 a 0\n0 x a\n0 1\n0 a\n0 1 a a 0 x\n99999999999\n";
    let mata_file = "@NFA\n%Alphabet a\n%Finals q\n%Final q\np a\np b q\np \"a q\np \"\" q\n@NFA\n";
    let mut report = String::new();
    let mut add = |text: &str, faults: Vec<Fault>| {
        for Fault { range, message, help } in faults {
            writeln!(report, "{:?}: {message}\n    {help}", &text[range]).unwrap();
        }
    };
    for text in [att_file, "0 1 @_IDENTITY_SYMBOL_@\n0 1 @U.case.nom@\n--\n"] {
        add(text, faults(read_att(text, &free())));
    }
    for text in [
        mata_file,
        "",
        "@NFA-bits\np (a1 q\np a1 a2 q\np a1) q\np a1\n",
        "@AFA-explicit\n",
        "p a q\n",
        "@NFA\np a q\n",
        "@NFA\n%Initial p\n%Alphabet-enum a\np b q",
    ] {
        add(text, faults(read_mata(text, &free())));
    }
    insta::assert_snapshot!(report);
}

#[test]
fn noise_gives_a_machine_or_a_few_faults_within_the_text() {
    let pieces = [
        "0", "1", "17", " ", " ", "\t", "\n", "\n", "\r", "a", "é", "\"", "\\", "#", "%Initial", "@0@", ".",
        "-",
    ];
    let mut refused = 0;
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let noise: String = (0..rng.usize(..150)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let headed = format!("@NFA\n{noise}");
        for (text, faults) in
            [(&noise, faults(read_att(&noise, &free()))), (&headed, faults(read_mata(&headed, &free())))]
        {
            assert!(
                faults.len() <= MOST_FAULTS
                    && faults.iter().all(|fault| text.get(fault.range.clone()).is_some())
            );
            assert!(faults.is_empty() || streamed(text).is_none());
            refused += usize::from(!faults.is_empty());
        }
    }
    assert!(refused > 2000);
}
