//! Regex literals: their symbols against the alphabet, and the variables that they name.

use super::scope::InForce;
use super::{Checker, constant};
use crate::declare::unknown_symbol;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::ir::{Expr, ExprKind, RegexTemplate};
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::syntax::regex::{self, Named, Operation, Written};
use crate::theory::alphabet::Alphabet;
use crate::types::{Class, Type};

impl Checker<'_> {
    pub(super) fn regex(&mut self, span: Span) -> Expr {
        let earlier = std::mem::take(&mut self.diagnostics);
        let template = self.template(span);
        let mut own: Diagnostics = std::mem::replace(&mut self.diagnostics, earlier);
        own.drop_warnings_if_any_error();
        let is_sound = !own.has_errors() && !matches!(self.in_force(), InForce::Unknown);
        self.diagnostics.append(own);
        match template.filter(|_| is_sound) {
            Some(template) if template.holes.is_empty() => match template.fill(&[], self.budget) {
                Ok(regex) => constant(regex.into(), Type::REGEX, span),
                Err(fault) => {
                    self.failed(fault.into_diagnostic("this regex").or_at(span, "stopped here"), span)
                }
            },
            Some(template) => Expr::new(ExprKind::Regex(template), Type::REGEX, span),
            None => Expr::new(ExprKind::Impossible(Vec::new()), Type::REGEX, span),
        }
    }

    fn template(&mut self, span: Span) -> Option<RegexTemplate> {
        let declared = self.in_force().declared().cloned();
        let in_force = declared.as_ref().map(|declared| &declared.symbols);
        let mut found = Diagnostics::default();
        let operations =
            regex::parse(self.sources.get(span.file), span, in_force, &|it| self.named(it), &mut found);
        self.diagnostics.append(found);
        let operations = operations?;
        let mut holes = Vec::new();
        let written = Vec::from_iter(operations.iter().flat_map(Operation::symbols));
        let mut needs_alphabet = None;
        for operation in &operations {
            match operation {
                Operation::AnyBut(_, span) => needs_alphabet = needs_alphabet.or(Some(*span)),
                Operation::Splice(name) => holes.push(self.splice(name)),
                Operation::Power(name) => {
                    let exponent = self.name(name);
                    holes.push(self.expect(exponent, Type::INT, None));
                }
                _ => {}
            }
        }
        if let Some(declared) = &declared {
            let mut unknown: Vec<&&Written> =
                written.iter().filter(|symbol| declared.symbols.find(&symbol.text).is_none()).collect();
            unknown.dedup_by_key(|symbol| symbol.span);
            let mut reported = std::collections::HashSet::new();
            for symbol in unknown.into_iter().filter(|symbol| reported.insert(&symbol.text)) {
                self.report(unknown_symbol(&symbol.text, symbol.span, declared));
            }
        } else if let (Some(span), InForce::NoAlphabet) = (needs_alphabet, self.in_force()) {
            let text = self.text_or(span, "this");
            let error = Diagnostic::error(Code::NoAlphabet, format!("`{text}` needs an alphabet"))
                .at(span, "any symbol of which alphabet?")
                .help("declare one above this line, as in `alphabet { a, b }`");
            self.report(if text == "_" { error.help("to match an underscore, write `\\_`") } else { error });
        }
        let used = Alphabet::new(written.iter().map(|symbol| &symbol.text));
        let alphabet = in_force.map_or(used.clone(), |in_force| in_force.union(&used));
        Some(RegexTemplate { operations, holes, alphabet, alphabet_in_force: declared.is_some() })
    }

    /// What a word in a regex would be as a name. After `let a = /a/`, it is still the symbol.
    fn named(&self, word: &str) -> Option<Named> {
        let binding = self.find_value(word)?;
        let is_own_word = self.environment.alphabets.get(&binding.span).is_some_and(|known| {
            known.symbols.len() <= word.len().max(4) && known.symbols.split(word).is_some()
        });
        match binding.ty {
            Type::INT => Some(Named::Int),
            ty => (ty.class() == Some(Class::Regular) && !is_own_word).then_some(Named::Language),
        }
    }

    /// `{Name}`: a regular language, or a string as a word.
    fn splice(&mut self, name: &Name) -> Expr {
        if self.find_value(&name.text).is_none()
            && !self.may_be_lost()
            && regex::shape::is_textbook(&name.text)
        {
            let text = &self.sources.get(name.span.file).text;
            let open = text[..name.span.start()].rfind('{').unwrap_or(name.span.start());
            let close = text[name.span.end()..].find('}').map_or(0, |at| at + 1) + name.span.end();
            let group = format!("({})", name.text);
            let error = Diagnostic::error(Code::UnknownName, format!("nothing is named `{}`", name.text))
                .at(name.span, "in a regex, braces hold a name")
                .help(format!("for the word itself, write `{group}`"));
            return self.failed(error.fix(Span::new(name.span.file, open..close), group), name.span);
        }
        let value = self.name(name);
        if value.ty.counts_as(Type::STRING) {
            return self.converted(value, Type::STRING);
        }
        if value.ty.class() == Some(Class::Regular) {
            return self.converted(value, Type::REGEX);
        }
        let error =
            Diagnostic::error(Code::TypeMismatch, "braces in a regex name a regular language or a string")
                .at(name.span, format!("this is {}", value.ty.described()));
        self.failed(
            if value.ty == Type::INT {
                error.help(format!("for so many copies, write `^{{{}}}`", name.text))
            } else {
                error
            },
            name.span,
        )
    }
}
