//! The tokens of statements and expressions.

use logos::Logos;

use super::ast::Comparison;
use super::quoted;
use crate::kinds::Kind;
use crate::theory::alphabet::is_empty_word;

/// A token holds no text: its span has that.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{200b}\u{feff}\u{ad}\u{2060}--\n]+")]
pub enum Token {
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    #[token("\n")]
    Newline,
    #[token(";")]
    Semicolon,

    /// The lexer turns those that are keywords into the tokens below.
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*['’′]*")]
    Name,
    #[regex(r"[0-9]+(_[0-9]+)*")]
    Int,
    #[regex(r#"["“”„]"#, quoted::lex)]
    String,
    #[token("/", super::regex::lex_literal)]
    Regex,

    Kind(Kind),
    Alphabet,
    And,
    As,
    Assert,
    Else,
    Explain,
    False,
    Fn,
    For,
    Given,
    If,
    Import,
    #[token("∈")]
    In,
    Let,
    None,
    Not,
    Or,
    Test,
    True,
    Epsilon,

    #[token("∅")]
    EmptySet,
    #[token("∉")]
    NotIn,
    #[token("==", |_| Comparison::Equal)]
    #[regex("!=|≠", |_| Comparison::NotEqual)]
    #[regex("<|⊂|⊊", |_| Comparison::Less)]
    #[regex("<=|≤|⊆", |_| Comparison::LessOrEqual)]
    #[regex(">|⊃|⊋", |_| Comparison::Greater)]
    #[regex(">=|≥|⊇", |_| Comparison::GreaterOrEqual)]
    Compare(Comparison),
    #[token("..")]
    Through,
    #[token("..<")]
    Until,
    #[regex(r"\||∣|∪")]
    Union,
    #[regex("&|∩")]
    Intersect,
    #[token("+")]
    Plus,
    #[regex("-|−|–")]
    Minus,
    #[regex(r"\*|∗")]
    Star,
    #[token("%")]
    Percent,
    #[regex("∘|◦")]
    Concat,
    #[regex("~|∼")]
    Tilde,
    #[regex(r"\^")]
    Caret,
    #[token("=")]
    Equals,
    #[regex("(-|−|–)>|→|⟶")]
    Arrow,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("?")]
    Question,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,

    /// The body of a declaration or of `alphabet`, braces included.
    Body(Opened),
    /// `{ a^n b^n | n ≥ 0 }`, braces included.
    SetBuilder,
    /// A block that has been parsed, by its number.
    Block(usize),
    /// An opening bracket that has been reported as unclosed.
    Unclosed,
    /// Text that is no token. It reaches the parser, which recovers from it as from any other.
    #[regex(r"&&|\|\||[0-9]+\.[0-9]+")]
    #[regex(r"['‘][^'’\n]*['’]")]
    #[regex(r"#[^\n]*", allow_greedy = true)]
    Invalid,
}

pub const KEYWORDS: [(&str, Token); 19] = [
    ("alphabet", Token::Alphabet),
    ("and", Token::And),
    ("as", Token::As),
    ("assert", Token::Assert),
    ("else", Token::Else),
    ("explain", Token::Explain),
    ("false", Token::False),
    ("fn", Token::Fn),
    ("for", Token::For),
    ("given", Token::Given),
    ("if", Token::If),
    ("import", Token::Import),
    ("in", Token::In),
    ("let", Token::Let),
    ("none", Token::None),
    ("not", Token::Not),
    ("or", Token::Or),
    ("test", Token::Test),
    ("true", Token::True),
];

/// What the lexer has found out about a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opened {
    /// `None` in an `alphabet` statement, and after a keyword that is misspelled.
    pub kind: Option<Kind>,
    pub is_closed: bool,
}

impl Token {
    /// Whether it is a body with no closing brace.
    pub fn is_open_body(self) -> bool {
        matches!(self, Token::Body(Opened { is_closed: false, .. }))
    }

    /// What a word is: a keyword, the empty word or a name.
    pub fn of_word(word: &str) -> Token {
        if word.parse().is_ok_and(is_empty_word) {
            return Token::Epsilon;
        }
        let keyword = KEYWORDS.iter().find(|(keyword, _)| *keyword == word).map(|&(_, token)| token);
        keyword.or_else(|| Kind::from_keyword(word).map(Token::Kind)).unwrap_or(Token::Name)
    }

    pub fn is_binary_operator(self) -> bool {
        use Token::*;
        matches!(self, And | Or | In | NotIn | Compare(_) | Through | Until)
            || matches!(self, Union | Intersect | Plus | Minus | Star | Percent | Concat | Caret)
    }

    /// Whether a statement cannot end with this token, and so goes on after a line break.
    pub fn continues_line(self) -> bool {
        self.is_binary_operator() || matches!(self, Token::Equals | Token::Comma | Token::Unclosed)
    }

    /// Whether an expression can end with this token.
    pub fn ends_operand(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name | Int
                | String
                | Regex
                | SetBuilder
                | True
                | False
                | None
                | Epsilon
                | EmptySet
                | CloseParen
                | CloseBracket
        )
    }

    pub fn ends_statement(self) -> bool {
        matches!(self, Token::Newline | Token::Semicolon)
    }
}
