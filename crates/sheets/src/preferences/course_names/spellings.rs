//! Lists the ways in which a form may name each section of the catalogue.

use std::collections::{BTreeSet, HashMap};

use super::words::words_of;
use crate::records::Section;

/// What a spelling is, from the weakest evidence to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    Title,
    CodeAndSection,
    Code,
}

/// The sections that one spelling names.
pub(super) struct Spelling {
    pub(super) evidence: Evidence,
    pub(super) items: BTreeSet<usize>,
}

/// Every spelling, by its words joined with spaces. Of two that are alike, the stronger wins.
pub(super) fn spellings(sections: &[Section]) -> HashMap<String, Spelling> {
    let mut spellings = HashMap::new();
    for (item, section) in sections.iter().enumerate() {
        for (evidence, name) in names_of(section) {
            let words: Vec<String> = words_of(&name).into_iter().map(|word| word.text).collect();
            let spelling = spellings.entry(words.join(" ")).or_insert(Spelling {
                evidence,
                items: BTreeSet::new(),
            });
            if evidence > spelling.evidence {
                spelling.evidence = evidence;
                spelling.items.clear();
            }
            if evidence == spelling.evidence {
                spelling.items.insert(item);
            }
        }
    }
    spellings
}

fn names_of(section: &Section) -> Vec<(Evidence, String)> {
    let Section { course, title, .. } = section;
    let name = &section.section;
    // Some catalogues put the title after the code, in one cell.
    let (bare_code, own_title) = course.split_once(" - ").unwrap_or_default();
    let mut names = vec![
        (Evidence::Code, course.clone()),
        (Evidence::CodeAndSection, format!("{course} {name}")),
        (Evidence::CodeAndSection, format!("{course}{name}")),
        (Evidence::CodeAndSection, bare_code.to_owned()),
        (Evidence::Title, own_title.to_owned()),
        (Evidence::Title, title.clone()),
        (Evidence::Title, format!("{course} {title}")),
        (Evidence::Title, format!("{title} {course}")),
    ];
    // A lab that was listed as CHEM 101L has become section L01 of CHEM 101.
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if !section.component.is_empty() && !letters.is_empty() {
        names.push((Evidence::CodeAndSection, format!("{course}{letters}")));
    }
    names.retain(|(_, name)| !name.is_empty());
    names
}
