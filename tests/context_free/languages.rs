//! Each operation has the words that a plain method finds.

use crate::Program;
use crate::random::{LONGEST, Language, Words, all_words, grammars, joined, machines};

pub const TRANSFORMATIONS: [&str; 8] = [
    "reduce(L)",
    "without_epsilon(L)",
    "without_units(L)",
    "without_left_recursion(L)",
    "left_factor(L)",
    "gnf(L)",
    "cnf(L)",
    "cnf(L, \"sipser\")",
];
pub const TO_MACHINES: [&str; 4] =
    ["pda(L)", "pda(L, \"sipser\", \"top-right\")", "pda(L, \"one-state\")", "pda(L, \"sipser\")"];
pub const OF_MACHINES: [&str; 5] = [
    "grammar(L)",
    "grammar(L, \"triples\")",
    "grammar(L, \"pairs\")",
    "by_final_state(L)",
    "by_empty_stack(L)",
];

fn in_order(words: &Words) -> Vec<String> {
    let mut words: Vec<&String> = words.iter().collect();
    words.sort_by_key(|word| word.len());
    words.iter().map(|word| if word.is_empty() { "ε".to_owned() } else { format!("\"{word}\"") }).collect()
}

fn listed(words: &Words) -> String {
    format!("[{}]", in_order(words).join(", "))
}

fn assert_words(program: &mut Program, language: &str, expected: &Words) {
    let found = program.prints(&format!("words({language}, {LONGEST})"));
    assert_eq!(found, listed(expected), "{language} of\n{}", program.source);
}

fn those(words: &Words, holds: impl Fn(&str) -> bool) -> Words {
    words.iter().filter(|word| holds(word)).cloned().collect()
}

/// What is the same for a grammar and a machine.
fn check_questions_and_closure(Language { source, words }: &Language) -> Program {
    let mut program = Program::new(source);
    let members = program.prints(&format!("[w for w in {} if w in L]", listed(&all_words())));
    assert_eq!(members, listed(words), "{source}");
    let longest = those(words, |word| word.len() == LONGEST);
    assert_eq!(program.prints(&format!("count(L, {LONGEST})")), longest.len().to_string(), "{source}");
    if let Some(first) = in_order(words).first() {
        assert_eq!(&program.prints("shortest(L)"), first, "{source}");
    }

    let starred = (0..LONGEST).fold(Words::from([String::new()]), |some, _| &some | &joined(&some, words));
    let with_b_for_a = words.iter().map(|word| word.replace('a', "bb")).collect();
    for (language, expected) in [
        ("L", words.clone()),
        ("L | /ba/", words | &Words::from(["ba".to_owned()])),
        ("L ∘ L", joined(words, words)),
        ("L ^ 3", joined(words, &joined(words, words))),
        ("star(L)", starred),
        ("reverse(L)", words.iter().map(|word| word.chars().rev().collect()).collect()),
        ("L & /a*b*/", those(words, |word| !word.contains("ba"))),
        ("L - /a*b*/", those(words, |word| word.contains("ba"))),
        ("substitute(L, \"a\", /bb/)", those(&with_b_for_a, |word| word.len() <= LONGEST)),
    ] {
        assert_words(&mut program, language, &expected);
    }
    program.prints("assert (L <= /a*b*/) == is_empty(L & /[ab]*ba[ab]*/)");
    program
}

#[test]
fn grammars_keep_their_words() {
    for language in grammars(40) {
        let mut program = check_questions_and_closure(&language);
        for converted in TRANSFORMATIONS.iter().chain(&TO_MACHINES) {
            assert_words(&mut program, converted, &language.words);
        }
        let long_words = those(&language.words, |word| word.len() >= 2);
        assert_words(&mut program, "cnf(L, \"lewis-papadimitriou\")", &long_words);
    }
}

#[test]
fn machines_of_every_convention_keep_their_words() {
    for language in machines(1, "pda") {
        let mut program = check_questions_and_closure(&language);
        for converted in OF_MACHINES {
            assert_words(&mut program, converted, &language.words);
        }
        assert_words(&mut program, "accepting(by_final_state(L), \"final\")", &language.words);
        assert_words(&mut program, "accepting(by_empty_stack(L), \"empty\")", &language.words);
    }
}

#[test]
fn deterministic_machines_of_every_convention_have_complements() {
    for Language { source, words } in machines(2, "dpda") {
        let mut program = Program::new(&source);
        let others = &all_words() - &words;
        assert_words(&mut program, "~L", &others);
        assert_words(&mut program, "~~L", &words);
        assert_words(&mut program, "/a*b*/ - L", &those(&others, |word| !word.contains("ba")));
        program.prints(&format!(
            "assert is_deterministic(~L) and not is_universal(L) and L != /[ab]*/\n\
             assert counterexample(L, /[ab]*/) == {}\n\
             assert language({}) <= L",
            in_order(&others)[0],
            listed(&words)
        ));
    }
}

#[test]
fn images_and_inverse_images_have_the_words_that_replacing_gives() {
    let regular =
        ["/(ab|b)*a?/", "nfa(/a*(bb)*/)", "minimize(/[ab]*ab/)", "trim(minimize(/aab|ba/))"].map(|text| {
            let source = format!("let L = {text}");
            let mut program = Program::new(&source);
            let has = |word: &String| program.prints(&format!("\"{word}\" in L")) == "true";
            Language { words: all_words().into_iter().filter(has).collect(), source }
        });
    for language in grammars(15).chain(machines(1, "pda")).chain(regular) {
        let mut program = Program::new(&language.source);
        for (a, b) in [("ab", "a"), ("b", "a"), ("", "b"), ("ba", "c")] {
            let map = format!("[[\"a\", \"{a}\"], [\"b\", \"{b}\"]]");
            let image =
                |word: &str| -> String { word.chars().map(|it| if it == 'a' { a } else { b }).collect() };
            // The plain words are known up to a length, so only a map that erases nothing has a known image.
            if !a.is_empty() {
                let images =
                    language.words.iter().map(|word| image(word)).filter(|word| word.len() <= LONGEST);
                assert_words(&mut program, &format!("image(L, {map})"), &images.collect());
            }
            let short = those(&all_words(), |word| word.len() <= LONGEST / 2);
            let expected = those(&short, |word| language.words.contains(&image(word)));
            let found = program.prints(&format!("words(inverse_image(L, {map}), {})", LONGEST / 2));
            assert_eq!(found, listed(&expected), "{map} of\n{}", language.source);
        }
    }
}
