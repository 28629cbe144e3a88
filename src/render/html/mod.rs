//! A report as one page that needs no other file.

use super::svg::{self, Setting};
use super::{Output, markup, text};
use crate::document::{
    Block, Cell, Diagram, Document, Frame, Problem, Report, Strip, StripKind, Style, Table, Text, Trace,
    limits,
};
use crate::theory::budget::{Budget, Stop};

const STYLE: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("stepper.js");
const START: &str = r#"document.addEventListener("keydown", stepThroughTraces(document.body));"#;
/// Forbids the page any use of the network, whatever is in it.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// A statement longer than this scrolls in its box.
const LINES_IN_VIEW: usize = 24;

pub(crate) fn report(report: &Report, budget: &Budget) -> Result<String, Stop> {
    let mut page = Page { out: Output::default(), drawn: Vec::new(), budget };
    let title = markup(&report.title);
    page.out.line(format_args!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<main>
<h1>{title}</h1>"#
    ));
    page.statements(report)?;
    page.out.line(format_args!(
        "</main>\n<script type=\"module\">\n{SCRIPT}{START}\n</script>\n</body>\n</html>"
    ));
    Ok(page.out.finish())
}

/// What is in a report's page, for the playground to put in its own.
pub(crate) fn statements(report: &Report, budget: &Budget) -> Result<String, Stop> {
    let mut page = Page { out: Output::default(), drawn: Vec::new(), budget };
    page.statements(report)?;
    Ok(page.out.finish())
}

/// A document as a part of a page.
pub(crate) fn document(document: &Document, budget: &Budget) -> Result<String, Stop> {
    let mut page = Page { out: Output::default(), drawn: Vec::new(), budget };
    page.document(document)?;
    Ok(page.out.finish())
}

/// A diagram as a part of a page.
pub(crate) fn diagram(diagram: &Diagram, budget: &Budget) -> Result<String, Stop> {
    svg::diagram(diagram, Setting::Page, budget)
}

struct Page<'a> {
    out: Output,
    /// A machine is often traced many times, and is laid out once.
    drawn: Vec<(&'a Diagram, String)>,
    budget: &'a Budget,
}

