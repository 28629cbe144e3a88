use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::diagnostic::Diagnostics;
use crate::source::Sources;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::finite::testing::{language, random_dfa, random_nfa};
use crate::theory::states::{StateId, StateNames};
use crate::theory::transducer::{Mealy, Moore};
use crate::value::{Answer, Value};
use crate::world::MemoryWorld;

/// What a file holds, and the codes of its diagnostics.
fn opened(name: &str, text: &str) -> (Value, Vec<&'static str>) {
    let (world, path, mut diagnostics) = (MemoryWorld::default(), Path::new(name), Diagnostics::default());
    world.insert(name, text.as_bytes());
    let budget = Budget::in_world(Arc::new(world));
    let format = Format::of_file(path, &budget).unwrap();
    let value = read(path, format, &mut Sources::default(), &budget, &mut diagnostics).unwrap();
    let found = diagnostics.into_sorted();
    (value.unwrap_or_else(|| panic!("{text}\n{found:?}")), found.iter().map(|it| it.code.name()).collect())
}

fn written(value: &Value, format: Format) -> String {
    let mut bytes = Vec::new();
    assert!(write(value, format, &mut bytes, &Budget::default()).is_ok());
    String::from_utf8(bytes).unwrap()
}

/// Holds a file to a list of words, each with `+` or `-` before it or its output after `=`.
#[track_caller]
fn check(name: &str, text: &str, cases: &str, warnings: &[&str]) {
    let (value, codes) = opened(name, text);
    assert_eq!(codes, warnings);
    for case in cases.split(';') {
        let (word, expected) = case.split_once('=').unwrap_or_else(|| (&case[1..], &case[..1]));
        let answer = match value.model().unwrap().answer(word, 1000, &Budget::default()).unwrap() {
            Answer::Accept => "+".to_owned(),
            Answer::Output(output) => output.replace(' ', ""),
            _ => "-".to_owned(),
        };
        assert_eq!(answer, expected, "{word:?}");
    }
}

#[test]
fn morphett_takes_spaces_for_blanks_and_goes_by_names() {
    check("m.txt", "0 1 1 r 0\n0 _ _ r 1\n1 1 1 r halt\n", "+1 1;+1_1;-11", &[]);
    check("m", "0 a a r halt-yes\n0 b b r HaltNo\n0 c c r halt\n", "+a;-b;-c", &[]);
    check("m.tm", "0 a a r halt-not-accepted\n0 b b r halt-nothing\n", "-a;+b", &[]);
    check("m.yaml", "q0 a a r halt\n* * * * halt-reject\n", "+a;-b", &["missing-start"]);
}

#[test]
fn a_yaml_machine_ends_as_its_names_say() {
    let file = |table: &str| format!("blank: ' '\nstart state: s\ntable:\n  s:\n{table}");
    let two =
        |yes: &str, no: &str| file(&format!("    a: {{R: {yes}}}\n    b: {{R: {no}}}\n  {yes}:\n  {no}:\n"));
    for (yes, no) in [("q_accept", "q_reject"), ("qacc", "qrej"), ("yes", "no"), ("qAccept", "done")] {
        check("m.yaml", &two(yes, no), "+a;-b;-c", &[]);
    }
    check("m.txt", &two("done", "reject"), "+a;-b;+c", &[]);
    check("m.yaml", &two("left", "right"), "+a;+b", &["suspicious-label"]);
    check("m.yaml", &file("    a: {R: accept}\n  accept:\n    a: {R: s}\n"), "+a;-aa;+aaa;+ab", &[]);
    check("m.yaml", &file("    a: {R: reject}\n  reject:\n    a: {R: s}\n"), "-a;+aa", &[]);
    check(
        "m.yaml",
        &file("    [0,1]: R\n    1: {R: accept}\n  accept:\n"),
        "-1",
        &["duplicate-rule", "unreachable-state"],
    );
    check("m.yaml", &file("    '#': {write: '}',# it's {\n R: accept\n}# go\n  accept:\n"), "+#;-a", &[]);
}

#[test]
fn yacc_is_read_without_its_code() {
    let grammar = r#"%code requires { struct s { int a; }; }
        %define api.value.type {std::vector<int>}
        %token <std::vector<int>> ARROW 300 "->" x _("an x")
        %start list
        %%
        item[it]: x "->" { puts("}\"{"); c = '}'; // }
          } "an x" | '\x41' '\'' | 'x' error
        list: %empty ; | list item[one] ','
        %%
        anything ' at { all"#;
    check("g.txt", grammar, "+;+x ARROW x ,;+A',;+'x' error,;-x error,", &[]);
}

