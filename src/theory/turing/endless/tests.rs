use fastrand::Rng;

use super::certificate::View;
use super::*;
use crate::theory::states::StateId;
use crate::theory::turing::Cell;
use crate::theory::turing::tests::random_tm;

/// No machine of these tests halts later than this, if it halts at all, as far as a longer run has shown.
const PATIENCE: u64 = 600;

fn halts(machine: &Tm, input: &Input) -> bool {
    let budget = Budget::default();
    let mut simulation = Simulation::start(machine, input, &budget).unwrap();
    (0..PATIENCE)
        .any(|_| simulation.next_rule().map(|rule| simulation.apply(rule, &budget).unwrap()).is_none())
}

/// Four states and two symbols, with one entry that halts.
fn random_beaver(rng: &mut Rng) -> String {
    let halting = rng.usize(1..8);
    let mut entry = |index: usize| match index == halting {
        true => "---".to_owned(),
        false => format!("{}{}{}", rng.char('0'..='1'), ['L', 'R'][rng.usize(..2)], rng.char('A'..='D')),
    };
    (0..4).map(|state| entry(2 * state) + &entry(2 * state + 1)).collect::<Vec<_>>().join("_")
}

fn random_case(rng: &mut Rng) -> (Tm, String) {
    if rng.bool() {
        return (Tm::from_beaver_notation(&random_beaver(rng)).unwrap(), "1".repeat(rng.usize(..2)));
    }
    let tapes = 1 + usize::from(rng.u8(..3) == 0);
    (random_tm(rng, tapes, true), (0..rng.usize(..4)).map(|_| rng.char('a'..='b')).collect())
}

#[test]
fn what_a_search_finds_is_confirmed_and_true() {
    let (mut rng, budget, mut found) = (Rng::with_seed(1), Budget::default(), [0; MEMORIES.len()]);
    for _ in 0..300 {
        let (machine, word) = random_case(&mut rng);
        let Ok(input) = machine.input(&word) else { continue };
        let (start, halts) = (Simulation::start(&machine, &input, &budget).unwrap(), halts(&machine, &input));
        for (index, memory) in MEMORIES.into_iter().enumerate() {
            if let Some((set, _)) = Search::run(&start, memory, 200, &budget).unwrap() {
                assert!(!halts, "{memory:?} on {machine:?}");
                let certificate = Certificate { from: 0, argument: Argument::ClosedSet(set) };
                assert!(
                    certificate.confirms(&machine, &input, &budget).unwrap(),
                    "{memory:?} on {machine:?}"
                );
                found[index] += 1;
            }
        }
    }
    assert!(found.iter().all(|&count| count >= 10), "{found:?}");
}

#[test]
fn a_period_is_confirmed_only_of_a_machine_that_never_halts() {
    let (mut rng, budget, mut confirmed) = (Rng::with_seed(2), Budget::default(), 0);
    for _ in 0..1000 {
        let (machine, word) = random_case(&mut rng);
        let Ok(input) = machine.input(&word) else { continue };
        let halts = halts(&machine, &input);
        for (from, period) in (0..5).flat_map(|from| (0..5).map(move |period| (from, period))) {
            let holds = Certificate { from, argument: Argument::Period(period) }
                .confirms(&machine, &input, &budget)
                .unwrap();
            assert!(!(holds && halts), "from {from}, every {period}: {machine:?}");
            confirmed += usize::from(holds);
        }
        if machine.run(&word, 500, &budget).unwrap().verdict == Verdict::Loop {
            assert!(matches!(machine.fate(&word, 500, 1, &budget), Ok(Fate::Never(_))), "{machine:?}");
        }
    }
    assert!(confirmed > 500, "{confirmed}");
}

#[test]
fn a_certificate_does_not_carry_over_to_a_mutant_that_halts() {
    let (mut rng, budget, mut refused) = (Rng::with_seed(3), Budget::default(), 0);
    for _ in 0..400 {
        let text = random_beaver(&mut rng);
        let machine = Tm::from_beaver_notation(&text).unwrap();
        let input = machine.input("").unwrap();
        if halts(&machine, &input) {
            continue;
        }
        let Some(Endless { certificate, .. }) = machine.closed_set(&input, 0, 200, &budget).unwrap() else {
            continue;
        };
        for _ in 0..8 {
            let (mut mutated, other, at) =
                (text.clone(), random_beaver(&mut rng), 7 * rng.usize(..4) + 3 * rng.usize(..2));
            mutated.replace_range(at..at + 3, &other[at..at + 3]);
            let mutant = Tm::from_beaver_notation(&mutated).unwrap();
            let input = mutant.input(["", "1", "101"][rng.usize(..3)]).unwrap();
            if halts(&mutant, &input) {
                assert!(!certificate.confirms(&mutant, &input, &budget).unwrap(), "{text} and {mutated}");
                refused += 1;
            }
        }
    }
    assert!(refused > 100, "{refused}");
}

#[test]
fn a_damaged_certificate_is_refused() {
    let budget = Budget::default();
    // A counter, which needs to know two cells on each side.
    let machine = Tm::from_beaver_notation("1RB1LA_0LA0RC_0LA0RB").unwrap();
    let input = machine.input("").unwrap();
    let start = Simulation::start(&machine, &input, &budget).unwrap();
    let (set, _) = Search::run(&start, window(2, 0), 1000, &budget).unwrap().unwrap();
    let holds = |damage: &dyn Fn(&mut ClosedSet)| {
        let mut set = set.clone();
        damage(&mut set);
        Certificate { from: 0, argument: Argument::ClosedSet(set) }
            .confirms(&machine, &input, &budget)
            .unwrap()
    };
    assert!(holds(&|_| ()));
    for index in 0..set.situations.len() {
        assert!(!holds(&|set| drop(set.situations.remove(index))));
    }
    for side in 0..2 {
        for index in
            (0..set.automata[0][side].len()).filter(|&it| set.automata[0][side][it] != (0, Cell::BLANK, 0))
        {
            assert!(!holds(&|set| set.automata[0][side][index].2 = 99));
        }
    }
    let halting = (StateId(0), [View { scanned: Cell(7), sides: [0, 0] }].into());
    assert!(!holds(&|set| set.situations.push(Clone::clone(&halting))));
    assert!(!holds(&|set| set.automata.clear()));
}
