//! Holds each algorithm to a plain one.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::antichain::{Order, Outcome, Search};
use super::compare::Question;
use super::compare_by_dfas::DfaComparison;
use super::testing::*;
use super::*;
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames, StateSet};

fn free() -> Budget {
    Budget::default()
}

fn for_seeds(count: u64, test: impl Fn(&mut Rng) -> Result<(), Stop>) {
    for seed in 0..count {
        println!("seed {seed}");
        test(&mut Rng::with_seed(seed)).unwrap();
    }
}

fn any_dfa(rng: &mut Rng, most_states: usize) -> Dfa {
    let alphabet = random_alphabet(rng);
    random_dfa(rng, &alphabet, most_states)
}

fn any_nfa(rng: &mut Rng, most_states: usize) -> Nfa {
    let alphabet = random_alphabet(rng);
    random_nfa(rng, &alphabet, most_states)
}

fn names(names: &StateNames, count: usize) -> Vec<String> {
    StateId::all(count).map(|state| names.name(state)).collect()
}

/// Everything but the names.
fn shape(dfa: &Dfa) -> (usize, &[u32], StateId, Vec<StateId>) {
    (dfa.size, &dfa.table, dfa.start, dfa.accepting.iter().collect())
}

type Set = BTreeSet<StateId>;

fn plain_step(nfa: &Nfa, set: &Set, symbol: Option<Symbol>) -> Set {
    set.iter()
        .flat_map(|&state| nfa.moves_from(state))
        .filter(|step| step.0 == symbol)
        .map(|step| step.1)
        .collect()
}

fn plain_closure(nfa: &Nfa, mut set: Set) -> Set {
    loop {
        let before = set.len();
        set.extend(plain_step(nfa, &set, None));
        if set.len() == before {
            return set;
        }
    }
}

fn plain_determinize(nfa: &Nfa) -> (Dfa, Vec<Set>) {
    let mut sets = vec![plain_closure(nfa, nfa.starts().iter().copied().collect())];
    let mut numbers = BTreeMap::from([(sets[0].clone(), 0)]);
    let (mut table, mut done) = (Vec::new(), 0);
    while done < sets.len() {
        for symbol in nfa.alphabet().symbols() {
            let next = plain_closure(nfa, plain_step(nfa, &sets[done], Some(symbol)));
            table.push(*numbers.entry(next.clone()).or_insert_with(|| {
                sets.push(next);
                sets.len() as u32 - 1
            }));
        }
        done += 1;
    }
    let accepting = StateSet::from_fn(done, |set| sets[set.index()].iter().any(|&q| nfa.is_accepting(q)));
    (
        Dfa::from_table(nfa.alphabet().clone(), done, table, StateId(0), accepting, StateNames::numbered()),
        sets,
    )
}

fn brzozowski(dfa: &Dfa) -> Dfa {
    let reverse = |dfa: &Dfa| {
        let mut nfa = NfaBuilder::new(dfa.alphabet().clone(), dfa.size());
        nfa.add_accepting(dfa.start());
        dfa.accepting.iter().for_each(|state| nfa.add_start(state));
        for state in StateId::all(dfa.size()) {
            dfa.moves_from(state).for_each(|(symbol, target)| nfa.add_move(target, Some(symbol), state));
        }
        plain_determinize(&nfa.build(StateNames::numbered())).0
    };
    reverse(&reverse(dfa))
}

/// The number of classes that Moore's rounds leave of a complete DFA's states.
fn moore_classes(dfa: &Dfa) -> usize {
    let mut classes: Vec<usize> =
        StateId::all(dfa.size()).map(|q| usize::from(dfa.is_accepting(q))).collect();
    let mut count = 0;
    loop {
        let mut numbers = BTreeMap::new();
        let refined = StateId::all(dfa.size()).map(|state| {
            let targets: Vec<usize> = dfa.row(state).iter().map(|&target| classes[target as usize]).collect();
            let fresh = numbers.len();
            *numbers.entry((classes[state.index()], targets)).or_insert(fresh)
        });
        classes = refined.collect();
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return count;
        }
    }
}

