//! Machines with several stacks, and unrestricted grammars.

use super::*;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::pushdown::Acceptance;

pub(crate) fn random_mpda(rng: &mut Rng) -> Mpda {
    let (size, stacks, marked) = (rng.usize(1..=3), rng.usize(1..=3), rng.u8(..4) == 0);
    let state = |rng: &mut Rng| StateId(rng.u32(..size as u32));
    let strings = |rng: &mut Rng| -> Vec<Word> {
        let string = |_| (0..[0, 0, 0, 0, 1, 1, 2][rng.usize(..7)]).map(|_| Symbol(rng.u32(..2))).collect();
        (0..stacks).map(string).collect()
    };
    let rule = |rng: &mut Rng| MpdaRule {
        from: state(rng),
        input: match rng.u32(..7) {
            0 => StackInput::Nothing,
            1 | 2 if marked => StackInput::End,
            number => StackInput::Symbol(Symbol(number % 2)),
        },
        pop: strings(rng),
        to: state(rng),
        push: strings(rng),
    };
    Mpda {
        alphabet: Alphabet::new(["a", "b"]),
        stack_alphabet: Alphabet::new(["Z0", "a"]),
        stacks,
        bottom: rng.bool().then_some(Symbol(0)),
        end: marked.then(|| "$".into()),
        acceptance: [Acceptance::Final, Acceptance::Empty, Acceptance::Both][rng.usize(..3)],
        top_on_right: rng.bool(),
        size,
        names: StateNames::numbered(),
        start: StateId(0),
        accepting: [state(rng)].into_iter().collect(),
        rules: (0..size * 4).map(|_| rule(rng)).collect(),
    }
}

pub(super) fn follow_stacks(machine: &Mpda, word: &str, steps: u64) -> Seen {
    let symbols = machine.alphabet.split(word).unwrap().into_iter().map(StackInput::Symbol);
    let input: Vec<StackInput> = symbols.chain(machine.end.iter().map(|_| StackInput::End)).collect();
    let mut level =
        BTreeSet::from([(machine.start, &input[..], vec![Word::from_iter(machine.bottom); machine.stacks])]);
    for depth in 0.. {
        let mut next = BTreeSet::new();
        for (state, rest, stacks) in level {
            let by_state = machine.acceptance == Acceptance::Empty || machine.accepting.contains(state);
            let by_stacks = machine.acceptance == Acceptance::Final || stacks.iter().all(Vec::is_empty);
            if rest.is_empty() && by_state && by_stacks {
                return Seen::Accepts(depth);
            }
            next.extend(machine.rules.iter().filter(|rule| rule.from == state).filter_map(|rule| {
                let rest =
                    if rule.input == StackInput::Nothing { rest } else { rest.strip_prefix(&[rule.input])? };
                let changed =
                    |i: usize| Some([&rule.push[i], stacks[i].strip_prefix(&rule.pop[i][..])?].concat());
                Some((rule.to, rest, (0..machine.stacks).map(changed).collect::<Option<_>>()?))
            }));
        }
        if next.is_empty() {
            break;
        }
        if depth == steps || next.len() > 30 {
            return Seen::Running(depth);
        }
        level = next;
    }
    Seen::AllHalt
}

#[test]
fn stack_machines_agree_with_following_every_branch() {
    let mut rng = Rng::with_seed(4);
    let mut loops = 0;
    for round in 0..300 {
        let machine = random_mpda(&mut rng);
        for word in all_words("ab", 2) {
            let found = machine.run(&word, 9, &Budget::default()).unwrap();
            loops += usize::from(found.verdict == Verdict::Loop);
            match follow_stacks(&machine, &word, 25) {
                Seen::Accepts(steps @ ..=9) => {
                    assert_eq!((found.verdict, found.steps), (Verdict::Accept, steps))
                }
                Seen::Accepts(_) => assert_eq!(found.verdict, Verdict::Limit, "round {round}"),
                Seen::AllHalt => assert_eq!(found.verdict, Verdict::Reject, "round {round}"),
                Seen::Running(steps) => assert!(steps < 25 || found.verdict.membership() != Some(true)),
            }
        }
    }
    assert!(loops > 10, "{loops} loops");
}

