//! Resolves names, checks types and machines, and lowers the AST to the IR.
//!
//! Checking goes on past every mistake. What has an error gets [`Type::UNKNOWN`], which fits
//! everywhere, so nothing is reported twice.

mod alphabets;
pub mod answers;
pub mod bare;
mod calls;
mod claims;
mod expressions;
mod foreign;
mod functions;
mod imports;
pub mod mentions;
mod mismatch;
mod names;
mod operators;
mod regex;
pub mod scope;
mod set_builder;
mod statements;
mod words;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use self::mentions::Mention;
use self::scope::{Environment, Scope};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::formats;
use crate::ir::{self, Program, TopLevel, Unit};
use crate::source::{SourceFile, Sources, Span};
use crate::syntax::{self, ast};
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::Value;

/// What a program is checked for.
#[derive(Clone, Debug, Default)]
pub struct CheckOptions {
    /// It will not be run, so a `given` need not be supplied.
    pub check_only: bool,
    pub keep_mentions: bool,
    /// It is not trusted, and may read only this file, or what is in this folder.
    pub confined_to: Option<PathBuf>,
}

pub struct Checked {
    /// It may be run only if there is no error.
    pub program: Program,
    pub diagnostics: Diagnostics,
    pub mentions: Vec<Mention>,
    /// Every file that was imported, or looked for.
    pub imported: Vec<PathBuf>,
}

pub struct Checker<'a> {
    sources: &'a mut Sources,
    environment: &'a mut Environment,
    options: &'a CheckOptions,
    budget: &'a Budget,
    diagnostics: Diagnostics,
    mentions: Vec<Mention>,
    imported: Vec<PathBuf>,
    program: Program,
    /// What must run for the top-level statement in hand, the files that it imports first.
    units: Vec<Unit>,
    modules: HashMap<PathBuf, imports::Module>,
    /// The files being checked, each imported by the one before.
    importing: Vec<PathBuf>,
    context: Context,
}

/// The state of checking one file.
#[derive(Default)]
struct Context {
    /// The top level, then each open block.
    scopes: Vec<Scope>,
    /// The local slots that the function or top-level statement in hand has used.
    frame_size: usize,
    in_function: bool,
    /// How many expressions and blocks are open.
    depth: usize,
    /// The functions that the file itself defines, by where their names are.
    functions: HashMap<Span, ir::FunctionId>,
    /// The names that its top level will define, to tell a name used too early from a misspelled one.
    later_names: HashMap<String, Span>,
}

impl<'a> Checker<'a> {
    pub fn new(
        sources: &'a mut Sources,
        environment: &'a mut Environment,
        options: &'a CheckOptions,
        budget: &'a Budget,
    ) -> Self {
        let context = Context { scopes: vec![std::mem::take(&mut environment.scope)], ..Context::default() };
        Self {
            sources,
            environment,
            options,
            budget,
            diagnostics: Diagnostics::default(),
            mentions: Vec::new(),
            imported: Vec::new(),
            program: Program::default(),
            units: Vec::new(),
            modules: HashMap::new(),
            importing: Vec::new(),
            context,
        }
    }

    /// Checks a text whose statements will all run.
    pub fn script(&mut self, file: &Arc<SourceFile>) {
        self.importing.extend(file.path.as_deref().and_then(|path| self.budget.world().canonical(path).ok()));
        for statement in &self.open(file) {
            let begun = self.budget.world().now();
            self.top_level(statement);
            self.finish_top_level(statement.span, statement.kind.defined_name(), begun);
        }
        self.importing.clear();
    }

    /// Binds `name` to the machine in a file, as `--import` does. `name.span` is where that is asked.
    pub fn supply(&mut self, name: &ast::Name, path: &Path) {
        let begun = self.budget.world().now();
        let binding = self.machine_in(path, name, None);
        self.environment.supplied.insert(name.text.clone(), binding.clone());
        self.bind(name, binding);
        self.finish_top_level(name.span, Some(name), begun);
    }

    pub fn finish(mut self) -> Checked {
        self.environment.scope = self.context.scopes.swap_remove(0);
        Checked {
            program: self.program,
            diagnostics: self.diagnostics,
            mentions: self.mentions,
            imported: self.imported,
        }
    }

    /// Parses a file, and declares its functions, which all of it sees.
    fn open(&mut self, file: &SourceFile) -> Vec<ast::Statement> {
        let parsed = match syntax::parse_within(file, self.budget) {
            Ok(parsed) => parsed,
            Err(stop) => {
                self.report(formats::stopped_reading(Path::new(&file.name), &stop));
                return Vec::new();
            }
        };
        self.diagnostics.append(parsed.diagnostics);
        self.declare_functions(&parsed.statements);
        let names = parsed.statements.iter().rev().filter_map(|statement| statement.kind.defined_name());
        self.context.later_names = names.map(|name| (name.text.clone(), name.span)).collect();
        parsed.statements
    }

    fn top_level(&mut self, statement: &ast::Statement) {
        self.context.frame_size = 0;
        if let Some(statement) = self.statement(statement) {
            self.units.push(Unit { statement, frame_size: self.context.frame_size });
        }
    }

    fn finish_top_level(&mut self, span: Span, name: Option<&ast::Name>, begun: Duration) {
        let defines =
            name.and_then(|name| Some((name.text.clone(), self.find_value(&name.text)?.clone().load(span))));
        self.program.statements.push(TopLevel {
            span,
            units: std::mem::take(&mut self.units),
            defines,
            check_time: self.budget.world().now().saturating_sub(begun),
        });
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports a mistake in the expression at `span`, and stands in for that expression.
    fn failed(&mut self, diagnostic: Diagnostic, span: Span) -> ir::Expr {
        self.report(diagnostic);
        impossible(Vec::new(), span)
    }

    fn text(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    /// The source text if it is short enough to quote in a message, or else `otherwise`.
    fn text_or<'t>(&'t self, span: Span, otherwise: &'t str) -> &'t str {
        crate::diagnostic::wording::short_or(self.text(span), otherwise)
    }
}

fn impossible(operands: Vec<ir::Expr>, span: Span) -> ir::Expr {
    ir::Expr::new(ir::ExprKind::Impossible(operands), Type::UNKNOWN, span)
}

fn constant(value: Value, ty: Type, span: Span) -> ir::Expr {
    ir::Expr::new(ir::ExprKind::Constant(value), ty, span)
}