/// The first word on which the two verdicts are as `wanted`, by a search of all pairs of subsets.
fn plain_witness(left: &Nfa, right: &Nfa, wanted: Op) -> Option<Witness> {
    let alphabet = left.alphabet().union(right.alphabet());
    let [left, right] = [left, right].map(|nfa| plain_determinize(&nfa.over(&alphabet, &free()).unwrap()).0);
    let mut queue = std::collections::VecDeque::from([(left.start(), right.start(), Word::new())]);
    let mut seen = BTreeSet::new();
    while let Some((p, q, word)) = queue.pop_front() {
        if wanted.apply(left.is_accepting(p), right.is_accepting(q)) {
            return Some(Witness {
                alphabet,
                word,
                side: if left.is_accepting(p) { Side::Left } else { Side::Right },
            });
        }
        for symbol in alphabet.symbols().filter(|_| !seen.contains(&(p, q))) {
            queue.push_back((left.next(p, symbol)?, right.next(q, symbol)?, [&word[..], &[symbol]].concat()));
        }
        seen.insert((p, q));
    }
    None
}

/// The same machine with its states scattered among `size`, so that its sets are stored another way.
fn padded(nfa: &Nfa, size: usize, rng: &mut Rng) -> Nfa {
    let mut places: Vec<StateId> = StateId::all(size).collect();
    rng.shuffle(&mut places);
    let mut padded = NfaBuilder::new(nfa.alphabet().clone(), size);
    nfa.starts().iter().for_each(|state| padded.add_start(places[state.index()]));
    nfa.accepting.iter().for_each(|state| padded.add_accepting(places[state.index()]));
    for state in StateId::all(nfa.size()) {
        for (symbol, target) in nfa.moves_from(state) {
            padded.add_move(places[state.index()], symbol, places[target.index()]);
        }
    }
    padded.build(StateNames::numbered())
}

/// The machine with one more move, which often leaves the language alone or adds only long words.
fn with_extra_move(nfa: &Nfa, rng: &mut Rng) -> Nfa {
    let mut wider = NfaBuilder::new(nfa.alphabet().clone(), nfa.size());
    nfa.starts().iter().for_each(|&state| wider.add_start(state));
    nfa.accepting.iter().for_each(|state| wider.add_accepting(state));
    for state in StateId::all(nfa.size()) {
        nfa.moves_from(state).for_each(|(symbol, target)| wider.add_move(state, symbol, target));
    }
    let [from, to] = [(); 2].map(|()| StateId(rng.u32(..nfa.size() as u32)));
    wider.add_move(from, rng.choice(nfa.alphabet().symbols()), to);
    wider.build(StateNames::numbered())
}

#[test]
fn membership_follows_the_paths() {
    for_seeds(100, |rng| {
        let (nfa, dfa) = (any_nfa(rng, 7), any_dfa(rng, 7));
        let (of_nfa, of_dfa) = (language(&nfa, 4), language(&dfa, 4));
        for word in all_words(nfa.alphabet(), 4) {
            assert_eq!(nfa.accepts(&word, &free())?, of_nfa.contains(&nfa.alphabet().spell(&word)));
            let start = plain_closure(&nfa, nfa.starts().iter().copied().collect());
            let reached =
                word.iter().fold(start, |set, &a| plain_closure(&nfa, plain_step(&nfa, &set, Some(a))));
            assert_eq!(nfa.after(&word, &free())?, Vec::from_iter(reached));
        }
        for word in all_words(dfa.alphabet(), 4) {
            assert_eq!(dfa.accepts(&word), of_dfa.contains(&dfa.alphabet().spell(&word)));
        }
        Ok(())
    });
}

#[test]
fn conversions_keep_the_language_and_complement_inverts_it() {
    for_seeds(100, |rng| {
        let (dfa, nfa, wider) = (any_dfa(rng, 6), any_nfa(rng, 6), Alphabet::new(["0", "b"]));
        let words = language(&dfa, 4);
        let as_nfa = dfa.to_nfa(&free())?;
        assert_eq!(language(&as_nfa, 4), words);
        assert_eq!(as_nfa.move_count(), dfa.move_count());
        assert_eq!(shape(&as_nfa.as_dfa(&free())?.unwrap()), shape(&dfa));
        assert_eq!(language(&dfa.over(&wider, &free())?, 4), words);
        assert_eq!(language(&nfa.over(&wider, &free())?, 3), language(&nfa, 3));
        let complete = dfa.complete(&free())?;
        assert!(complete.is_complete() && language(&complete, 4) == words);
        assert_eq!(complete.size(), dfa.size() + usize::from(!dfa.is_complete()));
        let others = language(&dfa.complement(&free())?, 4);
        assert!(others.is_disjoint(&words));
        assert_eq!(others.len() + words.len(), all_words(dfa.alphabet(), 4).len());
        Ok(())
    });
}

