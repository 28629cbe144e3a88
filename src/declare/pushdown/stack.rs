//! The stack symbols of a pushdown automaton, and the strings that its rules pop and push.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_segmentation::UnicodeSegmentation;

use super::{Few, StackMove, Strings};
use crate::declare::grammar::split::longest_match;
use crate::declare::settings::Settings;
use crate::declare::shape::Shape;
use crate::declare::symbols::{self, declared_by};
use crate::declare::{DeclaredAlphabet, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::body::{Term, Word};
use crate::theory::alphabet::Alphabet;
use crate::theory::pushdown::{StackSymbol, Top};
use crate::theory::states::NameTable;

pub struct Stack {
    pub symbols: NameTable,
    pub bottom: Option<StackSymbol>,
    pub top: Top,
    declared: Option<DeclaredAlphabet>,
    /// The symbols of `stack:` and `bottom:`, by which strings are split.
    named: Alphabet,
    /// The item in which each symbol is first popped.
    first_pops: FxHashMap<Place, (String, Span)>,
}

impl Stack {
    pub fn new(settings: &Settings<'_>, findings: &mut Findings) -> Self {
        let declared = settings.get("stack").and_then(|setting| declared_by(setting, findings));
        let bottom = settings.get("bottom").and_then(|setting| setting.single(findings));
        // `bottom: ε` says that the stack starts empty.
        let bottom = bottom.filter(|bottom| !bottom.text.is_empty() && !bottom.is_epsilon(|_| false));
        let mut symbols = NameTable::default();
        let bottom = bottom.map(|bottom| StackSymbol(symbols.intern(&bottom.text)));
        declared
            .iter()
            .flat_map(|declared| declared.symbols.texts())
            .for_each(|text| _ = symbols.intern(text));
        let top = if settings.option("top", findings) == Some("right") { Top::Right } else { Top::Left };
        Self {
            named: Alphabet::new(symbols.iter()),
            symbols,
            bottom,
            top,
            declared,
            first_pops: FxHashMap::default(),
        }
    }

    /// The strings in a pop field, such as `AB`, `A|B`, `{A, B}` or `0..9`.
    pub fn pops(
        &mut self,
        field: &Term<'_>,
        stack: usize,
        shape: Shape,
        findings: &mut Findings,
    ) -> Few<Vec<StackSymbol>> {
        if field.choices().is_empty() {
            let error = shape.error("a choice is missing here", field.span(), "an empty set");
            findings.push(error.help("to pop nothing, write `ε`"));
        }
        let mut strings = Few::new();
        for choice in field.choices() {
            match choice {
                Term::Word(range) if range.range().is_some() && self.named.find(&range.text).is_none() => {
                    let members = symbols::spelled_out(range, findings).map(Term::Word);
                    strings.extend(
                        members.map_while(|member| self.string(&member, Some(stack), shape, findings)),
                    );
                }
                _ => strings.extend(self.string(choice, Some(stack), shape, findings)),
            }
        }
        strings
    }

    /// The string in a push field.
    pub fn push(
        &mut self,
        field: &Term<'_>,
        shape: Shape,
        findings: &mut Findings,
    ) -> Option<Vec<StackSymbol>> {
        self.string(field, None, shape, findings)
    }

    /// A written string, the top first.
    fn string(
        &mut self,
        written: &Term<'_>,
        popped_from: Option<usize>,
        shape: Shape,
        findings: &mut Findings,
    ) -> Option<Vec<StackSymbol>> {
        let mut string = Vec::new();
        for part in written.parts() {
            let first = string.len();
            let word = match part {
                Term::Word(word) if word.is_epsilon(|text| self.named.find(text).is_some()) => continue,
                Term::Word(word) if !word.text.is_empty() => word,
                _ => {
                    let error = shape.error(
                        "expected a string of stack symbols",
                        part.span(),
                        "not a symbol as it stands",
                    );
                    findings
                        .push(error.help("the empty string is `ε`, and quotes make a symbol of any text"));
                    return None;
                }
            };
            match word.is_bare() {
                true => self.split_item(word, &mut string, findings)?,
                false => string.push(self.resolve(&word.text, word.span, findings)?),
            }
            for place in string[first..].iter().filter_map(|&symbol| Some((popped_from?, symbol))) {
                self.first_pops
                    .entry(place)
                    .or_insert_with(|| (wording::clip(&word.text, 40).into_owned(), word.span));
            }
        }
        if self.top == Top::Right {
            string.reverse();
        }
        Some(string)
    }

    fn split_item(
        &mut self,
        word: &Word<'_>,
        string: &mut Vec<StackSymbol>,
        findings: &mut Findings,
    ) -> Option<()> {
        let mut rest: &str = &word.text;
        while let Some(character) = rest.graphemes(true).next() {
            let (offset, named) = (word.text.len() - rest.len(), longest_match(&self.named, rest));
            let (text, after) = rest.split_at(if named > 0 { named } else { character.len() });
            if named > 0 || !matches!(text, "ε" | "λ") {
                string.push(self.resolve(text, word.span_of(offset..offset + text.len()), findings)?);
            }
            rest = after;
        }
        Some(())
    }

    fn resolve(&mut self, text: &str, span: Span, findings: &mut Findings) -> Option<StackSymbol> {
        let Some(declared) = self.declared.as_ref().filter(|_| self.named.find(text).is_none()) else {
            return Some(StackSymbol(self.symbols.intern(text)));
        };
        let error = Diagnostic::error(Code::UnknownSymbol, format!("`{text}` is not in the stack alphabet"))
            .at(span, "unknown stack symbol")
            .at(declared.span, "the stack alphabet is declared here");
        let longer = || self.named.texts().find(|symbol| symbol.starts_with(text));
        findings.push(match wording::nearest(text, self.named.texts()).or_else(longer) {
            Some(near) => error.suggest(span, Some(spelling::symbol(near))),
            None if text == "e" => error.help("the empty string is written `ε` or `eps`").fix(span, "ε"),
            None => error.help("add it to `stack:`, or use one of the symbols there"),
        });
        None
    }

    /// Warns of popped symbols that can never be on their stack. One that is missing only because a
    /// rule waits for another of them is not reported, for it would come with that other.
    pub fn warn_never_present(&self, moves: &[StackMove], stacks: usize, findings: &mut Findings) {
        let mut presence = Presence::new(moves);
        for stack in 0..stacks {
            self.bottom.into_iter().for_each(|bottom| _ = presence.add((stack, bottom)));
        }
        let mut pushed_anew: FxHashSet<Place> = FxHashSet::default();
        for step in moves {
            let popped: FxHashSet<Place> = places(&step.pops).collect();
            pushed_anew.extend(places(&step.pushes).filter(|place| !popped.contains(place)));
        }
        let mut popped: Vec<_> = self.first_pops.iter().collect();
        popped.sort_by_key(|&(place, (_, span))| (pushed_anew.contains(place), *span, *place));
        let mut reported = None;
        for (&(stack, symbol), (item, span)) in popped {
            if !presence.add((stack, symbol)) || reported.replace(*span) == Some(*span) {
                continue;
            }
            // An undeclared `Z0` was split into characters, but is meant as one symbol.
            let is_numbered = item.trim_end_matches(char::is_numeric).graphemes(true).count() == 1;
            let is_split = is_numbered && item.starts_with(self.symbols.get(symbol.0));
            let text = if is_split { item } else { self.symbols.get(symbol.0) };
            let which = if stacks == 1 { "the stack".to_owned() } else { format!("stack {}", stack + 1) };
            let warning = Diagnostic::warning(Code::NeverPresent, format!("`{text}` is never on {which}"))
                .at(*span, "so this rule can never apply");
            findings.push(match self.bottom.map(|bottom| self.symbols.get(bottom.0)) {
                _ if item == "e" => warning.help("to pop nothing, write `ε` or `eps`").fix(*span, "ε"),
                _ if item == "any" => {
                    warning.help("`any` is for the input; to leave the stack as it is, pop `ε`")
                }
                None => warning
                    .note("the stack starts empty, and no rule that can apply pushes it")
                    .help(format!("to start with it on the stack, add `bottom: {}`", spelling::symbol(text))),
                Some(bottom) => warning.note(format!(
                    "the stack starts with `bottom: {bottom}`, and no rule that can apply pushes it"
                )),
            });
        }
    }
}

/// A symbol on one of the stacks.
type Place = (usize, StackSymbol);

fn places(strings: &Strings) -> impl Iterator<Item = Place> + '_ {
    strings.iter().enumerate().flat_map(|(stack, string)| string.iter().map(move |&symbol| (stack, symbol)))
}

