//! Builds the regex of a literal, from its operations and the values that it names.

use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::print;
use crate::source::Span;
use crate::syntax::regex::{Operation, Written};
use crate::theory::alphabet::{Alphabet, stands_for_nothing};
use crate::theory::budget::Budget;
use crate::theory::regex::{Regex, RegexBuilder};
use crate::value::Value;

/// `written` is the alphabet in force, or else the symbols that are written. `values` are those of
/// each `{Name}` and `^{k}`, in order.
pub fn build(
    operations: &[Operation],
    written: &Alphabet,
    is_in_force: bool,
    values: &[(&Value, Span)],
    budget: &Budget,
) -> Outcome<Regex> {
    let alphabet = values.iter().fold(written.clone(), |alphabet, (value, _)| match value {
        Value::String(word) if !is_in_force => alphabet.union(&Alphabet::new(characters(word))),
        other => other.model().map_or(alphabet.clone(), |model| alphabet.union(model.alphabet())),
    });
    let symbol = |text: &str| alphabet.find(text).expect("the alphabet has every symbol that is written");
    let symbols = |listed: &[Written]| {
        listed.iter().map(|it| symbol(&it.text)).collect::<std::collections::BTreeSet<_>>()
    };
    let mut builder = RegexBuilder::new(alphabet.clone());
    let mut holes = values.iter().copied();
    let mut operands = Vec::new();
    for operation in operations {
        budget.tick()?;
        let mut pop = || operands.pop().expect("an operation follows its operands");
        let mut hole = || holes.next().expect("each name has its hole");
        let node = match operation {
            Operation::Symbol(it) => builder.symbol(symbol(&it.text)),
            Operation::AnyOf(listed) => builder.set(symbols(listed)),
            Operation::AnyBut(listed, _) => {
                let excluded = symbols(listed);
                budget.spend(written.len())?;
                builder.set(written.texts().map(symbol).filter(|it| !excluded.contains(it)))
            }
            Operation::Epsilon => builder.epsilon(),
            Operation::Splice(_) => match hole() {
                (Value::String(word), span) => {
                    let texts: Vec<&str> = match written.split(word) {
                        _ if !is_in_force => characters(word).collect(),
                        Some(split) => split.into_iter().map(|it| written.text(it)).collect(),
                        None => {
                            let error = Diagnostic::error(
                                Code::UnknownSymbol,
                                "this word has a symbol that is not in the alphabet",
                            );
                            return Err(error.at(span, format!("this is {}", print::string(word))).into());
                        }
                    };
                    budget.reserve::<[u64; 8]>(texts.len())?;
                    builder.word(&texts.into_iter().map(symbol).collect::<Vec<_>>())
                }
                (regex, _) => builder.splice(regex.as_regex(), budget)?,
            },
            Operation::Union | Operation::Concat => {
                let (right, left) = (pop(), pop());
                if matches!(operation, Operation::Union) {
                    builder.union(left, right)
                } else {
                    builder.concat(left, right)
                }
            }
            Operation::Star => builder.star(pop()),
            Operation::Plus => builder.plus(pop()),
            Operation::Optional => builder.optional(pop()),
            Operation::Repeat { min, max } => builder.repeat(pop(), *min, *max),
            Operation::Power(_) => {
                let (exponent, span) = hole();
                let count = exponent
                    .as_int()
                    .to_usize()
                    .and_then(|count| u32::try_from(count).ok())
                    .ok_or_else(|| {
                        Diagnostic::error(Code::OutOfRange, format!("an exponent is from 0 to {}", u32::MAX))
                            .at(span, format!("this is {}", print::brief(exponent)))
                    })?;
                builder.repeat(pop(), count, Some(count))
            }
        };
        operands.push(node);
    }
    Ok(builder.finish(operands[0]))
}

/// The symbols of a word where no alphabet is in force.
fn characters(word: &str) -> impl Iterator<Item = &str> {
    word.graphemes(true).filter(|character| !character.chars().all(stands_for_nothing))
}