#[test]
fn dot_follows_defaults_subgraphs_and_chains() {
    let graph = r#"/* even */ strict DiGraph "g" + "h" { edge [label=a]
        { node [shape=doublecircle] p; r } subgraph x { q [label=<q<sub>1</sub>>] }
        "" [style=invis]; "" -> p [label=""]
        p:n -> q:s:e -> r; { p r } -> t [label="b,c\nε"]; t -> r [label="f(x,y)"]; q -> r [label="0..2"] }"#;
    check("g", graph, "+;-a;+a1;-aa;+cf(x,y);+f(x,y);-b", &[]);
    let start = "digraph { __start0 -> p; ";
    check("m.dot", &format!("{start} p -> p [label=\"0/1, 1/0\"] }}"), "001=110", &[]);
    check("m.gv", &format!("{start} p -> p [label=\"get, put / ok/200\"] }}"), "put=ok/200", &[]);
    check(
        "m.dot",
        &format!("{start} p [label=\"{{ p | x }}\"] q [label=\"q|y\"] p -> q [label=a] }}"),
        "a=xy",
        &[],
    );
}

#[test]
fn the_dot_that_is_written_reads_back() {
    const AWKWARD: [&str; 24] = [
        "a",
        "b",
        "c",
        "d",
        "e",
        "f",
        ",",
        " ",
        "'",
        "\"",
        "\\",
        "/",
        "(",
        ")",
        "ε",
        "any",
        "other",
        "&amp;",
        "a/b",
        "\n",
        "→",
        ".",
        "x:0.5",
        "a symbol that is long enough, by far, to be broken across the lines of a label",
    ];
    let budget = Budget::default();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(1..12);
        let alphabet = Alphabet::new(if seed % 4 == 0 {
            AWKWARD[..6].to_vec()
        } else {
            rng.choose_multiple(AWKWARD, count)
        });
        let names = StateNames::listed(rng.choose_multiple(["p", "begin", "{p,q}", "a|b", "q'", "<x>"], 6));
        let dfa = random_dfa(rng, &alphabet, 4).with_names(names.clone());
        let mut outputs = |count| (0..count).map(|_| ["", "x", "y / z"][rng.usize(..3)].into()).collect();
        let mealy = Mealy::new(dfa.clone(), outputs(dfa.size() * alphabet.len()));
        let moore = Moore::new(dfa.clone(), outputs(dfa.size()));
        let nfa = random_nfa(rng, &alphabet, 4).with_names(names);
        for value in [Value::from(dfa), nfa.into(), mealy.into(), moore.into()] {
            let (again, _) = opened("m.dot", &written(&value, Format::Dot));
            assert_eq!(written(&again, Format::Auto), written(&value, Format::Auto), "seed {seed}");
        }
    }
    let (regex, _) = opened("r.jff", "<structure><type>re</type><expression>a*b</expression></structure>");
    let (again, _) = opened("r.dot", &written(&regex, Format::Dot));
    assert_eq!(Vec::from_iter(language(again.as_regular().automaton(&budget).unwrap(), 2)), ["ab", "b"]);
}

#[test]
fn jflap_8_has_machines_grammars_and_regexes() {
    let part = |kind: &str, inside: &str| format!("<structure type=\"{kind}\">{inside}</structure>");
    let state = |id: u8| format!("<state><name>q</name><id>{id}</id></state>");
    let machine = |kind: &str, moves: &str, more: &str| {
        let states = part("state_set", &(state(0) + &state(1))) + &part("start_state", &state(0));
        part(kind, &(part("transition_set", moves) + &states + &part("final_states", &state(1)) + more))
    };
    let step = |fields: &str| format!("<t><to><id>1</id></to>{fields}<from><id>0</id></from></t>");
    check("m.jff", &machine("fsa", &(step("<input>ab</input>") + &step("<input/>")), ""), "+;+ab;-a", &[]);
    let outputs = format!("<f>{}<output>x</output></f><f>{}<output>y</output></f>", state(0), state(1));
    check(
        "m.xml",
        &machine("moore_machine", &step("<input>a</input>"), &part("output_set", &outputs)),
        "a=xy",
        &[],
    );
    let tapes =
        step("<read0>a</read0><read1>□</read1><write0/><write1>a</write1><move0>R</move0><move1>S</move1>");
    check("m.jflap", &machine("turing", &tapes, "<tapes>2</tapes>"), "+a;-", &[]);
    let grammar = |rules: &[(&str, &str)]| {
        let rule = |(left, right): &(&str, &str)| {
            format!("<production><rhs>{right}</rhs><lhs>{left}</lhs></production>")
        };
        let variables = part("variable_alph", "<symbol>S</symbol><symbol>rest</symbol>")
            + &part("start_var", "<value>S</value>");
        part("grammar", &(variables + &part("production_set", &String::from_iter(rules.iter().map(rule)))))
    };
    check("g.jflap", &grammar(&[("rest", ""), ("S", "A rest"), ("rest", "Sb")]), "+A;+AAb;-", &[]);
    check("g.jflap", &grammar(&[("S", "arest"), ("arest", "bb")]), "+bb;-a", &[]);
    check("r.jflap", &part("regex", &part("exp", "<exp>(a+b)c*</exp>")), "+bcc;-c", &[]);
}

