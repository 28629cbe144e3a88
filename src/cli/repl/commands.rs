//! The commands that start with a colon.

use std::io::Write;
use std::path::{Path, PathBuf};

use unicode_width::UnicodeWidthStr;

use super::Repl;
use crate::cli::doc;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::{Fault, Outcome};
use crate::formats::{self, Format};
use crate::interpret::{Event, EventContext, Host};
use crate::ir::Statement;
use crate::session::{Input, Status};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Token;
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::value::regular::Regular;
use crate::world::RealWorld;
use crate::{library, print};

/// Each command's name, what follows it, and what it does.
pub const COMMANDS: [(&str, &str, &str); 8] = [
    (":help", "[NAME]", "this list, or what a keyword, a built-in or a diagnostic's code means"),
    (":type", "EXPR", "the type of an expression, which is not run"),
    (":list", "", "the names that are defined"),
    (":load", "FILE", "run a script, or name the machine in another tool's file"),
    (":save", "FILE", "write the definitions as a script"),
    (":draw", "EXPR", "open the picture of a machine or a parse tree"),
    (":reset", "", "forget every definition"),
    (":quit", "", "leave; so does Ctrl-D"),
];

const INTRODUCTION: &str = "Type a definition or an expression, such as

    regex R = /(a|b)*abb/
    minimize(R)
    \"aabb\" in R
    explain dfa(R)

An unfinished input goes on after Enter. Tab completes names and settings, and turns \\eps, \\to and \\Sigma into \
    signs. Ctrl-C stops a computation. `:help pda` shows how to declare a machine of that kind.";

/// Whether a line is a command. Past the first line, `:` could be a symbol, so it must be a known one.
pub fn is_command(line: &str, is_first: bool) -> bool {
    let word = line.split_whitespace().next().unwrap_or("");
    word.starts_with(':') && (is_first || COMMANDS.iter().any(|(name, ..)| *name == word))
}

/// The command that a word names, in full or by its unique beginning.
pub fn named(word: &str) -> Option<&'static (&'static str, &'static str, &'static str)> {
    let word = match word {
        ":exit" => ":quit",
        ":?" | ":doc" => ":help",
        other => other,
    };
    let mut matching = COMMANDS.iter().filter(|(name, ..)| name.starts_with(word));
    matching.next().filter(|_| matching.next().is_none())
}

