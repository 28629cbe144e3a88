//! JFLAP files from the command line: the forms that its versions save, limits, and what cannot be written.

mod common;

use common::Scratch;

fn structure(kind: &str, body: &str) -> String {
    format!("<structure><type>{kind}</type>{body}</structure>")
}

/// What `auto accepts` prints for a file, with spaces for line breaks.
fn answers(file: &str, words: &[&str]) -> String {
    let folder = Scratch::new();
    folder.write("m.jff", file);
    let ran = folder.auto(&[&["accepts", "m.jff"], words].concat());
    assert_eq!(ran.status, 0, "{}", ran.err);
    ran.out.lines().collect::<Vec<_>>().join(" ")
}

fn transition(from: u32, to: u32, fields: &str) -> String {
    format!("<transition><from>{from}</from><to>{to}</to>{fields}</transition>")
}

const TWO_STATES: &str = "<state id='0'><initial/></state><state id='1'><final/></state>";

#[test]
fn states_go_by_id_and_the_highest_initial_one_starts() {
    let states =
        "<state id='10' name='p'><initial/></state><state id='9' name='p'><initial/><final/></state>";
    let body = format!("{states}<note><state id='9'/></note>{}", transition(10, 9, "<read>a</read>"));
    for file in
        [structure("fa", &body), format!("\n{}", structure("fa", &format!("<automaton>{body}</automaton>")))]
    {
        assert_eq!(answers(&file, &["", "a", "aa"]), "reject accept reject");
    }
}

#[test]
fn an_empty_move_is_followed_after_a_range() {
    let moves = transition(0, 2, "<read>[a-c]</read>") + &transition(2, 1, "");
    let file = structure("fa", &format!("{TWO_STATES}<state id='2'/>{moves}"));
    assert_eq!(answers(&file, &["a", "b", "d", "[a-c]"]), "accept accept reject reject");
}

#[test]
fn an_empty_stack_does_not_accept_inside_a_label() {
    let moves = transition(0, 0, "<pop>Z</pop>") + &transition(0, 0, "<read>abc</read>");
    let file = structure("pda", &format!("<state id='0'><initial/></state>{moves}"));
    assert_eq!(answers(&file, &["", "a", "ab", "abc"]), "accept reject reject accept");
}

#[test]
fn a_transducer_rejects_an_input_that_ends_inside_a_label() {
    let moves = transition(0, 0, "<read>00</read><transout>x</transout>")
        + &transition(0, 0, "<read>01</read><transout>yy</transout>");
    let file = structure("mealy", &format!("<state id='0'><initial/></state>{moves}"));
    assert_eq!(answers(&file, &["0001", "000"]), "xyy reject");
}

#[test]
fn a_transition_between_blocks_only_reads() {
    let peek =
        "<transition block='true'><from>0</from><to>2</to><read>a</read><write/><move>R</move></transition>";
    let then = transition(2, 1, "<read>a</read><write/><move>R</move>");
    let file = structure("turing", &format!("{TWO_STATES}<state id='2'/>{peek}{then}"));
    assert_eq!(answers(&file, &["a", "b"]), "accept reject");
}

#[test]
fn a_tag_means_the_element_beside_it_though_an_outer_one_has_its_name() {
    let step = transition(0, 0, "<read>a</read><write>a</write><move>R</move>");
    let inner =
        format!("<Machine0><block id='0'><tag>Machine0</tag><initial/></block>{step}<Machine0/></Machine0>");
    let blocks = "<block id='0'><tag>Machine0</tag><initial/></block><block id='1'><final/></block>";
    let leave = transition(0, 1, "<read>b</read><write>~</write><move>S</move>");
    let file = structure("turing", &format!("<automaton>{blocks}{leave}{inner}</automaton>"));
    assert_eq!(answers(&file, &["aab", "aa"]), "accept reject");
}

#[test]
fn a_harmless_entity_is_read() {
    let file = format!(
        "<!DOCTYPE structure [<!ENTITY e 'a*'>]>{}",
        structure("re", "<expression>&e;b</expression>")
    );
    assert_eq!(answers(&file, &["aab", "a"]), "accept reject");
}

