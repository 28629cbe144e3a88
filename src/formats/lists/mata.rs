//! Reading the explicit NFAs of the `.mata` format.

use std::borrow::Cow;
use std::ops::Range;

use super::att_lines::line_end;
use super::{Fault, MOST_FAULTS, ReadError, normalized, refuse_if_any, shown};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};

const KEYS: &str =
    "the keys are `%Initial`, `%Final`, `%Alphabet-auto`, `%Alphabet-enum`, `%Alphabet` and `%Epsilon`";

/// Reads an NFA. The starts come first, then the other states in the order of their mention in the moves.
pub(crate) fn read_mata(text: &str, budget: &Budget) -> Result<Nfa, ReadError> {
    let mut lexer = Lexer { text, position: 0 };
    let mut tokens = Vec::new();
    let header = read_header(&mut lexer, &mut tokens).map_err(|fault| ReadError::Faults(vec![fault]))?;
    let mut section = Section::default();
    let mut faults = Vec::new();
    while !lexer.is_done() && faults.len() < MOST_FAULTS {
        budget.spend(8)?;
        budget.grow(&mut section.ends, 2 * Section::BATCH)?;
        if let Some((from, symbol, to)) = lexer.read_plain_move() {
            section.add_label(&text[symbol.clone()], symbol);
            section.add_ends_later([&text[from], &text[to]]);
            continue;
        }
        section.add_waiting_ends();
        let read = lexer.read_line(&mut tokens);
        if let Some(first) = tokens.first().filter(|first| first.begins_with('@')) {
            let help = "keep each machine in a file of its own";
            faults.push(Fault::new(first.range.clone(), "a second machine starts here", help));
            break;
        }
        faults.extend(read.and_then(|()| section.add_line(&mut tokens)).err());
    }
    section.add_waiting_ends();
    if faults.is_empty() && !section.has_initial_line && !section.ends.is_empty() {
        faults.push(Fault::new(header, "this machine has no start", "add a line such as `%Initial q0`"));
    }
    if lexer.is_done() {
        faults.extend(section.undeclared_symbols().take(MOST_FAULTS));
    }
    refuse_if_any(faults)?;
    Ok(section.build(budget)?)
}

/// Reads up to the line that says what the file holds, and returns its place.
fn read_header<'a>(lexer: &mut Lexer<'a>, tokens: &mut Vec<Token<'a>>) -> Result<Range<usize>, Fault> {
    const BEGINNING: &str = "a `.mata` file begins with the line `@NFA-explicit`";
    while tokens.is_empty() && !lexer.is_done() {
        lexer.read_line(tokens)?;
    }
    match &tokens[..] {
        [] => Err(Fault::new(0..0, "this file holds no machine", BEGINNING)),
        [kind] if matches!(&*kind.text, "@NFA-explicit" | "@NFA") => Ok(kind.range.clone()),
        [kind, extra, ..] if matches!(&*kind.text, "@NFA-explicit" | "@NFA") => {
            let message = format!("{} must be on a line of its own", shown(&kind.text));
            Err(Fault::new(extra.range.clone(), message, BEGINNING))
        }
        [kind, ..] if kind.begins_with('@') => Err(Fault::new(
            kind.range.clone(),
            format!("{} sections are not supported", shown(&kind.text)),
            "only `@NFA-explicit` and `@NFA`, which list each move with its symbol, can be read",
        )),
        [first, ..] => Err(Fault::new(first.range.clone(), "the file does not say what it holds", BEGINNING)),
    }
}

struct Token<'a> {
    text: Cow<'a, str>,
    range: Range<usize>,
    quoted: bool,
}

impl Token<'_> {
    fn begins_with(&self, marker: char) -> bool {
        !self.quoted && self.text.starts_with(marker)
    }

    fn is(&self, operator: &str) -> bool {
        !self.quoted && self.text == operator
    }
}

struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    fn is_done(&self) -> bool {
        self.position == self.text.len()
    }

    /// Reads the next line if it is a move as programs write it: three words of plain ASCII, with one
    /// space between them.
    #[inline]
    fn read_plain_move(&mut self) -> Option<(Range<usize>, Range<usize>, Range<usize>)> {
        let bytes = self.text.as_bytes();
        let word = |start: usize, ending: u8| {
            let is_plain = |byte: &u8| matches!(byte, b'&'..=b'?' | b'A'..=b'[' | b']'..=b'~');
            let end = start + bytes[start..].iter().position(|byte| !is_plain(byte))?;
            (end > start && bytes[end] == ending).then_some(start..end)
        };
        let from = word(self.position, b' ')?;
        let symbol = word(from.end + 1, b' ')?;
        let to = word(symbol.end + 1, b'\n')?;
        self.position = to.end + 1;
        Some((from, symbol, to))
    }

    /// Replaces `tokens` with those of the next line, which a final `\` continues.
    fn read_line(&mut self, tokens: &mut Vec<Token<'a>>) -> Result<(), Fault> {
        tokens.clear();
        let bytes = self.text.as_bytes();
        loop {
            match &bytes[self.position..] {
                [] => return Ok(()),
                [b' ' | b'\t', ..] => self.position += 1,
                [b'\n', ..] => {
                    self.position += 1;
                    return Ok(());
                }
                [b'\r' | b'#', ..] => {
                    self.position = line_end(bytes, self.position).1;
                    return Ok(());
                }
                [b'\\', b'\n' | b'\r', ..] => self.position = line_end(bytes, self.position).1,
                [b'"', ..] => tokens.push(self.read_quoted()?),
                rest => {
                    let ends_token = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'#');
                    let range =
                        self.position..self.position + rest.iter().position(ends_token).unwrap_or(rest.len());
                    self.position = range.end;
                    tokens.push(Token { text: normalized(&self.text[range.clone()]), range, quoted: false });
                }
            }
        }
    }

    /// Within quotes, `\"` and `\\` stand for their second characters.
    fn read_quoted(&mut self) -> Result<Token<'a>, Fault> {
        let start = self.position;
        let mut text = String::new();
        let mut rest = self.text[start + 1..].chars();
        loop {
            match rest.next() {
                Some('"') => break,
                Some('\\') if rest.as_str().starts_with(['"', '\\']) => text.extend(rest.next()),
                Some('\n' | '\r') | None => {
                    let end;
                    (end, self.position) = line_end(self.text.as_bytes(), start);
                    return Err(Fault::new(
                        start..end,
                        "this quote is never closed",
                        "end it with `\"` on the same line",
                    ));
                }
                Some(character) => text.push(character),
            }
        }
        self.position = self.text.len() - rest.as_str().len();
        Ok(Token { text: normalized(&text).into_owned().into(), range: start..self.position, quoted: true })
    }
}

/// What the lines of a section say. Keys may come before or after the moves.
#[derive(Default)]
struct Section<'a> {
    states: NameTable,
    starts: Vec<StateId>,
    has_initial_line: bool,
    accepting: Vec<Cow<'a, str>>,
    declared_states: Vec<Cow<'a, str>>,
    /// The source and the target of each move in turn.
    ends: Vec<u32>,
    /// The names of the ends that have yet to be numbered.
    waiting_ends: Vec<&'a str>,
    /// For each move, the number of its label in `labels`.
    move_labels: Vec<u32>,
    labels: NameTable,
    first_uses: Vec<Range<usize>>,
    declared_symbols: Option<NameTable>,
    epsilons: NameTable,
}

impl<'a> Section<'a> {
    const BATCH: usize = 256;

    fn add_line(&mut self, tokens: &mut Vec<Token<'a>>) -> Result<(), Fault> {
        if let Some(empty) = tokens.iter().find(|token| token.text.is_empty()) {
            let help = "for a move that reads nothing, declare a symbol with `%Epsilon`";
            return Err(Fault::new(empty.range.clone(), "a state or a symbol cannot be empty", help));
        }
        match &tokens[..] {
            [] => Ok(()),
            [key, ..] if key.begins_with('%') => {
                let key = tokens.remove(0);
                self.add_key(&key, tokens)
            }
            [from, symbol, to] => {
                self.add_label(&symbol.text, symbol.range.clone());
                self.ends.extend([from, to].map(|end| self.states.intern(&end.text)));
                Ok(())
            }
            [first, .., last] | [first @ last] => Err(Fault::new(
                first.range.start..last.range.end,
                format!("a move has three parts, and this has {}", tokens.len()),
                "write `FROM SYMBOL TO`, with double quotes around a part that holds a space or `#`",
            )),
        }
    }

    #[inline]
    fn add_label(&mut self, symbol: &str, place: Range<usize>) {
        let label = self.labels.intern(symbol);
        if label as usize == self.first_uses.len() {
            self.first_uses.push(place);
        }
        self.move_labels.push(label);
    }

