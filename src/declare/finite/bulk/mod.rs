//! A short cut for the bodies that programs write: plain settings and rules, and no table.
//!
//! Such a body may have millions of rules, so its two halves are read side by side, from their bytes and
//! with no tokens. At anything unusual, and at any error, the short cut gives up without a trace and the
//! body is read in full.

mod plain_lines;

use std::ops::Range;

use smallvec::SmallVec;

use self::plain_lines::{Mentions, NAMED, PlainLines, Series};
use super::build::missing_moves;
use crate::declare::settings::Settings;
use crate::declare::shape::Shape;
use crate::declare::symbols::{Read, Symbols};
use crate::declare::{Body, Declaration, Findings, states};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::body::scanner::Scanner;
use crate::syntax::body::{self, Lines};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::Budget;
use crate::theory::finite::parallel::join;
use crate::theory::finite::{BATCH, Dfa, NfaBuilder, empty_table, number_by_grid};
use crate::theory::states::{NameTable, Naming, StateId, StateNames, StateSet};
use crate::value::Value;

/// The machine, with its warnings added to `findings`, if the body is plain and has no error.
pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let Body::Written(file, span) = declaration.body else { return None };
    let (kind, budget) = (declaration.kind, declaration.budget);
    let own = &mut Findings::default();
    let (mut halves, stem) = read_halves(&file.text[..span.end()], span.start(), budget)?;

    let [alphabet_line, missing_line] = other_settings(&halves, file, kind)?;
    let read_setting = |line: Option<Span>, findings: &mut Findings| {
        let body = Body::Written(file, line.unwrap_or(span.before()));
        Settings::read(&Declaration { body, ..*declaration }, findings)
    };
    let missing = read_setting(missing_line, own);
    let missing_moves_reject = missing.option("missing", own).is_some();
    let mut symbols = Symbols::of(declaration, &read_setting(alphabet_line, own), own);
    let (alphabet, meanings) = understand_fields(&halves, file, kind, &mut symbols, own)?;

    let (names, [declared, starts, accept]) = number_states(&mut halves, stem, budget)?;
    let size = names.cells.len();
    let (names, starts) = (StateNames::new(names), starts.filter(|starts| !starts.keys.is_empty())?);
    let listed = |list: &Mentions| list.keys.iter().copied().map(StateId).collect::<StateSet>();
    if declared.as_ref().is_some_and(|declared| listed(declared).len() != size) {
        return None;
    }
    let accepting = accept.as_ref().map(listed).unwrap_or_default();
    let moves = Moves { halves: &halves, meanings: &meanings, budget };
    let (value, reached, incomplete): (Value, _, _) = if kind == Kind::Dfa {
        let &[start] = &starts.keys[..] else { return None };
        let table = moves.table(size, &alphabet)?;
        let dfa = Dfa::from_table(alphabet, size, table, StateId(start), accepting, names.clone());
        let reached = dfa.reachable_states(budget).ok()?;
        let incomplete =
            (!missing_moves_reject && !dfa.is_complete()).then(|| missing_moves(&dfa, declaration));
        (dfa.into(), reached, incomplete)
    } else {
        let mut nfa = moves.builder(size, alphabet)?;
        listed(&starts).iter().for_each(|state| nfa.add_start(state));
        accepting.iter().for_each(|state| nfa.add_accepting(state));
        let nfa = nfa.build(names.clone());
        let reached = nfa.reachable_states(budget).ok()?;
        (nfa.into(), reached, None)
    };

    if accept.is_none() {
        own.push(states::no_accepting_state(declaration));
    }
    if reached.len() < size {
        let lists = declared.iter().chain([&starts]).chain(&accept);
        // `states:` mentions them all, and usually comes before the rules.
        let is_listed_first = declared.as_ref().is_some_and(|declared| {
            halves
                .iter()
                .filter_map(|half| half.ends.offsets.first())
                .all(|rule| declared.offsets.last() < Some(rule))
        });
        let rules = halves.iter().filter(|_| !is_listed_first).map(|half| &half.ends);
        let offsets = first_offsets(size, lists.chain(rules));
        let place = |state: StateId| {
            let offset = offsets[state.index()] as usize;
            file.span(Scanner::new(&file.text, offset).state().map_or(offset..offset, |(_, place)| place))
        };
        states::warn_unreached(
            reached.complement(size).iter(),
            &reached,
            |state| names.name(state),
            place,
            own,
        );
    }
    incomplete.into_iter().for_each(|warning| own.push(warning));
    (!own.has_errors()).then(|| {
        findings.diagnostics.append(std::mem::take(&mut own.diagnostics));
        value
    })
}

