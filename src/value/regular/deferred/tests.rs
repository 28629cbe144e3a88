use fastrand::Rng;

use super::*;
use crate::theory::finite::Op;
use crate::theory::finite::testing::{all_words, plainly_accepts, random_dfa, random_nfa};
use crate::theory::regular::Wanted;

/// A machine that often treats several symbols alike, and sometimes has them as one class.
fn random_machine(rng: &mut Rng) -> Regular {
    let budget = Budget::default();
    let choices: [&[&str]; 4] = [&["a", "b"], &["a", "b", "c", "d"], &["b", "c", "d"], &["a", "c", "id"]];
    let alphabet = Alphabet::new(choices[rng.usize(..choices.len())]);
    let like = |symbol| {
        if rng.bool() && alphabet.text(symbol) != "id" { crate::theory::alphabet::Symbol(0) } else { symbol }
    };
    let classes = alphabet.joining(&alphabet.symbols().map(like).collect::<Vec<_>>());
    let machine = match rng.u8(..3) {
        0 => Regular::Dfa(random_dfa(rng, &classes, 5).into()),
        _ => Regular::Nfa(random_nfa(rng, &classes, 4).into()),
    };
    if rng.bool() { machine } else { machine.widened(&alphabet, &budget).unwrap() }
}

/// An expression twice: deferred throughout, and built at once with a column for each symbol.
fn random_expression(rng: &mut Rng, depth: u32) -> (Regular, Regular) {
    use Operation::*;
    let budget = Budget::default();
    if depth == 0 {
        let machine = random_machine(rng);
        return (machine.clone(), machine.explicit(&budget).unwrap());
    }
    let binary = [Intersect, Intersect, Intersect, Union, Concat, Quotient];
    let binary = [&binary[..], &[Op::And, Op::Or, Op::Xor, Op::Diff, Op::Diff].map(Product)].concat();
    let unary = [Complement, Complement, Determinize, Widen, Star, Reverse, Power(2), Prefixes, Suffixes];
    let (operation, count) =
        if rng.u8(..3) > 0 { (*rng.choice(&binary).unwrap(), 2) } else { (rng.choice(unary).unwrap(), 1) };
    let operand = |_| {
        let depth = rng.u32(..depth);
        random_expression(rng, depth)
    };
    let (deferred, plain): (Vec<_>, Vec<_>) = (0..count).map(operand).unzip();
    let more = Alphabet::new((operation == Widen).then_some("c"));
    let joint =
        |operands: &[Regular]| operands.iter().fold(more.clone(), |joint, it| joint.union(it.alphabet()));
    let plain = operation.build(&plain, &joint(&plain), &budget).unwrap();
    (
        Deferred::new("test", plain.ty(), joint(&deferred), Recipe::Apply(operation, deferred), None).into(),
        plain,
    )
}

/// Each check gets a new value, since one that has a machine answers in another way.
fn for_each_expression(check: impl Fn(&Regular, &Regular, &Budget)) {
    for seed in 0..400 {
        let (deferred, plain) = random_expression(&mut Rng::with_seed(seed), 3);
        check(&deferred, &plain, &Budget::default());
    }
}

fn in_full(machine: &Regular, budget: &Budget) -> String {
    let machine = machine.explicit(budget).unwrap();
    let machine = machine.automaton(budget).unwrap();
    let mut text = format!("{:?} {:?}", machine.alphabet().texts().collect::<Vec<_>>(), machine.starts());
    for state in crate::theory::states::StateId::all(machine.size()) {
        text += &format!("\n{} {}", machine.names().name(state), machine.is_accepting(state));
        machine.for_each_move(state, |symbol, target| text += &format!(" {symbol:?}>{}", target.0));
    }
    text
}

#[test]
fn what_is_built_later_is_what_would_be_built_at_once() {
    for_each_expression(|deferred, plain, budget| {
        assert_eq!(in_full(deferred, budget), in_full(plain, budget))
    });
}

