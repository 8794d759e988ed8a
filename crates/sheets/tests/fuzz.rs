//! Reads randomly mangled files, and checks what must hold for any input:
//!
//! - The reader does not panic.
//! - A refusal has an error. Every problem names one of the files, and says something.
//! - What is accepted is sound, and is the same after being written and read again.
//!
//! A reader that refused everything would pass those checks. So each test also states what share of
//! its cases must be accepted, and one test changes only what must make no difference. The shares
//! are measured, with a margin, and may need moving when the reader learns a new spelling.
//!
//! `ALLOT_FUZZ=100` runs a hundred times as many cases.

use std::collections::HashSet;
use std::ops::Range;
use std::panic;

use allot_engine::Rule;
use allot_sheets::{Contents, Kind, Problem, Section, Severity, Source, fold, read, round_files};
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedMutRandom, IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

const CASES: u64 = 300;

/// The templates that every case starts from.
const KINDS: [Kind; 5] = [
    Kind::Courses,
    Kind::Students,
    Kind::Ratings,
    Kind::Bids,
    Kind::Rankings,
];

/// The templates that some tests add.
const FURTHER_KINDS: [Kind; 3] = [Kind::Eligibility, Kind::Placements, Kind::Pairings];

// The fragments that random cells are made of, separated by `|`.
const DAYS: &str = "Mon|Tue|Wed|Thu|Fri|Sat|Sun|M|T|W|R|Th|F|Su|Mo|Di|Do|tues|Thursday|TBA|daily|\
                    -|–|/|,|;|&| | and |.|1|7|İ|ß|é";
const TIMES: &str = "0|1|9|09|12|13|23|24|25|00|30|59|60|:|.|h|-|–| |am|pm|a.m.|P|noon|Uhr|0.375|\
                     1e9|99999999999999999999|٣|½|Mon |;";
const BUNDLES: &str =
    "DEPT 101|DEPT 202|DEPT 303|dept|101|/|/01|/02|/1|/L1|+| + | |,|;|\u{a0}|İ|'|=";
const HEADERS: &str = "course|Course Code|section|capacity|Seats|days|start|end|meets|time|title|\
                       student|rating|\n|,|;|\t|\"|sep=|\u{feff}| |\r|#|(|é";

#[test]
fn random_days() {
    fuzz(0.18..0.35, |rng, sources| {
        let cell = format!("\"{}\"", random_text(rng, DAYS));
        replace(file(sources, Kind::Courses), "Mon Wed", &cell);
    });
}

#[test]
fn random_times() {
    fuzz(0.001..0.05, |rng, sources| {
        let time = ["09:00", "14:15"].choose(rng).unwrap();
        replace(file(sources, Kind::Courses), time, &random_text(rng, TIMES));
    });
}

/// Ranges whose ends are each a time of some sort, in either order.
#[test]
fn random_time_ranges() {
    fuzz(0.08..0.22, |rng, sources| {
        let start = random_clock(rng);
        let end = random_clock(rng);
        let cells = if rng.random() {
            format!("{start},{end}")
        } else {
            format!("{start}-{end},")
        };
        replace(file(sources, Kind::Courses), "09:00,10:15", &cells);
    });
}

#[test]
fn random_days_and_times_in_one_cell() {
    fuzz(0.12..0.3, |rng, sources| {
        let mut cell = String::new();
        for part in ["Mon Wed", " ", "09:00", "-", "10:15"] {
            if rng.random_bool(0.7) {
                cell += part;
            } else {
                cell += &random_text(rng, &format!("{DAYS}|{TIMES}"));
            }
        }
        let catalogue = format!(
            "course,section,capacity,meets\n\
             DEPT 101,01,9,\"{cell}\"\nDEPT 101,02,9,\nDEPT 202,01,9,\n"
        );
        file(sources, Kind::Courses).bytes = catalogue.into();
    });
}

#[test]
fn random_bundles() {
    fuzz(0.001..0.05, |rng, sources| {
        let cell = format!("\"{}\"", random_text(rng, BUNDLES));
        replace(
            file(sources, Kind::Bids),
            "DEPT 101/02 + DEPT 202/01",
            &cell,
        );
    });
}

/// Few random texts are bundles at all, so these are made of labels that are right or nearly so.
#[test]
fn random_lists_of_labels() {
    const LABELS: [&str; 7] = [
        "DEPT 101/01",
        "dept 101/2",
        "DEPT 202",
        "202",
        "DEPT 303 / L1",
        "DEPT 101",
        "DEPT 101/3",
    ];
    fuzz(0.25..0.65, |rng, sources| {
        let labels: Vec<&str> = (0..rng.random_range(1..=3))
            .map(|_| *LABELS.choose(rng).unwrap())
            .collect();
        let cell = labels.join(if rng.random() { " + " } else { "+" });
        replace(
            file(sources, Kind::Bids),
            "DEPT 101/02 + DEPT 202/01",
            &cell,
        );
    });
}

