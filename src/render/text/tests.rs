use super::*;
use crate::document::{Table, Tree, formal, text};

/// The tree of aⁿbⁿ under `S → aSb | ε`.
fn nested(depth: usize) -> Tree {
    let mut tree = Tree::default();
    let mut parent = tree.add(None, "S");
    for _ in 0..depth {
        tree.add(Some(parent), "a");
        let middle = tree.add(Some(parent), "S");
        tree.add(Some(parent), "b");
        parent = middle;
    }
    tree.add(Some(parent), "ε");
    tree
}

#[test]
fn columns_line_up_under_greek_combining_and_wide_characters() {
    let mut table = Table::default().with_row_titles(1).with_footer(["", "σ", "0\u{307}"]);
    table.row(["状態", "X0"]).row(["0\u{307}", "X1", "="]);
    let expected = "  状態 │ X0\n  0\u{307}    │ X1  =\n  ─────┼──────\n       │ σ   0\u{307}\n";
    assert_eq!(Document::with(|page| page.table(table)).to_string(), expected);
}

#[test]
fn prose_wraps_but_formal_text_does_not() {
    let page = Document::with(|page| page.paragraph(text!["The rule ", formal("S → a S b"), ", again."]));
    assert_eq!(render(&page, 14), "The rule\nS → a S b,\nagain.\n");
}

#[test]
fn a_chain_breaks_before_its_sign() {
    let page = Document::with(|page| page.chain("⊢", ["(p, ab)", "(q, b)", "(r, ε)"].map(String::from)));
    assert_eq!(render(&page, 20), "  (p, ab) ⊢ (q, b)\n  ⊢ (r, ε)\n");
}

#[test]
fn control_characters_are_spelled_out() {
    let page = Document::with(|page| page.paragraph(formal("a\n\u{1b}[2J")));
    assert_eq!(page.to_string(), "a\\n\\u{1b}[2J\n");
}

#[test]
fn panels_stand_side_by_side_only_where_they_fit() {
    let panel = |depth| Document::with(|panel| panel.tree(nested(depth)));
    let page = Document::with(|page| page.side_by_side([panel(1), panel(0)]));
    assert_eq!(
        render(&page, 40),
        "     S           S\n  ┌──┼──┐        │\n  a  S  b        ε\n     │\n     ε\n"
    );
    assert_eq!(render(&page, 12), "     S\n  ┌──┼──┐\n  a  S  b\n     │\n     ε\n\n  S\n  │\n  ε\n");
}

#[test]
fn a_wide_tree_becomes_an_outline() {
    let page = Document::with(|page| page.tree(nested(1)));
    assert_eq!(render(&page, 5), "  S\n  ├─ a\n  ├─ S\n  │  └─ ε\n  └─ b\n");
}

#[test]
fn a_deep_tree_is_written_whole_in_short_lines() {
    let depth = 20_000;
    let text = Document::with(|page| page.tree(nested(depth))).to_string();
    assert_eq!(text.lines().filter(|line| line.ends_with("─ b")).count(), depth);
    assert!(text.lines().all(|line| line.width() <= DEFAULT_WIDTH));
}

#[test]
fn a_wide_table_is_split_and_repeats_its_row_titles() {
    let mut table = Table::new(["", "first", "second", "third"]).with_row_titles(1);
    table.row(["p", "1", "2", "3"]).row(["q", "4"]);
    let expected = "    │ first  second\n  ──┼──────────────\n  p │ 1      2\n  q │ 4\n\n    │ third\n  ──┼──────\n  p │ 3\n";
    assert_eq!(render(&Document::with(|page| page.table(table)), 24), expected);
}

#[test]
fn any_table_fits_eighty_columns_and_loses_nothing() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (columns, longest) = (rng.usize(1..20), rng.usize(1..150));
        let mut table = Table::default().with_row_titles(rng.usize(..3).min(columns));
        let mut written = 0;
        for _ in 0..3 {
            let cell = |_| (0..rng.usize(..longest)).map(|_| ['x', '状', ',', ' '][rng.usize(..4)]).collect();
            let mut cells: Vec<String> = (0..columns).map(cell).collect();
            cells[..table.row_titles].iter_mut().for_each(|title| *title = title.replace('x', "t"));
            written += cells.concat().matches('x').count();
            table.row(cells);
        }
        let text = Document::with(|page| page.table(table)).to_string();
        assert!(text.lines().all(|line| line.width() <= 80), "{text}");
        assert_eq!(text.matches('x').count(), written, "{text}");
    }
}
