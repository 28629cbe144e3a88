//! Names stay text in every format.

use super::layout::gallery;
use super::*;
use crate::document::{Diagram, TooLarge, Tree, limits};
use crate::theory::budget::Budget;

fn drawn(format: PictureFormat, diagram: &Diagram) -> String {
    format.draw_machine(diagram, &Budget::default()).unwrap()
}

fn svg_texts(svg: &str) -> Vec<String> {
    let xml = roxmltree::Document::parse(svg).unwrap();
    let texts = xml.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

#[test]
fn an_xml_parser_reads_every_name_and_label_back_from_svg() {
    let diagram = gallery::hostile();
    let texts = svg_texts(&drawn(PictureFormat::Svg, &diagram));
    let names = diagram.states.iter().map(|state| &state.name);
    for written in names.chain(diagram.edges().iter().flat_map(|edge| &edge.lines)) {
        assert!(texts.contains(&written.replace('\u{7}', r"\u{7}")), "{written}");
    }
}

#[test]
fn hostile_names_in_dot_and_tikz() {
    insta::assert_snapshot!("dot", drawn(PictureFormat::Dot, &gallery::hostile()));
    insta::assert_snapshot!("tikz", drawn(PictureFormat::Tikz, &gallery::hostile()));
}

#[test]
fn a_tree_keeps_its_labels_and_a_huge_one_is_refused() {
    let mut tree = Tree::default();
    let root = tree.add(None, "<S>");
    tree.add(Some(root), "a&b");
    assert_eq!(svg_texts(&PictureFormat::Svg.draw_tree(&tree).unwrap()), ["<S>", "a&b"]);
    for _ in 0..limits::TREE_NODES {
        tree.add(Some(root), "a");
    }
    let refusal = TooLarge { things: "nodes", count: limits::TREE_NODES + 2, limit: limits::TREE_NODES };
    assert_eq!(PictureFormat::Svg.draw_tree(&tree), Err(refusal.into()));
}
