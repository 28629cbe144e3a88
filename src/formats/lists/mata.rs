//! Reading the NFAs of the `.mata` format.

use std::borrow::Cow;
use std::ops::Range;

use super::formula::{self, Formula, SIGNS, Step};
use super::mata_lines::{Lexer, Token};
use super::{Fault, MOST_FAULTS, ReadError, refuse_if_any, shown};
use crate::formats::assignments::cubes::MOST_VARIABLES;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};

/// For each label, the symbols that it reads. `None` is ε.
type Readings = Vec<Vec<Option<Symbol>>>;

const SECTIONS: [&str; 5] = ["@NFA-explicit", "@NFA", "@NFA-bits", "@DFA-explicit", "@DFA-bits"];
const KEYS: &str =
    "the keys are `%Initial`, `%Final`, `%Alphabet-auto`, `%Alphabet-enum`, `%Alphabet` and `%Epsilon`";

/// Reads an NFA. The starts come first, then the other states in the order of their mention in the moves.
pub(crate) fn read_mata(text: &str, budget: &Budget) -> Result<Nfa, ReadError> {
    let mut lexer = Lexer { text, position: 0 };
    let mut tokens = Vec::new();
    let header = read_header(&mut lexer, &mut tokens).map_err(|fault| ReadError::Faults(vec![fault]))?;
    let mut section =
        Section { text, is_bits: text[header.clone()].ends_with("-bits"), ..Section::default() };
    let mut faults = Vec::new();
    while !lexer.is_done() && faults.len() < MOST_FAULTS {
        budget.spend(8)?;
        budget.grow(&mut section.ends, 2 * Section::BATCH)?;
        if !section.is_bits
            && let Some((from, symbol, to)) = lexer.read_plain_move()
        {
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
    section.build(budget)
}

/// Reads up to the line that says what the file holds, and returns its place.
fn read_header<'a>(lexer: &mut Lexer<'a>, tokens: &mut Vec<Token<'a>>) -> Result<Range<usize>, Fault> {
    const BEGINNING: &str = "a `.mata` file begins with the line `@NFA-explicit`";
    while tokens.is_empty() && !lexer.is_done() {
        lexer.read_line(tokens)?;
    }
    match &tokens[..] {
        [] => Err(Fault::new(0..0, "this file holds no machine", BEGINNING)),
        [kind] if SECTIONS.contains(&&*kind.text) => Ok(kind.range.clone()),
        [kind, extra, ..] if SECTIONS.contains(&&*kind.text) => {
            let message = format!("{} must be on a line of its own", shown(&kind.text));
            Err(Fault::new(extra.range.clone(), message, BEGINNING))
        }
        [kind, ..] if kind.begins_with('@') => Err(Fault::new(
            kind.range.clone(),
            format!("{} sections are not supported", shown(&kind.text)),
            "only `@NFA-explicit`, `@NFA` and `@NFA-bits` can be read",
        )),
        [first, ..] => Err(Fault::new(first.range.clone(), "the file does not say what it holds", BEGINNING)),
    }
}

/// What the lines of a section say. Keys may come before or after the moves.
#[derive(Default)]
struct Section<'a> {
    text: &'a str,
    /// Whether a move has a formula over `variables` in place of a symbol.
    is_bits: bool,
    variables: NameTable,
    /// One for each label.
    formulas: Vec<Formula>,
    /// The `%Initial` and `%Final` lines that are not plain lists, which wait until all states are known.
    state_formulas: Vec<(Token<'a>, Vec<Token<'a>>)>,
    /// Whether each symbol is written after an `a`.
    has_marked_symbols: bool,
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
                self.add_key(key, tokens)
            }
            [from, rest @ ..] if self.is_bits => self.add_guarded_move(from, rest),
            [from, symbol, to] | [from, symbol, _, to] if tokens.len() == 3 || tokens[2].is("&") => {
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

    /// `FROM FORMULA TO`, perhaps with `&` before the target.
    fn add_guarded_move(&mut self, from: &Token<'a>, rest: &[Token<'a>]) -> Result<(), Fault> {
        let is_false = |token: &Token<'a>| token.is("false") || token.is("\\false");
        let (guard, to) = match rest {
            // This only mentions a state that has no moves.
            [guard] | [guard, _] if is_false(guard) => {
                self.states.intern(&from.text);
                return Ok(());
            }
            [guard @ .., and, to] if and.is("&") && !guard.is_empty() => (guard, to),
            [guard @ .., to] if !guard.is_empty() && (to.quoted || !to.text.contains(SIGNS)) => (guard, to),
            _ => {
                let line = from.range.start..rest.last().unwrap_or(from).range.end;
                return Err(Fault::new(line, "this move does not end in a state", "write `FROM FORMULA TO`"));
            }
        };
        let place = guard[0].range.start..guard[guard.len() - 1].range.end;
        if self.labels.find(&self.text[place.clone()]).is_none() {
            let mut steps = Vec::new();
            for token in guard {
                formula::scan(&self.text[token.range.clone()], token.range.start, &mut steps, |name| {
                    match name {
                        "true" | "false" => Step::Constant(name == "true"),
                        _ => Step::Name(self.variables.intern(name)),
                    }
                });
            }
            if self.variables.len() > MOST_VARIABLES {
                let message = format!("there are more than {MOST_VARIABLES} variables by here");
                return Err(Fault::new(place, message, "list the symbols in an `@NFA-explicit` section"));
            }
            self.formulas.push(Formula::parse(&steps, false, place.clone())?);
        }
        self.add_label(&self.text[place.clone()], place);
        self.ends.extend([from, to].map(|end| self.states.intern(&end.text)));
        Ok(())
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

    fn add_key(&mut self, key: Token<'a>, values: &mut Vec<Token<'a>>) -> Result<(), Fault> {
        self.has_initial_line |= key.is("%Initial");
        let is_formula = |value: &Token<'a>| {
            !value.quoted && (value.text.contains(SIGNS) || value.text.starts_with('\\'))
                || self.is_bits && (value.is("true") || value.is("false"))
        };
        if (key.is("%Initial") || key.is("%Final")) && values.iter().any(is_formula) {
            self.state_formulas.push((key, std::mem::take(values)));
            return Ok(());
        }
        let has_values = !values.is_empty();
        let values = values.drain(..).map(|value| value.text);
        let add_to = |table: &mut NameTable, values: &mut dyn Iterator<Item = Cow<str>>| {
            for value in values {
                table.intern(&value);
            }
        };
        match &*key.text {
            "%Initial" => self.starts.extend(values.map(|name| StateId(self.states.intern(&name)))),
            "%Final" => self.accepting.extend(values),
            "%States" | "%States-enum" => self.declared_states.extend(values),
            "%Epsilon" => add_to(&mut self.epsilons, &mut { values }),
            "%Alphabet-marked" => self.has_marked_symbols = true,
            "%Alphabet" | "%Alphabet-enum" if self.is_bits => {}
            "%Alphabet" if !has_values => {}
            "%Alphabet" | "%Alphabet-enum" => {
                add_to(self.declared_symbols.get_or_insert_default(), &mut { values })
            }
            "%Alphabet-auto" | "%Alphabet-numbers" | "%Alphabet-chars" | "%Alphabet-utf" | "%States-auto"
            | "%States-marked" | "%Name" => {}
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

    /// Adds the states that the formulas of `%Initial` and `%Final` pick.
    fn settle_formulas(&mut self, accepting: &mut Vec<u32>) -> Result<(), Fault> {
        let mut parsed = Vec::new();
        for (key, values) in std::mem::take(&mut self.state_formulas) {
            let mut steps = Vec::new();
            for Token { text, range, quoted } in &values {
                // A name such as `(p,q)` is no formula if a move has it.
                if *quoted || text.len() > 1 && self.states.find(text).is_some() {
                    steps.push((Step::Name(self.states.intern(text)), range.clone()));
                    continue;
                }
                formula::scan(&self.text[range.clone()], range.start, &mut steps, |name| match name {
                    "true" | "false" if self.is_bits => Step::Constant(name == "true"),
                    _ => Step::Name(self.states.intern(&super::normalized(name))),
                });
            }
            let whole = values[0].range.start..values[values.len() - 1].range.end;
            parsed.push((key.is("%Initial"), Formula::parse(&steps, true, whole.clone())?, whole));
        }
        for (is_initial, formula, whole) in parsed {
            let picked = formula.states(&self.states, whole)?;
            match is_initial {
                true => self.starts.extend(picked.into_iter().map(StateId)),
                false => accepting.extend(picked),
            }
        }
        Ok(())
    }

    /// The alphabet, and what each label reads.
    fn readings(&self, budget: &Budget) -> Result<(Alphabet, Readings), Stop> {
        if self.is_bits {
            let symbols = formula::symbols(&self.formulas, &self.variables, budget)?;
            let alphabet = Alphabet::new(symbols.iter().map(|(text, _)| text));
            let mut readings = vec![Vec::new(); self.formulas.len()];
            for (text, labels) in &symbols {
                labels.iter().for_each(|&label| readings[label as usize].push(alphabet.find(text)));
            }
            return Ok((alphabet, readings));
        }
        let symbols = self.declared_symbols.as_ref().unwrap_or(&self.labels);
        let alphabet = Alphabet::new(symbols.iter().filter_map(|label| self.symbol(label)));
        let readings = self
            .labels
            .iter()
            .map(|label| vec![self.symbol(label).and_then(|it| alphabet.find(it))])
            .collect();
        Ok((alphabet, readings))
    }

    /// The symbol that a label stands for, unless that is ε.
    fn symbol<'t>(&self, label: &'t str) -> Option<&'t str> {
        let unmarked = label.strip_prefix('a').filter(|rest| self.has_marked_symbols && !rest.is_empty());
        (!self.is_epsilon(label)).then_some(unmarked.unwrap_or(label))
    }

    fn build(mut self, budget: &Budget) -> Result<Nfa, ReadError> {
        let (alphabet, readings) = self.readings(budget)?;
        let mut accepting = Vec::new();
        for names in self.accepting.chunks(Self::BATCH) {
            self.states.intern_batch(&names.iter().map(|name| &**name).collect::<Vec<_>>(), &mut accepting);
        }
        for name in &self.declared_states {
            self.states.intern(name);
        }
        self.settle_formulas(&mut accepting).map_err(|fault| ReadError::Faults(vec![fault]))?;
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
        nfa.reserve_moves(
            self.move_labels.iter().map(|&label| readings[label as usize].len()).sum(),
            budget,
        )?;
        self.starts.iter().for_each(|start| nfa.add_start(numbers[start.index()]));
        accepting.iter().for_each(|&state| nfa.add_accepting(numbers[state as usize]));
        for (&[from, to], label) in self.ends.as_chunks().0.iter().zip(self.move_labels) {
            for &symbol in &readings[label as usize] {
                nfa.add_move(numbers[from as usize], symbol, numbers[to as usize]);
            }
        }
        let names = StateNames::from(self.states);
        Ok(nfa.build(if order.is_sorted() { names } else { names.select(order) }))
    }
}
