//! All that the parser and the checker see of a text, and its comments, to compare two layouts by.

use super::spacing::starred_state;
use crate::source::SourceFile;
use crate::syntax::ast::Kind;
use crate::syntax::body::lexer::{Mode, Raw, RawTokens};
use crate::syntax::body::{self, Line, Lines, TokenKind};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Token;

/// No token holds a line break, so one goes after each.
#[derive(Default, PartialEq, Eq)]
pub struct Meaning {
    tokens: String,
    comments: String,
}

/// `None` if a body has a line that is not a setting, a rule or a row.
pub fn of(file: &SourceFile) -> Option<Meaning> {
    let mut meaning = Meaning::default();
    let (mut kind, mut previous, mut line_ended) = (None, None, false);
    for lexeme in tokenize(&file.text) {
        let (token, text) = (lexeme.token, &file.text[lexeme.range()]);
        match token {
            Token::Newline => line_ended = true,
            Token::Comment => meaning.comment(text),
            Token::Body(false) => return None,
            _ => {
                let break_is_idle = matches!(previous, None | Some(Token::OpenBrace))
                    || matches!(token, Token::OpenBrace | Token::CloseBrace | Token::Body(_) | Token::Else);
                if std::mem::take(&mut line_ended) && !break_is_idle {
                    meaning.end_line();
                }
                previous = Some(token);
                match token {
                    Token::Body(_) => meaning.body(file, lexeme.start + 1..lexeme.end - 1, kind)?,
                    _ => meaning.token(text),
                }
                match token {
                    Token::Kind(declared) => kind = Some(declared),
                    Token::Alphabet => kind = None,
                    _ => {}
                }
            }
        }
    }
    Some(meaning)
}

impl Meaning {
    fn token(&mut self, text: &str) {
        self.tokens.extend([text, "\n"]);
    }

    fn end_line(&mut self) {
        self.token("");
    }

    fn comment(&mut self, text: &str) {
        self.comments.extend([text.trim_end(), "\n"]);
    }

    fn body(&mut self, file: &SourceFile, range: std::ops::Range<usize>, kind: Option<Kind>) -> Option<()> {
        let raw = RawTokens::new(&file.text, range.clone(), Mode::of(kind));
        raw.filter(|(raw, _)| *raw == Raw::Comment).for_each(|(_, range)| self.comment(&file.text[range]));
        self.token("{");
        let mut in_table = false;
        for line in Lines::new(file, range, kind) {
            if let Some(setting) = &line.setting {
                in_table = setting.text == "table";
                self.token(&format!("{} :", setting.text));
            }
            let is_row = in_table && line.setting.is_none();
            let is_mark = |token: &&body::Token<'_>| token.kind == TokenKind::Arrow || token.is_item("*");
            let marks = if is_row { line.tokens.iter().take_while(is_mark).count() } else { 0 };
            let arrows = line.tokens[marks..].iter().filter(|token| token.kind == TokenKind::Arrow).count();
            let is_rule = kind.is_some() && line.setting.is_none() && !is_row;
            if line.fault.is_some() || arrows != usize::from(is_rule) {
                return None;
            }
            self.line(file, &line, is_row.then_some(marks));
        }
        self.token("}");
        Some(())
    }

    /// `state` is the index of a row's state.
    fn line(&mut self, file: &SourceFile, line: &Line<'_>, state: Option<usize>) {
        for (index, token) in line.tokens.iter().enumerate() {
            let text = &file.text[token.span.range()];
            // Only in a range, `'a'..'z'`, does it matter that two tokens touch.
            let before = index.checked_sub(1).map(|before| &line.tokens[before]);
            let touches_quote = before.is_some_and(|before| {
                before.kind == TokenKind::Quoted && before.span.end() == token.span.start()
            });
            match starred_state(text).filter(|_| state == Some(index)) {
                Some((star, state)) => [star, state].into_iter().for_each(|part| self.token(part)),
                None if touches_quote && text.starts_with("..") => self.token(&format!(" {text}")),
                None => self.token(text),
            }
        }
        self.end_line();
    }
}

#[cfg(test)]
mod tests {
    use crate::source::Sources;

    fn is_same(left: &str, right: &str) -> bool {
        let [left, right] =
            [left, right].map(|text| super::of(&Sources::default().add("", None, text.to_owned())).unwrap());
        left == right
    }

    #[test]
    fn white_space_counts_only_where_it_is_read() {
        assert!(is_same("if a{f( 1 )}\n\nelse{}//c ", "if a {\n  f(1)\n} else {}  //c"));
        assert!(is_same("dfa M{table:0;->*q q}", "dfa M {\n table: 0\n ->* q q\n}"));
        for (left, right) in [
            ("a\n-b", "a -b"),
            ("a // one", "a // two"),
            ("grammar G { S -> a b }", "grammar G { S -> ab }"),
            ("grammar G { S -> a // one\n}", "grammar G { S -> a\n}"),
            ("alphabet { 'a'..'z' }", "alphabet { 'a' ..'z' }"),
            ("dfa M { table: 0; q *q }", "dfa M { table: 0; q * q }"),
            ("dfa M { table: 0; q q }", "dfa M { table: 0 q q }"),
        ] {
            assert!(!is_same(left, right), "{left}");
        }
    }
}