#[test]
fn determinization_is_the_textbook_construction() {
    for_seeds(150, |rng| {
        let most_states = if rng.u8(..10) == 0 { 30 } else { 8 };
        let nfa = any_nfa(rng, most_states);
        let size = [nfa.size(), nfa.size(), 40, 100, 200, 500, 520, 3000][rng.usize(..8)];
        let nfa = padded(&nfa, size, rng);
        let (dfa, (expected, sets)) = (nfa.determinize(&free())?, plain_determinize(&nfa));
        assert_eq!(shape(&dfa), shape(&expected));
        let spell = |set: &Set| match set.iter().map(|q| format!("q{}", q.0)).collect::<Vec<_>>() {
            members if members.is_empty() => "∅".to_owned(),
            members => format!("{{{}}}", members.join(",")),
        };
        assert_eq!(names(dfa.names(), dfa.size()), sets.iter().map(spell).collect::<Vec<_>>());
        Ok(())
    });
}

#[test]
fn constructed_names_stay_distinct_whatever_the_operands_are_called() {
    let nfa = nfa_of(&["s"], &[], &[("s", "a", "p"), ("s", "a", "q"), ("s", "b", "p,q")]);
    let dfa = nfa.determinize(&free()).unwrap();
    assert_eq!(names(dfa.names(), dfa.size()), ["{s}", "{p,q}", "{p,q}'", "∅"]);
    let left = dfa_of("x", &[], &[("x", "a", "x,y")]);
    let right = dfa_of("y,z", &[], &[("y,z", "a", "z"), ("z", "a", "z")]);
    let product = left.product(&right, Op::And, &free()).unwrap();
    assert_eq!(names(product.names(), product.size()), ["(x,y,z)", "(x,y,z)'", "(dead,z)"]);
}

#[test]
fn a_product_combines_the_verdicts() {
    for_seeds(100, |rng| {
        let most_states = if rng.bool() { 5 } else { 60 };
        let (left, right) = (any_dfa(rng, most_states), any_dfa(rng, most_states));
        let (a, b) = (language(&left, 4), language(&right, 4));
        for (op, expected) in [(Op::And, &a & &b), (Op::Or, &a | &b), (Op::Xor, &a ^ &b), (Op::Diff, &a - &b)]
        {
            let product = left.product(&right, op, &free())?;
            assert_eq!(language(&product, 4), expected);
            assert!(product.is_complete());
            if op == Op::And {
                assert_eq!(shape(&plain_determinize(&product.to_nfa(&free())?).0), shape(&product));
                assert_eq!(BTreeSet::from_iter(names(product.names(), product.size())).len(), product.size());
            }
        }
        Ok(())
    });
}

#[test]
fn minimization_agrees_with_brzozowski() {
    for_seeds(300, |rng| {
        let dfa = any_dfa(rng, 8);
        let expected = brzozowski(&dfa);
        assert_eq!(shape(&dfa.minimize(&free())?), shape(&expected));
        assert_eq!(dfa.is_minimal(&free())?, expected.size() == dfa.complete(&free())?.size());
        Ok(())
    });
}

#[test]
fn minimization_of_acyclic_machines_agrees_with_brzozowski() {
    for_seeds(200, |rng| {
        let mut dfa = any_dfa(rng, 9);
        for (cell, target) in dfa.table.iter_mut().enumerate() {
            if *target as usize <= cell / dfa.alphabet.len() {
                *target = Dfa::NO_MOVE;
            }
        }
        let dfa = if rng.bool() { dfa.complete(&free())? } else { dfa };
        let minimal = acyclic::minimize(&dfa, &free())?.expect("it has no cycle but the trap's");
        assert_eq!(shape(&minimal), shape(&brzozowski(&dfa)));
        Ok(())
    });
}

