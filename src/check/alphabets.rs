//! What is known of a language's alphabet before the run, and the warnings that need it.
//!
//! An alphabet that nobody declared is only the symbols that happen to be written. That is harmless
//! until an answer depends on the symbols that are missing.

use std::collections::HashMap;

use super::Checker;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::ir::{BuiltinCall, Expr, ExprKind};
use crate::kinds::Kind;
use crate::library::Param;
use crate::print;
use crate::source::Span;
use crate::syntax::body::BodyLine;
use crate::syntax::token::Token;
use crate::syntax::{ast, body, lexer, quoted};
use crate::theory::alphabet::{Alphabet, is_one_character};
use crate::types::{Class, Type};
use crate::value::Value;

/// By the place of an expression, or of a name in its definition.
pub type Alphabets = HashMap<Span, Known>;

#[derive(Clone, Debug)]
pub struct Known {
    pub symbols: Alphabet,
    origin: Origin,
    /// The operand of a complement in it that was taken over these symbols alone, and where they came from.
    complemented: Option<(Span, Origin)>,
}

#[derive(Clone, Copy, Debug)]
enum Origin {
    Declared,
    Inferred,
    /// Whether the body declares it is found out only when that matters, for it may be huge.
    Body(Kind, Span),
}

/// How much of a function is searched for the symbols that it names.
const FUNCTION_BYTES: usize = 4000;

