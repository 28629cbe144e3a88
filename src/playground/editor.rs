//! The answers about the text itself, for which nothing is run.

use std::ops::Range;

use serde_json::{Value as Json, json};

use super::{Answer, SCRIPT, machine};
use crate::ide::drawing::{self, Change};
use crate::ide::text::{Position, Text};
use crate::ide::{self, Analysis, Edit, colours, completion, diagnostics, hover};
use crate::syntax::token::Token;
use crate::theory::budget::Budget;

pub struct Editor {
    pub source: String,
    analysis: Analysis,
    text: Text,
    /// In UTF-16 units. The page's editor has only `\n` between lines.
    line_starts: Vec<usize>,
}

impl Editor {
    pub fn new(source: String, budget: &Budget) -> Self {
        let ends = source.encode_utf16().enumerate().filter(|&(_, unit)| unit == u16::from(b'\n'));
        let line_starts = [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect();
        Self {
            analysis: Analysis::of(SCRIPT, None, &source, budget),
            text: Text::new(source.clone()),
            line_starts,
            source,
        }
    }

    fn in_bytes(&self, at: usize) -> usize {
        let line = self.line_starts.partition_point(|&start| start <= at) - 1;
        self.text.offset(Position { line: line as u32, column: (at - self.line_starts[line]) as u32 })
    }

    fn in_units(&self, bytes: &Range<usize>) -> [usize; 2] {
        [bytes.start, bytes.end].map(|offset| {
            let Position { line, column } = self.text.position(offset);
            self.line_starts.get(line as usize).unwrap_or(&0) + column as usize
        })
    }

    fn edit(&self, edit: &Edit) -> Json {
        let [from, to] = self.in_units(&edit.range);
        json!({ "from": from, "to": to, "insert": edit.text })
    }

    pub fn analyse(&self) -> Json {
        let analysis = &self.analysis;
        let problems = diagnostics::all(analysis).into_iter().map(|problem| {
            let fixes =
                problem.fixes.iter().map(|fix| json!({ "title": fix.title, "edit": self.edit(&fix.edit) }));
            json!({
                "range": self.in_units(&problem.range),
                "isError": problem.is_error,
                "code": problem.code,
                "message": problem.message,
                "fixes": Json::from_iter(fixes),
            })
        });
        let colours = colours::of(&analysis.file.text)
            .into_iter()
            .map(|(range, it)| json!([self.in_units(&range), it]));
        let machines = machine::all_in(&analysis.environment).into_iter().map(|(name, binding)| {
            // The cursor picks a machine from its name to the end of its body.
            let body = analysis.bodies.iter().find(|body| body.name == binding.span);
            let range = binding.span.start()..body.map_or(binding.span.end(), |body| body.inside.end);
            json!({
                "name": name,
                "type": binding.ty.to_string(),
                "range": (binding.span.file == analysis.file.id).then(|| self.in_units(&range)),
                "exampleLabel": drawing::example_label(analysis, name),
            })
        });
        json!({
            "problems": Json::from_iter(problems),
            "colours": Json::from_iter(colours),
            "machines": Json::from_iter(machines),
            "isExercise": analysis.lexemes.iter().any(|lexeme| lexeme.token == Token::Given),
        })
    }

    pub fn complete(&self, at: usize, budget: &Budget) -> Json {
        let found = completion::at(&self.analysis, self.in_bytes(at), budget);
        let items = found.items.iter().map(|item| {
            json!({
                "label": item.label,
                "inserted": item.inserted,
                "icon": format!("{:?}", item.icon).to_lowercase(),
                "detail": item.detail,
                "documentation": item.documentation.as_deref().map(hover::as_plain_text),
                "foundBy": item.found_by,
            })
        });
        json!({ "range": self.in_units(&found.typed), "items": Json::from_iter(items) })
    }

    pub fn hover(&self, at: usize) -> Json {
        hover::at(&self.analysis, self.in_bytes(at)).map_or(Json::Null, |(markdown, span)| {
            json!({ "range": self.in_units(&span.range()), "text": hover::as_plain_text(&markdown) })
        })
    }

    pub fn format(&self) -> Answer {
        let edits = ide::format(&self.analysis).ok_or("a text with a syntax error cannot be formatted")?;
        Ok(edits.iter().map(|edit| self.edit(edit)).collect())
    }

    pub fn locate(&self, machine: &str, from: &str, to: Option<String>) -> Json {
        let rules = drawing::rules_of(&self.analysis, machine, from, to.as_deref());
        rules.iter().map(|range| json!(self.in_units(range))).collect()
    }

    pub fn draw(&self, machine: &str, change: &Change, budget: &Budget) -> Answer {
        Ok(drawing::change(&self.analysis, machine, change, budget)?
            .iter()
            .map(|edit| self.edit(edit))
            .collect())
    }
}
