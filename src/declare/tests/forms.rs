//! Every spelling of a definition gives what the plain one does.

use fastrand::Rng;

use super::{checked, declared};
use crate::kinds::Kind::{self, *};

/// The source, what is read, the target, and what is written.
type Move = (&'static str, Vec<&'static str>, &'static str, Vec<&'static str>);

const STATES: [&str; 3] = ["p", "q1", "r'"];
const SYMBOLS: [&str; 3] = ["a", "0", "+"];

/// A move for most states and symbols, and never two.
fn random_moves(kind: Kind, rng: &mut Rng) -> Vec<Move> {
    let mut moves = Vec::new();
    for (from, symbol) in STATES.into_iter().flat_map(|state| SYMBOLS.map(|symbol| (state, symbol))) {
        let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
        let (mut read, mut written) = (vec![symbol], Vec::new());
        match kind {
            Mealy => written.push(pick(&["x", "yes", "ε"])),
            Tm | Ntm | Lba => written.extend([pick(&["a", "x", "="]), pick(&["L", "R", "S"])]),
            Pda | Dpda | Mpda => {
                for _ in 0..if kind == Mpda { 2 } else { 1 } {
                    read.push(pick(&["ε", "Z", "A", "("]));
                    written.push(pick(&["ε", "AZ", "A A", "(Z"]));
                }
            }
            _ => {}
        }
        moves.extend(
            Some((from, read, pick(&STATES), written)).filter(|_| pick(&["", "", "", "none"]).is_empty()),
        );
    }
    moves
}

const FORMS: usize = 11;

fn spelled((from, read, to, written): &Move, form: usize, comma: &str) -> String {
    let (left, right) =
        ([&[*from][..], read].concat().join(comma), [&[*to][..], written].concat().join(comma));
    let result = if written.is_empty() { right.clone() } else { format!("({right})") };
    let label = |sign: &str| {
        [read.join(comma), written.join(comma)][..1 + usize::from(!written.is_empty())].join(sign)
    };
    match form {
        0 => format!("{left} -> {right}"),
        1 => format!("δ({left}) = {result}"),
        2 => format!("delta({left})={{{result}}},"),
        3 => format!("δ({left}) ∋ {result}."),
        4 => format!("{result} ∈ δ({left})"),
        5 => format!("({left}{comma}{right})"),
        6 => format!("(({left}){comma}{result})"),
        7 => format!("({left}) → {{{result}}}"),
        8 => format!("{from} -> {to}: {}", label(" → ")),
        9 => format!("{from}->{to}:{}", label("/")),
        _ => format!("{from} --{}--> {to}", label(" / ")),
    }
}

fn table(kind: Kind, moves: &[Move]) -> String {
    let row = |state: &str| {
        let cell = |symbol| match moves.iter().find(|it| it.0 == state && it.1 == [symbol]) {
            None => "-".to_owned(),
            Some((.., to, written)) if kind == Mealy => format!("{to}/{}", written[0]),
            Some((.., to, written)) if written.is_empty() => to.to_string(),
            Some((.., to, written)) => format!("({to}, {})", written.join(", ")),
        };
        let output = if kind == Moore { state } else { "" };
        format!(
            "{} {state} {} {output}\n",
            if state == "p" { "->*" } else { "" },
            SYMBOLS.map(cell).join("  ")
        )
    };
    format!(
        "alphabet: a 0 +\ntable: a 0 + {}\n{}",
        if kind == Moore { "output" } else { "" },
        STATES.map(row).concat()
    )
}

#[test]
fn random_machines_read_back_from_every_form() {
    for (seed, kind) in
        (0..100).zip([Dfa, Nfa, Mealy, Moore, Pda, Dpda, Mpda, Tm, Ntm, Lba].into_iter().cycle())
    {
        let rng = &mut Rng::with_seed(seed);
        let moves = random_moves(kind, rng);
        let outputs = if kind == Moore { "output: p, p; output: q1, q1; output: r', r'\n" } else { "" };
        let body = |settings: &str, spell: &mut dyn FnMut(&Move) -> String| {
            format!("{settings}\n{outputs}{}", Vec::from_iter(moves.iter().map(spell)).join("\n"))
        };
        let settings = "states: p q1 r'; alphabet: a 0 +; start: p; accept: p";
        let plain = checked(kind, &body(settings, &mut |it| spelled(it, 0, ", "))).0;
        assert!(plain.is_some(), "seed {seed}");
        let parts = "Q = {p, q1, r'}, Σ = {a, 0, +},\ns = p\nF={p}.";
        let mut texts = Vec::from_iter(
            (0..FORMS)
                .map(|form| body(parts, &mut |it| spelled(it, form, [", ", ","][seed as usize / 10 % 2]))),
        );
        texts.push(body(settings, &mut |it| spelled(it, rng.usize(..FORMS), ", ")));
        texts.push(body(settings, &mut |it| spelled(it, 2, ", ")).replace(",\n", ", "));
        texts.extend(kind.setting("table").map(|_| table(kind, &moves)));
        for text in texts {
            let (printed, diagnostics) = checked(kind, &text);
            assert_eq!(printed, plain, "seed {seed}, {kind}:\n{text}\n{diagnostics:?}");
        }
    }
}

