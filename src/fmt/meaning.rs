//! All that the parser and the checker see of a text, and its comments, to compare two layouts by.

use crate::kinds::Kind;
use crate::source::SourceFile;
use crate::syntax::body::lexer::{Mode, Raw, RawTokens};
use crate::syntax::body::{self, Form, Term};
use crate::syntax::lexer::tokenize;
use crate::syntax::set_builder;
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
    let (mut previous, mut line_ended) = (None, false);
    for lexeme in tokenize(&file.text) {
        let (token, text) = (lexeme.token, &file.text[lexeme.range()]);
        match token {
            Token::Newline => line_ended = true,
            Token::Comment => meaning.comment(text),
            _ if token.is_open_body() => return None,
            _ => {
                let break_is_idle = matches!(previous, None | Some(Token::OpenBrace))
                    || matches!(token, Token::OpenBrace | Token::CloseBrace | Token::Body(_) | Token::Else);
                if std::mem::take(&mut line_ended) && !break_is_idle {
                    meaning.end_line();
                }
                previous = Some(token);
                match token {
                    Token::Body(body) => meaning.body(file, lexeme.inside(), body.kind)?,
                    Token::SetBuilder => meaning.token(&set_builder::spaced(text)),
                    _ => meaning.token(text),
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
        for line in body::lines(file, range, kind) {
            match &line.form {
                Form::Setting(setting) if setting.stray.is_none() && setting.fault.is_none() => {
                    self.token(&format!("{} :", setting.name));
                    self.terms(&setting.values);
                }
                Form::Transition(rule) => {
                    [&rule.left].into_iter().chain(&rule.results).for_each(|it| self.terms(it))
                }
                Form::Production(rule) => {
                    for side in [&rule.left].into_iter().chain(&rule.alternatives) {
                        side.words.iter().for_each(|word| self.token(&word.to_string()));
                        self.token("|");
                    }
                }
                Form::Extended(_) => line.words().iter().for_each(|word| self.token(&word.to_string())),
                Form::Row(row) => {
                    self.token(&format!("{} {} {}", row.start.is_some(), row.accepts, row.state));
                    self.terms(&row.cells);
                }
                Form::Setting(_) | Form::Broken(_) => return None,
            }
            if let Form::Transition(rule) = &line.form {
                rule.for_all.iter().for_each(|quantifier| self.token(&quantifier.domain.to_string()));
            }
            self.end_line();
        }
        self.token("}");
        Some(())
    }

    fn terms(&mut self, terms: &[Term<'_>]) {
        terms.iter().for_each(|term| self.token(&term.to_string()));
        self.token("|");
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
