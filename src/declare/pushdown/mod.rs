//! The settings and rules of a machine with one stack or several.

pub mod mpda;
pub mod pda;
mod stack;

use smallvec::SmallVec;

use self::stack::Stack;
use super::settings::Settings;
use super::shape::Shape;
use super::symbols::{Read, Symbols};
use super::transitions::{self, Machine, Rule};
use super::{Declaration, Findings, states};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::body::{Term, Transition, Word};
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::{Acceptance, Input, PdaBuilder, StackSymbol};
use crate::theory::states::{StateId, StateSet};

/// Nearly always one, which then needs no allocation.
type Few<T> = SmallVec<[T; 1]>;

/// A string for each stack, the top first.
pub type Strings = Few<Vec<StackSymbol>>;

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

/// The choices before the arrow.
#[derive(Clone)]
struct Reads {
    /// `None` is the end marker.
    inputs: Few<Option<Read>>,
    /// The choices for each stack.
    pops: Few<Few<Vec<StackSymbol>>>,
}

/// A rule as it was written, before its choices are multiplied out.
struct Written {
    sources: Few<StateId>,
    reads: Reads,
    results: Few<(StateId, Strings)>,
    span: Span,
}

struct Draft<'s> {
    shape: Shape,
    symbols: Symbols,
    stack: Stack,
    end: Option<Word<'s>>,
    rules: Vec<Written>,
}

/// The machine as far as it makes sense, even if the body has an error, so that its rules can
/// still be compared. `None` if a limit was reached.
pub fn read<'s>(
    declaration: &Declaration<'s>,
    settings: &Settings<'s>,
    stacks: usize,
    findings: &mut Findings,
) -> Option<Pushdown> {
    let acceptance = settings.option("acceptance", findings).and_then(Acceptance::named).unwrap_or_default();
    let mut draft = Draft {
        shape: Shape { kind: declaration.kind, width: stacks },
        symbols: Symbols::of(declaration, settings, findings),
        stack: Stack::new(settings, findings),
        end: settings.get("end").and_then(|setting| setting.single(findings)),
        rules: Vec::new(),
    };
    let control = transitions::read(&mut draft, declaration, settings, findings)?;
    let (start, rules) = (control.start(), &draft.rules);
    if !control.names_accepting(settings) && acceptance != Acceptance::Empty {
        findings.push(
            states::no_accepting_state(declaration).help("to accept by empty stack, add `acceptance: empty`"),
        );
    }

    let (alphabet, places) = draft.symbols.finish(findings);
    if let Some(end) = &draft.end {
        draft.check_end_marker(end, alphabet.find(&end.text).is_some(), findings);
    }
    if let Some(end) = &draft.end
        && !rules.iter().any(|rule| rule.reads.inputs.contains(&None))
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
    if let Some(rule) = rules.iter().find(|rule| rule.reads.inputs.contains(&Some(Read::Any)))
        && alphabet.is_empty()
        && draft.symbols.declared().is_none()
        && !findings.has_errors()
    {
        let error = Diagnostic::error(Code::NoAlphabet, "`any` has no symbols to stand for");
        findings
            .push(error.at(rule.span, "no rule names a symbol").help("add a line such as `alphabet: a, b`"));
    }
    let mut parts = PdaBuilder {
        stack: draft.stack.symbols.clone(),
        accepting: control.accepting,
        bottom: draft.stack.bottom,
        acceptance,
        top: draft.stack.top,
        end: draft.end.as_ref().map(|end| end.text.to_string()),
        positions: control.states.positions(),
        ..PdaBuilder::new(alphabet)
    };
    StateId::all(control.states.len()).for_each(|state| _ = parts.fresh_state(control.states.name(state)));
    let mut moves = Vec::new();
    for rule in rules {
        declaration.within_limits(
            rule.multiply_out(&mut moves, &places, draft.symbols.count_of_any(), declaration.budget),
            findings,
        )?;
    }
    if start.is_some() {
        let edges = moves.iter().map(|step| (step.from, step.to));
        control.states.warn_unreachable(start, edges, &StateSet::default(), findings);
    }
    draft.stack.warn_never_present(&moves, stacks, findings);
    Some(Pushdown { parts, start: start.unwrap_or(StateId(0)), moves })
}

impl Machine for Draft<'_> {
    type Reads = Reads;
    type Effect = Strings;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn reads(&mut self, fields: &[Term<'_>], findings: &mut Findings) -> Option<Reads> {
        let errors_before = findings.diagnostics.error_count();
        let inputs = self.inputs(&fields[0], findings);
        let pops =
            (0..).zip(&fields[1..]).map(|(stack, field)| self.stack.pops(field, stack, self.shape, findings));
        let reads = Reads { inputs, pops: pops.collect() };
        (findings.diagnostics.error_count() == errors_before).then_some(reads)
    }

    fn effect(
        &mut self,
        result: &[Term<'_>],
        rule: &Transition<'_>,
        findings: &mut Findings,
    ) -> Option<Strings> {
        let stacks = self.shape.width;
        if result.len() == 1 + stacks {
            return result[1..].iter().map(|field| self.stack.push(field, self.shape, findings)).collect();
        }
        let error = self.shape.miscounted(result, 1 + stacks, "after the arrow");
        findings.push(match result {
            [_] if rule.results.len() > 1 => error.help("`|` separates whole results, as in `p, A | q, B`"),
            [Term::Word(state)] if stacks == 1 => {
                error.help("to push nothing, add `, ε`").fix(state.span.after(), ", ε")
            }
            _ => error,
        });
        None
    }

    fn add(&mut self, rule: Rule<'_, Self>, budget: &Budget, _: &mut Findings) -> Result<(), Stop> {
        let Rule { sources, reads, results, span, .. } = rule;
        self.rules.push(Written {
            sources: Few::from_slice(sources),
            reads: reads.clone(),
            results: results.into(),
            span,
        });
        budget.spend(64)
    }
}

impl Draft<'_> {
    fn inputs(&mut self, field: &Term<'_>, findings: &mut Findings) -> Few<Option<Read>> {
        let mut inputs = Few::new();
        for choice in self.shape.choices(field, "symbol", findings).unwrap_or_default() {
            // A marker such as `'ε'` is quoted wherever it is meant.
            let is_marker = |end: &Word<'_>| end.text == choice.text && !choice.is_epsilon(|_| true);
            if self.end.as_ref().is_some_and(is_marker) {
                inputs.push(None);
                continue;
            }
            for (read, span) in
                self.symbols.reads(&Term::Word(choice.clone()), self.shape, findings).unwrap_or_default()
            {
                if read == Read::Other {
                    let error =
                        self.shape.error("a pushdown automaton has no `other`", span, "not allowed here");
                    findings.push(
                        error.help("list the symbols, as in `b|c`; a symbol of this name is `'other'`"),
                    );
                }
                inputs.push(Some(read));
            }
        }
        inputs
    }

    fn check_end_marker(&self, end: &Word<'_>, is_in_alphabet: bool, findings: &mut Findings) {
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
        any: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut inputs = Few::new();
        for read in &self.reads.inputs {
            match read {
                None => inputs.push(Input::End),
                Some(Read::Epsilon) => inputs.push(Input::Epsilon),
                Some(read) => {
                    let first = inputs.len();
                    inputs.extend(read.symbols(places, any).iter().copied().map(Input::Symbol));
                    inputs[first..].sort_unstable();
                }
            }
        }
        let mut pops = vec![Strings::new()];
        for choices in &self.reads.pops {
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