impl Checker<'_> {
    pub(super) fn alphabet_of(&self, expr: &Expr) -> Option<Known> {
        let of_value = || {
            let symbols = expr.constant()?.model()?.alphabet().clone();
            Some(Known { symbols, origin: Origin::Declared, complemented: None })
        };
        self.environment.alphabets.get(&expr.span).cloned().or_else(of_value)
    }

    /// Passes on to a name what is known of its value.
    pub(super) fn name_alphabet(&mut self, name: Span, value: &Expr) {
        if let Some(known) = self.alphabet_of(value) {
            self.environment.alphabets.insert(name, known);
        }
    }

    pub(super) fn body_alphabet(&mut self, name: Span, value: &Value, kind: Kind, body: Span) {
        if let (Some(model), None) = (value.model(), self.in_force().declared()) {
            let known = Known {
                symbols: model.alphabet().clone(),
                origin: Origin::Body(kind, body),
                complemented: None,
            };
            self.environment.alphabets.insert(name, known);
        }
    }

    /// Notes the alphabet of an expression that has just been checked, and warns of what it shows.
    pub(super) fn follow_alphabet(&mut self, written: &ast::Expr, expr: &Expr) {
        let call = match &*expr.kind {
            ExprKind::Builtin(call) => Some((call, false)),
            ExprKind::Not(inner) if matches!(*written.kind, ast::ExprKind::Binary { .. }) => {
                if let ExprKind::Builtin(call) = &*inner.kind {
                    Some((call, true))
                } else {
                    None
                }
            }
            _ => None,
        };
        let known = match (&*written.kind, call) {
            (_, Some((call, is_negated))) => {
                self.review_words(call, is_negated, expr.span);
                self.review_function(call);
                self.joint_alphabet(call)
            }
            _ if !expr.ty.is_model() => None,
            (ast::ExprKind::Name(name), _) => {
                self.find_value(&name.text).and_then(|it| self.environment.alphabets.get(&it.span).cloned())
            }
            (ast::ExprKind::Regex(_), _) if self.in_force().declared().is_none() => {
                self.alphabet_of(expr).map(|known| Known { origin: Origin::Inferred, ..known })
            }
            _ => None,
        };
        if let Some(known) = known.filter(|_| expr.ty.is_model()) {
            self.environment.alphabets.insert(written.span, known);
        }
    }

    fn is_inferred(&self, origin: Origin) -> bool {
        match origin {
            Origin::Declared => false,
            Origin::Inferred => true,
            Origin::Body(kind, inside) => {
                let settings = body::settings(self.sources.get(inside.file), inside.range(), kind);
                !settings
                    .iter()
                    .filter_map(BodyLine::setting_name)
                    .any(|it| ["alphabet", "table"].contains(&&*it.text))
            }
        }
    }

    /// The alphabet of a call on languages alone, after a warning for each complement that is too narrow for it.
    fn joint_alphabet(&mut self, call: &BuiltinCall) -> Option<Known> {
        if let ("over", [language, added]) = (call.builtin.name, &call.arguments[..]) {
            let Value::List(added) = added.constant()? else { return None };
            let added =
                Alphabet::new(added.iter().map(|it| if let Value::String(it) = it { &**it } else { "" }));
            let symbols = self.alphabet_of(language)?.symbols.union(&added);
            return Some(Known { symbols, origin: Origin::Declared, complemented: None });
        }
        // A text among the arguments may bring symbols of its own.
        let brings_symbols = |it: &Expr| it.ty.innermost() == Type::STRING;
        let languages = call.arguments.iter().filter(|argument| argument.ty.is_model());
        let mut parts: Vec<Known> =
            languages.map(|argument| self.alphabet_of(argument)).collect::<Option<_>>()?;
        let mut symbols = parts.iter().map(|it| it.symbols.clone()).reduce(|all, next| all.union(&next))?;
        if let ("in", [word, _]) = (call.builtin.name, &call.arguments[..])
            && let Some(Value::String(word)) = word.constant()
            && parts[0].complemented.is_some()
            && symbols.split(word).is_none()
        {
            let letters = word.chars().filter(|it| it.is_ascii_alphanumeric()).map(String::from);
            symbols = symbols.union(&Alphabet::new(letters));
        }
        for part in parts.iter_mut().filter(|part| part.symbols != symbols) {
            if let Some((operand, _)) =
                part.complemented.take().filter(|&(_, origin)| self.is_inferred(origin))
            {
                let missing = symbols.texts().filter(|text| part.symbols.find(text).is_none());
                let warning = Diagnostic::warning(
                    Code::InferredAlphabet,
                    format!("this complement has no word with {}", wording::list(missing, "or")),
                )
                .at(
                    operand,
                    format!(
                        "its alphabet is only the symbols that it uses, {}",
                        wording::set(part.symbols.texts())
                    ),
                )
                .note("a complement is taken over its operand's alphabet, and here it meets a wider one");
                self.report(self.widening(warning, operand, &symbols));
            }
        }
        if call.arguments.iter().any(brings_symbols) {
            return None;
        }
        // One declared alphabet that has all the symbols settles the matter.
        let widest = || parts.iter().filter(|it| it.symbols == symbols).map(|it| it.origin);
        let origin = (widest().find(|it| matches!(it, Origin::Declared)))
            .or_else(|| widest().find(|it| matches!(it, Origin::Body(..))))
            .unwrap_or(Origin::Inferred);
        let mut known = Known { symbols, origin, complemented: parts.iter().find_map(|it| it.complemented) };
        if call.builtin.name == "complement" {
            // Two complements over one alphabet undo one another's loss.
            known.complemented = known.complemented.is_none().then_some((call.arguments[0].span, origin));
        }
        Some(known)
    }

    fn widening(&self, warning: Diagnostic, language: Span, symbols: &Alphabet) -> Diagnostic {
        let list = Vec::from_iter(symbols.texts().map(print::string)).join(", ");
        let declared = wording::clip(&print::spelling::symbols(symbols), 60).into_owned();
        warning
            .help(format!("declare the alphabet at the top of the file: `alphabet {{ {declared} }}`"))
            .help(format!(
                "or widen this one: `over({}, [{}])`",
                self.text_or(language, "…"),
                wording::clip(&list, 60)
            ))
            .fix(language, format!("over({}, [{list}])", self.text(language)))
    }

    /// A function brings no symbols, so a machine that forgets one is never tried on it.
    fn review_function(&mut self, call: &BuiltinCall) -> Option<()> {
        let sides = call
            .arguments
            .get(..2)
            .filter(|_| call.builtin.name == "counterexample" && call.alphabet.is_none())?;
        let function = sides
            .iter()
            .find_map(|it| if let Value::Function(id) = it.constant()? { Some(*id) } else { None })?;
        // A Turing machine has a warning of its own, for it has too many symbols.
        let language =
            sides.iter().find(|it| it.ty.class().is_some_and(|class| class <= Class::ContextFree))?;
        let known = self.alphabet_of(language)?;
        let mut symbols =
            known.symbols.union(&self.symbols_named_at(self.environment.signatures[function.0].span));
        if known.symbols.has_long_symbol()
            || (symbols == known.symbols && symbols.len() > 1)
            || !self.is_inferred(known.origin)
        {
            return None;
        }
        if symbols.len() < 2 {
            let is_digit = symbols.texts().any(|it| it.starts_with(|first: char| first.is_ascii_digit()));
            symbols = symbols.union(&Alphabet::new(if is_digit { ["0", "1"] } else { ["a", "b"] }));
        }
        let tried = wording::set(known.symbols.texts());
        let warning =
            Diagnostic::warning(Code::InferredAlphabet, format!("only words over {tried} are tried"))
                .at(language.span, "its alphabet is only the symbols that it uses")
                .note("a function has no alphabet, so a symbol that this language forgets is never tried");
        self.report(self.widening(warning, language.span, &symbols));
        Some(())
    }

    /// The strings of one letter or digit in the function whose name is at a place.
    fn symbols_named_at(&self, name: Span) -> Alphabet {
        let rest = &self.sources.get(name.file).text[name.end()..];
        let text = &rest[..rest.floor_char_boundary(FUNCTION_BYTES)];
        let mut depth = 0;
        let function = lexer::tokenize(text).into_iter().take_while(|lexeme| {
            depth +=
                i32::from(lexeme.token == Token::OpenBrace) - i32::from(lexeme.token == Token::CloseBrace);
            depth > 0 || lexeme.token != Token::CloseBrace
        });
        let strings = function
            .filter(|it| it.token == Token::String)
            .filter_map(|it| quoted::contents(&text[it.range()]).ok());
        Alphabet::new(strings.filter(|it| is_one_character(it) && it.starts_with(char::is_alphanumeric)))
    }

    fn review_words(&mut self, call: &BuiltinCall, is_negated: bool, span: Span) {
        let language = call.arguments.iter().find(|it| it.ty.is_model());
        let warning = match (language, &call.arguments[..]) {
            (None, [word, text]) if call.builtin.name == "in" => self
                .literal(text)
                .filter(|_| self.literal(word).is_none_or(|word| word.chars().all(char::is_alphanumeric)))
                .and_then(|regex| super::words::regex_in_quotes(regex, text.span)),
            (None, [list]) if call.builtin.name == "language" => {
                super::words::epsilon_in_list(self.text(list.span), list.span)
            }
            (Some(language), arguments) => {
                let is_word = |param: &(&str, Param)| *param == ("w", Param::STRING);
                let word =
                    call.builtin.params.iter().position(is_word).and_then(|index| arguments.get(index));
                let asked =
                    (call.builtin.name == "in" && !is_negated).then(|| (span, self.text(language.span)));
                word.and_then(|word| {
                    let text = self.literal(word)?;
                    super::words::notation(text, word.span, &self.alphabet_of(language)?.symbols, asked)
                })
            }
            _ => None,
        };
        warning.into_iter().for_each(|warning| self.report(warning));
    }
}
