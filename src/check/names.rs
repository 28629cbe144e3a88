//! Defining and looking up the names of values and types.

use super::mentions::{Mention, Role};
use super::scope::{Binding, InForce, Place, Scope};
use super::{Checker, constant, impossible};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::ir::{Expr, ExprKind, Slot};
use crate::kinds::Kind;
use crate::library;
use crate::source::Span;
use crate::syntax::ast::{Name, TypeName};
use crate::syntax::lookalikes;
use crate::types::Type;
use crate::value::{OPS, Value};

/// Lists nest at most this deep, so that values may be compared, printed and dropped recursively.
pub const DEEPEST_LIST: usize = 100;

impl Checker<'_> {
    pub(super) fn scope(&mut self) -> &mut Scope {
        self.context.scopes.last_mut().expect("the top level is never closed")
    }

    pub(super) fn in_force(&self) -> &InForce {
        &self.context.scopes[self.context.scopes.len() - 1].alphabet
    }

    pub(super) fn is_top_level(&self) -> bool {
        self.context.scopes.len() == 1
    }

    /// Checks something in a scope of its own.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let scope = Scope { alphabet: self.in_force().clone(), ..Scope::default() };
        self.context.scopes.push(scope);
        let result = inside(self);
        self.context.scopes.pop();
        result
    }

    pub(super) fn mention(&mut self, role: Role, name: &Name, owner: Span) {
        if self.options.keep_mentions {
            self.mentions.push(Mention { role, name: name.text.clone(), span: name.span, owner });
        }
    }

    pub(super) fn bind(&mut self, name: &Name, binding: Binding) {
        self.mention(Role::Value(binding.ty), name, name.span);
        self.scope().values.insert(name.text.clone(), Binding { span: name.span, ..binding });
    }

    /// Binds a name to a new slot.
    pub(super) fn bind_slot(&mut self, name: &Name, ty: Type) -> Slot {
        let slot = self.new_slot();
        self.bind(name, Binding { ty, place: Place::Slot(slot), span: name.span });
        slot
    }

    pub(super) fn new_slot(&mut self) -> Slot {
        if self.is_top_level() {
            self.environment.global_count += 1;
            Slot::Global(self.environment.global_count - 1)
        } else {
            self.context.frame_size += 1;
            Slot::Local(self.context.frame_size - 1)
        }
    }

    pub(super) fn find_value(&self, name: &str) -> Option<&Binding> {
        self.context.scopes.iter().rev().find_map(|scope| scope.values.get(name))
    }

    pub(super) fn may_be_lost(&self) -> bool {
        self.context.scopes.iter().any(|scope| scope.incomplete)
    }

    pub(super) fn name(&mut self, name: &Name) -> Expr {
        if let Some(binding) = self.find_value(&name.text).cloned() {
            self.mention(Role::Value(binding.ty), name, binding.span);
            if let (true, Place::Slot(Slot::Global(index))) = (self.context.in_function, &binding.place) {
                self.environment.captured.insert(*index);
            }
            return binding.load(name.span);
        }
        match OPS.iter().find(|(text, _)| *text == name.text) {
            Some(&(_, op)) => constant(Value::Op(op), Type::OP, name.span),
            None if self.may_be_lost() => impossible(Vec::new(), name.span),
            None => self.failed(self.unknown_value(name), name.span),
        }
    }

    fn unknown_value(&self, name: &Name) -> Diagnostic {
        let text = name.text.as_str();
        let error = Diagnostic::error(Code::UnknownName, format!("nothing is named `{text}`"))
            .at(name.span, "unknown name");
        if self.diagnostics.is_full() {
            return error;
        }
        if let Some(&later) =
            self.context.later_names.get(text).filter(|later| later.start() > name.span.start())
        {
            return Diagnostic::error(Code::UnknownName, format!("`{text}` is used before it is defined"))
                .at(name.span, "used here")
                .at(later, "defined here")
                .help("move the definition above this line");
        }
        if self.find_function(text).is_some() || !library::overloads(text).is_empty() {
            return Diagnostic::error(Code::UnknownName, format!("`{text}` is a function, and not a value"))
                .at(name.span, "expected a value")
                .help(format!("call it: `{text}(…)`"));
        }
        let values =
            self.context.scopes.iter().rev().flat_map(|scope| scope.values.keys()).map(String::as_str);
        let is_word = |alphabet: &crate::theory::alphabet::Alphabet| alphabet.split(text).is_some();
        let rewritten = |what: &str, new: &str| {
            error.clone().help(format!("for {what}, write `{new}`")).fix(name.span, new)
        };
        // Some books write the complement of `L` as `L'`.
        let unprimed = text
            .strip_suffix('\'')
            .filter(|it| self.find_value(it).is_some_and(|it| it.ty.class().is_some()));
        match wording::nearest(text, values.chain(["true", "false", "none", "xor", "diff"])) {
            near if let Some(language) = unprimed => {
                rewritten("its complement", &format!("~{language}")).suggest(name.span, near)
            }
            Some(near) => error.suggest(name.span, Some(near)),
            None if lookalikes::meant_sign(text) == Some("ε") && text != "E" => {
                error.help("outside a body, the empty word is `ε` or `\"\"`").fix(name.span, "ε")
            }
            None if lookalikes::meant_sign(text) == Some("∅") => rewritten("the empty language", "∅"),
            None if text == "Σ" => rewritten("any one symbol of the alphabet", "/Σ/"),
            None if ["exit", "quit", "help"].contains(&text) => {
                error.help("at the REPL, commands start with a colon: `:help`, `:quit`")
            }
            None if self.in_force().declared().is_some_and(|declared| is_word(&declared.symbols)) => error
                .help(format!("a word goes in quotes: `\"{text}\"`"))
                .fix(name.span, format!("\"{text}\"")),
            None => error,
        }
    }

    pub(super) fn type_named(&mut self, written: &TypeName) -> Type {
        let (text, span) = (written.name.text.as_str(), written.name.span);
        let named = Type::nameable().find(|(name, _)| *name == text).map(|(_, ty)| ty);
        let base = match (named.or(Kind::from_keyword(text).map(Kind::ty)), written.optional) {
            (Some(Type::STRING), true) => Type::MAYBE_STRING,
            (Some(ty), false) => ty,
            (Some(_), true) => {
                let error = Diagnostic::error(Code::UnknownName, format!("there is no type `{text}?`"));
                self.report(error.at(written.span, "unknown type").note("only a `string` can be optional"));
                Type::UNKNOWN
            }
            (None, _) => {
                let near = match text.to_lowercase().as_str() {
                    "str" | "word" | "text" | "char" | "symbol" => Some("string"),
                    "integer" | "number" | "nat" => Some("int"),
                    "boolean" => Some("bool"),
                    "list" => Some("[string]"),
                    "regular" => Some("nfa"),
                    _ => wording::nearest(text, Type::nameable().map(|(name, _)| name)),
                };
                let error = Diagnostic::error(Code::UnknownName, format!("there is no type `{text}`"));
                self.report(error.at(span, "unknown type").suggest(span, near));
                Type::UNKNOWN
            }
        };
        (0..written.lists).fold(base, |element, _| self.list_of(element, written.span))
    }

    pub(super) fn list_of(&mut self, element: Type, span: Span) -> Type {
        // The lists around this one are deeper still, and no further mistake.
        if element.list_depth() == DEEPEST_LIST {
            self.report(
                Diagnostic::error(Code::Limit, format!("lists nest more than {DEEPEST_LIST} deep"))
                    .at(span, "too deep"),
            );
        }
        element.list()
    }
}

impl Binding {
    /// Stands for a value whose definition has an error.
    pub(super) fn broken(ty: Type, span: Span) -> Self {
        Self { ty, place: Place::Constant(Value::Nothing), span }
    }

    pub(super) fn load(self, span: Span) -> Expr {
        match self.place {
            Place::Constant(value) => constant(value, self.ty, span),
            Place::Slot(slot) => Expr::new(ExprKind::Load(slot), self.ty, span),
        }
    }
}