#[test]
fn the_branch_that_read_the_most_outlasts_fresh_starts() {
    let (mut rng, budget) = (Rng::with_seed(13), Budget::default());
    for _ in 0..500 {
        let machine = random_mpda(&mut rng);
        let word: Word = (0..8).map(|_| Symbol(rng.u32(..2))).collect();
        let outcome = |steps, fresh_start_after| {
            let found =
                machine.search_within(&word, search::Bounds { steps, fresh_start_after }, &budget).unwrap();
            let reads = |rule: &&u32| machine.rules[**rule as usize].input != StackInput::Nothing;
            (found.verdict, found.rules.iter().filter(reads).count())
        };
        let whole = outcome(10, |_| u64::MAX);
        if matches!(whole.0, Verdict::Accept | Verdict::Reject) {
            assert_eq!(outcome(1000, |_| 2), whole);
        }
    }
}

/// Rules as pairs of texts, with the nonterminals `S`, `A` and `B`.
fn grammar(rules: &[(String, String)]) -> Unrestricted {
    let letter = |c: char| match "SAB".find(c) {
        Some(number) => Letter::Nonterminal(number as u32),
        None => Letter::Terminal(Symbol(u32::from(c == 'b'))),
    };
    let side = |text: &String| text.chars().map(letter).collect();
    Unrestricted {
        alphabet: Alphabet::new(["a", "b"]),
        nonterminals: ["S", "A", "B"].map(String::from).into(),
        start: 0,
        rules: rules
            .iter()
            .map(|(left, right)| Production { left: side(left), right: side(right) })
            .collect(),
    }
}

fn random_rules(rng: &mut Rng, may_shorten: bool) -> Vec<(String, String)> {
    let text = |rng: &mut Rng, length| -> String {
        (0..length).map(|_| rng.choice("SABaab".chars().collect::<Vec<_>>()).unwrap()).collect()
    };
    let rule = |number| {
        let length = rng.usize(1..=2);
        let left = if number < 2 { "S".to_owned() } else { text(rng, length) };
        let length = rng.usize(if may_shorten { 0 } else { left.len() }..=3);
        (left, text(rng, length))
    };
    (0..6).map(rule).collect()
}

/// The forms reached through forms of at most this length, each with the fewest steps to it.
fn forms(rules: &[(String, String)], longest: usize) -> BTreeMap<String, u64> {
    let mut found = BTreeMap::from([("S".to_owned(), 0)]);
    let mut queue = std::collections::VecDeque::from([("S".to_owned(), 0)]);
    while let Some((form, steps)) = queue.pop_front() {
        for ((left, right), at) in rules.iter().flat_map(|rule| (0..form.len()).map(move |at| (rule, at))) {
            let Some(rest) = form[at..].strip_prefix(left) else { continue };
            let next = [&form[..at], right, rest].concat();
            if next.len() <= longest && !found.contains_key(&next) {
                found.insert(next.clone(), steps + 1);
                queue.push_back((next, steps + 1));
            }
        }
    }
    found
}

#[test]
fn membership_is_decided_where_no_rule_shortens() {
    let (mut rng, budget) = (Rng::with_seed(5), Budget::default());
    for _ in 0..100 {
        let rules = random_rules(&mut rng, false);
        let (grammar, forms) = (grammar(&rules), forms(&rules, 4));
        for word in all_words("ab", 4) {
            let run = grammar.run(&word, u64::MAX, &budget).unwrap();
            let expected = forms.get(&word).map_or((Verdict::Reject, 0), |&steps| (Verdict::Accept, steps));
            assert_eq!((run.verdict, run.steps), expected, "{rules:?} on {word}");
        }
        let listed = grammar.words(4, &budget).unwrap().unwrap();
        let expected = all_words("ab", 4).into_iter().filter(|word| forms.contains_key(word));
        assert!(listed.iter().map(|word| grammar.alphabet.spell(word)).eq(expected));
    }
}

