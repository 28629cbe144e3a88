use super::*;

const NFA: &str = "nfa N { start: p; accept: q; p, a -> p | q }";
const PDA: &str = "pda N { start: p; accept: q; p, a, ε -> p, A; p, a, ε -> p, B; p, b, B -> q, ε }";

fn ask(source: &str, mut request: Json) -> Json {
    (request["source"], request["machine"]) = (source.into(), "N".into());
    let answer = Playground::new(|| Duration::ZERO, || 0).answer(&request.to_string());
    let answer: Json = serde_json::from_str(&answer).unwrap();
    answer.get("ok").unwrap_or_else(|| panic!("{answer}")).clone()
}

fn frame(source: &str, word: &str, choices: Json, step: u64) -> String {
    let asked = json!({"ask": "frames", "word": word, "choices": choices, "from": step, "count": 1});
    ask(source, asked)["frames"][0].as_str().unwrap().to_owned()
}

#[test]
fn offsets_are_those_of_the_editor() {
    let found = ask("// 😀 e\u{301}\nminimise(/a/)", json!({"ask": "analyse"}));
    assert_eq!(found["problems"][0]["fixes"][0]["edit"], json!({"from": 9, "to": 17, "insert": "minimize"}));
}

#[test]
fn a_picture_waits_for_no_statement_that_it_does_not_need() {
    let source = "assert false\nlet N = minimize(/ab/)\nlet endless = [i for i in 0..10^30 if false]";
    assert_eq!(ask(source, json!({"ask": "picture"}))["states"].as_array().unwrap().len(), 4);
}

#[test]
fn a_layout_reaches_every_format() {
    for body in [
        "dfa N { p, a -> q",
        "pda N { p, a, ε -> q, ε",
        "mpda N { p, a, ε, ε -> q, ε, ε",
        "tm N { p, a -> q, R",
    ] {
        let source = format!("{body}; start: p; accept: q; layout: p 100 50, q 100 250 }}");
        let export = |extension| ask(&source, json!({"ask": "export", "extension": extension})).to_string();
        assert!(export("svg").contains(r#"cx=\"100\" cy=\"250\""#), "{body}");
        assert!(export("dot").contains("100,-250!"), "{body}");
        assert!(export("auto").contains("layout: p 100 50, q 100 250"), "{body}");
        assert!(body.starts_with("mpda") || export("jff").contains("<y>250"), "{body}");
    }
}

#[test]
fn any_frame_of_a_long_run_is_what_stepping_there_gives() {
    let source = "let N = tm(\"1RB1LB_1LA0LC_1RZ1LD_1RD0RA\")";
    let all = ask(source, json!({"ask": "frames", "word": "", "choices": [], "from": 0, "count": 999}));
    assert_eq!(all["steps"], 107);
    for step in [1, 2, 60, 107] {
        assert_eq!(all["frames"][step], frame(source, "", json!([]), step as u64));
    }
}

#[test]
fn a_branch_can_be_chosen() {
    assert!(frame(NFA, "aa", json!([]), 1).contains("{p,q}"));
    assert!(frame(NFA, "aa", json!([[0, 1]]), 1).contains("This branch ends"));
    assert!(frame(PDA, "ab", json!([]), 2).contains("Accepted"));
    let other = frame(PDA, "ab", json!([[0, 0]]), 1);
    assert!(other.contains(r#"data-line="0""#) && other.contains("This branch ends"), "{other}");
    assert!(frame(PDA, "ab", json!([[0, 0], [0, 1]]), 2).contains("This branch accepts"));
}

#[test]
fn a_failed_comparison_offers_its_word() {
    for (other, word) in [("/a/", "aa"), ("/a*/", "")] {
        let results = ask(&format!("{NFA}\nassert N == {other}, \"say `ε`\""), json!({"ask": "results"}));
        assert_eq!(results["witnesses"], json!([{"statement": 0, "machine": "N", "word": word}]));
    }
}