#[test]
fn minimization_of_deep_and_redundant_machines_agrees_with_moore() {
    for_seeds(60, |rng| {
        // Long runs of states that look alike, which only many rounds tell apart.
        let (alphabet, size) = (random_alphabet(rng), rng.u32(2..120));
        let mut target = |cell: u32| match rng.u8(..40) {
            0 => rng.u32(..size),
            _ => (cell / alphabet.len() as u32 + 1) % size,
        };
        let table = (0..size * alphabet.len() as u32).map(&mut target).collect();
        let accepting = StateSet::from_fn(size as usize, |_| rng.u8(..40) == 0);
        let deep = Dfa::from_table(
            alphabet.clone(),
            size as usize,
            table,
            StateId(0),
            accepting,
            StateNames::numbered(),
        );
        let dfa = deep.product(&random_dfa(rng, &alphabet, 3), Op::Xor, &free())?;
        let minimal = dfa.minimize(&free())?;
        assert_eq!(minimal.size(), moore_classes(&dfa));
        assert_eq!(plain_witness(&dfa.to_nfa(&free())?, &minimal.to_nfa(&free())?, Op::Xor), None);
        Ok(())
    });
}

#[test]
fn trimming_keeps_exactly_the_useful_states_and_the_starts() {
    let expected_names = |nfa: &Nfa| {
        let reach = |from: &[StateId]| {
            let mut set: Set = from.iter().copied().collect();
            for _ in 0..nfa.size() {
                set.extend(set.clone().iter().flat_map(|&q| nfa.moves_from(q)).map(|(_, target)| target));
            }
            set
        };
        let stays =
            |q: &StateId| nfa.starts().contains(q) || reach(&[*q]).iter().any(|&r| nfa.is_accepting(r));
        reach(nfa.starts()).into_iter().filter(stays).map(|q| nfa.names().name(q)).collect::<Vec<_>>()
    };
    for_seeds(150, |rng| {
        let (mut nfa, mut dfa) = (any_nfa(rng, 12), any_dfa(rng, 12));
        if rng.bool() {
            (nfa.accepting, dfa.accepting) = (StateSet::from_fn(1, |_| true), StateSet::from_fn(1, |_| true));
        }
        let (trim_nfa, trim_dfa) = (nfa.trim(&free())?, dfa.trim(&free())?);
        assert_eq!(names(trim_nfa.names(), trim_nfa.size()), expected_names(&nfa));
        assert_eq!(names(trim_dfa.names(), trim_dfa.size()), expected_names(&dfa.to_nfa(&free())?));
        assert_eq!((language(&trim_nfa, 4), language(&trim_dfa, 4)), (language(&nfa, 4), language(&dfa, 4)));
        Ok(())
    });
}

fn check_comparisons(left: Automaton, right: Automaton) -> Result<(), Stop> {
    let (a, b) = (left.nfa_over(left.alphabet(), &free())?, right.nfa_over(right.alphabet(), &free())?);
    let (outside, difference) = (plain_witness(&a, &b, Op::Diff), plain_witness(&a, &b, Op::Xor));
    assert_eq!(left.is_subset_of(right, &free())?, outside.is_none());
    assert_eq!(left.shortest_not_in(right, &free())?, outside);
    assert_eq!(left.is_equivalent_to(right, &free())?, difference.is_none());
    assert_eq!(left.shortest_difference(right, &free())?, difference);

    // Whichever method wins the race hides the other, so each also runs alone.
    let alphabet = left.alphabet().union(right.alphabet());
    let (a, b) = (a.over(&alphabet, &free())?, b.over(&alphabet, &free())?);
    let mut search = Search::new(&a, &b, Order::Shortlex, &free())?;
    let word = loop {
        match search.step(&free())? {
            Outcome::Open => {}
            Outcome::Included => break None,
            Outcome::Outside(word) => break Some(word),
        }
    };
    assert_eq!(word.as_ref(), outside.as_ref().map(|witness| &witness.word));
    for (question, expected) in [(Question::Inclusion, outside), (Question::Equivalence, difference)] {
        let answer =
            DfaComparison::new(question, [(left, &a), (right, &b)]).keep_pace(usize::MAX, &free())?;
        assert_eq!(answer, Some(expected.map(|witness| (witness.word, witness.side))));
    }
    Ok(())
}

