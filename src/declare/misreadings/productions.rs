//! A grammar in another notation than the one that it is read in.

use super::{Typed, is_usual_letter, misread};
use crate::declare::grammar::split::{Piece, PieceKind, Split};
use crate::diagnostic::Diagnostic;
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::{Alternative, Production, Quoting};
use crate::theory::alphabet::Alphabet;

/// What compiler courses call their tokens. Such a word is one even where no spaces set it off.
const TOKENS: [&str; 10] =
    ["id", "num", "int", "number", "digit", "letter", "ident", "identifier", "const", "var"];

/// One symbol of an alternative, as it was read.
#[derive(Clone, Copy)]
struct Symbol<'t> {
    text: &'t str,
    is_nonterminal: bool,
    /// It is a character that is not quoted or declared.
    is_loose: bool,
    /// It is in the same word as the symbol before.
    is_glued: bool,
    span: Span,
}

struct Rule<'t> {
    left: &'t str,
    alternatives: Vec<Vec<Symbol<'t>>>,
}

pub fn slips(body: &Typed<'_>) -> Vec<Diagnostic> {
    if body.kind != Kind::Grammar {
        return Vec::new();
    }
    let names = Alphabet::new(body.productions().flat_map(|rule| &rule.left.words).map(|word| &word.text));
    let declared = Alphabet::new(body.declared());
    let rules = Vec::from_iter(body.productions().map(|rule| cut(rule, &names, &declared)));
    let mut slips = Vec::from_iter(start(body, &rules));
    if body.has_letters() {
        slips.extend(operators(body, &rules).or_else(|| words(body, &rules)));
        slips.extend(exponents(&rules));
        slips.extend(separators(body, &rules));
    }
    slips
}

fn cut<'t>(rule: &'t Production<'t>, names: &Alphabet, declared: &Alphabet) -> Rule<'t> {
    let alternative = |alternative: &'t Alternative<'t>| {
        let mut symbols = Vec::new();
        for word in
            alternative.words.iter().filter(|word| !word.is_epsilon(|text| names.find(text).is_some()))
        {
            if !word.is_bare() || word.range().is_some() {
                let is_nonterminal = word.quoting == Quoting::Backticked;
                symbols.push(Symbol {
                    text: &word.text,
                    is_nonterminal,
                    is_loose: false,
                    is_glued: false,
                    span: word.span,
                });
                continue;
            }
            let split = Split::new(word, names, declared);
            symbols.extend(split.pieces.iter().map(|&piece: &Piece<'t>| Symbol {
                text: piece.text,
                is_nonterminal: piece.kind == PieceKind::Nonterminal,
                is_loose: piece.kind == PieceKind::LeftOver,
                is_glued: piece.offset > 0,
                span: split.span(&[piece]),
            }));
        }
        symbols
    };
    Rule { left: &rule.left.words[0].text, alternatives: rule.alternatives.iter().map(alternative).collect() }
}

impl Symbol<'_> {
    fn is_sign(&self, signs: &[&str]) -> bool {
        self.is_loose && signs.contains(&self.text)
    }

    fn is_letters(&self) -> bool {
        self.text.chars().all(char::is_alphanumeric)
    }
}

fn alternatives<'r, 't>(rules: &'r [Rule<'t>]) -> impl Iterator<Item = &'r [Symbol<'t>]> + Clone {
    rules.iter().flat_map(|rule| &rule.alternatives).map(Vec::as_slice)
}

fn text(symbols: &[Symbol<'_>]) -> String {
    symbols.iter().map(|symbol| symbol.text).collect()
}

fn span(symbols: &[Symbol<'_>]) -> Span {
    symbols[0].span.to(symbols[symbols.len() - 1].span)
}

/// The runs of letters and digits with no space in them.
fn runs<'r, 't>(rules: &'r [Rule<'t>]) -> impl Iterator<Item = &'r [Symbol<'t>]> + Clone {
    let in_one =
        |left: &Symbol<'_>, right: &Symbol<'_>| right.is_glued && left.is_letters() && right.is_letters();
    alternatives(rules).flat_map(move |symbols| symbols.chunk_by(in_one)).filter(|run| run.len() > 1)
}

/// Whether a run is spelled as a word is, and not as `aab` or `aSb`.
fn is_word(run: &[Symbol<'_>]) -> bool {
    let is_unusual = |symbol: &Symbol<'_>| {
        symbol.is_loose && symbol.text.starts_with(|it: char| it.is_ascii_lowercase() && !is_usual_letter(it))
    };
    let is_part = |symbol: &Symbol<'_>| {
        symbol.is_loose
            || symbol.is_nonterminal && symbol.text.len() > 2 && symbol.text.starts_with(char::is_lowercase)
    };
    run.iter().all(is_part)
        && run.iter().any(is_unusual)
        && run.iter().any(|symbol| symbol.text != run[0].text)
}

