//! A file of any format means the same however an editor or an operating system has saved it.

mod common;

use std::fs;

use common::{Scratch, project};
use unicode_normalization::UnicodeNormalization;

/// A machine in each format that accepts `é`, by way of a state named `état`, and rejects `e`.
const ACCENTED: [(&str, &str); 9] = [
    ("auto", "// L'état initial est déjà créé.\nnfa M {\n  start: état\n  accept: f\n  état, é -> f\n}\n"),
    (
        "jff",
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- L'état initial est déjà créé. -->\n<structure>\n<type>fa</type>\n\
         <state id=\"0\" name=\"état\"><initial/></state>\n<state id=\"1\"><final/></state>\n\
         <transition><from>0</from><to>1</to><read>é</read></transition>\n</structure>\n",
    ),
    (
        "yaml",
        "# L'état initial est déjà créé.\nblank: ' '\nstart state: état\ntable:\n  état:\n    é: {R: accept}\n  accept:\n",
    ),
    ("tm", "; L'état initial est déjà créé.\n0 * * * état\nétat é é r halt-accept\n"),
    ("att", "état\tcréé\té\ncréé\n"),
    ("mata", "@NFA-explicit\n# L'état initial est déjà créé.\n%Initial état\n%Final f\nétat é f\n"),
    (
        "dot",
        "// L'état initial est déjà créé.\ndigraph {\n__start0 -> état\nétat -> f [label=é]\nf [shape=doublecircle]\n}\n",
    ),
    ("y", "/* L'état initial est déjà créé. */\n%%\nétat: 'é';\n"),
    ("txt", "// L'état initial est déjà créé.\ninit: état\naccept: f\nétat,é\nf,é,>\n"),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// The ways to save a text that lose nothing.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = text.replace('\n', "\r\n");
    vec![
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("UTF-16LE and CRLF", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("decomposed accents", text.nfd().collect::<String>().into()),
        ("no last line end", text.trim_end().into()),
        ("blank lines around it", format!("\n{text}\n\n").into()),
        ("spaces at line ends", text.replace('\n', " \t\n").into()),
        ("Ctrl-Z at the end", format!("{windows}\u{1a}").into()),
    ]
}

#[test]
fn the_samples_convert_to_the_same_source_however_they_are_saved() {
    let folder = Scratch::new();
    let converted = |name: &str, bytes: &[u8]| {
        folder.write(name, bytes);
        let ran = folder.auto(&["convert", name, "-", "--to", "auto"]);
        (ran.status, ran.out, ran.err)
    };
    for name in [
        "rotate.jff",
        "increment.yaml",
        "even-length.tm",
        "odd-ones.foma.att",
        "has-11.mata",
        "rising.mata",
        "turnstile.dot",
        "sums.y",
        "copy.txt",
        "ab-star.jflap",
    ] {
        let text =
            fs::read_to_string(project().join("samples/formats").join(name)).unwrap().replace('\r', "");
        let clean = converted(name, text.as_bytes());
        assert!(clean.0 == 0 && clean.1.contains('{') && clean.2.is_empty(), "{name}: {clean:?}");
        for (way, bytes) in savings(&text) {
            assert_eq!(converted(name, &bytes), clean, "{name} with {way}");
        }
        assert_eq!(
            converted(&format!("Übung 1 {}", name.to_uppercase()), text.as_bytes()),
            clean,
            "{name} in capitals"
        );
    }
}

#[test]
fn accented_symbols_survive_every_encoding() {
    let folder = Scratch::new();
    for (extension, text) in ACCENTED {
        let name = format!("m.{extension}");
        let answers = |bytes: &[u8]| {
            folder.write(&name, bytes);
            folder.auto(&["accepts", &name, "é", "e", "--diagnostics", "short"])
        };
        for (way, bytes) in savings(text) {
            let ran = answers(&bytes);
            assert_eq!((ran.out.as_str(), ran.err.as_str()), ("accept\nreject\n", ""), "{name} with {way}");
        }
        let ran = answers(&encoding_rs::WINDOWS_1252.encode(text).0);
        assert!(
            ran.out == "accept\nreject\n" && ran.err.contains("warning[legacy-encoding]"),
            "{name}: {ran:?}"
        );
    }
}

#[test]
fn a_code_page_that_a_jflap_file_declares_needs_no_warning() {
    let folder = Scratch::new();
    folder.write("m.jff", encoding_rs::WINDOWS_1252.encode(&ACCENTED[1].1.replace("UTF-8", "ISO-8859-1")).0);
    let ran = folder.auto(&["accepts", "m.jff", "é"]);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("accept\n", ""));
}

