mod forms;
mod slips;

use super::*;
use crate::source::Sources;

/// What a body prints as, with its lines in order, and its diagnostics. Their spans are offsets into the body.
fn checked(kind: Kind, body: &str) -> (Option<String>, Vec<Diagnostic>) {
    let file = Sources::default().add("test", None, body.to_owned());
    let (name, budget) = (Name { text: "M".into(), span: file.span(0..0) }, Budget::default());
    let body = Body::Written(&file, file.span(0..file.text.len()));
    let mut findings = Findings::default();
    let value =
        check(&Declaration { kind, name: &name, body, alphabet: None, budget: &budget }, &mut findings);
    let printed = value.map(|value| {
        let mut printed = Vec::new();
        assert!(crate::print::write_file(&value, &mut printed, &budget).is_ok());
        let mut lines = Vec::from_iter(std::str::from_utf8(&printed).unwrap().lines());
        lines.sort_unstable();
        lines.join("\n")
    });
    (printed, findings.diagnostics.into_sorted())
}

/// What a body prints as, or else its diagnostics' messages.
fn declared(kind: Kind, body: &str) -> Result<String, String> {
    match checked(kind, body) {
        (Some(printed), diagnostics) if diagnostics.is_empty() => Ok(printed),
        (_, diagnostics) => Err(Vec::from_iter(diagnostics.iter().map(|it| it.message.clone())).join("; ")),
    }
}

#[test]
fn the_example_of_each_kind_is_clean() {
    for kind in Kind::all().filter(|&kind| kind != Kind::Regex) {
        let (header, body) = kind.summary_and_example().1.split_once('{').unwrap();
        assert!(header.starts_with(kind.keyword()));
        assert_eq!(declared(kind, body.trim_end_matches('}')).err(), None, "{kind}");
    }
}

#[test]
fn every_machine_takes_tuples_and_sets_of_targets() {
    for (kind, settings, read, written) in [
        (Kind::Nfa, "", "a", ""),
        (Kind::Dfa, "missing: reject", "a", ""),
        (Kind::Moore, "output: p, x; output: q, y", "a", ""),
        (Kind::Mealy, "", "a", ", x"),
        (Kind::Pda, "bottom: Z", "a, Z", ", AZ"),
        (Kind::Dpda, "bottom: Z", "a, Z", ", AZ"),
        (Kind::Mpda, "bottom: Z", "a, Z, Z", ", AZ, ε"),
        (Kind::Tm, "", "a", ", x, R"),
        (Kind::Ntm, "", "a", ", x, R"),
        (Kind::Lba, "", "a", ", x, R"),
    ] {
        let read = |rule: &str| {
            let rule = rule.replace("READ", read).replace("WRITTEN", written);
            declared(kind, &format!("start: p; accept: q; {settings}; {rule}"))
        };
        let plain = read("p, READ -> qWRITTEN");
        assert!(plain.is_ok(), "{kind}: {plain:?}");
        for rule in [
            "(p, READ) -> (qWRITTEN)",
            "δ(p, READ) -> qWRITTEN",
            "{p}, READ -> {q}WRITTEN",
            "( p , READ ) -> {(qWRITTEN)}",
        ] {
            assert_eq!(read(rule), plain, "{kind}: {rule}");
        }
    }
}

#[test]
fn a_parenthesis_is_a_symbol_wherever_no_tuple_can_be() {
    let read = |rules: &str| declared(Kind::Pda, &format!("start: p; accept: p; {rules}"));
    let quoted = read("p, '(', ε -> p, '('; p, ')', '(' -> p, ε; p, ')', ε -> p, ')'");
    assert!(quoted.is_ok());
    assert_eq!(read("p, (, ε -> p, (; p, ), ( -> p, ε; p, ), ε -> p, )"), quoted);
    assert_eq!(read("(p, (, ε) -> (p, (); (p, ), () -> (p, ε); (p, ), ε) -> {(p, ))}"), quoted);
}

#[test]
fn brackets_nested_without_end_are_refused() {
    let body = format!("start: p; accept: p; p, a -> {}p{}", "{".repeat(100_000), "}".repeat(100_000));
    assert_eq!(declared(Kind::Nfa, &body), Err("these brackets are nested too deeply".into()));
}
