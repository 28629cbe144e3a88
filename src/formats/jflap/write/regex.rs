//! A regex with JFLAP's three operators. It has no `∅`, and its `!` may not be concatenated.

use rustc_hash::FxHashMap;

use super::Obstacle;
use super::symbols::{java_character, require_characters};
use crate::formats::jflap::REGEX_SIGNS;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::regex::{Node, NodeId, Regex};

const AS_AUTOMATON: &str = "save an automaton for it, as in `save(nfa(R), \"r.jff\")`";

/// A position among [`Terms`], or `None` for the empty language.
type Language = Option<usize>;

const EPSILON: Language = Some(0);

#[derive(Clone, Copy)]
enum Term {
    Epsilon,
    Symbol(Symbol),
    Union(usize, usize),
    Concat(usize, usize),
    Star(usize),
}

/// Terms that share their operands, each with a bound on its written length.
struct Terms(Vec<(Term, usize)>);

pub fn expression(regex: &Regex, budget: &Budget) -> Result<String, Obstacle> {
    if let Some(text) =
        regex.alphabet().texts().find(|text| java_character(text).is_none() || REGEX_SIGNS.contains(text))
    {
        require_characters(regex.alphabet())?;
        return Err(Obstacle::with_help(
            format!("`{text}` cannot be a symbol of a regex in JFLAP"),
            AS_AUTOMATON,
        ));
    }
    let mut terms = Terms(vec![(Term::Epsilon, 1)]);
    let Some(root) = terms.translate(regex, budget)? else {
        return Err(Obstacle::with_help("JFLAP has no regex for the empty language", AS_AUTOMATON));
    };
    Ok(terms.spell(root, regex, budget)?)
}

impl Terms {
    fn add(&mut self, term: Term) -> Language {
        let length = match term {
            Term::Epsilon | Term::Symbol(_) => 3,
            Term::Union(left, right) | Term::Concat(left, right) => {
                self.0[left].1.saturating_add(self.0[right].1)
            }
            Term::Star(body) => self.0[body].1,
        };
        self.0.push((term, length.saturating_add(3)));
        Some(self.0.len() - 1)
    }

    fn union(&mut self, left: Language, right: Language) -> Language {
        match (left, right) {
            (Some(left), Some(right)) if left != right => self.add(Term::Union(left, right)),
            _ => left.or(right),
        }
    }

    fn concat(&mut self, left: Language, right: Language) -> Language {
        match (left, right) {
            (EPSILON, other) | (other, EPSILON) => other,
            _ => self.add(Term::Concat(left?, right?)),
        }
    }

    fn star(&mut self, body: Language) -> Language {
        match body {
            None | EPSILON => EPSILON,
            Some(body) => self.add(Term::Star(body)),
        }
    }

    /// By squaring, so that a power too long to write is measured before it takes any room.
    fn power(&mut self, body: Language, exponent: u32) -> Language {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(EPSILON, |half, bit| {
            let even = self.concat(half, half);
            if exponent >> bit & 1 == 1 { self.concat(even, body) } else { even }
        })
    }

    fn repeat(&mut self, body: Language, min: u32, max: Option<u32>) -> Language {
        let required = self.power(body, min);
        let further = match max {
            None => self.star(body),
            Some(max) => {
                let optional = self.union(body, EPSILON);
                self.power(optional, max - min)
            }
        };
        self.concat(required, further)
    }

    fn translate(&mut self, regex: &Regex, budget: &Budget) -> Result<Language, Stop> {
        let mut done: FxHashMap<NodeId, Language> = FxHashMap::default();
        let mut pending = vec![regex.root()];
        while let Some(&id) = pending.last() {
            budget.spend(16)?;
            let operands = match regex.node(id) {
                Node::Empty | Node::Epsilon | Node::Symbol(_) | Node::Set(_) => [None, None],
                Node::Union(left, right) | Node::Concat(left, right) => [Some(left), Some(right)],
                Node::Star(body) | Node::Plus(body) | Node::Optional(body) | Node::Repeat { body, .. } => {
                    [Some(body), None]
                }
            };
            if let Some(operand) = operands.into_iter().flatten().find(|operand| !done.contains_key(operand))
            {
                pending.push(operand);
                continue;
            }
            let language = match regex.node(id) {
                Node::Empty => None,
                Node::Epsilon => EPSILON,
                Node::Symbol(symbol) => self.add(Term::Symbol(symbol)),
                Node::Set(set) => {
                    budget.spend(16 * regex.set(set).len())?;
                    regex.set(set).iter().fold(None, |others, &symbol| {
                        let symbol = self.add(Term::Symbol(symbol));
                        self.union(others, symbol)
                    })
                }
                Node::Union(left, right) => self.union(done[&left], done[&right]),
                Node::Concat(left, right) => self.concat(done[&left], done[&right]),
                Node::Star(body) => self.star(done[&body]),
                Node::Plus(body) => self.repeat(done[&body], 1, None),
                Node::Optional(body) => self.repeat(done[&body], 0, Some(1)),
                Node::Repeat { body, min, max } => self.repeat(done[&body], min, max),
            };
            done.insert(id, language);
            pending.pop();
        }
        Ok(done[&regex.root()])
    }

    fn spell(&self, root: usize, regex: &Regex, budget: &Budget) -> Result<String, Stop> {
        enum Piece {
            Sign(char),
            /// A term, in parentheses unless it binds at least this tightly.
            Term(usize, u8),
        }
        budget.reserve::<u8>(self.0[root].1)?;
        let (mut text, mut pending) = (String::new(), vec![Piece::Term(root, 0)]);
        while let Some(piece) = pending.pop() {
            budget.tick()?;
            let (number, wanted) = match piece {
                Piece::Term(number, wanted) => (number, wanted),
                Piece::Sign(sign) => {
                    text.push(sign);
                    continue;
                }
            };
            match (self.0[number].0, wanted) {
                (Term::Epsilon, _) => text.push('!'),
                (Term::Symbol(symbol), _) => text.push_str(regex.alphabet().text(symbol)),
                (Term::Union(left, right), 0) => {
                    pending.extend([Piece::Term(right, 0), Piece::Sign('+'), Piece::Term(left, 0)])
                }
                (Term::Concat(left, right), ..=1) => {
                    pending.extend([Piece::Term(right, 1), Piece::Term(left, 1)])
                }
                (Term::Star(body), ..=2) => pending.extend([Piece::Sign('*'), Piece::Term(body, 3)]),
                _ => pending.extend([Piece::Sign(')'), Piece::Term(number, 0), Piece::Sign('(')]),
            }
        }
        Ok(text)
    }
}
