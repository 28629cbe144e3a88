//! What the grammar's actions call: the notations of books, as ordinary expressions.

use crate::source::Span;
use crate::syntax::ast::{Binary, Block, Comparison, Expr, ExprKind, Name, Statement, StatementKind, Unary};

/// A relation and its right side.
pub type Link = ((Binary, Span), Expr);

/// With `false`, its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Even(bool),
    Prime(bool),
    Palindrome(bool),
}

/// What is said of a subject.
#[derive(Clone)]
pub enum Claim {
    Chain(Vec<Link>),
    Congruent { link: Link, modulus: Expr },
    Property(Property, Span),
    Divisible { wanted: bool, divisor: Expr },
    AtLeast(u8, Span),
}

impl Claim {
    pub fn of(self, subject: Expr) -> Expr {
        let equality =
            |wanted| Binary::Compare(if wanted { Comparison::Equal } else { Comparison::NotEqual });
        match self {
            Claim::Chain(links) => {
                let mut left = subject;
                all(links.into_iter().map(|(sign, right)| {
                    Expr::binary(std::mem::replace(&mut left, right.clone()), sign, right)
                }))
            }
            Claim::Congruent { link: (sign, other), modulus } => {
                let zero = int(0, modulus.span);
                Expr::binary(
                    binary(binary(subject, Binary::Subtract, other), Binary::Remainder, modulus),
                    sign,
                    zero,
                )
            }
            Claim::Divisible { wanted, divisor } => {
                let zero = int(0, divisor.span);
                binary(binary(subject, Binary::Remainder, divisor), equality(wanted), zero)
            }
            Claim::Property(Property::Even(wanted), span) => binary(
                binary(subject, Binary::Remainder, int(2, span)),
                equality(true),
                int(u8::from(!wanted), span),
            ),
            Claim::Property(Property::Prime(true), span) => postfix("is_prime", subject, span),
            Claim::Property(Property::Prime(false), span) => {
                Expr::unary(Unary::Not, span, postfix("is_prime", subject, span))
            }
            Claim::Property(Property::Palindrome(wanted), span) => {
                binary(subject.clone(), equality(wanted), postfix("reverse", subject, span))
            }
            Claim::AtLeast(least, span) => {
                binary(subject, Binary::Compare(Comparison::GreaterOrEqual), int(least, span))
            }
        }
    }

    pub fn of_each(self, others: Vec<Name>, last: Expr) -> Expr {
        all(others.into_iter().map(Expr::name).chain([last]).map(|subject| self.clone().of(subject)))
    }
}

/// `0 ≤ i, j`
pub fn chain_to_each(first: Expr, links: Vec<Link>, others: Vec<Name>) -> Expr {
    let (sign, before) =
        (links[links.len() - 1].0, links.iter().rev().nth(1).map_or(&first, |link| &link.1).clone());
    let more = others.into_iter().map(|name| Expr::binary(before.clone(), sign, Expr::name(name)));
    all([Claim::Chain(links).of(first)].into_iter().chain(more))
}

fn all(conditions: impl Iterator<Item = Expr>) -> Expr {
    conditions
        .reduce(|left, right| binary(left, Binary::And, right))
        .expect("the grammar asks for one at least")
}

fn int(value: u8, span: Span) -> Expr {
    Expr::new(ExprKind::Int(value.into()), span)
}

/// An operation whose sign is not written.
pub fn binary(left: Expr, operator: Binary, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr::binary(left, (operator, span), right)
}

pub fn postfix(builtin: &'static str, operand: Expr, sign: Span) -> Expr {
    let span = operand.span.to(sign);
    Expr::new(ExprKind::Notation { builtin, arguments: vec![operand] }, span)
}

/// `L⁺`
pub fn at_least_once(language: Expr, sign: Span) -> Expr {
    binary(language.clone(), Binary::Concat, postfix("star", language, sign))
}

pub fn set((items, span): (Vec<String>, Span)) -> ExprKind {
    let items = items.into_iter().map(|item| Expr::new(ExprKind::String(item), span)).collect();
    ExprKind::Notation { builtin: "language", arguments: vec![Expr::new(ExprKind::List(items), span)] }
}

pub fn occurrences(whole: Expr, (part, span): (String, Span)) -> ExprKind {
    ExprKind::Notation {
        builtin: "occurrences",
        arguments: vec![whole, Expr::new(ExprKind::String(part), span)],
    }
}

pub fn block(result: Expr) -> Block {
    let span = result.span;
    Block { statements: vec![Statement { kind: StatementKind::Expr(result), span }], span }
}