impl<'a> Page<'a> {
    fn statements(&mut self, report: &'a Report) -> Result<(), Stop> {
        self.summary(report);
        self.problems(&report.problems);
        for (number, statement) in report.statements.iter().enumerate() {
            self.document(&statement.comments)?;
            self.out.line(format_args!(r#"<section id="statement-{number}"><div class="statement">"#));
            if let Some(line) = statement.line {
                self.out.line(format_args!(r#"<span class="line-number">{line}</span>"#));
            }
            let is_long = statement.source.lines().count() > LINES_IN_VIEW;
            self.preformatted(if is_long { "source long" } else { "source" }, &statement.source);
            for verdict in &statement.verdicts {
                let class = if verdict.passed { "good" } else { "bad" };
                self.out.line(format_args!(r#"<p class="verdict {class}">{}</p>"#, verdict.describe()));
            }
            self.out.line("</div>");
            self.document(&statement.output)?;
            self.problems(&statement.problems);
            self.out.line("</section>");
        }
        self.document(&report.closing)
    }

    fn summary(&mut self, report: &Report) {
        let Some(score) = report.score() else { return };
        self.out.line(format_args!(r#"<nav class="tests"><p><strong>{score}</strong></p><ul>"#));
        for (number, name, verdict) in report.tests() {
            let (class, sign) = if verdict.passed { ("good", "✓") } else { ("bad", "✗") };
            let name = markup(name);
            self.out.line(format_args!(
                r##"<li class="{class}">{sign} <a href="#statement-{number}">{name}</a></li>"##
            ));
        }
        self.out.line("</ul></nav>");
    }

    fn problems(&mut self, problems: &[Problem]) {
        for problem in problems {
            self.preformatted(
                if problem.is_error { "problem error" } else { "problem warning" },
                &problem.text,
            );
        }
    }

    fn preformatted(&mut self, class: &str, source: &str) {
        let lines: Vec<String> = source.lines().map(|line| markup(&line.replace('\t', "    "))).collect();
        self.out.line(format_args!("<pre class=\"{class}\">\n{}</pre>", lines.join("\n")));
    }

    fn document(&mut self, document: &'a Document) -> Result<(), Stop> {
        document.blocks.iter().try_for_each(|block| self.block(block))
    }

    fn block(&mut self, block: &'a Block) -> Result<(), Stop> {
        self.budget.tick()?;
        match block {
            Block::Heading(text) => self.out.line(format_args!("<h2>{}</h2>", inline(text))),
            Block::Title { level, text } => {
                let level = (level + 1).min(6);
                self.out.line(format_args!(r#"<h{level} class="title">{}</h{level}>"#, inline(text)));
            }
            Block::Items { first, items } => {
                self.out.line(first.map_or("<ul>".to_owned(), |first| format!(r#"<ol start="{first}">"#)));
                for item in items {
                    self.out.line("<li>");
                    self.document(item)?;
                    self.out.line("</li>");
                }
                self.out.line(if first.is_some() { "</ol>" } else { "</ul>" });
            }
            Block::Paragraph(text) => self.out.line(format_args!("<p>{}</p>", inline(text))),
            Block::List(items) => {
                let items: String = items.iter().map(|item| format!("<li>{}</li>\n", inline(item))).collect();
                self.out.line(format_args!("<ul>\n{items}</ul>"));
            }
            Block::Source(source) => self.preformatted("output", source),
            Block::Chain { sign, items } => {
                self.out.line(r#"<p class="chain formal">"#);
                for (position, item) in items.iter().enumerate() {
                    let sign =
                        if position == 0 { String::new() } else { format!("<i>{}</i> ", markup(sign)) };
                    self.out.line(format_args!("<span>{sign}{}</span>", markup(item)));
                }
                self.out.line("</p>");
            }
            Block::Table(table) => self.table(table),
            Block::Tree(tree) if tree.nodes().len() > limits::TREE_NODES => {
                self.preformatted("output", &text::tree::lines(tree, text::DEFAULT_WIDTH).join("\n"));
            }
            Block::Tree(tree) => {
                self.out.line(format_args!("<figure>{}</figure>", svg::tree(tree, Setting::Page)))
            }
            Block::SideBySide(panels) | Block::Illustration(panels) => {
                self.out.line(r#"<div class="panels">"#);
                for panel in panels {
                    self.out.line("<div>");
                    self.document(panel)?;
                    self.out.line("</div>");
                }
                self.out.line("</div>");
            }
            Block::Figure { diagram, .. } => self.figure(diagram)?,
            Block::Cut(what) => self.out.line(format_args!(r#"<p class="cut">… {}</p>"#, markup(what))),
            Block::Trace(trace) => self.trace(trace)?,
        }
        Ok(())
    }

    fn figure(&mut self, diagram: &'a Diagram) -> Result<(), Stop> {
        let known = self.drawn.iter().position(|(drawn, _)| *drawn == diagram).unwrap_or(self.drawn.len());
        if known == self.drawn.len() {
            self.drawn.push((diagram, svg::diagram(diagram, Setting::Page, self.budget)?));
        }
        self.out.line(format_args!("<figure>{}</figure>", self.drawn[known].1));
        Ok(())
    }

    fn table(&mut self, table: &Table) {
        let row = |cells: &[Cell], titles: usize| {
            let cell = |(column, cell): (usize, &Cell)| {
                let tag = if column < titles { "th" } else { "td" };
                let class = cell.mark.map_or(String::new(), |mark| format!(r#" class="{}""#, mark.name()));
                format!("<{tag}{class}>{}</{tag}>", inline(&cell.text))
            };
            format!("<tr>{}</tr>", cells.iter().enumerate().map(cell).collect::<String>())
        };
        self.out.line(r#"<div class="table"><table>"#);
        if !table.header.is_empty() {
            self.out.line(format_args!("<thead>{}</thead>", row(&table.header, usize::MAX)));
        }
        for cells in &table.rows {
            self.out.line(row(cells, table.row_titles));
        }
        if !table.footer.is_empty() {
            self.out.line(format_args!("<tfoot>{}</tfoot>", row(&table.footer, usize::MAX)));
        }
        self.out.line("</table></div>");
    }

    fn trace(&mut self, trace: &'a Trace) -> Result<(), Stop> {
        self.out.line(r#"<div class="stepper" tabindex="0" role="group" aria-label="Step through the run">"#);
        match &trace.diagram {
            Some(diagram) => self.figure(diagram)?,
            None => self.out.line(r#"<p class="cut">The machine is too large to draw in a report.</p>"#),
        }
        self.out.line("<template>");
        let mut expected = 0;
        for shown in &trace.frames {
            self.out.line(frame(shown, trace.diagram.as_ref(), shown.step - expected, trace.course.steps));
            expected = shown.step + 1;
        }
        self.out.line("</template></div>");
        self.document(&trace.listing)
    }
}

/// One frame of a run of so many `steps`, for `stepper.js` to show. `skipped` frames before it are left out.
pub(crate) fn frame(frame: &Frame, diagram: Option<&Diagram>, skipped: u64, steps: u64) -> String {
    let states = Vec::from_iter(frame.states.iter().map(usize::to_string)).join(" ");
    let edges = Vec::from_iter(frame.edges.iter().map(|(from, to)| format!("{from}-{to}"))).join(" ");
    let line = || diagram?.line_ending_in(*frame.edges.first()?, frame.label.as_ref()?);
    let line = line().map_or(String::new(), |line| format!(r#" data-line="{line}""#));
    let gap = if skipped > 0 { format!(" ({skipped} left out)") } else { String::new() };
    let (step, place) = (frame.step, markup(&frame.place));
    let arrival = frame.arrival.as_ref().map_or("The start.".to_owned(), inline);
    let mut html = format!(
        r#"<div class="frame" data-states="{states}" data-edges="{edges}"{line}><p><span class="step">Step {step} of {steps}{gap}</span> {arrival} Now in <strong class="formal place">{place}</strong>.</p>"#
    );
    for strip in &frame.strips {
        let (label, cells) = (markup(&strip.label), strip_cells(strip));
        html += &format!(r#"<div class="strip"><span>{label}</span><div>{cells}</div></div>"#);
    }
    if !frame.choices.is_empty() {
        html += r#"<div class="strip choices"><span>go on by</span><div>"#;
        for (rule, text, is_taken) in &frame.choices {
            html +=
                &format!(r#"<button data-rule="{rule}" aria-pressed="{is_taken}">{}</button>"#, markup(text));
        }
        html += "</div></div>";
    }
    html.extend(frame.verdict.iter().map(|verdict| format!(r#"<p class="outcome">{}</p>"#, inline(verdict))));
    html + "</div>"
}

fn strip_cells(strip: &Strip) -> String {
    let ellipsis = |wanted: bool| if wanted { "<i>…</i>" } else { "" };
    let mut html = ellipsis(strip.more_before).to_owned();
    for (position, cell) in strip.cells.iter().enumerate() {
        let class = match strip.kind {
            _ if position == strip.head => r#" class="current""#,
            StripKind::Input if position < strip.head => r#" class="read""#,
            _ => "",
        };
        html.push_str(&format!("<b{class}>{}</b>", markup(cell)));
    }
    html + if strip.cells.is_empty() { "<i>empty</i>" } else { ellipsis(strip.more_after) }
}

fn inline(text: &Text) -> String {
    let mut html = String::new();
    for span in &text.spans {
        let content = markup(&span.text);
        html.push_str(&match span.style {
            Style::Prose => content,
            Style::Formal => format!(r#"<span class="formal">{content}</span>"#),
            Style::Emphasis => format!("<em>{content}</em>"),
            Style::Raised => format!(r#"<sup class="formal">{content}</sup>"#),
            Style::Strong => format!("<strong>{content}</strong>"),
        });
    }
    html
}