#[test]
fn random_headers() {
    fuzz(0.25..0.5, |rng, sources| {
        let source = sources.choose_mut(rng).unwrap();
        let header = source.kind.template().lines().next().unwrap();
        let captions: Vec<&str> = header.split(',').collect();
        let caption = captions.choose(rng).unwrap();
        let text = random_text(rng, HEADERS);
        let replacements = [format!("{text}{caption}"), format!("{caption}{text}"), text];
        replace(source, caption, replacements.choose(rng).unwrap());
    });
}

#[test]
fn random_bytes() {
    fuzz(0.1..0.3, |rng, sources| {
        sources.extend(templates(&FURTHER_KINDS));
        let bytes = &mut sources.choose_mut(rng).unwrap().bytes;
        for _ in 0..rng.random_range(1..4) {
            let start = rng.random_range(0..bytes.len());
            let end = bytes.len().min(start + rng.random_range(0..4));
            let byte = if rng.random() {
                rng.random()
            } else {
                *bytes.choose(rng).unwrap()
            };
            bytes.splice(start..end, [byte]);
        }
    });
}

#[test]
fn random_cells_in_forms() {
    const FORMS: [&str; 4] = [
        "Timestamp,Email,1st choice,2nd choice\n1/20/2027 9:00:00,s001@example.edu,Course 101,DEPT 404\n\
         1/21/2027 9:00:00,s002@example.edu,DEPT 202,Course 101",
        "Name,Rank [DEPT 101],Rank [DEPT 202],Rank [DEPT 303]\nStudent 001,1,2,3\nStudent 002,,1,2",
        "ID,Put them in order\ns001,DEPT 101;DEPT 202;\ns002,DEPT 303;DEPT 101;",
        "Student ID,Elective,Points\ns001,DEPT 101,700\ns001,DEPT 202,300\ns002,DEPT 202,1000",
    ];
    const CELLS: &str = "DEPT 101|Course 202|s001|Student 002|1|0|4294967295|2nd|choice|Rank|No|Love it|x|\
                         [|]|(|)| - |;| |é|İ|½|@|#|Monday|13/1/2027|9:00|&amp;";
    assert_accepted(Kind::Ratings, &FORMS);
    fuzz(0.2..0.6, |rng, sources| {
        file(sources, Kind::Ratings).bytes = with_a_random_cell(rng, &FORMS, CELLS).into();
    });
}

#[test]
fn random_cells_in_exports() {
    const EXPORTS: [&str; 4] = [
        "Term,Section Name,Status,Type,Cap,Units,Schedule\nFall,DEPT 101-01,Open,LEC,9,1-3,1/18/2027-3/5/2027 MW 9:00-9:50 Hall F\n\
         Fall,DEPT 101-02,Open,LEC,9,3,TR 9:00-9:50\nFall,DEPT 202-01,Cancelled,LAB,9,3,TBA",
        "Kurs,Gruppe,Plätze,Tag,Stunde\nDEPT 101,01,9,Mo,1-2\nDEPT 101,02,9,Di,3\nDEPT 202,01,9,Mi,2",
        "Code,Sec,Seats,Mon,Tue,Wed,Start,Duration\nDEPT 101,01,9,Y,N,Y,09:00,50\nDEPT 101,02,9,N,Y,N,10:00,75\nDEPT 202,01,9,N,N,Y,13:00,90",
        "Code,Sec,Seats,Session,Dates,Time\nDEPT 101,01,9,1,08/23-12/10,M 9:00-10:00\nDEPT 101,02,9,7A,08/23-10/13,T 9:00-10:00\n\
         DEPT 202,01,9,7B,,W 9:00-10:00",
    ];
    let cells =
        format!("{DAYS}|{TIMES}|A|L|(|)|All day|Block |24M12|Exam|Lab|Spring|02/29|2027|#N/A");
    let cells = cells.replace("|,|", "|");
    assert_accepted(Kind::Courses, &EXPORTS);
    fuzz(0.12..0.3, |rng, sources| {
        file(sources, Kind::Courses).bytes = with_a_random_cell(rng, &EXPORTS, &cells).into();
    });
}

