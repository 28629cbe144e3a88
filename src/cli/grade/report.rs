//! The marks of a class, in each of the four formats.

use std::io::{self, Write};

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::cli::console::Console;
use crate::diagnostic::{printable, wording};
use crate::grade::marks::{Entry, Grade, Points, Rubric};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Points and feedback, to read
    Table,
    /// A row for each submission, with a column for each test
    Csv,
    /// A list of submissions, each with its tests
    Json,
    /// The results.json of one submission
    Gradescope,
}

pub fn write(format: Format, rubric: &Rubric, grades: &[Grade<'_>], console: &mut Console) -> io::Result<()> {
    match format {
        Format::Table => table(rubric, grades, console.colors_output, console),
        Format::Csv => console.write_all(&csv(rubric, grades)?),
        Format::Json => {
            json(&grades.iter().map(|grade| Entry::new(rubric, grade)).collect::<Vec<_>>(), console)
        }
        Format::Gradescope => grades.iter().try_for_each(|grade| json(&Results::new(rubric, grade), console)),
    }
}

/// Text that cannot start a line, or steer a terminal.
fn plain(text: &str) -> String {
    text.chars().map(printable).collect()
}

fn table(rubric: &Rubric, grades: &[Grade<'_>], colors: bool, out: &mut impl Write) -> io::Result<()> {
    use anstyle::AnsiColor::{Green, Red, Yellow};

    let total = rubric.total();
    let names: Vec<String> = grades.iter().map(|grade| plain(&grade.submission.name)).collect();
    let name_width = names.iter().map(|name| name.width()).fold("submission".len(), usize::max);
    let widths = grades.iter().map(|grade| format!("{}/{total}", grade.score(rubric)).len());
    let points_width = widths.fold(format!("{total}/{total}").len().max("points".len()), usize::max);
    writeln!(out, "{:name_width$}  {:>points_width$}  feedback", "submission", "points")?;
    for (grade, name) in grades.iter().zip(&names) {
        let score = grade.score(rubric);
        let color = match score {
            _ if grade.passed_all() => Green,
            _ if score == Points::default() => Red,
            _ => Yellow,
        };
        let style = if colors { color.on_default() } else { anstyle::Style::new() };
        let (padding, points) = (name_width - name.width(), format!("{score}/{total}"));
        write!(out, "{name}{:padding$}  {style}{points:>points_width$}{style:#}", "")?;
        let mut lines = grade.feedback(rubric).into_iter();
        writeln!(out, "{}", lines.next().map_or(String::new(), |first| format!("  {first}")))?;
        for line in lines {
            writeln!(out, "{:name_width$}  {:points_width$}  {line}", "", "")?;
        }
    }
    if grades.len() > 1 {
        let perfect = grades.iter().filter(|grade| grade.passed_all()).count();
        let mean = grades.iter().map(|grade| grade.score(rubric).to_f64()).sum::<f64>() / grades.len() as f64;
        let (all, perfect) = (wording::count(grades.len(), "submission"), wording::grouped(perfect as u64));
        writeln!(out, "\n{all}, {perfect} with full marks; the mean is {mean:.1} of {total}")?;
    }
    Ok(())
}

fn csv(rubric: &Rubric, grades: &[Grade<'_>]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let tests = rubric.0.iter().map(|test| test.name.as_str());
    writer
        .write_record(["submission"].into_iter().chain(tests).chain(["total", "feedback"]).map(text_cell))?;
    for grade in grades {
        let mut row = vec![text_cell(&grade.submission.name)];
        row.extend(grade.by_test(rubric).map(|(test, mark)| mark.score(test).to_string()));
        row.extend([grade.score(rubric).to_string(), text_cell(&grade.feedback(rubric).join("; "))]);
        writer.write_record(row)?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// A `'` goes before whatever a spreadsheet would take for a formula: at the start of the cell, and
/// after a `;`, where one that is set for a decimal comma starts another cell.
fn text_cell(text: &str) -> String {
    let guarded = |part: &str| {
        let start = part.trim_start_matches(|it: char| it.is_whitespace() || it == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    plain(text).split(';').map(guarded).collect::<Vec<_>>().join(";")
}

fn json(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string_pretty(value)?)
}

/// Gradescope's `results.json`. Its texts are marked as plain, since they quote what students wrote.
#[derive(Serialize)]
struct Results<'a> {
    score: Points,
    output: String,
    output_format: &'static str,
    tests: Vec<ResultsTest<'a>>,
}

#[derive(Serialize)]
struct ResultsTest<'a> {
    name: &'a str,
    score: Points,
    max_score: u32,
    status: &'static str,
    output: &'a str,
    output_format: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    visibility: Option<&'static str>,
}

impl<'a> Results<'a> {
    fn new(rubric: &'a Rubric, grade: &'a Grade<'_>) -> Self {
        let Entry { score, tests, diagnostics, notes, .. } = Entry::new(rubric, grade);
        let tests = tests.into_iter().map(|test| ResultsTest {
            name: test.name,
            score: test.score,
            max_score: test.max_score,
            status: if test.passed { "passed" } else { "failed" },
            output: test.feedback,
            output_format: "text",
            visibility: test.hidden.then_some("hidden"),
        });
        Self {
            score,
            output: [notes, diagnostics].concat().join("\n\n"),
            output_format: "text",
            tests: tests.collect(),
        }
    }
}
