//! Finite automata and transducers drawn in Graphviz's DOT.
//!
//! A drawing does not say what it is, so that is told from its labels. Ours do say, with [`preamble`].

mod labels;
mod syntax;

use self::syntax::{Edge, Graph, Node};
use super::lines::{Lines, narrowed};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::body::Word;
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::states::NameTable;
use crate::value::{Model, Value};

const READABLE: [Kind; 4] = [Kind::Dfa, Kind::Nfa, Kind::Mealy, Kind::Moore];

/// The attributes of a graph that say what its picture leaves out. Graphviz ignores them.
pub fn preamble(machine: &dyn Model) -> String {
    let kind =
        Kind::all().find(|kind| kind.ty() == machine.ty() && *kind != Kind::Regex).unwrap_or(Kind::Nfa);
    let escaped = |it: char| match it.is_whitespace() || "\"\\&".contains(it) {
        true => format!("&#{};", u32::from(it)),
        false => it.to_string(),
    };
    let symbols = machine.alphabet().texts().map(|text| text.chars().map(escaped).collect::<String>());
    format!("  automaton={kind}\n  alphabet=\"{}\"\n", Vec::from_iter(symbols).join(" "))
}

pub fn read(file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
    let read = syntax::parse(file, budget).and_then(|graph| {
        let drawing = Drawing::new(&graph)?;
        let kind = drawing.kind()?;
        Ok((kind, drawing.declared.is_some(), drawing.lines(kind, diagnostics)?))
    });
    let (kind, is_declared, lines) = read.map_err(|error| diagnostics.push(error)).ok()?;
    let value = lines.check(kind, file, budget, diagnostics)?;
    Some(if is_declared { value } else { narrowed(value, budget) })
}

/// One line of the label of an arrow between states.
struct Arrow {
    from: usize,
    to: usize,
    text: String,
    span: Span,
}

struct Drawing<'g> {
    graph: &'g Graph,
    /// The kind and the alphabet, in a picture of ours.
    declared: Option<(Kind, Alphabet)>,
    /// The nodes that are states, each with its label.
    states: Vec<(usize, String, Span)>,
    starts: Vec<usize>,
    arrows: Vec<Arrow>,
}

fn name_of(node: &Node) -> String {
    labels::shown(&node.id, "")
}

fn label_of(node: &Node) -> (String, Span) {
    labels::whole(&node.attributes, &name_of(node)).unwrap_or_else(|| (name_of(node), node.id.span))
}

fn is_accepting(node: &Node) -> bool {
    node.attributes.text("shape").to_lowercase().starts_with("double")
        || node.attributes.text("peripheries") == "2"
}

/// Whether a node that no arrow leads to is there only to point at the start.
fn looks_like_marker(node: &Node) -> bool {
    ["none", "point", "plain", "plaintext"].contains(&&*node.attributes.text("shape").to_lowercase())
        || node.attributes.text("style").contains("invis")
        || ["", "start", "init", "initial"].contains(&&*label_of(node).0.trim().to_lowercase())
        || node.id.text.starts_with("__start")
}

fn unsupported(what: &str, span: Span, label: &str) -> Diagnostic {
    Diagnostic::error(Code::Unsupported, format!("this graph shows {what}"))
        .at(span, label)
        .note("only finite automata, Mealy machines and Moore machines are read from DOT")
}

impl<'g> Drawing<'g> {
    fn new(graph: &'g Graph) -> Result<Self, Diagnostic> {
        let visible = || graph.edges.iter().filter(|edge| !edge.attributes.text("style").contains("invis"));
        let label = |edge: &Edge| labels::whole(&edge.attributes, "").unwrap_or((String::new(), edge.span));
        // In a graph of ours, a state may well be named `start`, and a marker has no label.
        let is_ours = graph.attributes.get("automaton").is_some();
        let may_mark = |node: &Node| !is_ours || node.attributes.text("label").is_empty();
        let mut is_marker: Vec<bool> =
            graph.nodes.iter().map(|it| looks_like_marker(it) && may_mark(it) && !is_accepting(it)).collect();
        for edge in visible() {
            is_marker[edge.to] = false;
            is_marker[edge.from] &= ["", "start"].contains(&&*label(edge).0.trim().to_lowercase());
        }
        let (mut starts, mut arrows) = (Vec::new(), Vec::new());
        for edge in visible() {
            let (text, span) = label(edge);
            if is_marker[edge.from] {
                starts.push(edge.to);
            } else if text.trim().is_empty() {
                return Err(Diagnostic::error(Code::MalformedFile, "this arrow has no label")
                    .at(edge.span, "expected `[label=\"…\"]` after it")
                    .help("an arrow that reads nothing has the label `ε`")
                    .help("if it points at the start, give its source `shape=point`"));
            } else {
                let lines = text.lines().filter(|line| !line.trim().is_empty());
                arrows.extend(lines.map(|line| Arrow {
                    from: edge.from,
                    to: edge.to,
                    text: line.into(),
                    span,
                }));
            }
        }
        if starts.is_empty() {
            return Err(Diagnostic::error(Code::MissingStart, "this graph has no start state")
                .at(graph.span, "no arrow in it comes from an invisible node")
                .help("add lines such as `start [shape=point]` and `start -> q0`"));
        }
        let states =
            (0..).zip(&graph.nodes).filter(|&(number, _)| !is_marker[number]).map(|(number, node)| {
                let (text, span) = label_of(node);
                (number, text, span)
            });
        let declared = Kind::from_keyword(graph.attributes.text("automaton")).map(|kind| {
            let symbols = graph.attributes.text("alphabet").split_whitespace();
            (kind, Alphabet::new(symbols.map(html_escape::decode_html_entities)))
        });
        Ok(Self { graph, declared, states: states.collect(), starts, arrows })
    }

