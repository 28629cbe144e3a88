//! Calls of users' functions, and the choice among a built-in's rows.

use super::mentions::Role;
use super::mismatch::with_way_forward;
use super::{Checker, constant, impossible};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::ir::{BuiltinCall, Expr, ExprKind, FunctionId};
use crate::library::{self, Argument, Builtin, Param, Request};
use crate::source::Span;
use crate::syntax::ast::{self, Name};
use crate::theory::alphabet::Alphabet;
use crate::types::Type;
use crate::value::Value;

/// What other tools call our built-ins, where did-you-mean would not find it.
const SYNONYMS: [(&str, &[&str]); 12] = [
    ("intersect", &["intersection"]),
    ("concat", &["concatenate", "concatenation"]),
    ("star", &["kleene", "kleene_star"]),
    ("minimize", &["min", "minimal"]),
    ("dfa", &["to_dfa", "subset"]),
    ("nfa", &["to_nfa"]),
    ("regex", &["to_regex"]),
    ("len", &["length"]),
    ("print", &["println", "show"]),
    ("symbols", &["alphabet_of"]),
    ("closure", &["epsilon_closure", "eclose"]),
    ("without_epsilon", &["remove_epsilon"]),
];

impl Checker<'_> {
    pub(super) fn alphabet_in_force(&self) -> Option<Alphabet> {
        self.in_force().declared().map(|declared| declared.symbols.clone())
    }

    pub(super) fn call(&mut self, function: &Name, arguments: &[ast::Expr], span: Span) -> Expr {
        let users = self.find_function(&function.text);
        if let Some(Some(id)) = users {
            return self.user_call(id, function, arguments, span);
        }
        let rows = library::overloads(&function.text);
        let is_known = users.is_none() && !rows.is_empty();
        if is_known && rows[0].param(0) == Some(Param::Claim) && matches!(arguments.len(), 1 | 2) {
            self.mention(Role::Builtin, function, function.span);
            return self.claim_call(function, &arguments[0], arguments.get(1), span);
        }
        let lower = |(index, argument)| {
            let params: Vec<Param> = rows.iter().filter_map(|row| row.param(index)).collect();
            self.argument(argument, if is_known { &params } else { &[Param::Function(&[], Type::UNKNOWN)] })
        };
        let arguments: Vec<Expr> = arguments.iter().enumerate().map(lower).collect();
        if is_known {
            self.mention(Role::Builtin, function, function.span);
            return self.builtin(&function.text, function.span, arguments, span);
        }
        if users.is_none() && !self.may_be_lost() {
            self.report(self.unknown_function(function));
        }
        impossible(arguments, span)
    }

    /// An argument for one of `params`, which may be the name of a function.
    fn argument(&mut self, argument: &ast::Expr, params: &[Param]) -> Expr {
        let ast::ExprKind::Name(name) = &*argument.kind else { return self.value(argument) };
        let Some(function) =
            self.find_function(&name.text).filter(|_| params.iter().any(|it| it.takes_function()))
        else {
            return self.value(argument);
        };
        let Some(id) = function else { return impossible(Vec::new(), name.span) };
        let declared = self.environment.signatures[id.0].span;
        if let Some(value) = self.find_value(&name.text).filter(|_| params.contains(&Param::Predicate)) {
            let error = Diagnostic::error(
                Code::AmbiguousName,
                format!("`{}` is both a value and a function", name.text),
            )
            .at(name.span, "either could be passed here")
            .at(value.span, "the value")
            .at(declared, "the function")
            .help("rename one of them");
            return self.failed(error, name.span);
        }
        self.mention(Role::Function(id), name, declared);
        constant(Value::Function(id), Type::NOTHING, name.span)
    }

    fn unknown_function(&self, name: &Name) -> Diagnostic {
        let text = name.text.as_str();
        let error = Diagnostic::error(Code::UnknownName, format!("there is no function `{text}`"))
            .at(name.span, "unknown function");
        if let Some(value) = self.find_value(text) {
            let error = error.at(value.span, format!("`{text}` is {}", value.ty.described()));
            return if value.ty.class().is_some() {
                error.help(format!("to try a word, write `\"ab\" in {text}`"))
            } else {
                error
            };
        }
        let users = self.context.scopes[0].functions.keys().map(String::as_str);
        let synonym = SYNONYMS.iter().find(|(_, others)| others.contains(&text)).map(|&(ours, _)| ours);
        match text {
            "accepts" | "accept" | "matches" | "contains" => error.help("to try a word, write `\"ab\" in A`"),
            "equal" | "equals" | "equivalent" => error.help("to compare languages, write `A == B`"),
            "is_unambiguous" | "is_ambiguous" => error
                .note("whether a grammar is ambiguous is undecidable")
                .help("`prove(is_unambiguous(G))` looks for a proof, and for a word with two trees"),
            "halts" => error.help("halting is undecidable, so it is a claim to try: `prove(halts(T, w))`"),
            "draw" | "plot" | "render" | "display" | "visualize" => error
                .help("for a picture in a file, call `save(A, \"a.svg\")`")
                .help("in the REPL, `:draw A` opens one"),
            "range" => error.help("write `a..b`, or `a..<b` to leave out `b`"),
            _ if self.diagnostics.is_full() => error,
            _ => error.suggest(
                name.span,
                synonym.or_else(|| wording::nearest(text, users.chain(library::function_names()))),
            ),
        }
    }

    fn user_call(&mut self, id: FunctionId, name: &Name, arguments: &[ast::Expr], span: Span) -> Expr {
        let signature = self.environment.signatures[id.0].clone();
        self.mention(Role::Function(id), name, signature.span);
        let mut arguments: Vec<Expr> = arguments.iter().map(|argument| self.value(argument)).collect();
        if arguments.len() == signature.params.len() {
            let expect = |(argument, (param, ty)): (Expr, &(String, Type))| {
                self.expect(
                    argument,
                    *ty,
                    Some((signature.span, &format!("this function takes `{param}: {ty}`"))),
                )
            };
            arguments = arguments.into_iter().zip(&signature.params).map(expect).collect();
        } else {
            let error = miscounted(&name.text, [signature.params.len()].into_iter(), arguments.len(), span);
            self.report(error.at(signature.span, format!("declared as `{signature}`")));
        }
        Expr::new(ExprKind::Call { function: id, arguments }, signature.result, span)
    }

    /// A call of the first row named `name` that takes these arguments. The name, or the operator
    /// that stands for it, is written at `name_span`.
    pub(super) fn builtin(&mut self, name: &str, name_span: Span, arguments: Vec<Expr>, span: Span) -> Expr {
        let known: Vec<Argument<'_>> = arguments.iter().map(|argument| self.known_of(argument)).collect();
        let rows = library::overloads(name);
        let fits_count = rows.iter().any(|row| row.takes(known.len()));
        if fits_count && known.iter().any(|argument| argument.ty == Type::UNKNOWN) {
            return impossible(arguments, span);
        }
        let fits = |row: &Builtin| {
            (0..known.len()).all(|at| row.param(at).is_some_and(|param| param.accepts(&known[at])))
        };
        let Some(&row) = rows.iter().find(|row| row.takes(known.len()) && fits(row)) else {
            let request = Request { name, written: self.text(name_span), name_span, arguments: &known };
            let errors = match library::refuse(&request) {
                Some(refusal) => vec![refusal.or_at(span, "")],
                None if fits_count => self.mismatches(rows, &request, span),
                None => vec![with_signatures(
                    miscounted(name, rows.iter().map(|row| row.params.len()), known.len(), span),
                    rows,
                )],
            };
            errors.into_iter().for_each(|error| self.report(error));
            return impossible(arguments, span);
        };
        if row.params.iter().any(|(_, param)| *param == Param::Predicate)
            && name == "counterexample"
            && let [first, second, ..] = known[..]
            && first.function.is_some()
            && second.function.is_some()
        {
            let error =
                Diagnostic::error(Code::TypeMismatch, "one side of `counterexample` must be a language")
                    .at(first.span.to(second.span), "both are functions")
                    .note("the words to try come from a language's alphabet");
            return self.failed(error, span);
        }
        let ty = row.result.unwrap_or_else(|| row.param(0).and_then(Param::target).unwrap_or(known[0].ty));
        let convert = |(index, argument): (usize, Expr)| match row.param(index).and_then(Param::target) {
            Some(wanted) => self.converted(argument, wanted),
            None => argument,
        };
        let arguments = arguments.into_iter().enumerate().map(convert).collect();
        Expr::new(
            ExprKind::Builtin(BuiltinCall { builtin: row, arguments, alphabet: self.alphabet_in_force() }),
            ty,
            span,
        )
    }

    /// The text of a string that is written out in quotes.
    pub(super) fn literal<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        let Value::String(text) = expr.constant()? else { return None };
        self.text(expr.span).starts_with(crate::syntax::quoted::is_quote).then_some(text)
    }

    fn known_of<'e>(&'e self, argument: &'e Expr) -> Argument<'e> {
        let (text, known) = (self.text(argument.span), argument.constant());

        Argument {
            ty: argument.ty,
            span: argument.span,
            text,
            known,
            literal: self.literal(argument),
            function: if let Some(Value::Function(id)) = known {
                Some(&self.environment.signatures[id.0])
            } else {
                None
            },
        }
    }

    /// Reports each argument that the nearest rows do not take.
    fn mismatches(&self, rows: &[&'static Builtin], request: &Request<'_>, span: Span) -> Vec<Diagnostic> {
        if !request.written.starts_with(char::is_alphabetic) || request.name == "in" {
            return vec![super::operators::mismatch(request, rows, span)];
        }
        let mut candidates: Vec<&'static Builtin> =
            rows.iter().copied().filter(|row| row.takes(request.arguments.len())).collect();
        let mut errors = Vec::new();
        for (index, argument) in request.arguments.iter().enumerate() {
            let takes = |row: &&Builtin| row.param(index).is_some_and(|param| param.accepts(argument));
            if candidates.iter().any(takes) {
                candidates.retain(takes);
            } else {
                let params: Vec<Param> = candidates.iter().filter_map(|row| row.param(index)).collect();
                errors.push(wrong_argument(request.written, argument, &params, &candidates));
            }
        }
        errors
    }
}

