//! The `check`, `ask` and `allocate` commands, run on folders of CSV files.

mod errors;
mod forms;

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Folder, rows};

/// Generates a round and answers two waves of `allot ask`, checking that every question is feasible
/// and new. Returns the folder, with the answers in `bids.csv`.
fn folder_with_answers(rule: &str, students: usize) -> Folder {
    let folder = Folder::generated(students);
    let rules = folder.rules();
    let ratings = folder.ratings();
    let mut bids = String::from("student,bundle,value\n");
    let mut asked = BTreeSet::new();
    for _ in 0..2 {
        let questions = folder.run(&format!("ask --rule {rule} --count 3"));
        assert!(questions.starts_with("student,bundle\n"));
        assert_eq!(rows(&questions).len(), 3 * students);
        for row in rows(&questions) {
            let student = &row["student"];
            let bundle = &row["bundle"];
            let labels: Vec<String> = bundle.split(" + ").map(String::from).collect();
            let rating = |label: &String| {
                ratings
                    .get(student)
                    .and_then(|rated| rated.get(label))
                    .copied()
            };
            assert!(
                rules.allows(student, &labels)
                    && labels.iter().all(|label| rating(label) != Some(0.0)),
                "{row:?}"
            );
            assert!(
                asked.insert((student.clone(), bundle.clone())),
                "asked again: {row:?}"
            );
            bids += &format!(
                "{student},{bundle},{}\n",
                0.25 + labels.iter().filter_map(rating).sum::<f64>()
            );
        }
        folder.write("bids", &bids);
    }
    folder
}

/// Reads the report that `allot allocate --report report.json` wrote.
fn read_report(folder: &Folder) -> Value {
    serde_json::from_slice(&std::fs::read(folder.file("report.json")).unwrap()).unwrap()
}

#[test]
fn welfare_gives_a_valid_allocation_and_a_report() {
    let folder = folder_with_answers("welfare", 60);
    let schedules = folder
        .rules()
        .check(&folder.run("allocate --report report.json"));
    assert!(
        schedules
            .values()
            .filter(|labels| !labels.is_empty())
            .count()
            >= 59
    );

    let report = read_report(&folder);
    let shares = report["shares"]
        .as_object()
        .unwrap()
        .values()
        .map(|share| share.as_f64().unwrap());
    let objective: f64 = shares.map(|share| (share + 0.05).ln()).sum();
    assert!((objective - report["objective"].as_f64().unwrap()).abs() < 1e-6);
    assert!(
        (-1e-9..0.1).contains(&(report["bound"].as_f64().unwrap() - objective)),
        "{report}"
    );
    assert_eq!(report["prices"].as_object().unwrap().len(), 12);
    assert!(report["stopped"].is_string() && report["seconds"].is_number());
}

#[test]
fn an_auction_sells_only_reported_bundles_for_no_more_than_the_bid() {
    let folder = folder_with_answers("auction", 16);
    let csv = folder.run("allocate --rule auction --report report.json");
    let bids = rows(&folder.read("bids"));
    let seats = rows(&csv);
    let mut total = 0.0;
    for (student, labels) in folder.rules().check(&csv) {
        let bid = bids
            .iter()
            .find(|bid| bid["student"] == student && bid["bundle"] == labels.join(" + "));
        assert_eq!(bid.is_none(), labels.is_empty());
        let bid: f64 = bid.map_or(0.0, |bid| bid["value"].parse().unwrap());
        let mut payments = seats
            .iter()
            .filter(|row| row["student"] == student)
            .map(|row| &row["payment"]);
        assert!((0.0..=bid).contains(&payments.next().unwrap().parse::<f64>().unwrap()));
        assert!(payments.all(String::is_empty));
        total += bid;
    }
    assert_eq!(read_report(&folder)["objective"], total);
}

