//! The tokens of a set-builder.

use num_bigint::BigInt;

use super::sugar::Property;
use crate::syntax::ast::Comparison;

/// A token between its offsets.
pub type Lexeme = (usize, Token, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Name(String),
    Int(BigInt),
    /// A symbol, a string or `ε`.
    Text(String),
    /// `{a, b}`
    Set(Vec<String>),
    /// `#a(`
    Count(String),
    /// `|_a`
    CountingBar(String),
    Compare(Comparison),
    Property(Property),
    /// `is divisible by`, or with `false` its negation.
    Divisible(bool),
    /// `ℕ` or `ℕ⁺`, by its least number.
    Numbers(u8),
    Bool(bool),
    Regex,
    Builder,
    SuchThat,
    OpenPattern,
    ClosePattern,
    OpenBar,
    CloseBar,
    /// The comma of `i, j ≥ 0`.
    AlsoBefore,
    /// The comma of `0 ≤ i, j`.
    AlsoAfter,
    /// What stands unwritten in `2n`.
    Beside,
    /// The `mod` of a congruence.
    Modulo,
    Reversed,
    Starred,
    /// `⁺`
    Repeated,
    EmptySet,
    None,
    And,
    Or,
    Not,
    In,
    NotIn,
    For,
    If,
    Else,
    Mod,
    Concat,
    Through,
    Until,
    Bar,
    Intersect,
    Plus,
    Minus,
    Star,
    Percent,
    Tilde,
    Caret,
    Bang,
    Comma,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    /// A character that can only be a symbol.
    Other,
}

impl Token {
    pub fn ends_operand(&self) -> bool {
        use Token::*;
        matches!(
            self,
            Name(_) | Int(_) | Text(_) | Set(_) | CountingBar(_) | Numbers(_) | Bool(_) | Property(_)
        ) || matches!(self, Regex | Builder | CloseBar | Reversed | Starred | Repeated | EmptySet | None)
            || matches!(self, Bang | CloseParen | CloseBracket | CloseBrace | ClosePattern)
    }

    /// Whether a condition starts after it and ends before it.
    pub fn parts_conditions(&self) -> bool {
        matches!(self, Token::Comma | Token::And | Token::Or | Token::SuchThat)
    }

    /// Whether it says something of what stands before it.
    pub fn is_relation(&self) -> bool {
        matches!(
            self,
            Token::Compare(_) | Token::In | Token::NotIn | Token::Property(_) | Token::Divisible(_)
        )
    }

    /// How it changes the number of open brackets.
    pub fn nesting(&self) -> isize {
        match self {
            Token::OpenParen | Token::OpenBracket | Token::Count(_) => 1,
            Token::CloseParen | Token::CloseBracket => -1,
            _ => 0,
        }
    }
}
