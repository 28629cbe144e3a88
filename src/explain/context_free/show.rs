//! How grammars, pushdown automata and trees are written in a working, cut to a readable size.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::wording;
use crate::document::{self, Document, Text, formal, limits, text};
use crate::explain::regular::Working;
pub(super) use crate::explain::show::*;
use crate::theory::grammar::tables::Lookahead;
use crate::theory::grammar::{Element, Grammar, Rule, Tree};
use crate::theory::pushdown::{Acceptance, Move, Pda, Top};

/// Beyond this many columns, a nonterminal's alternatives go on to another line.
const LINE_WIDTH: usize = 88;

/// The working that stops at once, if the operand has too many rules to follow.
pub(super) fn too_large<T>(what: &str, rules: usize) -> Option<Working<T>> {
    (rules > limits::ROWS).then(|| Working::cut(Document::new(), format!("The {what} has {rules} rules")))
}

pub(super) fn element(grammar: &Grammar, element: Element) -> Cow<'_, str> {
    match element {
        Element::Terminal(terminal) => symbol(grammar.alphabet(), terminal),
        Element::Nonterminal(nonterminal) => grammar.name(nonterminal).into(),
    }
}

pub(super) fn string(grammar: &Grammar, elements: &[Element]) -> String {
    if elements.is_empty() {
        "ε".to_owned()
    } else {
        joined(elements.iter().map(|&part| element(grammar, part)), " ")
    }
}

pub(super) fn rule(grammar: &Grammar, rule: &Rule) -> String {
    format!("{} → {}", grammar.name(rule.left), string(grammar, &rule.right))
}

/// A terminal, or `$` for the end of the word.
pub(super) fn lookahead(grammar: &Grammar, lookahead: Lookahead) -> Cow<'_, str> {
    match lookahead.map(|terminal| symbol(grammar.alphabet(), terminal)) {
        Some(text) if text == "$" => "'$'".into(),
        Some(text) => text,
        None => "$".into(),
    }
}

/// A symbol on a parser's stack, where `$` marks the bottom.
pub(super) fn stacked(grammar: &Grammar, symbol: Element) -> Cow<'_, str> {
    symbol.terminal().map_or_else(|| element(grammar, symbol), |it| lookahead(grammar, Some(it)))
}

/// `{A, B}` or `∅`
pub(super) fn set(members: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let members = joined(members, ", ");
    if members.is_empty() { "∅".to_owned() } else { format!("{{{members}}}") }
}

/// Lines such as `S → a S b | ε` for some rules, which are grouped by their left sides.
pub(super) fn rule_lines(grammar: &Grammar, rules: &[&Rule]) -> Vec<String> {
    let width = rules.iter().map(|rule| grammar.name(rule.left).width()).max().unwrap_or(0);
    let mut lines: Vec<String> = Vec::new();
    for group in rules.chunk_by(|first, second| first.left == second.left) {
        let left = grammar.name(group[0].left);
        let mut line =
            format!("{left}{} → {}", " ".repeat(width - left.width()), string(grammar, &group[0].right));
        for right in group[1..].iter().map(|rule| string(grammar, &rule.right)) {
            if line.width() + right.width() > LINE_WIDTH {
                lines.push(std::mem::replace(&mut line, " ".repeat(width)));
            }
            line += &format!(" | {right}");
        }
        lines.push(line);
    }
    lines
}

pub(super) fn grammar(document: &mut Document, grammar: &Grammar) {
    let shown: Vec<&Rule> = grammar.rules().iter().take(limits::ROWS).collect();
    if shown.is_empty() {
        document.paragraph(text!["The grammar has no rule, so its language is ", formal("∅"), "."]);
        return;
    }
    document.source(rule_lines(grammar, &shown).join("\n"));
    if shown[0].left != grammar.start() {
        document.paragraph(text!["The start is ", formal(grammar.name(grammar.start())), "."]);
    }
    left_out(document, "grammar", grammar.rules().len() - shown.len(), "rule");
}

pub(super) fn step(pda: &Pda, step: &Move) -> String {
    wording::clip(&pda.spell_move(step), limits::ITEM_CHARACTERS).into_owned()
}

/// How a machine starts and accepts, as a sentence or two.
pub(super) fn settings(pda: &Pda) -> Text {
    let mut sentence = text!["It starts in ", formal(name(pda.names(), pda.start()))];
    sentence.push(match pda.bottom() {
        Some(bottom) => text![" with ", formal(pda.stack_text(bottom)), " on the stack"],
        None => " with an empty stack".into(),
    });
    let accepting = formal(set(pda.accepting_states().map(|state| name(pda.names(), state))));
    sentence.push(match pda.acceptance() {
        Acceptance::Final => text![", and accepts in a state of ", accepting, "."],
        Acceptance::Empty => ", and accepts by empty stack.".into(),
        Acceptance::Both => text![", and accepts in a state of ", accepting, " with an empty stack."],
    });
    sentence.push(format!(" The top of the stack is written on the {}.", top_side(pda)));
    sentence
}

pub(super) fn top_side(pda: &Pda) -> &'static str {
    match pda.top() {
        Top::Left => "left",
        Top::Right => "right",
    }
}

/// The diagram of a machine, or on a terminal its rules.
pub(super) fn machine(document: &mut Document, pda: &Pda) {
    let lines: Vec<String> = pda.moves().iter().take(limits::ROWS).map(|each| step(pda, each)).collect();
    let mut rules = Document::new();
    if !lines.is_empty() {
        rules.source(lines.join("\n"));
    }
    left_out(&mut rules, "machine", pda.moves().len() - lines.len(), "rule");
    document.figure(pda, rules).paragraph(settings(pda));
}

pub(super) fn tree(document: &mut Document, tree: &Tree) {
    if tree.size() > limits::TREE_NODES {
        document.cut(format!("The tree's {} nodes are too many to show.", tree.size()));
    } else {
        document.tree(tree.into());
    }
}

impl From<&Tree> for document::Tree {
    fn from(tree: &Tree) -> Self {
        // Both number their nodes in preorder.
        let mut parents = vec![None; tree.size()];
        let mut drawn = Self::default();
        for node in 0..tree.size() {
            let label = tree.label(node);
            let is_visible = !label.contains(|c: char| c.is_control()) && !label.trim().is_empty();
            drawn.add(
                parents[node],
                if is_visible { label.to_owned() } else { format!("'{}'", label.escape_debug()) },
            );
            tree.children(node).for_each(|child| parents[child] = Some(node));
        }
        drawn
    }
}