#[test]
fn each_form_means_what_its_plain_spelling_does() {
    let pda = "start: p; accept: p; bottom: Z0; stack: Z0, a; alphabet: a, b";
    for (kind, settings, form, plain) in [
        (Pda, pda, "δ(p, c, Z) = {(p, aZ)} ∀Z ∈ Γ, c ∈ Σ", "p, a|b, Z0 -> p, aZ0; p, a|b, a -> p, aa"),
        (Pda, pda, "p, ε, Z0 -> p, ZZ0 for all Z in Γ - {Z0}", "p, ε, Z0 -> p, aZ0"),
        (Pda, pda, "p -> p: c, ε / c, ∀c∈{a}∪{ε}", "p, a, ε -> p, a; p, ε, ε -> p, ε"),
        (Pda, pda, "Δ = {((p, a, ε), (p, a)),\n((p, b, a), (p, ε))}", "p, a, ε -> p, a; p, b, a -> p, ε"),
        (Pda, pda, "δ(p, a, Z0) contains (p, ε)", "p, a, Z0 -> p, ε"),
        (Nfa, "start: p; accept: q_a", "p, x -> q_x for x in {a, b}", "p, a -> q_a; p, b -> q_b"),
        (Nfa, "start: p; accept: q", "(p, a, q), (q, b, p)", "p, a -> q; q, b -> p"),
        (Nfa, "start: p; accept: q", "p-a->q; q -a,b-> p", "p, a -> q; q, a|b -> p"),
        (
            Nfa,
            "start: s=q; accept: q:",
            "s=q, / -> q:; s=q, - -> q:",
            "`s=q`, '/' -> `q:`; `s=q`, '-' -> `q:`",
        ),
        (Nfa, "", "table: /a/\n-> p {p,/}\n* / {/,p}", "start: p; accept: /; p|/, '/a/' -> {p, /}"),
        (Mealy, "start: p", "p -> p: 0/1, 1/0", "p, 0 -> p, 1; p, 1 -> p, 0"),
        (Tm, "start: p; accept: q", "p -> p: 0,1 → R; p -> q: ⊔ → L", "p, 0|1 -> p, R; p, _ -> q, L"),
        (Tm, "start: p; accept: q; Γ = {a, x}; Σ = {a}", "δ(p, c) = (q, x, R) ∀c ∈ Γ", "p, a|x|_ -> q, x, R"),
        (Tm, "start: p; accept: q; tapes: 2", "δ(p, a, _) = (q, a, a, R, L)", "p, a _ -> q, a a, R L"),
        (
            Dfa,
            "",
            "s = {p}; F = {{p}, {q,p}}; δ({p}, a) = {q, p}; {p,q}, a -> ∅; ∅, a -> {}",
            "start: `{p}`; accept: `{p}` `{p,q}`; `{p}`, a -> `{p,q}`; `{p,q}`, a -> `∅`; `∅`, a -> `∅`",
        ),
        (
            Dfa,
            "",
            "table: a\n-> {q2} {q10,q2}\n*{q2,q10} {q2}",
            "table: a\n-> `{q2}` `{q2,q10}`\n* `{q2,q10}` `{q2}`",
        ),
        (
            Dfa,
            "",
            "start: (p,q); accept: (p, r); (p,q), a -> (p,r); δ((p,r), a) = (p,q)",
            "start: `(p,q)`; accept: `(p,r)`; `(p,q)`, a -> `(p,r)`; `(p,r)`, a -> `(p,q)`",
        ),
        (
            Dfa,
            "",
            "table: a\n-> (p,q) (p,r)\n* (p,r) (p, q)",
            "table: a\n-> `(p,q)` `(p,r)`\n* `(p,r)` `(p,q)`",
        ),
        (Grammar, "", "V = {S, a}; Σ = {a}; S -> aS | ε", "alphabet: a; S -> aS | ε"),
        (
            Grammar,
            "",
            "notation: bnf; S -> id:=(S) | { S } | <n>+1; <n> -> ID",
            "S -> 'id' ':=' '(' S ')' | '{' S '}' | <n> '+' 1; <n> -> 'ID'",
        ),
        (
            Grammar,
            "",
            "S -> x+ [y] ('+'|z) {S ','} .; notation: ebnf",
            "S -> x x_list y_opt S_choice S_list; x_list -> x x_list | ε; y_opt -> y | ε; S_choice -> '+' | z; S_list -> S ',' S_list | ε",
        ),
    ] {
        let meant = declared(kind, &format!("{settings}\n{plain}"));
        assert!(meant.is_ok(), "{plain}: {meant:?}");
        assert_eq!(declared(kind, &format!("{settings}\n{form}")), meant, "{form}");
    }
}