    fn kind(&self) -> Result<Kind, Diagnostic> {
        if let Some((kind, _)) = self.declared {
            let span = self.graph.attributes.get("automaton").map_or(self.graph.span, |it| it.span);
            let refusal =
                || unsupported(kind.summary_and_example().0, span, "a picture does not hold all of it");
            return if READABLE.contains(&kind) { Ok(kind) } else { Err(refusal()) };
        }
        if let Some(arrow) = self.arrows.iter().find(|it| labels::has_probability(&it.text)) {
            return Err(unsupported("a probabilistic machine", arrow.span, "this has a probability"));
        }
        let rewrites = |text: &str| {
            let is_move =
                |(rest, last): (&str, &str)| rest.contains(['/', ';']) && ["L", "R"].contains(&last.trim());
            let is_arrow = |sign| {
                text.split_once(sign).is_some_and(|(left, right)| !left.is_empty() && !right.is_empty())
            };
            is_arrow("→") || is_arrow("->") || text.rsplit_once(',').is_some_and(is_move)
        };
        if let Some(arrow) = self.arrows.iter().find(|it| rewrites(&it.text)) {
            return Err(unsupported(
                "a machine with a stack or a tape",
                arrow.span,
                "this rewrites a symbol",
            ));
        }
        Ok(if self.states.iter().all(|(_, label, _)| labels::name_and_output(label.trim()).is_some()) {
            Kind::Moore
        } else if self.arrows.iter().any(|it| labels::translations(it.text.trim()).is_some()) {
            Kind::Mealy
        } else {
            Kind::Nfa
        })
    }

