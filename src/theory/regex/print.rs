//! A regex as a literal that reads back to the same words, whether or not its alphabet is in force.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_normalization::is_nfc;
use unicode_segmentation::UnicodeSegmentation;

use super::{Node, NodeId, Regex};
use crate::theory::alphabet::{Symbol, is_empty_word, is_one_character};
use crate::theory::budget::{Budget, Stop};

/// Punctuation that means nothing in a regex.
const PLAIN_PUNCTUATION: &str = "!#$%&,-:;<=>@~";
/// Operators and the like, which a backslash turns into symbols.
const OPERATORS: &str = "|+*^?{}()[]\\._";
/// Letters and digits that mean something in a regex, besides those for the empty word.
const SPECIAL_LETTERS: &str = "ΛΣ⁰¹²³⁴⁵⁶⁷⁸⁹";

/// How tightly a written node holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Repetition,
    Atom,
}

enum Step {
    /// A node, in parentheses if it binds less tightly than this.
    Node(NodeId, Binding),
    Text(&'static str),
    Count(u32, Option<u32>),
}

impl Regex {
    /// The regex between slashes.
    pub(crate) fn literal(&self, budget: &Budget) -> Result<String, Stop> {
        let atoms = self.fold(self.root(), |node, of: &dyn Fn(NodeId) -> usize| match node {
            Node::Union(left, right) | Node::Concat(left, right) => of(left).saturating_add(of(right)),
            Node::Star(body) | Node::Plus(body) | Node::Optional(body) | Node::Repeat { body, .. } => {
                of(body)
            }
            Node::Empty | Node::Epsilon | Node::Symbol(_) | Node::Set(_) => 1,
        });
        // Each atom comes with about one operator, and the text doubles as it grows.
        budget.reserve::<[u8; 4]>(atoms)?;
        let mut text = String::from("/");
        for piece in self.written(self.root()) {
            budget.spend(piece.len())?;
            text.push_str(&piece);
        }
        text.push('/');
        Ok(text)
    }

    /// A part of the regex without slashes, cut with `…` after about `limit` bytes.
    pub(crate) fn excerpt(&self, node: NodeId, limit: usize) -> String {
        let mut text = String::new();
        for piece in self.written(node) {
            if text.len() >= limit {
                text.push('…');
                break;
            }
            text.push_str(&piece);
        }
        text
    }

    /// The written form of a node, an atom or an operator at a time.
    fn written(&self, node: NodeId) -> impl Iterator<Item = Cow<'_, str>> {
        // Without spaces, `a` next to `b` could be read as a symbol `ab`.
        let joint = if self.alphabet().has_long_symbol() { " " } else { "" };
        let mut steps = vec![Step::Node(node, Binding::Union)];
        std::iter::from_fn(move || {
            loop {
                let (id, needed) = match steps.pop()? {
                    Step::Node(id, needed) => (id, needed),
                    Step::Text(text) => return Some(text.into()),
                    Step::Count(min, None) => return Some(format!("{{{min},}}").into()),
                    Step::Count(min, Some(max)) if min == max => return Some(format!("{{{min}}}").into()),
                    Step::Count(min, Some(max)) => return Some(format!("{{{min},{max}}}").into()),
                };
                let operand = |id| Step::Node(id, Binding::Atom);
                match self.node(id) {
                    node if binding(node) < needed => {
                        steps.extend([Step::Text(")"), Step::Node(id, Binding::Union), Step::Text("(")]);
                    }
                    Node::Empty => return Some("∅".into()),
                    Node::Epsilon => return Some("ε".into()),
                    Node::Symbol(symbol) => return Some(spell_symbol(self.alphabet().text(symbol))),
                    Node::Set(set) => return Some(self.spell_set(self.set(set)).into()),
                    Node::Union(left, right) => {
                        let side = |id| Step::Node(id, Binding::Union);
                        steps.extend([side(right), Step::Text("|"), side(left)]);
                    }
                    Node::Concat(left, right) => {
                        let side = |id| Step::Node(id, Binding::Concat);
                        steps.extend([side(right), Step::Text(joint), side(left)]);
                    }
                    Node::Star(body) => steps.extend([Step::Text("*"), operand(body)]),
                    Node::Plus(body) => steps.extend([Step::Text("⁺"), operand(body)]),
                    Node::Optional(body) => steps.extend([Step::Text("?"), operand(body)]),
                    Node::Repeat { body, min, max } => steps.extend([Step::Count(min, max), operand(body)]),
                }
            }
        })
    }

    /// A set as `[a-c0]`.
    fn spell_set(&self, symbols: &[Symbol]) -> String {
        let alphabet = self.alphabet();
        let code = |symbol| alphabet.text(symbol).parse::<char>().ok().map(u32::from);
        let spell = |symbol| match alphabet.text(symbol) {
            "-" => "\\-".into(),
            text => spell_symbol(text),
        };
        let mut members = Vec::new();
        for run in symbols.chunk_by(|&one, &next| code(one).is_some_and(|one| code(next) == Some(one + 1))) {
            match *run {
                [first, _, .., last] => members.push(format!("{}-{}", spell(first), spell(last)).into()),
                _ => members.extend(run.iter().map(|&symbol| spell(symbol))),
            }
        }
        format!("[{}]", members.join(if alphabet.has_long_symbol() { " " } else { "" }))
    }
}

fn binding(node: Node) -> Binding {
    match node {
        Node::Union(..) => Binding::Union,
        Node::Concat(..) => Binding::Concat,
        Node::Star(_) | Node::Plus(_) | Node::Optional(_) | Node::Repeat { .. } => Binding::Repetition,
        Node::Empty | Node::Epsilon | Node::Symbol(_) | Node::Set(_) => Binding::Atom,
    }
}

fn spell_symbol(text: &str) -> Cow<'_, str> {
    if is_plain(text) {
        return text.into();
    }
    if text.len() == 1 && OPERATORS.contains(text) {
        return format!("\\{text}").into();
    }
    let fragile = !stands_alone(text);
    let mut quoted = String::from("'");
    for character in text.chars() {
        match character {
            '\\' | '\'' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            ' '..='~' => quoted.push(character),
            _ if fragile
                || character.is_control()
                || character.is_whitespace()
                || "‘’“”".contains(character) =>
            {
                _ = write!(quoted, "\\u{{{:x}}}", character as u32);
            }
            _ => quoted.push(character),
        }
    }
    (quoted + "'").into()
}

/// Whether the symbol can be written as it is.
fn is_plain(text: &str) -> bool {
    match text.as_bytes() {
        &[byte] => byte.is_ascii_alphanumeric() || PLAIN_PUNCTUATION.contains(text),
        _ => {
            text.starts_with(|first: char| {
                first.is_alphanumeric() && !is_empty_word(first) && !SPECIAL_LETTERS.contains(first)
            }) && is_one_character(text)
                && stands_alone(text)
        }
    }
}

/// Whether the text survives normalization, and merges with no neighbour into one character.
fn stands_alone(text: &str) -> bool {
    let characters = text.graphemes(true).count();
    is_nfc(text) && format!("a{text}{text}a").graphemes(true).count() == 2 * characters + 2
}
