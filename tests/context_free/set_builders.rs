//! Random set-builders, held to a brute force over their variables.

use std::collections::BTreeSet;

use autolang::{Budget, Session};
use fastrand::Rng;

const LONGEST: usize = 5;

/// Each number is in an exponent that is at least the number less one, or is at most one that is.
const LARGEST: i64 = LONGEST as i64 + 1;

#[derive(Clone, Default)]
struct Values {
    numbers: [i64; 3],
    words: [String; 2],
}

/// Some text, and what it means.
struct Part<T>(String, Box<dyn Fn(&Values) -> T>);

fn part<T>(text: impl Into<String>, meaning: impl Fn(&Values) -> T + 'static) -> Part<T> {
    Part(text.into(), Box::new(meaning))
}

fn reversed(word: &str) -> String {
    word.chars().rev().collect()
}

fn all_words(longest: usize) -> Vec<String> {
    let of_length = |length: usize| {
        (0..1usize << length)
            .map(move |bits| (0..length).rev().map(|at| ['a', 'b'][bits >> at & 1]).collect())
    };
    (0..=longest).flat_map(of_length).collect()
}

struct Maker<'a> {
    rng: &'a mut Rng,
    numbers: usize,
    words: usize,
}

impl Maker<'_> {
    fn exponent(&mut self, it: usize) -> Part<i64> {
        let (name, other) = (["i", "j", "k"][it], self.rng.usize(..self.numbers));
        match self.rng.u8(..14) {
            0 => part(format!("{{2{name}}}"), move |v| 2 * v.numbers[it]),
            1 => part(format!("{{{name}+1}}"), move |v| v.numbers[it] + 1),
            2 => part(format!("({name}-1)"), move |v| v.numbers[it] - 1),
            3 => part(format!("{{{name}^2}}"), move |v| v.numbers[it].pow(2)),
            4 => part(format!("{{{name}+{}}}", ["i", "j", "k"][other]), move |v| {
                v.numbers[it] + v.numbers[other]
            }),
            _ => part(name, move |v| v.numbers[it]),
        }
    }

    fn power(&mut self, number: usize) -> Part<Option<String>> {
        let (written, base) =
            [("a", "a"), ("b", "b"), ("a", "a"), ("b", "b"), ("(ab)", "ab")][self.rng.usize(..5)];
        let Part(text, exponent) = self.exponent(number);
        part(format!("{written}^{text}"), move |v| Some(base.repeat(exponent(v).try_into().ok()?)))
    }

    fn word(&mut self, it: usize) -> Part<Option<String>> {
        let name = ["x", "y"][it];
        match self.rng.u8(..3) {
            0 => part(format!("{name}^R"), move |v| Some(reversed(&v.words[it]))),
            _ => part(name, move |v| Some(v.words[it].clone())),
        }
    }

    fn pattern(&mut self) -> Vec<Part<Option<String>>> {
        let mut pieces: Vec<_> = (0..self.numbers).map(|it| self.power(it)).collect();
        pieces.extend((0..self.words).map(|it| self.word(it)));
        let (number, word) = (self.rng.usize(..3), self.rng.usize(..2));
        pieces.extend(match self.rng.u8(..4) {
            0 => Some(part("b", |_| Some("b".to_owned()))),
            1 if number < self.numbers => Some(self.power(number)),
            2 if word < self.words => Some(self.word(word)),
            _ => None,
        });
        self.rng.shuffle(&mut pieces);
        pieces
    }

    fn quantity(&mut self) -> Part<i64> {
        let it = self.rng.usize(..self.numbers + self.words);
        let Some(word) = it.checked_sub(self.numbers) else {
            return part(["i", "j", "k"][it], move |v| v.numbers[it]);
        };
        let name = ["x", "y"][word];
        match self.rng.choice([None, Some('a'), Some('b')]).unwrap() {
            None => part(format!("|{name}|"), move |v| v.words[word].len() as i64),
            Some(symbol) => {
                part(format!("#{symbol}({name})"), move |v| v.words[word].matches(symbol).count() as i64)
            }
        }
    }

    fn number(&mut self) -> Part<i64> {
        let (Part(a, first), Part(b, second), constant) =
            (self.quantity(), self.quantity(), self.rng.i64(0..4));
        match self.rng.u8(..9) {
            0 => part(format!("2{a}"), move |v| 2 * first(v)),
            1 => part(format!("{a} + {b}"), move |v| first(v) + second(v)),
            2 => part(format!("{a} + {constant}"), move |v| first(v) + constant),
            3 | 4 => part(constant.to_string(), move |_| constant),
            _ => Part(a, first),
        }
    }

    fn condition(&mut self, depth: u8) -> Part<bool> {
        let (Part(a, first), Part(b, second)) = (self.number(), self.number());
        let (word, has_word) = (self.rng.usize(..self.words.max(1)), self.words > 0);
        let name = ["x", "y"][word];
        match self.rng.u8(..16) {
            0 | 1 if depth > 0 => {
                let (Part(a, first), Part(b, second)) =
                    (self.condition(depth - 1), self.condition(depth - 1));
                part(format!("({a} or {b})"), move |v| first(v) || second(v))
            }
            2 if depth > 0 => {
                let Part(text, holds) = self.condition(depth - 1);
                part(format!("not ({text})"), move |v| !holds(v))
            }
            3 => part(format!("({a}) mod 2 = 1"), move |v| first(v) % 2 == 1),
            4 => part(format!("{a} ≡ {b} (mod 3)"), move |v| (first(v) - second(v)) % 3 == 0),
            5 => part(format!("is_small({a})"), move |v| first(v) < 3),
            6 if has_word => {
                part(format!("{name} = {name}^R"), move |v| v.words[word] == reversed(&v.words[word]))
            }
            7 if has_word => part(format!("{name} ∈ /a(a|b)*/"), move |v| v.words[word].starts_with('a')),
            8 if has_word => part(format!("{name} ≠ ε"), move |v| !v.words[word].is_empty()),
            9 => part(format!("1 ≤ {a} < {b}"), move |v| 1 <= first(v) && first(v) < second(v)),
            10 => part(format!("{a} ≠ {b}"), move |v| first(v) != second(v)),
            11 | 12 => part(format!("{a} ≥ {b}"), move |v| first(v) >= second(v)),
            _ => part(format!("{a} = {b}"), move |v| first(v) == second(v)),
        }
    }
}