#[test]
fn comparisons_find_the_first_word_that_differs() {
    for_seeds(300, |rng| {
        let nfa = any_nfa(rng, 8);
        let other = if rng.u8(..3) == 0 { any_nfa(rng, 8) } else { with_extra_move(&nfa, rng) };
        let size = [other.size(), other.size(), 600][rng.usize(..3)];
        let other = padded(&other, size, rng);
        let (dfa, other_dfa) = (nfa.determinize(&free())?.trim(&free())?, other.determinize(&free())?);
        check_comparisons((&nfa).into(), (&other).into())?;
        check_comparisons((&other).into(), (&nfa).into())?;
        check_comparisons((&other_dfa).into(), (&dfa).into())?;
        check_comparisons((&other).into(), (&dfa).into())
    });
}

#[test]
fn universality_and_distinguishers_agree_with_enumeration() {
    for_seeds(200, |rng| {
        let nfa = any_nfa(rng, 5);
        let dfa = plain_determinize(&nfa).0;
        let nothing = NfaBuilder::new(nfa.alphabet().clone(), 1).build(StateNames::numbered());
        let rejected = plain_witness(&dfa.complement(&free())?.to_nfa(&free())?, &nothing, Op::Diff);
        for machine in [Automaton::Nfa(&nfa), Automaton::Dfa(&dfa)] {
            assert_eq!(machine.is_universal(&free())?, rejected.is_none());
            assert_eq!(machine.shortest_rejected(&free())?, rejected.clone().map(|witness| witness.word));
        }
        let dfa = any_dfa(rng, 5);
        let [p, q] = [(); 2].map(|()| Dfa { start: StateId(rng.u32(..dfa.size() as u32)), ..dfa.clone() });
        let first = all_words(dfa.alphabet(), 5).into_iter().find(|word| p.accepts(word) != q.accepts(word));
        assert_eq!(dfa.distinguisher(p.start, q.start, &free())?, first);
        Ok(())
    });
}

#[test]
fn an_empty_alphabet_is_no_special_case() {
    for_seeds(10, |rng| {
        let (nfa, other) =
            (random_nfa(rng, &Alphabet::default(), 3), random_dfa(rng, &Alphabet::default(), 3));
        let dfa =
            nfa.determinize(&free())?.product(&other, Op::Or, &free())?.minimize(&free())?.trim(&free())?;
        assert_eq!((dfa.size(), language(&dfa, 0)), (1, &language(&nfa, 0) | &language(&other, 0)));
        check_comparisons((&dfa).into(), (&other).into())?;
        check_comparisons((&nfa).into(), (&other).into())
    });
}

/// The words whose symbol `k` from the end is `b`, for which a DFA needs 2^k states.
fn kth_from_last(k: u32) -> Nfa {
    let mut nfa = NfaBuilder::new(Alphabet::new(["a", "b"]), k as usize + 1);
    nfa.add_start(StateId(0));
    nfa.add_accepting(StateId(k));
    nfa.add_move(StateId(0), Some(Symbol(1)), StateId(1));
    for state in 0..k {
        for symbol in [0, 1] {
            nfa.add_move(
                StateId(state),
                Some(Symbol(symbol)),
                StateId(if state == 0 { 0 } else { state + 1 }),
            );
        }
    }
    nfa.build(StateNames::numbered())
}

#[test]
fn a_blow_up_meets_the_memory_limit_but_a_comparison_avoids_it() {
    let (nfa, budget) = (kth_from_last(40), free().with_memory_limit(100_000, || 0));
    assert_eq!(nfa.determinize(&budget).err(), Some(Stop::Memory(100_000)));
    assert_eq!(Automaton::Nfa(&nfa).is_equivalent_to((&nfa.clone()).into(), &budget), Ok(true));
    let witness = Automaton::Nfa(&nfa).shortest_difference((&kth_from_last(41)).into(), &budget);
    assert_eq!(witness.unwrap().unwrap().spell(), format!("b{}", "a".repeat(39)));
    assert_eq!(kth_from_last(12).determinize(&free()).unwrap().minimize(&free()).unwrap().size(), 1 << 12);
}
