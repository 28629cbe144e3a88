//! turingmachine.io's YAML: the machine itself, or a document whose `source code` holds it.

mod relaxed;
mod tree;

use rustc_hash::{FxHashMap, FxHashSet};

use self::tree::{Node, Tree};
use super::halting::{self, Verdict, verdict};
use super::lines::Lines;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::fault;
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::body::Word;
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::Budget;
use crate::theory::states::{NameTable, StateId};
use crate::value::Value;

const INSTRUCTION: &str = "an instruction is `L`, `R`, a synonym, or a map such as `{write: 1, R: next}`";

type Entries<'t> = Vec<(Node<'t>, Node<'t>)>;

pub fn read(file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
    read_document(file, budget, diagnostics).map_err(|error| diagnostics.push(error)).ok()?
}

/// The error is a fault after which nothing more can be read.
fn read_document(
    file: &SourceFile,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Value>, Diagnostic> {
    let outer = Tree::of_file(file)?;
    let source = outer
        .root()
        .and_then(|root| root.get("source code"))
        .and_then(|node| Some((node.text()?, node.span())));
    let inner = source.map(|(text, span)| Tree::inside(file, text, span)).transpose()?;
    let Some(root) = inner.as_ref().unwrap_or(&outer).root().filter(|root| root.get("table").is_some())
    else {
        return Err(Diagnostic::error(Code::NoMachine, "this file holds no Turing machine")
            .at(source.map_or(file.span(0..0), |(_, span)| span.before()), "expected the key `table`")
            .note("a machine for turingmachine.io has the keys `blank`, `start state` and `table`"));
    };
    let mut reader = TableReader { lines: Lines::default(), synonyms: FxHashMap::default(), diagnostics };
    reader.machine(root, budget)?;
    let machine = reader.lines.check(Kind::Tm, file, budget, reader.diagnostics);
    Ok(machine.map(|machine| with_layout(&machine, outer.root()).unwrap_or(machine)))
}

/// The machine with the places that its author gave the states, if all have one.
fn with_layout(machine: &Value, document: Option<Node<'_>>) -> Option<Value> {
    let listed = document?.get("positions")?.entries()?;
    let listed: FxHashMap<&str, Node<'_>> =
        listed.into_iter().filter_map(|(key, value)| Some((key.text()?, value))).collect();
    let (machine, names) = (machine.as_tm(), machine.as_tm().names());
    let position = |state| {
        let point = listed.get(&*names.name(state))?;
        let coordinate = |axis| point.get(axis)?.text()?.parse::<f32>().ok().filter(|it| it.is_finite());
        Some((coordinate("x")?, coordinate("y")?))
    };
    let positions = StateId::all(machine.size()).map(position).collect::<Option<_>>()?;
    Some(machine.parts().clone().build(machine.size(), names.clone().with_positions(positions)).into())
}

fn malformed(message: impl Into<String>, node: Node<'_>, label: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::MalformedFile, message).at(node.span(), label)
}

/// What a state does on a symbol.
#[derive(Clone)]
struct Instruction<'t> {
    write: Word<'t>,
    movement: Word<'t>,
    /// `None` stays in the state.
    next: Option<Word<'t>>,
}

/// A symbol, what is done on it, and where that is written.
type Rule<'t> = (Word<'t>, Instruction<'t>, Span);

struct TableReader<'t, 'd> {
    lines: Lines<'t>,
    /// `None` for one whose fault has been reported.
    synonyms: FxHashMap<&'t str, Option<Instruction<'t>>>,
    diagnostics: &'d mut Diagnostics,
}

