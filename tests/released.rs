//! What was released keeps working.
//!
//! `released/format-1.json` was made with the command of commit 196e276. It has that commit's samples, its manual's
//! examples, and files that it wrote in each format, with a script that holds them to their machines. For
//! each script it has what was printed, unless that was a working or a machine, whose layout may improve.

mod common;

use std::collections::BTreeMap;

use common::{Scratch, project};

#[derive(serde::Deserialize)]
struct Release {
    files: BTreeMap<String, String>,
    scripts: BTreeMap<String, Option<String>>,
}

#[test]
fn its_scripts_still_run_and_its_files_still_open() {
    let text = std::fs::read_to_string(project().join("tests/released/format-1.json")).unwrap();
    let (release, folder) = (serde_json::from_str::<Release>(&text).unwrap(), Scratch::new());
    release.files.iter().for_each(|(path, text)| drop(folder.write(path, text)));
    let faults = release.scripts.iter().filter_map(|(script, printed)| {
        let ran = folder.auto(&["run", script]);
        let is_kept = ran.status == 0 && printed.as_ref().is_none_or(|printed| *printed == ran.out);
        (!is_kept).then(|| format!("{script}:\n{}{}", ran.out, ran.err))
    });
    assert_eq!(faults.collect::<String>(), "");
}
