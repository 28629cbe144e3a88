//! The grammar in a yacc or bison file, without its code, types and precedence.

mod lexer;

use rustc_hash::{FxHashMap, FxHashSet};

use self::lexer::{Kind, Token, unquoted};
use super::lines::Lines;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::kinds;
use crate::source::{SourceFile, Span};
use crate::syntax::body::Word;
use crate::theory::budget::Budget;
use crate::value::Value;

const FORM: &str = "a rule is `name: symbols | symbols ;`";
const PRECEDENCE: [&str; 5] = ["%left", "%right", "%nonassoc", "%precedence", "%binary"];
/// The tokens that need no declaration.
const PREDEFINED: [&str; 4] = ["error", "YYerror", "YYEOF", "YYUNDEF"];

pub fn read(file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
    let parsed = lexer::tokens(file).and_then(|tokens| Written::parse(&tokens, file));
    let written = parsed.map_err(|error| diagnostics.push(error)).ok()?;
    if let Some(span) = written.precedence {
        diagnostics.push(
            Diagnostic::warning(Code::Dropped, "precedence and associativity are dropped")
                .at(span, "no part of a context-free grammar")
                .note("the grammar has every parse that they would rule out, so it may be ambiguous"),
        );
    }
    written.lines(diagnostics).check(kinds::Kind::Grammar, file, budget, diagnostics)
}

/// What a file says, before its symbols are told apart.
#[derive(Default)]
struct Written<'s> {
    terminals: FxHashSet<&'s str>,
    /// The token that each string is another name of.
    aliases: FxHashMap<String, Token<'s>>,
    starts: Vec<Token<'s>>,
    rules: Vec<(Token<'s>, Vec<Token<'s>>)>,
    /// Where precedence is first mentioned.
    precedence: Option<Span>,
}

fn unexpected(token: &Token<'_>, expected: &str) -> Diagnostic {
    let found = wording::short_or(token.text, "{…}");
    Diagnostic::error(Code::MalformedRule, format!("expected {expected}, but found `{found}`"))
        .at(token.span.part(0..token.text.find('\n').unwrap_or(token.text.len())), "unexpected here")
        .note(FORM)
}

fn starts_rule(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [Token { kind: Kind::Name, .. }, Token { kind: Kind::Colon, .. }, ..])
}

