use super::*;
use crate::theory::budget::Budget;
use crate::theory::finite::Nfa;

fn nfa_of(text: &str, alphabet: Option<&Alphabet>) -> Nfa {
    let (meaning, alphabet) = parse(text, alphabet).unwrap();
    from_pattern(&meaning, alphabet, &Budget::default()).unwrap()
}

fn matches(text: &str, word: &str) -> bool {
    let budget = Budget::default();
    let nfa = nfa_of(text, None);
    nfa.alphabet().split(word).is_some_and(|word| nfa.accepts(&word, &budget).unwrap())
}

fn refused<'a>(text: &'a str, alphabet: Option<&Alphabet>) -> (String, &'a str) {
    let error = parse(text, alphabet).unwrap_err();
    (error.message, &text[error.place])
}

#[test]
fn patterns_match_whole_words() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        (r"\d+(\.\d+)?", &["7", "3.14"], &["", "3.", "a7", "7 "]),
        (r"^a|b$", &["a", "b"], &["ab"]),
        (r"a^b|a$b", &[], &["ab", "a", "b"]),
        (r"(^a)*", &["", "a"], &["aa"]),
        (r"(?m)a$\n^b", &["a\nb"], &["ab"]),
        (r"(?mR)a\r$\n|b$\r\n", &["b\r\n"], &["a\r\n"]),
        (r".*\bcat\b.*", &["cat", "a cat!"], &["cats", "bobcat", "cat\n"]),
        (r"a\B.", &["ab"], &["a!"]),
        (r"é\b.|é(?-u:\b)x", &["é!", "éx"], &["éy"]),
        (r"(?i)é[k-l]", &["éK", "Él"], &["ék\u{212a}", "é\u{212a}"]),
        (r"(?s).", &["\n"], &["é"]),
        (r"a+?b{,2}?", &["a", "aabb"], &["abbb"]),
        (r"(?x) a \  b # comment", &["a b"], &["ab"]),
        (r"[α-γ]\p{Cyrillic}[^é]", &["βжβ"], &["δжa", "βжé"]),
        (r"[[:upper:]&&[^A]](?P<n>\s)", &["B "], &["A "]),
        ("", &[""], &[" "]),
    ];
    for &(text, inside, outside) in cases {
        inside.iter().for_each(|word| assert!(matches(text, word), "{text} on {word:?}"));
        outside.iter().for_each(|word| assert!(!matches(text, word), "{text} on {word:?}"));
    }
}

#[test]
fn classes_are_cut_down_to_the_alphabet_in_force() {
    let (alphabet, budget) = (Alphabet::new(["0", "a", "id"]), Budget::default());
    let nfa = nfa_of(r"\d.", Some(&alphabet));
    let words = crate::theory::regular::words(&nfa, 3, &budget).unwrap();
    assert_eq!(words.iter().map(|word| alphabet.spell(word)).collect::<Vec<_>>(), ["0 0", "0 a"]);
    assert_eq!(refused("a|b", Some(&alphabet)), ("`b` is not in the alphabet".to_owned(), "b"));
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (text, name, place) in [
        (r"(a)\1", "back-reference", r"\1"),
        (r"(?<n>a)\k<n>", "back-reference", r"\k"),
        (r"(?P<n>a)(?P=n)", "back-reference", "P"),
        (r"a(?=b)", "look-ahead", "(?="),
        (r"(?<!b)a", "look-behind", "(?<!"),
        (r"a(?R)?b", "recursive", "(?R)"),
        (r"a(?:(?R)|)b", "recursive", "(?R)"),
        (r"(a(?1)?b)", "recursive", "1"),
        (r"(?>a)", "atomic", ">"),
        (r"a*+a", "possessive", "+"),
        (r"a(b", "unclosed", "("),
    ] {
        let (message, found) = refused(text, None);
        assert!(message.contains(name) && found.starts_with(place), "{text}: {message} at {found}");
    }
}