/// A set-builder and its short words.
fn random_builder(rng: &mut Rng) -> (String, BTreeSet<String>) {
    let (numbers, words) =
        rng.choice([(1, 0), (2, 0), (2, 0), (3, 0), (3, 0), (0, 1), (0, 1), (1, 1), (0, 2)]).unwrap();
    let count = rng.usize(1..3);
    let mut maker = Maker { rng, numbers, words };
    let pattern = maker.pattern();
    let conditions: Vec<Part<bool>> = (0..count).map(|_| maker.condition(1)).collect();
    let mut all = vec![Values::default()];
    for it in 0..numbers {
        let with = |values: &Values, number| {
            let mut values = values.clone();
            values.numbers[it] = number;
            values
        };
        all = all.iter().flat_map(|values| (0..=LARGEST).map(move |number| with(values, number))).collect();
    }
    for it in 0..words {
        let with = |values: &Values, word| {
            let mut values = values.clone();
            values.words[it] = word;
            values
        };
        all = all
            .iter()
            .flat_map(|values| {
                all_words(LONGEST - values.words[0].len()).into_iter().map(move |word| with(values, word))
            })
            .collect();
    }
    let allowed = all.iter().filter(|values| conditions.iter().all(|condition| condition.1(values)));
    let spelled =
        allowed.filter_map(|values| pattern.iter().map(|piece| piece.1(values)).collect::<Option<String>>());
    let domains = ["x ∈ {a,b}*", "y ∈ Σ*"].into_iter().take(words);
    let conditions: Vec<&str> = domains.chain(conditions.iter().map(|condition| &*condition.0)).collect();
    let text = format!(
        "{{ {} | {} }}",
        pattern.iter().map(|piece| &*piece.0).collect::<Vec<_>>().join(" "),
        conditions.join(" and ")
    );
    (text, spelled.filter(|word| word.len() <= LONGEST).collect())
}

