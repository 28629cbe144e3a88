//! From a regex to an NFA, piece by piece.

use std::collections::BTreeSet;

use super::{Operand, Working, show};
use crate::document::{Diagram, Document, Table, formal, limits, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::regex::{InPieces, NfaMethod, Node, Piece};
use crate::theory::states::StateId;

/// Bytes of a piece's regex that are written out.
const PIECE_LENGTH: usize = 40;

/// How a kind of node is built, for the kinds in the order in which they are listed.
fn rule(node: Node, method: NfaMethod) -> (u8, &'static str, &'static str) {
    match (node, method == NfaMethod::Sipser) {
        (Node::Symbol(_) | Node::Set(_), _) => {
            (0, "a", "two states, and a move on the symbol from one to the other")
        }
        (Node::Epsilon, false) => (1, "ε", "two states, and an ε-move from one to the other"),
        (Node::Epsilon, true) => (1, "ε", "one state, which accepts"),
        (Node::Empty, false) => (2, "∅", "two states, and no move"),
        (Node::Empty, true) => (2, "∅", "one state, which does not accept"),
        (Node::Concat(..), _) => (3, "rs", "an ε-move from where r accepts to where s starts"),
        (Node::Union(..), false) => (
            4,
            "r|s",
            "a new start with an ε-move to each alternative, and from each to a new accepting state",
        ),
        (Node::Union(..), true) => (4, "r|s", "a new start with an ε-move to each alternative"),
        (Node::Star(_), false) => {
            (5, "r*", "two new states around r, an ε-move back to repeat r, and one to skip it")
        }
        (Node::Star(_), true) => {
            (5, "r*", "a new start that accepts, and an ε-move from each accepting state to the start of r")
        }
        (Node::Plus(_), _) => (6, "r⁺", "two new states around r, and an ε-move back to repeat r"),
        (Node::Optional(_), _) => (7, "r?", "two new states around r, and an ε-move to skip it"),
        (Node::Repeat { .. }, _) => (
            8,
            "r{m,n}",
            "copies of r in a row, with ε-moves past those that may be left out, and back over the last if there is no n",
        ),
    }
}

/// `nfa(R)` and `nfa(R, method)`
pub(crate) fn nfa(operand: Operand, method: NfaMethod, budget: &Budget) -> Result<Working, Stop> {
    const TOO_MANY_PARTS: &str = "The regex has too many parts to list";
    let mut document = Document::new();
    let Operand::Regex(given) = operand else {
        document.paragraph(match operand {
            Operand::Dfa(_) => {
                "A DFA is an NFA that never has a choice, so the states and the moves stay as they are."
            }
            _ => "This is an NFA already, and stays as it is.",
        });
        return Ok(Working::ending_in(document, operand.to_nfa(budget)?.into_owned().into()));
    };
    document.paragraph(match method {
        NfaMethod::Sipser => "Each part of the regex becomes a piece with one start, from the inside out.",
        _ => "Each part of the regex becomes a piece with one start and one accepting state, from the inside out.",
    });
    let most_states = 4 * limits::ROWS as u64;
    if given.nfa_size() > most_states {
        return Ok(Working::cut(document, TOO_MANY_PARTS));
    }
    if method == NfaMethod::Sipser {
        let plain = given.without_shorthands(budget)?;
        if plain.nfa_size() > most_states {
            return Ok(Working::cut(document, TOO_MANY_PARTS));
        }
        if show::regex(&plain) != show::regex(given) {
            document.paragraph(text!["Without shorthands, the regex is ", formal(show::regex(&plain)), "."]);
        }
    }
    let InPieces { regex, nfa, pieces } = given.in_pieces(method, budget)?;
    let rules: BTreeSet<_> = pieces.iter().map(|piece| rule(regex.node(piece.node), method)).collect();
    document.list(rules.into_iter().map(|(_, form, how)| text![formal(form), ": ", how]));

    let name = |state| nfa.names().name(state);
    let (mut rows, mut pictures) = (Vec::new(), Vec::new());
    // The pieces that are in no larger one yet, each with the first piece inside it.
    let mut loose: Vec<(usize, usize)> = Vec::new();
    for (position, piece) in pieces.iter().enumerate() {
        let operands = loose.split_off(loose.len() - piece.operands);
        let first = operands.first().map_or(position, |&(_, first)| first);
        loose.push((position, first));
        let mut moves = piece.moves.clone();
        moves.sort_unstable();
        let moves = moves.iter().map(|&(from, label, to)| {
            format!("{},{} → {}", name(from), show::label(nfa.alphabet(), label), name(to))
        });
        let part = regex.excerpt(piece.node, PIECE_LENGTH);
        if pieces.len() <= limits::STAGES && position + 1 < pieces.len() {
            let caption = text![format!("Piece {}: ", position + 1), formal(&part)];
            let picture = diagram(&nfa, &pieces[first..=position]);
            pictures.push(Document::with(|panel| panel.paragraph(caption).figure(&picture, Document::new())));
        }
        let cells = [
            (position + 1).to_string(),
            part,
            show::joined(operands.iter().map(|(operand, _)| (operand + 1).to_string()), ", "),
            name(piece.start),
            show::joined(piece.accepting.iter().map(|&state| name(state)), ", "),
            show::joined(moves, "; "),
        ];
        rows.push(cells.map(Into::into).to_vec());
    }
    let table = Table::titled(["", "piece", "from", "start", "accepts", "new moves"]);
    show::table_of(&mut document, table.with_row_titles(2), rows, pieces.len());
    if !pictures.is_empty() {
        document.illustration(pictures);
    }
    document.paragraph("The last piece is the whole NFA.");
    Ok(Working::ending_in(document, nfa.into()))
}

/// The last of some pieces, which is made of the others.
fn diagram(nfa: &Nfa, pieces: &[Piece]) -> Diagram {
    let whole = &pieces[pieces.len() - 1];
    let moves = || pieces.iter().flat_map(|piece| &piece.moves);
    let ends = moves().flat_map(|&(from, _, to)| [from, to]);
    let states: BTreeSet<StateId> =
        ends.chain([whole.start]).chain(whole.accepting.iter().copied()).collect();
    let mut diagram = Diagram::default();
    for &state in &states {
        diagram.add_state(nfa.names().name(state), state == whole.start, whole.accepting.contains(&state));
    }
    for &(from, label, to) in moves() {
        let [from, to] = [from, to].map(|state| states.range(..state).count());
        diagram.add_edge(from, to, show::label(nfa.alphabet(), label));
    }
    diagram
}
