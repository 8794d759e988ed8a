//! Reads a form with a row for each student: a column for each choice, a column for each course, or
//! lists in cells.

use std::collections::HashSet;

use super::course_names::{CourseNames, Fit, Found, Items};
use super::direction::{Best, implied};
use super::grids::{choose_question, question_of};
use super::lists::{are_ranked, courses_in, is_numbered};
use super::respondents::Respondents;
use super::roles::{Role, find_roles, is_companion};
use super::scale::{Context, Scale, is_mark, rating_of_rank};
use super::wishes::{Wish, label};
use crate::columns::Sample;
use crate::glossary::{ANY_HEADER, GlossaryTerm, Topic};
use crate::grid::GridRow;
use crate::kind::CHOICE_FIELDS;
use crate::problem::{Problem, Problems, Severity, quoted, quoted_list};
use crate::table::{Row, Table};

/// What stands for a cell that repeats the name of its column's course.
const TICK: &str = "yes";

/// Returns the wishes, and how each column was read, by its position.
pub(super) fn read(
    table: &mut Table,
    respondents: &Respondents,
    names: &CourseNames,
    problems: &mut Problems,
) -> (Vec<Wish>, Vec<Option<String>>) {
    let known_problems = problems.len();
    let mut roles = find_roles(table, names, problems);
    problems.extend(choose_question(table, names, &mut roles));
    for (field, role) in table.header.fields.iter_mut().zip(&roles) {
        *field = role.as_ref().map(field_of).or(*field);
    }
    let table = &*table;
    let columns: Vec<(usize, Role)> = roles
        .iter()
        .enumerate()
        .filter_map(|(position, role)| Some((position, role.clone()?)))
        .collect();
    let refusal = no_wishes_error(table, &columns, respondents)
        .or_else(|| respondents.anonymity_error(table));
    let is_refused = refusal.is_some();
    if problems.len() == known_problems {
        problems.extend(refusal);
    }
    problems.extend(pooled_rankings_warning(table, &columns));
    let form = match Form::new(table, columns, names) {
        Ok(form) => form,
        Err(question) => {
            problems.push(question);
            return (
                Vec::new(),
                roles
                    .iter()
                    .map(|role| describe(role.as_ref()?, names, "answers", None))
                    .collect(),
            );
        }
    };
    let readings = roles
        .iter()
        .map(|role| describe(role.as_ref()?, names, form.scale.noun, Some(form.order)))
        .collect();
    let mut wishes = Vec::new();
    if is_refused {
        return (wishes, readings);
    }
    for index in table.indices() {
        match table.surplus_cells_error(index) {
            Some(error) => problems.push(error),
            None => form.read_row(
                &mut Row {
                    table,
                    index,
                    problems,
                },
                respondents,
                &mut wishes,
            ),
        }
    }
    (wishes, readings)
}

/// How the courses of columns that state no rank are ranked.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    Equal,
    WithinCells,
    ByColumn,
}

struct Form<'a> {
    columns: Vec<(usize, Role)>,
    names: &'a CourseNames<'a>,
    scale: Scale<'a>,
    order: Order,
    /// The rank of the first reserve.
    first_reserve: u32,
}

impl<'a> Form<'a> {
    fn new(
        table: &'a Table,
        columns: Vec<(usize, Role)>,
        names: &'a CourseNames<'a>,
    ) -> Result<Self, Problem> {
        let ranks = columns.iter().map(|(_, role)| match role {
            Role::Choice(rank) => *rank,
            _ => 0,
        });
        let grid_columns = columns
            .iter()
            .filter(|(_, role)| matches!(role, Role::Course(_)))
            .count();
        Ok(Self {
            scale: grid_scale(table, &columns, names)?,
            order: list_order(table, &columns, names)?,
            first_reserve: ranks.max().unwrap_or(0).max(grid_columns as u32) + 1,
            columns,
            names,
        })
    }

