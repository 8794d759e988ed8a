use super::{FirstRows, require_rows};
use crate::cells::{Parsed, credits, whole};
use crate::table::read_rows;
use crate::{Problems, Source, Student, fold};

pub(super) fn read(source: &Source, problems: &mut Problems) -> Vec<Student> {
    let mut students: Vec<Student> = Vec::new();
    let mut ids = FirstRows::default();
    read_rows(source, problems, |row| {
        let id = row.required("student", Ok);
        let student = Student {
            id: id.unwrap_or_default().to_owned(),
            name: row.text("name").to_owned(),
            email: row.text("email").to_owned(),
            group: row.text("group").to_owned(),
            max_courses: row.optional("max_courses", row.numeric(whole)),
            max_credits: row.optional("max_credits", row.numeric(credits)),
            priority: row.optional("priority", row.numeric(priority)),
        };
        if student.id.contains(' ') && row.has_one_of_several_cells() {
            row.warn("student", "was read as a student, and may be a note. Delete the row if it is.");
        }
        if id.is_some_and(|id| ids.claim(id, row, "student", "Give each student one row and an id of their own.")) {
            students.push(student);
        }
    });
    require_rows(students.len(), source, problems);
    students.sort_by_cached_key(|student| fold(&student.id));
    students
}

/// Weights further apart than this would be lost in the solver's tolerances.
fn priority(weight: f64) -> Parsed<f64> {
    if !(0.001..=10_000.0).contains(&weight) {
        return Err("is not a usable weight. Write 0.001 to 10000, or leave it blank for 1.".into());
    }
    Ok(weight)
}
