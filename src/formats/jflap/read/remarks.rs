//! What an author has written beside a machine, which has no place in ours.

use roxmltree::Node;

use super::JffReader;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::source::SourceFile;
use crate::theory::budget::Budget;

/// The warning for a conversion of this file, if it has notes or labels on its states.
pub fn remarks(file: &SourceFile, budget: &Budget) -> Option<Diagnostic> {
    let mut reader = JffReader::new(file, budget);
    let document = reader.parse().ok()??;
    let has_text =
        |node: &Node<'_, '_>| node.descendants().any(|it| it.text().is_some_and(|it| !it.trim().is_empty()));
    // JFLAP 8 keeps each kind in a map.
    let find = |tag: &str, map: &str| {
        let is_one =
            |it: &Node<'_, '_>| it.has_tag_name(tag) || it.parent().is_some_and(|it| it.has_tag_name(map));
        Vec::from_iter(document.descendants().filter(Node::is_element).filter(is_one).filter(has_text))
    };
    let found = [(find("label", "state_label_map"), "state label"), (find("note", "note_map"), "note")];
    let first = *found.iter().find_map(|(nodes, _)| nodes.first())?;
    let counts =
        found.iter().filter(|it| !it.0.is_empty()).map(|(nodes, noun)| wording::count(nodes.len(), noun));
    let message = format!("the conversion drops {}", wording::plain_list(counts, "and"));
    Some(
        Diagnostic::warning(Code::Dropped, message)
            .at(reader.opening(first), "only the original file has this"),
    )
}
