//! Values as text. A machine, grammar or regex prints as source that reads back to it, under the name `M` or `G`.

pub mod context_free;
pub mod finite;
pub mod layout;
pub mod proof;
pub mod recognizable;
pub mod spelling;

use std::borrow::Cow;
use std::io::{self, Write};

use crate::diagnostic::wording;
use crate::fault::{Fault, Outcome};
use crate::syntax::quoted;
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::value::context_free::ContextFree;
use crate::value::recognizable::Recognizable;
use crate::value::regular::Regular;
use crate::value::{Int, Model, OPS, Value};

/// How much of a value a diagnostic shows.
const BRIEF_BYTES: usize = 160;

/// Writes a value as an expression statement prints it, with no final line break.
pub fn write(value: &Value, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    match value {
        Value::Nothing | Value::Function(_) => {}
        Value::Bool(it) => write!(out, "{it}")?,
        Value::Int(it) => write!(out, "{it}")?,
        Value::String(it) => out.write_all(string(it).as_bytes())?,
        Value::None => write!(out, "none")?,
        Value::Op(it) => write!(out, "{}", OPS.iter().find(|(_, op)| op == it).map_or("", |(name, _)| name))?,
        Value::List(items) if matches!(items.first(), Some(Value::Tree(_))) => {
            // A tree is a picture, whose lines must start in the first column.
            for (index, tree) in items.iter().enumerate() {
                write!(out, "{}", if index == 0 { "[\n" } else { "\n\n" })?;
                write(tree, out, budget)?;
            }
            write!(out, "\n]")?;
        }
        Value::List(items) => {
            write!(out, "[")?;
            for (index, item) in items.iter().enumerate() {
                budget.tick()?;
                if index > 0 {
                    write!(out, ", ")?;
                }
                write(item, out, budget)?;
            }
            write!(out, "]")?;
        }
        Value::Regular(Regular::Dfa(dfa)) => finite::write(Automaton::Dfa(dfa), out, budget)?,
        Value::Regular(Regular::Nfa(nfa)) => finite::write(Automaton::Nfa(nfa), out, budget)?,
        Value::Regular(it) if let Some(moves) = it.sparse_moves(budget)? => {
            finite::write_sparse(&moves, out, budget)?
        }
        Value::Regular(Regular::Deferred(it)) => write(&it.built(budget)?.clone().into(), out, budget)?,
        Value::Regular(Regular::Regex(regex)) => out.write_all(regex.literal(budget)?.as_bytes())?,
        Value::ContextFree(ContextFree::Grammar(it)) => context_free::write_grammar(it, out, budget)?,
        Value::ContextFree(model @ (ContextFree::Pda(pda) | ContextFree::Dpda(pda))) => {
            context_free::write_pda(pda, model.ty(), out, budget)?
        }
        Value::Described(it) => out.write_all(it.text.as_bytes())?,
        Value::Recognizable(Recognizable::Tm(it)) => recognizable::write_tm(it, out, budget)?,
        Value::Recognizable(Recognizable::Mpda(it)) => recognizable::write_mpda(it, out, budget)?,
        Value::Recognizable(Recognizable::Unrestricted(it)) => {
            recognizable::write_unrestricted(it, out, budget)?
        }
        Value::Transducer(it) => recognizable::write_transducer(it.either(), out, budget)?,
        Value::Tree(tree) => context_free::write_tree(tree, out, budget)?,
        Value::Proof(it) => out.write_all(proof::line(it).as_bytes())?,
        Value::Run(run) => recognizable::write_run(run, out, budget)?,
    }
    Ok(())
}

/// Writes a whole `.auto` file that holds the value.
pub fn write_file(value: &Value, out: &mut dyn Write, budget: &Budget) -> Outcome<()> {
    // A literal cannot say what its alphabet is, or be imported by name.
    if let Value::Regular(Regular::Regex(regex)) = value {
        if !regex.alphabet().is_empty() {
            writeln!(out, "alphabet {{ {} }}", spelling::symbols(regex.alphabet()))?;
        }
        write!(out, "regex R = ")?;
    }
    // A layout is worth keeping in a file, and is only noise where a value is printed.
    let layout = layout::of(value);
    if layout.is_empty() {
        write(value, out, budget)?;
    } else {
        let source = to_string(value, budget)?;
        write!(out, "{}  {}\n}}", source.trim_end_matches('}'), layout.join("\n  "))?;
    }
    Ok(writeln!(out)?)
}

