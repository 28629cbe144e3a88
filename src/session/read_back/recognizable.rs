//! What is printed reads back to the same machine, whatever its symbols and states are called.

use fastrand::Rng;

use crate::diagnostic::Code;
use crate::print::to_string;
use crate::session::{Input, Session};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::Budget;
use crate::theory::states::StateNames;
use crate::theory::transducer::tests::{random_mealy, random_moore};
use crate::theory::transducer::{Mealy, Moore};
use crate::theory::turing::tests::models::random_mpda;
use crate::theory::turing::tests::random_tm;
use crate::theory::turing::{Letter, Mpda, Production, TapeSymbols, Tm, Unrestricted};
use crate::value::Value;
use crate::value::recognizable::Recognizable;

/// Texts that mean something in a body, or that look as if they might.
const AWKWARD: &[&str] = &[
    "a", "b", "ab", "A", "B", "AB", "S1", "L", "R", "S", "L)", "(", "ε", "λ", "eps", "any", "other", "same",
    "Σ", "∅", "_", "⊔", "-", "*x", "->", "//", "\\", "'", "a'", "A'", "\"", "`", "{", "{p,q}", ",", "|", ";",
    " ", "a b", ":", "start:", "a..c", "#", "<a>", "0̇", "∗", "字", "e", "$",
];

/// This many different texts.
fn awkward(rng: &mut Rng, count: usize) -> Vec<&'static str> {
    let mut texts = AWKWARD.to_vec();
    rng.shuffle(&mut texts);
    texts[..count].to_vec()
}

/// The value that the printed text declares, which must print alike and run alike.
fn read_back(value: impl Into<Value>) -> Value {
    let (value, budget, mut session) = (value.into(), Budget::default(), Session::default());
    let source = to_string(&value, &budget).unwrap();
    let (_, diagnostics) = session.check(&[Input::Text { name: "", text: &source }], &budget);
    for diagnostic in diagnostics.into_sorted() {
        let is_about_the_machine = match diagnostic.code {
            Code::UnreachableState | Code::NeverPresent => true,
            Code::NoAcceptingState => diagnostic.labels[0].message.contains("no rule reads it"),
            _ => false,
        };
        assert!(is_about_the_machine, "{diagnostic:?}\n{source}");
    }
    let again = session.value("M").or(session.value("G")).unwrap().clone();
    let (before, after) = (value.model().unwrap(), again.model().unwrap());
    assert_eq!((before.ty(), before.alphabet()), (after.ty(), after.alphabet()), "{source}");
    let symbols: Vec<Symbol> = before.alphabet().symbols().take(3).collect();
    let pairs = symbols.iter().flat_map(|&first| symbols.iter().map(move |&second| vec![first, second]));
    // Those that may search at length are compared by their parts.
    let is_quick = match &value {
        Value::Recognizable(Recognizable::Tm(machine)) => machine.is_deterministic(&budget).unwrap(),
        other => matches!(other, Value::Transducer(_)),
    };
    for word in pairs.chain([Vec::new()]).filter(|_| is_quick) {
        let word = before.alphabet().spell(&word);
        let answers = [before, after].map(|it| it.answer(&word, 500, &budget).unwrap());
        assert_eq!(answers[0], answers[1], "on {word:?}\n{source}");
    }
    assert_eq!(to_string(&again, &budget).unwrap(), source);
    again
}

fn renamed_tm(rng: &mut Rng, tapes: usize, deterministic: bool) -> Tm {
    let machine = random_tm(rng, tapes, deterministic);
    let (texts, mut parts) = (awkward(rng, 4), machine.parts().clone());
    parts.symbols = TapeSymbols::default();
    for text in texts[..3].iter().chain(&["<", ">"]).take(machine.parts().symbols.len() - 1) {
        parts.symbols.intern(text);
    }
    parts.alphabet = parts.alphabet.map(|_| Alphabet::new(&texts[..2]));
    // Reading merges two rules that differ only in spelling out an unchanged symbol.
    for action in parts.rules.iter_mut().flat_map(|rule| &mut rule.actions) {
        action.write.take_if(|written| action.read.cell() == Some(*written));
    }
    parts.blank = rng.bool().then(|| texts[3].to_owned());
    parts.build(machine.size(), StateNames::listed(awkward(rng, machine.size())))
}

