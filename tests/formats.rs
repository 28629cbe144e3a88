//! A file of any format means the same however an editor or an operating system has saved it.

mod common;

use std::fs;

use common::{Scratch, project};
use unicode_normalization::UnicodeNormalization;

/// A machine in each format that accepts `é`, by way of a state named `état`, and rejects `e`.
const ACCENTED: [(&str, &str); 6] = [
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
    for name in ["rotate.jff", "increment.yaml", "even-length.tm", "odd-ones.att", "has-11.mata"] {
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
