//! One line on what a declaration was understood as. Its first words show a misreading that no warning foresaw.

use std::time::Duration;

use crate::diagnostic::wording;
use crate::print;
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::WordsByLength;
use crate::theory::regular;
use crate::value::{Answer, Model, Value};

const MOST_WORDS: usize = 4;
const LONGEST_WORD: usize = 30;

/// The line is given at once, so the search for words ends after this long, with what it has found.
const PATIENCE: Duration = Duration::from_millis(250);

/// Where words can only be tried one by one: how many, and for how many steps each.
const MOST_TRIED: usize = 1500;
const MOST_STEPS: u64 = 2000;

/// The first words of a language, or of a transducer's translations, as they print.
#[derive(Default)]
struct Sample {
    words: Vec<String>,
    /// Whether the language has no other word.
    is_all: bool,
    /// The length up to which every word was tried.
    searched: Option<usize>,
}

/// Its kind, size, alphabet and first words, if it is a machine, a grammar or a regex.
pub(crate) fn of(value: &Value, budget: &Budget) -> Option<String> {
    let model = value.model()?;
    let mut sample = Sample::default();
    // Whatever stops the search, the words so far are still the first.
    _ = sample.fill(value, model, &budget.clone().with_timeout(PATIENCE));
    let described = model.describe();
    let size = described.rsplit_once(" over ").map_or(&*described, |(size, _)| size);
    let verb = if matches!(value, Value::Transducer(_)) { "it turns" } else { "its words start" };
    let listed = Vec::from_iter(sample.words.iter().take(MOST_WORDS).map(String::as_str)).join(", ");
    let words = match (sample.words.len(), sample.is_all, sample.searched) {
        (0, true, _) => "; it has no word".to_owned(),
        (0, false, Some(length)) => format!("; it has no word of length up to {length}"),
        (0, false, None) => String::new(),
        (1, true, _) => format!("; its only word is {listed}"),
        (..=MOST_WORDS, true, _) => format!("; its words are {listed}"),
        _ => format!("; {verb} {listed}, …"),
    };
    Some(format!("{size} over {}{words}", wording::set(model.alphabet().texts())))
}

impl Sample {
    fn add(&mut self, words: &[Word], alphabet: &Alphabet) {
        self.words.extend(words.iter().take(MOST_WORDS + 1).map(|word| print::string(&alphabet.spell(word))));
    }

    fn fill(&mut self, value: &Value, model: &dyn Model, budget: &Budget) -> Result<(), Stop> {
        let alphabet = model.alphabet();
        match value {
            Value::Regular(language) => {
                let nfa = language.automaton(budget)?.nfa_over(alphabet, budget)?;
                let words = regular::first_words(&nfa, MOST_WORDS + 1, 100 * LONGEST_WORD as u64, budget)?;
                let short = words.partition_point(|word| word.len() <= LONGEST_WORD);
                self.add(&words[..short], alphabet);
                self.searched = Some(LONGEST_WORD);
                self.is_all = short == words.len()
                    && nfa.size() <= 100 * LONGEST_WORD
                    && regular::is_finite(&nfa, budget)?;
            }
            Value::ContextFree(language) => {
                let grammar = language.grammar(budget)?;
                let (mut by_length, longest) = (WordsByLength::new(grammar), grammar.longest_length());
                for length in 0..=LONGEST_WORD {
                    self.add(&by_length.next(budget)?, grammar.alphabet());
                    self.searched = Some(length);
                    self.is_all = longest.is_some_and(|longest| longest <= length);
                    if self.is_all || self.words.len() > MOST_WORDS {
                        break;
                    }
                }
            }
            _ => self.try_each(model, budget)?,
        }
        Ok(())
    }

    fn try_each(&mut self, model: &dyn Model, budget: &Budget) -> Result<(), Stop> {
        let alphabet = model.alphabet();
        let (mut word, mut tried) = (Word::new(), 0);
        while tried < MOST_TRIED && word.len() <= LONGEST_WORD && self.words.len() < MOST_WORDS {
            budget.check()?;
            let text = alphabet.spell(&word);
            match model.answer(&text, MOST_STEPS, budget)? {
                Answer::Accept => self.words.push(print::string(&text)),
                Answer::Output(output) if !word.is_empty() => {
                    self.words.push(format!("{} into {}", print::string(&text), print::string(&output)));
                }
                // To leave this word out and go on would be to guess that it is rejected.
                Answer::Limit => break,
                _ => {}
            }
            let length = word.len();
            if alphabet.is_empty() {
                break;
            }
            crate::library::advance(&mut word, alphabet);
            (tried, self.searched) =
                (tried + 1, if word.len() > length { Some(length) } else { self.searched });
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::{Analysis, hover};
    use crate::theory::budget::Budget;

    #[test]
    fn a_declaration_is_told_back_with_its_first_words() {
        for (declaration, summary) in [
            (
                "regex M = /(b|a)*abb/",
                r#"a regex over {a, b}; its words start "abb", "aabb", "babb", "aaabb", …"#,
            ),
            ("regex M = /[a-z]{9}/", r#"over {a, b, c, …, z}; its words start "aaaaaaaaa", "aaaaaaaab", "#),
            ("regex M = /b|a?/", r#"its words are ε, "a", "b""#),
            ("regex M = /a|b{40}/", r#"its words start "a", …"#),
            ("regex M = /a{40}/", "it has no word of length up to 30"),
            ("nfa M { start: p; accept: ∅; p, a -> p }", "an nfa with 1 state over {a}; it has no word"),
            (
                "grammar M { S -> aSb | ε }",
                r#"2 rules over {a, b}; its words start ε, "ab", "aabb", "aaabbb", …"#,
            ),
            ("grammar M { S -> ab }", r#"its only word is "ab""#),
            (
                "tm M { start: p; accept: h; p, a -> p, R; p, b -> h, R }",
                r#"its words start "b", "ab", "ba", "bb", …"#,
            ),
            ("mealy M { start: p; p, a -> p, x }", r#"it turns "a" into "x", "aa" into "xx", "#),
        ] {
            let analysis = Analysis::of("", None, declaration, &Budget::default());
            let (text, _) = hover::at(&analysis, declaration.find('M').unwrap()).unwrap();
            assert!(text.contains(summary), "{text}");
        }
    }
}