#[test]
fn turing_machines_read_back() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    for round in 0..300 {
        let machine = renamed_tm(&mut rng, 1 + round % 2, round % 3 > 0);
        let again = read_back(machine.clone());
        let again = again.as_tm();
        assert_eq!((again.size(), again.is_bounded()), (machine.size(), machine.is_bounded()));
        for text in machine.alphabet().texts() {
            let run = |machine: &Tm| machine.run(text, 4, &budget).unwrap();
            let (before, after) = (run(&machine), run(again));
            assert_eq!(before.verdict.membership() == Some(true), after.verdict.membership() == Some(true));
        }
    }
}

#[test]
fn constructed_machines_read_back() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::default());
    for _ in 0..25 {
        let (one, two) = (renamed_tm(&mut rng, 1, true), renamed_tm(&mut rng, 2, true));
        read_back(two.single_tape(&budget).unwrap());
        read_back(Mpda::from_tm(&one, &budget).unwrap());
        read_back(one.over(&one.alphabet().union(&Alphabet::new(["new"]))));
        read_back(Tm::from_mpda(&renamed_mpda(&mut rng), &budget).unwrap());
        let alphabet = Alphabet::new(awkward(&mut rng, 3));
        let dfa = crate::theory::finite::testing::random_dfa(&mut rng, &alphabet, 4);
        read_back(Tm::from_dfa(&dfa, &budget).unwrap());
    }
}

fn renamed_mpda(rng: &mut Rng) -> Mpda {
    let (mut machine, texts) = (random_mpda(rng), awkward(rng, 3));
    let mut seen = rustc_hash::FxHashSet::default();
    machine.rules.retain(|rule| seen.insert(rule.clone()));
    Mpda {
        alphabet: Alphabet::new(&texts[..2]),
        end: machine.end.as_ref().map(|_| texts[2].to_owned()),
        stack_alphabet: Alphabet::new(awkward(rng, 2)),
        names: StateNames::listed(awkward(rng, machine.size)),
        ..machine
    }
}

#[test]
fn stack_machines_read_back() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let machine = renamed_mpda(&mut rng);
        let Value::Recognizable(Recognizable::Mpda(again)) = read_back(machine.clone()) else { panic!() };
        assert_eq!((&again.rules, again.bottom, &again.end), (&machine.rules, machine.bottom, &machine.end));
    }
}

#[test]
fn unrestricted_grammars_read_back() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..500 {
        let texts = awkward(&mut rng, 6);
        let mut side = |least: usize| -> Vec<Letter> {
            let letters =
                [0, 1, 2].map(|it| [Letter::Terminal(Symbol(it)), Letter::Nonterminal(it)]).concat();
            (0..rng.usize(least..4)).map(|_| letters[rng.usize(..6)]).collect()
        };
        let mut rules: Vec<Production> =
            (0..2).map(|_| Production { left: side(1), right: side(0) }).collect();
        rules.dedup();
        let nonterminals = texts[3..].iter().map(|&name| name.to_owned()).collect();
        let grammar = Unrestricted { alphabet: Alphabet::new(&texts[..3]), nonterminals, start: 1, rules };
        let Value::Recognizable(Recognizable::Unrestricted(again)) = read_back(grammar.clone()) else {
            panic!()
        };
        assert_eq!((&again.rules, &again.nonterminals), (&grammar.rules, &grammar.nonterminals));
    }
}

#[test]
fn transducers_read_back() {
    let (mut rng, budget) = (Rng::with_seed(5), Budget::default());
    for _ in 0..200 {
        let outputs = |rng: &mut Rng, count| awkward(rng, count).into_iter().map(Into::into).collect();
        let control =
            random_mealy(&mut rng).control().clone().with_names(StateNames::listed(awkward(&mut rng, 4)));
        let mealy = Mealy::new(control.clone(), outputs(&mut rng, 2 * control.size()));
        read_back(mealy.to_moore(&budget).unwrap());
        read_back(mealy);
        read_back(Moore::new(control.clone(), outputs(&mut rng, control.size())));
        read_back(random_moore(&mut rng).to_mealy());
    }
}