#[test]
fn a_textbook_auction_has_its_textbook_payments() {
    let folder = Folder::with(&[
        ("courses", "course,capacity\nA,1\nB,1\n"),
        ("students", "student\nboth\nleft\nright\n"),
        (
            "bids",
            "student,bundle,value\nboth,A + B,10.01\nleft,A,8\nright,B,5.50\n",
        ),
    ]);
    assert_eq!(
        folder.run("allocate --rule auction"),
        "student,name,email,course,section,title,payment\nboth,,,,,,0.00\nleft,,,A,,,4.51\nright,,,B,,,2.01\n"
    );
}

#[test]
fn groups_parts_of_term_and_priorities_are_honoured() {
    let folder = Folder::with(&[
        (
            "courses",
            "course,capacity,days,start,end,part_of_term,groups\n\
             Early,2,Mon,09:00,10:00,First,\nLate,2,Mon,09:00,10:00,Second,\nWhole,2,Mon,09:30,10:30,Full,\n\
             Seminar,2,,,,,MS; PhD\nScarce,1,,,,,\n",
        ),
        ("students", "student,group,priority\na,phd,\nb,Junior,5\n"),
        (
            "ratings",
            "student,course,rating\na,Early,50\na,Late,50\na,Whole,60\na,Seminar,10\na,Scarce,90\n\
             b,Early,20\nb,Late,20\nb,Whole,60\nb,Seminar,100\nb,Scarce,30\n",
        ),
    ]);
    let seats: Vec<String> = rows(&folder.run("allocate"))
        .iter()
        .map(|r| format!("{} {}", r["student"], r["course"]))
        .collect();
    assert_eq!(
        seats,
        ["a Early", "a Late", "a Seminar", "b Scarce", "b Whole"]
    );
}

#[test]
fn the_same_files_and_seed_give_the_same_bytes_on_any_threads_and_in_any_row_order() {
    let folder = folder_with_answers("auction", 16);
    let lines = [
        "ask --count 2",
        "ask --rule auction --count 3",
        "allocate",
        "allocate --rule auction",
    ];
    let outputs =
        |threads| lines.map(|line| folder.try_run(&format!("{line} --seed 7"), threads).stdout);
    let expected = outputs(1);
    assert!(expected.iter().all(|output| !output.is_empty()));
    for kind in ["courses", "students", "ratings", "bids"] {
        let text = folder.read(kind);
        let mut lines: Vec<&str> = text.lines().collect();
        lines[1..].reverse();
        folder.write(kind, &lines.join("\n"));
    }
    assert!(outputs(3) == expected);
}

#[test]
fn a_run_at_its_time_limit_is_valid_and_says_so() {
    let folder = Folder::generated(300);
    for rule in ["welfare", "budgets"] {
        let output = folder.try_run(
            &format!("allocate --rule {rule} --time-limit 0 --report report.json"),
            2,
        );
        assert!(
            String::from_utf8_lossy(&output.stderr).contains("the time limit cut the search short")
        );
        let schedules = folder
            .rules()
            .check(&String::from_utf8(output.stdout).unwrap());
        assert!(
            schedules
                .values()
                .filter(|labels| !labels.is_empty())
                .count()
                > 250
        );
        assert!(
            std::fs::read_to_string(folder.file("report.json"))
                .unwrap()
                .contains("\"stopped\": \"time_limit\"")
        );
    }
    assert_eq!(
        folder.run("allocate --time-limit 100000"),
        folder.run("allocate")
    );
    assert!(
        String::from_utf8_lossy(&folder.try_run("allocate --time-limit 5min", 2).stderr)
            .contains("like 60")
    );
}

#[test]
fn a_crowd_gets_the_same_seats_on_one_thread_or_two() {
    let folder = Folder::generated(1_500);
    let [one, two] = [1, 2]
        .map(|threads| String::from_utf8(folder.try_run("allocate", threads).stdout).unwrap());
    folder.rules().check(&one);
    assert!(one == two);
}
