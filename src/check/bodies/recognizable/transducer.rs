//! The bodies of `mealy` and `moore`.

use std::sync::Arc;

use super::states_in;
use crate::check::bodies::rules::{Field, Shape, span_of_fields};
use crate::check::bodies::settings::Settings;
use crate::check::bodies::states::{self, States};
use crate::check::bodies::symbols::{Read, Symbols};
use crate::check::bodies::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Line, Token, span_of};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, empty_table};
use crate::theory::states::{StateId, StateSet};
use crate::theory::transducer::{Mealy, Moore};
use crate::value::Value;

/// A move as it was written, before `any` and `other` are spelled out.
struct Move {
    from: StateId,
    read: Read,
    to: StateId,
    /// Empty in a Moore machine.
    output: Arc<str>,
    span: Span,
}

struct Draft<'a> {
    shape: Shape<'a>,
    states: States,
    symbols: Symbols,
    moves: Vec<Move>,
}

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let kind = declaration.kind;
    let known = ["start", "alphabet", "states", "accept", "missing", "output"];
    let settings =
        Settings::read(declaration, if kind == Kind::Moore { &known } else { &known[..5] }, findings);
    let (form, example) = match kind {
        Kind::Mealy => ("state, symbol -> state, output", "q0, a -> q1, x"),
        _ => ("state, symbol -> state", "q0, a -> q1"),
    };
    let mut draft = Draft {
        shape: Shape { kind, form, example },
        states: States::new(&settings, findings),
        symbols: Symbols::of(declaration, &settings, findings),
        moves: Vec::new(),
    };
    settings.option("missing", &["reject"], findings);
    let start = draft.states.start(&settings, findings);
    for line in declaration.rule_lines() {
        declaration.within_limits(declaration.budget.spend(line.tokens.len()), findings)?;
        declaration.within_limits(
            draft.read_rule(&line, declaration.budget, findings).unwrap_or(Ok(())),
            findings,
        )?;
    }
    // Any machine may list accepting states. They have no bearing on a transducer's output.
    draft.states.set(&settings, "accept", findings);
    let state_outputs = (kind == Kind::Moore).then(|| draft.state_outputs(declaration, &settings, findings));
    states::require_start(declaration, &settings, &draft.states, findings);

    let (alphabet, places) = draft.symbols.finish(findings);
    let chosen = declaration
        .within_limits(draft.choose_moves(&alphabet, &places, declaration.budget, findings), findings)?;
    let chosen = || chosen.iter().map(|&index| draft.moves.get(index as usize));
    let start = start.filter(|_| !findings.has_errors())?;
    let edges = chosen().flatten().map(|it| (it.from, it.to));
    draft.states.warn_unreachable([start], edges, &StateSet::default(), findings);
    let table = chosen().map(|it| it.map_or(Dfa::NO_MOVE, |it| it.to.0)).collect();
    let control = Dfa::from_table(
        alphabet,
        draft.states.len(),
        table,
        start,
        StateSet::default(),
        draft.states.into_names(),
    );
    let nothing = Arc::from("");
    Some(match state_outputs {
        Some(outputs) => Moore::new(control, outputs).into(),
        None => {
            Mealy::new(control, chosen().map(|it| it.map_or(&nothing, |it| &it.output).clone()).collect())
                .into()
        }
    })
}

fn text(token: &Token<'_>) -> Arc<str> {
    if token.is_epsilon(|_| false) { "".into() } else { (*token.text).into() }
}