impl Repl<'_> {
    pub(super) fn command(&mut self, line: &str) -> Outcome<()> {
        let (word, argument) =
            line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let outcome =
            match named(word) {
                None => {
                    let error = Diagnostic::error(Code::UnknownName, format!("there is no command `{word}`"));
                    let near = wording::nearest(word, COMMANDS.map(|(name, ..)| name));
                    Err(error
                        .help(near.map_or("`:help` lists the commands".into(), |it| {
                            format!("did you mean `{it}`?")
                        }))
                        .into())
                }
                Some((name, usage, _)) if argument.is_empty() != usage.is_empty() && *name != ":help" => {
                    Err(Diagnostic::error(
                        Code::WrongArguments,
                        format!("write `{}`", format!("{name} {usage}").trim()),
                    )
                    .into())
                }
                Some((":help", ..)) => self.help(argument),
                Some((":type", ..)) => self.show_type(argument),
                Some((":list", ..)) => self.list(),
                Some((":load", ..)) => self.load(&path(argument)),
                Some((":save", ..)) => self.save(path(argument)),
                Some((":draw", ..)) => self.draw(argument),
                Some((":reset", ..)) => self.reset().map(drop),
                Some(_) => {
                    self.quitting = true;
                    Ok(())
                }
            };
        match outcome {
            Err(Fault::Output(error)) => Err(error.into()),
            Err(fault) => Ok(self.console.complain(&fault.into_diagnostic(&format!("`{word}`")))?),
            Ok(()) => Ok(()),
        }
    }

    fn users_function(&self, name: &str) -> Option<String> {
        let id = (*self.session.environment.scope.functions.get(name)?)?;
        Some(self.session.environment.signatures[id.0].to_string())
    }

    fn help(&mut self, topic: &str) -> Outcome<()> {
        let commands =
            COMMANDS.iter().filter(|(name, ..)| topic.is_empty() || [*name, &name[1..]].contains(&topic));
        let commands: String = commands
            .map(|(name, usage, what)| format!("  {:14}{what}\n", format!("{name} {usage}")))
            .collect();
        let text = match self.users_function(topic) {
            _ if topic.is_empty() => {
                format!("{INTRODUCTION}\n\n{commands}\n{}", library::reference::overview())
            }
            Some(signature) => signature,
            None => doc::entry(topic)
                .or_else(|unknown| if commands.is_empty() { Err(unknown) } else { Ok(commands) })?,
        };
        Ok(self.console.write_prose(&text)?)
    }

    fn show_type(&mut self, text: &str) -> Outcome<()> {
        let builtin =
            library::overloads(text).iter().map(|row| row.signature()).reduce(|all, next| all + "\n" + &next);
        if let Some(signature) =
            self.users_function(text).or(builtin).filter(|_| self.session.value(text).is_none())
        {
            return Ok(writeln!(self.console, "{signature}")?);
        }
        let (name, mut session) = (self.next_input_name(), self.session.clone());
        let (program, diagnostics) =
            session.check(&[Input::Text { name: &name, text }], &self.setup.budget());
        let has_errors = diagnostics.has_errors();
        diagnostics
            .into_sorted()
            .iter()
            .try_for_each(|diagnostic| self.console.report(diagnostic, &session.sources))?;
        match program.statements.last().and_then(|last| last.units.last()).map(|unit| &unit.statement) {
            _ if has_errors => Ok(()),
            Some(Statement::Show(expr)) => Ok(writeln!(self.console, "{}", expr.ty)?),
            _ => {
                Err(Diagnostic::error(Code::Syntax, "`:type` takes an expression, and not a statement")
                    .into())
            }
        }
    }

    fn list(&mut self) -> Outcome<()> {
        let scope = &self.session.environment.scope;
        let alphabet = scope
            .alphabet
            .declared()
            .map(|it| format!("alphabet {{ {} }}", print::spelling::symbols(&it.symbols)));
        let heads: Vec<String> =
            scope.values.iter().map(|(name, binding)| format!("{name}: {}", binding.ty)).collect();
        let width = heads.iter().map(|head| head.width()).max().unwrap_or(0);
        let values = scope.values.keys().zip(&heads).map(|(name, head)| {
            let shown = match self.session.value(name) {
                Some(regex @ Value::Regular(Regular::Regex(_))) => {
                    print::beginning(regex, 60, &Budget::default()).map(|(text, _)| text).ok()
                }
                value => value.map(print::brief),
            };
            format!("{head}{}  {}", " ".repeat(width - head.width()), shown.unwrap_or_default())
        });
        let functions = scope.functions.keys().filter_map(|name| self.users_function(name));
        let lines: Vec<String> = alphabet.into_iter().chain(values).chain(functions).collect();
        Ok(writeln!(
            self.console,
            "{}",
            if lines.is_empty() { "nothing is defined".to_owned() } else { lines.join("\n") }
        )?)
    }

    fn load(&mut self, path: &Path) -> Outcome<()> {
        if Format::of_file(path, &self.setup.budget()).ok().is_none_or(|format| format == Format::Auto) {
            return self.keep(&[Input::File(path)]).map(drop);
        }
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(|it: char| !it.is_alphanumeric(), "_");
        let name =
            if matches!(tokenize(&stem)[..], [only] if only.token == Token::Name) { &stem } else { "M" };
        self.keep(&[Input::Import { name, path }]).map(drop)
    }

    fn save(&mut self, mut path: PathBuf) -> Outcome<()> {
        if path.extension().is_none() {
            path.set_extension("auto");
        }
        if Format::is_foreign(&path) {
            let error =
                Diagnostic::error(Code::UnknownFormat, "`:save` writes the definitions as a `.auto` script");
            return Err(error
                .help(format!(
                    "to write one value in this format, call `save(A, {})`",
                    print::string(&path.to_string_lossy())
                ))
                .into());
        }
        let script = self.journal.script(&self.session.environment, &path);
        formats::replace_file(&RealWorld, &path, |out| Ok(out.write_all(script.as_bytes())?))?;
        Ok(writeln!(self.console, "saved the definitions in {}", path.display())?)
    }

    fn draw(&mut self, text: &str) -> Outcome<()> {
        let (name, budget) = (self.next_input_name(), self.setup.budget());
        let mut kept = None;
        let mut keep = |event: Event<'_>, context: EventContext<'_>| {
            let Event::Value(value) = event else { return self.console.handle(event, context) };
            kept = Some(value.clone());
            Ok(())
        };
        if self.session.clone().run(&[Input::Text { name: &name, text }], &budget, &mut keep)?
            != Status::Success
        {
            return Ok(());
        }
        let value = kept.ok_or_else(|| {
            Diagnostic::error(Code::TypeMismatch, "`:draw` takes an expression that has a value")
        })?;
        let picture = super::draw::draw(&value, &budget)?;
        Ok(writeln!(self.console, "the picture is in {}", picture.display())?)
    }
}

/// A path as it was typed: perhaps in quotes, perhaps under `~`.
pub fn path(typed: &str) -> PathBuf {
    let bare = typed.trim_matches(crate::syntax::quoted::is_quote);
    let under_home =
        Path::new(bare).strip_prefix("~").ok().and_then(|rest| Some(dirs::home_dir()?.join(rest)));
    under_home.unwrap_or_else(|| bare.into())
}