    #[inline]
    fn add_ends_later(&mut self, ends: [&'a str; 2]) {
        self.waiting_ends.extend(ends);
        if self.waiting_ends.len() >= Self::BATCH {
            self.add_waiting_ends();
        }
    }

    fn add_waiting_ends(&mut self) {
        self.states.intern_batch(&self.waiting_ends, &mut self.ends);
        self.waiting_ends.clear();
    }

    fn add_key(&mut self, key: &Token, values: &mut Vec<Token<'a>>) -> Result<(), Fault> {
        if matches!(&*key.text, "%Initial" | "%Final") {
            if let Some(operator) = values.iter().find(|value| value.is("&") || value.begins_with('!')) {
                let message = format!("a formula in {} is not supported", shown(&key.text));
                return Err(Fault::new(
                    operator.range.clone(),
                    message,
                    "list the states, with spaces between them",
                ));
            }
            values.retain(|value| !value.is("|"));
        }
        let has_values = !values.is_empty();
        let values = values.drain(..).map(|value| value.text);
        let add_to = |table: &mut NameTable, values: &mut dyn Iterator<Item = Cow<str>>| {
            for value in values {
                table.intern(&value);
            }
        };
        match &*key.text {
            "%Initial" => {
                self.has_initial_line = true;
                self.starts.extend(values.map(|name| StateId(self.states.intern(&name))));
            }
            "%Final" => self.accepting.extend(values),
            "%States" | "%States-enum" => self.declared_states.extend(values),
            "%Epsilon" => add_to(&mut self.epsilons, &mut { values }),
            "%Alphabet" if !has_values => {}
            "%Alphabet" | "%Alphabet-enum" => {
                add_to(self.declared_symbols.get_or_insert_default(), &mut { values })
            }
            "%Alphabet-auto" | "%Alphabet-numbers" | "%Alphabet-chars" | "%Alphabet-utf" | "%States-auto"
            | "%Name" => {}
            other => {
                return Err(Fault::new(
                    key.range.clone(),
                    format!("{} is not a known key", shown(other)),
                    KEYS,
                ));
            }
        }
        Ok(())
    }

    fn is_epsilon(&self, label: &str) -> bool {
        self.epsilons.find(label).is_some()
    }

    fn undeclared_symbols(&self) -> impl Iterator<Item = Fault> {
        let is_missing =
            |label| self.declared_symbols.as_ref().is_some_and(|declared| declared.find(label).is_none());
        let uses = self.labels.iter().zip(&self.first_uses);
        uses.filter(move |&(label, _)| is_missing(label) && !self.is_epsilon(label)).map(|(label, range)| {
            let help = "add it to the alphabet's line, or write `%Alphabet-auto` instead";
            Fault::new(range.clone(), format!("the symbol {} is not in the alphabet", shown(label)), help)
        })
    }

    fn build(mut self, budget: &Budget) -> Result<Nfa, Stop> {
        let symbols = self.declared_symbols.as_ref().unwrap_or(&self.labels);
        let alphabet = Alphabet::new(symbols.iter().filter(|symbol| !self.is_epsilon(symbol)));
        let symbols: Vec<_> = self.labels.iter().map(|label| alphabet.find(label)).collect();
        let mut accepting = Vec::new();
        for names in self.accepting.chunks(Self::BATCH) {
            self.states.intern_batch(&names.iter().map(|name| &**name).collect::<Vec<_>>(), &mut accepting);
        }
        for name in &self.declared_states {
            self.states.intern(name);
        }
        if self.starts.is_empty() {
            // The language is empty, and every machine here has a start.
            self.starts.push(StateId(self.states.fresh("start")));
        }

        let size = self.states.len();
        let mut placed = StateSet::default();
        let order: Vec<StateId> = self
            .starts
            .iter()
            .copied()
            .chain(StateId::all(size))
            .filter(|&state| placed.insert(state))
            .collect();
        let mut numbers = vec![StateId(0); size];
        StateId::all(size).zip(&order).for_each(|(number, state)| numbers[state.index()] = number);

        let mut nfa = NfaBuilder::new(alphabet, size);
        nfa.reserve_moves(self.move_labels.len(), budget)?;
        self.starts.iter().for_each(|start| nfa.add_start(numbers[start.index()]));
        accepting.iter().for_each(|&state| nfa.add_accepting(numbers[state as usize]));
        for (&[from, to], label) in self.ends.as_chunks().0.iter().zip(self.move_labels) {
            nfa.add_move(numbers[from as usize], symbols[label as usize], numbers[to as usize]);
        }
        let names = StateNames::from(self.states);
        Ok(nfa.build(if order.is_sorted() { names } else { names.select(order) }))
    }
}
