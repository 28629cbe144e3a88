//! Random machines with blocks, wildcards and variables, held to a plain simulation of the file.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{answer, read};
use crate::theory::turing::tests::all_words;
use crate::value::Answer;

const STATES: usize = 3;

/// It starts in state 0, and its last state is final.
struct Machine {
    /// The machine inside each state, which comes later in the list.
    inner: [Option<usize>; STATES],
    transitions: Vec<Transition>,
}

struct Transition {
    from: usize,
    to: usize,
    /// Read, write and move for each tape.
    labels: Vec<[&'static str; 3]>,
}

fn random_machines(rng: &mut Rng, tapes: usize) -> Vec<Machine> {
    let label = |rng: &mut Rng| {
        let read = rng.choice(["a", "b", "", "~", "!a", "!", "a,b}w", "□,a}v"]).unwrap();
        [
            read,
            rng.choice(["a", "b", "", "~", "~", "w", "v"]).unwrap(),
            rng.choice(["L", "R", "R", "S"]).unwrap(),
        ]
    };
    let machine = |number: usize| Machine {
        inner: std::array::from_fn(|_| (number < 2 && rng.u8(..3) == 0).then(|| rng.usize(number + 1..3))),
        transitions: (0..rng.usize(2..6) * tapes)
            .map(|_| Transition {
                from: rng.usize(..STATES),
                to: rng.usize(..STATES),
                labels: (0..tapes).map(|_| label(rng)).collect(),
            })
            .collect(),
    };
    (0..3).map(machine).collect()
}

fn xml(machines: &[Machine], tapes: usize) -> String {
    let body = |machine: &Machine| {
        let mut text = String::new();
        for (id, inner) in machine.inner.iter().enumerate() {
            let tag = inner.map_or("Empty".to_owned(), |inner| format!("M{inner}"));
            text +=
                &format!("<block id='{id}'><tag>{tag}</tag>{}</block>", ["<initial/>", "", "<final/>"][id]);
        }
        for Transition { from, to, labels } in &machine.transitions {
            text += &format!("\n<transition><from>{from}</from><to>{to}</to>");
            for (tape, label) in (1..).zip(labels) {
                for (tag, field) in ["read", "write", "move"].iter().zip(label) {
                    text += &format!("<{tag} tape='{tape}'>{field}</{tag}>");
                }
            }
            text += "</transition>";
        }
        text
    };
    let [top, one, two] = [0, 1, 2].map(|number| body(&machines[number]));
    format!(
        "<structure><type>turingbb</type><tapes>{tapes}</tapes><automaton>{top}<M1>{one}</M1><M2>{two}</M2><Empty/></automaton></structure>"
    )
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    /// A machine and its state, from the whole machine inwards.
    path: Vec<(usize, usize)>,
    tapes: Vec<(isize, BTreeMap<isize, char>)>,
    variables: BTreeMap<char, char>,
}

fn character(field: &str) -> char {
    field.chars().next().unwrap_or('□')
}

fn successors(machines: &[Machine], mut now: Configuration) -> Vec<Configuration> {
    while let Some(inner) = now.path.last().and_then(|&(machine, state)| machines[machine].inner[state]) {
        now.path.push((inner, 0));
    }
    let scanned: Vec<char> = now.tapes.iter().map(|(head, cells)| *cells.get(head).unwrap_or(&'□')).collect();
    let matches =
        |([read, ..], &under): (&[&str; 3], &char)| match (read.strip_prefix('!'), read.split_once('}')) {
            (Some(excluded), _) => character(excluded) != under,
            (_, Some((list, _))) => list.contains(under),
            _ => *read == "~" || character(read) == under,
        };
    while let Some((machine, state)) = now.path.pop() {
        let applies = |it: &&Transition| it.from == state && it.labels.iter().zip(&scanned).all(matches);
        let follow = |transition: &Transition| {
            let mut next = now.clone();
            next.path.push((machine, transition.to));
            for ([read, ..], &under) in transition.labels.iter().zip(&scanned) {
                next.variables.extend(read.split_once('}').map(|(_, variable)| (character(variable), under)));
            }
            for (&[_, write, movement], (head, cells)) in transition.labels.iter().zip(&mut next.tapes) {
                if write != "~" {
                    cells.insert(*head, *next.variables.get(&character(write)).unwrap_or(&character(write)));
                }
                *head += "LSR".find(movement).unwrap() as isize - 1;
            }
            next
        };
        let found: Vec<Configuration> =
            machines[machine].transitions.iter().filter(applies).map(follow).collect();
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// `None` if a few steps do not settle it.
fn plainly_accepts(machines: &[Machine], tapes: usize, word: &str) -> Option<bool> {
    let mut start = Configuration {
        path: vec![(0, 0)],
        tapes: vec![(0, BTreeMap::new()); tapes],
        variables: BTreeMap::new(),
    };
    start.tapes[0].1.extend((0..).zip(word.chars()));
    let mut level = BTreeSet::from([start]);
    for _ in 0..7 {
        level = level.into_iter().flat_map(|now| successors(machines, now)).collect();
        if level.is_empty() || level.iter().any(|now| now.path == [(0, STATES - 1)]) {
            return Some(!level.is_empty());
        }
    }
    None
}

#[test]
fn blocks_wildcards_and_variables_mean_what_a_plain_simulation_makes_of_them() {
    let (mut rng, mut verdicts) = (Rng::with_seed(8), [0, 0]);
    for round in 0..300 {
        let tapes = 1 + usize::from(round % 5 == 0);
        let machines = random_machines(&mut rng, tapes);
        let text = xml(&machines, tapes);
        let value = read(&text);
        for word in all_words("abz", 2) {
            if let Some(accepted) = plainly_accepts(&machines, tapes, &word) {
                assert_eq!(
                    answer(&value, &word, 100_000),
                    Some(Answer::from(accepted)),
                    "{word:?} in {text}"
                );
                verdicts[usize::from(accepted)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 400), "{verdicts:?}");
}
