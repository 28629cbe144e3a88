//! One pass over a pattern as it is written: which characters it names, and what must be refused.

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, RepetitionKind, Visitor};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::{PatternError, refusal};
use crate::theory::alphabet::Alphabet;

/// The alphabet of the pattern. If one is in force, it must have each character that stands by itself.
pub(super) fn alphabet_of(
    text: &str,
    syntax: &Ast,
    in_force: Option<&Alphabet>,
) -> Result<Alphabet, PatternError> {
    let survey =
        ast::visit(syntax, Survey { text, ranges: Vec::new(), literals: Vec::new(), ignores_case: false })?;
    let with_cases = |ranges: Vec<ClassUnicodeRange>| {
        let mut class = ClassUnicode::new(ranges);
        if survey.ignores_case {
            class.case_fold_simple();
        }
        class.iter().flat_map(|range| range.start()..=range.end()).map(String::from).collect::<Vec<_>>()
    };
    let Some(alphabet) = in_force else {
        // Folding ASCII too would bring in the Kelvin sign and the long s.
        let beyond_ascii = survey.ranges.iter().filter(|range| !range.end().is_ascii());
        let named =
            beyond_ascii.map(|range| ClassUnicodeRange::new(range.start().max('\u{80}'), range.end()));
        return Ok(Alphabet::new(('\0'..='\x7f').map(String::from).chain(with_cases(named.collect()))));
    };
    for literal in &survey.literals {
        let spellings = with_cases(vec![ClassUnicodeRange::new(literal.c, literal.c)]);
        if spellings.iter().all(|spelling| alphabet.find(spelling).is_none()) {
            let message = format!("`{}` is not in the alphabet", literal.c.escape_debug());
            return Err(refusal(
                &literal.span,
                message,
                Some("add it, or end the alphabet with `alphabet {}`"),
            ));
        }
    }
    Ok(alphabet.clone())
}

struct Survey<'a> {
    text: &'a str,
    ranges: Vec<ClassUnicodeRange>,
    /// The characters outside brackets.
    literals: Vec<ast::Literal>,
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
            _ => {}
        }
        Ok(())
    }
}