/// A string as a literal: in quotes, or `ε`.
pub fn string(text: &str) -> String {
    if text.is_empty() {
        return "ε".to_owned();
    }
    let mut literal = String::with_capacity(text.len() + 2);
    quoted::write(text, '"', &mut literal);
    literal
}

fn in_quotes(text: &str, quote: char) -> Cow<'static, str> {
    let mut literal = String::new();
    quoted::write(text, quote, &mut literal);
    literal.into()
}

pub fn to_string(value: &Value, budget: &Budget) -> Outcome<String> {
    Ok(beginning(value, usize::MAX, budget)?.0)
}

/// At most about `most` bytes of the printed value, and whether that is all of it.
pub fn beginning(value: &Value, most: usize, budget: &Budget) -> Outcome<(String, bool)> {
    let mut buffer = Bounded { bytes: Vec::new(), most, budget };
    let whole = match value {
        // A regex can be exponentially longer than what is stored of it.
        Value::Regular(Regular::Regex(regex)) if most < usize::MAX => {
            let excerpt = regex.excerpt(regex.root(), most);
            let whole = excerpt.len() < most;
            return Ok((format!("/{excerpt}{}", if whole { "/" } else { "" }), whole));
        }
        _ => match write(value, &mut buffer, budget) {
            Ok(()) => true,
            Err(Fault::Output(error)) => match error.downcast() {
                Ok(stop) => return Err(Fault::Stop(stop)),
                Err(_) => false,
            },
            Err(fault) => return Err(fault),
        },
    };
    let text = String::from_utf8(buffer.bytes).unwrap_or_else(|cut| {
        cut.as_bytes().utf8_chunks().next().map_or("", |chunk| chunk.valid()).to_owned()
    });
    Ok((text, whole))
}

/// A buffer that refuses to grow past a size, or past the memory limit.
struct Bounded<'a> {
    bytes: Vec<u8>,
    most: usize,
    budget: &'a Budget,
}

impl Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.most - self.bytes.len());
        self.budget.grow(&mut self.bytes, taken).map_err(io::Error::other)?;
        self.bytes.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What a value is and how large, in a few words.
pub fn describe(value: &Value) -> String {
    match value {
        Value::List(items) => format!("a list of {}", wording::count(items.len(), "item")),
        Value::String(text) => format!("a string of {}", wording::count(text.character_count(), "character")),
        Value::Int(Int::Small(int)) => format!("the int {int}"),
        Value::Int(int) => {
            let digits = (int.bits() as f64 * std::f64::consts::LOG10_2).ceil() as usize;
            format!("an int of about {}", wording::count(digits, "digit"))
        }
        Value::Tree(_) => "a parse tree".to_owned(),
        Value::Proof(it) => format!("a proof ({})", it.verdict.name()),
        Value::Run(_) => "a run".to_owned(),
        _ => value.model().map_or_else(|| "a value".to_owned(), Model::describe),
    }
}

/// One short line: a small plain value itself, or else what it is. It never shows a machine.
pub fn brief(value: &Value) -> String {
    // Each item takes a byte at least, so no more than `room` of them can be shown.
    fn is_plain(value: &Value, room: &mut usize) -> bool {
        *room = room.saturating_sub(1);
        match value {
            Value::List(items) => items.iter().take(*room).all(|item| is_plain(item, room)),
            Value::Int(int) => int.bits() < 3 * BRIEF_BYTES as u64,
            _ => matches!(value, Value::Bool(_) | Value::String(_) | Value::None | Value::Op(_)),
        }
    }
    match is_plain(value, &mut { BRIEF_BYTES + 1 }).then(|| beginning(value, BRIEF_BYTES, &Budget::default()))
    {
        Some(Ok((text, true))) => text,
        Some(Ok((text, false))) => format!("{text}… ({})", describe(value)),
        _ => describe(value),
    }
}
