//! From a form's export to an allocation, with `tidy`, `check` and `--max-courses`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::survey::say;
use crate::support::{Folder, Row, rows};

/// The only best allocation gives the first pupil their second choice, and the others their first.
const FORM: &str = "\
Timestamp,Email Address,1st choice,2nd choice
1/20/2027 9:00:00,a@example.edu,Clay,Kites
1/20/2027 9:01:00,b@example.edu,Clay,=Drums
1/20/2027 9:02:00,c@example.edu,=Drums,Clay
";

fn seats(allocation: &str) -> Vec<String> {
    let seat = |row: &Row| format!("{} {}", row["student"], row["course"]);
    rows(allocation).iter().map(seat).collect()
}

/// A folder with a copy of the files in another.
fn copy_of(path: &Path) -> Folder {
    let folder = Folder::with(&[]);
    for entry in std::fs::read_dir(path).unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(
            entry.path(),
            folder.file(entry.file_name().to_str().unwrap()),
        )
        .unwrap();
    }
    folder
}

fn stderr_of_refusal(folder: &Folder, line: &str) -> String {
    let output = folder.try_run(line, 1);
    assert!(
        !output.status.success() && output.stdout.is_empty(),
        "{line}"
    );
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_form_alone_is_tidied_into_a_round() {
    let form = Folder::with(&[("ratings", FORM)]);
    assert!(stderr_of_refusal(&form, "allocate").contains("there is no courses file"));
    form.run("tidy out");
    assert!(stderr_of_refusal(&form, "tidy out").contains("is not empty"));

    let round = copy_of(&form.file("out"));
    let courses = round.read("courses");
    assert_eq!(
        courses,
        "\u{feff}course,capacity\nClay,\n'=Drums,\nKites,\n"
    );
    round.write("courses", &courses.replace(",\n", ",1\n"));
    assert!(stderr_of_refusal(&round, "allocate").contains("--max-courses"));
    let allocation = round.run("allocate --max-courses 1");
    assert_eq!(
        seats(&allocation),
        [
            "a@example.edu Kites",
            "b@example.edu Clay",
            "c@example.edu '=Drums"
        ]
    );

    let report = round.run("check --max-courses 1");
    assert!(
        report.contains("students  3,") && report.contains("  2nd choice     -> choice 2\n"),
        "{report}"
    );

    round.run("tidy clean --max-courses 1");
    let clean = copy_of(&round.file("clean"));
    assert!(clean.read("ratings").contains("a@example.edu,Kites,,80\n"));
    assert_eq!(clean.run("allocate"), allocation);
}

#[test]
fn max_courses_fills_only_the_blanks() {
    let folder = Folder::with(&[
        ("courses", "course,capacity\nA,9\nB,9\n"),
        ("students", "student,max_courses\ns1,\ns2,2\n"),
        (
            "ratings",
            "student,course,rating\ns1,A,9\ns1,B,5\ns2,A,9\ns2,B,5\n",
        ),
    ]);
    assert_eq!(
        seats(&folder.run("allocate --max-courses 1")),
        ["s1 A", "s2 A", "s2 B"]
    );
}

/// Each case is a round folder with the only best allocation, or with the words that a refusal of
/// it must hold. They are not part of the project, so the test is skipped when they are absent.
#[test]
fn files_as_schools_save_them_are_read_right_or_asked_about() {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/cases");
    let root = PathBuf::from(std::env::var_os("ALLOT_CASES").unwrap_or(default.into()));
    if !root.is_dir() {
        return say("skipped: the file cases are not here; ALLOT_CASES names their folder".into());
    }
    let subfolders = |path: PathBuf| {
        let entries = std::fs::read_dir(path)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        entries.filter(|path| path.is_dir())
    };
    let cases: Vec<PathBuf> = subfolders(root).flat_map(subfolders).collect();
    assert!(!cases.is_empty());
    for case in cases {
        check_case(&case);
    }
}

fn check_case(path: &Path) {
    let read = |name: &str| std::fs::read_to_string(path.join(name)).unwrap();
    let case: Value = serde_json::from_str(&read("case.json")).unwrap();
    let texts = |key: &str| -> Vec<&str> {
        case[key]
            .as_array()
            .unwrap()
            .iter()
            .map(|text| text.as_str().unwrap())
            .collect()
    };
    let line = format!("allocate {}", texts("args").join(" "));
    let output = copy_of(&path.join("in")).try_run(line.trim(), 1);
    if !output.status.success() {
        let said = String::from_utf8(output.stderr).unwrap().to_lowercase();
        let names_cause = texts("names")
            .iter()
            .any(|word| said.contains(&word.to_lowercase()));
        assert!(case["outcome"] != "read" && names_cause, "{path:?}: {said}");
        return;
    }
    assert_ne!(case["outcome"], "ask", "{path:?}");
    let mut got = rows(&String::from_utf8(output.stdout).unwrap());
    got.retain(|row| !row["course"].is_empty());
    let expected = rows(&read("expected.csv"));
    assert_eq!(got.len(), expected.len(), "{path:?}");
    for seat in expected {
        let is_given = got.iter().any(|row| {
            ["student", "email", "name"]
                .iter()
                .any(|&column| row[column] == seat["student"])
                && row["course"] == seat["course"]
                && ["*", &row["section"]].contains(&seat["section"].as_str())
        });
        assert!(is_given, "{path:?}: {seat:?}");
    }
}
