//! A report as a solution sheet for pdflatex.

pub(super) mod escape;
mod symbols;
mod table;

use unicode_width::UnicodeWidthStr;

use self::escape::{Face, definitions, escape};
use super::layout::geometry::{Point, point};
use super::tikz::{self, Picture};
use super::{Output, PictureError, text};
use crate::document::{Block, Diagram, Document, Problem, Report, Style, Text, Tree, limits};
use crate::theory::budget::{Budget, Stop};

const PREAMBLE: &str = r"\usepackage[margin=2cm]{geometry}
\usepackage{array, colortbl, graphicx}
\definecolor{good}{HTML}{DFF5E3}
\definecolor{bad}{HTML}{FDE4E4}
\definecolor{notable}{HTML}{FFF3C9}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt plus 2pt}
\renewcommand{\labelitemi}{$\bullet$}
\raggedright
\raggedbottom
% A table or picture, shrunk if it is wider than the text.
\newsavebox{\fitbox}
\newenvironment{fit}{\par\begin{lrbox}{\fitbox}}{\end{lrbox}\leavevmode
  \ifdim\wd\fitbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi\par}
\newenvironment{code}{\par\addvspace{\parskip}\parskip=0pt\small\ttfamily\frenchspacing}{\par}
\newcommand{\codeline}[1]{\hangindent=2em\strut#1\par}
% A statement of the source, with the number of its line in the margin.
\newenvironment{statement}[1]{\par\addvspace{8pt}\penalty-100{\color{black!25}\hrule}\nobreak\vspace{2pt}%
  \parskip=0pt\small\ttfamily\frenchspacing\leavevmode\llap{\scriptsize\color{black!60}#1\quad}\ignorespaces}{\par}
\newcommand{\heading}[1]{\par\addvspace{4pt}\textbf{#1}\par\nobreak}";

// Lengths are in centimetres.
const TEXT_WIDTH: f64 = 17.0;
/// A taller picture is shrunk.
const TALLEST_PICTURE: f64 = 21.0;
/// What a character of the terminal's rendering comes to on paper.
const CHARACTER: Point = point(0.18, 0.46);

pub(crate) fn report(report: &Report, budget: &Budget) -> Result<String, Stop> {
    let mut sheet = Sheet { out: Output::default(), drawn: Vec::new(), budget };
    sheet.out.line(format_args!(r"\section*{{{}}}", escape(&report.title, Face::Prose)));
    if let Some(score) = report.score() {
        sheet.out.line(format_args!("{score}\n"));
    }
    sheet.problems(&report.problems);
    for statement in &report.statements {
        if !statement.comments.blocks.is_empty() {
            sheet.out.line(r"\par\addvspace{\bigskipamount}");
        }
        sheet.document(&statement.comments)?;
        let line = statement.line.map(|line| line.to_string()).unwrap_or_default();
        sheet.out.line(format_args!("\n\\begin{{statement}}{{{line}}}"));
        sheet.code_lines(&statement.source);
        sheet.out.line(r"\end{statement}");
        for verdict in &statement.verdicts {
            let colour = if verdict.passed { "green!40!black" } else { "red!70!black" };
            let verdict = escape(verdict.describe(), Face::Prose);
            sheet
                .out
                .line(format_args!(r"\nobreak{{\parskip=0pt\small\textcolor{{{colour}}}{{{verdict}}}\par}}"));
        }
        if !statement.output.blocks.is_empty() {
            sheet.out.line(r"\nobreak");
        }
        sheet.document(&statement.output)?;
        sheet.problems(&statement.problems);
    }
    sheet.document(&report.closing)?;
    let body = sheet.out.finish();
    let mut file = Output::default();
    file.line(format_args!("\\documentclass{{article}}\n{}\n{PREAMBLE}", tikz::PACKAGES));
    file.line(format_args!("{}\n\\begin{{document}}\n{body}\\end{{document}}", definitions(&body)));
    Ok(file.finish())
}

struct Sheet<'a> {
    out: Output,
    /// A machine is often traced many times, and is laid out once.
    drawn: Vec<(&'a Diagram, Picture)>,
    budget: &'a Budget,
}

impl<'a> Sheet<'a> {
    fn problems(&mut self, problems: &[Problem]) {
        for problem in problems {
            self.code(&problem.text);
        }
    }

    fn code(&mut self, source: &str) {
        self.out.line(r"\begin{code}");
        self.code_lines(source);
        self.out.line(r"\end{code}");
    }

    fn code_lines(&mut self, source: &str) {
        for line in source.lines() {
            self.out.line(format_args!(r"\codeline{{{}}}", escape(&line.replace('\t', "    "), Face::Code)));
        }
    }

    fn document(&mut self, document: &'a Document) -> Result<(), Stop> {
        document.blocks.iter().try_for_each(|block| self.block(block))
    }

    fn block(&mut self, block: &'a Block) -> Result<(), Stop> {
        self.budget.tick()?;
        match block {
            Block::Heading(text) => self.out.line(format_args!(r"\heading{{{}}}", inline(text))),
            Block::Title { level, text } => {
                let depth = "sub".repeat(usize::from(*level).min(2));
                self.out.line(format_args!(r"\{depth}section*{{{}}}", inline(text)));
            }
            Block::Items { first, items } => {
                self.out.line(r"\begin{itemize}\setlength{\itemsep}{0pt}");
                for (position, item) in (0..).zip(items) {
                    let sign =
                        first.map_or(r"$\bullet$".to_owned(), |first| format!("{}.", first + position));
                    self.out.line(format_args!(r"  \item[{sign}]"));
                    self.document(item)?;
                }
                self.out.line(r"\end{itemize}");
            }
            Block::Paragraph(text) => self.out.line(format_args!("\n{}\n", inline(text))),
            Block::List(items) if items.is_empty() => {}
            Block::List(items) => {
                self.out.line(r"\begin{itemize}\setlength{\itemsep}{0pt}\setlength{\parskip}{0pt}");
                for item in items {
                    self.out.line(format_args!(r"  \item {}", inline(item)));
                }
                self.out.line(r"\end{itemize}");
            }
            Block::Source(source) => self.code(source),
            Block::Chain { sign, items } => {
                let items: Vec<String> = items.iter().map(|item| formal(item)).collect();
                let sign = format!("\n\\ {}~~", escape(sign, Face::Formal));
                self.out.line(format_args!("\n{}\n", items.join(&sign)));
            }
            Block::Table(table) => table::write(&mut self.out, table),
            Block::Tree(tree) => self.tree(tree),
            Block::SideBySide(panels) => self.panels(panels)?,
            Block::Illustration(panels) => panels.iter().try_for_each(|panel| self.document(panel))?,
            Block::Figure { diagram, fallback } => match self.picture(diagram)?.map(fitted) {
                Some(picture) => self.out.line(picture),
                None => self.document(fallback)?,
            },
            Block::Cut(what) => self.out.line(format_args!("\n\\ldots\\ {}\n", escape(what, Face::Prose))),
            Block::Trace(trace) => {
                if let Some(diagram) = &trace.diagram
                    && self.drawn.iter().all(|(drawn, _)| *drawn != diagram)
                    && let Some(picture) = self.picture(diagram)?.map(fitted)
                {
                    self.out.line(picture);
                }
                self.document(&trace.listing)?;
            }
        }
        Ok(())
    }

    /// The picture, if TeX can hold it.
    fn picture(&mut self, diagram: &'a Diagram) -> Result<Option<&Picture>, Stop> {
        let known = self.drawn.iter().position(|(drawn, _)| *drawn == diagram).unwrap_or(self.drawn.len());
        if known == self.drawn.len() {
            match tikz::diagram(diagram, self.budget) {
                Ok(picture) => self.drawn.push((diagram, picture)),
                Err(PictureError::TooLarge(_)) => return Ok(None),
                Err(PictureError::Stopped(stop)) => return Err(stop),
            }
        }
        Ok(Some(&self.drawn[known].1))
    }

    /// A tree that would shrink past reading is an outline.
    fn tree(&mut self, tree: &Tree) {
        let picture = (tree.nodes().len() <= limits::TREE_NODES).then(|| tikz::tree(tree).ok()).flatten();
        match picture.filter(|picture| picture.size.x.max(picture.size.y) < 2.0 * TALLEST_PICTURE) {
            Some(picture) => self.out.line(fitted(&picture)),
            None => self.code(&text::tree::outline(tree).join("\n")),
        }
    }

    /// About how much room the panel needs, in centimetres.
    fn size(&mut self, panel: &'a Document) -> Result<Point, Stop> {
        if let [Block::Figure { diagram, .. }] = &panel.blocks[..]
            && let Some(picture) = self.picture(diagram)?
        {
            return Ok(picture.size);
        }
        let text = panel.to_string();
        let columns = text.lines().map(str::width).max().unwrap_or(0) + 4;
        Ok(point(columns as f64 * CHARACTER.x, text.lines().count() as f64 * CHARACTER.y))
    }

    fn panels(&mut self, panels: &'a [Document]) -> Result<(), Stop> {
        let sizes = panels.iter().map(|panel| self.size(panel)).collect::<Result<Vec<_>, _>>()?;
        let width: f64 = sizes.iter().map(|size| size.x).sum();
        if width > TEXT_WIDTH || sizes.iter().any(|size| size.y > TALLEST_PICTURE) {
            return panels.iter().try_for_each(|panel| self.document(panel));
        }
        self.out.line(r"\par");
        for (panel, size) in panels.iter().zip(sizes) {
            let share = (size.x + (TEXT_WIDTH - width) / panels.len() as f64) / TEXT_WIDTH * 0.97;
            self.out.line(format_args!(
                r"\begin{{minipage}}[t]{{{share:.3}\linewidth}}\raggedright\parskip=6pt\vspace{{0pt}}"
            ));
            self.document(panel)?;
            self.out.line(r"\end{minipage}\hfill");
        }
        self.out.line(r"\par");
        Ok(())
    }
}

fn fitted(picture: &Picture) -> String {
    if picture.size.y <= TALLEST_PICTURE {
        return format!("\\begin{{fit}}\n{}\\end{{fit}}", picture.code);
    }
    format!("\\begin{{fit}}\\resizebox{{!}}{{{TALLEST_PICTURE}cm}}{{%\n{}}}\\end{{fit}}", picture.code)
}

/// Formal text stays on one line, unless it is long.
fn formal(text: &str) -> String {
    let escaped = escape(text, Face::Formal);
    if text.width() <= 40 && text.contains(' ') { format!(r"\mbox{{{escaped}}}") } else { escaped }
}

fn inline(text: &Text) -> String {
    // Otherwise a state such as `done` would read as a word of the sentence.
    let is_in_prose = text.spans.iter().any(|span| span.style == Style::Prose);
    let mut latex = String::new();
    for span in &text.spans {
        latex.push_str(&match span.style {
            Style::Prose => escape(&span.text, Face::Prose),
            Style::Formal if is_in_prose => format!(r"\textit{{{}}}", formal(&span.text)),
            Style::Formal => formal(&span.text),
            Style::Emphasis => format!(r"\emph{{{}}}", escape(&span.text, Face::Prose)),
            Style::Raised => format!(r"\textsuperscript{{{}}}", formal(&span.text)),
            Style::Strong => format!(r"\textbf{{{}}}", escape(&span.text, Face::Prose)),
        });
    }
    latex
}