    fn read_row(&self, row: &mut Row, respondents: &Respondents, wishes: &mut Vec<Wish>) {
        let grid_row = &row.table.rows()[row.index];
        if self
            .columns
            .iter()
            .all(|&(position, _)| grid_row.cell(position).is_empty())
        {
            return row.describe(|| "No answers".to_owned());
        }
        let student = respondents.student(row, true);
        let index = row.index;
        let mut add = |items: Items, rating: f64, is_rank: bool| {
            wishes.extend(student.map(|student| Wish {
                student,
                row: index,
                items,
                names_section: false,
                rating,
                is_rank,
            }));
        };
        // A submission that says only "None" still replaces an earlier one.
        add(Items::default(), 0.0, false);
        let mut lists = 0;
        let mut next_reserve = self.first_reserve;
        for (position, role) in &self.columns {
            let cell = grid_row.cell(*position);
            if let Role::Course(items) = role {
                match self.scale.rating(mark(cell, items, self.names)) {
                    Ok(Some(rating)) => add(items.clone(), rating, false),
                    Ok(None) => {}
                    Err(reason) => row.ask(
                        "rating",
                        format!("{} {reason}", quoted(cell)),
                        row.term("rating", cell),
                    ),
                }
                continue;
            }
            let question = &row.table.header.row.cells[*position];
            for (place, items) in
                (1..).zip(self.courses(row, cell, matches!(role, Role::Choice(_))))
            {
                let rank = match (role, self.order) {
                    (Role::Choice(rank), _) => Some(*rank),
                    (Role::Reserve, _) => Some(next_reserve),
                    (Role::List, Order::WithinCells) => Some(place),
                    (Role::List, Order::ByColumn) => Some(lists + 1),
                    (Role::List, Order::Equal) => Some(1),
                    _ => None,
                };
                if *role == Role::List {
                    next_reserve = next_reserve.max(rank.unwrap_or(0) + 1);
                }
                add(
                    self.names.narrow(items, question),
                    rank.map_or(0.0, |rank| rating_of_rank(rank.into())),
                    true,
                );
            }
            lists += u32::from(*role == Role::List);
            next_reserve += u32::from(*role == Role::Reserve);
        }
    }

    /// The courses that the cell names. Any other text in it is recorded as an error.
    fn courses(&self, row: &mut Row, cell: &str, is_one_choice: bool) -> Vec<Items> {
        let mut courses = Vec::new();
        for (text, found) in courses_in(cell, self.names, is_one_choice) {
            match found {
                Found::Course(items) => courses.push(items),
                Found::Nothing => {}
                _ => {
                    let (message, question) = self.names.complaint(text, &found);
                    row.ask("course", message, question);
                }
            }
        }
        courses
    }
}

/// The cell of a course's column, with the course's own name taken for a tick.
fn mark<'c>(cell: &'c str, items: &Items, names: &CourseNames) -> &'c str {
    let is_own_name = !is_mark(cell)
        && matches!(names.find(cell, Fit::SetOff), Found::Course(named) if named.contains(&items[0]));
    if is_own_name { TICK } else { cell }
}

/// The one scale of all the columns that stand for a course.
fn grid_scale<'a>(
    table: &'a Table,
    columns: &[(usize, Role)],
    names: &'a CourseNames<'a>,
) -> Result<Scale<'a>, Problem> {
    let grid: Vec<(usize, &Items)> = (columns.iter())
        .filter_map(|(position, role)| match role {
            Role::Course(items) => Some((*position, items)),
            _ => None,
        })
        .collect();
    let captions = &table.header.row.cells;
    let question_of =
        |&(position, items): &(usize, &Items)| question_of(&captions[position], items, names);
    let mut questions: Vec<String> = grid.iter().map(question_of).collect();
    questions.dedup();
    // Some forms put the question above the first column only, and the bare names above the others.
    let question = questions[..questions.len().min(2)].join("; ");
    let is_from_moodle = captions
        .iter()
        .any(|caption| caption.ends_with(" - Text") && is_companion(caption, captions));
    let context = Context {
        field: "rating",
        question: &question,
        usual: is_from_moodle
            .then_some(Best::Highest)
            .or_else(|| implied(&question)),
        keeps_numbers: false,
        courses: grid.len(),
    };
    let cells = grid.iter().flat_map(|&(position, items)| {
        let mut seen = HashSet::new();
        let cells = table
            .indices()
            .map(move |index| table.rows()[index].cell(position));
        cells
            .filter(move |cell| seen.insert(*cell))
            .map(move |cell| mark(cell, items, names))
    });
    Scale::new(table, cells, &context)
}

