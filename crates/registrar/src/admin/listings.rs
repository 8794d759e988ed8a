//! An allocation as tables for the staff to download.

use allot_engine::Bundle;
use allot_sheets::{
    Listing, Section, Student, csv_text, format_cents, format_credits, format_meetings,
};

use super::add_drop::{AddDropSummary, WaitingRequest};
use super::allocation::Allocation;

type Row = Vec<String>;

impl Allocation {
    /// The assignments, as the same text that `allot allocate` prints.
    pub fn to_csv(&self) -> String {
        let assignments = self.assignments();
        csv_text(&assignments.header, assignments.rows)
    }

    /// The assignments, the class lists and the students left short. An auction adds its payments,
    /// and add/drop adds the current enrolment, the changes since publication and the waitlists.
    pub fn listings(&self) -> Vec<Listing> {
        let mut listings = vec![self.assignments(), self.class_lists(), self.left_short()];
        if self.is_auction() {
            listings.push(self.payments());
        }
        if let Some(add_drop) = &self.changes {
            listings.push(self.current_enrolment(add_drop));
            listings.push(self.changes_since_publication(add_drop));
            listings.push(self.waitlists(add_drop));
        }
        listings
    }

    /// The students who got no seat, or fewer courses than they may take and want.
    pub fn left_short(&self) -> Listing {
        let mut rows = Vec::new();
        for (agent, (student, award)) in
            self.faculty.students().iter().zip(&self.awards).enumerate()
        {
            let courses = self.faculty.market().load(&award.bundle);
            let credits = self.credits(&award.bundle);
            let max_courses = self.max_courses[agent];
            let has_all_courses = max_courses.map_or(courses > 0, |max| courses >= max as usize);
            let has_all_credits =
                courses > 0 && student.max_credits.is_some_and(|max| credits >= max);
            if has_all_courses || has_all_credits {
                continue;
            }
            let share = award.share.map(|share| format!("{share:.3}"));
            let wanted_any = if share.is_some() { "yes" } else { "no" };
            let cells = [
                courses.to_string(),
                max_courses.map(|max| max.to_string()).unwrap_or_default(),
                format_credits(credits),
                share.unwrap_or_default(),
                wanted_any.to_owned(),
            ];
            rows.push(student_row(student, cells));
        }
        let header = [
            "student",
            "name",
            "email",
            "courses",
            "max_courses",
            "credits",
            "share",
            "wanted_any",
        ];
        Listing::new("short", &header, rows)
    }

    fn assignments(&self) -> Listing {
        let bundles: Vec<Bundle> = self
            .awards
            .iter()
            .map(|award| award.bundle.clone())
            .collect();
        let payments: Vec<u64> = self.awards.iter().map(|award| award.payment).collect();
        let payments = self.is_auction().then_some(payments.as_slice());
        allot_sheets::assignments(&self.faculty, &bundles, payments)
    }

    /// Who is in each section now. A section that nobody holds has one row, with no student.
    fn class_lists(&self) -> Listing {
        let sections = self.faculty.sections();
        let mut classes: Vec<Vec<&Student>> = vec![Vec::new(); sections.len()];
        for (agent, student) in self.faculty.students().iter().enumerate() {
            for item in self.held(agent).iter() {
                classes[item].push(student);
            }
        }
        let header = [
            "course", "section", "title", "meets", "capacity", "seat", "student", "name", "email",
        ];
        let mut rows = Vec::new();
        for (item, (section, class)) in sections.iter().zip(classes).enumerate() {
            let section_cells = vec![
                section.course.clone(),
                section.section.clone(),
                section.title.clone(),
                meetings_and_periods(section),
                self.seats(item).to_string(),
            ];
            if class.is_empty() {
                let mut row = section_cells.clone();
                row.resize(header.len(), String::new());
                rows.push(row);
            }
            for (student, seat) in class.into_iter().zip(1_u32..) {
                let mut row = section_cells.clone();
                row.push(seat.to_string());
                row.extend(student_row(student, []));
                rows.push(row);
            }
        }
        Listing::new("classes", &header, rows)
    }

    fn payments(&self) -> Listing {
        let mut rows = Vec::new();
        for (student, award) in self.faculty.students().iter().zip(&self.awards) {
            if !award.bundle.is_empty() {
                let cells = [
                    self.faculty.label(&award.bundle),
                    format_cents(award.payment),
                ];
                rows.push(student_row(student, cells));
            }
        }
        let header = ["student", "name", "email", "schedule", "payment"];
        Listing::new("payments", &header, rows)
    }

    fn current_enrolment(&self, add_drop: &AddDropSummary) -> Listing {
        let assignments = allot_sheets::assignments(&self.faculty, &add_drop.bundles, None);
        Listing::new("enrolment", &assignments.header, assignments.rows)
    }

    fn changes_since_publication(&self, add_drop: &AddDropSummary) -> Listing {
        let mut rows = Vec::new();
        for (agent, (student, award)) in
            self.faculty.students().iter().zip(&self.awards).enumerate()
        {
            let held = &add_drop.bundles[agent];
            let dropped = award.bundle.without(held).map(|item| (item, "dropped"));
            let added = held.without(&award.bundle).map(|item| (item, "added"));
            for (item, change) in dropped.chain(added) {
                let section = &self.faculty.sections()[item];
                let cells = [&section.course, &section.section, &section.title, change];
                rows.push(student_row(student, cells.map(str::to_owned)));
            }
        }
        let header = [
            "student", "name", "email", "course", "section", "title", "change",
        ];
        Listing::new("changes", &header, rows)
    }

    fn waitlists(&self, add_drop: &AddDropSummary) -> Listing {
        let mut rows = Vec::new();
        for WaitingRequest { request, position } in &add_drop.waitlist {
            let place = match position {
                Some(position) => position.to_string(),
                None => "passed over".to_owned(),
            };
            let gives_up = match request.give_up {
                Some(item) => self.faculty.sections()[item].course.clone(),
                None => String::new(),
            };
            let cells = [self.faculty.label(&request.take), place, gives_up];
            rows.push(student_row(&self.faculty.students()[request.agent], cells));
        }
        let header = ["student", "name", "email", "waits_for", "place", "gives_up"];
        Listing::new("waitlists", &header, rows)
    }

    /// Only an auction's report bounds the error of its payments.
    fn is_auction(&self) -> bool {
        self.report.payment_error.is_some()
    }

    /// The bundle's credits, in thousandths.
    fn credits(&self, bundle: &Bundle) -> u32 {
        bundle
            .iter()
            .map(|item| self.faculty.sections()[item].credits)
            .fold(0, u32::saturating_add)
    }
}

/// A row that starts with the student's id, name and email address.
fn student_row<const N: usize>(student: &Student, cells: [String; N]) -> Row {
    let mut row = vec![
        student.id.clone(),
        student.name.clone(),
        student.email.clone(),
    ];
    row.extend(cells);
    row
}

/// When the section meets, by the clock or in named periods.
fn meetings_and_periods(section: &Section) -> String {
    let mut parts = vec![format_meetings(&section.meetings), section.periods.clone()];
    parts.retain(|part| !part.is_empty());
    parts.join("; ")
}
