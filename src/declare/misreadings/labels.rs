//! A symbol that looks like an expression of others, such as `0+1`, `0-9` or `[a-c]`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Place, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::{Field, Kind};
use crate::syntax::body::Term;

pub fn slips(body: &Typed<'_>) -> Vec<Diagnostic> {
    let declared = body.declared();
    let is_read = |place| matches!(place, Place::Field(Field::Symbol | Field::Input | Field::Read));
    let fields = body.fields();
    let labels = Vec::from_iter(fields.iter().filter(|(place, _)| is_read(*place)).map(|(_, term)| *term));
    let listed = Vec::from_iter(body.setting("alphabet").into_iter().map(Term::Word));
    let symbols = FxHashSet::from_iter(
        labels.iter().copied().chain(&listed).flat_map(Term::words).map(|word| &*word.text),
    );
    let is_symbol = |text: &str| {
        text.chars().count() == 1 && text.starts_with(char::is_alphanumeric) || symbols.contains(text)
    };

    // Among single characters, `else` is no keyword of the language that is being read.
    let is_else = |text: &&str| ["else", "otherwise"].contains(text);
    let are_letters =
        symbols.iter().all(|it| is_else(it) || it.chars().count() == 1 || it.contains(['.', '-']));
    let shape = |text: &str| text.replace(char::is_alphanumeric, "x");
    let mut of_shape = FxHashMap::<String, usize>::default();
    symbols.iter().for_each(|symbol| *of_shape.entry(shape(symbol)).or_default() += 1);
    let mut slips = Vec::new();
    for (label, is_listed) in
        labels.iter().map(|label| (*label, false)).chain(listed.iter().map(|it| (it, true)))
    {
        let words = label.words();
        // The bar in `(a|b)` parts two symbols, `(a` and `b)`.
        let is_cut_group = words.len() > 1
            && words[0].text.len() > 1
            && words[0].text.starts_with('(')
            && !words[0].text.contains(')');
        let whole = [(label.to_string(), label.span())].into_iter().filter(|_| is_cut_group);
        let single = words
            .iter()
            .filter(|word| word.is_bare() && !word.is_regex() && word.range().is_none() && !is_cut_group);
        let single = single.filter(|word| is_listed || !declared.contains(&*word.text));
        for (text, span) in whole.chain(single.map(|word| (word.text.to_string(), word.span))) {
            let Some(meant) = meant(&text, body.kind, are_letters && is_else(&&*text), &is_symbol) else {
                continue;
            };
            // `[01]` among `[00]` and `[10]` is a column, and `0/1` among `0/0` and `1/0` a pair.
            if of_shape.get(&shape(&text)).is_some_and(|&alike| alike >= 3) && !text.contains('-') {
                continue;
            }
            let meant = if is_listed { meant.replace('|', ", ") } else { meant };
            let slip = Diagnostic::warning(Code::GluedSymbols, format!("`{text}` is read as it is written"))
                .at(span, "not as an expression of other symbols");
            let slip = match meant.starts_with('/') {
                true if is_listed => continue,
                true if body.kind != Kind::Nfa => {
                    slip.help("a rule reads one symbol; for a repetition, let it lead back to its own state")
                }
                _ => slip.suggest(span, Some(meant)),
            };
            slips.push(slip.help(format!("if one symbol is meant, quote it: `'{text}'`")));
        }
    }
    slips
}

/// The choice, range or regex that a text looks like.
fn meant(text: &str, kind: Kind, is_else: bool, is_symbol: &dyn Fn(&str) -> bool) -> Option<String> {
    let has_other = !kind.fields().0.contains(&Field::Input);
    let negated = ["¬", "[^", "Σ-", "Σ\\", "Σ∖"].iter().find_map(|sign| text.strip_prefix(sign));
    if is_else || negated.is_some_and(|rest| is_symbol(rest.trim_end_matches(']'))) {
        return has_other.then(|| "other".to_owned());
    }
    if let Some(class) =
        text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|class| class.len() > 1)
    {
        let characters = Vec::from_iter(class.chars());
        let (mut rest, mut choices) = (&characters[..], Vec::new());
        while let [first, after @ ..] = rest {
            let range = after.get(1).filter(|_| after[0] == '-').and_then(|&last| range(*first, last));
            rest = &after[if range.is_some() { 2 } else { 0 }..];
            choices.push(range.or(first.is_alphanumeric().then(|| first.to_string()))?);
        }
        return (class.contains('-') || characters.is_sorted_by(|a, b| a < b)).then(|| choices.join("|"));
    }
    if let [first, '-' | '…', last] = Vec::from_iter(text.chars())[..] {
        return range(first, last);
    }
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let choices = Vec::from_iter(inside.split(['+', '/', '∪', '∨', '|']));
    if choices.len() > 1 && choices.iter().all(|choice| is_symbol(choice) || *choice == "ε") {
        return Some(choices.join("|"));
    }
    let repeated = text.strip_suffix(['*', '⁺'])?;
    (is_symbol(repeated) || repeated.starts_with('(') && repeated.ends_with(')')).then(|| format!("/{text}/"))
}

fn range(first: char, last: char) -> Option<String> {
    let classes = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    (first < last && classes.iter().any(|is| is(&first) && is(&last))).then(|| format!("{first}..{last}"))
}