/// Reads the text from `start` on, and returns the stem of the serial names too.
fn read_halves<'s>(text: &'s str, start: usize, budget: &Budget) -> Option<([PlainLines<'s>; 2], &'s str)> {
    let length = text.len() - start;
    let mut second = Scanner::new(text, start + length / 2);
    second.skip_to_line_end();
    let first = Scanner::new(&text[..second.position()], start);
    // The last rule shows best what the states are called, for a long setting may fill half the body.
    let last_rule = text[start..].rsplit('\n').find(|line| line.contains(['>', '→'])).unwrap_or("");
    let sample = Scanner::new(last_rule.trim_start(), 0).state().map_or("", |(name, _)| name);
    let stem = sample.trim_end_matches(|last: char| last.is_ascii_digit());
    let stem = if stem.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') { stem } else { "" };
    let series = Series { stem, limit: (length / 4 + 1000) as u32 };
    let own_budget = budget.clone();
    let (first, second) = join(
        length / 2,
        || plain_lines::read(first, series, budget),
        move || plain_lines::read(second, series, &own_budget),
    );
    Some(([first?, second?], stem))
}

/// The lines of `alphabet:` and `missing:`, if there are no more.
fn other_settings(halves: &[PlainLines<'_>; 2], file: &SourceFile, kind: Kind) -> Option<[Option<Span>; 2]> {
    let mut lines = [None; 2];
    for (name, line) in halves.iter().flat_map(|half| &half.settings) {
        let known = match *name {
            "alphabet" => &mut lines[0],
            "missing" if kind == Kind::Dfa => &mut lines[1],
            _ => return None,
        };
        let stands_alone = Lines::new(file, line.clone(), kind).count() == 1;
        (stands_alone && known.replace(file.span(line.clone())).is_none()).then_some(())?;
    }
    Some(lines)
}

/// For each half and each of its fields, the symbols that it reads. `None` is ε.
type Meanings = Vec<Vec<SmallVec<[Option<Symbol>; 2]>>>;

/// Works out the alphabet and what each field reads, by the ordinary lexer and checks.
fn understand_fields(
    halves: &[PlainLines<'_>; 2],
    file: &SourceFile,
    kind: Kind,
    symbols: &mut Symbols,
    findings: &mut Findings,
) -> Option<(Alphabet, Meanings)> {
    let mut understand = |range: &Range<usize>| {
        let field = body::field(file, range.clone(), kind)
            .filter(|field| !field.words().iter().any(|it| it.is_regex()))?;
        symbols.reads(&field, Shape::of(kind), findings)
    };
    let reads = halves.iter().map(|half| half.field_places.iter().map(&mut understand).collect());
    let reads: Vec<Vec<_>> = reads.collect::<Option<_>>()?;
    let (alphabet, places) = symbols.finish(findings);
    let symbol = |&(read, _): &(Read, Span)| match read {
        Read::Symbol(symbol) => Some(Some(places[symbol.0 as usize])),
        Read::Epsilon => Some(None),
        Read::Any | Read::Other | Read::Regex => None,
    };
    let meanings =
        reads.iter().map(|half| half.iter().map(|field| field.iter().map(symbol).collect()).collect());
    Some((alphabet, meanings.collect::<Option<_>>()?))
}

/// Each name has a *cell*: its serial number, or else its number among the others, counted on from those.
struct CellNames {
    stem: String,
    serials: u32,
    others: NameTable,
    /// The cell of each state.
    cells: Vec<u32>,
}

impl Naming for CellNames {
    fn write(&self, state: StateId, out: &mut String) {
        let cell = self.cells[state.index()];
        match cell.checked_sub(self.serials) {
            Some(number) => out.push_str(self.others.get(number)),
            None => out.extend([&self.stem, itoa::Buffer::new().format(cell)]),
        }
    }
}

/// Replaces every key by its state's number, and takes out the lists `states:`, `start:` and `accept:`.
fn number_states(
    halves: &mut [PlainLines<'_>; 2],
    stem: &str,
    budget: &Budget,
) -> Option<(CellNames, [Option<Mentions>; 3])> {
    let serials = halves[0].highest_serial.max(halves[1].highest_serial) + 1;
    let mut others = NameTable::default();
    let mut lists = [None, None, None];
    for (position, half) in halves.iter_mut().enumerate() {
        let names = std::mem::take(&mut half.names);
        let numbers: Vec<u32> = if position == 0 {
            others = names;
            (0..others.len() as u32).collect()
        } else {
            names.iter().map(|name| others.intern(name)).collect()
        };
        for mentions in half.lists.iter_mut().map(|(_, list)| list).chain([&mut half.ends]) {
            budget.spend(mentions.keys.len()).ok()?;
            for key in mentions.keys.iter_mut().filter(|key| **key >= NAMED) {
                *key = serials + numbers[(*key - NAMED) as usize];
            }
        }
        for (name, list) in half.lists.drain(..) {
            let position = ["states", "start", "accept"].iter().position(|&known| known == name)?;
            lists[position].replace(list).is_none().then_some(())?;
        }
    }

    budget.reserve::<[u32; 2]>(serials as usize + others.len()).ok()?;
    let (mut grid, mut cells, mut numbers) =
        (vec![0; serials as usize + others.len()], Vec::new(), Vec::new());
    let ([declared, starts, accept], [first, second]) = (&mut lists, halves);
    let in_order = declared.iter_mut().chain(starts).chain([&mut first.ends, &mut second.ends]).chain(accept);
    for batch in in_order.flat_map(|mentions| mentions.keys.chunks_mut(BATCH)) {
        budget.spend(batch.len()).ok()?;
        numbers.clear();
        number_by_grid(&mut grid, |cell| cell as usize, batch, &mut cells, &mut numbers);
        batch.copy_from_slice(&numbers);
    }
    Some((CellNames { stem: stem.to_owned(), serials, others, cells }, lists))
}

/// Where in the text each state is first mentioned.
fn first_offsets<'m>(size: usize, mentions: impl Iterator<Item = &'m Mentions>) -> Vec<u32> {
    let mut firsts = vec![u32::MAX; size];
    for mentions in mentions {
        for (&state, &offset) in mentions.keys.iter().zip(&mentions.offsets) {
            firsts[state as usize] = firsts[state as usize].min(offset);
        }
    }
    firsts
}

struct Moves<'a> {
    halves: &'a [PlainLines<'a>; 2],
    meanings: &'a Meanings,
    budget: &'a Budget,
}

impl Moves<'_> {
    #[inline]
    fn try_for_each(&self, mut visit: impl FnMut(u32, &[Option<Symbol>], u32) -> Option<()>) -> Option<()> {
        for (half, meanings) in self.halves.iter().zip(self.meanings) {
            for (&[from, to], &field) in half.ends.keys.as_chunks().0.iter().zip(&half.fields) {
                let symbols = &meanings[field as usize];
                self.budget.spend(symbols.len()).ok()?;
                // A rule that reads `∅` has no moves, yet can be wrong.
                (!symbols.is_empty()).then_some(())?;
                visit(from, symbols, to)?;
            }
        }
        Some(())
    }

    fn table(&self, size: usize, alphabet: &Alphabet) -> Option<Vec<u32>> {
        let (mut table, width) = (empty_table(size, alphabet, self.budget).ok()?, alphabet.len());
        self.try_for_each(|from, symbols, to| {
            for &symbol in symbols {
                let earlier = std::mem::replace(&mut table[from as usize * width + symbol?.index()], to);
                (earlier == Dfa::NO_MOVE || earlier == to).then_some(())?;
            }
            Some(())
        })?;
        Some(table)
    }

    fn builder(&self, size: usize, alphabet: Alphabet) -> Option<NfaBuilder> {
        let (mut nfa, mut count) = (NfaBuilder::new(alphabet, size), 0usize);
        self.try_for_each(|_, symbols, _| count.checked_add(symbols.len()).map(|sum| count = sum))?;
        nfa.reserve_moves(count, self.budget).ok()?;
        self.try_for_each(|from, symbols, to| {
            symbols.iter().for_each(|&symbol| nfa.add_move(StateId(from), symbol, StateId(to)));
            Some(())
        })?;
        Some(nfa)
    }
}