/// Offers a notation. Its fix would be wrong where symbols are glued, so those must be spaced first.
fn with_notation(
    slip: Diagnostic,
    notation: &str,
    help: &str,
    body: &Typed<'_>,
    rules: &[Rule<'_>],
) -> Diagnostic {
    if runs(rules).any(|run| !is_word(run) && run.iter().any(|symbol| symbol.is_nonterminal)) {
        return slip.help(format!(
            "{help}, put spaces between all the symbols and add the line `notation: {notation}`"
        ));
    }
    let (span, text) = match body.setting("notation").first() {
        Some(written) => (written.span, notation.to_owned()),
        None => body.declaration.added_setting(&format!("notation: {notation}")),
    };
    slip.help(format!("{help}, add the line `notation: {notation}`")).fix(span, text)
}

/// `if` and `id`, which are cut into letters.
fn words(body: &Typed<'_>, rules: &[Rule<'_>]) -> Option<Diagnostic> {
    let has_spaces = alternatives(rules).any(|symbols| symbols.iter().skip(1).any(|symbol| !symbol.is_glued));
    // Letters that also stand alone are symbols of their own.
    let stands_alone = |letter: &Symbol<'_>| {
        let count = |symbols: &[Symbol<'_>]| symbols.iter().filter(|it| it.text == letter.text).count();
        alternatives(rules).map(count).sum::<usize>()
            > runs(rules).filter(|run| is_word(run)).map(count).sum()
    };
    let is_token = |run: &&[Symbol<'_>]| {
        is_word(run)
            && (TOKENS.contains(&&*text(run)) || has_spaces)
            && !run.iter().filter(|it| it.is_loose).all(stands_alone)
    };
    let run = runs(rules).take(200).find(is_token)?;
    let letters = Vec::from_iter(run.iter().map(|symbol| symbol.text)).join(" ");
    let slip =
        misread(format!("`{}` is not one terminal", text(run)), span(run), format!("read as `{letters}`"));
    Some(
        with_notation(slip, "bnf", "to make each word one symbol", body, rules)
            .help("if the letters are meant, put spaces between them"),
    )
}

/// `a (b | c) d` and `a*`, whose signs are terminals.
fn operators(body: &Typed<'_>, rules: &[Rule<'_>]) -> Option<Diagnostic> {
    let depth = |symbols: &[Symbol<'_>]| {
        symbols
            .iter()
            .map(|it| isize::from(it.is_sign(&["(", "["])) - isize::from(it.is_sign(&[")", "]"])))
            .sum::<isize>()
    };
    let cut_group = |rule: &Rule<'_>| {
        let opens = rule
            .alternatives
            .iter()
            .position(|it| depth(it) > 0 && it.last().is_some_and(|last| !last.is_sign(&["(", "["])))?;
        rule.alternatives[opens..].iter().find(|it| depth(it) < 0 && !it[0].is_sign(&[")", "]"]))?;
        let sign = rule.alternatives[opens].iter().rfind(|it| it.is_sign(&["(", "["]))?;
        Some((sign.text.to_owned(), sign.span))
    };
    // A grammar of expressions has these as operators: between nonterminals, or as in `R -> R* | a` and `F -> P* | P`.
    let is_operator = |sign: &str| {
        rules.iter().any(|rule| {
            rule.alternatives.iter().any(|symbols| {
                let is_infix = symbols.windows(3).any(|it| {
                    it[1].text == sign
                        && (it[0].is_nonterminal || it[2].is_nonterminal)
                        && it[1].is_glued == it[2].is_glued
                });
                let is_postfix = symbols.last().is_some_and(|last| last.text == sign)
                    && (symbols[0].text == rule.left
                        || rule.alternatives.iter().any(|it| text(it) + sign == text(symbols)));
                is_infix || is_postfix || symbols.first().is_some_and(|first| first.text == sign)
            })
        })
    };
    let signs = Vec::from_iter(["*", "+", "?"].into_iter().filter(|sign| !is_operator(sign)));
    let repetition = |symbols: &[Symbol<'_>]| {
        let ends_word = |at: usize| symbols.get(at + 1).is_none_or(|next| !next.is_glued);
        let follows_operand = |at: usize| {
            symbols[at].is_glued
                && (symbols[at - 1].is_letters()
                    || symbols[at - 1].is_nonterminal
                    || symbols[at - 1].text == ")")
        };
        let at = (1..symbols.len())
            .find(|&at| symbols[at].is_sign(&signs) && ends_word(at) && follows_operand(at))?;
        Some((symbols[at].text.to_owned(), symbols[at].span))
    };
    let (sign, span) =
        rules.iter().find_map(cut_group).or_else(|| alternatives(rules).find_map(repetition))?;
    let slip = misread(format!("`{sign}` is a terminal here"), span, "it neither groups nor repeats");
    Some(
        with_notation(slip, "ebnf", "for groups and repetitions", body, rules)
            .help(format!("if the terminal is meant, quote it: `'{sign}'`")),
    )
}

