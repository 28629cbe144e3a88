//! Each slip is told, and its fix leads to what was meant. Its look-alikes stay quiet.

use super::{checked, declared};
use crate::kinds::Kind::*;

#[test]
fn following_the_fixes_gives_what_was_meant() {
    let (ends, stack) = ("start: p; accept: q", "start: p; accept: q; bottom: Z0");
    for (kind, settings, typed, meant) in [
        (Nfa, ends, "p, a -> r; r, e -> q", "p, a -> r; r, ε -> q"),
        (Nfa, ends, "p, $\\epsilon$ \\to q", "p, ε -> q"),
        (Nfa, ends, "p, a -> q; q, a -> Ø", "p, a -> q; q, a -> ∅"),
        (Nfa, ends, "p, 0+1 -> q; q, [a-c0] -> q; q, 2-4 -> p", "p, 0|1 -> q; q, a..c|0 -> q; q, 2..4 -> p"),
        (Nfa, ends, "p, (0|1) -> q; q, 0* -> p", "p, 0|1 -> q; q, /0*/ -> p"),
        (Nfa, ends, "p, 0|1 -> q; q, O -> p; q, 0 -> q", "p, 0|1 -> q; q, 0 -> p; q, 0 -> q"),
        (Nfa, ends, "p, a -> q  # don't stop; go on\nq, b -> q.", "p, a -> q; q, b -> q"),
        (Nfa, ends, "-- the loop\n% p, b -> q\np, a -> q,", "p, a -> q"),
        (Nfa, "", "start: q0 # first\naccept: q1\nq0, a -> q1", "start: q0; accept: q1; q0, a -> q1"),
        (
            Nfa,
            "start: q0; accept: q1",
            "q0, c -> q1; q0, a -> q₁; q1, a -> qO; q_1, b -> Q1; q1, c -> *q1",
            "q0, a|c -> q1; q1, a -> q0; q1, b|c -> q1",
        ),
        (
            Nfa,
            "start: p",
            "accept: q_{12}; p, a -> q_{12}; p, else -> p",
            "accept: q_12; p, a -> q_12; p, other -> p",
        ),
        (Dfa, "", "alphabet: 0-2; start: p; accept: p; p, any -> p", "start: p; accept: p; p, 0..2 -> p"),
        (
            Pda,
            stack,
            "p, a, Z0 -> p, AZ_0; p, b, A -> p, e; p, e, Z0 -> q, Z",
            "p, a, Z0 -> p, AZ0; p, b, A -> p, ε; p, ε, Z0 -> q, Z0",
        ),
        (Pda, stack, "p, a, Z0 / AZ0 -> q", "p, a, Z0 -> q, AZ0"),
        (
            Pda,
            stack,
            "p, a, Z0 -> r, Z0A; r, b, A -> s, ε; s|p, ε, Z0 -> q, Z0",
            "top: right; p, a, Z0 -> r, Z0A; r, b, A -> s, ε; s|p, ε, Z0 -> q, Z0",
        ),
        (Pda, "start: p; accept: ∅; bottom: Z", "p, a, Z -> p, ε", "acceptance: empty; p, a, Z -> p, ε"),
        (Mealy, "start: p", "p, a/x -> p", "p, a -> p, x"),
        (
            Tm,
            ends,
            "Σ = {0}; p, 0 -> p, B, R; p, B -> q, B, L",
            "blank: B; Σ = {0}; p, 0 -> p, _, R; p, _ -> q, _, L",
        ),
        (Tm, ends, "p, \\sqcup -> q, R", "p, _ -> q, R"),
        (Grammar, "", "S \\to 0S1 \\mid \\varepsilon", "S -> 0S1 | ε"),
        (Grammar, "", "S -> aS | null | A; A -> %empty | φ", "S -> aS | ε | A; A -> ε"),
        (Grammar, "", "S -> aSb | c -- Nested Pairs", "S -> aSb | c"),
        (Grammar, "", "S -> aSb,\nS -> c.", "S -> aSb | c"),
        (Grammar, "", "S -> aSb, ab", "S -> aSb | ab"),
        (Grammar, "", "S -> a^2 S | b³", "S -> aaS | bbb"),
        (Grammar, "", "S -> aS_1 | В | B | bS1; S1 -> c; B -> b", "S -> aS1 | B | bS1; S1 -> c; B -> b"),
        (Grammar, "", "A -> aS | a; S -> bA | b", "start: S; A -> aS | a; S -> bA | b"),
        (
            Grammar,
            "",
            "S -> while E do S | skip; E -> E+id | id",
            "notation: bnf; S -> while E do S | skip; E -> E + id | id",
        ),
        (Grammar, "", "S -> a (b | c) d", "notation: ebnf; S -> a (b | c) d"),
        (Grammar, "", "S -> a* b", "notation: ebnf; S -> a* b"),
        (Grammar, "notation: bnf", "S -> aSb | Trem; Term -> x", "S -> a S b | Term; Term -> x"),
        (Grammar, "", "S --> aSb | A\nA-->c", "S -> aSb | A; A -> c"),
        (Grammar, "", "S ==> aSb | ε", "S -> aSb | ε"),
        (Grammar, "", "1) S -> aSb\n2. S --> A\n(3) A -> B\n4)B -> c", "S -> aSb | A; A -> B; B -> c"),
        (Grammar, "", "- S -> aSb\n• S -> ε", "S -> aSb | ε"),
        (Unrestricted, "", "1) S --> aSb\n2) aS --> a", "S -> aSb; aS -> a"),
        (Nfa, ends, "1. p, a --> q", "p, a -> q"),
        (Grammar, "", "S -> a /* b */ | c /* two */ | d", "S -> a | c | d"),
        (Nfa, ends, "p, a -> q /* b */; q, b -> q", "p, a -> q; q, b -> q"),
        (Grammar, "notation: bnf", "S -> id = E ;\nE -> id\n", "S -> id = E ';'; E -> id"),
    ] {
        let mut text = format!("{settings}\n{typed}");
        for _ in 0..10 {
            let diagnostics = checked(kind, &text).1;
            let Some(fix) = diagnostics.iter().find_map(|it| it.fixes.first()) else {
                break;
            };
            text.replace_range(fix.span.range(), &fix.replacement);
        }
        let meant = declared(kind, &format!("{settings}\n{meant}"));
        assert!(meant.is_ok(), "{typed}: {meant:?}");
        assert_eq!(declared(kind, &text), meant, "{typed}\nbecame\n{text}");
    }
}