impl<'s> Written<'s> {
    fn parse(tokens: &[Token<'s>], file: &SourceFile) -> Result<Self, Diagnostic> {
        let mut written = Self { terminals: PREDEFINED.into_iter().collect(), ..Self::default() };
        let (mut rest, mut section) = (tokens, None);
        while let [first, after @ ..] = rest {
            rest = match first.kind {
                Kind::Section => {
                    section = Some(first.span);
                    after
                }
                Kind::Prologue | Kind::Semicolon => after,
                Kind::Directive => written.declaration(first, after),
                _ if starts_rule(rest) && section.is_some() => written.rule(*first, &rest[2..])?,
                _ if starts_rule(rest) => {
                    return Err(unexpected(first, "a declaration").help("the rules come after a line `%%`"));
                }
                Kind::Name if section.is_some() => {
                    return Err(unexpected(after.first().unwrap_or(first), "`:`"));
                }
                _ => {
                    return Err(unexpected(
                        first,
                        if section.is_some() { "a rule" } else { "a declaration" },
                    ));
                }
            };
        }
        if written.rules.is_empty() {
            return Err(Diagnostic::error(Code::NoMachine, "this grammar has no rules")
                .at(section.unwrap_or(file.span(0..0)), "expected `%%`, and rules after it")
                .note(FORM));
        }
        Ok(written)
    }

    /// Takes a directive's arguments, and returns what follows them.
    fn declaration<'t>(&mut self, directive: &Token<'s>, rest: &'t [Token<'s>]) -> &'t [Token<'s>] {
        let ends = |&at: &usize| {
            matches!(rest[at].kind, Kind::Directive | Kind::Section | Kind::Semicolon)
                || starts_rule(&rest[at..])
        };
        let (arguments, rest) = rest.split_at((0..rest.len()).find(ends).unwrap_or(rest.len()));
        let names = arguments.iter().filter(|it| it.kind == Kind::Name);
        match directive.text {
            "%start" => self.starts.extend(names),
            "%token" | "%term" => {
                self.terminals.extend(names.map(|it| it.text));
                let symbols: Vec<_> = arguments.iter().filter(|it| it.kind != Kind::Number).collect();
                for pair in symbols.windows(2) {
                    if matches!((pair[0].kind, pair[1].kind), (Kind::Name | Kind::Character, Kind::Text)) {
                        self.aliases.entry(unquoted(pair[1].text)).or_insert(*pair[0]);
                    }
                }
            }
            name if PRECEDENCE.contains(&name) => {
                self.precedence.get_or_insert(directive.span);
                self.terminals.extend(names.map(|it| it.text));
            }
            _ => {}
        }
        rest
    }

    /// Takes the alternatives of a rule, and returns what follows them.
    fn rule<'t>(
        &mut self,
        left: Token<'s>,
        mut rest: &'t [Token<'s>],
    ) -> Result<&'t [Token<'s>], Diagnostic> {
        let mut right = Vec::new();
        while let [token, after @ ..] = rest
            && !starts_rule(rest)
        {
            rest = match (token.kind, token.text, after) {
                (Kind::Name | Kind::Character | Kind::Text, ..) => {
                    right.push(*token);
                    after
                }
                (Kind::Bar, ..) => {
                    self.rules.push((left, std::mem::take(&mut right)));
                    after
                }
                // A rule may go on after its semicolon.
                (Kind::Semicolon, _, [Token { kind: Kind::Bar | Kind::Semicolon, .. }, ..]) => after,
                (Kind::Action, ..) | (_, "%empty" | "%merge", _) => after,
                (_, "%prec" | "%dprec", [_, after @ ..]) => {
                    self.precedence.get_or_insert(token.span);
                    after
                }
                (_, "%expect" | "%expect-rr", [_, after @ ..]) => after,
                (Kind::Semicolon, ..) => break,
                _ => return Err(unexpected(token, "a symbol, `|` or `;`")),
            };
        }
        self.rules.push((left, right));
        Ok(rest)
    }

    fn lines(&self, diagnostics: &mut Diagnostics) -> Lines<'s> {
        let mut lines = Lines::default();
        if let Some(first) = self.starts.first() {
            lines.setting("start", self.starts.iter().map(|it| Word::name(it.text, it.span)), first.span);
        }
        let resolved = |token: &Token<'s>| {
            let named = (token.kind == Kind::Text).then(|| self.aliases.get(&unquoted(token.text))).flatten();
            Token { span: token.span, ..*named.unwrap_or(token) }
        };
        let used = || self.rules.iter().flat_map(|(_, right)| right).map(resolved);
        let names: FxHashSet<&str> =
            used().map(|it| it.text).filter(|it| self.terminals.contains(it)).collect();
        let characters: FxHashSet<String> =
            used().filter(|it| it.kind == Kind::Character).map(|it| unquoted(it.text)).collect();
        let mut undefined: FxHashSet<&str> =
            used().filter(|it| it.kind == Kind::Name).map(|it| it.text).collect();
        self.rules.iter().for_each(|(left, _)| _ = undefined.remove(left.text));
        for (left, right) in &self.rules {
            if self.terminals.contains(left.text) {
                let message = format!("`{}` is a token, and so can have no rule", left.text);
                diagnostics
                    .push(Diagnostic::error(Code::MalformedRule, message).at(left.span, "a rule for it"));
            }
            let word = |Token { kind, text, span }: Token<'s>| match kind {
                Kind::Name if self.terminals.contains(text) => Word::symbol(text, span),
                Kind::Name => {
                    if undefined.remove(text) {
                        diagnostics.push(self.undefined(text, span));
                    }
                    Word::name(text, span)
                }
                // `x`, `'x'` and `"x"` are three tokens, so quotes stay where they tell two apart.
                _ => match unquoted(text) {
                    it if it.is_empty() || names.contains(&*it) => Word::symbol(text, span),
                    it if kind == Kind::Text && characters.contains(&it) => Word::symbol(text, span),
                    it => Word::symbol(it, span),
                },
            };
            let right = right.iter().map(resolved).map(word).collect();
            lines.production(vec![Word::name(left.text, left.span)], right, left.span);
        }
        lines
    }

    fn undefined(&self, name: &str, span: Span) -> Diagnostic {
        let mut known: Vec<&str> =
            self.rules.iter().map(|(left, _)| left.text).chain(self.terminals.iter().copied()).collect();
        known.sort_unstable();
        known.dedup();
        Diagnostic::error(Code::UndefinedNonterminal, format!("`{name}` is not a token, and has no rule"))
            .at(span, "used here")
            .suggest(span, wording::nearest(name, known))
            .help(format!("if it is a terminal, declare it: `%token {name}`"))
    }
}
