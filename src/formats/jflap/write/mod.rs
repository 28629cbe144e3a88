//! From a value to a `.jff` file that JFLAP 7.1 opens with the same language.

mod automata;
mod drawing;
mod grammar;
mod layout;
mod regex;
mod stacks;
mod symbols;
mod turing;

use std::io::{self, Write};

use crate::formats::writing::Obstacle;
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::value::context_free::ContextFree;
use crate::value::recognizable::Recognizable;
use crate::value::regular::Regular;

/// What a file holds, once it is known that the format can hold it.
enum Contents {
    Machine(Box<drawing::Drawing>),
    Rules(Vec<[String; 2]>),
    Expression(String),
}

pub fn write(value: &Value, out: &mut dyn Write, budget: &Budget) -> Result<(), Obstacle> {
    let contents = contents(value, budget)?;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#)?;
    writeln!(out, "<structure>")?;
    match contents {
        Contents::Machine(drawing) => drawing.write(out, budget)?,
        Contents::Expression(expression) => {
            element(out, 1, "type", "re")?;
            element(out, 1, "expression", &expression)?;
        }
        Contents::Rules(rules) => {
            element(out, 1, "type", "grammar")?;
            for [left, right] in &rules {
                budget.spend(16 + right.len())?;
                writeln!(out, "\t<production>")?;
                element(out, 2, "left", left)?;
                element(out, 2, "right", right)?;
                writeln!(out, "\t</production>")?;
            }
        }
    }
    Ok(writeln!(out, "</structure>")?)
}

fn contents(value: &Value, budget: &Budget) -> Result<Contents, Obstacle> {
    let drawing = match value {
        Value::Regular(Regular::Regex(regex)) => {
            return regex::expression(regex, budget).map(Contents::Expression);
        }
        Value::ContextFree(ContextFree::Grammar(rules)) => {
            return grammar::context_free(rules, budget).map(Contents::Rules);
        }
        Value::Recognizable(Recognizable::Unrestricted(rules)) => {
            return grammar::unrestricted(rules, budget).map(Contents::Rules);
        }
        Value::Regular(machine) => automata::finite(machine.automaton(budget)?, budget)?,
        Value::ContextFree(ContextFree::Pda(machine) | ContextFree::Dpda(machine)) => {
            automata::pushdown(machine, budget)?
        }
        Value::Recognizable(Recognizable::Tm(machine)) => turing::machine(machine, budget)?,
        Value::Recognizable(Recognizable::Mpda(machine)) => {
            turing::machine(&stacks::parked(machine, budget)?, budget)?
        }
        Value::Transducer(machine) => automata::transducer(machine.either(), budget)?,
        _ => {
            let reason = "JFLAP holds only machines, grammars and regexes".to_owned();
            return Err(Obstacle::with_help(reason, "save one of those"));
        }
    };
    Ok(Contents::Machine(drawing.into()))
}

/// An element with nothing but text in it, on a line of its own. `tag` may end in attributes.
fn element(out: &mut dyn Write, depth: usize, tag: &str, text: &str) -> io::Result<()> {
    let (indent, name) = (&"\t\t\t"[..depth], tag.split(' ').next().unwrap_or(tag));
    match text {
        "" => writeln!(out, "{indent}<{tag}/>"),
        _ => writeln!(out, "{indent}<{tag}>{}</{name}>", escaped(text)),
    }
}

/// The text as it is written between tags or in an attribute. All but printable ASCII is written by
/// number, which no parser normalizes and no editor's code page spoils.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '"' => escaped.push_str("&quot;"),
            ' '..='~' => escaped.push(character),
            // Only a state's name can have one of these, which is for display.
            _ if !symbols::fits_xml(character) => escaped.extend(character.escape_default()),
            _ => escaped.push_str(&format!("&#{};", u32::from(character))),
        }
    }
    escaped
}
