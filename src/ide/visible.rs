//! Which values can be named at a place. It goes by the brackets, for the statement that is being
//! typed seldom parses.

use super::analysis::Analysis;
use crate::check::mentions::{Mention, Role};
use crate::syntax::token::Token;
use crate::types::Type;

/// The top level, or a bracket that is open.
#[derive(Default)]
struct Scope<'a> {
    start: usize,
    /// It is `( )` or `[ ]`, where a definition is a parameter or the variable of a comprehension.
    is_expression: bool,
    defined: Vec<&'a Mention>,
    /// The parameters, or the variable of a `for`, which belong to the next block.
    for_next_block: Vec<&'a Mention>,
    /// What the statement in hand defines, which only the next one sees.
    for_next_statement: Vec<&'a Mention>,
}

/// The values with their types. Where a name comes twice, the later hides the earlier.
pub fn values(analysis: &Analysis, offset: usize) -> Vec<(&str, Type)> {
    let imported =
        analysis.environment.scope.values.iter().filter(|(_, it)| it.span.file != analysis.file.id);
    let own = definitions(analysis, offset).into_iter().filter_map(|mention| match mention.role {
        Role::Value(ty) => Some((mention.name.as_str(), ty)),
        _ => None,
    });
    imported.map(|(name, binding)| (name.as_str(), binding.ty)).chain(own).collect()
}

fn definitions(analysis: &Analysis, offset: usize) -> Vec<&Mention> {
    let (mut outer, mut scope) = (Vec::<Scope<'_>>::new(), Scope::default());
    let mut comprehended = Vec::new();
    let mut previous = Token::Newline;
    for lexeme in &analysis.lexemes {
        // The variable of a comprehension is written after its uses.
        let is_ahead = lexeme.start >= offset;
        if is_ahead && !scope.is_expression {
            break;
        }
        match lexeme.token {
            Token::Name => {
                let mentions = analysis.mentions_in(lexeme.range()).iter();
                let defined = mentions.filter(|mention| mention.span == mention.owner);
                match (scope.is_expression, previous) {
                    (true, _) if is_ahead => comprehended.extend(defined.filter(|_| scope.start < offset)),
                    (true, _) => scope.defined.extend(defined),
                    (_, Token::For) => scope.for_next_block = defined.collect(),
                    _ => scope.for_next_statement.extend(defined),
                }
            }
            Token::OpenBrace if is_ahead => break,
            Token::OpenBrace | Token::OpenParen | Token::OpenBracket => {
                let is_expression = lexeme.token != Token::OpenBrace;
                let defined =
                    if is_expression { Vec::new() } else { std::mem::take(&mut scope.for_next_block) };
                let inner = Scope { start: lexeme.start, is_expression, defined, ..Scope::default() };
                outer.push(std::mem::replace(&mut scope, inner));
            }
            Token::CloseBrace | Token::CloseParen | Token::CloseBracket if let Some(around) = outer.pop() => {
                let closed = std::mem::replace(&mut scope, around);
                if is_ahead {
                    comprehended.extend(closed.defined);
                } else if lexeme.token == Token::CloseParen {
                    scope.for_next_block.extend(closed.defined);
                }
            }
            Token::Newline | Token::Semicolon if !is_ahead && !previous.continues_line() => {
                scope.defined.append(&mut scope.for_next_statement);
            }
            _ => {}
        }
        previous = lexeme.token;
    }
    outer.into_iter().chain([scope]).flat_map(|scope| scope.defined).chain(comprehended).collect()
}