#[test]
fn the_layout_of_the_files_makes_no_difference() {
    let kinds = [&KINDS[..], &FURTHER_KINDS].concat();
    let expected = read(&templates(&kinds), Rule::Welfare).unwrap();
    for seed in 0..case_count() {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let sources: Vec<Source> = kinds
            .iter()
            .map(|&kind| Source::csv(kind, random_layout(rng, kind.template())))
            .collect();
        run_case(seed, &sources, || {
            assert_same(&read(&sources, Rule::Welfare).unwrap(), &expected);
        });
    }
}

/// Checks many seeded cases, in each of which `mangle` has changed the templates. The share of them
/// that is accepted must be in the given range.
fn fuzz(accepted_share: Range<f64>, mangle: impl Fn(&mut ChaCha8Rng, &mut Vec<Source>)) {
    let cases = case_count();
    let mut accepted = 0;
    for seed in 0..cases {
        let mut sources = templates(&KINDS);
        mangle(&mut ChaCha8Rng::seed_from_u64(seed), &mut sources);
        if run_case(seed, &sources, || check_reading(&sources)) {
            accepted += 1;
        }
    }
    assert!(
        accepted_share.contains(&(f64::from(accepted) / cases as f64)),
        "{accepted} of {cases} cases were accepted, and not a share of {accepted_share:?}"
    );
}

/// Each file must be readable before it is mangled, in place of the template of its kind.
fn assert_accepted(kind: Kind, files: &[&str]) {
    for text in files {
        let mut sources = templates(&KINDS);
        file(&mut sources, kind).bytes = text.as_bytes().into();
        assert!(check_reading(&sources), "{text}");
    }
}

