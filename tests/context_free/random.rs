//! Random grammars and machines as source, each with the words that a plain method finds for it.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;

/// Languages are compared up to this length.
pub const LONGEST: usize = 4;

pub type Words = BTreeSet<String>;

/// A declaration of `L`, over `a` and `b`.
pub struct Language {
    pub source: String,
    pub words: Words,
}

pub fn all_words() -> Words {
    let spell = |length, bits: usize| (0..length).map(|place| ["a", "b"][bits >> place & 1]).collect();
    (0..=LONGEST).flat_map(|length| (0..1 << length).map(move |bits| spell(length, bits))).collect()
}

/// The words of one set followed by those of another.
pub fn joined(fronts: &Words, backs: &Words) -> Words {
    let all = fronts.iter().flat_map(|front| backs.iter().map(move |back| format!("{front}{back}")));
    all.filter(|word| word.len() <= LONGEST).collect()
}

fn or_epsilon(text: String) -> String {
    if text.is_empty() { "ε".to_owned() } else { text }
}

/// Grammars in several spellings, with ε-rules, cycles and useless symbols.
pub fn grammars(count: u64) -> impl Iterator<Item = Language> {
    (0..count).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let names =
            [["S", "A", "B"], ["σ", "α", "β"], ["E", "E'", "E0"], ["<s>", "<s1>", "<tail>"]][rng.usize(..4)];
        let (arrow, space) = (["->", "→", "::="][rng.usize(..3)], ["", " "][rng.usize(..2)]);
        let symbols = [names[0], names[1], names[2], "a", "b", "a", "b"];
        let mut rules: Vec<(usize, Vec<usize>)> = Vec::new();
        for left in (0..3).chain((0..4).map(|_| rng.usize(..3))).collect::<Vec<_>>() {
            rules.push((left, (0..rng.usize(..4)).map(|_| rng.usize(..symbols.len())).collect()));
        }
        let lines = rules.iter().map(|(left, right)| {
            let right: Vec<&str> = right.iter().map(|&symbol| symbols[symbol]).collect();
            format!("{} {arrow} {}\n", symbols[*left], or_epsilon(right.join(space)))
        });
        let source = format!("grammar L {{\nalphabet: a, b\n{}}}", lines.collect::<String>());

        let mut derived: Vec<Words> = vec![Words::new(); names.len()];
        derived.extend(symbols[names.len()..].iter().map(|&terminal| Words::from([terminal.to_owned()])));
        loop {
            let before = derived.clone();
            for (left, right) in &rules {
                let empty = Words::from([String::new()]);
                derived[*left]
                    .extend(right.iter().fold(empty, |words, &symbol| joined(&words, &before[symbol])));
            }
            if derived == before {
                return Language { source, words: derived.swap_remove(0) };
            }
        }
    })
}

/// One choice for each setting on which textbooks differ.
#[derive(Clone, Copy)]
struct Convention {
    has_bottom: bool,
    top_is_right: bool,
    has_end: bool,
    acceptance: &'static str,
}

/// `pop` and `push` are as written, and `Z` is written `Z0`.
struct Move {
    from: usize,
    input: &'static str,
    pop: String,
    to: usize,
    push: String,
}

struct Machine {
    convention: Convention,
    accepting: Vec<usize>,
    moves: Vec<Move>,
}

/// So many machines of each of the 24 conventions, each with some word and without some other.
pub fn machines(each: usize, kind: &'static str) -> impl Iterator<Item = Language> {
    let conventions = ["final", "empty", "both"].into_iter().flat_map(|acceptance| {
        (0..8).map(move |bits| Convention {
            has_bottom: bits & 1 != 0,
            top_is_right: bits & 2 != 0,
            has_end: bits & 4 != 0,
            acceptance,
        })
    });
    conventions.zip(0..).flat_map(move |(convention, seed)| {
        let mut rng = Rng::with_seed(seed);
        let languages = std::iter::repeat_with(move || {
            let machine = Machine::random(&mut rng, convention, kind == "dpda");
            let words = all_words().into_iter().filter(|word| machine.accepts(word)).collect();
            Language { source: machine.source(kind), words }
        });
        languages.filter(|language| (2..all_words().len()).contains(&language.words.len())).take(each)
    })
}

