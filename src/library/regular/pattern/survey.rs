//! One pass over a pattern as it is written: which characters it names, what must be refused, and what other
//! dialects would read in another way.

use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassSetBinaryOp, ClassSetItem, Flag, RepetitionKind, Visitor,
};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::{PatternError, refusal};
use crate::theory::alphabet::Alphabet;
use crate::theory::alphabet::classes::Run;

/// ASCII with the characters that the pattern names, and its doubtful parts. An alphabet in force must have each
/// character that stands by itself.
pub(super) fn survey(
    text: &str,
    syntax: &Ast,
    in_force: Option<&Alphabet>,
) -> Result<(Vec<Run>, Vec<PatternError>), PatternError> {
    let survey = ast::visit(
        syntax,
        Survey { text, ranges: Vec::new(), literals: Vec::new(), doubts: Vec::new(), ignores_case: false },
    )?;
    let with_cases = |ranges: Vec<ClassUnicodeRange>| {
        let mut class = ClassUnicode::new(ranges);
        if survey.ignores_case {
            class.case_fold_simple();
        }
        class
    };
    let Some(alphabet) = in_force else {
        // Folding ASCII too would bring in the Kelvin sign and the long s.
        let beyond_ascii = survey.ranges.iter().filter(|range| !range.end().is_ascii());
        let named =
            beyond_ascii.map(|range| ClassUnicodeRange::new(range.start().max('\u{80}'), range.end()));
        let mut characters = with_cases(named.collect());
        characters.push(ClassUnicodeRange::new('\0', '\x7f'));
        let runs = characters.iter().map(|range| Run { first: range.start(), last: range.end(), class: 0 });
        return Ok((runs.collect(), survey.doubts));
    };
    for literal in &survey.literals {
        let spellings = with_cases(vec![ClassUnicodeRange::new(literal.c, literal.c)]);
        let mut spellings = spellings.iter().flat_map(|range| range.start()..=range.end());
        if spellings.all(|spelling| alphabet.find(&spelling.to_string()).is_none()) {
            let message = format!("`{}` is not in the alphabet", literal.c.escape_debug());
            return Err(refusal(
                &literal.span,
                message,
                Some("add it, or end the alphabet with `alphabet {}`"),
            ));
        }
    }
    Ok((Vec::new(), survey.doubts))
}

struct Survey<'a> {
    text: &'a str,
    ranges: Vec<ClassUnicodeRange>,
    /// The characters outside brackets.
    literals: Vec<ast::Literal>,
    doubts: Vec<PatternError>,
    ignores_case: bool,
}

impl Survey<'_> {
    /// `\p{Greek}` names its characters; `\P{Greek}`, like `.` and `\w`, names none.
    fn name_property(&mut self, class: &ast::ClassUnicode) {
        let written = &self.text[class.span.start.offset..class.span.end.offset];
        if !class.is_negated()
            && let Ok(hir) = regex_syntax::parse(written)
            && let HirKind::Class(Class::Unicode(class)) = hir.kind()
        {
            self.ranges.extend(class.iter());
        }
    }

    fn note_flags(&mut self, flags: &ast::Flags) {
        self.ignores_case |= flags.flag_state(Flag::CaseInsensitive) == Some(true);
    }
}

impl Visitor for Survey<'_> {
    type Output = Self;
    type Err = PatternError;

    fn finish(self) -> Result<Self, PatternError> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), PatternError> {
        match ast {
            Ast::Literal(literal) => {
                self.ranges.push(ClassUnicodeRange::new(literal.c, literal.c));
                self.literals.push(ast::Literal::clone(literal));
            }
            Ast::ClassUnicode(class) => self.name_property(class),
            Ast::Assertion(anchor)
                if matches!(
                    anchor.kind,
                    AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle
                ) =>
            {
                let sign = &self.text[anchor.span.start.offset + 1..anchor.span.end.offset];
                let message =
                    format!("`\\{sign}` is the edge of a word here, but `{sign}` in Python and JavaScript");
                let help =
                    "for the character, drop the backslash; for the edge, write `\\b{start}` or `\\b{end}`";
                self.doubts.push(refusal(&anchor.span, message, Some(help)));
            }
            // In Rust's dialect this sets a flag that nobody writes by itself.
            Ast::Flags(set) if &self.text[set.span.start.offset..set.span.end.offset] == "(?R)" => {
                let help = "for the flag that makes `\\r\\n` end a line, write `(?mR)`";
                return Err(refusal(&set.span, "a recursive group is not regular", Some(help)));
            }
            Ast::Flags(set) => self.note_flags(&set.flags),
            Ast::Group(group) => group.flags().into_iter().for_each(|flags| self.note_flags(flags)),
            // Rust's dialect reads `a*+` as `(a*)+`, and most others as a repetition that gives nothing back.
            Ast::Repetition(outer)
                if outer.op.kind == RepetitionKind::OneOrMore && matches!(*outer.ast, Ast::Repetition(_)) =>
            {
                let help = "drop this `+`, or put the repetition before it in a group to repeat it again";
                return Err(refusal(&outer.op.span, "a possessive repetition is not supported", Some(help)));
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), PatternError> {
        match item {
            ClassSetItem::Literal(literal) => self.ranges.push(ClassUnicodeRange::new(literal.c, literal.c)),
            ClassSetItem::Range(range) => {
                self.ranges.push(ClassUnicodeRange::new(range.start.c, range.end.c))
            }
            ClassSetItem::Unicode(class) => self.name_property(class),
            // The operands of `&&` and the like have been doubted with their operator.
            ClassSetItem::Bracketed(inner)
                if !self.doubts.iter().any(|doubt| doubt.place.contains(&inner.span.start.offset)) =>
            {
                let message =
                    "this `[` opens a class inside a class, but is a member in Python and JavaScript";
                let help =
                    "for the character, put a backslash before it; for a union, drop the inner brackets";
                self.doubts.push(refusal(&inner.span, message, Some(help)));
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_binary_op_pre(&mut self, operation: &ClassSetBinaryOp) -> Result<(), PatternError> {
        let (sign, meaning) = match operation.kind {
            ast::ClassSetBinaryOpKind::Intersection => ("&&", "the intersection"),
            ast::ClassSetBinaryOpKind::Difference => ("--", "the difference"),
            ast::ClassSetBinaryOpKind::SymmetricDifference => ("~~", "the symmetric difference"),
        };
        let message = format!("`{sign}` is {meaning} of two classes here, but not in Python and JavaScript");
        let help = "for the characters, put a backslash before each; else list the members that you mean";
        self.doubts.push(refusal(&operation.span, message, Some(help)));
        Ok(())
    }
}