fn printed(words: &BTreeSet<String>) -> String {
    let quoted = |word: String| if word.is_empty() { "ε".to_owned() } else { format!("\"{word}\"") };
    format!(
        "[{}]\n",
        all_words(LONGEST)
            .into_iter()
            .filter(|word| words.contains(word))
            .map(quoted)
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// Holds listing, membership and any grammar to the words. Whether there was a grammar.
fn agrees(session: &mut Session, language: &str, words: &BTreeSet<String>) -> bool {
    let mut run = |program: &str| {
        session.run(program, &Budget::default()).map(|it| it.text).map_err(|it| it.to_string())
    };
    let expected = Ok(printed(words));
    assert_eq!(run(&format!("let L = {language}; words(L, {LONGEST})")), expected, "listing {language}");
    assert_eq!(run("[w for w in every if w in L]"), expected, "membership in {language}");
    let derived = run(&format!("words(grammar(L), {LONGEST})"));
    let has_grammar = !derived.as_ref().is_err_and(|error| error.contains("no grammar is known"));
    assert!(
        !has_grammar || derived == expected,
        "the grammar of {language} has {derived:?}, and not {expected:?}"
    );
    has_grammar
}

fn session() -> Session {
    let mut session = Session::new();
    let program = format!(
        "alphabet {{ a, b }}\nlet every = words(/Σ*/, {LONGEST})\nfn is_small(n: int) -> bool {{ n < 3 }}"
    );
    session.run(&program, &Budget::default()).unwrap();
    session
}

#[test]
fn listing_membership_and_grammars_agree_with_brute_force() {
    let (mut rng, mut session, mut grammars) = (Rng::with_seed(1), session(), 0);
    for _ in 0..200 {
        let (text, words) = random_builder(&mut rng);
        grammars += usize::from(agrees(&mut session, &text, &words));
    }
    assert!(grammars > 80, "{grammars}");
}

#[test]
fn operations_agree_with_those_on_sets() {
    let (mut rng, mut session, mut grammars) = (Rng::with_seed(2), session(), 0);
    let every = BTreeSet::from_iter(all_words(LONGEST));
    let joined = |left: &BTreeSet<String>, right: &BTreeSet<String>| -> BTreeSet<String> {
        left.iter()
            .flat_map(|head| right.iter().map(move |tail| format!("{head}{tail}")))
            .filter(|it| it.len() <= LONGEST)
            .collect()
    };
    for _ in 0..120 {
        let (a, ours) = random_builder(&mut rng);
        let regular =
            ("/a(a|b)*/".to_owned(), every.iter().filter(|it| it.starts_with('a')).cloned().collect());
        let (b, theirs) = if rng.bool() { random_builder(&mut rng) } else { regular };
        let (text, words) = match rng.u8(..9) {
            0 => (format!("{a} | {b}"), &ours | &theirs),
            1 => (format!("{b} & {a}"), &ours & &theirs),
            2 => (format!("{a} - {b}"), &ours - &theirs),
            3 => (format!("{b} - {a}"), &theirs - &ours),
            4 => (format!("concat({a}, {b})"), joined(&ours, &theirs)),
            5 => (format!("reverse({a})"), ours.iter().map(|word| reversed(word)).collect()),
            6 => (
                format!("star({a})"),
                (0..LONGEST).fold([String::new()].into(), |all, _| &all | &joined(&all, &ours)),
            ),
            _ => (format!("~{a}"), &every - &ours),
        };
        grammars += usize::from(agrees(&mut session, &text, &words));
    }
    assert!(grammars > 25, "{grammars}");
}

#[test]
fn a_value_from_outside_is_used_or_said_to_be_hidden() {
    for (set, has_word, warnings) in [
        ("{ a^p b^m | m ≤ 2 }", false, 0),
        ("{ w | w = a^p b }", false, 0),
        ("{ w | w = a^{p+m} b }", false, 0),
        ("{ w | w = a^p b, p ≥ 0 }", true, 0),
        ("{ a^p b^m | m ≤ p }", true, 1),
        ("{ u w | w ∈ Σ*, w ≠ u }", true, 1),
        ("{ x w | w ∈ Σ*, w ≠ u, x = u }", false, 0),
    ] {
        let program = format!("let p = 2; let u = \"bb\"; \"ab\" in {set}");
        let output = session().run(&program, &Budget::default()).unwrap();
        assert_eq!((output.text, output.diagnostics.len()), (format!("{has_word}\n"), warnings), "{set}");
    }
}
