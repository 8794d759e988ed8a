//! Calendars and lists of events, which give each meeting's date in place of its weekday.

use jiff::civil::DateTime;

use crate::cells::{DAY_NAMES, DateOrder, dates_in, lacks_year, parse_timestamp};
use crate::glossary::Topic;
use crate::problem::{Problem, Severity};
use crate::table::Table;

/// Gives each dated meeting its weekday, and a stretch of the term of that one day.
pub(super) fn name_weekdays(table: &mut Table) -> Option<Problem> {
    let field = column_of_dates(table)?;
    let dates = table
        .column_values(field)
        .map(|cell| dates_in(cell).next().unwrap_or(cell));
    let order =
        DateOrder::infer(dates).or_else(|| DateOrder::named(&table.answer(Topic::DateOrder)?));
    let is_ambiguous = order.is_none() && table.column_values(field).any(needs_order);
    let problem = is_ambiguous.then(|| date_order_error(table, field));
    // Until there is an answer, either order keeps the rows from raising errors of their own.
    let order = order.or(Some(DateOrder::DayFirst));
    let moments = table
        .cells(field)
        .filter_map(|(index, cell)| Some((index, parse_timestamp(cell, order)?)));
    let moments: Vec<(usize, DateTime)> = moments
        .filter(|(_, moment)| !lacks_year(moment.date()))
        .collect();
    for (index, moment) in moments {
        let day = moment.weekday().to_monday_zero_offset();
        table.rewrite(index, "days", DAY_NAMES[day as usize]);
        table.rewrite(index, "start_date", moment.date().to_string());
        table.rewrite(index, "end_date", moment.date().to_string());
    }
    problem
}

/// The column that holds each meeting's date, if the file gives times but no weekdays.
fn column_of_dates(table: &Table) -> Option<&'static str> {
    if table.has_column("days") || table.header.has_weekdays() || table.header.has_days_in_cells {
        return None;
    }
    if !table.has_column("start") && !table.has_column("meets") {
        return None;
    }
    let is_in_start = table
        .column_values("start")
        .any(|cell| dates_in(cell).next().is_some());
    if is_in_start {
        return Some("start");
    }
    // Beside a last day, a first day begins a stretch of the term and is no single meeting's.
    (!table.has_column("end_date")).then_some("start_date")
}

/// Whether the date can be read only once the order of day and month is known.
fn needs_order(cell: &str) -> bool {
    parse_timestamp(cell, None).is_none()
        && parse_timestamp(cell, Some(DateOrder::DayFirst)).is_some()
}

fn date_order_error(table: &Table, field: &'static str) -> Problem {
    let message = "has dates that may put the day or the month first. Say which.";
    table
        .header_problem(Severity::Error, message)
        .in_column(field)
        .asking(table.question(Topic::DateOrder))
}
