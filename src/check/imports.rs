//! `import`, of a `.auto` file's definitions or of the machine in a file of any format.

use std::path::{Path, PathBuf};

use super::answers::Definition;
use super::scope::{Binding, Place, Scope};
use super::{Checker, Context};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::formats::{self, Format};
use crate::ir::{Statement, Unit};
use crate::kinds::Kind;
use crate::source::Span;
use crate::stack;
use crate::syntax::ast::{ExprKind, Literal, Name, StatementKind};
use crate::types::Type;

/// A `.auto` file that has been checked. Its definitions run once, however often it is imported.
#[derive(Clone)]
pub struct Module {
    pub(super) scope: Scope,
    pub(super) definitions: Vec<Definition>,
    /// What `import … as` takes when no name matches.
    pub(super) last_machine: Option<Binding>,
    /// The `let` of a language after that machine, which one could expect to be taken, and its name.
    passed_over: Option<(Span, Binding)>,
}

impl Checker<'_> {
    pub(super) fn import(&mut self, path: &Literal, alias: Option<&Name>) {
        let resolved = self.sources.get(path.span.file).resolve(&path.text);
        if let Some(name) = alias {
            let binding = self.machine_in(&resolved, name, Some(path.span));
            return self.bind(name, binding);
        }
        if Format::of(&resolved).is_ok_and(|format| format != Format::Auto) {
            let error = Diagnostic::error(Code::Syntax, "a machine from another tool's file needs a name")
                .at(path.span, "expected `as` and a name after this")
                .help(format!("write `import {} as M`", self.text_or(path.span, "\"…\"")))
                .fix(path.span.after(), " as M");
            self.report(error);
        } else if let Some(Module { scope: imported, .. }) = self.module(&resolved, Some(path.span)) {
            let own: Vec<_> = self.context.functions.values().copied().collect();
            let scope = self.scope();
            scope.values.extend(imported.values);
            scope.incomplete |= imported.incomplete;
            for (name, function) in imported.functions {
                if !scope.functions.get(&name).copied().flatten().is_some_and(|id| own.contains(&id)) {
                    scope.functions.insert(name, function);
                }
            }
            return;
        }
        self.scope().incomplete = true;
    }

    /// The one machine or grammar in a file. `at` is where a program names the file.
    pub(super) fn machine_in(&mut self, path: &Path, name: &Name, at: Option<Span>) -> Binding {
        // The file is looked into only once it is known to exist, and to be one that may be read.
        let format = self.locate(path, at).and_then(|_| self.placed(Format::of_file(path, self.budget), at));
        let found = format.and_then(|format| match format {
            Format::Auto => self.module(path, at).and_then(|module| self.chosen(module, path, name, at)),
            _ => {
                let mut diagnostics = Diagnostics::default();
                let value = formats::read(path, format, self.sources, self.budget, &mut diagnostics);
                let value = self.placed(value, at);
                self.diagnostics.append(diagnostics);
                let value = value??;
                Some(Binding { ty: value.model()?.ty(), place: Place::Constant(value), span: name.span })
            }
        });
        found.unwrap_or(Binding::broken(Type::UNKNOWN, name.span))
    }

    fn chosen(&mut self, module: Module, path: &Path, name: &Name, at: Option<Span>) -> Option<Binding> {
        let named = module.scope.values.get(&name.text).filter(|binding| binding.ty.is_model()).cloned();
        if let (None, Some(taken), Some((statement, later))) =
            (&named, &module.last_machine, &module.passed_over)
        {
            let (keyword, kind) = (statement.part(0.."let".len()), later.ty.to_string());
            let (taken_name, later_name) = (self.text(taken.span), self.text(later.span));
            let warning = Diagnostic::warning(
                Code::LikelyMisread,
                format!("the machine of this file is `{taken_name}`, and not `{later_name}`"),
            )
            .at(later.span, "a `let` counts only where no machine is declared")
            .at(taken.span, "this one is taken");
            let help = format!("to take `{later_name}`, declare it: `{kind} {later_name} = …`");
            self.report(if Kind::from_keyword(&kind).is_some() {
                warning.help(help).fix(keyword, kind)
            } else {
                warning
            });
        }
        let found = named.or(module.last_machine);
        if found.is_some() || self.diagnostics.has_errors() {
            return found;
        }
        let error = Diagnostic::error(
            Code::NoMachine,
            format!("`{}` declares no machine, grammar or regex", path.display()),
        );
        self.placed(
            Err(error
                .about_file(path.display().to_string())
                .help("declare one, as in `dfa M { … }` or `regex R = /…/`")),
            at,
        )
    }

    /// Reports an error about a whole file, at the place that names the file if there is one.
    pub(super) fn placed<T>(&mut self, result: Result<T, Diagnostic>, at: Option<Span>) -> Option<T> {
        result
            .map_err(|error| {
                self.report(if let Some(span) = at { error.or_at(span, "imported here") } else { error })
            })
            .ok()
    }

    /// The file's one true path, if it exists and may be read.
    pub(super) fn locate(&mut self, path: &Path, at: Option<Span>) -> Option<PathBuf> {
        self.imported.push(path.to_owned());
        let world = self.budget.world();
        let canonical = world.canonical(path);
        let confined = self
            .options
            .confined_to
            .as_deref()
            .map(|root| world.canonical(root).unwrap_or_else(|_| root.to_owned()));
        // Whether a file outside exists is itself not for a submission to learn.
        if confined.is_some_and(|root| !canonical.as_ref().is_ok_and(|path| path.starts_with(root))) {
            let error = Diagnostic::error(
                Code::Forbidden,
                format!("`{}` is not a file of this submission", path.display()),
            );
            return self.placed(Err(error.note("a submission reads no file outside itself")), at);
        }
        self.placed(canonical.map_err(|error| formats::unreadable(world, path, &error)), at)
    }

    pub(super) fn module(&mut self, path: &Path, at: Option<Span>) -> Option<Module> {
        let canonical = self.locate(path, at)?;
        if let Some(module) = self.modules.get(&canonical) {
            return Some(module.clone());
        }
        if let Some(start) = self.importing.iter().position(|open| *open == canonical) {
            let names = self.importing[start..]
                .iter()
                .chain([&canonical])
                .map(|path| path.file_name().unwrap_or_default().display());
            let error = Diagnostic::error(Code::ImportCycle, format!("`{}` imports itself", path.display()))
                .note(format!("the chain of imports is {}", wording::list(names, "and")))
                .help("move what the files share into a file of its own");
            return self.placed(Err(error), at);
        }
        let file = formats::read_source(path, self.sources, self.budget, &mut self.diagnostics);
        let file = self.placed(file, at)?;
        self.importing.push(canonical.clone());
        let mut definitions = Vec::new();
        let ((last_machine, passed_over), scope) =
            self.apart(|this| stack::deeper(|| this.definitions(&file, &mut definitions)));
        self.importing.pop();
        Some(
            self.modules
                .entry(canonical)
                .or_insert(Module { scope, definitions, last_machine, passed_over })
                .clone(),
        )
    }

    /// Checks the text of another file, which sees no name of this one, and returns its scope too.
    pub(super) fn apart<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, Scope) {
        let scope = Scope { alphabet: self.environment.lent_alphabet.clone(), ..Scope::default() };
        let importer =
            std::mem::replace(&mut self.context, Context { scopes: vec![scope], ..Context::default() });
        let result = check(self);
        (result, std::mem::replace(&mut self.context, importer).scopes.swap_remove(0))
    }

    /// Checks a file's definitions, and returns its last machine: one that is declared, failing that
    /// one that a `let` or an `import` names, and failing that a regex that stands alone, as one prints.
    fn definitions(
        &mut self,
        file: &crate::source::SourceFile,
        definitions: &mut Vec<Definition>,
    ) -> (Option<Binding>, Option<(Span, Binding)>) {
        let mut passed_over = None;
        let (mut declared, mut named, mut printed) = (None, None, None);
        for statement in &self.open(file) {
            if statement.kind.is_definition() {
                self.top_level(statement);
                let binding = statement.kind.defined_name().and_then(|name| self.find_value(&name.text));
                let has_keyword =
                    matches!(statement.kind, StatementKind::Machine { .. } | StatementKind::Converted { .. });
                let making = self.making(&statement.kind, definitions);
                definitions.extend(binding.cloned().map(|binding| Definition {
                    binding,
                    making,
                    statement: statement.span,
                    has_keyword,
                }));
                let binding = binding.filter(|binding| binding.ty.is_model()).cloned();
                match statement.kind {
                    StatementKind::Machine { .. } | StatementKind::Converted { .. } => {
                        (declared, passed_over) = (binding, None)
                    }
                    StatementKind::Let { .. } if declared.is_some() => {
                        passed_over = binding.map(|it| (statement.span, it)).or(passed_over);
                    }
                    _ => named = binding.or(named),
                }
            } else if let StatementKind::Expr(expr) = &statement.kind
                && matches!(*expr.kind, ExprKind::Regex(_))
                && declared.is_none()
                && named.is_none()
            {
                let (regex, slot) = (self.expr(expr), self.new_slot());
                printed = Some(Binding { ty: regex.ty, place: Place::Slot(slot), span: expr.span });
                self.units.push(Unit { statement: Statement::Store(slot, regex), frame_size: 0 });
            }
        }
        (declared.or(named).or(printed), passed_over)
    }
}
