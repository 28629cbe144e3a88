//! Writing `.att` and `.mata` files.

use std::io::Write;

use super::att_lines::{Meaning, meaning};
use super::shown;
use crate::formats::writing::Obstacle;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::Budget;
use crate::theory::finite::Automaton;
use crate::theory::regular::without_epsilon;
use crate::theory::states::StateId;

/// Text on its way to a file, which is handed over in large pieces.
struct Output<'a, W> {
    text: String,
    sink: W,
    budget: &'a Budget,
}

impl<W: Write> Output<'_, W> {
    const PIECE: usize = 1 << 16;

    #[inline]
    fn number(&mut self, number: u32) {
        self.text.push_str(itoa::Buffer::new().format(number));
    }

    #[inline]
    fn send_if_full(&mut self) -> Result<(), Obstacle> {
        if self.text.len() >= Self::PIECE { self.send() } else { Ok(()) }
    }

    fn send(&mut self) -> Result<(), Obstacle> {
        self.budget.check()?;
        self.sink.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }

    fn finish(mut self) -> Result<(), Obstacle> {
        self.send()?;
        Ok(self.sink.flush()?)
    }
}

/// Writes the four-column form that both OpenFst and foma read, with `@0@` for ε.
///
/// The start is state 0, for foma takes no other. Several starts get a new one with ε-moves to them.
pub(crate) fn write_att(machine: Automaton<'_>, sink: impl Write, budget: &Budget) -> Result<(), Obstacle> {
    let tails = machine.alphabet().texts().map(att_tail).collect::<Result<Vec<_>, _>>()?;
    let tail = |symbol: Option<Symbol>| symbol.map_or("\t@0@\t@0@\n", |symbol| &tails[symbol.index()]);
    let lone_start = if let &[start] = machine.starts() { Some(start) } else { None };
    let number = |state: StateId| match lone_start {
        Some(start) if state == start => 0,
        Some(start) if state > start => state.0,
        _ => state.0 + 1,
    };
    let mut out = Output { text: String::new(), sink, budget };
    let mut moves = Vec::new();

    // The first line must be the start's. If it has none, the language is empty, and so is the file.
    match lone_start {
        None if machine.starts().is_empty() => return out.finish(),
        None => {
            for &start in machine.starts() {
                out.text.push_str("0\t");
                out.number(number(start));
                out.text.push_str(tail(None));
            }
        }
        Some(start) => {
            machine.list_moves(start, &mut moves);
            if moves.is_empty() {
                out.text.push_str(if machine.is_accepting(start) { "0\n" } else { "" });
                return out.finish();
            }
        }
    }
    let in_order =
        || lone_start.into_iter().chain(StateId::all(machine.size()).filter(|&q| Some(q) != lone_start));
    for state in in_order() {
        let mut digits = itoa::Buffer::new();
        let source = digits.format(number(state));
        machine.list_moves(state, &mut moves);
        for &(symbol, target) in &moves {
            out.text.push_str(source);
            out.text.push('\t');
            out.number(number(target));
            out.text.push_str(tail(symbol));
        }
        out.send_if_full()?;
    }
    for state in in_order().filter(|&state| machine.is_accepting(state)) {
        out.number(number(state));
        out.text.push('\n');
        out.send_if_full()?;
    }
    out.finish()
}

/// The end of the line of a move on this symbol.
fn att_tail(symbol: &str) -> Result<String, Obstacle> {
    let refuse = |why| {
        Err(Obstacle::because(format!("an `.att` file cannot hold the symbol {}: {why}", shown(symbol))))
    };
    match symbol {
        "\t" => Ok("\t@_TAB_@\t@_TAB_@\n".to_owned()),
        _ if symbol.contains(['\t', '\n', '\r']) => {
            refuse("tabs and line breaks separate its columns and lines")
        }
        _ if symbol.len() > 1 && symbol.bytes().all(|byte| byte == b' ') => {
            refuse("it would be taken for a gap")
        }
        _ if meaning(symbol) != Meaning::Symbol(symbol) => refuse("it has a special meaning there"),
        _ => Ok(format!("\t{symbol}\t{symbol}\n")),
    }
}

