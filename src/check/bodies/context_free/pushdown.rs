//! The settings and rules of a machine with one stack or several.

use smallvec::SmallVec;

use super::stack::Stack;
use crate::check::bodies::rules::{Field, Shape, span_of_fields};
use crate::check::bodies::settings::Settings;
use crate::check::bodies::states::{self, States};
use crate::check::bodies::symbols::{Read, Symbols};
use crate::check::bodies::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::body::{Line, Token, TokenKind};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::{Acceptance, Input, PdaBuilder, StackSymbol};
use crate::theory::states::{StateId, StateSet};

pub const SETTINGS: [&str; 9] =
    ["start", "accept", "alphabet", "states", "bottom", "stack", "acceptance", "top", "end"];

/// A string for each stack, the top first.
pub type Strings = SmallVec<[Vec<StackSymbol>; 1]>;

/// One transition, and the rule that it comes from. The same one may occur twice.
pub struct StackMove {
    pub from: StateId,
    pub input: Input,
    pub pops: Strings,
    pub to: StateId,
    pub pushes: Strings,
    pub span: Span,
}

pub struct Pushdown {
    /// Everything but the moves.
    pub parts: PdaBuilder,
    pub start: StateId,
    pub moves: Vec<StackMove>,
}

/// A rule as it was written, before its choices are multiplied out.
struct Written {
    sources: Vec<StateId>,
    /// `None` is the end marker.
    reads: Vec<Option<Read>>,
    /// The choices for each stack.
    pops: Vec<Vec<Vec<StackSymbol>>>,
    results: Vec<(StateId, Strings)>,
    span: Span,
}

struct Reader<'s> {
    shape: Shape<'s>,
    stacks: usize,
    states: States,
    symbols: Symbols,
    stack: Stack,
    end: Option<Token<'s>>,
}

/// The machine as far as it makes sense, even if the body has an error, so that its rules can
/// still be compared. `None` if a limit was reached.
pub fn read<'s>(
    declaration: &Declaration<'s>,
    settings: &Settings<'s>,
    shape: Shape<'s>,
    stacks: usize,
    findings: &mut Findings,
) -> Option<Pushdown> {
    let acceptance = settings
        .option("acceptance", &Acceptance::NAMES, findings)
        .and_then(Acceptance::named)
        .unwrap_or_default();
    let mut reader = Reader {
        shape,
        stacks,
        states: States::new(settings, findings),
        symbols: Symbols::of(declaration, settings, findings),
        stack: Stack::new(settings, findings),
        end: settings.get("end").and_then(|setting| setting.single(findings)),
    };
    let start = reader.states.start(settings, findings);
    let mut rules = Vec::new();
    for line in declaration.rule_lines() {
        declaration.within_limits(declaration.budget.spend(8 * line.tokens.len()), findings)?;
        rules.extend(reader.rule(&line, findings));
    }
    let accepting = reader.states.set(settings, "accept", findings);
    states::require_start(declaration, settings, &reader.states, findings);
    if settings.get("accept").is_none() && acceptance != Acceptance::Empty {
        findings.push(
            states::no_accepting_state(declaration).help("to accept by empty stack, add `acceptance: empty`"),
        );
    }

    let (alphabet, places) = reader.symbols.finish(findings);
    if let Some(end) = &reader.end {
        reader.check_end_marker(end, alphabet.find(&end.text).is_some(), findings);
    }
    if let Some(end) = &reader.end
        && !rules.iter().any(|rule| rule.reads.contains(&None))
    {
        findings.push(
            Diagnostic::warning(
                Code::NoAcceptingState,
                format!("`{}` accepts no word", declaration.name.text),
            )
            .at(end.span, "a run must read this marker to accept, and no rule reads it")
            .help("add a rule that reads it, or leave out `end:`"),
        );
    }
    if let Some(rule) = rules.iter().find(|rule| rule.reads.contains(&Some(Read::Any)))
        && alphabet.is_empty()
        && reader.symbols.declared().is_none()
        && !findings.has_errors()
    {
        let error = Diagnostic::error(Code::NoAlphabet, "`any` has no symbols to stand for");
        findings
            .push(error.at(rule.span, "no rule names a symbol").help("add a line such as `alphabet: a, b`"));
    }
    let mut parts = PdaBuilder {
        stack: reader.stack.symbols.clone(),
        accepting,
        bottom: reader.stack.bottom,
        acceptance,
        top: reader.stack.top,
        end: reader.end.as_ref().map(|end| end.text.to_string()),
        ..PdaBuilder::new(alphabet)
    };
    StateId::all(reader.states.len()).for_each(|state| _ = parts.fresh_state(reader.states.name(state)));
    let mut moves = Vec::new();
    for rule in &rules {
        declaration.within_limits(rule.multiply_out(&mut moves, &places, declaration.budget), findings)?;
    }
    if start.is_some() {
        let edges = moves.iter().map(|step| (step.from, step.to));
        reader.states.warn_unreachable(start, edges, &StateSet::default(), findings);
    }
    reader.stack.warn_never_present(&moves, stacks, findings);
    Some(Pushdown { parts, start: start.unwrap_or(StateId(0)), moves })
}

