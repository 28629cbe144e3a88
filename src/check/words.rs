//! Strings that hold notation. A string is always the very characters in it.

use crate::diagnostic::{Code, Diagnostic, wording};
use crate::print;
use crate::source::Span;
use crate::syntax::lookalikes;
use crate::syntax::regex::shape;
use crate::theory::alphabet::Alphabet;

/// `w in "a*b"`, which looks for a part of a string.
pub fn regex_in_quotes(text: &str, span: Span) -> Option<Diagnostic> {
    let has_operator =
        text.contains(['*', '∗', '|', '∪', '⁺']) || (text.ends_with('+') && shape::is_textbook(text));
    let is_class = |part: &str| matches!(part.as_bytes(), [from, b'-', to, b']', ..] if from < to);
    let slashed = text.strip_prefix('/').and_then(|it| it.strip_suffix('/')).filter(|it| shape::is_regex(it));
    let has_class =
        text.len() <= shape::LONGEST && !text.contains('/') && text.split('[').skip(1).any(is_class);
    let regex = slashed.or(((has_operator && shape::is_regex(text)) || has_class).then_some(text))?;
    Some(
        Diagnostic::warning(Code::LikelyMisread, format!("{} is read as a string", print::string(text)))
            .at(span, "`in` asks whether the word is a part of this text")
            .help(format!("a regex goes between slashes: `/{regex}/`"))
            .help("if the text is meant, name it with `let`")
            .fix(span, format!("/{regex}/")),
    )
}

/// `language(["a", "eps"])`, where the other words are over the letters of an exercise.
pub fn epsilon_in_list(list: &str, span: Span) -> Option<Diagnostic> {
    let words = || list.split('"').skip(1).step_by(2);
    let is_spelling = |word: &&str| word.len() > 1 && lookalikes::meant_sign(word) == Some("ε");
    let word = words().find(is_spelling).filter(|_| list.len() <= shape::LONGEST)?;
    let start = list.find(&format!("\"{word}\""))?;
    let span = span.part(start..start + word.len() + 2);
    words().all(|it| is_spelling(&it) || it.chars().all(shape::is_textbook_symbol)).then(|| {
        Diagnostic::warning(Code::MaybeEpsilon, format!("\"{word}\" is read character by character"))
            .at(span, "not the empty word")
            .help("the empty word is `ε` or `\"\"`")
            .fix(span, "ε")
    })
}

/// A word that is not over the alphabet of the language that it is tried on, and looks like notation.
/// `asked` is the whole of `w in L`, and the text of its `L`.
pub fn notation(
    text: &str,
    span: Span,
    alphabet: &Alphabet,
    asked: Option<(Span, &str)>,
) -> Option<Diagnostic> {
    if text.len() > shape::LONGEST {
        return None;
    }
    let foreign = text[alphabet.split_or_locate(text).err()?..].chars().next()?;
    let warning = |code| {
        Diagnostic::warning(code, format!("{} is read character by character", print::string(text)))
            .at(span, format!("`{foreign}` is not in the alphabet, {}", wording::set(alphabet.texts())))
    };
    let is_textbook =
        alphabet.texts().flat_map(str::chars).all(|it| shape::is_textbook_symbol(it) || !it.is_alphabetic());
    if lookalikes::meant_sign(text.trim()) == Some("ε") {
        // Beside digits, `e` is the letter of an exponent.
        let is_letter = text.len() == 1 && (asked.is_none() || alphabet.len() > 4);
        return (!is_letter
            && (is_textbook
                || !text.is_ascii()
                || text.starts_with(['\\', '%'])
                || text.starts_with("eps")))
        .then(|| warning(Code::MaybeEpsilon).help("the empty word is `ε` or `\"\"`").fix(span, "ε"));
    }
    if let Some(expression) = with_powers(text, alphabet) {
        let help = format!("repeat a string outside its quotes: `{expression}`");
        return Some(warning(Code::LikelyMisread).help(help).fix(span, expression));
    }
    // A word that should be rejected may well have signs in it, and so may one for a language of signs.
    let (question, language) =
        asked.filter(|_| alphabet.texts().all(|it| it.chars().all(char::is_alphanumeric)))?;
    let is_over_alphabet = |part: &str| !part.trim().is_empty() && alphabet.split(part).is_some();
    if let Some(set) = crate::syntax::regex::as_set_builder(text) {
        let fix = format!("all([w in {language} for w in words({set}, 10)])");
        let help = format!("to try all such words up to a length, write `{fix}`");
        return Some(warning(Code::LikelyMisread).help(help).fix(question, fix));
    }
    let letters: String = text.chars().filter(|it| it.is_alphanumeric()).collect();
    if text.contains(['*', '∗', '|', '∪']) && shape::is_regex(text) && is_over_alphabet(&letters) {
        let fix = format!("/{text}/ <= {language}");
        let help = format!("to ask for every word of a regex, write `{fix}`");
        return Some(warning(Code::LikelyMisread).help(help).fix(question, fix));
    }
    let is_symbol = |part: &str| alphabet.find(part.trim()).is_some();
    let separator = [',', '·', '∘']
        .into_iter()
        .find(|&it| text.split(it).count() > 2 && text.split(it).all(is_symbol))?;
    let fix = print::string(&Vec::from_iter(text.split(separator).map(str::trim)).join(" "));
    Some(warning(Code::LikelyMisread).help(format!("only spaces may part symbols: `{fix}`")).fix(span, fix))
}

/// `a^3b^3`, `(ab)²` or `0^{10}1` as an expression, if its symbols are in the alphabet.
fn with_powers(text: &str, alphabet: &Alphabet) -> Option<String> {
    let (mut terms, mut plain, mut rest) = (Vec::new(), String::new(), text);
    let quoted = |part: &str| alphabet.split(part).map(|_| print::string(part.trim()));
    while let Some(next) = rest.chars().next() {
        let raised: String = rest.chars().map_while(lookalikes::raised_digit).collect();
        let (count, length) = match rest.strip_prefix('^') {
            Some(after) if after.starts_with('{') => {
                after[1..].split_once('}').map(|(it, _)| (it, it.len() + 3))?
            }
            Some(after) => {
                // Where digits are symbols, `0^31^3` has exponents of one digit.
                let digits = after.bytes().take_while(u8::is_ascii_digit).count();
                let is_glued = after.get(1..2).is_some_and(|it| alphabet.find(it).is_some());
                let digits = if is_glued && after[digits..].starts_with('^') { digits - 1 } else { digits };
                (&after[..digits], digits + 1)
            }
            None if !raised.is_empty() => {
                (&raised[..], rest.chars().take(raised.len()).map(char::len_utf8).sum())
            }
            None => {
                plain.push(next);
                rest = &rest[next.len_utf8()..];
                continue;
            }
        };
        count.parse::<u32>().ok()?;
        let (before, base) = match plain.strip_suffix(')').and_then(|it| it.rsplit_once('(')) {
            Some(parts) => parts,
            None => plain.split_at(plain.char_indices().next_back()?.0),
        };
        if !before.trim().is_empty() {
            terms.push(quoted(before)?);
        }
        terms.push(format!("{}^{count}", quoted(base)?));
        plain.clear();
        rest = &rest[length..];
    }
    if !terms.is_empty() && !plain.trim().is_empty() {
        terms.push(quoted(&plain)?);
    }
    (!terms.is_empty()).then(|| terms.join(" + "))
}
