//! Turns sections into the engine's items.
//!
//! A name in a rule that matches nothing is passed over here, and reported by `validation`.

use std::collections::BTreeSet;

use allot_engine::{Item, Meeting, Term};
use jiff::civil::Date;

use super::catalogue::Catalogue;
use super::cross_listing::cross_listed_classes;
use crate::cells::parse_reservations;
use crate::names::{fold, folded_names};
use crate::records::Section;

/// The most named periods of one catalogue. Their minutes end at five in the morning.
pub(super) const MAX_PERIODS: usize = 300;

/// One item for each section, in the same order.
pub(super) fn items(catalogue: &Catalogue) -> Vec<Item> {
    let mut items: Vec<Item> = (0..catalogue.sections.len())
        .map(|position| item(catalogue, position))
        .collect();
    add_periods(&mut items, catalogue.sections);
    for (number, class) in cross_listed_classes(catalogue).iter().enumerate() {
        exclude_other_codes(&mut items, catalogue, class);
        share_meetings(&mut items, class);
        for &member in class {
            items[member].class = number.to_string();
        }
    }
    items
}

/// The item for one section, apart from its cross-listing.
fn item(catalogue: &Catalogue, position: usize) -> Item {
    let section = &catalogue.sections[position];
    let mut item = Item::new(fold(&section.course), section.capacity);
    item.component = catalogue.components[position].clone();
    item.credits = section.credits;
    item.meetings = section.meetings.clone();
    item.term = term(section);
    item.groups = folded_names(&section.groups);
    item.reserved = parse_reservations(&section.reserved).unwrap_or_default();
    item.class_capacity = section.shared_capacity;
    item.min_size = section.min_size;
    item.excludes.extend(excluded_sections(catalogue, position));
    item.excludes.extend(unlinked_sections(catalogue, position));
    item
}

/// The engine knows only clock times, so each named period stands for a minute of its own in the
/// small hours. Periods then clash exactly where they have the same name and a day in common.
fn add_periods(items: &mut [Item], sections: &[Section]) {
    let names = period_names(sections);
    for (item, section) in items.iter_mut().zip(sections) {
        for (name, days) in section.named_periods() {
            let start = names.binary_search(&name).unwrap_or(0).min(MAX_PERIODS) as u16;
            item.meetings.push(Meeting {
                days,
                start,
                end: start + 1,
            });
        }
    }
}

/// The names of all the catalogue's periods, sorted.
pub(super) fn period_names(sections: &[Section]) -> Vec<String> {
    let names: BTreeSet<String> = sections
        .iter()
        .flat_map(|section| section.named_periods().into_keys())
        .collect();
    names.into_iter().collect()
}

/// The stretch of the term in which the section runs. A missing date leaves that end open.
fn term(section: &Section) -> Term {
    // The engine only compares days, so any number that rises with the calendar will do.
    let day_number = |date: Date| i32::from(date.year()) * 400 + i32::from(date.day_of_year());
    let first_day = section.start_date.map_or(i32::MIN, day_number);
    let last_day = section.end_date.map_or(i32::MAX, day_number);
    Term {
        part: (!section.is_for_full_term()).then(|| fold(&section.part_of_term)),
        dates: section.has_dates().then_some((first_day, last_day)),
    }
}

/// The items of other courses that `excludes` forbids beside this one. Where any section of a
/// course excludes a whole course, all its sections do.
fn excluded_sections(catalogue: &Catalogue, item: usize) -> Vec<usize> {
    let own_course = catalogue.course_of(item);
    let names_in = |item: usize| folded_names(&catalogue.sections[item].excludes);
    let excluded_courses = own_course
        .iter()
        .flat_map(|&sibling| names_in(sibling))
        .filter(|name| catalogue.courses.contains_key(name));
    excluded_courses
        .chain(names_in(item))
        .flat_map(|name| catalogue.sections_named(&name))
        .filter(|other| !own_course.contains(other))
        .collect()
}

/// The items of its own course that `goes_with` forbids beside this one: where it names some
/// sections of a component, the rest of that component.
fn unlinked_sections(catalogue: &Catalogue, item: usize) -> Vec<usize> {
    let linked: Vec<usize> = folded_names(&catalogue.sections[item].goes_with)
        .iter()
        .filter_map(|name| catalogue.linked_section(item, name))
        .collect();
    let is_in_linked_component = |other: usize| {
        linked
            .iter()
            .any(|&link| catalogue.have_same_component(link, other))
    };
    let course = catalogue.course_of(item).iter().copied();
    course
        .filter(|&other| is_in_linked_component(other) && !linked.contains(&other))
        .collect()
}

/// Courses whose main components are cross-listed are one course under several codes, so nobody
/// may take two of them, in whichever sections.
fn exclude_other_codes(items: &mut [Item], catalogue: &Catalogue, class: &[usize]) {
    let all_sections: Vec<usize> = class
        .iter()
        .filter(|&&member| catalogue.components[member].is_empty())
        .flat_map(|&member| catalogue.course_of(member))
        .copied()
        .collect();
    for &item in &all_sections {
        let own_course = catalogue.course_of(item);
        let others = all_sections
            .iter()
            .filter(|other| !own_course.contains(other));
        items[item].excludes.extend(others);
    }
}

/// Catalogues often give a class's times under only one of its codes, so the members that have no
/// meetings take those of the first that has some.
fn share_meetings(items: &mut [Item], class: &[usize]) {
    let Some(&timed) = class
        .iter()
        .find(|&&member| !items[member].meetings.is_empty())
    else {
        return;
    };
    for &member in class {
        if items[member].meetings.is_empty() {
            items[member].meetings = items[timed].meetings.clone();
        }
    }
}
