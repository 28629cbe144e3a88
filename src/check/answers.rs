//! The answer to a `given`, read from a file with the exercise's alphabet in force.

use std::path::Path;

use super::scope::{Binding, InForce, Place};
use super::{Checker, bare};
use crate::declare::DeclaredAlphabet;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::formats::{self, Format};
use crate::ir::{self, Wanted};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::ast::{self, BodyText, ExprKind, Name, StatementKind};
use crate::syntax::body::{BodyLine, Form, Lines, Term};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Token;
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::Value;
use crate::value::recognizable::Recognizable;

/// How a value came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Making {
    Declared(Kind),
    /// It is written out with no keyword: a literal, or the machine in another tool's file.
    Written,
    Computed,
}

/// A name that the top level of a file gives to a value.
#[derive(Clone)]
pub struct Definition {
    pub binding: Binding,
    pub making: Making,
    pub statement: Span,
    /// It begins with the keyword of a kind.
    pub has_keyword: bool,
}

pub struct Answer {
    pub binding: Binding,
    pub making: Making,
    /// The statement that defines it, if it is one of a script's.
    pub statement: Option<Span>,
    /// The script defines other things that might have been meant.
    pub has_rivals: bool,
}

impl Wanted {
    /// Why an answer will not do, if it will not. `value` is its value, if that is known yet.
    pub fn refusal(
        &self,
        found: Type,
        making: Making,
        value: Option<&Value>,
        budget: &Budget,
    ) -> Option<String> {
        let keyword = |kind: Kind| wording::a(format!("`{kind}`"));
        let machine = match value {
            Some(Value::Recognizable(Recognizable::Tm(machine))) => Some(machine),
            _ => None,
        };
        let handed_in = match (making, self.kind) {
            (Making::Declared(kind), Some(wanted)) if kind != wanted && self.as_written => keyword(kind),
            _ if !found.counts_as(self.ty) => found.described(),
            (_, Some(Kind::Lba)) if machine.is_some_and(|it| !it.is_bounded()) => keyword(Kind::Tm),
            (Making::Computed, _) if self.as_written => {
                return Some(format!("`{}` must be written out, but this one is computed", self.name));
            }
            (_, Some(Kind::Tm))
                if self.as_written && machine.is_some_and(|it| it.is_deterministic(budget) == Ok(false)) =>
            {
                keyword(Kind::Ntm)
            }
            _ => return None,
        };
        let wanted = self.kind.map_or(self.ty.described(), keyword);
        Some(format!("`{}` must be {wanted}, but {handed_in} was handed in", self.name))
    }
}

/// Whether a script's first use of a name is to ask for it with `given`.
pub fn asks_for(script: &SourceFile, name: &str) -> bool {
    let tokens = if script.text.contains("given") { tokenize(&script.text) } else { Vec::new() };
    let first = tokens.iter().position(|it| it.token == Token::Name && &script.text[it.range()] == name);
    let is_of_type = |token: &Token| {
        matches!(token, Token::Kind(_) | Token::Name | Token::OpenBracket | Token::CloseBracket)
    };
    tokens[..first.unwrap_or(0)].iter().rev().map(|it| it.token).find(|it| !is_of_type(it))
        == Some(Token::Given)
}

