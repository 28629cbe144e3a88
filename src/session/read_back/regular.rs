//! What is printed reads back to the same value.

use fastrand::Rng;

use crate::fault::Outcome;
use crate::interpret::{Event, EventContext, Host};
use crate::print::{string, to_string, write_file};
use crate::session::{Input, Session, Status};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::theory::finite::testing::{random_dfa, random_nfa};
use crate::theory::states::{StateId, StateNames};
use crate::value::Value;

/// Texts that mean something in a body or a regex, or that look as if they might.
const AWKWARD: &[&str] = &[
    "a", "b", "ab", "q0", "0", "ε", "λ", "eps", "any", "other", "Σ", "∅", "_", "-", "*", "*x", "->", "→",
    "a->b", "//", "/", "\\", "'", "a'", "\"", "`", "{", "}", "{p,q}", ",", "|", ";", " ", "a b", "\n", "\t",
    ":", "start:", "a..c", "..", "#", "(", "[", "]", "^", "+", ".", "0̇", "\u{307}", "∗", "ϵ", "𝜀", "𝜆", "−",
    "’", "“", "—", "\u{a0}", "\u{200b}", "字", "dfa", "table", "⁺", "²", "·", "∩",
];

struct OnlyErrors;

impl Host for OnlyErrors {
    fn handle(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        if let Event::Diagnostic(diagnostic) = event {
            let source = &context.sources.get(diagnostic.span().unwrap().file).text;
            assert!(diagnostic.code == crate::diagnostic::Code::UnreachableState, "{diagnostic:?}\n{source}");
        }
        Ok(())
    }
}

fn read_back(source: &str) -> Value {
    let mut session = Session::default();
    let status =
        session.run(&[Input::Text { name: "", text: source }], &Budget::default(), &mut OnlyErrors).unwrap();
    assert_eq!(status, Status::Success);
    session.value("M").or(session.value("R")).unwrap().clone()
}

fn file(value: &Value) -> String {
    let mut bytes = Vec::new();
    write_file(value, &mut bytes, &Budget::default()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn awkward(rng: &mut Rng, count: usize) -> Vec<&'static str> {
    (0..count).map(|_| AWKWARD[rng.usize(..AWKWARD.len())]).collect()
}

/// Everything that makes a finite automaton the value that it is.
fn parts(value: &Value) -> impl PartialEq + std::fmt::Debug {
    let nfa = value.as_regular().to_nfa(&Budget::default()).unwrap();
    let state =
        |state| (nfa.names().name(state), nfa.is_accepting(state), nfa.moves_from(state).collect::<Vec<_>>());
    (
        value.model().unwrap().ty(),
        nfa.alphabet().clone(),
        nfa.starts().to_vec(),
        StateId::all(nfa.size()).map(state).collect::<Vec<_>>(),
    )
}

#[test]
fn finite_automata_read_back_whole() {
    let mut rng = Rng::with_seed(1);
    let (mut tables, mut rules) = (0, 0);
    for round in 0..600 {
        let count = if round % 3 == 0 { 50 } else { rng.usize(..4) };
        let alphabet = Alphabet::new(awkward(&mut rng, count));
        let names = StateNames::listed(awkward(&mut rng, 30));
        let value: Value = if round % 2 == 0 {
            random_dfa(&mut rng, &alphabet, 6).with_names(names).into()
        } else {
            random_nfa(&mut rng, &alphabet, 6).with_names(names).into()
        };
        let source = file(&value);
        *(if source.contains("\n  table:") { &mut tables } else { &mut rules }) += 1;
        assert_eq!(parts(&read_back(&source)), parts(&value), "{source}");
    }
    assert!(tables > 100 && rules > 100, "{tables} tables and {rules} lists of rules");
}

#[test]
fn regexes_read_back_to_the_same_words() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::default());
    for _ in 0..400 {
        let alphabet = Alphabet::new(awkward(&mut rng, 4));
        let original = Value::from(random_nfa(&mut rng, &alphabet, 4));
        let regex = Value::from(original.as_regular().to_regex(&budget).unwrap());
        let bare = format!("let R = {}", to_string(&regex, &budget).unwrap());
        assert_eq!(read_back(&file(&regex)).model().unwrap().alphabet(), &alphabet);
        for source in [file(&regex), bare] {
            let again = read_back(&source);
            let again = again.as_regular().automaton(&budget).unwrap();
            assert!(again.is_equivalent_to(Automaton::Nfa(original.as_nfa()), &budget).unwrap(), "{source}");
        }
    }
}

#[test]
fn strings_read_back() {
    for text in AWKWARD {
        assert_eq!(&**read_back(&format!("let M = {}", string(text))).as_text(), *text);
    }
}