/// Writes an `@NFA-explicit` section, with the states' names and the whole alphabet.
///
/// libmata ignores `%Epsilon`, so ε-moves are replaced. It takes a first `q` or `n` for the marker of a
/// state or a node, except in a name that is listed.
pub(crate) fn write_mata(machine: Automaton<'_>, sink: impl Write, budget: &Budget) -> Result<(), Obstacle> {
    if let Automaton::Nfa(nfa) = machine
        && nfa.has_epsilon_moves()
    {
        return write_mata(Automaton::Nfa(&without_epsilon(nfa, budget)?), sink, budget);
    }
    let alphabet = machine.alphabet();
    if let Some(symbol) = alphabet.texts().find(|symbol| symbol.contains(['\n', '\r'])) {
        let reason =
            format!("a `.mata` file cannot hold the symbol {}, which breaks the line", shown(symbol));
        return Err(Obstacle::because(reason));
    }
    let labels: Vec<String> = alphabet.texts().map(mata_token).collect();
    let number = |symbol: Option<Symbol>| symbol.expect("no ε-move is left").index();
    let names = StateTokens::new(machine, budget)?;

    let mut moves = Vec::new();
    let (mut is_used, mut is_mentioned) = (vec![false; labels.len()], vec![false; machine.size()]);
    machine.starts().iter().for_each(|start| is_mentioned[start.index()] = true);
    for state in StateId::all(machine.size()) {
        machine.list_moves(state, &mut moves);
        budget.spend(1 + moves.len())?;
        is_mentioned[state.index()] |= machine.is_accepting(state) || !moves.is_empty();
        for &(symbol, target) in &moves {
            is_used[number(symbol)] = true;
            is_mentioned[target.index()] = true;
        }
    }

    let mut out = Output { text: "@NFA-explicit\n".to_owned(), sink, budget };
    if is_used.contains(&false) || alphabet.texts().any(|symbol| symbol.starts_with(['q', 'n'])) {
        out.text += &format!("%Alphabet-enum {}\n", labels.join(" "));
    } else {
        out.text += "%Alphabet-auto\n";
    }
    let mut write_key = |key: &str, states: &mut dyn Iterator<Item = StateId>| {
        out.text.push_str(key);
        for state in states {
            out.text.extend([" ", names.get(state)]);
            out.send_if_full()?;
        }
        out.text.push('\n');
        Ok::<(), Obstacle>(())
    };
    if is_mentioned.contains(&false)
        || StateId::all(machine.size()).any(|state| !names.get(state).starts_with('q'))
    {
        write_key("%States-enum", &mut StateId::all(machine.size()))?;
    }
    write_key("%Initial", &mut machine.starts().iter().copied())?;
    write_key("%Final", &mut StateId::all(machine.size()).filter(|&state| machine.is_accepting(state)))?;
    for state in StateId::all(machine.size()) {
        machine.list_moves(state, &mut moves);
        for &(symbol, target) in &moves {
            out.text.extend([names.get(state), " ", &labels[number(symbol)], " ", names.get(target), "\n"]);
        }
        out.send_if_full()?;
    }
    out.finish()
}

/// Each state's name as a token of a `.mata` file.
struct StateTokens {
    text: String,
    bounds: Vec<usize>,
}

impl StateTokens {
    /// If some name cannot be a token, or libmata would take it for an operator, the states are numbered instead.
    fn new(machine: Automaton<'_>, budget: &Budget) -> Result<Self, Obstacle> {
        let mut tokens = Self { text: String::new(), bounds: vec![0] };
        let (mut names, mut name) = (machine.names().clone(), String::new());
        while tokens.bounds.len() <= machine.size() {
            name.clear();
            names.write(StateId(tokens.bounds.len() as u32 - 1), &mut name);
            budget.spend(name.len())?;
            if name.is_empty() || name.contains(['\n', '\r']) || name.starts_with(['&', '|', '!']) {
                names = crate::theory::states::StateNames::numbered();
                tokens = Self { text: String::new(), bounds: vec![0] };
                continue;
            }
            if is_bare_token(&name) {
                tokens.text.push_str(&name);
            } else {
                tokens.text.push_str(&mata_token(&name));
            }
            tokens.bounds.push(tokens.text.len());
        }
        Ok(tokens)
    }

    #[inline]
    fn get(&self, state: StateId) -> &str {
        &self.text[self.bounds[state.index()]..self.bounds[state.index() + 1]]
    }
}

/// Whether the text has nothing that the format's own parser treats specially.
fn is_bare_token(text: &str) -> bool {
    !text.contains(|c: char| {
        c.is_whitespace() || matches!(c, '"' | '\\' | '#' | '%' | '@' | '&' | '|' | '!' | '(' | ')')
    })
}

fn mata_token(text: &str) -> String {
    if is_bare_token(text) {
        text.to_owned()
    } else {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    }
}
