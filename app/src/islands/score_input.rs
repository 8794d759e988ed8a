use leptos::html::Input;
use leptos::prelude::*;

use super::is_hydrated;

/// The form field `value`, from 0 to 100, with a slider that follows it.
#[island]
pub(crate) fn ScoreInput(initial: String) -> impl IntoView {
    let hydrated = is_hydrated();
    let (number, slider) = (NodeRef::<Input>::new(), NodeRef::<Input>::new());
    // Neither input is bound to a signal, so hydration cannot undo what was typed before it.
    let copy = |from: NodeRef<Input>, to: NodeRef<Input>| {
        if let (Some(from), Some(to)) = (from.get(), to.get()) {
            to.set_value(&from.value());
        }
    };
    Effect::new(move || copy(number, slider));
    view! {
        <div class="score">
            <input id="value" name="value" type="number" min="0" max="100" step="any" inputmode="decimal" required
                value=initial node_ref=number on:input=move |_| copy(number, slider) />
            <input type="range" min="0" max="100" aria-label="Score" hidden=move || !hydrated.get()
                node_ref=slider on:input=move |_| copy(slider, number) />
        </div>
    }
}
