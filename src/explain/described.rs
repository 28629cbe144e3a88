//! Why a word is in a described language, or is not.

use crate::document::{Document, Table, Text, formal, raised, strong, text};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::Budget;
use crate::theory::described::{Failure, Form, Inquiry, Language, Piece, SetBuilder, Valuation};

/// Operations that nest deeper are not taken apart, and neither are more factors of a star.
const DEEPEST: usize = 4;
const MOST_FACTORS: usize = 8;

/// A longer word is shown by its start.
const MOST_SYMBOLS: usize = 60;

pub fn membership(
    language: &Language,
    word: &str,
    inquiry: &mut Inquiry<'_>,
    budget: &Budget,
) -> Result<(Document, bool), Failure> {
    let alphabet = language.alphabet();
    let mut working = Working { document: Document::new(), inquiry, alphabet, budget };
    let Some(word) = alphabet.split(word) else {
        let symbols = format!("{{{}}}", alphabet.texts().collect::<Vec<_>>().join(", "));
        working.document.paragraph(text!["The word is not made of the symbols ", formal(symbols), "."]);
        return Ok((working.document, false));
    };
    let has = working.show(language, &word, "the language", 0)?;
    Ok((working.document, has))
}

struct Working<'w, 'a> {
    document: Document,
    inquiry: &'w mut Inquiry<'a>,
    alphabet: &'w Alphabet,
    budget: &'w Budget,
}

fn spelled(word: &[Symbol], alphabet: &Alphabet) -> String {
    match word.len() {
        0 => "ε".to_owned(),
        1..=MOST_SYMBOLS => alphabet.spell(word),
        length => format!("{}… ({length} symbols)", alphabet.spell(&word[..MOST_SYMBOLS])),
    }
}

impl Working<'_, '_> {
    /// Says whether the word is in what is called `name`, and why.
    fn show(
        &mut self,
        language: &Language,
        word: &[Symbol],
        name: &str,
        depth: usize,
    ) -> Result<bool, Failure> {
        let alphabet = self.alphabet;
        if let Form::Widened(inner) = language.form()
            && depth < DEEPEST
        {
            return self.show(inner, word, name, depth + 1);
        }
        let has = self.inquiry.has(language, word, alphabet)?;
        let mut sentence =
            text![formal(spelled(word, alphabet)), strong(if has { " is in " } else { " is not in " }), name];
        let mut parts: Vec<(&Language, &[Symbol], String)> = Vec::new();
        let mut backwards = word.to_vec();
        backwards.reverse();
        let sides = |left, right, whole: &str| {
            [
                (left, word, format!("the left side of the {whole}")),
                (right, word, format!("the right side of the {whole}")),
            ]
        };
        match language.form() {
            Form::Builder(builder) => {
                let own = language.alphabet();
                let found =
                    own.split(&alphabet.spell(word)).map(|word| self.inquiry.solve(builder, own, &word));
                match found.transpose()?.flatten() {
                    Some(values) => return self.values(sentence, builder, &values, own).map(|()| true),
                    None => {
                        sentence.push(": no values of the variables both spell it and meet the conditions")
                    }
                }
            }
            _ if depth >= DEEPEST => {}
            Form::Union(left, right) => parts.extend(sides(left, right, "union")),
            Form::Intersection(left, right) => parts.extend(sides(left, right, "intersection")),
            Form::Difference(_, right) if language.is_complement() => {
                parts.push((right, word, "what it is the complement of".to_owned()))
            }
            Form::Difference(left, right) => parts.extend(sides(left, right, "difference")),
            Form::Reverse(inner) => parts.push((inner, &backwards, "what it is the reverse of".to_owned())),
            Form::Concat(left, right) => match self.inquiry.cut(left, right, word, alphabet)? {
                Some(cut) => parts.extend([
                    (left, &word[..cut], "the first factor".to_owned()),
                    (right, &word[cut..], "the second factor".to_owned()),
                ]),
                None => {
                    sentence.push(": no cut parts it into a word of the first factor and one of the second")
                }
            },
            Form::Star(inner) => match self.inquiry.factors(inner, word, alphabet)? {
                Some(cuts) => {
                    let factors = cuts.windows(2).map(|ends| &word[ends[0]..ends[1]]);
                    sentence.push(format!(
                        ", as {} in a row",
                        crate::diagnostic::wording::count(factors.len(), "word")
                    ));
                    parts.extend(
                        factors
                            .take(MOST_FACTORS)
                            .map(|factor| (inner, factor, "what is starred".to_owned())),
                    );
                }
                None => sentence.push(": no cuts part it into words of what is starred"),
            },
            Form::EveryWord | Form::Regular(_) | Form::ContextFree(_) | Form::Widened(_) => {}
        }
        self.document.paragraph(text![sentence, "."]);
        for (part, word, name) in parts {
            self.show(part, word, &name, depth + 1)?;
        }
        Ok(has)
    }

