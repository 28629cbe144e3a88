//! `--report`: writes the record of a run as a page or a sheet.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic};
use crate::document::Report;
use crate::fault::Outcome;
use crate::theory::budget::{Budget, Stop};
use crate::world::RealWorld;
use crate::{formats, render};

pub struct Destination<'a> {
    path: &'a Path,
    render: fn(&Report, &Budget) -> Result<String, Stop>,
}

impl<'a> Destination<'a> {
    pub fn new(path: &'a Path) -> Result<Self, Diagnostic> {
        let name = path.display().to_string();
        let render = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "html" | "htm" => render::html::report,
            "tex" => render::latex::report,
            _ => {
                let error =
                    Diagnostic::error(Code::UnknownFormat, format!("`{name}` names no format of a report"));
                return Err(error
                    .about_file(name)
                    .help("end it in `.html` for a page, or `.tex` for a LaTeX sheet"));
            }
        };
        Ok(Self { path, render })
    }

    pub fn write(&self, report: &Report, budget: &Budget) -> Outcome<()> {
        budget.begin("drawing");
        let text = (self.render)(report, budget)?;
        formats::replace_file(&RealWorld, self.path, |out| Ok(out.write_all(text.as_bytes())?))
    }
}
