//! Calls of built-ins, and what they may ask in return.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Event, Interpreter, placed};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::document::Document;
use crate::fault::{Fault, Outcome};
use crate::ir::{BuiltinCall, FunctionId};
use crate::library::{Call, KnownProofs, Runtime};
use crate::source::Span;
use crate::value::Value;
use crate::value::proof::Proof;

impl Interpreter<'_> {
    #[inline]
    pub(super) fn builtin(&mut self, call: &BuiltinCall, arguments: &[Value], span: Span) -> Outcome<Value> {
        let mut result = self.apply(call.builtin.run, call, arguments, span);
        if let Err(Fault::Credit(credit)) = &mut result
            && credit.span == span
            && !credit.is_full()
            && self.host.is_grading()
        {
            credit.shortfall = self.shortfall(&call.arguments[0]).unwrap_or_default();
        }
        self.host.observe(call.builtin.name, span, arguments, result.as_ref().unwrap_or(&Value::Nothing));
        result
    }

    /// Runs a built-in's implementation, working or evidence.
    #[inline]
    pub(super) fn apply<T>(
        &mut self,
        implementation: fn(&mut Call<'_>) -> Outcome<T>,
        site: &BuiltinCall,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<T> {
        if arguments.len() > 1 && arguments[0].model().is_some() {
            self.warn_of_glued_symbols(site, arguments)?;
        }
        let prepared = self.prepare(site, arguments, site.builtin.needs)?;
        let arguments = prepared.as_deref().unwrap_or(arguments);
        let (budget, name) = (self.budget, site.builtin.name);
        budget.begin(name);
        let mut call = Call {
            arguments,
            budget,
            runtime: self,
            span,
            builtin: site.builtin,
            alphabet_in_force: site.alphabet.as_ref(),
            argument_span: &|index| site.arguments[index].span,
        };
        if let [Value::Regular(_), Value::Regular(_), ..] = arguments {
            crate::library::regular::warn_of_operands(&mut call)?;
        }
        implementation(&mut call).map_err(|fault| placed(fault, &format!("`{name}`"), span))
    }

    /// Warns where one operand has a symbol that, over the joint alphabet, is also a word.
    fn warn_of_glued_symbols(&mut self, site: &BuiltinCall, arguments: &[Value]) -> Outcome<()> {
        let mut models = arguments
            .iter()
            .zip(&site.arguments)
            .filter_map(|(value, expr)| Some((value.model()?.alphabet(), expr.span)));
        let (Some(left), Some(right)) = (models.next(), models.next()) else { return Ok(()) };
        if left.0 == right.0 || !(left.0.has_long_symbol() || right.0.has_long_symbol()) {
            return Ok(());
        }
        let joint = left.0.union(right.0);
        for ((own, own_span), (_, other_span)) in [(left, right), (right, left)] {
            let newly_glued = own
                .symbols()
                .filter(|&symbol| own.parts_of(symbol).is_none())
                .find_map(|symbol| Some((own.text(symbol), joint.parts_of(joint.find(own.text(symbol))?)?)));
            if let Some((text, parts)) = newly_glued {
                let parts = wording::list(parts.iter().map(|&part| joint.text(part)), "and then");
                return self.warn(
                    Diagnostic::warning(Code::GluedSymbols, format!("`{text}` is one symbol on one side, and a word on the other"))
                        .at(own_span, format!("here `{text}` is one symbol"))
                        .at(other_span, format!("with these symbols, it also spells {parts}"))
                        .help(format!("declare one alphabet for both, or write `'{text}'` in a regex where the symbol is meant")),
                );
            }
        }
        Ok(())
    }
}

impl Runtime for Interpreter<'_> {
    fn invoke(&mut self, function: FunctionId, arguments: &[Value], at: Span) -> Outcome<Value> {
        self.call(function, arguments, at)
    }

    fn judge(
        &mut self,
        context: &(dyn Any + Send + Sync),
        question: usize,
        values: Vec<Value>,
    ) -> Outcome<bool> {
        self.answer(context, question, values)
    }

    fn print(&mut self, line: &str) -> Outcome<()> {
        self.emit(Event::Line(line))
    }

    fn show(&mut self, document: Document) -> Outcome<()> {
        self.emit(Event::Document(&document))
    }

    fn warn(&mut self, warning: Diagnostic) -> Outcome<()> {
        if self.warned.insert((warning.code, warning.span())) {
            self.emit(Event::Diagnostic(&warning))
        } else {
            Ok(())
        }
    }

    fn tell_proof(&mut self, site: Span, proof: &Proof) {
        self.host.proof(site, proof);
    }

    fn is_grading(&self) -> bool {
        self.host.is_grading()
    }

    fn known_proofs(&self) -> Option<Arc<KnownProofs>> {
        self.host.known_proofs()
    }

    fn max_steps(&self) -> u64 {
        self.permissions.max_steps
    }

    fn path_to_write(&self, written: &str, at: Span) -> Outcome<PathBuf> {
        if !self.permissions.may_write_files {
            return Err(Diagnostic::error(Code::Forbidden, "a submission writes no file")
                .at(at, "not allowed here")
                .into());
        }
        Ok(self.sources.get(at.file).resolve(written))
    }

    fn path_to_read(&self, written: &str, at: Span) -> Outcome<PathBuf> {
        if !self.permissions.may_write_files {
            return Err(Diagnostic::error(
                Code::Forbidden,
                "a submission reads no file but those that it imports",
            )
            .at(at, "not allowed here")
            .into());
        }
        Ok(self.sources.get(at.file).resolve(written))
    }

    fn source_text(&self, span: Span) -> &str {
        self.sources.text(span)
    }
}