    fn values(
        &mut self,
        sentence: Text,
        builder: &SetBuilder,
        values: &Valuation,
        alphabet: &Alphabet,
    ) -> Result<(), Failure> {
        let mut table = Table::titled(["variable", "value"]);
        for (index, variable) in
            builder.formula.variables.iter().enumerate().filter(|(_, it)| !it.name.is_empty())
        {
            let value = match variable.is_word {
                true => values.word(index).map(|word| spelled(word, alphabet)),
                false => Some(values.least(index).to_string()),
            };
            if let Some(value) = value {
                table.row([variable.name.as_str(), &value]);
            }
        }
        let spell = |piece: &Piece| {
            values.spell(std::slice::from_ref(piece), self.budget).map(|it| spelled(&it, alphabet))
        };
        let pieces: Vec<String> = builder.formula.pattern.iter().map(spell).collect::<Result<_, _>>()?;
        self.document.paragraph(text![
            sentence,
            ": the pattern spells it as ",
            formal(pieces.join(" · ")),
            ", and the conditions hold."
        ]);
        if !table.rows.is_empty() {
            self.document.table(table);
        }
        Ok(())
    }
}

/// The text of a language as a formula, with its exponents raised and its signs as a book has them.
pub fn typeset(written: &str) -> Text {
    const SIGNS: [(&str, &str); 6] =
        [(">=", "≥"), ("<=", "≤"), ("!=", "≠"), ("==", "="), (" not in ", " ∉ "), (" in ", " ∈ ")];
    let line = written.split_whitespace().collect::<Vec<_>>().join(" ");
    // What is quoted, or is a regex, must be shown as it is.
    if written.contains(['"', '/']) || written.contains("'^'") {
        return formal(line);
    }
    let line = SIGNS
        .iter()
        .fold(line, |line, (plain, sign)| line.replace(plain, sign))
        .replace("}*", "}^*")
        .replace("Σ*", "Σ^*");
    let (mut text, mut rest) = (Text::default(), &*line);
    while let Some((base, after)) = rest.split_once('^') {
        let digits = after.len() - after.trim_start_matches(|it: char| it.is_ascii_digit()).len();
        let mut depth = 0;
        let mut closes = |character: char| {
            depth += i32::from("{(".contains(character)) - i32::from("})".contains(character));
            depth == 0
        };
        let (exponent, length) = match after.find(&mut closes) {
            Some(close @ 1..) => (&after[1..close], close + 1),
            _ => {
                // The `n` of `a^2n` is a variable, and so is written elsewhere too.
                let letter = after[digits..].chars().next().filter(|&next| {
                    digits == 0
                        || (next.is_alphabetic()
                            && line.split_once(['|', '∣', ':']).is_some_and(|it| it.1.contains(next)))
                });
                let length = digits + letter.map_or(0, char::len_utf8);
                (&after[..length], length)
            }
        };
        text.push(formal(base));
        text.push(raised(exponent.replace("^2", "²").replace("^3", "³").replace("^n", "ⁿ")));
        rest = &after[length..];
    }
    text![text, formal(rest)]
}
