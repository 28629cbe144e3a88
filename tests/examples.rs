//! Everything in the project that is written in Auto: samples, snapshot cases and the manual.
//!
//! In a Markdown page, the words after a code fence say what its block is:
//!
//! | fence | the block |
//! | --- | --- |
//! | `auto` | runs with no diagnostic |
//! | `auto continued` | the same, after the blocks before it |
//! | `auto CODE` | gives that diagnostic |
//! | `output` | is what the block before it prints |
//! | `… file=NAME` | is a file for the rest of the page; with `latin-1` before that, in that encoding |
//! | `console` | has `$ auto …` lines, each followed by what it prints |

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::{Ran, Scratch, auto_in, files, project};

/// The files whose paths contain `$ONLY`, which narrows a run to what one is working on.
fn chosen(paths: impl IntoIterator<Item = PathBuf>) -> impl Iterator<Item = PathBuf> {
    let only = std::env::var("ONLY").unwrap_or_default();
    paths.into_iter().filter(move |path| path.to_string_lossy().contains(&only))
}

fn pages() -> impl Iterator<Item = PathBuf> {
    chosen(files("docs", ".md").into_iter().chain([project().join("README.md")]))
}

#[test]
fn samples_run_clean() {
    for path in chosen(files("samples", ".auto")) {
        if path.components().any(|part| part.as_os_str() == "submissions") {
            continue;
        }
        let is_exercise = fs::read_to_string(&path).unwrap().lines().any(|line| line.starts_with("given "));
        let ran =
            auto_in(project(), &[if is_exercise { "check" } else { "run" }, path.to_str().unwrap()], b"");
        assert_eq!((ran.status, ran.err.as_str()), (0, ""), "{}", path.display());
    }
}

#[test]
fn cases_print_their_snapshots() {
    let mut differing = Vec::new();
    for path in chosen(files("tests/cases", ".auto")) {
        let (folder, name) = (path.parent().unwrap(), path.file_stem().unwrap().to_str().unwrap().to_owned());
        let ran = auto_in(folder, &["run", &format!("{name}.auto")], b"");
        let shown = format!("{}{}exit status {}", ran.out, ran.err, ran.status);
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(folder);
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            settings.bind(|| insta::assert_snapshot!(name, shown))
        }))
        .is_err()
        {
            differing.push(path);
        }
    }
    assert_eq!(differing, Vec::<PathBuf>::new());
}

#[test]
fn the_manual_is_true() {
    let faults: Vec<String> = pages().flat_map(|page| Page::check(&page)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn links_in_the_manual_lead_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String =
            text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2)).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                link.contains("://") || page.with_file_name("").join(link).exists(),
                "{}: {link}",
                page.display()
            );
        }
    }
}

struct Page {
    folder: Scratch,
    /// The program so far, and what it has printed.
    program: String,
    printed: String,
    /// What the last block added to that, with its diagnostics.
    last_output: String,
}

impl Page {
    fn check(path: &Path) -> Vec<String> {
        let mut page = Page {
            folder: Scratch::new(),
            program: String::new(),
            printed: String::new(),
            last_output: String::new(),
        };
        for sample in files("samples", "") {
            page.folder
                .write(sample.strip_prefix(project()).unwrap().to_str().unwrap(), fs::read(&sample).unwrap());
        }
        let text = fs::read_to_string(path).unwrap();
        let mut lines = text.lines().enumerate();
        let mut faults = Vec::new();
        while let Some((index, fence)) = lines.find(|(_, line)| line.starts_with("```")) {
            let block: String = lines
                .by_ref()
                .take_while(|(_, line)| *line != "```")
                .map(|(_, line)| format!("{line}\n"))
                .collect();
            if let Err(fault) = page.block(&fence[3..].split_whitespace().collect::<Vec<_>>(), &block) {
                faults.push(format!("{}:{}: {fault}", path.display(), index + 1));
            }
        }
        faults
    }

    fn block(&mut self, words: &[&str], block: &str) -> Result<(), String> {
        match *words {
            [.., "latin-1", file] => {
                let bytes = block.chars().map(|character| u8::try_from(character).unwrap());
                self.folder.write(&file["file=".len()..], Vec::from_iter(bytes));
            }
            [.., file] if file.starts_with("file=") => drop(self.folder.write(&file["file=".len()..], block)),
            ["auto", ref rest @ ..] => return self.program(rest, block),
            ["output"] => return same(block, &self.last_output),
            ["console"] => {
                for exchange in format!("\n{block}").split("\n$ ").skip(1) {
                    let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    let command = shlex::split(command).unwrap();
                    let arguments: Vec<&str> = command.iter().map(String::as_str).collect();
                    assert_eq!(arguments[0], "auto", "only `auto` runs in a console block");
                    let Ran { out, err, .. } = self.folder.auto(&arguments[1..]);
                    same(expected, &(out + &err))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn program(&mut self, words: &[&str], block: &str) -> Result<(), String> {
        if !words.contains(&"continued") {
            self.program.clear();
            self.printed.clear();
        }
        self.folder.write("example.auto", self.program.clone() + block);
        let flags = words.iter().copied().filter(|word| word.starts_with("--"));
        let ran = self.folder.auto(&["run", "example.auto"].into_iter().chain(flags).collect::<Vec<_>>());
        self.last_output = ran.out.strip_prefix(&self.printed).unwrap_or(&ran.out).to_owned() + &ran.err;
        match words.iter().find(|word| **word != "continued" && !word.starts_with("--")) {
            Some(code) if ran.err.contains(&format!("[{code}]: ")) => Ok(()),
            None if ran.status == 0 && ran.err.is_empty() => {
                self.program += block;
                self.printed = ran.out;
                Ok(())
            }
            wanted => Err(format!(
                "expected {}, but the status is {}:\n{}",
                wanted.unwrap_or(&"a clean run"),
                ran.status,
                ran.err
            )),
        }
    }
}

fn same(expected: &str, printed: &str) -> Result<(), String> {
    let trimmed = |text: &str| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    if trimmed(expected) == trimmed(printed) {
        Ok(())
    } else {
        Err(format!("the page says\n{expected}but it prints\n{printed}"))
    }
}