#[test]
fn a_mistake_is_placed_alike_however_the_file_is_saved() {
    let folder = Scratch::new();
    for (way, bytes) in savings(&ACCENTED[1].1.replace("<to>1", "<to>7")) {
        folder.write("m.jff", bytes);
        let line = if way == "blank lines around it" { 8 } else { 7 };
        let ran = folder.auto(&["check", "m.jff", "--diagnostics", "short"]);
        assert!(ran.err.starts_with(&format!("m.jff:{line}:31: error[unknown-state]")), "{way}: {ran:?}");
    }
}

#[test]
fn every_sample_is_known_by_its_content() {
    let folder = Scratch::new();
    for path in
        common::files("samples/formats", "").into_iter().filter(|path| !path.ends_with("imports.auto"))
    {
        let expected = folder.auto(&["convert", path.to_str().unwrap(), "-", "--to", "auto"]).out;
        for name in ["m.txt", "m", "m.y"] {
            folder.write(name, fs::read(&path).unwrap());
            let ran = folder.auto(&["convert", name, "-", "--to", "auto"]);
            assert!(ran.status == 0 && ran.out == expected, "{path:?} as {name}: {ran:?}");
        }
    }
}

#[test]
fn a_conversion_says_what_it_loses() {
    let folder = Scratch::new();
    let remarked = ACCENTED[1]
        .1
        .replace("<final/></state>", "<label>end</label><final/></state><note><text>Hi</text></note>");
    folder.write("m.jff", remarked);
    assert_eq!(folder.auto(&["check", "m.jff"]).err, "");
    let said = folder.auto(&["convert", "m.jff", "m.auto"]).err;
    assert!(said.contains("the conversion drops 1 state label and 1 note"), "{said}");
    folder.write("n.auto", "nfa N { alphabet: 0, 1; start: p; accept: p; p, 0 -> p }");
    let said = |name: &str| folder.auto(&["convert", "n.auto", name]).err;
    assert!(said("n.att").contains("OpenFst will take the symbol `0` for ε"));
    assert!(said("n.jff").contains("the alphabet loses `1`"));
    assert_eq!(said("n.mata"), "");
}

#[test]
fn what_jflap_cannot_open_is_small_or_refused() {
    let folder = Scratch::new();
    let rules: String = (0..120)
        .map(|n| format!("q{n}, ε, ε, ε -> q{}, 'X{n}', 'Y{n}'\nq{n}, a, 'X{n}', ε -> q0, ε, ε\n", n + 1))
        .collect();
    let ran =
        folder.auto(&["eval", &format!("mpda M {{ start: q0; accept: q120\n{rules}}}; save(M, \"m.jff\")")]);
    assert!(ran.status == 0 && folder.read("m.jff").len() < 300_000, "{ran:?}");
    let six = "tm T { tapes: 6; start: s; accept: y; s, a _ _ _ _ _ -> y, S S S S S S }";
    let wild = "ntm T { tapes: 5; alphabet: a..z; start: s; accept: y\n s, any any any any any -> y, S S S S S | s, R R R R R }";
    for (machine, reason) in [(six, "6 tapes"), (wild, "100,000 transitions")] {
        let ran = folder.auto(&["eval", &format!("{machine}; save(T, \"t.jff\")")]);
        assert!(ran.err.contains(reason) && !folder.path().join("t.jff").exists(), "{ran:?}");
    }
}

#[test]
fn files_of_bits_share_their_variables() {
    let folder = Scratch::new();
    folder.write("a.mata", "@NFA-bits\n%Initial q0\n%Final q1\nq0 (a1 & !a2) q1\nq1 false true\n");
    folder.write("b.mata", "@NFA-bits\n%Initial q0\n%Final q1\nq0 (a1 | a3) & q1\n");
    let code = "let w = shortest(B - A); print(A <= B, B <= A, minimize(A) <= regex(B), /{A}|{B}/ == B, w in B, w in A)";
    let ran = folder.auto(&["eval", "--import", "A=a.mata", "--import", "B=b.mata", code]);
    assert_eq!(ran.out, "true false true true true false\n", "{ran:?}");
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_written_to_and_not_replaced() {
    let folder = Scratch::new();
    folder.write("in.auto", "regex R = /ab/");
    let pipe = folder.path().join("pipe.auto");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = std::thread::spawn({
        let pipe = pipe.clone();
        || std::fs::read_to_string(pipe).unwrap()
    });
    assert_eq!(folder.auto(&["convert", "in.auto", "pipe.auto"]).status, 0);
    assert!(!pipe.is_file());
    assert!(reader.join().unwrap().contains("/ab/"));
}
