//! Reads the wishes in each row of a form whose columns are understood.

use super::grid_scale::{grid_scale, mark};
use super::layout::{Layout, WishColumn};
use super::list_order::{Order, list_order};
use crate::preferences::course_names::{CourseNames, Found, Items};
use crate::preferences::lists::courses_in;
use crate::preferences::respondents::Respondents;
use crate::preferences::roles::Role;
use crate::preferences::scale::{Scale, rating_of_rank};
use crate::preferences::wishes::Wish;
use crate::problem::{Problem, Problems, quoted};
use crate::table::{Row, Table};

/// All that must be known of a form before one of its rows can be read.
pub(super) struct Form<'a, 'n> {
    layout: Layout,
    names: &'a CourseNames<'n>,
    pub(super) scale: Scale<'a>,
    pub(super) order: Order,
}

impl<'a, 'n> Form<'a, 'n> {
    /// Fails with a question if the scale of the grid or the order of the lists is not known.
    pub(super) fn new(
        table: &'a Table,
        layout: Layout,
        names: &'a CourseNames<'n>,
    ) -> Result<Self, Problem> {
        Ok(Self {
            scale: grid_scale(table, &layout, names)?,
            order: list_order(table, &layout, names)?,
            layout,
            names,
        })
    }

    /// The wishes of all the rows.
    pub(super) fn read(
        &self,
        table: &Table,
        respondents: &Respondents,
        problems: &mut Problems,
    ) -> Vec<Wish> {
        let mut wishes = Vec::new();
        for index in table.indices() {
            if let Some(error) = table.surplus_cells_error(index) {
                problems.push(error);
                continue;
            }
            let mut row = Row {
                table,
                index,
                problems,
            };
            self.read_row(&mut row, respondents, &mut wishes);
        }
        wishes
    }

    fn read_row(&self, row: &mut Row, respondents: &Respondents, wishes: &mut Vec<Wish>) {
        let index = row.index;
        let cells = &row.table.rows()[index];
        let columns = &self.layout.columns;
        if columns
            .iter()
            .all(|column| cells.cell(column.position).is_empty())
        {
            return row.describe(|| "No answers".to_owned());
        }
        // The cells are read even if the student is unknown, so that their mistakes are reported.
        let student = respondents.student(row, true);
        let mut add = |items: Items, rating: f64, is_rank: bool| {
            if let Some(student) = student {
                wishes.push(Wish {
                    student,
                    row: index,
                    items,
                    names_section: false,
                    rating,
                    is_rank,
                });
            }
        };
        // A submission that says only "None" still replaces an earlier one.
        add(Items::default(), 0.0, false);
        let mut ranking = Ranking::new(self.order, &self.layout);
        for column in columns {
            let cell = cells.cell(column.position);
            if let Role::Course(items) = &column.role {
                if let Some(rating) = self.grid_rating(row, cell, items) {
                    add(items.clone(), rating, false);
                }
                continue;
            }
            for (place, items) in (1..).zip(self.courses(row, cell, column)) {
                add(items, ranking.rate(&column.role, place), true);
            }
            ranking.finish_column(&column.role);
        }
    }

    /// The rating in a cell of the grid. One that cannot be read is recorded as an error.
    fn grid_rating(&self, row: &mut Row, cell: &str, items: &Items) -> Option<f64> {
        let rating = self.scale.rating(mark(cell, items, self.names));
        rating.unwrap_or_else(|reason| {
            let message = format!("{} {reason}", quoted(cell));
            row.ask("rating", message, row.term("rating", cell));
            None
        })
    }

    /// The courses that the cell names. Any other text in it is recorded as an error.
    fn courses(&self, row: &mut Row, cell: &str, column: &WishColumn) -> Vec<Items> {
        let header = &row.table.header.row.cells[column.position];
        let is_one_choice = matches!(column.role, Role::Choice(_));
        let mut courses = Vec::new();
        for (text, found) in courses_in(cell, self.names, is_one_choice) {
            match found {
                Found::Course(items) => courses.push(self.names.narrow(items, header)),
                Found::Nothing => {}
                Found::Several(_) | Found::Unknown => {
                    let (message, question) = self.names.complaint(text, &found);
                    row.ask("course", message, question);
                }
            }
        }
        courses
    }
}

/// Hands out the ranks of one row, whose lists and reserves depend on the columns before them.
struct Ranking {
    order: Order,
    finished_lists: u32,
    next_reserve: u32,
}

impl Ranking {
    fn new(order: Order, layout: &Layout) -> Self {
        Self {
            order,
            finished_lists: 0,
            next_reserve: layout.last_rank() + 1,
        }
    }

    /// The rating of the course at this place in a cell, counted from 1.
    fn rate(&mut self, role: &Role, place: u32) -> f64 {
        let rank = match role {
            Role::Choice(rank) => *rank,
            Role::Reserve => self.next_reserve,
            Role::List => {
                let rank = match self.order {
                    Order::Equal => 1,
                    Order::WithinCells => place,
                    Order::ByColumn => self.finished_lists + 1,
                };
                self.next_reserve = self.next_reserve.max(rank + 1);
                rank
            }
            Role::Refused | Role::Course(_) => return 0.0,
        };
        rating_of_rank(rank.into())
    }

    fn finish_column(&mut self, role: &Role) {
        match role {
            Role::List => self.finished_lists += 1,
            Role::Reserve => self.next_reserve += 1,
            _ => {}
        }
    }
}
