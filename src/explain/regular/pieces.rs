//! From a regex to an NFA, piece by piece.

use super::{Operand, Working, show};
use crate::document::{Document, Table, Text, formal, limits, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::regex::Node;

/// Bytes of a piece's regex that are written out.
const PIECE_LENGTH: usize = 40;

/// How a kind of node is built, for the kinds in the order in which they are listed.
fn rule(node: Node) -> (u8, &'static str, &'static str) {
    match node {
        Node::Symbol(_) | Node::Set(_) => {
            (0, "a", "two states, and a move on the symbol from one to the other")
        }
        Node::Epsilon => (1, "ε", "two states, and an ε-move from one to the other"),
        Node::Empty => (2, "∅", "two states, and no move"),
        Node::Concat(..) => (3, "rs", "an ε-move from where r accepts to where s starts"),
        Node::Union(..) => (
            4,
            "r|s",
            "a new start with an ε-move to each alternative, and from each to a new accepting state",
        ),
        Node::Star(_) => (5, "r*", "two new states around r, an ε-move back to repeat r, and one to skip it"),
        Node::Plus(_) => (6, "r⁺", "two new states around r, and an ε-move back to repeat r"),
        Node::Optional(_) => (7, "r?", "two new states around r, and an ε-move to skip it"),
        Node::Repeat { .. } => (
            8,
            "r{m,n}",
            "copies of r in a row, with ε-moves past those that may be left out, and back over the last if there is no n",
        ),
    }
}

/// `nfa(R)`
pub(crate) fn nfa(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    let Operand::Regex(regex) = operand else {
        document.paragraph(match operand {
            Operand::Dfa(_) => {
                "A DFA is an NFA that never has a choice, so the states and the moves stay as they are."
            }
            _ => "This is an NFA already, and stays as it is.",
        });
        return Ok(Working::ending_in(document, operand.to_nfa(budget)?.into_owned().into()));
    };
    document.paragraph(
        "Each part of the regex becomes a piece with one start and one accepting state, from the inside out.",
    );
    if regex.nfa_size() > 4 * limits::ROWS as u64 {
        return Ok(Working::cut(document, "The regex has too many parts to list"));
    }
    let (nfa, pieces) = regex.to_nfa_in_pieces(budget)?;
    let mut rules: Vec<_> = pieces.iter().map(|piece| rule(regex.node(piece.node))).collect();
    rules.sort_unstable();
    rules.dedup();
    document.list(rules.into_iter().map(|(_, form, how)| text![formal(form), ": ", how]));

    let name = |state| nfa.names().name(state);
    let rows = pieces.iter().map(|piece| {
        let mut moves = piece.moves.clone();
        moves.sort_unstable();
        let moves = moves.iter().map(|&(from, label, to)| {
            format!("{},{} → {}", name(from), show::label(nfa.alphabet(), label), name(to))
        });
        let cells = [
            regex.excerpt(piece.node, PIECE_LENGTH),
            name(piece.start),
            name(piece.accept),
            show::joined(moves, "; "),
        ];
        cells.map(Into::into).to_vec()
    });
    let table = Table::new(["piece", "start", "accepts", "new moves"].map(Text::from)).with_row_titles(1);
    show::table_of(&mut document, table, rows, pieces.len());
    document.paragraph("The last piece is the whole NFA.");
    Ok(Working::ending_in(document, nfa.into()))
}
