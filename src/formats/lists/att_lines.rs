//! The lines of an `.att` file, or of a part of one, read into a list of moves.

use std::ops::Range;

use memchr::memchr2;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Fault, MOST_FAULTS, normalized, shown};
use crate::syntax::digits::{number_at, repeated, word_at};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::NameTable;

const LINE_FORMS: &str = "a line is a move, `FROM TO SYMBOL`, or an accepting state, `STATE`";
const NO_WEIGHTS: &str = "remove the weights, as `fstmap --map_type=rmweight` does";
const NO_OUTPUTS: &str =
    "keep one side of a transducer, as OpenFst's `fstproject` and foma's `upper-side net` do";

/// The label of an ε-move in [`Listing::moves`].
pub(super) const EPSILON: u32 = u32::MAX;

/// What a label means to the tools that write these files.
#[derive(PartialEq, Eq)]
pub(super) enum Meaning<'a> {
    Symbol(&'a str),
    Epsilon,
    /// Something that no finite automaton over a fixed alphabet has.
    Unsupported(&'static str),
}

pub(super) fn meaning(label: &str) -> Meaning<'_> {
    match (label, label.as_bytes()) {
        ("<eps>" | "<epsilon>" | "@0@" | "@_EPSILON_SYMBOL_@", _) => Meaning::Epsilon,
        ("@_SPACE_@", _) => Meaning::Symbol(" "),
        ("@_TAB_@", _) => Meaning::Symbol("\t"),
        ("@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@", _) => {
            Meaning::Unsupported("any symbol outside the alphabet")
        }
        (_, [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']) => {
            Meaning::Unsupported("a flag diacritic")
        }
        _ => Meaning::Symbol(label),
    }
}

/// What some lines say. States have the file's numbers, or their numbers in `names`.
#[derive(Default)]
pub(super) struct Listing {
    /// The state that the first line begins with.
    pub first: Option<u32>,
    /// Source, target, and the number of the symbol in `symbols`.
    pub moves: Vec<[u32; 3]>,
    pub accepting: Vec<u32>,
    /// States listed with an infinite weight, which is how OpenFst mentions one that has no other line.
    pub rejecting: Vec<u32>,
    pub symbols: NameTable,
    /// The names of the states, in a file that does not number them.
    pub names: Option<NameTable>,
    pub faults: Vec<Fault>,
    /// Whether some move has a column for its output.
    pub has_outputs: bool,
    /// The fault in the first `a 0`, should the `0` turn out to be an output and not a weight.
    pub doubtful_zero: Option<Fault>,
    tails: Tails,
}

/// How many bytes are read between two looks at the budget.
const STRIDE: usize = 1 << 16;
const TAIL_SLOTS: usize = 1 << 10;

/// The *tail* of a move's line is all that follows its second state. A file has few different tails,
/// so each is understood once and then only recognized.
struct Tails {
    labels: FxHashMap<Box<[u8]>, u32>,
    /// A cache in front of `labels`, for the tails that fit in a word with their line feed.
    short: Box<[(u64, u32); TAIL_SLOTS]>,
}

impl Default for Tails {
    fn default() -> Self {
        Self { labels: FxHashMap::default(), short: Box::new([(0, 0); TAIL_SLOTS]) }
    }
}

impl Listing {
    pub fn of_named_states() -> Self {
        Self { names: Some(NameTable::default()), ..Self::default() }
    }

    /// Adds what these whole lines say. The place of a fault is counted from their start.
    pub fn read_lines(&mut self, text: &str, budget: &Budget) -> Result<(), Stop> {
        let mut reader = AttLineReader { text, listing: self };
        let mut position = 0;
        while position < text.len() && reader.listing.faults.len() < MOST_FAULTS {
            let stride_end = text.len().min(position + STRIDE);
            budget.spend(STRIDE / 8)?;
            budget.grow(&mut reader.listing.moves, (stride_end - position) / "0 0 a\n".len() + 1)?;
            while position < stride_end && reader.listing.faults.len() < MOST_FAULTS {
                if reader.listing.names.is_none() && reader.listing.first.is_some() {
                    position = reader.read_familiar_lines(position, stride_end);
                }
                if position < stride_end {
                    position = reader.read_any_line(position);
                }
            }
        }
        Ok(())
    }
}

struct AttLineReader<'a> {
    text: &'a str,
    listing: &'a mut Listing,
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

impl AttLineReader<'_> {
    /// Reads lines of the commonest forms, and returns where the first other one starts.
    #[inline(never)]
    fn read_familiar_lines(&mut self, mut position: usize, end: usize) -> usize {
        while position < end
            && let Some(next) = self.read_familiar_line(position)
        {
            position = next;
        }
        position
    }

    #[inline]
    fn read_familiar_line(&mut self, position: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let (from, gap) = number_at(bytes, position)?;
        match *bytes.get(gap)? {
            b'\n' | b'\r' => {
                self.listing.accepting.push(from);
                Some(gap + 1 + usize::from(bytes[gap..].starts_with(b"\r\n")))
            }
            b' ' | b'\t' => {
                let (to, gap) = number_at(bytes, gap + 1)?;
                let (label, next) = self.known_tail(gap)?;
                self.listing.moves.push([from, to, label]);
                Some(next)
            }
            _ => None,
        }
    }

    /// The label of the tail after the blank at `gap`, if it has been seen, and the start of the next line.
    #[inline]
    fn known_tail(&mut self, gap: usize) -> Option<(u32, usize)> {
        let (bytes, start) = (self.text.as_bytes(), gap + 1);
        let word = word_at(bytes, start).filter(|_| is_blank(bytes[gap]))?;
        let flipped = word ^ repeated(b'\n');
        let line_feeds = flipped.wrapping_sub(repeated(1)) & !flipped & repeated(0x80);
        let key = word & (line_feeds ^ line_feeds.wrapping_sub(1));
        let after_line_feed = start + line_feeds.trailing_zeros() as usize / 8 + 1;
        let slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - TAIL_SLOTS.ilog2())) as usize;
        if line_feeds != 0 && self.listing.tails.short[slot].0 == key {
            return Some((self.listing.tails.short[slot].1, after_line_feed));
        }
        let (end, next) = line_end(bytes, start);
        let label = *self.listing.tails.labels.get(&bytes[start..end])?;
        if line_feeds != 0 && next == after_line_feed {
            self.listing.tails.short[slot] = (key, label);
        }
        Some((label, next))
    }

    /// Reads one line of any form, and returns the start of the next.
    fn read_any_line(&mut self, start: usize) -> usize {
        let (end, next) = line_end(self.text.as_bytes(), start);
        if let Err(fault) = self.understand(start..end) {
            self.listing.faults.push(fault);
        }
        next
    }

    fn understand(&mut self, line: Range<usize>) -> Result<(), Fault> {
        let mut fields = fields(self.text, line.clone(), is_blank);
        let Some(first) = fields.next() else { return Ok(()) };
        if &self.text[line.clone()] == "--" {
            return Err(Fault::new(
                line,
                "a second machine starts here",
                "keep each machine in a file of its own",
            ));
        }
        let from = self.state(first)?;
        self.listing.first.get_or_insert(from);
        match fields.next() {
            None => self.listing.accepting.push(from),
            // A tail of spaces between tabs is the symbol space, as foma writes it.
            Some(second)
                if fields.next().is_some() || self.text[second.end..line.end].starts_with("\t \t ") =>
            {
                let tail = second.end + 1..line.end;
                let (to, label) = (self.state(second)?, self.label(tail)?);
                self.listing.moves.push([from, to, label]);
            }
            Some(second) => match self.text[second.clone()].parse::<f64>() {
                Ok(0.0) => self.listing.accepting.push(from),
                Ok(f64::INFINITY) => self.listing.rejecting.push(from),
                Ok(_) => {
                    let message = "this is a move with no symbol, or an accepting state with a weight";
                    return Err(Fault::new(
                        line,
                        message,
                        format!("{LINE_FORMS}; weights are not supported"),
                    ));
                }
                Err(_) => {
                    return Err(Fault::new(line, "this move has only two of its three parts", LINE_FORMS));
                }
            },
        }
        Ok(())
    }

    fn state(&mut self, field: Range<usize>) -> Result<u32, Fault> {
        let text = &self.text[field.clone()];
        if let Some(names) = &mut self.listing.names {
            return Ok(names.intern(&normalized(text)));
        }
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Fault::new(
                field,
                format!("{} is not the number of a state", shown(text)),
                LINE_FORMS,
            ));
        }
        text.parse().ok().filter(|&number| number < u32::MAX).ok_or_else(|| {
            let help = format!("number the states from 0 to at most {}", u32::MAX - 1);
            Fault::new(field, format!("the state number {} is too large", shown(text)), help)
        })
    }

    fn label(&mut self, tail: Range<usize>) -> Result<u32, Fault> {
        let text = self.text;
        if let Some(&label) = self.listing.tails.labels.get(text[tail.clone()].as_bytes()) {
            return Ok(label);
        }
        let mut by_tabs = fields(text, tail.clone(), |byte| byte == b'\t');
        let columns: SmallVec<[_; 4]> = match (by_tabs.next(), by_tabs.next()) {
            // A symbol may hold spaces where tabs part it from its copy.
            (Some(input), Some(output)) if text[input.clone()] == text[output.clone()] => {
                let rest = fields(text, output.end..tail.end, is_blank).take(2);
                [input, output].into_iter().chain(rest).collect()
            }
            _ => fields(text, tail.clone(), is_blank).take(4).collect(),
        };
        let input = columns
            .first()
            .cloned()
            .ok_or_else(|| Fault::new(tail.clone(), "this move has no symbol", LINE_FORMS))?;
        self.check_columns(&columns)?;
        let label = match meaning(&text[input.clone()]) {
            Meaning::Symbol(symbol) => self.listing.symbols.intern(&normalized(symbol)),
            Meaning::Epsilon => EPSILON,
            Meaning::Unsupported(what) => {
                let message =
                    format!("{} is not a symbol, but stands for {what}", shown(&text[input.clone()]));
                return Err(Fault::new(
                    input,
                    message,
                    "export a machine whose moves read only plain symbols and ε",
                ));
            }
        };
        self.listing.tails.labels.insert(text[tail].as_bytes().into(), label);
        Ok(label)
    }

    /// Checks that whatever follows a move's symbol only repeats it, or weighs nothing.
    fn check_columns(&mut self, columns: &[Range<usize>]) -> Result<(), Fault> {
        let whole = self.text;
        let text = |column: usize| &whole[columns[column].clone()];
        let is_number = |column| {
            text(column).starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.')
                && text(column).parse::<f64>().is_ok()
        };
        let is_zero = |column| text(column).parse() == Ok(0.0);
        let weighted = |column: usize| {
            let message =
                format!("this move has the weight {}, and weights are not supported", shown(text(column)));
            Fault::new(columns[column].clone(), message, NO_WEIGHTS)
        };
        let translating = || {
            let message = format!(
                "this move reads {} and writes {}, so the file is not an acceptor",
                shown(text(0)),
                shown(text(1))
            );
            Fault::new(columns[0].start..columns[1].end, message, NO_OUTPUTS)
        };
        match columns.len() {
            1 => Ok(()),
            2 | 3 if meaning(text(0)) == meaning(text(1)) => {
                self.listing.has_outputs = true;
                if columns.len() == 2 || is_zero(2) {
                    Ok(())
                } else if text(2).parse::<f64>().is_ok() {
                    Err(weighted(2))
                } else {
                    Err(Fault::new(columns[2].clone(), "this move has too many parts", LINE_FORMS))
                }
            }
            2 if is_number(1) && text(1).contains('.') => {
                if is_zero(1) {
                    Ok(())
                } else {
                    Err(weighted(1))
                }
            }
            2 if text(1) == "0" && !is_number(0) => {
                self.listing.doubtful_zero.get_or_insert_with(translating);
                Ok(())
            }
            2 if is_number(1) => {
                let message = format!(
                    "this move has an output or a weight, {}, so the file is not a plain acceptor",
                    shown(text(1))
                );
                Err(Fault::new(columns[1].clone(), message, format!("{NO_OUTPUTS}; or {NO_WEIGHTS}")))
            }
            2 | 3 => Err(translating()),
            _ => Err(Fault::new(columns[3].clone(), "this move has too many parts", LINE_FORMS)),
        }
    }
}

/// Where the line that holds `position` ends, and where the next starts.
#[inline]
pub(super) fn line_end(bytes: &[u8], position: usize) -> (usize, usize) {
    match memchr2(b'\n', b'\r', &bytes[position..]).map(|offset| position + offset) {
        Some(end) => (end, end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"))),
        None => (bytes.len(), bytes.len()),
    }
}

/// The non-empty runs between separators in a range of the text.
fn fields(text: &str, range: Range<usize>, separates: fn(u8) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut start = range.start;
    text.as_bytes()[range].split(move |&byte| separates(byte)).filter_map(move |field| {
        let range = start..start + field.len();
        start = range.end + 1;
        (!range.is_empty()).then_some(range)
    })
}
