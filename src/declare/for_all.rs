//! A rule with `∀`: one rule for each value of its variables.

use super::grammar::split::longest_match;
use super::settings::Settings;
use super::shape::Shape;
use super::{Declaration, Findings, symbols};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::{Field, Takes};
use crate::source::Span;
use crate::syntax::body::{Term, Transition, Word};
use crate::theory::alphabet::Alphabet;
use crate::theory::turing::is_blank_spelling;

pub struct Instances<'r, 's> {
    rule: &'r Transition<'s>,
    shape: Shape,
    /// Each with its values.
    variables: Vec<(&'r str, Vec<Word<'s>>)>,
    /// The stack symbols that are named, so that `Z0` is not taken for the variable `Z` and a `0`.
    stack: Alphabet,
}

impl<'r, 's> Instances<'r, 's> {
    pub fn of(
        rule: &'r Transition<'s>,
        shape: Shape,
        declaration: &Declaration<'s>,
        settings: &Settings<'s>,
        findings: &mut Findings,
    ) -> Option<Self> {
        let mut variables = Vec::new();
        for quantifier in &rule.for_all {
            let values = domain(&quantifier.domain, declaration, settings, findings)?;
            variables.extend(quantifier.variables.iter().map(|variable| (&*variable.text, values.clone())));
        }
        let named = ["stack", "bottom"].into_iter().filter_map(|name| listed(name, settings)).flatten();
        Some(Self { rule, shape, variables, stack: Alphabet::new(named.map(|symbol| symbol.text)) })
    }

    pub fn count(&self) -> usize {
        self.variables.iter().fold(1, |count, (_, values)| count.saturating_mul(values.len()))
    }

    /// The rule with the values of this number, and the places where they were put.
    pub fn nth(&self, mut number: usize) -> (Transition<'s>, Vec<Span>) {
        let mut values = Vec::new();
        for (variable, domain) in self.variables.iter().rev() {
            values.push((*variable, &domain[number % domain.len()]));
            number /= domain.len();
        }
        let mut filler = Filler { values, stack: &self.stack, places: Vec::new() };
        let mut side = |fields: &[Term<'s>], roles: &[Field]| {
            fields
                .iter()
                .enumerate()
                .map(|(at, field)| filler.term(field, Field::at(roles, at)))
                .collect::<Vec<_>>()
        };
        let (reads, writes) = self.shape.kind.fields();
        let results = self.rule.results.iter().map(|result| side(result, writes)).collect();
        (Transition::new(side(&self.rule.left, reads), results), filler.places)
    }
}

