//! Grammars in JFLAP's terms: a nonterminal is one capital letter, and the first rule is the start's.

use super::Obstacle;
use super::symbols::{characters_for, require_characters};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::grammar::{Element, Grammar};
use crate::theory::turing::{Letter, Production, Unrestricted};

pub fn context_free(grammar: &Grammar, budget: &Budget) -> Result<Vec<[String; 2]>, Obstacle> {
    let names: Vec<&str> = grammar.nonterminals().map(|nonterminal| grammar.name(nonterminal)).collect();
    let letter = |&element: &Element| match element {
        Element::Terminal(symbol) => Letter::Terminal(symbol),
        Element::Nonterminal(nonterminal) => Letter::Nonterminal(nonterminal.0),
    };
    let productions = grammar.rules().iter().map(|rule| Production {
        left: vec![Letter::Nonterminal(rule.left.0)],
        right: rule.right.iter().map(letter).collect(),
    });
    rules(grammar.alphabet(), &names, grammar.start().0, productions, budget)
}

pub fn unrestricted(grammar: &Unrestricted, budget: &Budget) -> Result<Vec<[String; 2]>, Obstacle> {
    let names: Vec<&str> = grammar.nonterminals.iter().map(String::as_str).collect();
    rules(&grammar.alphabet, &names, grammar.start, grammar.rules.iter().cloned(), budget)
}

fn rules(
    alphabet: &Alphabet,
    names: &[&str],
    start: u32,
    productions: impl Iterator<Item = Production>,
    budget: &Budget,
) -> Result<Vec<[String; 2]>, Obstacle> {
    require_characters(alphabet)?;
    if let Some(capital) = alphabet.texts().find(|text| text.starts_with(char::is_uppercase)) {
        let reason =
            format!("it has the terminal `{capital}`, and in JFLAP every capital letter is a nonterminal");
        return Err(Obstacle::with_help(reason, "rename the terminal, or save a machine for the language"));
    }
    let capitals = characters_for(names, char::is_uppercase, "nonterminals")?;
    let spell = |side: &[Letter]| {
        let mut text = String::new();
        for &letter in side {
            match letter {
                Letter::Terminal(symbol) => text.push_str(alphabet.text(symbol)),
                Letter::Nonterminal(number) => text.push(capitals[number as usize]),
            }
        }
        text
    };
    let mut rules = Vec::new();
    for Production { left, right } in productions {
        budget.spend(64 + left.len() + right.len())?;
        rules.push([spell(&left), spell(&right)]);
    }
    let start = capitals[start as usize].to_string();
    rules.sort_by_key(|[left, _]| *left != start);
    if rules.first().is_none_or(|[left, _]| *left != start) {
        // This names the start, and adds no word.
        rules.insert(0, [start.clone(), start]);
    }
    Ok(rules)
}
