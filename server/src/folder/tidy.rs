//! `allot tidy`, which writes a round folder's files as Allot understood them.

use std::fs;
use std::path::Path;

use allot_sheets::{
    Contents, Glossary, Kind, Problems, Source, courses_named_in, folder_sources, previous_file,
    round_files,
};
use anyhow::{Context, Result, bail};

use super::loading::{MAX_PROBLEMS_SHOWN, load};
use crate::cli::folder::CheckFlags;
use crate::terminal::print;

/// Excel misreads the accents in a UTF-8 file that does not start with this.
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(crate) fn run(flags: &CheckFlags, out: &Path) -> Result<()> {
    // A file that is left in the folder would be read with the new ones, or be lost under them.
    if fs::read_dir(out).is_ok_and(|mut entries| entries.next().is_some()) {
        bail!("{} is not empty. Name a new folder.", out.display());
    }
    let files = match catalogue_to_fill_in(&flags.folder.path) {
        Some(files) => {
            eprintln!(
                "There is no courses file, so one was made from the form. Fill in its capacities."
            );
            files
        }
        None => tidy_files(&load(&flags.folder, flags.rule, MAX_PROBLEMS_SHOWN)?, flags),
    };
    let unwritable = || {
        format!(
            "{} cannot be written. Name a folder that you may write to",
            out.display()
        )
    };
    fs::create_dir_all(out).with_context(unwritable)?;
    for file in files {
        let path = out.join(&file.name);
        fs::write(&path, &file.bytes).with_context(unwritable)?;
        print(&format!("{}\n", path.display()))?;
    }
    Ok(())
}

fn tidy_files(contents: &Contents, flags: &CheckFlags) -> Vec<Source> {
    let mut files = round_files(&contents.faculty, &contents.answers, flags.rule);
    files.extend(
        contents
            .previous
            .as_deref()
            .map(|bundles| previous_file(&contents.faculty, bundles)),
    );
    files.into_iter().map(for_spreadsheets).collect()
}

/// For a folder with ratings and no catalogue: its own files, and a catalogue of the courses that
/// the ratings name, with blank capacities.
fn catalogue_to_fill_in(folder: &Path) -> Option<Vec<Source>> {
    let mut files = folder_sources(folder).ok()?;
    let find = |kind: Kind| files.iter().find(|file| file.kind == kind);
    let ratings = find(Kind::Ratings).filter(|_| find(Kind::Courses).is_none())?;
    let courses = courses_named_in(ratings, &Glossary::read(&files, &mut Problems::new()));
    if courses.is_empty() {
        return None;
    }
    let rows = courses
        .into_iter()
        .map(|course| vec![("course", course), ("capacity", String::new())]);
    files.insert(
        0,
        for_spreadsheets(Source::of_rows(Kind::Courses, rows.collect())),
    );
    Some(files)
}

fn for_spreadsheets(mut file: Source) -> Source {
    file.bytes.splice(0..0, BYTE_ORDER_MARK.bytes());
    file
}
