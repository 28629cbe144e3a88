//! Classes as they arrive: zip files, and the names that learning systems and students give.

use std::io::{Cursor, Write};

use super::{Marks, course, grade};

const TWO: &str = "alphabet { a, b }\ngiven regex Q1\ngiven grammar Q2\n\
    test \"one\" { assert Q1 == /Σ*ab/ }\ntest \"two\" 2 { assert words(Q2, 4) == [ε, \"ab\", \"aabb\"] }";
const ONE: &str = "alphabet { a, b }\ngiven regex Q1\ntest \"one\" { assert Q1 == /Σ*ab/ }";
const Q1: &str = "(a+b)*ab\n";
const Q2: &str = "S -> aSb | ε\n";

fn zipped<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(contents.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn flat_names_are_grouped_by_student() {
    let files = [
        ("1234-55 - Di Four - Sep 5, 2024 1030 AM - hw3_q1.txt", Q1),
        ("Cy Three_77_assignsubmission_file_/Q2.txt", Q2),
        ("Cy Three_77_assignsubmission_onlinetext_/onlinetext.html", "<p>done</p>"),
        ("HW_eve_attempt_2024-09-05-10-30-00.txt", "Name: eve"),
        ("HW_eve_attempt_2024-09-05-10-30-00_Question 1.txt", Q1),
        ("HW_fay_attempt_2024-09-05-10-31-00.txt", "Name: fay"),
        ("grades.csv", "name,points"),
        ("index.html", "<html>"),
        ("one_101_9101_Q1.txt", "ab"),
        ("one_101_9102_Q2.txt", Q2),
        ("one_LATE_101_9300_Q1-1.txt", Q1),
        ("six_q1.txt", Q1),
        ("six_q2.txt", Q2),
        ("two_102_text.html", "<p>sorry</p>"),
        ("two_103_9104_all.auto", "regex Q1 = /Σ*ab/\ngrammar Q2 { S -> aSb | ε }"),
    ];
    let folder = course(TWO, &files);
    folder.write("class.zip", zipped(&files));
    for class in ["class", "class.zip"] {
        let marks = Marks::of(&folder, &[class]);
        let expected = [
            ("Di Four", 1.0),
            ("Cy Three", 2.0),
            ("eve", 1.0),
            ("fay", 0.0),
            ("one", 3.0),
            ("six", 3.0),
            ("two_102", 0.0),
            ("two_103", 3.0),
        ];
        assert_eq!(marks.rows(), expected);
        assert_eq!(
            marks.notes("one"),
            ["as `Q1`, `one_LATE_101_9300_Q1-1.txt` was marked, and not `one_101_9101_Q1.txt`"]
        );
    }
}

#[test]
fn a_document_alone_is_named_as_the_rest_of_its_class() {
    let files = [("cy_13_57_Q1.txt", Q1), ("di_14_58_answers.pdf", "%PDF")];
    assert_eq!(Marks::of(&course(TWO, &files), &["class"]).rows(), [("cy", 1.0), ("di", 0.0)]);
}

#[test]
fn names_that_only_look_flat_stay_apart() {
    let names = [
        "cs_301_2024_ann.txt",
        "cs_301_2024_bo.txt",
        "cy_q1.txt",
        "di_q1.txt",
        "hw_1_1_eve.txt",
        "hw_1_2_fay.txt",
    ];
    let marks = Marks::of(&course(ONE, &names.map(|name| (name, Q1))), &["class"]);
    assert_eq!(marks.rows(), names.map(|name| (name, 1.0)));
}

#[test]
fn a_file_is_known_by_its_name_and_its_content() {
    let jflap = "<structure><type>re</type><expression>(a+b)*ab</expression></structure>";
    let folder = course(
        TWO,
        &[
            ("export/a/hw3_q1.xml", jflap),
            ("export/a/Q2 (1).auto.txt", "grammar G { S -> ab }\ngrammar H { S -> aSb | ε }"),
            ("export/b/Q1.pdf", "%PDF-1.4"),
            ("export/b/Q1.jff.txt", jflap),
            ("export/b/Q12.txt", Q2),
            ("export/c/scan.pdf", "%PDF-1.4"),
            ("export/submission_metadata.yml", "a: 1"),
        ],
    );
    let marks = Marks::of(&folder, &["class"]);
    assert_eq!(marks.rows(), [("a", 3.0), ("b", 1.0), ("c", 0.0)]);
    assert_eq!(marks.notes("a"), ["as `Q2`, `H` on line 2 of `Q2 (1).auto.txt` was marked"]);
    marks.assert_lost("c", "`scan.pdf`");
    assert_eq!(Marks::of(&folder, &["class/export/a"]).rows(), [("a", 3.0)]);
}

#[test]
fn a_bad_archive_is_refused_by_name_and_the_rest_are_graded() {
    let answer = || ("Q1.txt", Q1.as_bytes().to_vec());
    let nested = (0..3).fold(zipped(&[answer()]), |inner, _| zipped(&[("inner.zip", inner)]));
    let mut large = zipped(&[answer()]);
    // The size that the directory of the archive claims for its first file.
    let size = large.windows(4).position(|it| it == b"PK\x01\x02").unwrap() + 24;
    large[size..size + 4].copy_from_slice(&(1u32 << 30).to_le_bytes());
    let names: Vec<String> = (0..2001).map(|number| format!("{number}.txt")).collect();
    let many = zipped(&Vec::from_iter(names.iter().map(|name| (&**name, ""))));
    let students = [
        ("cut.zip", zipped(&[answer()])[..40].to_vec(), "`cut.zip` is refused: it is damaged"),
        ("deep.zip", nested, "`inner.zip` is refused: archives lie more than 3 deep"),
        ("large.zip", large, "`large.zip` is refused: it unpacks to more than 64 MB"),
        ("many.zip", many, "`many.zip` is refused: it has more than 2,000 files"),
        (
            "out.zip",
            zipped(&[answer(), ("../x.txt", Vec::new())]),
            "`out.zip` is refused: the path `../x.txt` leads out",
        ),
        ("peek.zip", zipped(&[("Q1.auto", "import \"../right.txt\" as Q1")]), "error[forbidden]"),
    ];
    let mut files = Vec::from_iter(students.iter().map(|(name, zip, _)| (*name, zip.clone())));
    let own = zipped(&[
        ("hw/Q1.auto", "import \"../lib/all.auto\"\nregex Q1 = /{All}ab/"),
        ("lib/all.auto", "regex All = /Σ*/"),
        ("__MACOSX/._Q1.auto", ""),
    ]);
    files.extend([("right.txt", answer().1), ("right.zip", own)]);
    let folder = course(ONE, &[]);
    files.iter().for_each(|(name, contents)| drop(folder.write(&format!("class/{name}"), contents)));
    folder.write("class.zip", zipped(&files));
    for class in ["class", "class.zip"] {
        let marks = Marks::of(&folder, &[class]);
        students.iter().for_each(|(name, _, cause)| marks.assert_lost(name, cause));
        assert_eq!((marks.score("right.txt"), marks.score("right.zip")), (1, 1));
    }
    assert_eq!(
        Marks::of(&folder, &["class/right.zip", "class/cut.zip"]).rows(),
        [("right.zip", 1.0), ("cut.zip", 0.0)]
    );

    folder.write("class.zip", zipped(&[("a.txt", Q1), ("b.txt", Q1), ("/etc/c.txt", Q1)]));
    let ran = grade(&folder, &["class.zip"]);
    assert!(ran.out.contains("2 with full marks") && ran.err.contains("`/etc/c.txt` leads out"), "{ran:?}");
    assert_eq!(grade(&folder, &["class/cut.zip"]).status, 2);
}
