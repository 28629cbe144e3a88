//! Grammars and pushdown automata from their source text to what is printed.

#[path = "../common/mod.rs"]
mod common;
mod languages;
mod limits;
mod printing;
mod random;
mod set_builders;
mod workings;

use autolang::{Budget, Session};

/// A session in which the source has run. Warnings are allowed, for random grammars earn many.
struct Program {
    session: Session,
    source: String,
}

impl Program {
    fn new(source: &str) -> Self {
        let mut program = Self { session: Session::new(), source: source.to_owned() };
        program.prints(source);
        program
    }

    fn prints(&mut self, statement: &str) -> String {
        self.try_printing(statement).unwrap_or_else(|error| panic!("{}\n{statement}\n{error}", self.source))
    }

    fn try_printing(&mut self, statement: &str) -> Result<String, autolang::Error> {
        Ok(self.session.run(statement, &Budget::default())?.text.trim_end().to_owned())
    }
}