impl<'t> TableReader<'t, '_> {
    fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// The entries of a map, which may be left empty.
    fn entries(&mut self, node: Node<'t>, what: &str) -> Entries<'t> {
        let entries = node.entries().or(node.is_null().then(Vec::new));
        let not_a_map = || malformed(format!("expected {what}"), node, "this is not a map");
        self.report(entries.ok_or_else(not_a_map)).unwrap_or_default()
    }

    fn machine(&mut self, root: Node<'t>, budget: &Budget) -> Result<(), Diagnostic> {
        let required = |key: &str, example: &str| {
            let missing = || {
                malformed(format!("the machine has no `{key}`"), root, "in this machine")
                    .help(format!("add a line such as `{key}: {example}`"))
            };
            root.get(key).filter(|value| value.text() != Some("")).ok_or_else(missing)
        };
        let blank = self.report(required("blank", "' '").and_then(one_symbol));
        if let Some(blank) = &blank {
            self.lines.setting("blank", [blank.clone()], blank.span);
        }
        if let Some(start) = self.report(required("start state", "q0").and_then(state_name)) {
            self.lines.setting("start", [start.clone()], start.span);
        }
        for (name, value) in root
            .get("synonyms")
            .map(|it| self.entries(it, "a map from names to instructions"))
            .unwrap_or_default()
        {
            let instruction = self.instruction(name, value);
            self.synonyms.insert(name.text().unwrap_or_default(), instruction);
        }
        let table = root.get("table").unwrap_or(root);
        let mut rows: Vec<(Word<'t>, Vec<Rule<'t>>)> = Vec::new();
        let mut places = FxHashMap::default();
        for (name, row) in self.entries(table, "a map from states to their rules") {
            budget
                .check()
                .map_err(|stop| fault::stopped(&stop, "reading the table").at(name.span(), "stopped here"))?;
            let Some(from) = self.report(state_name(name)) else { continue };
            if let Some(earlier) = places.insert(name.text(), name.span()) {
                let error = malformed(
                    format!("the state `{}` is listed twice", from.text),
                    name,
                    "listed again here",
                );
                self.diagnostics.push(error.at(earlier, "first listed here"));
            }
            let rules = self.row(&from, row);
            rows.push((from, rules));
        }
        self.table(rows, blank.as_ref().map_or("", |it| &it.text), table.span());
        Ok(())
    }

    /// The rules, and how a run ends: the site halts wherever no rule applies, and the name there decides.
    fn table(&mut self, rows: Vec<(Word<'t>, Vec<Rule<'t>>)>, blank: &str, span: Span) {
        let mut names = NameTable::default();
        rows.iter().for_each(|(state, _)| _ = names.intern(&state.text));
        let symbols: FxHashSet<_> =
            rows.iter().flat_map(|(_, rules)| rules).map(|rule| rule.0.text.clone()).collect();
        let (mut states, mut halts) = (Vec::new(), Vec::new());
        for (from, rules) in rows {
            states.push(from.clone());
            let stays = |rule: &Rule<'t>| rule.1.next.as_ref().is_none_or(|next| next.text == from.text);
            let is_trap = rules.iter().all(stays) && rules.iter().any(|rule| rule.0.text == blank);
            let may_halt = rules.len() < symbols.len() + usize::from(!symbols.contains(blank));
            match verdict(&from.text) {
                _ if rules.is_empty() => halts.push(from.clone()),
                Some(_) if is_trap => {
                    self.diagnostics.push(
                        Diagnostic::warning(
                            Code::SuspiciousLabel,
                            format!("the rules of `{}` never apply", from.text),
                        )
                        .at(from.span, "its name gives the answer, and they would only keep the run here"),
                    );
                    halts.push(from.clone());
                }
                // Our machines end on entering a state, so such a halt takes one more step.
                Some(answer) if may_halt => {
                    let name = names.fresh(if answer == Verdict::Accept { "accepted" } else { "rejected" });
                    let end = Word::name(names.get(name).to_owned(), from.span);
                    let [other, same, stay] = ["other", "same", "S"].map(|it| Word::bare(it, from.span));
                    self.lines.rule([from.clone(), other, end.clone(), same, stay], from.span);
                    states.push(end.clone());
                    halts.push(end);
                }
                _ => {}
            }
            for (read, Instruction { write, movement, next }, span) in rules {
                self.lines
                    .rule([from.clone(), read, next.unwrap_or_else(|| from.clone()), write, movement], span);
            }
        }
        let accepting = halting::sort(&halts, &mut self.lines, span, self.diagnostics);
        match accepting.iter().any(|state| verdict(&state.text).is_some()) {
            true => self.lines.setting("accept", accepting, span),
            false => self.lines.option("acceptance", "halt", span),
        }
        let first = states.first().map_or(span, |first| first.span);
        self.lines.setting("states", states, first);
    }

    /// The rules of one state. Of two for one symbol the later counts, but the site takes lone digits first.
    fn row(&mut self, from: &Word<'t>, row: Node<'t>) -> Vec<Rule<'t>> {
        let mut rules: Vec<Rule<'t>> = Vec::new();
        let mut positions = FxHashMap::default();
        for (key, value) in self.entries(row, "a map from symbols to instructions") {
            let (symbols, Some(instruction)) = (self.symbols(key), self.instruction(key, value)) else {
                continue;
            };
            let is_digit = matches!(&symbols[..], [only] if only.text.parse::<u8>().is_ok());
            for read in symbols {
                let (position, was_digit) =
                    positions.entry(read.text.clone()).or_insert((rules.len(), is_digit));
                let mut rule = (read, instruction.clone(), key.span());
                let Some(kept) = rules.get_mut(*position) else {
                    rules.push(rule);
                    continue;
                };
                if *was_digit || !is_digit {
                    std::mem::swap(kept, &mut rule);
                    *was_digit = is_digit;
                }
                let message = format!("`{}` has two rules for `{}`", from.text, rule.0.text);
                let warning =
                    Diagnostic::warning(Code::DuplicateRule, message).at(kept.0.span, "this one counts");
                self.diagnostics.push(warning.at(rule.0.span, "and this one is ignored"));
            }
        }
        rules
    }

    /// The symbols in `0`, `[0, 1]` or `'0,1'`.
    fn symbols(&mut self, key: Node<'t>) -> Vec<Word<'t>> {
        let items: Vec<Node<'t>> = key.items().map_or(vec![key], Iterator::collect);
        let mut symbols = Vec::new();
        for item in items {
            let Some(text) =
                self.report(item.text().ok_or_else(|| malformed("expected a symbol", item, "not a symbol")))
            else {
                continue;
            };
            for part in split_at_commas(text) {
                if is_one_character(part) {
                    symbols.push(Word::symbol(part, item.span()));
                } else {
                    let warning =
                        Diagnostic::warning(Code::SuspiciousLabel, format!("`{part}` is never on the tape"));
                    let warning = warning.at(item.span(), "a cell holds one character");
                    self.diagnostics.push(warning.help("for several symbols, write a list such as `[0, 1]`"));
                }
            }
        }
        symbols
    }

    fn instruction(&mut self, key: Node<'t>, value: Node<'t>) -> Option<Instruction<'t>> {
        let plain = |letter| Instruction {
            write: Word::bare("same", value.span()),
            movement: Word::bare(letter, value.span()),
            next: None,
        };
        let instruction = match (value.text(), value.entries()) {
            (Some("L"), _) => Ok(plain("L")),
            (Some("R"), _) => Ok(plain("R")),
            (Some(""), _) => Err(malformed("this has no instruction", key, "expected one after the colon")),
            (Some(name), _) => match self.synonyms.get(name) {
                Some(known) => return known.clone(),
                None => {
                    let mut known: Vec<&str> =
                        self.synonyms.keys().copied().take(100).chain(["L", "R"]).collect();
                    known.sort_unstable();
                    let error = malformed(
                        format!("`{name}` is not an instruction"),
                        value,
                        "not `L`, `R` or a synonym",
                    );
                    Err(error.suggest(value.span(), wording::nearest(name, known)))
                }
            },
            (_, Some(entries)) => spelled_instruction(&entries, value),
            _ => Err(malformed("expected an instruction", value, "found a list")),
        };
        self.report(instruction.map_err(|error| error.note(INSTRUCTION)))
    }
}

