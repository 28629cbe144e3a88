//! A parse tree told as a derivation.

use super::show;
use crate::diagnostic::wording;
use crate::document::{Cell, Document, Table, formal, limits, strong, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::Tree;

/// Characters of a long sentential form that are shown.
const WINDOW: usize = 40;

/// The sentential forms as they are shown. `None`, with a line that says so, if the tree is too large.
fn forms(
    document: &mut Document,
    tree: &Tree,
    is_rightmost: bool,
    budget: &Budget,
) -> Result<Option<Vec<String>>, Stop> {
    if tree.size() > limits::TREE_NODES {
        document.cut(format!("The derivation, of a tree with {} nodes, is too long to show.", tree.size()));
        return Ok(None);
    }
    let forms = if is_rightmost { tree.rightmost(budget)? } else { tree.leftmost(budget)? };
    let shown = |(position, form): (usize, &String)| {
        // The next step, or else the last one, is where the form differs from its neighbour.
        let neighbour = forms.get(position + 1).unwrap_or(&forms[position.saturating_sub(1)]);
        around(form, form.chars().zip(neighbour.chars()).take_while(|(one, other)| one == other).count())
    };
    Ok(Some(forms.iter().enumerate().map(shown).collect()))
}

/// A sentential form, or the part of a long one that is around this character.
fn around(form: &str, place: usize) -> String {
    let length = form.chars().count();
    if length <= limits::ITEM_CHARACTERS {
        return if length == 0 { "ε".to_owned() } else { form.to_owned() };
    }
    let from = place.saturating_sub(WINDOW / 2).min(length - WINDOW);
    let dots = |is_cut| if is_cut { "…" } else { "" };
    let window: String = form.chars().skip(from).take(WINDOW).collect();
    format!("{}{window}{}", dots(from > 0), dots(from + WINDOW < length))
}

/// `S ⇒ aSb ⇒ ab`
pub(super) fn chain(
    document: &mut Document,
    tree: &Tree,
    is_rightmost: bool,
    budget: &Budget,
) -> Result<(), Stop> {
    let Some(mut forms) = forms(document, tree, is_rightmost, budget)? else { return Ok(()) };
    if forms.len() > limits::STEPS {
        forms.splice(limits::STEPS / 2..forms.len() - limits::STEPS / 2, ["…".to_owned()]);
    }
    document.chain("⇒", forms);
    Ok(())
}

/// `trace(G, w)`, for a word that has this tree.
pub(crate) fn derivation(tree: &Tree, is_rightmost: bool, budget: &Budget) -> Result<Document, Stop> {
    let mut document = Document::new();
    chain(&mut document, tree, is_rightmost, budget)?;
    let steps = (0..tree.size()).filter(|&node| tree.children(node).next().is_some()).count();
    let side = if is_rightmost { "rightmost" } else { "leftmost" };
    document.paragraph(text![
        strong("Accepted"),
        format!(": this {side} derivation takes {}.", wording::count(steps, "step"))
    ]);
    Ok(document)
}

/// `parse(G, w)`, given its tree.
pub(crate) fn parse(tree: &Tree, budget: &Budget) -> Result<Document, Stop> {
    let mut document = Document::new();
    let Some(forms) = forms(&mut document, tree, false, budget)? else { return Ok(document) };
    document.paragraph(text![
        "The tree grows from its root, ",
        formal(tree.label(0)),
        ". Each step rewrites the leftmost nonterminal by a rule, whose right side becomes that node's children.",
    ]);
    // The leftmost derivation meets the nodes in preorder.
    let inner = (0..tree.size()).filter(|&node| tree.children(node).next().is_some());
    let rows = (1..).zip(inner).map(|(step, node): (usize, _)| {
        let right = show::joined(tree.children(node).map(|child| tree.label(child)), " ");
        [step.to_string(), format!("{} → {right}", tree.label(node)), forms[step].clone()]
            .map(Cell::from)
            .to_vec()
    });
    let table = Table::titled(["step", "rule", "the leaves so far"]).with_row_titles(1);
    show::table_of(&mut document, table, rows, forms.len() - 1);
    Ok(document)
}
