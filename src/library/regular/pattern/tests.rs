use super::*;

fn nfa_of(text: &str, alphabet: Option<&Alphabet>) -> Nfa {
    parse(text, alphabet).unwrap().to_nfa(false, alphabet, &Budget::default()).unwrap()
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

#[test]
fn what_other_dialects_read_otherwise_is_doubted_once() {
    let doubts = |text: &'static str| {
        Vec::from_iter(parse(text, None).unwrap().doubts.into_iter().map(|it| &text[it.place]))
    };
    assert_eq!(doubts(r"\<b\>"), [r"\<", r"\>"]);
    assert_eq!(doubts("[a-z&&[^x]]"), ["a-z&&[^x]"]);
    assert_eq!(doubts("[a[bc]]"), ["[bc]"]);
    assert_eq!(doubts(r"<[a&\[-]>\b[[:upper:]]"), [""; 0]);
    for text in ["a{", "{a}", "a{x}", r"a\Z", "[a[]", "[^]", r"[\w-.]"] {
        assert!(parse(text, None).unwrap_err().help.is_some(), "{text}");
    }
}

fn random_pattern(rng: &mut fastrand::Rng, depth: u32) -> String {
    const ATOMS: &str = r"a k é λ 月 . (?s:.) \w \W \d \s \p{Greek} \P{L} [^é] [a-я] (?i:k) (?i:[à-ÿ]) \b \B (?-u:\b) ^ $ (?m:$) (?mR:^)";
    let choice = if depth == 0 { 0 } else { rng.u8(..6) };
    let mut part = || random_pattern(rng, depth - 1);
    match choice {
        1 | 2 => format!("{}{}", part(), part()),
        3 => format!("(?:{}|{})", part(), part()),
        4 => format!("(?:{})*", part()),
        5 => format!("(?:{}){{0,2}}", part()),
        _ => rng.choice(Vec::from_iter(ATOMS.split(' '))).unwrap().to_owned(),
    }
}

#[test]
fn over_unicode_a_pattern_and_its_minimal_dfa_agree_with_the_regex_crate() {
    let characters: Vec<char> =
        "akK\u{212a}éÉλε月я٣7_ \n\r\0\u{301}\u{d7ff}\u{e000}\u{10ffff}".chars().collect();
    let (budget, mut matches) = (Budget::default(), 0);
    for seed in 0..100 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = random_pattern(&mut rng, 3);
        let reference = regex::Regex::new(&format!(r"\A(?:{text})\z")).unwrap();
        let nfa = parse(&text, None).unwrap().to_nfa(true, None, &budget).unwrap();
        let dfa = nfa.determinize(&budget).unwrap().minimize(&budget).unwrap();
        let dfa = dfa.merge_columns(&budget).unwrap().unwrap_or(dfa);
        for _ in 0..200 {
            let word: String =
                (0..rng.usize(..4)).map(|_| characters[rng.usize(..characters.len())]).collect();
            let expected = reference.is_match(&word);
            assert_eq!(
                nfa.accepts(&nfa.alphabet().split(&word).unwrap(), &budget),
                Ok(expected),
                "{text} on {word:?}"
            );
            assert_eq!(dfa.accepts(&dfa.alphabet().split(&word).unwrap()), expected, "{text} on {word:?}");
            matches += usize::from(expected);
        }
    }
    assert!(matches > 1000);
}
