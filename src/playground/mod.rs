//! What the page in `web/` asks of the core, as JSON. `web/src/protocol.ts` has the other end.
//!
//! Each request brings the whole text, so the page may end a worker and start another at any time.
//! Offsets are in UTF-16 units of that text, as the page's editor counts them.

mod editor;
mod exercise;
mod machine;
mod results;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use self::editor::Editor;
use self::machine::Machine;
use crate::diagnostic::{Diagnostics, Style, render};
use crate::fault::{Fault, Outcome};
use crate::formats::{self, Format};
use crate::ide::drawing::Change;
use crate::interpret::{Event, EventContext};
use crate::session::{Input, Session};
use crate::theory::budget::Budget;
use crate::world::MemoryWorld;

/// What diagnostics call the text in the editor.
const SCRIPT: &str = "playground.auto";
/// WebAssembly has four gigabytes at most, and a phone far less.
const MOST_BYTES: usize = 1 << 30;

/// The error is for the reader.
type Answer = Result<Json, String>;

pub struct Playground {
    clock: fn() -> Duration,
    memory_in_use: fn() -> usize,
    /// What the reader has dropped on the page, for `import` to find.
    files: Vec<(String, Vec<u8>)>,
    /// What the last requests have worked out, which the next will most likely need.
    editor: Option<Editor>,
    machine: Option<Machine>,
}

#[derive(Deserialize)]
struct Request {
    source: String,
    /// The time limit, if there is one.
    seconds: Option<u64>,
    #[serde(flatten)]
    question: Question,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Question {
    Analyse,
    Complete {
        at: usize,
    },
    Hover {
        at: usize,
    },
    Format,
    Locate {
        machine: String,
        from: String,
        to: Option<String>,
    },
    Draw {
        machine: String,
        change: Change,
    },
    Picture {
        machine: String,
    },
    Verdict {
        machine: String,
        word: String,
    },
    /// `choices` are the rules that the reader has picked, each with the step that it follows.
    Frames {
        machine: String,
        word: String,
        choices: Vec<(u64, u32)>,
        from: u64,
        count: u64,
    },
    Export {
        machine: String,
        extension: String,
    },
    Results,
    Open {
        file: String,
    },
    /// The source is an exercise.
    Exercise,
    Grade {
        exercise: String,
    },
}

impl Playground {
    pub fn new(clock: fn() -> Duration, memory_in_use: fn() -> usize) -> Self {
        Self { clock, memory_in_use, files: Vec::new(), editor: None, machine: None }
    }

    pub fn add_file(&mut self, name: String, contents: Vec<u8>) {
        self.files.retain(|file| file.0 != name);
        self.files.push((name, contents));
        (self.editor, self.machine) = (None, None);
    }

    /// `{"ok": …}` or `{"error": "…"}`.
    pub fn answer(&mut self, request: &str) -> String {
        let request = serde_json::from_str(request).map_err(|error| error.to_string());
        match request.and_then(|request| self.dispatch(request)) {
            Ok(answer) => json!({ "ok": answer }),
            Err(error) => json!({ "error": error }),
        }
        .to_string()
    }

    fn dispatch(&mut self, Request { source, seconds, question }: Request) -> Answer {
        let world = Arc::new(MemoryWorld::with_clock(self.clock));
        self.files.iter().for_each(|(name, contents)| world.insert(name, contents));
        let mut budget = Budget::in_world(world.clone()).with_memory_limit(MOST_BYTES, self.memory_in_use);
        if let Some(seconds) = seconds {
            budget = budget.with_timeout(Duration::from_secs(seconds));
        }
        let budget = &budget;
        match question {
            Question::Analyse => Ok(self.editor(source, budget).analyse()),
            Question::Complete { at } => Ok(self.editor(source, budget).complete(at, budget)),
            Question::Hover { at } => Ok(self.editor(source, budget).hover(at)),
            Question::Format => self.editor(source, budget).format(),
            Question::Locate { machine, from, to } => {
                Ok(self.editor(source, budget).locate(&machine, &from, to))
            }
            Question::Draw { machine, change } => self.editor(source, budget).draw(&machine, &change, budget),
            Question::Picture { machine } => told(self.machine(source, machine, budget)?.picture(budget)),
            Question::Verdict { machine, word } => {
                told(self.machine(source, machine, budget)?.verdict(word, budget))
            }
            Question::Frames { machine, word, choices, from, count } => told(
                self.machine(source, machine, budget)?.frames(word, &choices, from..from + count, budget),
            ),
            Question::Export { machine, extension } => {
                told(self.machine(source, machine, budget)?.export(&extension, budget))
            }
            Question::Results => {
                // Saying that the time is up takes time too.
                let drawing =
                    Budget::in_world(world.clone()).with_memory_limit(MOST_BYTES, self.memory_in_use);
                let mut results = told(results::of(&source, budget, &drawing))?;
                results["saved"] = results::saved(&world, &self.files);
                Ok(results)
            }
            Question::Open { file } => open(Path::new(&file), budget),
            Question::Exercise => exercise::describe(&source, &world, budget),
            Question::Grade { exercise } => exercise::grade(&exercise, &source, &world, budget),
        }
    }

    fn editor(&mut self, source: String, budget: &Budget) -> &Editor {
        self.editor.take_if(|editor| editor.source != source);
        self.editor.get_or_insert_with(|| Editor::new(source, budget))
    }

    fn machine(&mut self, source: String, name: String, budget: &Budget) -> Result<&mut Machine, String> {
        let machine = match self.machine.take() {
            Some(same) if same.source == source && same.name == name => same,
            earlier => told(Machine::new(source, name, earlier, budget))?,
        };
        Ok(self.machine.insert(machine))
    }
}

/// With any fault as a sentence.
fn told<T>(outcome: Outcome<T>) -> Result<T, String> {
    outcome.map_err(|fault: Fault| {
        let error = fault.into_diagnostic("this");
        Vec::from_iter([&error.message].into_iter().chain(&error.notes).cloned()).join("; ")
    })
}

/// The text of a script, or the machine in another tool's file as source, with any warnings about it.
fn open(path: &Path, budget: &Budget) -> Answer {
    let (mut session, mut remarks) = (Session::default(), String::new());
    if Format::of_file(path, budget).is_ok_and(|format| format == Format::Auto) {
        let found = &mut Diagnostics::default();
        let file = formats::read_source(path, &mut session.sources, budget, found)
            .map_err(|it| it.message.clone())?;
        return Ok(json!({ "source": file.text, "remarks": remarks }));
    }
    let mut keep_remarks = |event: Event<'_>, context: EventContext<'_>| {
        if let Event::Diagnostic(found) = event {
            remarks += &render(found, context.sources, Style::Plain, false);
        }
        Ok(())
    };
    told(session.run(&[Input::Import { name: "M", path }], budget, &mut keep_remarks))?;
    let Some(value) = session.value("M") else { return Err(remarks) };
    Ok(json!({ "source": told(machine::written(value, Format::Auto, budget))?, "remarks": remarks }))
}
