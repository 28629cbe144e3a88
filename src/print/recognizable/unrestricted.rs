//! An unrestricted grammar as source.

use std::borrow::Cow;
use std::io::Write;

use super::{in_quotes, spelling};
use crate::fault::Outcome;

use crate::theory::budget::Budget;
use crate::theory::turing::{Letter, Production, Unrestricted};

pub fn write_unrestricted(grammar: &Unrestricted, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    writeln!(out, "unrestricted G {{")?;
    writeln!(out, "  alphabet: {}", spelling::symbols(&grammar.alphabet))?;
    writeln!(
        out,
        "  nonterminals: {}",
        spelling::values(grammar.nonterminals.iter().map(|name| nonterminal(name)))
    )?;
    writeln!(out, "  start: {}", nonterminal(&grammar.nonterminals[grammar.start as usize]))?;
    for rules in grammar.rules.chunk_by(|a, b| a.left == b.left) {
        budget.spend(16 * rules.len())?;
        let alternatives: Vec<String> = rules.iter().map(|rule| side(grammar, &rule.right)).collect();
        writeln!(out, "  {} -> {}", side(grammar, &rules[0].left), alternatives.join(" | "))?;
    }
    Ok(write!(out, "}}")?)
}

/// `C B -> B C`
pub fn production(grammar: &Unrestricted, rule: &Production) -> String {
    format!("{} -> {}", side(grammar, &rule.left), side(grammar, &rule.right))
}

fn side(grammar: &Unrestricted, letters: &[Letter]) -> String {
    let spelled = letters.iter().map(|&letter| match (letter, grammar.text(letter)) {
        (Letter::Nonterminal(_), name) => nonterminal(name),
        // Unquoted, a capital would be a nonterminal.
        (_, text) if text.contains(|c: char| c.is_uppercase() || c == '\'' || c == '<') => {
            in_quotes(text, '\'')
        }
        (_, text) => spelling::symbol(text),
    });
    if letters.is_empty() { "ε".to_owned() } else { spelled.collect::<Vec<_>>().join(" ") }
}

fn nonterminal(name: &str) -> Cow<'_, str> {
    if spelling::symbol(name) == name { name.into() } else { in_quotes(name, '`') }
}
