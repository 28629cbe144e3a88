//! The DOT language, parsed to the nodes and edges that it declares, with their defaults applied.

use std::ops::Range;
use std::rc::Rc;

use logos::{Lexer, Logos};
use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault;
use crate::source::{SourceFile, Span};
use crate::theory::budget::Budget;

const DEEPEST_SUBGRAPH: usize = 50;
/// The attributes that bear on what a graph means. The others are not kept.
const MEANINGFUL: [&str; 8] =
    ["label", "tooltip", "shape", "style", "peripheries", "pos", "automaton", "alphabet"];

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
enum Token {
    #[regex(r"[a-zA-Z_[^\x00-\x7f\s]][a-zA-Z_0-9[^\x00-\x7f\s]]*")]
    #[regex(r"-?(\.[0-9]+|[0-9]+(\.[0-9]*)?)")]
    Plain,
    #[token("\"", quoted)]
    Quoted,
    #[token("<", markup)]
    Markup,
    #[regex(r"->|--|[{}\[\]=;,:+]")]
    Sign,
    #[token("/*", |lexer| lexer.remainder().find("*/").map(|end| lexer.bump(end + 2)).is_some())]
    #[regex("//|#", |lexer| lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len())))]
    Comment,
}

fn quoted(lexer: &mut Lexer<'_, Token>) -> bool {
    let mut is_escaped = false;
    let end = lexer.remainder().bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    end.map(|end| lexer.bump(end + 1)).is_some()
}

fn markup(lexer: &mut Lexer<'_, Token>) -> bool {
    let mut depth = 1;
    let end = lexer.remainder().bytes().position(|byte| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    });
    end.map(|end| lexer.bump(end + 1)).is_some()
}

/// An identifier, without its quotes and with the escapes of a label still in it.
#[derive(Clone)]
pub struct Id {
    pub text: Rc<str>,
    pub is_markup: bool,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct Attributes(Vec<(&'static str, Id)>);

impl Attributes {
    pub fn get(&self, name: &str) -> Option<&Id> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// The value, or no text if there is none.
    pub fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |value| &value.text)
    }

    fn set(&mut self, name: &str, value: Id) {
        self.0.retain(|(known, _)| *known != name);
        self.0.extend(MEANINGFUL.into_iter().find(|&known| known == name).map(|name| (name, value)));
    }

    fn update(&mut self, newer: &Attributes) {
        newer.0.iter().for_each(|(name, value)| self.set(name, value.clone()));
    }
}

pub struct Node {
    pub id: Id,
    pub attributes: Attributes,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub span: Span,
}

pub struct Graph {
    /// The keyword `digraph`.
    pub span: Span,
    pub attributes: Attributes,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

/// What new nodes and edges start with. A subgraph has its own copy.
#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct Parser<'s> {
    file: &'s SourceFile,
    budget: &'s Budget,
    /// The next token is the last.
    tokens: Vec<(Token, Range<usize>)>,
    graph: Graph,
    numbers: FxHashMap<Rc<str>, usize>,
    /// In a `strict` graph, the one edge between two nodes.
    only_edges: Option<FxHashMap<(usize, usize), usize>>,
}

pub fn parse(file: &SourceFile, budget: &Budget) -> Result<Graph, Diagnostic> {
    let mut tokens = Vec::new();
    for (token, range) in Token::lexer(&file.text).spanned() {
        let (text, span) = (&file.text[range.clone()], file.span(range.clone()));
        match token {
            Ok(Token::Comment) => {}
            Ok(token) => tokens.push((token, range)),
            Err(()) if ["\"", "<", "/*"].contains(&text) => {
                let error = Diagnostic::error(Code::Unclosed, format!("this `{text}` is never closed"));
                return Err(error.at(span, "opened here"));
            }
            Err(()) => {
                let error = Diagnostic::error(Code::MalformedFile, format!("`{text}` has no meaning in DOT"));
                return Err(error.at(span, "unexpected here").help("put a name or a label in double quotes"));
            }
        }
    }
    tokens.reverse();
    let graph =
        Graph { span: file.span(0..0), attributes: Attributes::default(), nodes: vec![], edges: vec![] };
    Parser { file, budget, tokens, graph, numbers: FxHashMap::default(), only_edges: None }.graph()
}

impl Parser<'_> {
    fn here(&self) -> Span {
        let end = self.file.text.trim_end().len();
        self.file.span(self.tokens.last().map_or(end..end, |(_, range)| range.clone()))
    }

    /// Whether a sign or a keyword, in any letter case, is next.
    fn sees(&self, text: &str) -> bool {
        self.file.text[self.here().range()].eq_ignore_ascii_case(text)
    }