/// The symbols that can be on the stacks, if every rule applies whose popped symbols can.
struct Presence<'a> {
    moves: &'a [StackMove],
    present: FxHashSet<Place>,
    /// For each move, how many of the symbols that it pops are missing.
    missing: Vec<usize>,
    poppers: FxHashMap<Place, Vec<usize>>,
}

impl<'a> Presence<'a> {
    fn new(moves: &'a [StackMove]) -> Self {
        let mut poppers: FxHashMap<Place, Vec<usize>> = FxHashMap::default();
        for (number, step) in moves.iter().enumerate() {
            places(&step.pops).for_each(|place| poppers.entry(place).or_default().push(number));
        }
        let missing = moves.iter().map(|step| places(&step.pops).count()).collect();
        let mut presence = Self { moves, present: FxHashSet::default(), missing, poppers };
        for step in moves.iter().filter(|step| step.pops.iter().all(Vec::is_empty)) {
            places(&step.pushes).for_each(|place| _ = presence.add(place));
        }
        presence
    }

    /// Adds a symbol and all that follows from it, and says whether it was missing.
    fn add(&mut self, place: Place) -> bool {
        let was_missing = !self.present.contains(&place);
        let mut pending = vec![place];
        while let Some(place) = pending.pop() {
            if !self.present.insert(place) {
                continue;
            }
            for &popper in self.poppers.get(&place).into_iter().flatten() {
                self.missing[popper] -= 1;
                if self.missing[popper] == 0 {
                    pending.extend(places(&self.moves[popper].pushes));
                }
            }
        }
        was_missing
    }
}