fn list_order(
    table: &Table,
    columns: &[(usize, Role)],
    names: &CourseNames,
) -> Result<Order, Problem> {
    let positions: Vec<usize> = columns
        .iter()
        .filter(|(_, role)| *role == Role::List)
        .map(|&(position, _)| position)
        .collect();
    let courses = |cell: &str| -> Vec<Items> {
        let found = courses_in(cell, names, false).into_iter();
        found
            .filter_map(|(_, found)| {
                if let Found::Course(items) = found {
                    Some(items)
                } else {
                    None
                }
            })
            .collect()
    };
    let lists: Vec<Vec<Items>> = positions
        .iter()
        .flat_map(|&position| Sample::of(table.rows(), position).cells)
        .map(courses)
        .collect();
    let questions: Vec<&str> = positions
        .iter()
        .map(|&position| table.header.row.cells[position].as_str())
        .collect();
    let has_lists = lists.iter().any(|list| list.len() > 1);
    let ranked = if has_lists {
        Order::WithinCells
    } else {
        Order::ByColumn
    };
    let is_ranked = match table.answer(Topic::Lists) {
        _ if !has_lists && positions.len() < 2 => Some(false),
        Some(answer) => Some(answer == "best first"),
        None if positions
            .iter()
            .any(|&position| Sample::of(table.rows(), position).mostly(is_numbered)) =>
        {
            Some(true)
        }
        None if has_lists => are_ranked(&questions.join("; "), &lists),
        None => None,
    };
    is_ranked
        .map(|is_ranked| if is_ranked { ranked } else { Order::Equal })
        .ok_or_else(|| {
            let message = format!(
                "students name several courses under {}, and nothing says whether they are ranked. \
             Say whether they are in order, best first, or are all equal.",
                quoted_list(&questions)
            );
            table
                .header_problem(Severity::Error, message)
                .asking(table.question(Topic::Lists))
        })
}

/// The error for a file with no column of wishes, or with one that has a row for each wish and says
/// nothing of how much it is wanted.
fn no_wishes_error(
    table: &Table,
    columns: &[(usize, Role)],
    respondents: &Respondents,
) -> Option<Problem> {
    let mut seen = HashSet::new();
    let mut students = table
        .rows()
        .iter()
        .filter_map(|row| Some(respondents.identity.clues(row).first()?.text.to_string()));
    let lacks_ratings = matches!(columns, [(_, Role::List)])
        && !table.has_column("timestamp")
        && !students.all(|student| seen.insert(student));
    let header = quoted(&table.header.captions.join(", "));
    let message = if lacks_ratings {
        format!(
            "the header {header} has no column named rating or rank, and students have several rows. Add one, or say which column it is."
        )
    } else if columns.is_empty() {
        format!(
            "the header {header} has no column named course and rating, and no column holds choices among the courses. \
             Check that the courses file has their titles, or say which columns hold the choices."
        )
    } else {
        return None;
    };
    Some(
        table
            .header_problem(Severity::Error, message)
            .asking(GlossaryTerm::header(table.source.kind, ANY_HEADER)),
    )
}

/// A form may ask for a first choice in each block or term, but Allot keeps one list of wishes.
fn pooled_rankings_warning(table: &Table, columns: &[(usize, Role)]) -> Option<Problem> {
    let firsts = columns
        .iter()
        .filter(|(_, role)| *role == Role::Choice(1))
        .map(|&(position, _)| position);
    let has_several = |row: &GridRow| {
        firsts
            .clone()
            .filter(|&position| !row.cell(position).is_empty())
            .count()
            > 1
    };
    let message = format!(
        "has several first choices for one student, under {}. They were pooled, so a student gets one \
         from each only if the courses of each meet at one time.",
        quoted_list(
            firsts
                .clone()
                .map(|position| &table.header.captions[position])
        )
    );
    table
        .rows()
        .iter()
        .any(has_several)
        .then(|| table.header_problem(Severity::Warning, message))
}

fn field_of(role: &Role) -> &'static str {
    match role {
        Role::Choice(rank) => CHOICE_FIELDS
            .get(*rank as usize - 1)
            .copied()
            .unwrap_or("choices"),
        Role::Reserve | Role::List => "choices",
        Role::Refused => "refused",
        Role::Course(_) => "course_column",
    }
}

fn describe(role: &Role, names: &CourseNames, noun: &str, order: Option<Order>) -> Option<String> {
    Some(match (role, order) {
        (Role::Choice(rank), _) => format!("choice {rank}"),
        (Role::Reserve, _) => "choices after the ranked ones".to_owned(),
        (Role::List, None) => "choices".to_owned(),
        (Role::List, Some(Order::Equal)) => "choices, all equal".to_owned(),
        (Role::List, Some(_)) => "choices, best first".to_owned(),
        (Role::Refused, _) => "courses never to be given".to_owned(),
        (Role::Course(items), _) => format!("{noun} for {}", label(names.index, items)),
    })
}