struct Filler<'a, 's> {
    values: Vec<(&'a str, &'a Word<'s>)>,
    stack: &'a Alphabet,
    places: Vec<Span>,
}

impl<'s> Filler<'_, 's> {
    /// `role` is `None` for a state.
    fn term(&mut self, term: &Term<'s>, role: Option<Field>) -> Term<'s> {
        let mut each =
            |terms: &[Term<'s>]| terms.iter().map(|term| self.term(term, role)).collect::<Vec<_>>();
        match term {
            Term::Sequence(terms) => {
                Term::Sequence(each(terms).iter().flat_map(Term::parts).cloned().collect())
            }
            Term::Choice(terms) => Term::Choice(each(terms)),
            Term::Set(terms, span) => Term::Set(each(terms), *span),
            Term::Tuple(terms, span) => Term::Tuple(each(terms), *span),
            Term::Word(word) if !word.is_bare() => term.clone(),
            Term::Word(word)
                if matches!(role, Some(Field::Pop | Field::Push)) && !word.is_epsilon(|_| false) =>
            {
                self.string(word)
            }
            Term::Word(word) => Term::Word(self.word(word, role.is_none()).unwrap_or_else(|| word.clone())),
        }
    }

    /// A variable, or a state such as `q_x` that has one as its subscript.
    fn word(&mut self, word: &Word<'s>, is_state: bool) -> Option<Word<'s>> {
        let (stem, value) = self.values.iter().find_map(|(variable, value)| {
            let stem = word.text.strip_suffix(variable)?;
            (stem.is_empty() || is_state && stem.ends_with('_')).then_some((stem, *value))
        })?;
        self.places.push(word.span);
        Some(match is_state {
            true => Word::name(format!("{stem}{}", value.text), word.span),
            false => Word { span: word.span, ..value.clone() },
        })
    }

    fn string(&mut self, word: &Word<'s>) -> Term<'s> {
        let (mut parts, mut at, mut copied) = (Vec::new(), 0, 0);
        let unchanged = |range: std::ops::Range<usize>| {
            (!range.is_empty())
                .then(|| Term::Word(Word::bare(word.text[range.clone()].to_owned(), word.span_of(range))))
        };
        while let Some(character) = word.text[at..].chars().next() {
            let (rest, named) = (&word.text[at..], longest_match(self.stack, &word.text[at..]));
            let fitting = self
                .values
                .iter()
                .filter(|(variable, _)| rest.starts_with(variable) && variable.len() >= named);
            let Some((variable, value)) = fitting.max_by_key(|(variable, _)| variable.len()) else {
                at += named.max(character.len_utf8());
                continue;
            };
            let span = word.span_of(at..at + variable.len());
            let text = if value.is_epsilon(|_| false) { "".into() } else { value.text.clone() };
            parts.extend(unchanged(copied..at).into_iter().chain([Term::Word(Word::symbol(text, span))]));
            at += variable.len();
            copied = at;
        }
        parts.extend(unchanged(copied..at));
        if parts.len() == 1 { parts.remove(0) } else { Term::Sequence(parts) }
    }
}

/// The values of a setting, which reports its own mistakes.
fn listed<'s>(name: &str, settings: &Settings<'s>) -> Option<Vec<Word<'s>>> {
    let quiet = &mut Findings::default();
    let values = settings.get(name)?.values(quiet);
    Some(values.iter().flat_map(|value| symbols::spelled_out(value, quiet)).collect())
}

/// The members of `Γ`, `{a, b}`, `Σ ∪ {ε}` or `Σ - {a}`.
fn domain<'s>(
    term: &Term<'s>,
    declaration: &Declaration<'s>,
    settings: &Settings<'s>,
    findings: &mut Findings,
) -> Option<Vec<Word<'s>>> {
    const SIGNS: [char; 6] = ['∪', 'U', '-', '\\', '∖', '+'];
    let (mut members, mut adds): (Vec<Word<'s>>, _) = (Vec::new(), true);
    for part in term.parts() {
        let (mut values, mut sign) = (Vec::new(), None);
        match part {
            Term::Set(..) => {
                part.words().into_iter().for_each(|word| values.extend(symbols::spelled_out(word, findings)))
            }
            Term::Word(word) if word.range().is_some() => values.extend(symbols::spelled_out(word, findings)),
            _ => {
                let text = part.to_string();
                sign = text.chars().next_back().filter(|last| SIGNS.contains(last));
                let name = &text[..text.len() - sign.map_or(0, char::len_utf8)];
                if !name.is_empty() {
                    values = named_set(name, part.span(), declaration, settings)
                        .map_err(|error| findings.push(error))
                        .ok()?;
                }
            }
        }
        let is_same = |one: &Word<'_>, other: &Word<'_>| {
            one.text == other.text || is_blank_spelling(&one.text) && is_blank_spelling(&other.text)
        };
        if adds {
            members.extend(values);
        } else {
            members.retain(|member| !values.iter().any(|value| is_same(member, value)));
        }
        adds = sign.map_or(adds, |sign| matches!(sign, '∪' | 'U' | '+'));
    }
    Some(members)
}

fn named_set<'s>(
    name: &str,
    span: Span,
    declaration: &Declaration<'s>,
    settings: &Settings<'s>,
) -> Result<Vec<Word<'s>>, Diagnostic> {
    let Some(setting) = declaration.kind.part(name).or(declaration.kind.setting(name)) else {
        let error = Diagnostic::error(Code::MalformedRule, format!("`{name}` is not a set of this machine"));
        return Err(error
            .at(span, "expected a set")
            .help("write `Σ`, `Γ`, `Q`, or the members, as in `{a, b}`"));
    };
    let in_force = declaration.alphabet.filter(|_| setting.name == "alphabet");
    let in_force =
        in_force.map(|declared| declared.symbols.texts().map(|text| Word::symbol(text, span)).collect());
    let Some(mut values) = listed(setting.name, settings).or(in_force) else {
        let code = if setting.takes == Takes::States { Code::UnknownState } else { Code::NoAlphabet };
        let error = Diagnostic::error(code, format!("`{name}` is not declared"));
        return Err(error
            .at(span, "which members does it have?")
            .help(format!("add a line `{name} = {{…}}`")));
    };
    // The bottom and the blank belong to Γ whether or not it lists them.
    match setting.name {
        "stack" => values
            .extend(listed("bottom", settings).into_iter().flatten().filter(|it| !it.is_epsilon(|_| false))),
        "tape_alphabet" => values.push(Word::bare("_", span)),
        _ => {}
    }
    Ok(values)
}