fn case_count() -> u64 {
    CASES * std::env::var("ALLOT_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

/// Runs one case's checks. If they panic, it shows the seed and the files that were changed.
fn run_case<T>(seed: u64, sources: &[Source], checks: impl FnOnce() -> T + panic::UnwindSafe) -> T {
    panic::catch_unwind(checks).unwrap_or_else(|_| {
        let changed: Vec<_> = sources
            .iter()
            .filter(|source| source.bytes != source.kind.template().as_bytes())
            .map(|source| String::from_utf8_lossy(&source.bytes))
            .collect();
        panic!("seed {seed} failed, with these files: {changed:#?}")
    })
}

/// Reads the files, checks the outcome, and returns whether they were accepted.
fn check_reading(sources: &[Source]) -> bool {
    let contents = match read(sources, Rule::Welfare) {
        Ok(contents) => contents,
        Err(problems) => {
            assert_eq!(
                problems[0].severity,
                Severity::Error,
                "a refusal opens with an error"
            );
            check_problems(&problems, sources);
            return false;
        }
    };
    check_problems(&contents.warnings, sources);
    check_soundness(&contents);
    let written = round_files(&contents.faculty, &contents.answers, Rule::Welfare);
    assert_same(&read(&written, Rule::Welfare).unwrap(), &contents);
    true
}

/// Each problem must point to a place that exists, and explain itself in a sentence.
fn check_problems(problems: &[Problem], sources: &[Source]) {
    for problem in problems {
        let source = sources.iter().find(|source| source.name == problem.file);
        let source = source.unwrap_or_else(|| panic!("no such file: {problem}"));
        if let Some(row) = problem.row {
            let lines = source.bytes.split(|byte| b"\r\n".contains(byte)).count();
            assert!((1..=lines).contains(&row), "no such row: {problem}");
        }
        if let Some(column) = problem.column {
            let mut fields = source.kind.fields();
            assert!(
                fields.any(|field| field == column),
                "no such column: {problem}"
            );
        }
        let message = &problem.message;
        assert!(
            message.contains(' ') && message.ends_with('.'),
            "not a sentence: {problem}"
        );
        assert!(
            !message.contains(char::is_control),
            "unsafe for a terminal: {problem:?}"
        );
    }
}

fn check_soundness(contents: &Contents) {
    let sections = contents.faculty.sections();
    let students = contents.faculty.students();
    assert!(
        contents
            .warnings
            .iter()
            .all(|problem| problem.severity == Severity::Warning)
    );
    assert_distinct_names(sections.iter().map(Section::label));
    assert_distinct_names(students.iter().map(|student| student.id.clone()));
    assert!(sections.is_sorted_by_key(Section::sort_key));
    for section in sections {
        if let (Some(start), Some(end)) = (section.start_date, section.end_date) {
            assert!(start <= end, "{section:?}");
        }
        for meeting in &section.meetings {
            assert!(
                meeting.start < meeting.end && meeting.end <= 24 * 60,
                "{meeting:?}"
            );
            assert!((1..1 << 7).contains(&meeting.days), "{meeting:?}");
        }
    }

    assert_eq!(contents.answers.len(), students.len());
    for answers in &contents.answers {
        for (&item, rating) in &answers.ratings {
            assert!(
                item < sections.len() && (0.0..=100.0).contains(rating),
                "{answers:?}"
            );
        }
        for &value in answers.values.values() {
            assert!(value.is_finite() && value >= 0.0, "{answers:?}");
        }
        for bundle in answers.bundles() {
            assert!(
                bundle.iter().all(|item| item < sections.len()),
                "{answers:?}"
            );
        }
    }
}

fn assert_distinct_names(names: impl Iterator<Item = String>) {
    let mut seen = HashSet::new();
    for name in names {
        assert!(
            !name.is_empty() && seen.insert(fold(&name)),
            "blank or repeated: {name:?}"
        );
    }
}

fn assert_same(actual: &Contents, expected: &Contents) {
    assert_eq!(actual.faculty.sections(), expected.faculty.sections());
    assert_eq!(actual.faculty.students(), expected.faculty.students());
    assert_eq!(actual.faculty.lists(), expected.faculty.lists());
    assert_eq!(actual.answers, expected.answers);
}

fn templates(kinds: &[Kind]) -> Vec<Source> {
    kinds
        .iter()
        .map(|&kind| Source::csv(kind, kind.template()))
        .collect()
}

fn file(sources: &mut [Source], kind: Kind) -> &mut Source {
    sources
        .iter_mut()
        .find(|source| source.kind == kind)
        .unwrap()
}

/// Replaces the first occurrence of `old`, which must be in the file.
fn replace(source: &mut Source, old: &str, new: &str) {
    let text = String::from_utf8_lossy(&source.bytes);
    assert!(
        text.contains(old),
        "{} has no {old:?} to mangle",
        source.name
    );
    source.bytes = text.replacen(old, new, 1).into();
}

/// One to six of the fragments, run together.
fn random_text(rng: &mut ChaCha8Rng, fragments: &str) -> String {
    let fragments: Vec<&str> = fragments.split('|').collect();
    (0..rng.random_range(1..7))
        .map(|_| *fragments.choose(rng).unwrap())
        .collect()
}

/// One of the files, with random text before, after or in place of one of its cells.
fn with_a_random_cell(rng: &mut ChaCha8Rng, files: &[&str], fragments: &str) -> String {
    let lines = files.choose(rng).unwrap().lines();
    let mut rows: Vec<Vec<String>> = lines
        .map(|line| line.split(',').map(String::from).collect())
        .collect();
    let cell = rows.choose_mut(rng).unwrap().choose_mut(rng).unwrap();
    let text = random_text(rng, fragments);
    let replacements = [format!("{text}{cell}"), format!("{cell}{text}"), text];
    cell.clone_from(replacements.choose(rng).unwrap());
    let lines: Vec<String> = rows.iter().map(|row| row.join(",")).collect();
    lines.join("\n")
}

/// Something like `9:30 PM`, whose hours and minutes may be a little out of range.
fn random_clock(rng: &mut ChaCha8Rng) -> String {
    let hours = rng.random_range(0..=25);
    let minutes = [":00", ":00", ":30", ".15", "45", ":60"]
        .choose(rng)
        .unwrap();
    let half_day = ["", "", "", "", " AM", "pm"].choose(rng).unwrap();
    format!("{hours}{minutes}{half_day}")
}

/// The template with its rows and columns shuffled, and with a random separator, line ending,
/// byte-order mark and quoting.
fn random_layout(rng: &mut ChaCha8Rng, template: &str) -> String {
    let mut rows: Vec<Vec<&str>> = template
        .lines()
        .map(|line| line.split(',').collect())
        .collect();
    rows[1..].shuffle(rng);
    let mut columns: Vec<usize> = (0..rows[0].len()).collect();
    columns.shuffle(rng);
    let separator = *[",", ";", "\t", "|"].choose(rng).unwrap();
    let line_ending = *["\n", "\r\n", "\r", "\n\n"].choose(rng).unwrap();

    let mut text = String::from(if rng.random() { "\u{feff}" } else { "" });
    for row in rows {
        let mut cells = Vec::new();
        for &column in &columns {
            let cell = row[column];
            let is_quoted = cell.contains(separator) || rng.random_bool(0.2);
            cells.push(if is_quoted {
                format!("\"{cell}\"")
            } else {
                cell.to_owned()
            });
        }
        text += &cells.join(separator);
        text += line_ending;
    }
    text
}