impl Checker<'_> {
    /// Leaves an `--import` to be read when its `given` says what it must be.
    pub fn promise(&mut self, name: &str, path: &Path) {
        self.environment.promised.insert(name.to_owned(), path.to_owned());
    }

    /// Reads a submission's file as a program of its own. With `by_name`, only a script's definition of
    /// the `given`'s name will do. If there is no answer, any cause but that has been reported.
    pub fn submission(&mut self, path: &Path, wanted: &Wanted, by_name: bool) -> Option<Answer> {
        let begun = self.budget.world().now();
        // The exercise is not among this program's sources, so diagnostics get a line of their own to show.
        let symbols = wanted.alphabet.as_ref().map(|it| crate::print::spelling::symbols(&it.symbols));
        let line =
            self.sources.add("<exercise>", None, format!("alphabet {{ {} }}", symbols.unwrap_or_default()));
        let span = line.span(0..line.text.len());
        let alphabet = wanted.alphabet.clone().map(|declared| DeclaredAlphabet { span, ..declared });
        let answer = self.answer_in(path, &Wanted { span, alphabet, ..wanted.clone() }, by_name);
        self.finish_top_level(answer.as_ref().map_or(span, |it| it.binding.span), None, begun);
        answer
    }

    /// The value of `given TYPE name`, or a hole where it is to come from a submission.
    pub(super) fn given(&mut self, written: &ast::TypeName, name: &Name, manner: Option<&Name>) -> ir::Expr {
        let wanted = self.wanted(written, name, manner);
        let supplied = match self.environment.promised.remove(&name.text) {
            Some(path) => Some(match self.answer_in(&path, &wanted, false) {
                Some(answer) => (answer.binding, answer.making),
                None => (Binding::broken(Type::UNKNOWN, name.span), Making::Written),
            }),
            None => self.environment.supplied.get(&name.text).map(|it| (it.clone(), Making::Written)),
        };
        let value = match supplied {
            Some((binding, making)) => {
                self.environment.supplied.insert(name.text.clone(), binding.clone());
                let value = binding.load(name.span);
                match wanted.refusal(value.ty, making, value.constant(), self.budget) {
                    None => self.converted(value, wanted.ty),
                    Some(refusal) => {
                        let error =
                            Diagnostic::error(Code::TypeMismatch, refusal.replace("handed in", "supplied"));
                        let label =
                            format!("asks for {}", wording::a(format!("`{}`", self.text(written.span))));
                        self.failed(
                            error.at(name.span, label).note("a `given` is never converted"),
                            name.span,
                        )
                    }
                }
            }
            None if self.options.check_only => super::impossible(Vec::new(), name.span),
            None => {
                let error = Diagnostic::error(
                    Code::MissingGiven,
                    format!("no value was supplied for `{}`", name.text),
                )
                .at(name.span, "this comes from outside the file")
                .help(format!(
                    "run with `--import {}=FILE`, or grade submissions with `auto grade`",
                    name.text
                ));
                self.failed(error, name.span)
            }
        };
        let mut value = match wanted.widening() {
            Some(symbols) => ir::Expr::new(ir::ExprKind::Widen(value, symbols.clone()), wanted.ty, name.span),
            None => value,
        };
        value.ty = wanted.ty;
        self.program.givens.push(wanted);
        value
    }

    fn wanted(&mut self, written: &ast::TypeName, name: &Name, manner: Option<&Name>) -> Wanted {
        let mut ty = self.type_named(written);
        if !ty.is_model() && ![Type::STRING, Type::INT, Type::BOOL, Type::UNKNOWN].contains(&ty.innermost()) {
            let error = Diagnostic::error(Code::TypeMismatch, format!("{} cannot be handed in", ty.described()))
                .at(written.span, "not for a `given`")
                .note("it takes a machine, a grammar or a regex, or a `string`, an `int`, a `bool` or lists of those");
            self.report(error);
            ty = Type::UNKNOWN;
        }
        if let Some(manner) = manner {
            self.expect_word(manner, "written");
        }
        Wanted {
            name: name.text.clone(),
            span: name.span,
            ty,
            kind: Kind::from_keyword(&written.name.text).filter(|_| ty.is_model()),
            as_written: manner.is_some(),
            alphabet: self.in_force().declared().cloned(),
        }
    }

    /// For a word that has a meaning in one place only, and so is no keyword.
    pub(super) fn expect_word(&mut self, found: &Name, word: &str) {
        if found.text != word {
            let error = Diagnostic::error(Code::Syntax, format!("expected `{word}`, found `{}`", found.text));
            self.report(error.at(found.span, "unknown here").suggest(found.span, Some(word)));
        }
    }

    fn answer_in(&mut self, path: &Path, wanted: &Wanted, by_name: bool) -> Option<Answer> {
        self.locate(path, None)?;
        let lenient =
            wanted.alphabet.clone().map(|declared| DeclaredAlphabet { is_lenient: true, ..declared });
        // A file that was read under another alphabet means something else under this one.
        let modules = std::mem::take(&mut self.modules);
        self.environment.lent_alphabet = lenient.map_or(InForce::NoAlphabet, InForce::Alphabet);
        let content = bare::content(path, wanted, self.budget);
        let answer = match content {
            Ok(Some(Format::Auto)) => self.defined_in(path, wanted, by_name),
            _ if by_name => None,
            Ok(format) => self.whole_of(path, format, wanted).map(|(binding, making)| Answer {
                binding,
                making,
                statement: None,
                has_rivals: false,
            }),
            Err(error) => self.placed(Err(error), None),
        };
        (self.modules, self.environment.lent_alphabet) = (modules, InForce::NoAlphabet);
        answer
    }

    /// The definition of the `given`'s name, or else the last that is of use.
    fn defined_in(&mut self, path: &Path, wanted: &Wanted, by_name: bool) -> Option<Answer> {
        let module = self.module(path, None)?;
        let is_of_sort = |it: &&Definition| it.binding.ty.is_model() == wanted.ty.is_model();
        let candidates: Vec<&Definition> = module.definitions.iter().filter(is_of_sort).collect();
        let is_named = |it: &Definition| self.text(it.binding.span) == wanted.name;
        let rank = |it: &&&Definition| {
            let is_named_alike = self.text(it.binding.span).to_lowercase() == wanted.name.to_lowercase();
            (is_named(it), is_named_alike, it.binding.ty.counts_as(wanted.ty), it.has_keyword)
        };
        let best = candidates.iter().max_by_key(rank).filter(|it| !by_name || rank(it).1);
        if let Some(best) = best {
            let Definition { binding, making, statement, .. } = Definition::clone(best);
            let has_rivals =
                candidates.iter().filter(|it| !is_named(best) || is_named(it)).count() > 1 && !by_name;
            return Some(Answer { binding, making, statement: Some(statement), has_rivals });
        }
        // It may be an imported file's, or a regex that stands alone.
        let imported = module.scope.values.get(&wanted.name).cloned().map(|it| (it, Making::Computed));
        let alone = module.last_machine.clone().filter(|_| !by_name && wanted.ty.is_model()).map(|binding| {
            let has_only_literals = !module.scope.values.values().any(|it| it.ty.is_model());
            (binding, if has_only_literals { Making::Written } else { Making::Computed })
        });
        if let Some((binding, making)) = imported.or(alone) {
            return Some(Answer { binding, making, statement: None, has_rivals: false });
        }
        if !by_name && !self.diagnostics.has_errors() {
            let (name, file) = (&wanted.name, path.file_name().unwrap_or_default().display());
            let (lacks, example) = match wanted.kind {
                Some(Kind::Regex) => ("machine, grammar or regex".to_owned(), format!("regex {name} = /…/")),
                Some(kind) => ("machine, grammar or regex".to_owned(), format!("{kind} {name} {{ … }}")),
                None => (format!("`{}`", wanted.ty), format!("let {name} = …")),
            };
            let error = Diagnostic::error(Code::NoMachine, format!("`{file}` declares no {lacks}"));
            self.report(
                error.about_file(path.display().to_string()).help(format!("declare one, as in `{example}`")),
            );
        }
        None
    }

    /// The answer that a file holds and nothing else: in a foreign format, or bare.
    fn whole_of(
        &mut self,
        path: &Path,
        format: Option<Format>,
        wanted: &Wanted,
    ) -> Option<(Binding, Making)> {
        if format.is_some() {
            let binding = self.machine_in(path, &Name { text: wanted.name.clone(), span: wanted.span }, None);
            return Some((binding, Making::Written));
        }
        let mut found = Diagnostics::default();
        let file = formats::read_source(path, self.sources, self.budget, &mut found);
        self.diagnostics.append(found);
        let file = self.placed(file, None)?;
        let name = Name { text: wanted.name.clone(), span: file.span(0..0) };
        let constant = |value| Binding { ty: wanted.ty, place: Place::Constant(value), span: name.span };
        let Some(kind) = wanted.kind else {
            let alphabet = wanted.alphabet.as_ref().map(|declared| &declared.symbols);
            return Some((
                constant(self.placed(bare::value(&file, wanted.ty, alphabet), None)?),
                Making::Written,
            ));
        };
        let (binding, _) = self.apart(|this| {
            if kind == Kind::Regex {
                let literal = this.placed(bare::regex_literal(&file), None)?;
                return this.regex(literal).constant().cloned().map(constant);
            }
            this.machine(kind, &name, BodyText { span: file.span(0..file.text.len()), closed: true });
            this.find_value(&name.text).cloned()
        });
        Some((binding?, self.making_of_body(kind, file.span(0..file.text.len()))))
    }

    /// How a statement of a file's top level makes its value, given the definitions above it.
    pub(super) fn making(&self, statement: &StatementKind, earlier: &[Definition]) -> Making {
        match statement {
            StatementKind::Machine { kind, body, .. } => self.making_of_body(*kind, body.span),
            StatementKind::Converted { kind: Kind::Regex, value, .. }
            | StatementKind::Let { value, annotation: None, .. }
                if self.is_written_regex(value, earlier) =>
            {
                Making::Declared(Kind::Regex)
            }
            StatementKind::Let { value, .. } if is_literal(value) => Making::Written,
            _ => Making::Computed,
        }
    }

    /// A regex on an arrow of an `nfa` stands for states that nobody wrote.
    fn making_of_body(&self, kind: Kind, body: Span) -> Making {
        let has_regex = |line: BodyLine<'_>| match &line.form {
            Form::Transition(rule) => rule.left.iter().flat_map(Term::words).any(|word| word.is_regex()),
            _ => false,
        };
        let may_have_one = kind == Kind::Nfa && self.text(body).contains('/');
        let is_computed =
            may_have_one && Lines::new(self.sources.get(body.file), body.range(), kind).any(has_regex);
        if is_computed { Making::Computed } else { Making::Declared(kind) }
    }

    /// Whether it is a literal that splices in no machine, and nothing else that was computed.
    fn is_written_regex(&self, value: &ast::Expr, earlier: &[Definition]) -> bool {
        let is_written = |name: &str| {
            let defined = earlier.iter().rfind(|it| self.text(it.binding.span) == name.trim());
            defined.map_or_else(
                || self.find_value(name.trim()).is_none(),
                |it| matches!(it.making, Making::Written | Making::Declared(Kind::Regex)),
            )
        };
        let mut braced = self.text(value.span).split('{').skip(1).filter_map(|rest| rest.split('}').next());
        matches!(*value.kind, ExprKind::Regex(_) | ExprKind::EmptyLanguage) && braced.all(is_written)
    }
}

fn is_literal(value: &ast::Expr) -> bool {
    match &*value.kind {
        ExprKind::Bool(_) | ExprKind::Int(_) | ExprKind::String(_) => true,
        ExprKind::Unary { operator: ast::Unary::Negate, operand } => {
            matches!(*operand.kind, ExprKind::Int(_))
        }
        ExprKind::List(items) => crate::stack::deeper(|| items.iter().all(is_literal)),
        _ => false,
    }
}