impl Reader<'_> {
    /// `None` if the rule has a mistake, which has been reported.
    fn rule(&mut self, line: &Line<'_>, findings: &mut Findings) -> Option<Written> {
        if let Some(error) = self.in_parentheses(line) {
            findings.push(error);
            return None;
        }
        let rule = self.shape.rule(line, 2 + self.stacks, findings)?;
        let errors_before = findings.diagnostics.error_count();
        let sources = self.states_in(rule.left[0], findings);
        let reads = self.reads(rule.left[1], findings);
        let pop_fields = rule.left[2..].iter().enumerate();
        let pops =
            pop_fields.map(|(stack, field)| self.stack.pops(field, stack, &self.shape, findings)).collect();
        let mut results = Vec::new();
        for result in &rule.results {
            match result[..] {
                [[only]] if only.is_item("∅") => {}
                [[open, close]]
                    if open.kind == TokenKind::OpenBrace && close.kind == TokenKind::CloseBrace => {}
                [targets, ref pushes @ ..] if pushes.len() == self.stacks => {
                    let targets = self.states_in(targets, findings);
                    let pushes: Strings =
                        pushes.iter().map(|field| self.stack.push(field, &self.shape, findings)).collect();
                    results.extend(targets.into_iter().map(|target| (target, pushes.clone())));
                }
                _ => {
                    findings.push(self.malformed_result(result, rule.results.len() > 1));
                    break;
                }
            }
        }
        (findings.diagnostics.error_count() == errors_before).then_some(Written {
            sources,
            reads,
            pops,
            results,
            span: rule.span,
        })
    }

    /// The report of `(p, a, Z) -> (q, A)`, whose parentheses would pass for parts of names.
    fn in_parentheses(&self, line: &Line<'_>) -> Option<Diagnostic> {
        let arrow = line.tokens.iter().position(|token| token.kind == TokenKind::Arrow)?;
        let is_tuple = |side: &&[Token<'_>]| {
            let items = side
                .iter()
                .filter(|token| !matches!(token.kind, TokenKind::OpenBrace | TokenKind::CloseBrace));
            let (Some(first), Some(last)) = (items.clone().next(), items.clone().next_back()) else {
                return false;
            };
            let opens =
                first.kind == TokenKind::Item && first.text.contains('(') && !first.text.contains(')');
            opens && last.kind == TokenKind::Item && last.text.ends_with(')')
        };
        let side = [&line.tokens[..arrow], &line.tokens[arrow + 1..]].into_iter().find(is_tuple)?;
        let error = self.shape.error(
            "a rule is written without parentheses",
            span_of_fields(&[side]),
            "in parentheses here",
        );
        Some(error.help("leave them out, and put `|` between several results"))
    }

    fn malformed_result(&self, result: &[Field<'_, '_>], is_one_of_several: bool) -> Diagnostic {
        let error = self.shape.miscounted(result, 1 + self.stacks, "after the arrow");
        match result {
            [_] if is_one_of_several => error.help("`|` separates whole results, as in `p, A | q, B`"),
            [[state]] if self.stacks == 1 => {
                error.help("to push nothing, add `, ε`").fix(state.span.after(), ", ε")
            }
            _ => error,
        }
    }

    fn states_in(&mut self, field: Field<'_, '_>, findings: &mut Findings) -> Vec<StateId> {
        let choices = self.shape.choices(field, "state", findings).unwrap_or_default();
        choices.iter().filter_map(|choice| self.states.resolve(choice, findings)).collect()
    }

    fn reads(&mut self, field: Field<'_, '_>, findings: &mut Findings) -> Vec<Option<Read>> {
        let mut reads = Vec::new();
        for choice in self.shape.choices(field, "symbol", findings).unwrap_or_default() {
            // A marker such as `'ε'` is quoted wherever it is meant.
            let is_marker = |end: &Token<'_>| end.text == choice.text && !choice.is_epsilon(|_| true);
            if self.end.as_ref().is_some_and(is_marker) {
                reads.push(None);
                continue;
            }
            for (read, span) in self.symbols.reads(&[choice], &self.shape, findings).unwrap_or_default() {
                if read == Read::Other {
                    let error =
                        self.shape.error("a pushdown automaton has no `other`", span, "not allowed here");
                    findings.push(
                        error.help("list the symbols, as in `b|c`; a symbol of this name is `'other'`"),
                    );
                }
                reads.push(Some(read));
            }
        }
        reads
    }

    fn check_end_marker(&self, end: &Token<'_>, is_in_alphabet: bool, findings: &mut Findings) {
        if end.text.is_empty() || end.is_epsilon(|_| true) {
            let error = Diagnostic::error(Code::MalformedSetting, "the empty word cannot mark the end");
            findings.push(error.at(end.span, "not a symbol").help("for no marker, leave out `end:`"));
        } else if is_in_alphabet {
            let error = Diagnostic::error(
                Code::MalformedSetting,
                format!("the end marker `{}` is in the alphabet", end.text),
            )
            .at(end.span, "it must be a symbol that no word has")
            .help("take it out of the alphabet, or choose another marker");
            findings.push(match self.symbols.declared() {
                Some(declared) => error.at(declared.span, "the alphabet is declared here"),
                None => error,
            });
        }
    }
}

