//! The UMass Amherst course survey of Fall 2024 (Bissias, Cousins, Navarrete Díaz and Zick), with a
//! third of its seats. The data is not part of the project, so these checks run where it is found.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use futures::{StreamExt, stream};

use crate::support::{Chromium, Folder, Office, Visitor};

/// Goes past the test harness, which hides what a passing test prints.
fn say(message: String) {
    std::io::stderr().write_all((message + "\n").as_bytes()).unwrap();
}

fn tight_market() -> Option<Folder> {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/umass-2024");
    let source = PathBuf::from(std::env::var_os("ALLOT_SURVEY").unwrap_or(default.into()));
    let read = |kind: &str| std::fs::read_to_string(source.join(format!("{kind}.csv")));
    let Ok(courses) = read("courses") else {
        say("skipped: the course survey is not here; ALLOT_SURVEY names its folder".into());
        return None;
    };
    let tighten = |line: &str| {
        let mut cells: Vec<String> = line.split(',').map(String::from).collect();
        cells[3] = cells[3].parse::<u32>().map_or("capacity".into(), |seats| seats.div_ceil(3).to_string());
        cells.join(",") + "\n"
    };
    let courses: String = courses.lines().map(tighten).collect();
    Some(Folder::with(&[
        ("courses", &courses),
        ("students", &read("students").unwrap()),
        ("ratings", &read("ratings").unwrap()),
    ]))
}

/// Takes a student's ratings for the truth.
struct Respondent {
    ratings: BTreeMap<String, f64>,
    best: f64,
}

impl Respondent {
    fn share(&self, labels: &[String]) -> f64 {
        labels.iter().filter_map(|label| self.ratings.get(label)).sum::<f64>() / self.best
    }

    fn score(&self, labels: &[String]) -> String {
        format!("{:.0}", 100.0 * self.share(labels))
    }
}

fn respondents(folder: &Folder) -> BTreeMap<String, Respondent> {
    /// The best sum of `room` more sections, which come highest first.
    fn search(
        rest: &[(String, f64)],
        held: &mut Vec<String>,
        sum: f64,
        room: usize,
        best: &mut f64,
        allows: &dyn Fn(&[String]) -> bool,
    ) {
        *best = best.max(sum);
        for (at, (label, rating)) in rest.iter().enumerate() {
            if sum + rest[at..].iter().take(room).map(|entry| entry.1).sum::<f64>() <= *best {
                return;
            }
            held.push(label.clone());
            if allows(held) {
                search(&rest[at + 1..], held, sum + rating, room - 1, best, allows);
            }
            held.pop();
        }
    }
    let rules = folder.rules();
    let respondent = |(student, ratings): (String, BTreeMap<String, f64>)| {
        let mut ranked: Vec<(String, f64)> = ratings.clone().into_iter().collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut best = 0.0;
        search(&ranked, &mut Vec::new(), 0.0, rules.load(&student), &mut best, &|held| rules.allows(&student, held));
        (student, Respondent { ratings, best })
    };
    folder.ratings().into_iter().map(respondent).collect()
}

/// Checks the allocation, and returns its mean and lowest share.
fn shares(folder: &Folder, respondents: &BTreeMap<String, Respondent>, csv: &str) -> (f64, f64) {
    let schedules = folder.rules().check(csv);
    assert!(schedules.iter().all(|(student, labels)| labels.is_empty() || respondents.contains_key(student)));
    let shares: Vec<f64> = respondents.iter().map(|(student, truth)| truth.share(&schedules[student])).collect();
    assert_eq!(shares.len(), 700);
    (shares.iter().sum::<f64>() / 700.0, shares.iter().copied().fold(1.0, f64::min))
}

#[test]
fn the_command_line_allocates_the_tight_survey_well() {
    let Some(folder) = tight_market() else { return };
    let started = Instant::now();
    let csv = folder.run("allocate");
    let seconds = started.elapsed().as_secs_f64();
    let (mean, lowest) = shares(&folder, &respondents(&folder), &csv);
    say(format!("survey from ratings: mean share {mean:.4}, lowest {lowest:.4}, {seconds:.1} s"));
    assert!(mean >= 0.97 && lowest >= 0.55);
}

#[tokio::test]
async fn the_tight_survey_goes_through_the_web_app() {
    let Some(folder) = tight_market() else { return };
    let (respondents, rules) = (respondents(&folder), folder.rules());
    let office = Office::with_open_round("welfare", 5, &folder).await;
    let links = office.links().await;
    let (in_chromium, truth) = respondents.first_key_value().unwrap();

    let chromium = Chromium::start(true).await;
    chromium.join(&links[in_chromium], None).await;
    chromium.follow("Score schedules").await;
    chromium.look("survey-question").await;
    for _ in 0..5 {
        chromium.fill("#value", &truth.score(&chromium.texts(".legend strong").await)).await;
        chromium.follow("Save and go on").await;
    }
    let sit = async |(student, truth): (&String, &Respondent)| {
        let visitor = Visitor::join(&office.server.url, &links[student], &[]).await;
        let (mut page, mut asked, mut waits) =
            (visitor.get(&office.path("/questions")).await, BTreeSet::new(), Vec::new());
        for _ in 0..5 {
            let schedule = page.schedule();
            assert!(!schedule.is_empty() && rules.allows(student, &schedule) && asked.insert(schedule.clone()));
            let started = Instant::now();
            page = visitor.submit(&page, "Save and go on", &[("value", &truth.score(&schedule))]).await.ok();
            waits.push(started.elapsed());
        }
        waits
    };
    let mut waits = stream::iter(respondents.iter().skip(1)).map(sit).buffer_unordered(4).concat().await;
    waits.sort();
    office.page("").await.shows(200, "answered all 700");

    let started = Instant::now();
    let csv = office.allocate().await;
    let (seconds, wait) = (started.elapsed().as_secs_f64(), waits[waits.len() * 95 / 100].as_millis());
    let (mean, lowest) = shares(&folder, &respondents, &csv);
    say(format!(
        "survey in the web app: mean share {mean:.4}, lowest {lowest:.4}, {seconds:.1} s; 95% of questions in {wait} ms"
    ));
    assert!(mean >= 0.95 && lowest >= 0.4);

    office.press("Publish the result").await.ok();
    chromium.go(&office.server.url).await;
    assert_eq!(chromium.texts(".legend strong").await, rules.check(&csv)[in_chromium]);
}
