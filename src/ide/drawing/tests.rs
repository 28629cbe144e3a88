use serde_json::{Value, json};

use super::*;

const RULES: &str = "dfa M {\n  start: p // here\n  accept: q\n  p, a -> q // on\n  q, a|b -> p\n}";
const TABLE: &str = "nfa M {\n  table:  a      b\n  -> p    {p,q}  -\n   * q    -      p\n}";

fn drawn(text: &str, asked: Value) -> Result<String, String> {
    let budget = Budget::default();
    let analysis = Analysis::of("main", None, text, &budget);
    change(&analysis, "M", &serde_json::from_value(asked).unwrap(), &budget).map(|edits| edited(text, &edits))
}

/// The change replaces `old` with `new`, and touches nothing else.
#[track_caller]
fn check(text: &str, asked: Value, old: &str, new: &str) {
    assert!(text.contains(old));
    assert_eq!(drawn(text, asked).unwrap(), text.replacen(old, new, 1));
}

fn arrow(from: &str, label: &str, to: &str) -> Value {
    json!({"kind": "addArrow", "from": from, "to": to, "label": label})
}

fn on(kind: &str, state: &str) -> Value {
    json!({"kind": kind, "state": state})
}

#[test]
fn a_first_layout_is_one_line_and_a_move_changes_two_numbers() {
    let place = |x: i32| json!({"kind": "place", "places": [["p", 0, 0], ["q", x, 50]]});
    check(RULES, place(100), "-> p\n", "-> p\n  layout: p 80 80, q 180 130\n");
    let placed = "dfa M { start: p; accept: q; layout: p (0, 0), q (9, 9); p, a -> q }";
    check(placed, place(-20), "9, 9", "-20, 50");
    check(placed, json!({"kind": "unplace"}), "layout: p (0, 0), q (9, 9); ", "");
}

#[test]
fn a_new_state_is_added_wherever_the_states_are_listed() {
    let add = || json!({"kind": "addState", "x": 200, "y": 0, "places": [["p", 0, 0], ["q", 100, 0]]});
    let layout = "layout: p 80 80, q 180 80, q2 280 80";
    check(TABLE, add(), "p\n}", &format!("p\n     q2   -      -\n  {layout}\n}}"));
    let moore = "moore M { states: p, q; start: p; output: p, x; output: q, y; p, a -> q }";
    let expected =
        "moore M { states: p, q, q2; start: p; output: p, x; output: q, y; output: q2, ε; p, a -> q";
    assert_eq!(drawn(moore, add()).unwrap(), format!("{expected}; {layout} }}"));
}

#[test]
fn an_arrow_becomes_a_rule_or_a_cell() {
    check(RULES, arrow("p", "b, c", "p"), "// on\n", "// on\n  p, b|c -> p\n");
    check(RULES, arrow("p", "a", "p"), "a -> q", "a -> p");
    check(TABLE, arrow("q", "a", "q"), "q    -", "q    q");
    check(TABLE, arrow("q", "b", "q"), "p\n}", "{p,q}\n}");
    assert!(drawn(TABLE, arrow("p", "", "q")).unwrap().contains("b  ε\n  -> p    {p,q}  -  q\n"));
    for (kind, label, rule) in [
        ("pda", "a, ε → AB", "p, a, ε -> p, AB"),
        ("mpda", "a, ε → X; ε -> Y", "p, a, ε, ε -> p, X, Y"),
        ("tm", "0, 1 → x, R", "p, 0|1 -> p, x, R"),
        ("mealy", "a / 01", "p, a -> p, 01"),
    ] {
        check(&format!("{kind} M {{ start: p }}"), arrow("p", label, "p"), " }", &format!("; {rule} }}"));
    }
}

#[test]
fn an_edit_that_would_make_an_error_is_refused() {
    assert!(drawn(RULES, arrow("q", "a", "q")).unwrap_err().contains("nfa"));
    assert!(drawn("tm M { start: p }", arrow("p", "a", "p")).unwrap_err().contains("a → x, R"));
    assert!(drawn(RULES, on("removeState", "p")).unwrap_err().contains("is the start"));
    assert!(drawn("dfa M = /a/", on("makeStart", "p")).unwrap_err().contains("written out"));
}

#[test]
fn states_are_marked_in_the_way_that_the_body_has() {
    check(RULES, on("toggleAccepting", "p"), "accept: q", "accept: q, p");
    check(RULES, on("toggleAccepting", "q"), "accept: q", "accept: ∅");
    check(TABLE, on("toggleAccepting", "q"), "* q", "  q");
    check(TABLE, on("toggleAccepting", "p"), "-> p", "->* p");
    check(RULES, on("makeStart", "q"), "start: p", "start: q");
    assert!(drawn(TABLE, on("makeStart", "q")).unwrap().contains("\n     p    {p,q}  -\n-> * q"));
}

#[test]
fn removing_takes_only_what_is_meant() {
    let remove = |from: &str, to: &str| json!({"kind": "removeArrow", "from": from, "to": to});
    check(RULES, remove("p", "q"), "p, a -> q ", "");
    check(TABLE, remove("p", "q"), "{p,q}", "{p}");
    let shared = "nfa M { start: p; accept: q; p|q, a -> q; q, b -> p | q; p|q, c -> {p, r} }";
    check(shared, remove("p", "q"), "p|q, a", "q, a");
    assert!(drawn(shared, remove("p", "r")).unwrap_err().contains("other arrows too"));
    check(shared, on("removeState", "r"), "{p, r}", "{p}");
    assert_eq!(
        drawn(TABLE, on("removeState", "q")).unwrap(),
        "nfa M {\n  table:  a      b\n  -> p    {p}  -\n}"
    );
}

#[test]
fn an_arrow_leads_to_its_rules() {
    let found = |text: &'static str, from, to| {
        let ranges = rules_of(&Analysis::of("main", None, text, &Budget::default()), "M", from, to);
        Vec::from_iter(ranges.into_iter().map(|range| &text[range]))
    };
    assert_eq!(found(RULES, "q", Some("p")), ["q, a|b -> p"]);
    assert_eq!(found(TABLE, "p", Some("q")), ["{p,q}"]);
    assert_eq!(found(TABLE, "q", None), ["* q    -      p"]);
}

#[test]
fn a_definition_from_a_book_can_be_drawn_on() {
    let book = "nfa M {\n  Q = {p, q}, Σ = {a}\n  s = p\n  F = {q}\n  Δ = {(p, a, q),\n       (q, a, q)}\n}";
    check(book, on("toggleAccepting", "p"), "F = {q}", "F = {q, p}");
    check(book, arrow("q", "a", "p"), "q)}\n", "q)}\n  q, a -> p\n");
}