#[test]
fn the_name_of_an_att_file_says_what_zero_is() {
    let text = "0 1 1\n1 2 0\n2\n";
    check("m.att", text, "+10;-1", &["suspicious-label"]);
    check("m.foma.att", text, "+10;-1", &[]);
    check("m.OpenFst.att", text, "-10;+1", &[]);
    check("m.att", "0 1 0\n1 2 <eps>\n2\n", "+0", &[]);
}

#[test]
fn mata_picks_states_by_formulas() {
    let file = |keys: &str| format!("@NFA-explicit\n%Initial q0\n{keys}\nq0 a q1\nq0 b (q,2)\n");
    check("m.mata", &file("%Final (q1|q0)"), "+;+a;-b", &[]);
    check("m.mata", &file("%Final !(q0 | q1)"), "-;-a;+b", &[]);
    check("m.mata", &file("%Final \\true & !q1"), "+;-a;+b", &[]);
    check("m.mata", &file("%Final \\false"), "-;-a;-b", &[]);
    check("m.txt", &file("%Final q1\\ \n (q,2)"), "-;+a;+b", &[]);
    check(
        "m.mata",
        "@NFA\n%States-marked\n%Alphabet-marked\n%Initial q0\n%Final q1\nq0 a7 q1\n",
        "+7;-a7",
        &[],
    );
}

/// A formula over so many variables, and its value under each assignment.
fn random_formula(rng: &mut Rng, variables: usize, depth: u8) -> (String, Vec<bool>) {
    if depth == 0 {
        let (variable, value) = (rng.usize(..variables), rng.bool());
        let table = (0..1 << variables).map(|bits: usize| (bits >> variable & 1 == 1) == value);
        return (format!("{}a{variable}", if value { "" } else { "!" }), table.collect());
    }
    let [a, b, c] = [0; 3].map(|_| random_formula(rng, variables, depth - 1));
    let is_negated = rng.bool();
    let table = (0..a.1.len()).map(|at| (a.1[at] || b.1[at] && c.1[at]) != is_negated);
    (format!("{}({} | {}&{})", if is_negated { "!" } else { "" }, a.0, b.0, c.0), table.collect())
}

#[test]
fn bits_read_the_assignments_that_satisfy_their_formulas() {
    use crate::formats::assignments::cubes::{common_alphabet, refined};
    let budget = Budget::default();
    for seed in 0..30 {
        let (rng, variables) = (&mut Rng::with_seed(seed), [3, 11][seed as usize % 2]);
        let [(first, table), (second, _)] =
            [3 - seed as u8 % 3, 1].map(|depth| random_formula(rng, variables, depth));
        let machine =
            |formula| opened("m.mata", &format!("@NFA-bits\n%Initial q0\n%Final q1\nq0 {formula} q1\n")).0;
        let (first, second) = (machine(first), machine(second));
        let (nfa, other) = (first.as_nfa(), second.as_nfa());
        let common = common_alphabet(&[nfa.alphabet(), other.alphabet()], &budget).unwrap();
        let finer = refined(nfa, common.as_ref().unwrap_or(nfa.alphabet()), &budget).unwrap();
        for bits in (0..6).map(|_| rng.usize(..table.len())) {
            let literal =
                |variable| format!("{}a{variable}", if bits >> variable & 1 == 1 { "" } else { "!" });
            let word = format!("[{}]", Vec::from_iter((0..variables).map(literal)).join("&"));
            for nfa in [&**nfa, &finer] {
                let symbol =
                    nfa.alphabet().split(&assignments::respelled(&word, nfa.alphabet()).unwrap()).unwrap()[0];
                let moves = nfa.moves_from(StateId(0)).any(|(read, _)| read == Some(symbol));
                assert_eq!(moves, table[bits], "seed {seed}");
            }
        }
    }
}

#[test]
fn mata_is_written_so_that_libmata_keeps_its_states_apart() {
    let (value, _) = opened("m.mata", "@NFA\n%Initial q0\n%Final n0\n%Epsilon e\nq0 e n0\nn0 next n0\n");
    assert_eq!(
        written(&value, Format::Mata),
        "@NFA-explicit\n%Alphabet-enum next\n%States-enum q0 n0\n%Initial q0\n%Final q0 n0\nq0 next n0\nn0 next n0\n"
    );
}

#[test]
fn scripts_and_prose_look_like_no_other_format() {
    for text in
        ["", "a + b * c", "1 + 2\n3\n", "name: Ada\nI could not finish, sorry.", "print(\"digraph {\")"]
    {
        assert_eq!(Format::of_text(text), [], "{text}");
    }
    assert_eq!(Format::of_text("// mine\ndfa M' {\n  start: p\n}"), [Format::Auto]);
}
