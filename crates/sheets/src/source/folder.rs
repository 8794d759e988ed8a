//! Finds a round's files in a folder by their names.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::file::{MAX_FILE_BYTES, Source};
use crate::kind::Kind;
use crate::problem::{Problem, Problems};

/// These include formats that cannot be read, so that such a file is refused and not overlooked.
const TABLE_EXTENSIONS: [&str; 5] = ["csv", "tsv", "xlsx", "xls", "ods"];

/// A file may be misnamed if its name shares this many first letters with that of a kind.
const SIMILAR_PREFIX_LETTERS: usize = 4;

/// Loads the files of a round folder, which must hold the courses and the students. A file of
/// ratings can stand in for either, as far as reading goes: [`read`](crate::read()) then makes the
/// roster of those who answered, or says that the courses need capacities.
pub fn folder_sources(folder: &Path) -> Result<Vec<Source>, Problems> {
    let folder_name = folder.display().to_string();
    let paths = sorted_paths(folder).map_err(|cause| {
        let message = format!(
            "cannot be opened as a folder ({cause}). \
             Name a folder that holds courses.csv and students.csv."
        );
        vec![Problem::error(&folder_name, message)]
    })?;

    let mut sources = Vec::new();
    let mut problems = Problems::new();
    for &kind in Kind::ALL {
        match load(kind, &paths, &folder_name) {
            Ok(source) => sources.extend(source),
            Err(problem) => problems.push(problem),
        }
    }
    if problems.is_empty() {
        Ok(sources)
    } else {
        Err(problems)
    }
}

/// Warns of each table in a folder that is not read, but whose name resembles that of a kind of
/// file which the folder lacks.
pub fn misnamed_files(folder: &Path) -> Problems {
    let paths = sorted_paths(folder).unwrap_or_default();
    let absent_kinds: Vec<Kind> = Kind::ALL
        .iter()
        .copied()
        .filter(|&kind| paths.iter().all(|path| kind_of(path) != Some(kind)))
        .collect();

    let mut warnings = Problems::new();
    for path in paths.iter().filter(|path| is_table(path)) {
        // A file of prerequisites is probably meant as the eligibility list.
        let name = file_name(path).to_lowercase().replace("prereq", "elig");
        let similar_kind = absent_kinds
            .iter()
            .find(|kind| name.starts_with(&kind.name()[..SIMILAR_PREFIX_LETTERS]));
        if let Some(kind) = similar_kind {
            let message = format!("is not read. Name it {} if it should be.", kind.name());
            warnings.push(Problem::warning(&file_name(path), message));
        }
    }
    warnings
}

fn sorted_paths(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}

/// Loads the one file of this kind among the paths. `None` if it is absent and optional.
fn load(kind: Kind, paths: &[PathBuf], folder_name: &str) -> Result<Option<Source>, Problem> {
    let matching: Vec<&PathBuf> = paths
        .iter()
        .filter(|path| kind_of(path) == Some(kind))
        .collect();
    let has_ratings = paths
        .iter()
        .any(|path| kind_of(path) == Some(Kind::Ratings));
    match matching[..] {
        [] if matches!(kind, Kind::Courses | Kind::Students) && !has_ratings => {
            let name = kind.name();
            let columns = kind.required_columns().join(", ");
            let message =
                format!("has no {name}.csv or {name}.xlsx. Add one with the columns: {columns}.");
            Err(Problem::error(folder_name, message))
        }
        [] => Ok(None),
        [path] => {
            let name = file_name(path);
            let bytes = read_bounded(path).map_err(|cause| {
                let message =
                    format!("cannot be read ({cause}). Check that it is a file you may read.");
                Problem::error(&name, message)
            })?;
            Ok(Some(Source { kind, name, bytes }))
        }
        [first, second, ..] => {
            let first = file_name(first);
            let second = file_name(second);
            let message = format!("has both {first} and {second}. Keep one.");
            Err(Problem::error(folder_name, message))
        }
    }
}

/// The kind of file that a path's name announces. The singular, as in `course.csv`, counts too.
fn kind_of(path: &Path) -> Option<Kind> {
    kind_named_by(&file_name(path)).filter(|_| is_table(path))
}

/// The kind that a file's name announces, whatever its extension.
pub(crate) fn kind_named_by(name: &str) -> Option<Kind> {
    let stem = Path::new(name).file_stem()?.to_str()?;
    Kind::named(stem).or_else(|| Kind::named(&format!("{stem}s")))
}

fn is_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    TABLE_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

/// Reads at most one byte past the size limit, which is enough for a larger file to be refused.
fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?
        .take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}