/// `a^2` and `a²`.
fn exponents(rules: &[Rule<'_>]) -> Vec<Diagnostic> {
    const RAISED: [&str; 10] = ["ⁿ", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];
    let slip = |symbols: &[Symbol<'_>]| {
        let (power, times) = match symbols {
            [_, raised, ..] if raised.is_sign(&RAISED) => {
                (&symbols[..2], RAISED.iter().position(|it| *it == raised.text))
            }
            [_, hat, exponent, ..]
                if hat.is_sign(&["^"]) && exponent.is_glued && exponent.is_loose && exponent.is_letters() =>
            {
                (
                    &symbols[..3],
                    exponent.text.parse().ok().filter(|_| {
                        symbols.get(3).is_none_or(|next| !next.text.starts_with(char::is_numeric))
                    }),
                )
            }
            _ => return None,
        };
        let base = Some(power[0]).filter(|base| {
            power[1].is_glued && !base.is_nonterminal && (base.is_letters() || base.text == ")")
        })?;
        let slip = misread(
            format!("`{}` is not a repetition", text(power)),
            span(power),
            "each character is a terminal",
        );
        Some(
            match times.filter(|&times| times > 0 && base.text != ")").map(|times| base.text.repeat(times)) {
                Some(copies) => {
                    slip.help(format!("write the copies out: `{copies}`")).fix(span(power), copies)
                }
                None => slip
                    .help("write the copies out; for any number of them, add a rule such as `A -> aA | ε`"),
            },
        )
    };
    alternatives(rules)
        .flat_map(|symbols| (0..symbols.len()).filter_map(move |at| slip(&symbols[at..])))
        .collect()
}

/// `S -> aSb, ab` in a grammar that has no choice anywhere.
fn separators(body: &Typed<'_>, rules: &[Rule<'_>]) -> Vec<Diagnostic> {
    let has_choice = rules
        .iter()
        .enumerate()
        .any(|(at, rule)| rule.alternatives.len() > 1 || rules[..at].iter().any(|it| it.left == rule.left));
    let mut slips = Vec::new();
    for symbols in alternatives(rules).filter(|_| !has_choice) {
        let mut depth = 0;
        for (at, symbol) in symbols.iter().enumerate() {
            depth += isize::from(symbol.is_sign(&["(", "["])) - isize::from(symbol.is_sign(&[")", "]"]));
            let is_between = at > 0
                && body.file.text[symbol.span.end()..].starts_with(' ')
                && !body.file.text[symbol.span.end()..body.span.end()]
                    .trim_start_matches(' ')
                    .starts_with(['\n', ';']);
            if depth == 0 && is_between && symbol.is_sign(&[",", "/", "∪"]) {
                let slip = misread(
                    format!("`{}` is a terminal here", symbol.text),
                    symbol.span,
                    "it does not part two alternatives",
                );
                let bar = if symbol.text == "," { " |" } else { "|" };
                slips.push(
                    slip.help("alternatives are parted by `|`; if the terminal is meant, quote it")
                        .fix(symbol.span, bar),
                );
            }
        }
    }
    slips
}

/// `S` has a rule that is not the first, and leads to the one that is.
fn start(body: &Typed<'_>, rules: &[Rule<'_>]) -> Option<Diagnostic> {
    let first = rules.first()?.left;
    let is_named_as_start =
        first.starts_with('S') || ["start", "goal", "program", "p"].contains(&&*first.to_lowercase());
    let own = body
        .productions()
        .find(|rule| rule.left.words[0].text == "S")
        .filter(|_| !is_named_as_start && body.setting("start").is_empty())?;
    let mut reached = vec!["S"];
    for next in 0..rules.len() {
        let Some(&left) = reached.get(next) else { break };
        for symbol in
            rules.iter().filter(|rule| rule.left == left).flat_map(|rule| &rule.alternatives).flatten()
        {
            if symbol.is_nonterminal && !reached.contains(&symbol.text) {
                reached.push(symbol.text);
            }
        }
    }
    let (span, text) = body.declaration.added_setting("start: S");
    reached.contains(&first).then(|| {
        misread(
            format!("the start is `{first}`, and not `S`"),
            own.left.words[0].span,
            "its rule is not the first",
        )
        .help(format!("add the line `start: S`, or `start: {first}` if that is meant"))
        .fix(span, text)
    })
}