impl Machine {
    fn random(rng: &mut Rng, convention: Convention, is_deterministic: bool) -> Self {
        let mut machine =
            Self { convention, accepting: (0..2).filter(|_| rng.bool()).collect(), moves: Vec::new() };
        let inputs = &["", "a", "a", "b", "b", "$"][..5 + usize::from(convention.has_end)];
        let string = |rng: &mut Rng| {
            (0..[0, 0, 1, 1, 2][rng.usize(..5)]).map(|_| ["A", "Z"][rng.usize(..2)]).collect()
        };
        for _ in 0..8 {
            let input = inputs[rng.usize(..inputs.len())];
            let step =
                Move { from: rng.usize(..2), input, pop: string(rng), to: rng.usize(..2), push: string(rng) };
            // A search of the configurations must end, so no loop of ε-moves lets the stack grow.
            let may_pile_up = input.is_empty() && step.to == step.from && step.push.len() > step.pop.len();
            let goes_back = input.is_empty() && step.to < step.from;
            let has_rival =
                is_deterministic && machine.moves.iter().any(|other| machine.compete(&step, other));
            if !(may_pile_up || goes_back || has_rival) {
                machine.moves.push(step);
            }
        }
        machine
    }

    /// What lies below a string, if that is on top.
    fn below<'a>(&self, stack: &'a str, top: &str) -> Option<&'a str> {
        if self.convention.top_is_right { stack.strip_suffix(top) } else { stack.strip_prefix(top) }
    }

    fn compete(&self, one: &Move, other: &Move) -> bool {
        one.from == other.from
            && (one.input.starts_with(other.input) || other.input.starts_with(one.input))
            && self.below(&one.pop, &other.pop).or(self.below(&other.pop, &one.pop)).is_some()
    }

    fn accepts(&self, word: &str) -> bool {
        let Convention { has_bottom, top_is_right, has_end, acceptance } = self.convention;
        let input = format!("{word}{}", if has_end { "$" } else { "" });
        let mut pending = vec![(0, &input[..], "Z".repeat(has_bottom.into()))];
        let mut seen = HashSet::new();
        while let Some((state, rest, stack)) = pending.pop() {
            let state_suits = acceptance == "empty" || self.accepting.contains(&state);
            if rest.is_empty() && state_suits && (acceptance == "final" || stack.is_empty()) {
                return true;
            }
            for Move { input, pop, to, push, .. } in self.moves.iter().filter(|step| step.from == state) {
                let (Some(rest), Some(below)) = (rest.strip_prefix(input), self.below(&stack, pop)) else {
                    continue;
                };
                let next = (*to, rest, if top_is_right { [below, push] } else { [push, below] }.concat());
                pending.extend(seen.insert(next.clone()).then_some(next));
            }
        }
        false
    }

    fn source(&self, kind: &str) -> String {
        let Convention { has_bottom, top_is_right, has_end, acceptance } = self.convention;
        let accepting: Vec<String> = self.accepting.iter().map(|state| format!("q{state}")).collect();
        let mut lines = vec![
            "alphabet: a, b; states: q0, q1; stack: A, Z0; start: q0".to_owned(),
            format!("acceptance: {acceptance}; accept: {{{}}}", accepting.join(", ")),
        ];
        let settings = [(has_bottom, "bottom: Z0"), (top_is_right, "top: right"), (has_end, "end: $")];
        lines.extend(settings.into_iter().filter(|(is_set, _)| *is_set).map(|(_, line)| line.to_owned()));
        for Move { from, input, pop, to, push } in &self.moves {
            let [input, pop, push] = [input, &pop[..], push].map(|text| or_epsilon(text.replace('Z', "Z0")));
            lines.push(format!("q{from}, {input}, {pop} -> q{to}, {push}"));
        }
        format!("{kind} L {{\n{}\n}}", lines.join("\n"))
    }
}
