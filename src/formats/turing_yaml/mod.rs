//! turingmachine.io's YAML: the machine itself, or a document whose `source code` holds it.

mod tree;

use rustc_hash::FxHashMap;

use self::tree::{Node, Tree};
use super::lines::Lines;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::fault;
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::body::Word;
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::Budget;
use crate::theory::states::StateId;
use crate::value::Value;

const INSTRUCTION: &str = "an instruction is `L`, `R`, a synonym, or a map such as `{write: 1, R: next}`";

type Entries<'t> = Vec<(Node<'t>, Node<'t>)>;

pub fn read(file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
    let mut found = Diagnostics::default();
    let machine = read_document(file, budget, &mut found).unwrap_or_else(|error| {
        found.push(error);
        None
    });
    found.drop_warnings_if_any_error();
    diagnostics.append(found);
    machine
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
    if reader.diagnostics.has_errors() {
        return Ok(None);
    }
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
        if let Some(blank) = self.report(required("blank", "' '").and_then(one_symbol)) {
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
        let mut states: Vec<Word<'t>> = Vec::new();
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
            if accepts(&from) && row.entries().is_some_and(|rules| !rules.is_empty()) {
                let message = format!("the rules of `{}` never apply", from.text);
                self.diagnostics.push(
                    Diagnostic::warning(Code::SuspiciousLabel, message)
                        .at(from.span, "its name makes this an accepting state, where a run ends")
                        .help("to let the run go on, give it a name that does not start with `accept`"),
                );
            }
            self.row(&from, row);
            states.push(from);
        }
        match states.iter().filter(|state| accepts(state)).cloned().collect::<Vec<_>>() {
            none if none.is_empty() => {
                self.lines.setting("acceptance", [Word::bare("halt", table.span())], table.span())
            }
            accepting => self.lines.setting("accept", accepting, table.span()),
        }
        let first = states.first().map_or(table.span(), |first| first.span);
        self.lines.setting("states", states, first);
        Ok(())
    }

    /// The rules of one state. Of two for one symbol, the later counts.
    fn row(&mut self, from: &Word<'t>, row: Node<'t>) {
        let mut rules: Vec<(Word<'t>, Instruction<'t>, Span)> = Vec::new();
        let mut positions = FxHashMap::default();
        for (key, value) in self.entries(row, "a map from symbols to instructions") {
            let (symbols, Some(instruction)) = (self.symbols(key), self.instruction(key, value)) else {
                continue;
            };
            for read in symbols {
                let position = *positions.entry(read.text.clone()).or_insert(rules.len());
                let rule = (read, instruction.clone(), key.span());
                let Some(earlier) = rules.get_mut(position) else {
                    rules.push(rule);
                    continue;
                };
                let message = format!("`{}` has two rules for `{}`", from.text, rule.0.text);
                let warning =
                    Diagnostic::warning(Code::DuplicateRule, message).at(rule.0.span, "this one counts");
                self.diagnostics.push(warning.at(earlier.0.span, "and this one is ignored"));
                *earlier = rule;
            }
        }
        for (read, Instruction { write, movement, next }, span) in rules {
            self.lines
                .rule([from.clone(), read, next.unwrap_or_else(|| from.clone()), write, movement], span);
        }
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

fn accepts(state: &Word<'_>) -> bool {
    state.text.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("accept"))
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