#[test]
fn a_comment_of_several_lines_is_one_mistake() {
    for (kind, typed, meant) in [
        (Nfa, "start: p\n/* one\n # two */\naccept: p; p, a -> p", "start: p; accept: p; p, a -> p"),
        (Nfa, "start: p; accept: p\np, a -> p /* one\ntwo */ p, b -> p", "start: p; accept: p; p, a|b -> p"),
        (Grammar, "\n/*\n * one, two\n */\nS -> a", "S -> a"),
    ] {
        let [error] = &checked(kind, typed).1[..] else { panic!("{typed}") };
        let mut text = typed.to_owned();
        text.replace_range(error.fixes[0].span.range(), &error.fixes[0].replacement);
        assert_eq!(declared(kind, &text), declared(kind, meant));
    }
}

#[test]
fn ordinary_text_gets_no_warning() {
    let ends = "start: p; accept: q";
    for (kind, settings, rules) in [
        (Nfa, ends, "p, 0..9 -> p; p, . -> p; p, e -> q; q, +|- -> q"),
        (Nfa, ends, "p, h -> p; p, e -> q; q, # -> q; q, % -> p"),
        (Nfa, ends, "p, [00]|[01]|[10]|[11] -> q; q, '0+1' -> q"),
        (Nfa, ends, "p, a -> A; A, b -> a; a, O -> q; q, 0 -> q1; q1, a -> q10; q10, a -> ql; ql, a -> q"),
        (Nfa, ends, "alphabet: a b # c; p, a|#|c -> q"),
        (Mealy, "start: e", "e, 1 -> o, o; o, 1 -> e, e"),
        (Pda, ends, "p, #, ε -> p, A # A; p, a, A -> q, #"),
        (Tm, ends, "p, a -> p, A, R; p, b -> p, B, R; p, B|# -> p, #, L; p, _ -> q, R"),
        (Grammar, "", "S -> SS+ | SS* | a"),
        (Grammar, "", "R -> R+T | T; T -> TF | F; F -> P* | P; P -> (R) | a"),
        (Grammar, "", "S -> iEtS | iEtSeS | a; E -> b"),
        (Grammar, "", "S -> T # T | a # b; T -> a T | aa bb"),
        (Grammar, "", "E -> E % T | E -- | E ^ T | E^2 | T; T -> x"),
        (Grammar, "", "S -> P S | ε; P -> ( | ) | [ | ]"),
        (Grammar, "", "P -> S; S -> aS | f(S, S) | b"),
        (Grammar, "", "S' -> S; S -> (S') | ε"),
        (Grammar, "", "T -> N V .\nN -> a | b\nV -> c"),
        (Grammar, "", "N -> D.D | D.\nD -> 0..9"),
        (Grammar, "", "S -> hello | bye"),
        (Grammar, "notation: bnf", "value -> true | false | null | [ list ]; list -> cons value list | nil"),
        (Grammar, "notation: bnf", "E -> IF E | E % NUM | F ;\nF -> term | TERM ;\nterm -> x ;"),
        (Nfa, ends, "p,-->q"),
        (Grammar, "", "S -> a /* C */ | /* C */; C -> aC | ε"),
        (Unrestricted, "", "S -> - A 1; - A -> A -; A 1 -> 1"),
        (Unrestricted, "", "S -> # A a #; #A -> #; Aa -> aA"),
    ] {
        assert_eq!(declared(kind, &format!("{settings}\n{rules}")).err(), None, "{rules}");
    }
}
