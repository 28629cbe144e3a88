//! JFLAP 8's files, in which every part of a machine is a `<structure>` with a `type`.

use roxmltree::Node;
use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::xml::{Field, child, children};
use super::{JffReader, Reading, malformed, regex};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::formats::jflap::BLANK;
use crate::formats::lines::{Lines, narrowed};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::Word;
use crate::theory::alphabet::Alphabet;
use crate::theory::states::NameTable;
use crate::value::Value;

const TYPES: [&str; 5] = ["fsa", "moore_machine", "turing", "grammar", "regex"];
/// What wraps a machine with its drawing.
const WRAPPERS: [&str; 2] = ["editor_panel", "transition_graph"];

type Element<'a> = Node<'a, 'a>;

pub fn read<'a>(reader: &mut JffReader<'_>, root: Element<'a>) -> Reading<Value> {
    let is_content = |node: &Element<'a>| node.attribute("type").is_some_and(|it| !WRAPPERS.contains(&it));
    let content = root.descendants().find(is_content).unwrap_or(root);
    reader.budget.reserve::<[u8; 8]>(reader.file.text.len())?;
    let mut structure = Structure { reader, content, lines: Lines::default(), states: FxHashMap::default() };
    let kind = match content.attribute("type").unwrap_or_default() {
        "regex" => {
            let field = reader.field(part(content, "exp").unwrap_or(content), "exp");
            return regex::read(reader, &field);
        }
        "fsa" => structure.finite(),
        "moore_machine" => structure.moore(),
        "turing" => structure.turing(),
        "grammar" => structure.grammar(),
        other => Err(Diagnostic::error(Code::Unsupported, format!("JFLAP 8's type `{other}` is not read"))
            .at(structure.place(), format!("expected {}", wording::list(TYPES, "or")))
            .help("make the file in JFLAP 7.1, whose machines are all read")),
    };
    let lines = structure.lines;
    let value = match kind {
        Ok(kind) => lines.check(kind, reader.file, reader.budget, &mut reader.diagnostics),
        Err(error) => reader.fail(error),
    };
    Ok(value.map(|value| narrowed(value, reader.budget)))
}

fn part<'a>(content: Element<'a>, name: &str) -> Option<Element<'a>> {
    content.children().find(|node| node.attribute("type") == Some(name))
}

fn members<'a>(content: Element<'a>, name: &str) -> impl Iterator<Item = Element<'a>> + use<'a> {
    part(content, name).into_iter().flat_map(|set| set.children()).filter(Node::is_element)
}

/// The symbols of a string: the longest declared ones, and otherwise characters. Spaces only separate.
fn split(field: &Field<'_>, alphabet: &Alphabet) -> Vec<Word<'static>> {
    let (mut rest, mut words) = (&*field.text, Vec::new());
    while let Some(character) = rest.graphemes(true).next() {
        let declared = alphabet.longest_prefix(rest).map(|symbol| alphabet.text(symbol));
        let text = declared.unwrap_or(character);
        if declared.is_some() || !text.trim().is_empty() {
            words.push(Word::symbol(text.to_owned(), field.span));
        }
        rest = &rest[text.len()..];
    }
    words
}

struct Structure<'r, 'f, 'a> {
    reader: &'r mut JffReader<'f>,
    content: Element<'a>,
    lines: Lines<'static>,
    /// By their ids.
    states: FxHashMap<String, Word<'static>>,
}

impl<'a> Structure<'_, '_, 'a> {
    fn place(&self) -> Span {
        self.reader.opening(self.content)
    }

    fn alphabet(&self, name: &str) -> Alphabet {
        Alphabet::new(members(self.content, name).map(|symbol| self.reader.text_of(symbol).text))
    }

