//! Derivations, and the runs of parsers.

use super::parsing::stuck_sentence;
use super::{GRAMMAR, written};
use crate::document::{Document, Text, formal, strong, text};
use crate::explain::context_free as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Param};
use crate::theory::grammar::tables::LrMethod;
use crate::types::Type;
use crate::value::Value;

const METHOD: Param = Param::Option(&["leftmost", "rightmost", "ll1", "lr0", "slr1", "lalr1", "lr1"]);

pub static TABLE: &[Builtin] = &[
    Builtin::new("trace", &[("G", GRAMMAR), ("w", Param::STRING)], Type::NOTHING, trace).doc(
        "Prints a leftmost or rightmost derivation, `S ⇒ aSb ⇒ …`, or where the word goes wrong. With the name of a \
         parser, it prints that parser's stack, input and action at each step, up to the first conflict that it meets.",
        "grammar G { S -> aSb | ε }\ntrace(G, \"aabb\")\ntrace(G, \"ab\", \"slr1\")",
    ),
    Builtin::new("trace", &[("G", GRAMMAR), ("w", Param::STRING), ("method", METHOD)], Type::NOTHING, trace),
];

fn trace(call: &mut Call<'_>) -> Outcome<Value> {
    let (grammar, word, budget) = (written(call)?, call.text(1), call.budget);
    let by_lr = |method| explain::trace_lr(grammar, word, method, budget).map(|run| run.document);
    let document = match call.option(2) {
        Some("ll1") => explain::trace_ll1(grammar, word, budget)?.document,
        Some("lr0") => by_lr(LrMethod::Lr0)?,
        Some("slr1") => by_lr(LrMethod::Slr)?,
        Some("lalr1") => by_lr(LrMethod::Lalr)?,
        Some("lr1") => by_lr(LrMethod::Canonical)?,
        side => match grammar
            .alphabet()
            .split(word)
            .map(|word| grammar.parse(&word, budget))
            .transpose()?
            .flatten()
        {
            Some(tree) => explain::derivation(&tree, side == Some("rightmost"), budget)?,
            None => {
                let reason = with_formal_parts(&stuck_sentence(grammar, word, budget)?);
                Document::with(|document| document.paragraph(text![strong("Rejected"), ": ", reason, "."]))
            }
        },
    };
    call.runtime.show(document).map(|()| Value::Nothing)
}

/// A diagnostic's sentence as prose. It stays as it is if a backtick is one of its symbols.
fn with_formal_parts(sentence: &str) -> Text {
    if sentence.contains("```") || sentence.matches('`').count() % 2 == 1 {
        return sentence.into();
    }
    let mut text = Text::default();
    for (position, part) in sentence.split('`').enumerate() {
        text.push(if position % 2 == 1 { formal(part) } else { part.into() });
    }
    text
}