impl Draft<'_> {
    /// `None` if the rule has a mistake, which has been reported.
    fn read_rule(
        &mut self,
        line: &Line<'_>,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Option<Result<(), Stop>> {
        let rule = self.shape.rule(line, 2, findings)?;
        let results =
            rule.results.iter().map(|result| self.result(result, line)).collect::<Result<Vec<_>, _>>();
        let results = results.map_err(|error| findings.push(error)).ok()?;
        let sources = states_in(rule.left[0], &self.shape, &mut self.states, findings);
        let reads = self.symbols.reads(rule.left[1], &self.shape, findings);
        let targets: Option<Vec<_>> = results
            .into_iter()
            .map(|(to, output)| Some((self.states.resolve(to, findings)?, output)))
            .collect();
        let (sources, reads, targets) = (sources?, reads?, targets?);
        if let Some(&(_, span)) = reads.iter().find(|(read, _)| *read == Read::Epsilon) {
            let error = Diagnostic::error(
                Code::Nondeterministic,
                format!("a {} machine has no ε-moves", self.shape.kind),
            );
            findings.push(
                error
                    .at(span, "this reads no symbol")
                    .note("it reads one symbol at each step, so that a word has one output"),
            );
            return None;
        }
        let room = budget
            .grow(&mut self.moves, sources.len().saturating_mul(reads.len()).saturating_mul(targets.len()));
        Some(room.map(|()| {
            for (&from, &(read, _)) in
                sources.iter().flat_map(|from| reads.iter().map(move |read| (from, read)))
            {
                self.moves.extend(targets.iter().map(|(to, output)| Move {
                    from,
                    read,
                    to: *to,
                    output: output.clone(),
                    span: rule.span,
                }));
            }
        }))
    }

    /// The target and the output in what follows the arrow.
    fn result<'t, 's>(
        &self,
        fields: &[Field<'t, 's>],
        line: &Line<'_>,
    ) -> Result<(&'t Token<'s>, Arc<str>), Diagnostic> {
        let error = |message: &str, label: &str| self.shape.error(message, span_of_fields(fields), label);
        match (self.shape.kind, fields) {
            (Kind::Mealy, [[to], [output]]) if output.is_value() => Ok((to, text(output))),
            (Kind::Moore, [[to]]) => Ok((to, "".into())),
            (Kind::Mealy, [[_]]) => {
                let error = error("this rule has no output", "expected a comma and the output after this");
                Err(match line.tokens.iter().any(|token| token.text.contains('/')) {
                    true => error.help("the output comes last: `q, a/x -> r` is written `q, a -> r, x`"),
                    false => error.help("if it writes nothing, the output is `ε`"),
                })
            }
            (Kind::Mealy, [[_], output]) => Err(self
                .shape
                .error("an output is one text", span_of_fields(&[output]), "not a single text")
                .help("put it in quotes if it has spaces or special characters")),
            (Kind::Moore, [[_], _]) => {
                Err(error("a moore machine writes in its states, not on its moves", "expected only a state")
                    .help(
                        "give each state a line `output: state, text`, or declare the machine as a `mealy`",
                    ))
            }
            (_, [_, _] | [_]) => Err(error("expected one state after the arrow", "not a single state")),
            (kind, _) => {
                Err(self.shape.miscounted(fields, if kind == Kind::Mealy { 2 } else { 1 }, "after the arrow"))
            }
        }
    }

    /// What each state of a Moore machine writes.
    fn state_outputs(
        &mut self,
        declaration: &Declaration<'_>,
        settings: &Settings<'_>,
        findings: &mut Findings,
    ) -> Vec<Arc<str>> {
        let mut outputs: Vec<Option<(Arc<str>, Span)>> = Vec::new();
        let errors_before = findings.diagnostics.error_count();
        for setting in settings.iter().filter(|setting| setting.name == "output") {
            let errors = findings.diagnostics.error_count();
            let values = setting.values(findings);
            let [state, output] = &values[..] else {
                if findings.diagnostics.error_count() == errors {
                    let found = format!("found {}", wording::count(values.len(), "value"));
                    let error = setting.malformed(
                        "`output:` takes a state and a text",
                        span_of(&setting.tokens, setting.span),
                        &found,
                    );
                    findings.push(
                        error.help("write one line for each state, as in `output: q0, x`; no output is `ε`"),
                    );
                }
                continue;
            };
            let Some(number) = self.states.resolve(state, findings) else { continue };
            outputs.resize(self.states.len(), None);
            if let Some((_, earlier)) = outputs[number.index()].replace((text(output), setting.span)) {
                let error =
                    Diagnostic::error(Code::DuplicateSetting, format!("`{}` has two outputs", state.text));
                findings.push(error.at(setting.span, "given again here").at(earlier, "first given here"));
            }
        }
        outputs.resize(self.states.len(), None);
        let mut silent = StateId::all(outputs.len())
            .filter(|state| outputs[state.index()].is_none())
            .map(|it| self.states.name(it))
            .peekable();
        if let Some(first) = silent.peek().filter(|_| findings.diagnostics.error_count() == errors_before) {
            let help = format!(
                "add a line such as `output: {}, x` for each; no output is `ε`",
                spelling::state(first)
            );
            findings.push(
                Diagnostic::error(Code::MissingOutput, "every state of a moore machine needs an output")
                    .at(declaration.name.span, format!("none is given for {}", wording::list(silent, "or")))
                    .help(help),
            );
        }
        outputs.into_iter().flatten().map(|(output, _)| output).collect()
    }

    /// For each state and symbol, the index of its move, or `Dfa::NO_MOVE`.
    fn choose_moves(
        &self,
        alphabet: &Alphabet,
        places: &[Symbol],
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<Vec<u32>, Stop> {
        let mut table = empty_table(self.states.len(), alphabet, budget)?;
        // `other` comes last, to fill what is left.
        let (others, named): (Vec<_>, Vec<_>) =
            (0..).zip(&self.moves).partition(|(_, it)| it.read == Read::Other);
        let mut last_conflict = None;
        for (index, written) in named.into_iter().chain(others) {
            let symbols = match written.read {
                Read::Symbol(symbol) => std::slice::from_ref(&places[symbol.0 as usize]),
                _ => places,
            };
            budget.spend(symbols.len())?;
            for &symbol in symbols {
                let entry = &mut table[written.from.index() * alphabet.len() + symbol.index()];
                let Some(rival) = self.moves.get(*entry as usize) else {
                    *entry = index;
                    continue;
                };
                let gives_way = written.read == Read::Other && rival.read != Read::Other;
                let agrees = (rival.to, &rival.output) == (written.to, &written.output);
                if !gives_way && !agrees && last_conflict.replace(written.span) != Some(written.span) {
                    findings.push(self.conflict(rival, written, alphabet.text(symbol)));
                }
            }
        }
        Ok(table)
    }

    fn conflict(&self, earlier: &Move, later: &Move, symbol: &str) -> Diagnostic {
        let message = format!("`{}` has two moves on `{symbol}`", self.states.name(later.from));
        let error = Diagnostic::error(Code::Nondeterministic, message)
            .note("a transducer is deterministic, so that a word has one output");
        let error = match earlier.span == later.span {
            true => error.at(later.span, "this gives more than one"),
            false => error.at(later.span, "and this one").at(earlier.span, "this move"),
        };
        match earlier.read == Read::Any || later.read == Read::Any {
            true => error.help("for the symbols that have no rule of their own, write `other`"),
            false => error,
        }
    }
}
