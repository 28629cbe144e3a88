//! The fast engine, the loop proofs and the search.

use super::*;

fn beaver(text: &str) -> Tm {
    Tm::from_beaver_notation(text).unwrap()
}

fn run(machine: &Tm, word: &str, limit: u64) -> Run {
    machine.run(word, limit, &Budget::default()).unwrap()
}

/// A machine with a rule for every situation, which therefore runs long.
fn restless(rng: &mut Rng) -> Tm {
    let (states, symbols) = (rng.u8(2..=4), rng.u8(2..=3));
    let mut entry = || {
        format!(
            "{}{}{}",
            rng.u8(..symbols),
            ['L', 'R'][rng.usize(..2)],
            rng.char('A'..(b'A' + states).into())
        )
    };
    let rows: Vec<String> = (0..states).map(|_| (0..symbols).map(|_| entry()).collect()).collect();
    let mut parts = beaver(&rows.join("_")).parts;
    if rng.u8(..3) == 0 {
        parts.shape = TapeShape::OneWay;
    }
    parts.build(states.into(), StateNames::numbered())
}

/// Long runs of one symbol, which the engine skips.
fn word_of_runs(rng: &mut Rng, symbols: [&str; 2]) -> String {
    (0..rng.usize(..4)).map(|_| symbols[rng.usize(..2)].repeat(rng.usize(..130))).collect()
}

/// Takes up to this many steps, and says how many it took.
fn advance_plainly(machine: &Tm, plain: &mut Plain, steps: u64) -> u64 {
    for taken in 0..steps {
        match plain.rules(machine)[..] {
            [] => return taken,
            [rule] => plain.apply(machine, rule),
            _ => panic!("the machine was taken for deterministic"),
        }
    }
    steps
}

#[test]
fn the_fast_engine_is_exact_wherever_it_stops() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    for round in 0..300 {
        let (machine, word) = match round % 3 {
            0 => (random_tm(&mut rng, 1 + round % 2, true), word_of_runs(&mut rng, ["a", "b"])),
            _ => (restless(&mut rng), word_of_runs(&mut rng, ["1", "0"])),
        };
        let input = machine.input(&word).unwrap();
        let mut plain = Plain::start(&machine, &input.cells);
        let mut fast = Simulation::start(&machine, &input, &budget).unwrap();
        let mut engine = windows::Engine::new(&fast, input.symbols.len());
        for _ in 0..5 {
            let (steps, before) = (rng.u64(..400), fast.steps);
            engine.advance(&mut fast, steps, &budget).unwrap();
            assert_eq!(fast.steps - before, advance_plainly(&machine, &mut plain, steps), "round {round}");
            assert!(Plain::of(&fast) == plain, "round {round}");
        }
    }
}

#[test]
fn a_run_ends_where_the_plain_one_does_and_every_loop_is_real() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::default());
    let (mut cycles, mut drifts) = (0, 0);
    for round in 0..600 {
        let (machine, word) = match round % 3 {
            0 => (restless(&mut rng), word_of_runs(&mut rng, ["1", "0"])),
            _ => (random_tm(&mut rng, 1 + round % 2, true), word_of_runs(&mut rng, ["a", "b"])),
        };
        let (input, limit) = (machine.input(&word).unwrap(), rng.u64(..600));
        let course = machine.course(&input, limit, &budget).unwrap();
        let mut plain = Plain::start(&machine, &input.cells);
        assert_eq!(advance_plainly(&machine, &mut plain, course.end.steps), course.end.steps);
        assert!(Plain::of(&course.end) == plain && course.end.steps <= limit, "round {round}");
        let halted = plain.rules(&machine).is_empty();
        match course.verdict {
            Verdict::Accept => assert!(halted && machine.accepts_halting_in(plain.state)),
            Verdict::Reject => assert!(halted && !machine.accepts_halting_in(plain.state)),
            Verdict::Limit => assert!(!halted && course.end.steps == limit),
            Verdict::Loop => {
                // Beyond the input too, the states must keep to the period claimed.
                let Repetition { period, drift, .. } = course.repetition.unwrap();
                advance_plainly(&machine, &mut plain, course.repetition.unwrap().from.saturating_sub(limit));
                let state = plain.state;
                for _ in 0..=250 / period {
                    assert_eq!(advance_plainly(&machine, &mut plain, period), period, "round {round}");
                    assert_eq!(plain.state, state, "round {round}");
                }
                *(if drift == 0 { &mut cycles } else { &mut drifts }) += 1;
            }
        }
    }
    assert!(cycles > 20 && drifts > 20, "{cycles} cycles and {drifts} drifts");
}

/// Counts in binary between two marks, and starts again when the count overflows.
fn wrapping_counter() -> Tm {
    beaver("---1LA2LA3RB_---2LA1RB3LA")
}

#[test]
fn a_repeat_is_proved_at_the_very_step_however_long_the_cycle() {
    let machine = wrapping_counter();
    for digits in 1..=9 {
        let word = format!("3{}3", "1".repeat(digits));
        let mut plain = Plain::start(&machine, &machine.input(&word).unwrap().cells);
        let mut seen = BTreeSet::new();
        while seen.insert(plain.clone()) {
            assert_eq!(advance_plainly(&machine, &mut plain, 1), 1);
        }
        assert!(seen.len() > 1 << digits);
        assert_eq!(run(&machine, &word, seen.len() as u64).verdict, Verdict::Loop, "{digits} digits");
    }
    assert_eq!(run(&machine, &format!("3{}3", "1".repeat(17)), u64::MAX).verdict, Verdict::Loop);
}