    /// Declares an alphabet, with any symbols that the rules use though it lacks them.
    fn declare<'t>(&mut self, symbols: impl IntoIterator<Item = &'t str>) {
        let span = self.place();
        self.lines.setting("alphabet", symbols.into_iter().map(|it| Word::symbol(it.to_owned(), span)), span);
    }

    /// Declares the states, the start and the layout. Returns the names that are taken.
    fn control(&mut self) -> Result<NameTable, Diagnostic> {
        let mut names = NameTable::default();
        for state in members(self.content, "state_set") {
            let (id, name) = (self.reader.field(state, "id"), self.reader.field(state, "name"));
            let number =
                names.fresh(&if name.text.is_empty() { format!("q{}", id.text) } else { name.text.into() });
            let word = Word::name(names.get(number).to_owned(), name.span);
            if let Some(earlier) = self.states.insert(id.text.trim().to_owned(), word) {
                let error = malformed(format!("two states have the id `{}`", id.text));
                return Err(error.at(id.span, "this state has it").at(earlier.span, "and so does this one"));
            }
        }
        let start = members(self.content, "start_state")
            .find(|state| child(*state, "id").is_some())
            .ok_or_else(|| {
                Diagnostic::error(Code::MissingStart, "this machine has no initial state")
                    .at(self.place(), "its `start_state` is missing or empty")
                    .help("in JFLAP, right-click a state and choose Initial")
            })?;
        let start = self.state(start)?;
        self.lines.setting("start", [start], self.place());
        self.layout();
        Ok(names)
    }

    fn layout(&mut self) {
        let points = self.content.parent().and_then(|graph| child(graph, "state_point_map"));
        let entry = |entry: Element<'a>| {
            let state = self.states.get(self.reader.field(entry, "state").text.trim())?.clone();
            let coordinate = |axis| {
                let field = self.reader.field(child(entry, "point")?, axis);
                let number = field.text.trim().parse::<f32>().ok().filter(|it| it.abs() < 1e5)?;
                Some(Word::bare(number.to_string(), field.span))
            };
            Some([state, coordinate("x")?, coordinate("y")?])
        };
        let entries: Vec<_> =
            points.into_iter().flat_map(|map| children(map, "state_point")).filter_map(entry).collect();
        if !entries.is_empty() {
            self.lines.setting("layout", entries.into_iter().flatten(), self.place());
        }
    }

    /// Lists the states in the order of the file, and then those that reading has added.
    fn list_states(&mut self, added: Vec<Word<'static>>) {
        let mut states: Vec<Word<'static>> = self.states.values().cloned().collect();
        states.sort_by_key(|state| state.span);
        self.lines.setting("states", states.into_iter().chain(added), self.place());
    }

    fn accepting(&mut self) -> Result<(), Diagnostic> {
        let states: Vec<_> =
            members(self.content, "final_states").map(|it| self.state(it)).collect::<Result<_, _>>()?;
        if states.is_empty() {
            let warning = Diagnostic::warning(Code::NoAcceptingState, "this machine accepts no word");
            self.reader.report(warning.at(self.place(), "it has no final state"));
        }
        self.lines.setting("accept", states, self.place());
        Ok(())
    }

    /// The state that an element refers to by its `<id>`.
    fn state(&self, reference: Element<'a>) -> Result<Word<'static>, Diagnostic> {
        let id = self.reader.field(reference, "id");
        self.states.get(id.text.trim()).cloned().ok_or_else(|| {
            Diagnostic::error(Code::UnknownState, format!("no state has the id `{}`", id.text.trim()))
                .at(id.span, "expected the `<id>` of a state in `state_set`")
        })
    }

    fn ends(&self, transition: Element<'a>) -> Result<[Word<'static>; 2], Diagnostic> {
        let [from, to] = ["from", "to"].map(|end| self.state(child(transition, end).unwrap_or(transition)));
        Ok([from?, to?])
    }

    /// Adds the moves, with states partway through each string. Returns those states.
    fn moves(&mut self) -> Result<Vec<Word<'static>>, Diagnostic> {
        let (mut names, alphabet) = (self.control()?, self.alphabet("input_alph"));
        let (mut added, mut used) = (Vec::new(), Vec::new());
        for transition in members(self.content, "transition_set") {
            let ([source, to], input) = (self.ends(transition)?, self.reader.field(transition, "input"));
            let mut symbols = split(&input, &alphabet);
            if symbols.iter().all(|symbol| symbol.text.chars().count() == 1) {
                let owner = || format!("the transition from `{}` to `{}`", source.text, to.text);
                self.reader.warn_of_input(&input, &owner);
            }
            used.extend(symbols.iter().map(|symbol| symbol.text.to_string()));
            let (last, mut from) = (symbols.pop().unwrap_or(Word::symbol("", input.span)), source.clone());
            for symbol in symbols {
                let number = names.fresh(&format!("{}.{}", wording::clip(&source.text, 40), names.len()));
                let next = Word::name(names.get(number).to_owned(), input.span);
                added.push(next.clone());
                self.lines.rule([std::mem::replace(&mut from, next.clone()), symbol, next], input.span);
            }
            self.lines.rule([from, last, to], input.span);
        }
        self.declare(alphabet.union(&Alphabet::new(used)).texts());
        self.list_states(added.clone());
        Ok(added)
    }

    fn finite(&mut self) -> Result<Kind, Diagnostic> {
        self.moves()?;
        self.accepting()?;
        Ok(Kind::Nfa)
    }

    fn moore(&mut self) -> Result<Kind, Diagnostic> {
        for state in self.moves()? {
            self.lines.setting("output", [state, Word::symbol("", self.place())], self.place());
        }
        for entry in members(self.content, "output_set") {
            let (state, output) =
                (self.state(child(entry, "state").unwrap_or(entry))?, self.reader.field(entry, "output"));
            self.lines.setting(
                "output",
                [state, Word::symbol(output.text.into_owned(), output.span)],
                output.span,
            );
        }
        Ok(Kind::Moore)
    }

    fn turing(&mut self) -> Result<Kind, Diagnostic> {
        self.control()?;
        self.list_states(Vec::new());
        self.accepting()?;
        let count = self.reader.field(self.content, "tapes");
        let tapes = if count.text.is_empty() { Some(1) } else { count.text.trim().parse().ok() };
        let tapes: usize = tapes.filter(|it| (1..=100).contains(it)).ok_or_else(|| {
            malformed("this is not a number of tapes").at(count.span, "expected a number from 1 to 100")
        })?;
        self.lines.option("tapes", tapes, count.span);
        let blank = members(self.content, "blank_symbol")
            .next()
            .map_or(BLANK.into(), |it| self.reader.text_of(it).text);
        let inputs = self.alphabet("input_alph");
        if !inputs.is_empty() {
            self.declare(inputs.texts().filter(|&text| text != blank));
        }
        for transition in members(self.content, "transition_set") {
            let [from, to] = self.ends(transition)?;
            let span = self.reader.opening(transition);
            let field = |name: &str| {
                let on_tape = |tape| {
                    let tag = format!("{name}{tape}");
                    let element = transition.children().find(|it| it.has_tag_name(&*tag));
                    let missing = || {
                        malformed(format!("a transition has no `<{tag}>`")).at(span, "expected it in this")
                    };
                    let Field { text, span } = self.reader.text_of(element.ok_or_else(missing)?);
                    Ok(match name {
                        "move" => Word::bare(text.trim().to_owned(), span),
                        _ if text.is_empty() || text == blank => Word::bare("_", span),
                        _ => Word::symbol(text.into_owned(), span),
                    })
                };
                (0..tapes).map(on_tape).collect::<Result<Vec<_>, Diagnostic>>()
            };
            let fields = [vec![from], field("read")?, vec![to], field("write")?, field("move")?];
            self.lines.wide_rule(fields, span);
        }
        Ok(Kind::Ntm)
    }

    fn grammar(&mut self) -> Result<Kind, Diagnostic> {
        let (variables, terminals) = (self.alphabet("variable_alph"), self.alphabet("terminal_alph"));
        let all = variables.union(&terminals);
        let (mut kind, mut nonterminals) = (Kind::Grammar, Vec::new());
        let mut symbols = |field: Field<'_>| {
            let mut words = split(&field, &all);
            for word in words.iter_mut().filter(|word| variables.find(&word.text).is_some()) {
                *word = Word::name(word.text.clone(), word.span);
                nonterminals.push(word.clone());
            }
            words
        };
        let start = members(self.content, "start_var").next().map(|it| symbols(self.reader.text_of(it)));
        if let Some(start) = start.filter(|start| !start.is_empty()) {
            self.lines.setting("start", start, self.place());
        }
        for production in members(self.content, "production_set") {
            let [left, right] = ["lhs", "rhs"].map(|side| symbols(self.reader.field(production, side)));
            if left.len() > 1 {
                kind = Kind::Unrestricted;
            }
            self.lines.production(left, right, self.reader.opening(production));
        }
        self.lines.setting("nonterminals", nonterminals, self.place());
        Ok(kind)
    }
}
