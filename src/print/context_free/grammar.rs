//! Grammars as source. Symbols are always spaced, so that nothing has to be split when it is read back.

use std::borrow::Cow;
use std::io::Write;

use unicode_width::UnicodeWidthStr;

use crate::fault::Outcome;
use crate::print::{in_quotes, spelling};
use crate::theory::budget::Budget;
use crate::theory::grammar::{Element, Grammar};

/// Beyond this many columns, a nonterminal's alternatives go on to another line.
const LINE_WIDTH: usize = 100;
/// Arrows are lined up after names up to this wide.
const WIDEST_ALIGNED: usize = 24;

/// What books and keyboards put for ε. As a terminal that only ever stands alone, one is quoted.
pub const EPSILON_LOOKALIKES: [&str; 3] = ["e", "∈", "є"];

/// A nonterminal's name, in backticks if need be.
pub fn nonterminal(name: &str) -> Cow<'_, str> {
    if spelling::is_bare_item(name) && !matches!(name, "ε" | "λ" | "∅") {
        name.into()
    } else {
        in_quotes(name, '`')
    }
}

pub fn write_grammar(grammar: &Grammar, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    let alphabet = grammar.within(budget)?.alphabet();
    let mut is_used = vec![false; alphabet.len()];
    for symbol in grammar.rules().iter().flat_map(|rule| &rule.right).filter_map(|element| element.terminal())
    {
        is_used[symbol.index()] = true;
    }
    let declares_alphabet = is_used.contains(&false) || alphabet.has_long_symbol();
    let terminal = |text| {
        // Undeclared, a capital would be taken for a nonterminal, and `e` suspected of meaning ε.
        let has_company = || {
            let longer = grammar.rules().iter().filter(|rule| rule.right.len() > 1);
            longer.flat_map(|rule| &rule.right).any(|&element| grammar.text(element) == text)
        };
        let needs_declaring = (EPSILON_LOOKALIKES.contains(&text) && !has_company())
            || str::starts_with(text, |first: char| first.is_ascii_uppercase());
        let is_misread = grammar.find(text).is_some() || (needs_declaring && !declares_alphabet);
        if is_misread { in_quotes(text, '\'') } else { spelling::symbol(text) }
    };
    let terminals: Vec<Cow<'_, str>> = alphabet.texts().map(terminal).collect();
    let names: Vec<Cow<'_, str>> =
        grammar.nonterminals().map(|left| nonterminal(grammar.name(left))).collect();
    let spell = |element: &Element| match *element {
        Element::Terminal(symbol) => &*terminals[symbol.index()],
        Element::Nonterminal(inner) => &*names[inner.index()],
    };

    let no_rule = if alphabet.find("∅").is_some() || grammar.find("∅").is_some() { "{}" } else { "∅" };

    writeln!(out, "grammar G {{")?;
    if declares_alphabet {
        writeln!(out, "  alphabet: {}", spelling::symbols(alphabet))?;
    }
    if grammar.start().index() != 0 {
        writeln!(out, "  start: {}", names[grammar.start().index()])?;
    }
    let width =
        names.iter().map(|name| name.width()).filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
    for (left, name) in grammar.nonterminals().zip(&names) {
        let mut alternatives = grammar.rules_of(left).iter().map(|rule| match &rule.right[..] {
            [] => "ε".to_owned(),
            right => right.iter().map(spell).collect::<Vec<_>>().join(" "),
        });
        let padding = " ".repeat(width.saturating_sub(name.width()));
        let mut line = format!("  {name}{padding} -> {}", alternatives.next().as_deref().unwrap_or(no_rule));
        for alternative in alternatives {
            budget.spend(alternative.len())?;
            if line.width() + alternative.width() + " | ".len() > LINE_WIDTH {
                writeln!(out, "{}", std::mem::replace(&mut line, " ".repeat(width + 3)))?;
            }
            line += " | ";
            line += &alternative;
        }
        budget.spend(line.len())?;
        writeln!(out, "{line}")?;
    }
    Ok(write!(out, "}}")?)
}
