//! Diagrams of many shapes, for the tests of every picture format.

use crate::document::Diagram;

/// From lines of `from to label`. The first state starts, and `accepting` lists those that accept.
fn written(accepting: &str, edges: &str) -> Diagram {
    let mut diagram = Diagram::default();
    for line in edges.split([';', '\n']).map(str::trim).filter(|line| !line.is_empty()) {
        let fields: Vec<&str> = line.splitn(3, ' ').collect();
        let [from, to] = [fields[0], fields[1]].map(|name| {
            let known = diagram.states.iter().position(|state| state.name == name);
            let accepts = accepting.split(' ').any(|listed| listed == name);
            known.unwrap_or_else(|| diagram.add_state(name, diagram.states.is_empty(), accepts))
        });
        diagram.add_edge(from, to, fields[2]);
    }
    diagram
}

/// A DFA over the first `symbols` letters, whose last state accepts.
fn computed(
    size: usize,
    symbols: usize,
    name: impl Fn(usize) -> String,
    mut next: impl FnMut(usize, usize) -> usize,
) -> Diagram {
    let mut diagram = Diagram::default();
    for state in 0..size {
        diagram.add_state(name(state), state == 0, state == size - 1);
    }
    for from in 0..size {
        let targets: Vec<usize> = (0..symbols).map(|symbol| next(from, symbol)).collect();
        for to in 0..size {
            let letters = targets.iter().zip('a'..).filter(|&(&target, _)| target == to);
            let letters: Vec<String> = letters.map(|(_, letter)| letter.into()).collect();
            if !letters.is_empty() {
                diagram.add_edge(from, to, letters.join(", "));
            }
        }
    }
    diagram
}

fn numbered(state: usize) -> String {
    format!("q{state}")
}

pub(crate) fn random(size: usize, symbols: usize, seed: u64) -> Diagram {
    let mut rng = fastrand::Rng::with_seed(seed);
    // The first move of each state keeps every state reachable.
    computed(size, symbols, numbered, |from, symbol| match 2 * from + symbol + 1 {
        child if symbol < 2 && child < size => child,
        _ => rng.u32(..size as u32) as usize,
    })
}

/// Finds the word as a factor.
fn searching(word: &str) -> Diagram {
    computed(word.len() + 1, 2, numbered, |state, symbol| {
        let read = format!("{}{}", &word[..state], ["a", "b"][symbol]);
        let longest = (0..=word.len()).rev().find(|&length| read.ends_with(&word[..length]));
        if state == word.len() { state } else { longest.unwrap() }
    })
}

/// Accepts one word. State 1 is dead, and the others form a chain.
pub(crate) fn one_word(length: usize) -> Diagram {
    computed(length + 2, 2, numbered, |state, symbol| match (state, symbol) {
        (0, 0) => 2,
        (2.., 0) if state <= length => state + 1,
        _ => 1,
    })
}

/// The PDA of a grammar, which pushes each right side on a round trip from one state.
fn petals(count: usize) -> Diagram {
    let petal = |n: usize| format!("loop a{n} ε, S → a; a{n} b{n} ε, ε → T; b{n} loop ε, ε → b;");
    let petals: String = (0..count).map(petal).collect();
    written(
        "end",
        &format!("start loop ε, ε → S$; loop loop a, a → ε; loop loop b, b → ε; {petals} loop end ε, $ → ε"),
    )
}

pub(crate) fn hostile() -> Diagram {
    written(
        "a&b",
        "<script> a&b \"\n a&b \\input{x} </text> ]]>\n \\input{x} %$#_^~ \\ --\n %$#_^~ 状態 0\u{307}, ȧ, ⊔ → ␣, □
         状態 σ' é, ж, ß, 🙂, \u{7}\n σ' σ' Γ, λ, ε, ∅\n σ' <script> !` ?` << ,, |",
    )
}

