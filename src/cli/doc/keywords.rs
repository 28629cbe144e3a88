//! What `auto doc` says of the keywords, of what else is no built-in, and of the forms of a regex.

/// The keywords of an entry, what they do, and an example.
#[rustfmt::skip]
const ENTRIES: &[(&[&str], &str, &str)] = &[
    (&["alphabet"], "`alphabet { … }` declares the symbols of every language below it, to the end of the block. Any other symbol is then an error, `Σ` means any of them, and complements are taken over them.",
        "alphabet { a, b }\nassert \"b\" in ~/a*/"),
    (&["and", "or", "not"], "`and`, `or` and `not` work on `bool`s. On languages, the operators are `&`, `|` and `~`.",
        "assert \"ab\" in /a*b/ and not is_empty(/a/ | /b/) or false"),
    (&["assert"], "`assert e` stops the run, or its test, if `e` is false, and shows why. A reason may follow a comma.",
        "assert /(a*)*/ == /a*/, \"a second star adds nothing\""),
    (&["explain"], "`explain e` prints the steps of the outermost operation of `e`, as they are done by hand.",
        "explain minimize(dfa(/a*b/))"),
    (&["fn"], "`fn` defines a function at the top level. Each parameter has a type, and the last expression is the result.",
        "fn even(w: string) -> bool { len(w) % 2 == 0 }\nassert even(\"ab\")"),
    (&["for"], "`for x in list { … }` runs a block for each item. In square brackets it makes a list.",
        "for w in words(/a*/, 2) { print(w) }\n[n^2 for n in 1..9 if n % 2 == 1]"),
    (&["given"], "`given TYPE Name` expects a machine, a word, a number or a list from outside the file: from `--import Name=FILE`, or from each submission in `auto grade`. With `as written` after it, a computed answer is refused.",
        "alphabet { a, b }\ngiven dfa Answer\ntest \"the language\" { assert Answer == /a*b/ }"),
    (&["halts"], "`halts(T, w)` claims that the Turing machine `T` halts on `w`. That is undecidable, so it stands only in `prove` or `unrefuted`.",
        "tm T { start: p; accept: q; p, a -> p, a, R; p, _ -> q, _, R }\nprove(halts(T, \"aa\"))"),
    (&["is_unambiguous"], "`is_unambiguous(G)` claims that no word has two parse trees in `G`. That is undecidable, so it stands only in `prove` or `unrefuted`.",
        "grammar G { S -> aSb | ε }\nprove(is_unambiguous(G))"),
    (&["if", "else"], "`if c { … } else { … }` chooses a block, or a value.",
        "if is_finite(/ab?/) { \"finite\" } else { \"infinite\" }"),
    (&["import", "as"], "`import \"FILE\"` brings in the definitions of a script. With `as Name` it names the machine in a file of any known format. The path starts from the folder of the file that has it.",
        "import \"answer.jff\" as A"),
    (&["let"], "`let name = e` names a value. Nothing is ever changed, but a later `let` may use the name again.",
        "let Both = /a*b*/ & /(ab)*/\nwords(Both, 4)"),
    (&["none"], "`none` is what a search gives when it finds no word. Its type is `string?`.",
        "assert shortest(/a/ & /b/) == none"),
    (&["set-builder"], "`{ PATTERN | CONDITIONS }` is a set-builder, of the type `language`. A letter in an exponent is a number, one that a condition puts in a language is a word, and any other is a symbol. It works with `in`, `words`, `count`, `counterexample`, `prove` and `grammar`.",
        "words({ a^n b^(n+1) | n >= 0 }, 5)\nassert \"abba\" in { w w^R | w in {a,b}* }\nassert \"ba\" in { w in {a,b}* | #a(w) = #b(w) }"),
    (&["test"], "`test \"name\" POINTS { … }` groups assertions. If one fails, the file goes on. `auto test` lists the results, and `auto grade` adds up the points, which are 1 if left out. With `hidden` before the block, its feedback is withheld from the student.",
        "test \"the empty word\" 2 { assert ε in /a*/ }"),
    (&["true", "false"], "`true` and `false` are the values of a `bool`.",
        "assert (\"b\" in /a*/) == false"),
];

pub const REGEX_FORMS: &str = "
It matches whole words, and spaces in it mean nothing. The forms are:
    a 'if' \\*     a symbol; any text as one symbol; a special character as a symbol
    ε ()          the empty word
    ∅ []          no word
    [a-c] Σ       one of these symbols; any symbol of the alphabet in force
    {Name}        the regular language, or the word, that has this name
    r* r⁺ r?      zero or more; one or more; zero or one
    r^3 r{2,5}    exactly three; from two to five
    rs            one after the other
    r|s r∪s r+s   either
";

pub fn all() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().flat_map(|(words, ..)| words.iter().copied())
}

pub fn entry(word: &str) -> Option<String> {
    let (_, text, example) = ENTRIES.iter().find(|(words, ..)| words.contains(&word))?;
    Some(format!("{text}\n\n    {}\n", example.replace('\n', "\n    ")))
}

#[cfg(test)]
mod tests {
    use super::ENTRIES;
    use crate::api::Session;
    use crate::ide::Analysis;
    use crate::theory::budget::Budget;

    #[test]
    fn the_examples_run() {
        for (words, _, example) in ENTRIES {
            let found = Analysis::of("", None, example, &Budget::default()).diagnostics;
            let codes: Vec<&str> = found.iter().map(|it| it.code.name()).collect();
            assert_eq!(codes, if words[0] == "import" { &["unreadable-file"][..] } else { &[] }, "{example}");
            let needs_a_file = matches!(words[0], "import" | "given");
            assert!(needs_a_file || Session::new().run(example, &Budget::default()).is_ok(), "{example}");
        }
    }
}
