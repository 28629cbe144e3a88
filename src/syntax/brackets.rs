//! Matches brackets, and keeps only the line breaks that end a statement.

use super::lexer::Lexeme;
use super::token::Token;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::SourceFile;

/// The tokens as the parser wants them: no comments, and a `}` for every `{`.
pub struct Layout {
    pub lexemes: Vec<Lexeme>,
    /// Whether a bracket or a body is still open at the end of the text.
    pub left_open: bool,
}

pub fn lay_out(file: &SourceFile, mut lexemes: Vec<Lexeme>, diagnostics: &mut Diagnostics) -> Layout {
    lexemes.retain(|lexeme| lexeme.token != Token::Comment);
    let (abandoned, open_at_end) = unmatched(&lexemes);
    let mut left_open = false;
    let mut missing_braces = Vec::new();
    for (index, at_end) in abandoned.iter().map(|&i| (i, false)).chain(open_at_end.iter().map(|&i| (i, true)))
    {
        let opener = lexemes[index];
        // An unclosed string or regex has swallowed the closing bracket, and is the real mistake.
        let rest_of_line = lexemes[index..].iter().take(200).take_while(|next| next.token != Token::Newline);
        let swallowed = rest_of_line.last().filter(|last| last.token == Token::Invalid).copied();
        if opener.token == Token::OpenBrace {
            missing_braces.push(if diagnostics.is_full() {
                lexemes.len()
            } else {
                likely_end(file, &lexemes, index)
            });
        } else {
            lexemes[index].token = Token::Unclosed;
        }
        match swallowed {
            Some(invalid) => diagnostics.push(super::mistakes::invalid_text(file, invalid, None)),
            None => diagnostics.push(unclosed(file, opener)),
        }
        left_open |= at_end && swallowed.is_none();
    }
    for body in lexemes.iter().filter(|lexeme| lexeme.token.is_open_body()) {
        diagnostics.push(unclosed(file, Lexeme { end: body.start + 1, ..*body }));
        left_open = true;
    }
    missing_braces.sort_unstable();
    Layout { lexemes: join_lines(&lexemes, &missing_braces), left_open }
}

/// The opening brackets that a later statement or bracket shows to be unclosed, and those that are
/// open at the end.
fn unmatched(lexemes: &[Lexeme]) -> (Vec<usize>, Vec<usize>) {
    let mut open: Vec<usize> = Vec::new();
    let mut abandoned = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        let in_expression = |open: &mut usize| lexemes[*open].token != Token::OpenBrace;
        match lexeme.token {
            Token::OpenParen | Token::OpenBracket | Token::OpenBrace => open.push(index),
            Token::CloseParen | Token::CloseBracket => {
                let wanted =
                    if lexeme.token == Token::CloseParen { Token::OpenParen } else { Token::OpenBracket };
                // In `[f(x]`, the `]` is right. In `[x)`, the parser reports the `)`.
                if let Some(inner) = open.pop_if(in_expression)
                    && lexemes[inner].token != wanted
                    && open.pop_if(|outer| lexemes[*outer].token == wanted).is_some()
                {
                    abandoned.push(inner);
                }
            }
            Token::CloseBrace => {
                abandoned.extend(std::iter::from_fn(|| open.pop_if(in_expression)));
                open.pop();
            }
            Token::Newline if starts_statement(&lexemes[index + 1..]) => {
                abandoned.extend(std::iter::from_fn(|| open.pop_if(in_expression)));
            }
            _ => {}
        }
    }
    (abandoned, open)
}

/// Whether these tokens can only be the start of a statement.
fn starts_statement(lexemes: &[Lexeme]) -> bool {
    use Token::*;
    match lexemes {
        [Lexeme { token: Kind(_), .. }, Lexeme { token: Name, .. }, ..] => true,
        [first, ..] => matches!(first.token, Let | Fn | Assert | Explain | Test | Import | Given | Alphabet),
        [] => false,
    }
}

/// The index of the token before which an unclosed block most likely ends: where the indentation
/// of its lines ends, or else at the next statement that cannot be in a block.
fn likely_end(file: &SourceFile, lexemes: &[Lexeme], opener: usize) -> usize {
    let indentation = |offset| {
        let line = &file.text[file.line_range(file.line_index(offset))];
        line.len() - line.trim_start().len()
    };
    let outer = indentation(lexemes[opener].start);
    let (mut depth, mut indented) = (0usize, false);
    for (index, pair) in lexemes.windows(2).enumerate().skip(opener + 1) {
        match (pair[0].token, pair[1].token) {
            (Token::OpenBrace, _) => depth += 1,
            (Token::CloseBrace, _) => depth = depth.saturating_sub(1),
            (Token::Newline, first) if depth == 0 && first != Token::Newline => {
                let inside = indentation(pair[1].start) > outer;
                if matches!(first, Token::Fn | Token::Test) || (indented && !inside) {
                    return index;
                }
                indented |= inside;
            }
            _ => {}
        }
    }
    lexemes.len()
}

fn unclosed(file: &SourceFile, opener: Lexeme) -> Diagnostic {
    let (open, close) = match opener.token {
        Token::OpenParen => ('(', ')'),
        Token::OpenBracket => ('[', ']'),
        _ => ('{', '}'),
    };
    Diagnostic::error(Code::Unclosed, format!("this `{open}` is never closed"))
        .at(file.span(opener.range()), "opened here")
        .help(format!("add the matching `{close}`"))
}

/// Drops the line breaks inside a statement, and adds a `}` before each index in `missing_braces`.
fn join_lines(lexemes: &[Lexeme], missing_braces: &[usize]) -> Vec<Lexeme> {
    let mut out: Vec<Lexeme> = Vec::with_capacity(lexemes.len());
    let mut open: Vec<Token> = Vec::new();
    let mut missing = missing_braces.iter().peekable();
    for index in 0..=lexemes.len() {
        while missing.next_if_eq(&&index).is_some() {
            let end = out.last().map_or(0, |last| last.end);
            out.push(Lexeme { token: Token::CloseBrace, start: end, end });
            open.pop();
        }
        let Some(&lexeme) = lexemes.get(index) else { break };
        let previous = out.last().map(|last| last.token);
        match lexeme.token {
            Token::OpenParen | Token::OpenBracket | Token::OpenBrace => open.push(lexeme.token),
            Token::CloseParen | Token::CloseBracket => drop(open.pop_if(|top| *top != Token::OpenBrace)),
            Token::CloseBrace => drop(open.pop()),
            Token::In if previous == Some(Token::Not) => {
                let start = out.pop().map_or(lexeme.start, |not| not.start);
                out.push(Lexeme { token: Token::NotIn, start, ..lexeme });
                continue;
            }
            Token::Newline => {
                let next = lexemes.get(index + 1).map(|next| next.token);
                let in_brackets = open.last().is_some_and(|&top| top != Token::OpenBrace);
                let goes_on =
                    previous.is_some_and(Token::continues_line) && !starts_statement(&lexemes[index + 1..]);
                let belongs_above = matches!(next, Some(Token::Else | Token::OpenBrace | Token::Body(_)));
                if in_brackets || goes_on || belongs_above || matches!(next, None | Some(Token::Newline)) {
                    continue;
                }
            }
            _ => {}
        }
        out.push(lexeme);
    }
    out
}
