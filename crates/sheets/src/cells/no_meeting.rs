//! The ways of saying that a section has no set time.

use super::spreadsheet::is_error_value;
use crate::names::words;
use crate::vocabulary::TIMETABLE;

/// Whether the text is blank or says that there is no set time. A word such as `TBA` may be
/// repeated, once for the days and once for the time.
pub(crate) fn means_no_meeting(text: &str) -> bool {
    let is_known = |phrase: &str| TIMETABLE.means(phrase, "no meeting");
    let says_so = is_known(text) || words(text).iter().all(|word| is_known(word));
    says_so && !is_error_value(text)
}
