//! How other books and tools spell our signs: one table for bodies, regexes, words and the REPL's Tab.

use unicode_normalization::UnicodeNormalization;

/// What the shaft of an arrow may be made of.
pub const DASHES: [char; 5] = ['-', '−', '–', '—', '─'];

/// Each sign, the spellings that can hardly mean anything else, and those that are also ordinary
/// letters, words or symbols. `⊔` stands for the blank.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &[&str], &[&str])] = &[
    ("ε", &["\\varepsilon", "\\epsilon", "\\eps", "\\lambda", "\\Lambda", "%empty", "<empty>", "<epsilon>", "&epsilon;"],
        &["e", "E", "Ε", "∈", "∊", "є", "Є", "€", "ℇ", "ℰ", "Ɛ", "Λ", "eps", "Eps", "EPS", "epsilon", "Epsilon", "EPSILON",
          "varepsilon", "lambda", "Lambda", "LAMBDA", "null", "Null", "NULL", "nil", "empty", "Empty", "EMPTY"]),
    ("∅", &["\\emptyset", "\\varnothing", "\\empty", "\\phi", "\\varphi", "\\Phi", "⌀"], &["Ø", "ø", "φ", "ϕ", "Φ", "phi", "emptyset"]),
    ("∖", &["\\setminus", "\\backslash"], &[]),
    ("∪", &["\\cup", "\\bigcup", "\\union", "⋃"], &[]),
    ("∩", &["\\cap", "\\bigcap", "⋂"], &[]),
    ("|", &["\\mid", "\\vert", "│", "｜", "¦", "ǀ"], &[]),
    ("→", &["\\to", "\\rightarrow", "\\longrightarrow", "\\Rightarrow", "\\mapsto"], &[]),
    ("⊔", &["\\sqcup", "\\textvisiblespace", "\\blank", "\\Box", "\\square"], &[]),
    ("∘", &["\\circ", "\\cdot", "\\bullet"], &["•", "∙"]),
    ("*", &["\\ast", "\\star"], &["⋆", "★", "✱", "﹡", "＊", "⁎"]),
    ("Σ", &["\\Sigma"], &["Sigma"]),
    ("Γ", &["\\Gamma"], &[]),
    ("δ", &["\\delta"], &[]),
    ("∈", &["\\in"], &[]),
    ("∉", &["\\notin"], &[]),
    ("∋", &["\\ni"], &[]),
    ("⊆", &["\\subseteq"], &[]),
    ("⊂", &["\\subset", "\\subsetneq"], &[]),
    ("⊇", &["\\supseteq"], &[]),
    ("⊃", &["\\supset", "\\supsetneq"], &[]),
    ("≤", &["\\le", "\\leq"], &[]),
    ("≥", &["\\ge", "\\geq"], &[]),
    ("≠", &["\\ne", "\\neq"], &[]),
    ("∧", &["\\land", "\\wedge"], &[]),
    ("∨", &["\\lor", "\\vee"], &[]),
    ("¬", &["\\neg", "\\lnot"], &[]),
    ("∀", &["\\forall"], &[]),
    ("ℕ", &["\\mathbb{N}", "\\N"], &[]),
];

/// The sign that `text` is another spelling of, as `ε` for `\varepsilon`, `$\epsilon$` or `null`.
pub fn meant_sign(text: &str) -> Option<&'static str> {
    let text = text.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')).unwrap_or(text);
    let spells = |sure: &[&str], ordinary: &[&str]| sure.contains(&text) || ordinary.contains(&text);
    SPELLINGS.iter().find(|(_, sure, ordinary)| spells(sure, ordinary)).map(|&(sign, ..)| sign)
}

/// Whether a spelling is also an ordinary letter, word or symbol, as `e` and `null` are, so that
/// only the text round it can show that a sign was meant.
pub fn is_also_ordinary(text: &str) -> bool {
    SPELLINGS.iter().any(|(_, _, ordinary)| ordinary.contains(&text))
}

/// Every LaTeX command in the table, with its sign.
pub fn commands() -> impl Iterator<Item = (&'static str, &'static str)> {
    let all = SPELLINGS.iter().flat_map(|&(sign, sure, _)| sure.iter().map(move |&text| (text, sign)));
    all.filter(|(text, _)| text.starts_with('\\'))
}

/// The LaTeX command that `text` starts with, and its sign. As in LaTeX, a command ends at no letter.
pub fn leading_command(text: &str) -> Option<(&'static str, &'static str)> {
    let is_whole = |command: &str| {
        let rest = text.strip_prefix(command);
        rest.is_some_and(|rest| {
            command.ends_with('}') || !rest.starts_with(|it: char| it.is_ascii_alphabetic())
        })
    };
    text.starts_with('\\').then(|| commands().find(|(command, _)| is_whole(command))).flatten()
}

pub fn with_straight_primes(name: &str) -> String {
    name.replace(['’', '′'], "'")
}

/// The plain form of a raised character, as `n` for `ⁿ`.
fn lowered(character: char) -> Option<char> {
    let is_raised =
        matches!(character, '²' | '³' | '¹' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵛ' | 'ᶜ');
    std::iter::once(character).nfkc().next().filter(|_| is_raised)
}

pub fn raised_letter(character: char) -> Option<char> {
    lowered(character).filter(char::is_ascii_alphabetic)
}

pub fn raised_digit(character: char) -> Option<char> {
    lowered(character).filter(char::is_ascii_digit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_lead_to_their_signs() {
        assert_eq!(meant_sign("$\\varepsilon$"), Some("ε"));
        assert_eq!(meant_sign("Ø"), Some("∅"));
        assert_eq!(meant_sign("a"), None);
        assert!(is_also_ordinary("null") && !is_also_ordinary("%empty"));
        assert_eq!(leading_command("\\subseteq B"), Some(("\\subseteq", "⊆")));
        assert_eq!(leading_command("\\top"), None);
    }
}