fn spelled_instruction<'t>(entries: &Entries<'t>, whole: Node<'t>) -> Result<Instruction<'t>, Diagnostic> {
    let mut write = Word::bare("same", whole.span());
    let mut moved: Option<(Word<'t>, Option<Word<'t>>)> = None;
    for &(key, value) in entries {
        let letter = match key.text().unwrap_or_default() {
            "write" => {
                write = one_symbol(value)?;
                continue;
            }
            "L" => "L",
            "R" => "R",
            other => {
                let error = malformed(
                    format!("an instruction has no key `{other}`"),
                    key,
                    "expected `write`, `L` or `R`",
                );
                return Err(error.suggest(key.span(), wording::nearest(other, ["write", "L", "R"])));
            }
        };
        let next = (!value.is_null()).then(|| state_name(value)).transpose()?;
        if let Some((first, _)) = moved.replace((Word::bare(letter, key.span()), next)) {
            return Err(
                malformed("this instruction has two moves", key, "a second move").at(first.span, "the first")
            );
        }
    }
    let (movement, next) = moved
        .ok_or_else(|| malformed("this instruction has no move", whole, "expected the key `L` or `R`"))?;
    Ok(Instruction { write, movement, next })
}

fn one_symbol(node: Node<'_>) -> Result<Word<'_>, Diagnostic> {
    let text = node.text().filter(|text| is_one_character(text));
    let error = || {
        malformed("a symbol is one character", node, "not a single character")
            .help("a space is written `' '`")
    };
    text.map(|text| Word::symbol(text, node.span())).ok_or_else(error)
}

fn state_name(node: Node<'_>) -> Result<Word<'_>, Diagnostic> {
    let name = node.text().filter(|text| !text.is_empty());
    name.map(|name| Word::name(name, node.span()))
        .ok_or_else(|| malformed("expected the name of a state", node, "not a name"))
}

/// The parts between commas. A comma that is itself a part leaves two empty ones in a row.
fn split_at_commas(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for part in text.split(',') {
        match parts.last_mut() {
            Some(last @ &mut "") if part.is_empty() => *last = ",",
            _ => parts.push(part),
        }
    }
    parts
}
