//! The static files that pages link to.

/// The whole style sheet, which the server offers as `allot.css`.
pub const STYLESHEET: &str = concat!(
    include_str!("../../style/base.css"),
    include_str!("../../style/forms.css"),
    include_str!("../../style/pages.css"),
    include_str!("../../style/import.css"),
    include_str!("../../style/charts.css"),
    include_str!("../../style/courses.css"),
    include_str!("../../style/answering.css"),
    include_str!("../../style/timetable.css"),
);

/// Where the server offers `allot.css`, `allot.js` and `allot_bg.wasm`.
#[derive(Clone, Debug)]
pub struct Assets {
    /// The path of their folder, with no slash at either end.
    pub folder: String,
    /// Whether the islands were built. Without a WASM toolchain only the style sheet exists.
    pub has_islands: bool,
}