pub(crate) fn small() -> Vec<(&'static str, Diagram)> {
    let pair = |state: usize| format!("(p{},r{})", state / 3, state % 3);
    let subset = |state: usize| {
        let members = (0..3).filter(|bit| state >> bit & 1 == 1).map(|bit| format!(",q{}", bit + 1));
        format!("{{q0{}}}", members.collect::<String>())
    };
    vec![
        ("one state", written("q", "q q a, b")),
        ("parity", written("odd", "even even 0; even odd 1; odd odd 0; odd even 1")),
        ("guess", written("q3", "q0 q0 0, 1; q0 q1 1; q1 q2 0, ε; q2 q3 1; q3 q3 0, 1")),
        ("same ends", written("q1 r1", "s q1 a; s r1 b; q1 q1 a; q1 q2 b; q2 q2 b; q2 q1 a; r1 r1 b; r1 r2 a; r2 r2 a; r2 r1 b")),
        ("remainder", computed(5, 2, numbered, |state, bit| (2 * state + bit) % 5)),
        ("cycle", computed(7, 2, numbered, |state, symbol| (state + symbol) % 7)),
        ("complete", computed(5, 5, numbered, |_, symbol| symbol)),
        ("search", searching("abaabb")),
        ("product", computed(6, 2, pair, |s, symbol| if symbol == 0 { (s + 3) % 6 } else { s / 3 * 3 + (s + 1) % 3 })),
        ("subsets", computed(8, 2, subset, |state, bit| (2 * state + bit) % 8)),
        ("dead state", written("4", "0 1 a; 1 2 b; 2 3 a; 3 4 b; 0 d b; 1 d a; 2 d b; 3 d a; 4 d a, b; d d a, b")),
        ("star", written("10", "0 1 ε; 0 7 ε; 1 2 ε; 1 4 ε; 2 3 a; 4 5 b; 3 6 ε; 5 6 ε; 6 1 ε; 6 7 ε; 7 8 a; 8 9 b; 9 10 b")),
        ("generalized", written("f", "s 1 ε; 1 1 (a|bb)*ab; 1 2 a(ba|ε)*b|aa; 2 1 b(a|b)*; 2 2 ab*a|bbb; 2 f ε|a*; 1 f (ab)*ba")),
        ("palindromes", written("q4", "q1 q2 ε, ε → $; q2 q2 0, ε → 0; q2 q2 1, ε → 1; q2 q3 ε, ε → ε; q3 q3 0, 0 → ε; q3 q3 1, 1 → ε; q3 q4 ε, $ → ε")),
        ("parser", written("accept",
            "start loop ε, ε → Expr $; loop loop ε, Expr → Expr + Term; loop loop ε, Expr → Term; loop loop id, id → ε
             loop loop +, + → ε; loop loop ε, Atom → id; loop t1 ε, Term → Atom; t1 t2 ε, ε → *; t2 loop ε, ε → Term
             loop a1 ε, Atom → ); a1 a2 ε, ε → Expr; a2 loop ε, ε → (; loop accept ε, $ → ε")),
        ("powers of two", written("accept",
            "q1 q2 0 → ⊔, R; q1 reject ⊔, x → R; q2 q2 x → R; q2 q3 0 → x, R; q2 accept ⊔ → R; q3 q3 x → R; q3 q4 0 → R
             q3 q5 ⊔ → L; q4 q4 x → R; q4 q3 0 → x, R; q4 reject ⊔ → R; q5 q5 0, x → L; q5 q2 ⊔ → R")),
        ("copy", written("accept",
            "q1 q2 0 → x, R; q1 q3 1 → x, R; q1 q8 # → R; q2 q2 0, 1 → R; q2 q4 # → R; q3 q3 0, 1 → R; q3 q5 # → R
             q4 q4 x → R; q4 q6 0 → x, L; q5 q5 x → R; q5 q6 1 → x, L; q6 q6 0, 1, x → L; q6 q7 # → L; q7 q7 0, 1 → L
             q7 q1 x → R; q8 q8 x → R; q8 accept ⊔ → R")),
        ("three tapes", written("done",
            "copy_left copy_left 0 ⊔ ⊔ → ⊔ 0 ⊔, R R S; copy_left copy_left 1 ⊔ ⊔ → ⊔ 1 ⊔, R R S; copy_left add # ⊔ ⊔ → ⊔ ⊔ ⊔, R L S
             add add 0 0 ⊔ → 0 0 0, L L L; add add 0 1 ⊔ → 0 1 1, L L L; add add 1 0 ⊔ → 1 0 1, L L L; add carry 1 1 ⊔ → 1 1 0, L L L
             carry carry 0 1 ⊔ → 0 1 0, L L L; carry carry 1 1 ⊔ → 1 1 1, L L L; carry add 0 0 ⊔ → 0 0 1, L L L
             add done ⊔ ⊔ ⊔ → ⊔ ⊔ ⊔, S S R; carry done ⊔ ⊔ ⊔ → ⊔ ⊔ 1, S S S")),
        ("islands", written("b d", "a b 0; b a 1; c d 0; d d 1; e e 0, 1; f a 1")),
        ("petals", petals(4)),
        ("hostile", hostile()),
        ("random 10", random(10, 2, 1)),
        ("random 8 by 3", random(8, 3, 2)),
    ]
}

pub(crate) fn large() -> Vec<(&'static str, Diagram)> {
    let counters =
        |s: usize, symbol| if symbol == 0 { (s + 6).min(24 + s % 6) } else { s / 6 * 6 + (s % 6 + 1).min(5) };
    let regex = "0 1 ε; 0 13 ε; 1 2 ε; 1 6 ε; 2 3 a; 3 4 ε; 4 5 b; 5 12 ε; 6 7 ε; 6 9 ε; 7 8 c; 8 7 ε; 8 9 ε; 9 10 ε
        10 11 a; 11 12 ε; 12 1 ε; 12 13 ε; 13 14 ε; 14 15 ε; 14 17 ε; 15 16 a; 17 18 b; 16 19 ε; 18 19 ε; 19 20 ε; 20 21 c";
    vec![
        ("shifts", computed(16, 2, numbered, |state, bit| (2 * state + bit) % 16)),
        ("long search", searching("abaababaabab")),
        ("regex", written("21", regex)),
        ("many petals", petals(9)),
        ("one long word", one_word(28)),
        ("counters", computed(30, 2, numbered, counters)),
        ("random 20", random(20, 2, 3)),
        ("random 30", random(30, 2, 4)),
    ]
}
