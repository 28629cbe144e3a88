//! Holds the layout to the checker, on every script of the project and on mangled copies.

use std::path::Path;

use super::{Refusal, format};
use crate::check::scope::Place;
use crate::print;
use crate::session::{Input, Session};
use crate::source::{self, Sources};
use crate::syntax::body::lexer::{Mode, RawTokens};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Token;
use crate::theory::budget::Budget;

fn formatted(text: &str) -> Result<String, Refusal> {
    format(&Sources::default().add("", None, source::normalize(text.to_owned())))
}

fn scripts() -> Vec<String> {
    let folders = ["samples", "tests"].map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    let entries = folders.iter().flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name());
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let paths = paths.filter(|path| path.extension().is_some_and(|extension| extension == "auto"));
    let texts = paths.filter_map(|path| source::decode(std::fs::read(path).unwrap()).ok());
    let scripts: Vec<_> =
        texts.map(|it| it.text).filter(|text| formatted(text) != Err(Refusal::SyntaxError)).collect();
    assert!(!scripts.is_empty());
    scripts
}

/// The checker's view: the diagnostics, how many statements there are, and each machine as it prints.
fn as_checked(text: &str) -> Vec<String> {
    let (mut session, budget) = (Session::default(), Budget::default());
    session.options.check_only = true;
    let (program, diagnostics) = session.check(&[Input::Text { name: "", text }], &budget);
    let mut seen: Vec<_> = diagnostics.into_sorted().iter().map(|it| it.code.name().to_owned()).collect();
    seen.push(program.statements.len().to_string());
    for (name, binding) in &session.environment.scope.values {
        seen.push(format!("{name}: {}", binding.ty));
        if let Place::Constant(value) = &binding.place
            && value.model().is_some()
        {
            seen.extend(print::beginning(value, 10_000, &budget).ok().map(|(text, _)| text));
        }
    }
    seen
}

fn assert_sound(text: &str) {
    let once = formatted(text).unwrap_or_else(|refusal| panic!("{refusal}:\n{text}"));
    assert_eq!(formatted(&once).as_ref(), Ok(&once), "not idempotent:\n{text}");
    assert_eq!(as_checked(text), as_checked(&once), "{text}\n{once}");
    let ink = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(ink(&source::normalize(text.to_owned())), ink(&once));
}

/// The text with other white space wherever it has some between tokens.
fn respaced(text: &str, random: &mut fastrand::Rng) -> String {
    let (mut tokens, mut kind) = (Vec::new(), None);
    for lexeme in tokenize(text) {
        match lexeme.token {
            Token::Kind(declared) => kind = Some(declared),
            Token::Alphabet => kind = None,
            _ => {}
        }
        if let Token::Body(_) = lexeme.token {
            let inside = RawTokens::new(text, lexeme.start + 1..lexeme.end, Mode::of(kind));
            tokens.push(lexeme.start..lexeme.start + 1);
            tokens.extend(inside.map(|(_, range)| range));
        } else {
            tokens.push(lexeme.range());
        }
    }
    let (mut mangled, mut end) = (String::new(), 0);
    for range in tokens {
        if range.start > end || mangled.ends_with('\n') || &text[range.clone()] == "\n" {
            mangled.push_str(random.choice([" ", "   ", "\t", " \u{a0}"]).unwrap());
        }
        end = range.end;
        mangled.push_str(&text[range]);
    }
    mangled
}

#[test]
fn every_script_keeps_its_meaning_and_has_one_layout() {
    let mut random = fastrand::Rng::with_seed(1);
    for script in scripts() {
        assert_sound(&script);
        assert_eq!(formatted(&respaced(&script, &mut random)), formatted(&script));
    }
}

#[test]
fn a_damaged_script_is_refused_or_keeps_its_meaning() {
    const SCRAPS: [&str; 22] = [
        "\n", "\n\n\n", " // c\n", "\n// c\n", ";", " ", "|", "\n|", ",", "{", "}", "{a,\nb}", "->", "*",
        "-", "'x'", "`y z`", "..", ":", "()", "名", "table:",
    ];
    let scripts = scripts();
    let paragraphs: Vec<&str> = scripts.iter().flat_map(|script| script.split("\n\n")).collect();
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..1500 {
        let mut text = (*random.choice(&paragraphs).unwrap()).to_owned();
        for _ in 0..random.usize(1..4) {
            let at = text.floor_char_boundary(random.usize(..=text.len()));
            match text[at..].find(char::is_whitespace).map(|space| at + space) {
                Some(space) if random.u8(..3) == 0 => _ = text.remove(space),
                Some(space) if random.bool() => text.insert_str(space, random.choice(SCRAPS).unwrap()),
                _ => text.insert_str(at, random.choice(SCRAPS).unwrap()),
            }
        }
        if formatted(&text) != Err(Refusal::SyntaxError) {
            assert_sound(&text);
            accepted += 1;
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn an_arrow_with_too_many_dashes_keeps_its_warning() {
    for text in ["unrestricted G {\n  S --> aS | ε\n}\n", "grammar G {\n  S-->aS\n}\n"] {
        assert_sound(text);
        assert_eq!(formatted(text).unwrap(), text);
    }
}

#[test]
fn deep_and_wide_scripts_stay_in_proportion() {
    let deep = format!("{}{}", "if a {\n".repeat(3000), "}\n".repeat(3000));
    let wide = format!("dfa M {{\n{}, a -> q\n{}}}", "q".repeat(5000), "q, b -> q\n".repeat(5000));
    for text in [deep, wide] {
        assert!(formatted(&text).unwrap().len() < 40 * text.len());
    }
}