/// What some parameters take, without those that another one covers.
pub(super) fn expected(params: &[Param]) -> String {
    let taken =
        |param: Param| Type::nameable().filter(move |&(_, ty)| param.accepts_type(ty)).map(|(_, ty)| ty);
    let covers = |wide: Param, narrow: Param| {
        taken(narrow).next().is_some() && taken(narrow).all(|ty| wide.accepts_type(ty))
    };
    let mut things: Vec<String> = Vec::new();
    for &param in params
        .iter()
        .filter(|&&param| !params.iter().any(|&other| covers(other, param) && !covers(param, other)))
    {
        for thing in param.described() {
            if !things.contains(&thing) {
                things.push(thing);
            }
        }
    }
    wording::plain_list(things, "or")
}

fn wrong_argument(
    function: &str,
    argument: &Argument<'_>,
    params: &[Param],
    rows: &[&Builtin],
) -> Diagnostic {
    let options: Vec<&str> = params
        .iter()
        .flat_map(|param| if let Param::Option(options) = param { *options } else { &[] })
        .copied()
        .collect();
    let wanted = expected(params);
    if !options.is_empty() && argument.ty == Type::STRING {
        let Some(literal) = argument.literal else {
            return Diagnostic::error(
                Code::TypeMismatch,
                format!("an option of `{function}` is written out, in quotes"),
            )
            .at(argument.span, format!("expected {wanted}"))
            .note("options are checked before the run");
        };
        return Diagnostic::error(Code::UnknownOption, format!("`{function}` has no option \"{literal}\""))
            .at(argument.span, format!("expected {wanted}"))
            .suggest(argument.span, wording::nearest(literal, options).map(|near| format!("\"{near}\"")));
    }
    let found = argument.described();
    let error = Diagnostic::error(Code::TypeMismatch, format!("`{function}` needs {wanted} here"))
        .at(argument.span, format!("this is {found}"));
    let error = with_way_forward(error, argument.ty, argument.span, argument.text, params);
    if error.helps.is_empty() { with_signatures(error, rows) } else { error }
}

fn miscounted(function: &str, counts: impl Iterator<Item = usize>, given: usize, span: Span) -> Diagnostic {
    let mut counts: Vec<usize> = counts.collect();
    counts.sort_unstable();
    counts.dedup();
    let plural = if counts == [1] { "" } else { "s" };
    let counts = wording::plain_list(counts.iter().map(usize::to_string), "or");
    Diagnostic::error(Code::WrongArguments, format!("`{function}` takes {counts} argument{plural}"))
        .at(span, format!("{} given", wording::count(given, "argument")))
}

fn with_signatures(mut error: Diagnostic, rows: &[&Builtin]) -> Diagnostic {
    const MOST_SHOWN: usize = 4;
    for row in rows.iter().take(MOST_SHOWN) {
        error = error.note(format!("it is called as `{}`", row.signature()));
    }
    if rows.iter().any(|row| row.params.iter().any(|(_, param)| *param == Param::Is(Type::OP))) {
        error = error.note("an `op` is `and`, `or`, `xor` or `diff`");
    }
    if rows.len() > MOST_SHOWN {
        error.help(format!("`auto doc {}` lists every form", rows[0].name))
    } else {
        error
    }
}