#[test]
fn what_expands_without_end_is_refused_as_a_limit() {
    let with_entities = |entities: &str, text: &str| {
        format!(
            "<!DOCTYPE structure [{entities}]>{}",
            structure("re", &format!("<expression>{text}</expression>"))
        )
    };
    let nested: String =
        (1..30).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(9))).collect();
    let twice = |depth: usize| {
        format!(
            "<block id='0'><initial/><tag>M{depth}</tag></block><block id='1'><tag>M{depth}</tag></block>"
        )
    };
    let blocks: String = (0..80).map(|depth| format!("<M{depth}>{}</M{depth}>", twice(depth + 1))).collect();
    let variables: String = ('A'..='Z')
        .map(|name| {
            transition(0, 0, &format!("<read>a,b,c}}{name}</read><write>{name}</write><move>R</move>"))
                + &transition(0, 0, &format!("<read/><write>{name}</write><move>R</move>"))
        })
        .collect();
    let attributes: String = (0..50_000).map(|n| format!(" a{n}=''")).collect();
    for file in [
        with_entities(&format!("<!ENTITY e0 'a'>{nested}"), "&e29;"),
        with_entities("<!ENTITY e '&e;'>", "&e;"),
        with_entities(&format!("<!ENTITY e '{}'>", "a".repeat(50_000)), &"&e;".repeat(50_000)),
        structure("turingbb", &format!("<automaton>{}{blocks}</automaton>", twice(0))),
        structure("turing", &format!("{TWO_STATES}{variables}")),
        format!("<structure{attributes}/>"),
    ] {
        let folder = Scratch::new();
        folder.write("m.jff", &file);
        let ran = folder.auto(&["check", "m.jff", "--max-memory", "10M", "--diagnostics", "short"]);
        assert!(ran.status == 2 && ran.err.contains("error[limit]"), "{ran:?}");
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    const DEPTH: usize = 50_000;
    let expression = format!("<expression>{}a{}</expression>", "(".repeat(DEPTH), ")".repeat(DEPTH));
    let file = structure("re", &format!("{expression}{}{}", "<note>".repeat(DEPTH), "</note>".repeat(DEPTH)));
    assert_eq!(answers(&file, &["a", "aa"]), "accept reject");
}

#[test]
fn what_the_format_cannot_hold_is_refused_and_the_old_file_kept() {
    for (source, reason) in [
        ("dfa M { start: p; accept: p; p, coin -> p }", "`coin`, and in JFLAP every symbol is one character"),
        ("dfa M { start: p; accept: p; p, '\\u{1}' -> p }", "which XML cannot hold"),
        ("grammar G { alphabet: A; S -> A }", "every capital letter is a nonterminal"),
        ("regex R = /a\\*/", "`*` cannot be a symbol of a regex"),
        ("regex R = /a∅/", "no regex for the empty language"),
        ("regex R = /((a{9999}){9999}){9999}/", "error[limit]"),
        ("tm T { alphabet: ~; start: p; accept: f; p, ~ -> f, R }", "a meaning of its own"),
        ("mealy T { start: p; p, a -> p, x; p, 'aa' -> p, y }", "could take for shorter ones"),
    ] {
        let folder = Scratch::new();
        folder.write("m.auto", source);
        folder.write("m.jff", "old");
        let ran = folder.auto(&["convert", "m.auto", "m.jff"]);
        assert!(ran.status >= 2 && ran.err.contains(reason), "{source}: {ran:?}");
        assert_eq!(folder.read("m.jff"), "old");
    }
}

#[test]
fn what_jflap_lacks_is_written_as_an_equivalent() {
    for (source, words, expected) in [
        (
            "mpda M { start: p; accept: f; bottom: Z; p, a, ε, ε -> p, A, ε; p, b, A, ε -> p, ε, ε; p, ε, Z, Z -> f, ε, ε }",
            ["aabb", "aab", "ba"],
            "accept reject reject",
        ),
        (
            "tm T { start: p; accept: f; p, a -> q, seen, R; q, _ -> r, L; r, seen -> f, S }",
            ["a", "aa", ""],
            "accept reject reject",
        ),
        (
            "unrestricted G { nonterminals: Start, Mark; start: Start; Mark a -> b; Start -> Mark a a }",
            ["ba", "aa", "b"],
            "accept reject reject",
        ),
    ] {
        let folder = Scratch::new();
        folder.write("m.auto", source);
        assert_eq!(folder.auto(&["convert", "m.auto", "m.jff"]).status, 0, "{source}");
        assert_eq!(answers(&folder.read("m.jff"), &words), expected, "{source}");
    }
}

#[test]
fn an_arrow_is_bent_around_a_state_in_its_way() {
    let state = |id: u32| format!("<state id='{id}'><x>{}</x><y>200</y><initial/></state>", 100 + 150 * id);
    let body = [state(0), state(1), state(2), transition(2, 1, ""), transition(2, 0, "")].concat();
    let folder = Scratch::new();
    folder.write("m.jff", structure("fa", &body));
    let written = folder.auto(&["convert", "m.jff", "-", "--to", "jff"]).out;
    assert!(written.contains("<x>400.0</x>") && written.matches("<controlx>250<").count() == 1, "{written}");
    assert_eq!(written.matches("<controly>").count(), 1);
}
