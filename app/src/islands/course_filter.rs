use leptos::prelude::*;

use super::is_hydrated;

/// Hides the page's `.course` blocks that lack one of the words typed.
#[island]
pub(crate) fn CourseFilter() -> impl IntoView {
    let hydrated = is_hydrated();
    let (found_none, set_found_none) = signal(false);
    let filter = move |query: String| {
        let query = query.to_lowercase();
        let courses = document().get_elements_by_class_name("course");
        let mut found = false;
        for course in (0..courses.length()).filter_map(|index| courses.item(index)) {
            let text = course.text_content().unwrap_or_default().to_lowercase();
            let matches = query.split_whitespace().all(|word| text.contains(word));
            found |= matches;
            course.toggle_attribute_with_force("hidden", !matches).ok();
        }
        set_found_none.set(!found);
    };
    view! {
        <div class="filter" hidden=move || !hydrated.get()>
            <label for="filter">"Find a course"</label>
            <input id="filter" type="search" placeholder="Code, title or day" on:input:target=move |event| filter(event.target().value()) />
            <p role="status" hidden=move || !found_none.get()>"No course matches."</p>
        </div>
    }
}
