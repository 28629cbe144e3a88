//! Anchors such as `^` and `\b`. Each depends only on the kinds of character on its two sides, so
//! a state need only remember the kind just read and the kinds that may come next.

use regex_syntax::hir::Look;

use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{StateId, StateNames};
use crate::theory::worklist::Worklist;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    /// The start or the end of the word.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    OtherWord,
    Other,
}

impl Kind {
    const ALL: [Kind; 6] =
        [Kind::Edge, Kind::LineFeed, Kind::CarriageReturn, Kind::AsciiWord, Kind::OtherWord, Kind::Other];

    fn of(text: &str) -> Self {
        match text.parse() {
            Ok('\n') => Kind::LineFeed,
            Ok('\r') => Kind::CarriageReturn,
            Ok(c) if regex_syntax::is_word_character(c) && c.is_ascii() => Kind::AsciiWord,
            Ok(c) if regex_syntax::is_word_character(c) => Kind::OtherWord,
            _ => Kind::Other,
        }
    }

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

fn holds(anchor: Look, before: Kind, after: Kind) -> bool {
    use Kind::{AsciiWord, CarriageReturn, Edge, LineFeed, OtherWord};
    let ascii = [before, after].map(|kind| kind == AsciiWord);
    let unicode = [before, after].map(|kind| matches!(kind, AsciiWord | OtherWord));
    let inside_line_break = before == CarriageReturn && after == LineFeed;
    match anchor {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(after, Edge | LineFeed),
        Look::StartCRLF => matches!(before, Edge | LineFeed | CarriageReturn) && !inside_line_break,
        Look::EndCRLF => matches!(after, Edge | LineFeed | CarriageReturn) && !inside_line_break,
        Look::WordAscii => ascii[0] != ascii[1],
        Look::WordAsciiNegate => ascii[0] == ascii[1],
        Look::WordStartAscii => ascii == [false, true],
        Look::WordEndAscii => ascii == [true, false],
        Look::WordStartHalfAscii => !ascii[0],
        Look::WordEndHalfAscii => !ascii[1],
        Look::WordUnicode => unicode[0] != unicode[1],
        Look::WordUnicodeNegate => unicode[0] == unicode[1],
        Look::WordStartUnicode => unicode == [false, true],
        Look::WordEndUnicode => unicode == [true, false],
        Look::WordStartHalfUnicode => !unicode[0],
        Look::WordEndHalfUnicode => !unicode[1],
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Situation {
    state: StateId,
    before: Kind,
    /// A bit for each kind that the anchors passed since the last symbol allow next.
    allowed: u8,
}

/// `draft` reads the symbols of `alphabet` and then, as further symbols, the `anchors`.
pub(super) fn resolve(
    draft: &Nfa,
    alphabet: Alphabet,
    anchors: &[Look],
    budget: &Budget,
) -> Result<Nfa, Stop> {
    // Kinds that no anchor tells apart would only multiply the states.
    let remembered = Kind::ALL.map(|kind| {
        let alike = |other: &Kind| {
            anchors.iter().all(|&anchor| {
                Kind::ALL.iter().all(|&next| holds(anchor, kind, next) == holds(anchor, *other, next))
            })
        };
        Kind::ALL.into_iter().find(alike).unwrap_or(kind)
    });
    let kinds: Vec<Kind> = alphabet.texts().map(Kind::of).collect();
    let start = Situation { state: draft.starts()[0], before: Kind::Edge, allowed: u8::MAX };
    let mut situations = Worklist::new(start);
    let mut builder = NfaBuilder::new(alphabet, 0);
    builder.add_start(StateId(0));
    while let Some((_, Situation { state, before, allowed })) = situations.take() {
        let source = builder.add_state();
        if draft.is_accepting(state) && allowed & Kind::Edge.bit() != 0 {
            builder.add_accepting(source);
        }
        for (label, state) in draft.moves_from(state) {
            budget.spend(4)?;
            let (label, target) = match label.map(|symbol| (symbol, kinds.get(symbol.index()))) {
                None => (None, Situation { state, before, allowed }),
                Some((_, Some(kind))) if allowed & kind.bit() == 0 => continue,
                Some((_, Some(&kind))) => {
                    (label, Situation { state, before: remembered[kind as usize], ..start })
                }
                Some((symbol, None)) => {
                    let anchor = anchors[symbol.index() - kinds.len()];
                    let passing = Kind::ALL.into_iter().filter(|&after| holds(anchor, before, after));
                    (None, Situation { state, before, allowed: allowed & passing.map(Kind::bit).sum::<u8>() })
                }
            };
            if target.allowed != 0 {
                builder.add_move(source, label, situations.state(target));
            }
        }
    }
    Ok(builder.build(StateNames::numbered()))
}
