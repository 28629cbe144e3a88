use fastrand::Rng;

use super::*;
use crate::diagnostic::Severity;
use crate::source::{SourceFile, Sources};
use crate::syntax::ast::Name;

/// Usually the first choice, and now and then one of the others.
fn mostly<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[if rng.u8(..16) == 0 { rng.usize(..choices.len()) } else { 0 }]
}

fn random_state(rng: &mut Rng) -> &'static str {
    let usual = ["q0", "q1", "q2", "q10", "7", "p'", "`(p,q)`", "`q1`", "even"][rng.usize(..9)];
    let odd = [
        "p'q", "∅", "`∅`", "``", "`a\\`b`", "'q'", "a..c", "σ", "q-1", "p|q", "{p}", "accept", "q:", "`q",
        "", "q01", "q99999", "q1x", "{q0, q1}", "q1 | q2", "{q0,}", "q0 |", "{}",
    ];
    if rng.u8(..80) == 0 { odd[rng.usize(..odd.len())] } else { usual }
}

fn random_list(rng: &mut Rng, name: &str, mut states: Vec<&str>) -> String {
    states.extend((0..rng.usize(..8) / 6).map(|_| random_state(rng)));
    let list = states.join(mostly(rng, &[", ", " ", ",", ",,", " ,"]));
    let (open, close) = if rng.u8(..5) == 0 { ("{", mostly(rng, &["}", "", ",}", "\n}"])) } else { ("", "") };
    format!("{name}{}{open}{list}{close}", mostly(rng, &[": ", ":", " : ", "::="]))
}

fn random_body(rng: &mut Rng) -> String {
    let mut lines = Vec::new();
    for _ in 0..rng.usize(..7) {
        let usual = ["a", "b", "c", "ab", "'ab'", "','", "0"][rng.usize(..7)];
        let symbol = mostly(
            rng,
            &[
                usual, "ε", "eps", "any", "other", "a|b", "a..b", "' '", "'a", "a;", "∅", "a:", "a//", "-",
                "a | b", "a b", "a, b", "'->'", "{a}", "", "a|", "a|ε",
            ],
        );
        let (comma, arrow) =
            (mostly(rng, &[", ", ",", " , ", " "]), mostly(rng, &[" -> ", "->", " → ", "→", " - > "]));
        let (from, to, more) = (random_state(rng), random_state(rng), random_state(rng));
        let targets = [to, &format!("{to} | {more}"), &format!("{{{to},{more}}}")].map(str::to_owned);
        let targets = &targets[rng.usize(..12).saturating_sub(9)];
        lines.push(format!("{from}{comma}{symbol}{arrow}{targets}"));
    }
    let (start, accepting) =
        (vec![random_state(rng)], (0..rng.usize(1..4)).map(|_| random_state(rng)).collect());
    let mut settings = vec![random_list(rng, "start", start), random_list(rng, "accept", accepting)];
    if rng.u8(..4) == 0 {
        let mut all = vec!["q0", "q1", "q2", "q10", "7", "p'", "`(p,q)`", "even", "spare"];
        rng.shuffle(&mut all);
        settings.push(random_list(rng, "states", all.split_off(usize::from(all[1] == "7"))));
    }
    if rng.u8(..10) == 0 {
        settings.swap_remove(rng.usize(..2));
    }
    let others = [
        "missing: reject",
        "alphabet: a..c 0 ab ','",
        "alphabet: a",
        "accept: ∅",
        "table: a",
        "alphabet: {a,",
    ];
    settings.extend(others.get(rng.usize(..14)).map(|&line| line.to_owned()));
    rng.shuffle(&mut settings);
    for setting in settings {
        lines.insert(if rng.u8(..6) == 0 { rng.usize(..=lines.len()) } else { 0 }, setting);
    }
    let endings = ["\n  ", "\n", " // note: q0, a -> q1\n", "\n\n\t", "; ", "\n | ", "//\n"];
    lines.into_iter().map(|line| line + mostly(rng, &endings)).collect()
}

/// The declaration in a file that holds `M{` and a body.
fn declaration<'a>(kind: Kind, name: &'a Name, file: &'a SourceFile, budget: &'a Budget) -> Declaration<'a> {
    Declaration {
        kind,
        name,
        body: Body::Written(file, file.span(2..file.text.len())),
        alphabet: None,
        budget,
    }
}

#[test]
fn the_short_cut_gives_what_reading_in_full_does_or_nothing() {
    let mut taken = 0;
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let file = Sources::default().add("test", None, format!("M{{{}", random_body(rng)));
        let (name, budget) = (Name { text: "M".into(), span: file.span(0..1) }, Budget::default());
        let declaration = declaration(if rng.bool() { Kind::Dfa } else { Kind::Nfa }, &name, &file, &budget);
        let outcome = |check: fn(&Declaration<'_>, &mut Findings) -> Option<Value>| {
            let (mut findings, mut printed) = (Findings::default(), Vec::new());
            let value = check(&declaration, &mut findings);
            if let Some(value) = &value {
                assert!(crate::print::write_file(value, &mut printed, declaration.budget).is_ok());
            }
            (value.map(|_| String::from_utf8(printed).unwrap()), findings.diagnostics.into_sorted())
        };
        let quick = outcome(bulk::check);
        if quick != (None, Vec::new()) {
            assert_eq!(quick, outcome(check_in_full), "seed {seed}:\n{}", file.text);
            taken += 1;
        }
    }
    assert!(taken > 600, "the short cut was taken only {taken} times");
}

#[test]
fn a_body_copied_with_its_decorations_gets_one_error_that_names_them() {
    for (body, expected) in [
        ("table: δ a b\n-> p p q\n* q q q", "the column of states has no title"),
        ("table: State a b\n-> p p q\n* q q q", "the column of states has no title"),
        ("table: δ | a | b\n-> p | p | q\n* q | q | q", "cells are separated by spaces"),
        ("table: | a | b |\n|---|---|\n| -> p | p | q |\n| * q | q | q |", "cells are separated by spaces"),
        ("start: p\naccept: p\n(p, a) -> p", ""),
        ("start: p\naccept: p\nδ(p, a) -> p", ""),
        ("start: p\naccept: p\np, ( -> `(q`\n`(q`, ) -> f(p)\nf(p), ) -> p", ""),
        ("table: δ a|b\n-> p p q\n* q q q", ""),
    ] {
        let file = Sources::default().add("test", None, format!("M{{{body}"));
        let (name, budget) = (Name { text: "M".into(), span: file.span(0..1) }, Budget::default());
        let mut findings = Findings::default();
        check(&declaration(Kind::Dfa, &name, &file, &budget), &mut findings);
        let errors =
            findings.diagnostics.into_sorted().into_iter().filter(|it| it.severity == Severity::Error);
        assert_eq!(errors.map(|error| error.message.clone()).collect::<Vec<_>>().join("; "), expected);
    }
}