impl Written {
    fn multiply_out(
        &self,
        moves: &mut Vec<StackMove>,
        places: &[Symbol],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut inputs = Vec::new();
        for read in &self.reads {
            match read {
                None => inputs.push(Input::End),
                Some(Read::Epsilon) => inputs.push(Input::Epsilon),
                Some(Read::Symbol(symbol)) => inputs.push(Input::Symbol(places[symbol.0 as usize])),
                Some(Read::Any | Read::Other) => {
                    inputs.extend((0..places.len() as u32).map(|symbol| Input::Symbol(Symbol(symbol))))
                }
            }
        }
        let mut pops = vec![Strings::new()];
        for choices in &self.pops {
            budget.reserve::<[Strings; 4]>(pops.len().saturating_mul(choices.len()))?;
            let longer =
                |known: &Strings, choice: &Vec<StackSymbol>| known.iter().chain([choice]).cloned().collect();
            pops = pops
                .iter()
                .flat_map(|known| choices.iter().map(move |choice| longer(known, choice)))
                .collect();
        }
        for (&from, &input) in
            self.sources.iter().flat_map(|from| inputs.iter().map(move |input| (from, input)))
        {
            for (pops, (to, pushes)) in
                pops.iter().flat_map(|pops| self.results.iter().map(move |result| (pops, result)))
            {
                budget.spend(pops.iter().chain(pushes).map(|string| 8 + string.len()).sum())?;
                budget.grow(moves, 1)?;
                moves.push(StackMove {
                    from,
                    input,
                    pops: pops.clone(),
                    to: *to,
                    pushes: pushes.clone(),
                    span: self.span,
                });
            }
        }
        Ok(())
    }
}