#[test]
fn the_champions_halt_on_their_records() {
    let ones = |run: &Run| run.output.matches('1').count();
    let four = run(&beaver("1RB1LB_1LA0LC_1RZ1LD_1RD0RA"), "", 107);
    assert_eq!((four.verdict, four.steps, ones(&four)), (Verdict::Accept, 107, 13));
    let five = run(&beaver("1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA"), "", u64::MAX);
    assert_eq!((five.verdict, five.steps, ones(&five)), (Verdict::Accept, 47_176_870, 4098));
}

#[test]
fn a_counter_gets_no_verdict_and_a_slow_drift_gets_one() {
    let counter = run(&beaver("1RB1LA_0LA0RB"), "", 100_000);
    assert_eq!((counter.verdict, counter.steps), (Verdict::Limit, 100_000));
    assert_eq!(run(&beaver("1RB1RZ_0RC1LB_1LA0RB"), "", 100_000).verdict, Verdict::Loop);
    assert_eq!(run(&beaver("1RA1RA"), &"1".repeat(5000), 5000).verdict, Verdict::Loop);
}

#[test]
fn other_characters_are_matched_by_wildcards_and_stay_on_the_tape() {
    let mut machine = TmBuilder { accepts_by_halting: true, ..TmBuilder::default() };
    machine.rules.push(Rule::single(StateId(0), Read::Other, StateId(0), None, Move::Right));
    let mark = Some(machine.symbols.intern("!"));
    machine.rules.push(Rule::single(StateId(0), Read::Cell(Cell::BLANK), StateId(1), mark, Move::Stay));
    let machine = machine.build(2, StateNames::numbered());
    // More symbols than a byte can number.
    let word: String = ('一'..).take(300).collect();
    assert_eq!(run(&machine, &word, 1000).output, word + "!");
    assert_eq!(run(&machine, "x y_z", 1000).output, "xy!z");
}

#[test]
fn the_search_agrees_with_following_every_branch() {
    let mut rng = Rng::with_seed(3);
    let mut loops = 0;
    for round in 0..150 {
        let machine = random_tm(&mut rng, 1 + round % 2, false);
        for word in all_words("ab", 2) {
            let found = run(&machine, &word, 6);
            loops += usize::from(found.verdict == Verdict::Loop);
            match follow_all_branches(&machine, &word, 20) {
                Seen::Accepts(steps @ ..=6) => {
                    assert_eq!((found.verdict, found.steps), (Verdict::Accept, steps))
                }
                Seen::Accepts(_) => assert_eq!(found.verdict, Verdict::Limit, "round {round}"),
                Seen::AllHalt => {
                    assert!(matches!(found.verdict, Verdict::Reject | Verdict::Limit), "round {round}")
                }
                Seen::Running(steps) => {
                    assert!(
                        found.verdict != Verdict::Reject
                            && (found.verdict != Verdict::Accept || found.steps > steps)
                    );
                }
            }
        }
    }
    assert!(loops > 10, "{loops} loops");
}

#[test]
fn fresh_starts_change_no_verdict_and_no_shortest_branch() {
    let (mut rng, budget) = (Rng::with_seed(12), Budget::default());
    let mut refound = 0;
    for round in 0..1500 {
        let machine = match round % 3 {
            0 => restless(&mut rng),
            _ => random_tm(&mut rng, 1, round % 2 == 0),
        };
        let word = if round % 3 == 0 { "1".repeat(rng.usize(..3)) } else { "abba"[rng.usize(..4)..].into() };
        let input = machine.input(&word).unwrap();
        let search = |steps, fresh_start_after| {
            branching::search_tm(&machine, &input, search::Bounds { steps, fresh_start_after }, &budget)
                .unwrap()
        };
        let whole = search(10, |_| u64::MAX);
        if whole.verdict == Verdict::Limit || whole.verdict == Verdict::Loop && !machine.is_bounded() {
            // A drift may take longer than there is between two fresh starts.
            assert!(whole.verdict == Verdict::Limit || search(12, |_| 2).verdict.membership() != Some(true));
            continue;
        }
        let forgetful = search(u64::MAX, |_| 2);
        assert_eq!(forgetful.verdict, whole.verdict, "round {round}");
        let mut plain = Plain::start(&machine, &input.cells);
        for &rule in &forgetful.rules {
            assert!(plain.rules(&machine).contains(&machine.rule(rule)), "round {round}");
            plain.apply(&machine, machine.rule(rule));
        }
        if whole.verdict == Verdict::Accept {
            assert!(machine.accepts_halting_in(plain.state) && forgetful.rules.len() == whole.rules.len());
        }
        refound += usize::from(forgetful.searched != whole.searched);
    }
    assert!(refound > 5, "{refound}");
}

#[test]
fn a_search_proves_a_cycle_that_spans_many_fresh_starts_and_counts_a_long_run_exactly() {
    let budget = Budget::default();
    let search = |machine: &Tm, word: &str, steps| {
        let bounds = search::Bounds { steps, fresh_start_after: |_| 2 };
        branching::search_tm(machine, &machine.input(word).unwrap(), bounds, &budget).unwrap()
    };
    assert_eq!(search(&wrapping_counter(), "3111111113", u64::MAX).verdict, Verdict::Loop);
    let champion = search(&beaver("1RB1LB_1LA0LC_1RZ1LD_1RD0RA"), "", 107);
    assert_eq!((champion.verdict, champion.rules.len(), champion.searched), (Verdict::Accept, 107, 108));
    let counter = search(&beaver("1RB1LA_0LA0RB"), "", 5000);
    assert_eq!((counter.verdict, counter.rules.len()), (Verdict::Limit, 5000));
}
