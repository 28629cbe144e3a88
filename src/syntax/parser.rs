//! The facade over the generated parser of statements.

use std::convert::Infallible;

use lalrpop_util::{ParseError, lalrpop_mod};
use num_bigint::BigInt;

use super::ast::{Block, BodyText, Literal, Name, Statement, StatementKind};
use super::lexer::{Lexeme, tokenize};
use super::mistakes::{self, Expected, Mistake};
use super::token::{Opened, Token};
use super::{brackets, digits, lookalikes, quoted};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{SourceFile, Span};
use crate::theory::budget::{Budget, Stop};

lalrpop_mod!(
    #[allow(clippy::all)]
    generated,
    "/program.rs"
);

/// What a token comes to as AST and then as IR, in the densest programs.
const BYTES_FOR_A_TOKEN: usize = 600;

pub struct Parsed {
    pub statements: Vec<Statement>,
    pub diagnostics: Diagnostics,
    /// Whether more lines could complete the text.
    pub unfinished: bool,
}

/// Parses a whole text. A statement with a mistake becomes [`StatementKind::Broken`].
pub fn parse(file: &SourceFile) -> Parsed {
    parse_tokens(file, tokenize(&file.text))
}

/// The same, unless the program would not fit in memory.
pub fn parse_within(file: &SourceFile, budget: &Budget) -> Result<Parsed, Stop> {
    let tokens = tokenize(&file.text);
    budget.reserve::<[u8; BYTES_FOR_A_TOKEN]>(tokens.len())?;
    Ok(parse_tokens(file, tokens))
}

fn parse_tokens(file: &SourceFile, tokens: Vec<Lexeme>) -> Parsed {
    let mut diagnostics = Diagnostics::default();
    let layout = brackets::lay_out(file, tokens, &mut diagnostics);
    let parser = generated::StatementsParser::new();
    let mut build = Builder {
        file,
        lexemes: Vec::new(),
        blocks: Vec::new(),
        diagnostics: Diagnostics::default(),
        wants_more: false,
    };
    let mut pending: Vec<Lexeme> = Vec::new();
    let mut open_braces: Vec<usize> = Vec::new();
    for lexeme in layout.lexemes {
        if lexeme.token == Token::OpenBrace {
            open_braces.push(pending.len());
        } else if lexeme.token == Token::CloseBrace
            && let Some(opener) = open_braces.pop()
        {
            let statements = build.statements(&parser, pending.split_off(opener + 1));
            let block =
                Lexeme { token: Token::Block(build.blocks.len()), end: lexeme.end, ..pending[opener] };
            let mistakes = std::mem::take(&mut build.diagnostics);
            build.blocks.push(Some((Block { statements, span: file.span(block.range()) }, mistakes)));
            pending[opener] = block;
            continue;
        }
        pending.push(lexeme);
    }
    build.wants_more = false;
    let statements = build.statements(&parser, pending);
    diagnostics.append(build.diagnostics);
    // These blocks belong to broken statements, and their own mistakes are independent.
    build.blocks.into_iter().flatten().for_each(|(_, mistakes)| diagnostics.append(mistakes));
    Parsed { statements, diagnostics, unfinished: layout.left_open || build.wants_more }
}

/// What the grammar's actions call.
pub struct Builder<'a> {
    file: &'a SourceFile,
    /// The tokens of the block being parsed.
    lexemes: Vec<Lexeme>,
    /// Each finished block with its mistakes, until a statement takes it.
    blocks: Vec<Option<(Block, Diagnostics)>>,
    diagnostics: Diagnostics,
    wants_more: bool,
}

impl Builder<'_> {
    fn statements(&mut self, parser: &generated::StatementsParser, lexemes: Vec<Lexeme>) -> Vec<Statement> {
        self.lexemes = lexemes.clone();
        let tokens = lexemes.into_iter().map(|lexeme| Ok((lexeme.start, lexeme.token, lexeme.end)));
        parser.parse(self, tokens).unwrap_or_else(|error| vec![self.broken(error)])
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        self.file.span(start..end)
    }

    pub fn name(&self, span: Span) -> Name {
        mistakes::name_at(self.file, span)
    }

    pub fn int(&self, span: Span) -> BigInt {
        digits::value(&self.file.text[span.range()].replace('_', ""))
    }

    pub fn literal(&mut self, span: Span) -> Literal {
        let written = &self.file.text[span.range()];
        let text = quoted::contents(written).unwrap_or_else(|escape| {
            self.diagnostics.push(match lookalikes::leading_command(&written[escape.start..]) {
                Some((command, sign)) => {
                    let span = span.part(escape.start..escape.start + command.len());
                    let error = Diagnostic::error(Code::Syntax, format!("`{command}` is LaTeX"));
                    error.at(span, "not an escape").help(format!("write `{sign}`")).fix(span, sign)
                }
                None => quoted::bad_escape(&written[escape.clone()], span.part(escape)),
            });
            written.into()
        });
        Literal { text: text.into_owned(), span }
    }

    pub fn body(&self, (Opened { is_closed: closed, .. }, span): (Opened, Span)) -> BodyText {
        BodyText { span: self.span(span.start() + 1, span.end() - usize::from(closed)), closed }
    }

    pub fn take_block(&mut self, number: usize) -> Block {
        let (block, mistakes) = self.blocks[number].take().expect("each block is one token");
        self.diagnostics.append(mistakes);
        block
    }

    /// Reports a syntax error, and stands in for the statement that has it.
    pub fn broken(&mut self, error: ParseError<usize, Token, Infallible>) -> Statement {
        let (found, expected) = match error {
            ParseError::UnrecognizedToken { token: (start, ..), expected } => {
                (self.lexemes.partition_point(|lexeme| lexeme.start < start), expected)
            }
            ParseError::UnrecognizedEof { expected, .. } => (self.lexemes.len(), expected),
            _ => unreachable!("the lexer never fails, and the grammar reads to the end"),
        };
        let (before, after) = self.lexemes.split_at(found);
        let start = before.iter().rposition(|lexeme| lexeme.token.ends_statement()).map_or(0, |end| end + 1);
        let end = found + after.iter().take_while(|lexeme| !lexeme.token.ends_statement()).count();
        let statement = &self.lexemes[start..end];
        let mistake =
            Mistake { file: self.file, statement, at: found - start, expected: Expected(&expected) };
        self.wants_more = after.is_empty() && mistake.could_go_on();
        let in_other_notation = mistake.in_other_notation();
        if in_other_notation.is_some() {
            for lexeme in statement {
                if let Token::Block(number) = lexeme.token {
                    self.blocks[number] = None;
                }
            }
        }
        if let Some(diagnostic) = in_other_notation.or_else(|| mistake.explain()) {
            self.diagnostics.push(diagnostic);
        }
        // Braces where no block belongs, as in `{"a", "b"}`, hold no statements to complain of.
        if let Some(Token::Block(number)) = after.first().map(|lexeme| lexeme.token) {
            self.blocks[number] = None;
        }
        Statement { kind: StatementKind::Broken(mistake.lost()), span: mistake.span() }
    }
}
