//! The table against its reference page, whose examples run with the manual's.

use super::{AREAS, reference};

#[test]
fn every_name_is_documented_with_an_example_in_each_area() {
    for (heading, tables) in AREAS {
        let mut seen = Vec::new();
        for row in tables.iter().copied().flatten() {
            assert!(
                seen.contains(&row.name) || !(row.doc.is_empty() || row.example.is_empty()),
                "{heading}: {}",
                row.name
            );
            seen.push(row.name);
        }
    }
}

#[test]
fn the_facts_about_a_name_are_on_one_row() {
    for row in super::rows().filter(|row| !row.facts.is_empty()) {
        assert_eq!(row.facts, super::facts(row.name), "{}", row.name);
    }
}

#[test]
fn the_reference_page_is_made_from_the_table() {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/library.md");
    let page = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let current = page.split("\n## ").next().unwrap().to_owned() + &reference::markdown();
    if std::env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        std::fs::write(path, current).unwrap();
    } else {
        assert!(
            page == current,
            "docs/library.md is out of date: run `INSTA_UPDATE=always cargo test --lib library`"
        );
    }
}
