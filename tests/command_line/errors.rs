//! How the command line reports mistakes in its arguments and input files.

use crate::support::{Folder, allot};

#[test]
fn check_counts_what_is_there_and_lists_every_problem() {
    let folder = Folder::generated(5);
    let summary = folder.run("check");
    assert!(
        summary.contains("courses   8\nsections  12\n") && summary.contains("5, of whom 1 gave no"),
        "{summary}"
    );

    folder.write(
        "courses",
        &folder.read("courses").replacen("Mon Wed", "Someday", 1),
    );
    folder.write(
        "bids",
        "student,bundle,value\ns001,DEPT 999,3\nnobody,DEPT 102,-1\n",
    );
    for command in ["check", "ask", "allocate"] {
        let output = folder.try_run(command, 1);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && output.stdout.is_empty());
        let places = [
            "courses.csv, row 2, column days",
            "row 2, column bundle",
            "row 3, column student",
            "row 3, column value",
        ];
        assert!(
            places.iter().all(|place| errors.contains(place)),
            "{errors}"
        );
    }
}

#[test]
fn mistakes_on_the_command_line_are_explained() {
    let folder = Folder::generated(3);
    let cases = [
        (
            "allocate --rule lottery",
            "choose welfare, budgets or auction",
        ),
        ("ask --count 0", "1..=1000"),
        (
            "allocate --report missing/report.json",
            "Name a file in a folder that exists",
        ),
    ];
    for (line, remedy) in cases {
        let output = folder.try_run(line, 1);
        assert!(
            !output.status.success() && String::from_utf8(output.stderr).unwrap().contains(remedy),
            "{line}"
        );
    }
    for (command, flag) in [
        ("serve", "--data"),
        ("demo", "--listen"),
        ("check", "FOLDER"),
        ("ask", "--count"),
        ("allocate", "--report"),
    ] {
        assert!(
            String::from_utf8(allot().args([command, "--help"]).output().unwrap().stdout)
                .unwrap()
                .contains(flag)
        );
    }
}

#[test]
fn an_error_shows_the_row_of_the_glossary_that_answers_it() {
    let folder = Folder::with(&[
        ("courses", "Code,Time\nA,B2\nB,B2\n"),
        ("students", "Student ID\n007\n"),
        ("ratings", "student,course,rating\n007,A,5\n007,B,9\n"),
    ]);
    let mut glossary = String::from("file,column,text,means\n");
    for means in ["30", "Mon 9-10 AM"] {
        let errors = String::from_utf8(
            allot()
                .arg("check")
                .arg(folder.file(""))
                .output()
                .unwrap()
                .stderr,
        )
        .unwrap();
        let rows: Vec<&str> = errors
            .lines()
            .filter_map(|line| Some(line.split_once("with: ")?.1))
            .collect();
        assert_eq!(rows.len(), 1, "{errors}");
        glossary += &(rows[0].replace('…', means) + "\n");
        folder.write("glossary", &glossary);
    }
    assert_eq!(
        folder.run("allocate"),
        "student,name,email,course,section,title\n007,,,B,,\n"
    );
}
