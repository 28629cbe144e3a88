//! `:draw` at the REPL.

use std::io::Write;
use std::path::PathBuf;

use crate::diagnostic::{Code, Diagnostic};
use crate::fault::{self, Outcome};
use crate::formats::{self, Format};
use crate::theory::budget::Budget;
use crate::value::Value;

/// Writes the picture to a new temporary file, asks the desktop to open it, and returns its path.
pub fn draw(value: &Value, budget: &Budget) -> Outcome<PathBuf> {
    let mut picture = Vec::new();
    formats::write(value, Format::Svg, &mut picture, budget)?;
    let saved = tempfile::Builder::new().prefix("auto-").suffix(".svg").tempfile().and_then(|mut file| {
        file.write_all(&picture)?;
        Ok(file.keep()?.1)
    });
    let path = saved.map_err(|error| {
        let (folder, cause) = (std::env::temp_dir(), fault::cause(&error));
        Diagnostic::error(
            Code::UnwritableFile,
            format!("cannot write a picture in `{}`: {cause}", folder.display()),
        )
    })?;
    // With no desktop there is no viewer, and the path is still of use.
    _ = open::that_detached(&path);
    Ok(path)
}