    fn lines(&self, kind: Kind, diagnostics: &mut Diagnostics) -> Result<Lines<'static>, Diagnostic> {
        let (mut lines, whole) = (Lines::default(), self.graph.span);
        let mut taken = NameTable::default();
        let mut words = vec![Word::name("", whole); self.graph.nodes.len()];
        for (number, label, span) in &self.states {
            let label = label.trim().replace('\n', " ");
            let (name, output) = match kind {
                Kind::Moore if self.declared.is_some() => label.split_once(" / "),
                Kind::Moore => labels::name_and_output(&label),
                _ => None,
            }
            .map_or((&*label, None), |(name, output)| (name, Some(output)));
            let node = &self.graph.nodes[*number];
            // Two nodes with one label are two states.
            let name = [name.to_owned(), name_of(node)]
                .into_iter()
                .find(|it| !it.is_empty() && taken.find(it).is_none());
            let name = taken.fresh(&name.unwrap_or_else(|| format!("q{number}")));
            words[*number] = Word::name(taken.get(name).to_owned(), node.id.span);
            if let Some(output) = output {
                lines.setting("output", [words[*number].clone(), output_word(output, *span)], *span);
            }
        }
        let listed = |is_listed: fn(&Node) -> bool| {
            let chosen = self.states.iter().filter(|state| is_listed(&self.graph.nodes[state.0]));
            Vec::from_iter(chosen.map(|state| words[state.0].clone()))
        };
        let mut states = listed(|_| true);
        lines.setting("start", self.starts.iter().map(|&start| words[start].clone()), whole);
        if matches!(kind, Kind::Dfa | Kind::Nfa) {
            let accepting = listed(is_accepting);
            if accepting.is_empty() && self.declared.is_none() {
                let warning = Diagnostic::warning(Code::NoAcceptingState, "this machine accepts no word");
                diagnostics.push(warning.at(whole, "no node in it has `shape=doublecircle`"));
            }
            lines.setting("accept", accepting, whole);
        }
        let placed = |&(number, ..): &(usize, String, Span)| {
            let (x, y) =
                self.graph.nodes[number].attributes.text("pos").strip_suffix('!')?.split_once(',')?;
            // In Graphviz, y grows upwards.
            let [x, y] = [(x, 1.0), (y, -1.0)].map(|(it, sign)| Some(sign * it.parse::<f32>().ok()? + 0.0));
            Some([
                words[number].clone(),
                Word::bare(x?.to_string(), whole),
                Word::bare(y?.to_string(), whole),
            ])
        };
        if let Some(places) =
            self.declared.as_ref().and(self.states.iter().map(placed).collect::<Option<Vec<_>>>())
        {
            lines.setting("layout", places.into_iter().flatten(), whole);
        }
        if kind == Kind::Dfa {
            lines.option("missing", "reject", whole);
        }
        if let Some((_, alphabet)) = &self.declared {
            lines.setting("alphabet", alphabet.texts().map(|it| Word::symbol(it.to_owned(), whole)), whole);
        }
        for arrow in &self.arrows {
            if let Some(symbols) = self.string(arrow).filter(|_| kind == Kind::Nfa) {
                let (mut from, stem) = (words[arrow.from].clone(), &words[arrow.from].text);
                for (index, symbol) in symbols.iter().enumerate() {
                    let mut to = words[arrow.to].clone();
                    if index + 1 < symbols.len() {
                        let name = taken.fresh(&format!("{stem}.{}", states.len()));
                        to = Word::name(taken.get(name).to_owned(), arrow.span);
                        states.push(to.clone());
                    }
                    lines.rule([std::mem::replace(&mut from, to.clone()), symbol.clone(), to], arrow.span);
                }
                continue;
            }
            for (read, output) in self.moves(arrow, kind, diagnostics)? {
                let (from, to) = (words[arrow.from].clone(), words[arrow.to].clone());
                match output {
                    Some(output) => lines.rule([from, read, to, output], arrow.span),
                    None => lines.rule([from, read, to], arrow.span),
                }
            }
        }
        lines.setting("states", states, whole);
        Ok(lines)
    }

    /// The symbols of an arrow of ours that reads a whole string, as one from JFLAP may.
    fn string(&self, arrow: &Arrow) -> Option<Vec<Word<'static>>> {
        let (_, alphabet) = self.declared.as_ref()?;
        let text = arrow.text.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')).unwrap_or(&arrow.text);
        let is_list =
            alphabet.has_long_symbol() || labels::own_symbols(&arrow.text, alphabet, arrow.span).is_some();
        let word = alphabet.split(text).filter(|word| !is_list && word.len() > 1)?;
        Some(word.iter().map(|&symbol| Word::symbol(alphabet.text(symbol).to_owned(), arrow.span)).collect())
    }

    /// Each symbol that an arrow reads, with what it writes in a Mealy machine.
    fn moves(
        &self,
        arrow: &Arrow,
        kind: Kind,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<(Word<'static>, Option<Word<'static>>)>, Diagnostic> {
        let (text, span) = (arrow.text.trim(), arrow.span);
        let no_output = || {
            Diagnostic::error(Code::MissingOutput, "this arrow has no output")
                .at(span, "expected `input/output`")
                .note("other arrows have one, so this is a Mealy machine")
        };
        let lists = match (&self.declared, kind) {
            (Some((_, alphabet)), _) => {
                let unknown = || {
                    Diagnostic::error(
                        Code::UnknownSymbol,
                        "this label has a symbol that is not in the alphabet",
                    )
                    .at(span, "expected symbols with `, ` between them")
                    .help("add the symbol to the graph's `alphabet`")
                };
                let read = labels::own_symbols(&arrow.text, alphabet, span);
                let (reads, rest) =
                    read.filter(|it| it.1.is_empty() || kind == Kind::Mealy).ok_or_else(unknown)?;
                vec![(
                    reads,
                    (kind == Kind::Mealy)
                        .then(|| rest.strip_prefix(" / ").ok_or_else(no_output))
                        .transpose()?,
                )]
            }
            (None, Kind::Mealy) => {
                let pairs = labels::translations(text).ok_or_else(no_output)?;
                pairs
                    .into_iter()
                    .map(|(input, output)| (labels::symbols(input, span), Some(output)))
                    .collect()
            }
            (None, _) => vec![(labels::symbols(text, span), None)],
        };
        let mut moves = Vec::new();
        for (reads, output) in lists {
            for read in reads {
                if self.declared.is_none() && !read.is_bare() && labels::looks_like_several(&read.text) {
                    let warning =
                        Diagnostic::warning(Code::SuspiciousLabel, format!("`{}` is one symbol", read.text));
                    diagnostics.push(
                        warning.at(span, "read as it stands").help("list symbols with commas, or as `a..z`"),
                    );
                }
                moves.push((read, output.map(|text| output_word(text, span))));
            }
        }
        Ok(moves)
    }
}

fn output_word(text: &str, span: Span) -> Word<'static> {
    Word::symbol(if ["ε", "λ"].contains(&text) { "" } else { text }.to_owned(), span)
}
