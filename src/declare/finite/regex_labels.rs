//! The arrows of a generalized NFA, each of which becomes a small automaton of its own.

use super::{Draft, Move};
use crate::declare::states::States;
use crate::declare::symbols::Read;
use crate::declare::{Body, Declaration, Findings, regex};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::body::Word;
use crate::syntax::regex::{self as literal, Operation};
use crate::theory::alphabet::Alphabet;
use crate::theory::regex::Regex;
use crate::theory::states::StateId;

impl Draft {
    /// Replaces each move that reads a regex by moves through new states. `None` if a limit was reached.
    pub(super) fn spell_out_regexes(
        &mut self,
        states: &mut States,
        declaration: &Declaration<'_>,
        findings: &mut Findings,
    ) -> Option<()> {
        let budget = declaration.budget;
        for written in self.moves.extract_if(.., |it| it.read == Read::Regex).collect::<Vec<_>>() {
            let (Some(regex), Some(to)) = (self.regex(written.span, declaration, findings), written.to)
            else {
                continue;
            };
            let nfa = declaration.within_limits(regex.automaton(budget), findings)?;
            declaration
                .within_limits(budget.grow(&mut self.moves, nfa.move_count() + 2 * nfa.size()), findings)?;
            let stem = states.name(written.from).to_owned();
            let inner =
                Vec::from_iter(StateId::all(nfa.size()).map(|_| states.add_unwritten(&stem, written.span)));
            let mut add = |from, read, to| self.moves.push(Move { from, read, to: Some(to), ..written });
            nfa.starts().iter().for_each(|start| add(written.from, Read::Epsilon, inner[start.index()]));
            for state in StateId::all(nfa.size()) {
                for (symbol, target) in nfa.moves_from(state) {
                    let symbol = symbol.map(|symbol| self.symbols.add(nfa.alphabet().text(symbol), None));
                    add(
                        inner[state.index()],
                        symbol.map_or(Read::Epsilon, Read::Symbol),
                        inner[target.index()],
                    );
                }
                if nfa.is_accepting(state) {
                    add(inner[state.index()], Read::Epsilon, to);
                }
            }
        }
        Some(())
    }

    fn regex(&mut self, span: Span, declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Regex> {
        let Body::Written(file, _) = declaration.body else { return None };
        let declared = self.symbols.declared().map(|declared| declared.symbols.clone());
        let operations = literal::parse(file, span, declared.as_ref(), &|_| None, &mut findings.diagnostics)?;

        for operation in &operations {
            match operation {
                Operation::AnyBut(_, place) if declared.is_none() => findings.push(
                    Diagnostic::error(Code::NoAlphabet, "this needs an alphabet")
                        .at(*place, "any symbol of which alphabet?")
                        .help("add a line such as `alphabet: a, b`"),
                ),
                Operation::Splice(name) | Operation::Power(name) => findings.push(
                    Diagnostic::error(Code::Unsupported, "a regex on an arrow cannot use a name")
                        .at(name.span, "a body sees no names")
                        .help("write out what it stands for"),
                ),

                _ => {}
            }
        }
        let texts = Vec::from_iter(operations.iter().flat_map(Operation::symbols));
        texts.iter().for_each(|it| _ = self.symbols.resolve(&Word::symbol(&*it.text, it.span), findings));
        if findings.has_errors() {
            return None;
        }
        let alphabet = declared.unwrap_or_default().union(&Alphabet::new(texts.iter().map(|it| &it.text)));
        regex::build(&operations, &alphabet, true, &[], declaration.budget)
            .map_err(|fault| findings.push(fault.into_diagnostic("this regex").or_at(span, "stopped here")))
            .ok()
    }
}