#[test]
fn reducing_the_operands_gives_the_same_minimal_dfa() {
    let sparse = std::cell::Cell::new(0);
    for_each_expression(|deferred, plain, budget| {
        let (minimal, expected) =
            (deferred.minimized(budget).unwrap(), plain.to_dfa(budget).unwrap().minimize(budget).unwrap());
        assert_eq!(minimal.size(budget).unwrap(), expected.size());
        assert_eq!(minimal.move_count(budget).unwrap(), expected.move_count() as u64);
        let (trimmed, expected_trimmed) =
            (minimal.trimmed_dfa(budget).unwrap(), expected.trim(budget).unwrap());
        assert_eq!(trimmed.size(budget).unwrap(), expected_trimmed.size());
        assert_eq!(trimmed.move_count(budget).unwrap(), expected_trimmed.move_count() as u64);
        if let Some(moves) = trimmed.sparse_moves(budget).unwrap() {
            assert_eq!(in_full(&Regular::Nfa(moves), budget), in_full(&trimmed, budget));
            sparse.set(sparse.get() + 1);
        }
        assert_eq!(in_full(&trimmed, budget), in_full(&Regular::Dfa(expected_trimmed.into()), budget));
        assert_eq!(in_full(&minimal, budget), in_full(&Regular::Dfa(expected.into()), budget));
    });
    assert!(sparse.get() > 5, "only {} were sparse", sparse.get());
}

#[test]
fn a_search_finds_the_shortest_word_or_some_word() {
    for wanted in [Wanted::Shortest, Wanted::Any] {
        for_each_expression(|deferred, plain, budget| {
            let Regular::Deferred(deferred) = deferred else { unreachable!() };
            let expected = regular::shortest(&plain.to_nfa(budget).unwrap(), budget).unwrap();
            match deferred.word(wanted, budget).unwrap() {
                Some(word) if wanted == Wanted::Any => {
                    assert!(plain.accepts(&plain.alphabet().split(&word).unwrap(), budget).unwrap())
                }
                found => assert_eq!(found, expected.map(|word| plain.alphabet().spell(&word))),
            }
        });
    }
}

#[test]
fn asking_the_operands_decides_membership() {
    for_each_expression(|deferred, plain, budget| {
        for word in all_words(plain.alphabet(), 2) {
            let texts: Vec<&str> = word.iter().map(|&symbol| plain.alphabet().text(symbol)).collect();
            let split = deferred.alphabet().split(&texts.join(" ")).unwrap();
            assert_eq!(
                deferred.accepts(&split, budget).unwrap(),
                plainly_accepts(plain.automaton(budget).unwrap(), &texts)
            );
        }
    });
}

#[test]
fn a_listing_is_the_regex_of_its_words() {
    let (budget, alphabet) = (Budget::default(), Alphabet::new(["a", "b", "c", "d"]));
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let all = all_words(&alphabet, 4);
        let words: Vec<_> = (0..rng.usize(..40)).map(|_| all[rng.usize(..all.len())].clone()).collect();
        let mut list = crate::theory::finite::WordList::default();
        words.iter().for_each(|word| list.push(word, &budget).unwrap());
        let listing =
            Regular::listing(list.into_machine(alphabet.clone(), &budget).unwrap(), &budget).unwrap();
        let plain = Regex::language(alphabet.clone(), &words, &budget).unwrap();
        let minimal = plain.to_nfa(&budget).unwrap().determinize(&budget).unwrap().minimize(&budget).unwrap();
        assert_eq!(listing.minimized(&budget).unwrap().size(&budget).unwrap(), minimal.size());
        assert_eq!(
            listing.to_regex(&budget).unwrap().literal(&budget).unwrap(),
            plain.literal(&budget).unwrap()
        );
    }
}

#[test]
fn a_dfa_without_its_table_is_the_same_dfa() {
    let (budget, alphabet) = (Budget::default(), Alphabet::new(["a", "b", "c", "d"]));
    for seed in 0..200 {
        let dfa = random_dfa(&mut Rng::with_seed(seed), &alphabet, 8);
        let forms = [Regular::untabled(dfa.to_nfa(&budget).unwrap()), Regular::Dfa(dfa.into())];
        let [sparse, plain] = forms.map(|form| {
            let results = [form.minimized(&budget).unwrap(), form.trimmed_dfa(&budget).unwrap(), form];
            results
                .map(|it| (it.size(&budget).unwrap(), it.move_count(&budget).unwrap(), in_full(&it, &budget)))
        });
        assert_eq!(sparse, plain);
    }
}