    fn takes(&mut self, text: &str) -> bool {
        self.sees(text) && self.tokens.pop().is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), Diagnostic> {
        if self.takes(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match &self.file.text[self.here().range()] {
            "" => "the file ends here".to_owned(),
            text => format!("found `{}`", wording::short_or(text, "…")),
        };
        Diagnostic::error(Code::MalformedFile, format!("expected {what}")).at(self.here(), found)
    }

    fn graph(mut self) -> Result<Graph, Diagnostic> {
        self.only_edges = self.takes("strict").then(FxHashMap::default);
        self.graph.span = self.here();
        self.expect("digraph").map_err(|error| error.note("a machine's arrows have directions"))?;
        if !self.sees("{") {
            self.id().map_err(|_| self.expected("`{`"))?;
        }
        self.block(Defaults::default(), 0)?;
        self.takes(";");
        match self.tokens.is_empty() {
            true => Ok(self.graph),
            false => Err(self.expected("the end of the file").help("keep each machine in a file of its own")),
        }
    }

    fn id(&mut self) -> Result<Id, Diagnostic> {
        let (mut text, start) = (String::new(), self.here());
        loop {
            let (token, range) = self
                .tokens
                .pop_if(|(token, _)| *token != Token::Sign)
                .ok_or_else(|| self.expected("a name"))?;
            let written = &self.file.text[range.clone()];
            match token {
                Token::Plain => text += written,
                _ => text += &written[1..written.len() - 1].replace("\\\n", ""),
            }
            if token != Token::Quoted || !self.takes("+") {
                let span = start.to(self.file.span(range));
                return Ok(Id { text: text.into(), is_markup: token == Token::Markup, span });
            }
        }
    }

    /// `{ statements }`. Returns the nodes that they mention.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<Vec<usize>, Diagnostic> {
        if depth > DEEPEST_SUBGRAPH {
            let message = format!("subgraphs are nested more than {DEEPEST_SUBGRAPH} deep");
            return Err(Diagnostic::error(Code::Limit, message).at(self.here(), "this one is too deep"));
        }
        self.expect("{")?;
        let mut mentioned = Vec::new();
        while !self.takes("}") {
            let mut of_graph = Attributes::default();
            if self.tokens.is_empty() {
                return Err(self.expected("`}`"));
            } else if self.takes("node") {
                defaults.node.update(&self.attributes()?);
            } else if self.takes("edge") {
                defaults.edge.update(&self.attributes()?);
            } else if self.takes("graph") {
                of_graph = self.attributes()?;
            } else if matches!(&self.tokens[..], [.., (_, second), _] if &self.file.text[second.clone()] == "=")
            {
                self.attribute(&mut of_graph)?;
            } else if !self.takes(";") {
                self.nodes_or_edges(&defaults, depth, &mut mentioned)?;
            }
            if depth == 0 {
                self.graph.attributes.update(&of_graph);
            }
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        Ok(mentioned)
    }

    fn attribute(&mut self, attributes: &mut Attributes) -> Result<(), Diagnostic> {
        let name = self.id()?;
        self.expect("=")
            .map_err(|error| error.help("a label with a comma or a space goes in double quotes"))?;
        attributes.set(&name.text, self.id()?);
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes, Diagnostic> {
        let mut attributes = Attributes::default();
        while self.takes("[") {
            while !self.takes("]") {
                self.attribute(&mut attributes)?;
                _ = self.takes(",") || self.takes(";");
            }
        }
        Ok(attributes)
    }

    /// `a, b [attributes]`, or `a -> {b c} -> d [attributes]`.
    fn nodes_or_edges(
        &mut self,
        defaults: &Defaults,
        depth: usize,
        mentioned: &mut Vec<usize>,
    ) -> Result<(), Diagnostic> {
        let is_subgraph = self.sees("subgraph") || self.sees("{");
        let (mut ends, mut arrows) = (vec![self.end(defaults, depth)?], Vec::new());
        while self.sees("->") || self.sees("--") {
            arrows.push(self.here());
            self.expect("->")?;
            ends.push(self.end(defaults, depth)?);
        }
        let own = self.attributes()?;
        if arrows.is_empty() && !is_subgraph {
            ends[0].iter().for_each(|&node| self.graph.nodes[node].attributes.update(&own));
        }
        for (pair, span) in ends.windows(2).zip(arrows) {
            let count = pair[0].len().saturating_mul(pair[1].len());
            let fits = self.budget.reserve::<[Edge; 16]>(count).and_then(|()| self.budget.spend(64 * count));
            fits.map_err(|stop| fault::stopped(&stop, "reading the graph").at(span, "stopped here"))?;
            for (&from, &to) in pair[0].iter().flat_map(|from| pair[1].iter().map(move |to| (from, to))) {
                let new = self.graph.edges.len();
                let number =
                    self.only_edges.as_mut().map_or(new, |only| *only.entry((from, to)).or_insert(new));
                if number == new {
                    self.graph.edges.push(Edge { from, to, attributes: defaults.edge.clone(), span });
                }
                self.graph.edges[number].attributes.update(&own);
            }
        }
        mentioned.extend(ends.into_iter().flatten());
        Ok(())
    }

    /// The nodes at one end of an arrow.
    fn end(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<usize>, Diagnostic> {
        if self.takes("subgraph") || self.sees("{") {
            if !self.sees("{") {
                self.id()?;
            }
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.takes(",") {
            let id = self.id()?;
            // A port says only where an arrow touches the node.
            while self.takes(":") {
                self.id()?;
            }
            nodes.push(*self.numbers.entry(id.text.clone()).or_insert_with(|| {
                self.graph.nodes.push(Node { id, attributes: defaults.node.clone() });
                self.graph.nodes.len() - 1
            }));
        }
        Ok(nodes)
    }
}