#[test]
fn a_derivation_through_longer_forms_is_found_and_is_one() {
    let (mut rng, budget) = (Rng::with_seed(6), Budget::default());
    for _ in 0..100 {
        let rules = random_rules(&mut rng, true);
        let (grammar, forms) = (grammar(&rules), forms(&rules, 4));
        for word in
            all_words("ab", 3).into_iter().filter(|word| forms.get(word).is_some_and(|&steps| steps < 6))
        {
            let derivation = grammar.derive(&grammar.alphabet.split(&word).unwrap(), 100, &budget).unwrap();
            let mut form = "S".to_owned();
            for step in &derivation.steps {
                let ((left, right), at) = (&rules[step.rule as usize], step.position as usize);
                assert!(form[at..].starts_with(left));
                form.replace_range(at..at + left.len(), right);
            }
            assert!(form == word && derivation.steps.len() as u64 <= forms[&word], "{rules:?} on {word}");
        }
    }
}

#[test]
fn a_word_is_refused_once_the_letters_that_no_rule_lessens_outnumber_it() {
    // Both searches are endless by length alone: `A` piles up forwards, and `B` backwards.
    let rules =
        [("S", "AS"), ("S", "B"), ("AB", "Baa"), ("B", "")].map(|(l, r)| (l.to_owned(), r.to_owned()));
    let verdict = |word| grammar(&rules).run(word, 100_000, &Budget::default()).unwrap().verdict;
    assert_eq!(["aa", "aaa", "aaaa"].map(verdict), [Verdict::Accept, Verdict::Reject, Verdict::Accept]);
}

#[test]
fn no_rule_lessens_a_weight() {
    let (mut rng, budget) = (Rng::with_seed(14), Budget::default());
    for _ in 0..300 {
        let grammar = grammar(&random_rules(&mut rng, true));
        let weights = grammar.weights(&budget).unwrap();
        assert!(!weights.is_empty());
        for (weight, rule) in weights.iter().flat_map(|it| grammar.rules.iter().map(move |rule| (it, rule))) {
            assert!(weight.of(&rule.left) <= weight.of(&rule.right));
        }
    }
}

#[test]
fn the_guided_search_agrees_with_the_breadth_first_one() {
    let (budget, mut verdicts) = (Budget::default(), [0; 2]);
    for seed in 0..150 {
        let rules = random_rules(&mut Rng::with_seed(seed), seed % 2 == 0);
        let (grammar, short_forms) = (grammar(&rules), forms(&rules, 5));
        for word in crate::theory::finite::testing::all_words(&grammar.alphabet, 3) {
            let is_derived = short_forms.contains_key(&grammar.alphabet.spell(&word));
            if is_derived || grammar.is_noncontracting() {
                assert_eq!(
                    grammar.derives(&word, 100, &budget),
                    Ok(Some(is_derived)),
                    "{rules:?} on {word:?}"
                );
                verdicts[usize::from(is_derived)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}

#[test]
fn sets_of_forms_agree_with_single_forms() {
    let (budget, mut verdicts) = (Budget::default(), [[0; 2]; 2]);
    for seed in 0..600 {
        let rules = random_rules(&mut Rng::with_seed(seed), seed % 3 > 0);
        let grammar = grammar(&rules);
        let Some(outline) = grammar.bounding_outline(4, &budget).unwrap() else { continue };
        let short_forms = forms(&rules, 5);
        for word in crate::theory::finite::testing::all_words(&grammar.alphabet, 4) {
            let letters = Vec::from_iter(word.iter().copied().map(Letter::Terminal));
            let answer = grammar.derives_by_sets(&letters, &outline, &budget).unwrap();
            // Where rules shorten, a derivation may pass through a longer form.
            let is_derived = short_forms.contains_key(&grammar.alphabet.spell(&word))
                || answer && grammar.derive(&word, 1000, &budget).unwrap().verdict == Verdict::Accept;
            assert_eq!(answer, is_derived, "{rules:?} on {word:?}");
            verdicts[usize::from(grammar.is_noncontracting())][usize::from(answer)] += 1;
        }
    }
    assert!(verdicts.as_flattened().iter().all(|&count| count > 30), "{verdicts:?}");
}
