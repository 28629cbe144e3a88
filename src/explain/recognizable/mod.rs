//! Traces of Turing machines, stack machines and transducers, and derivations in unrestricted grammars.

mod conversions;
mod grammar;
mod halting;
mod partitions;
mod stacks;
mod tapes;
mod transducer;

use unicode_segmentation::UnicodeSegmentation;

pub(crate) use self::conversions::conversion;
pub(crate) use self::grammar::derivation;
pub(crate) use self::halting::halting;
pub(crate) use self::partitions::minimization;
pub(crate) use self::stacks::{mpda_walker, trace_mpda};
pub(crate) use self::tapes::{tm_walker, trace_tm};
pub(crate) use self::transducer::{trace_transducer, transducer_walker};
use crate::diagnostic::wording;
use crate::document::{Cell, Document, Frame, Table, Text, formal, limits, strong, text};
use crate::print::spelling;
use crate::theory::alphabet::Alphabet;
use crate::theory::states::{StateId, StateNames};
use crate::theory::turing::Verdict;

/// The most symbols of a word, a stack or one side of a tape that a configuration shows.
const SYMBOLS_SHOWN: usize = 30;

/// Which configurations of a run of some number of steps are shown: the first and the last.
#[derive(Clone, Copy)]
struct ShownSteps {
    steps: u64,
}

impl ShownSteps {
    const HALF: u64 = limits::STEPS as u64 / 2;

    /// How many configurations in the middle are left out.
    fn left_out(self) -> u64 {
        self.steps.saturating_sub(2 * Self::HALF - 1)
    }

    fn has(self, step: u64) -> bool {
        !(Self::HALF..Self::HALF + self.left_out()).contains(&step)
    }

    /// Adds the entries of the configurations shown, with a line in place of those left out.
    fn add<T>(self, document: &mut Document, mut entries: Vec<T>, add: impl Fn(&mut Document, Vec<T>)) {
        if self.left_out() > 0 {
            let last = entries.split_off(Self::HALF as usize);
            add(document, std::mem::replace(&mut entries, last));
            document
                .cut(format!("The middle of the run, {}, is left out.", counted(self.left_out(), "step")));
        }
        add(document, entries);
    }

    fn add_table(self, document: &mut Document, header: &[String], rows: Vec<Vec<Cell>>) {
        self.add(document, rows, |document, rows| {
            let titles = header.iter().map(|title| Text::from(title.as_str()));
            document.table(Table { rows, ..Table::new(titles).with_row_titles(1) });
        });
    }
}

fn counted(count: u64, thing: &str) -> String {
    format!("{} {thing}{}", wording::grouped(count), if count == 1 { "" } else { "s" })
}

fn name(names: &StateNames, state: StateId) -> String {
    clipped(&names.name(state))
}

fn clipped(text: &str) -> String {
    wording::clip(text, limits::ITEM_CHARACTERS).into_owned()
}

/// A symbol, in quotes where it could not be seen, or would pass for the empty word.
fn visible(symbol: &str) -> String {
    let misleads = symbol == "ε" || symbol.contains(|c: char| c.is_whitespace() || c.is_control());
    if misleads { clipped(&spelling::symbol(symbol)) } else { clipped(symbol) }
}

/// The first symbols of a string, and `…` if there are more.
fn beginning<'a>(symbols: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut shown: Vec<String> = symbols.take(SYMBOLS_SHOWN + 1).map(visible).collect();
    if let Some(more) = shown.get_mut(SYMBOLS_SHOWN) {
        *more = "…".to_owned();
    }
    shown
}

fn joined(symbols: &[String], spaced: bool) -> String {
    if symbols.is_empty() { "ε".to_owned() } else { symbols.join(if spaced { " " } else { "" }) }
}

/// Why a word is not run at all. `stranger` starts with what is no symbol.
fn not_a_word(alphabet: &Alphabet, stranger: &str) -> Document {
    let symbols = beginning(alphabet.texts()).join(", ");
    Document::with(|document| {
        document.paragraph(text![
            strong("Rejected"),
            ": the word has ",
            formal(visible(stranger.graphemes(true).next().unwrap_or_default())),
            ", which is not in the alphabet ",
            formal(format!("{{{symbols}}}")),
            ".",
        ])
    })
}

/// A frame with no strips yet. `arrival` is the state that the last step left, its rule, and how that ends in a label.
fn frame(names: &StateNames, state: StateId, arrival: Option<(StateId, String, String)>) -> Frame {
    Frame {
        place: name(names, state),
        states: vec![state.index()],
        edges: arrival.iter().map(|(from, ..)| (from.index(), state.index())).collect(),
        arrival: arrival.as_ref().map(|(_, rule, _)| text!["By ", formal(rule), "."]),
        label: arrival.map(|(.., label)| label),
        ..Frame::default()
    }
}

/// What a search of branches found when none accepted.
fn no_branch_accepts(verdict: Verdict, searched: u64, shown: &str) -> Text {
    let searched = counted(searched, "configuration");
    let (word, why) = match verdict {
        Verdict::Limit => ("Undecided", format!("no branch has accepted within the limit, in {searched}")),
        Verdict::Loop => ("Not accepted", "no branch accepts, and at least one runs for ever".to_owned()),
        Verdict::Accept | Verdict::Reject => {
            ("Rejected", format!("every branch halts without accepting, in {searched}"))
        }
    };
    text![strong(word), format!(": {why}. Above is {shown}.")]
}
