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
use super::runs::{ShownSteps, counted};
use crate::diagnostic::wording;
use crate::document::{Document, Frame, Text, formal, limits, strong, text};
use crate::print::spelling;
use crate::theory::alphabet::Alphabet;
use crate::theory::states::{StateId, StateNames};
use crate::theory::turing::Verdict;

/// The most symbols of a word, a stack or one side of a tape that a configuration shows.
const SYMBOLS_SHOWN: usize = 30;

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
