//! Reading new files on top of what a round has. A preview and an import both read them here.

use std::borrow::Cow;

use allot_engine::Rule;
use allot_sheets::{Contents, Faculty, Glossary, Kind, Lists, Problem, Problems, Source, inspect};
use sea_orm::ConnectionTrait;

use super::from_responses::{self, CourseList, ListedCourse};
use crate::error::{Refusal, Result};
use crate::round::states::Phase;
use crate::round::{ANSWER_KINDS, Round};
use crate::store::staged::{Capacities, Staged};
use crate::store::uploads;

/// New files, with everything else that reading them needs from the database.
pub(super) struct Upload {
    new_files: Vec<Source>,
    capacities: Capacities,
    /// The stored files that are read with the new ones: the glossary, and a draft's answers. A
    /// stored catalogue or roster is never read again, since its rows may have been edited by
    /// hand, and a newer glossary might read it differently.
    stored_files: Vec<Source>,
    /// The kind and the name of every stored file.
    stored_names: Vec<(Kind, String)>,
}

/// What came of reading an [`Upload`].
pub(super) struct Reading {
    /// What could be understood. It must not be stored if there are errors.
    pub(super) contents: Option<Contents>,
    pub(super) errors: Problems,
    /// The new files, with a catalogue or a roster that was made from them.
    pub(super) new_files: Vec<Source>,
    pub(super) glossary: Glossary,
    pub(super) listed_courses: Vec<ListedCourse>,
    pub(super) is_roster_from_ratings: bool,
}

impl Upload {
    /// Refuses files that the round's phase does not allow.
    pub(super) async fn of_files(
        db: &impl ConnectionTrait,
        round: &Round,
        new_files: Vec<Source>,
    ) -> Result<Self> {
        require_accepted(round, &new_files)?;
        let mut kinds = vec![Kind::Glossary];
        if round.phase == Phase::Draft {
            kinds.extend(ANSWER_KINDS);
        }
        Ok(Self {
            new_files,
            capacities: Capacities::new(),
            stored_files: uploads::load(db, round.id, &kinds).await?,
            stored_names: uploads::load_names(db, round.id).await?,
        })
    }

    /// The staged files that have a kind.
    pub(super) async fn of_staged(
        db: &impl ConnectionTrait,
        round: &Round,
        staged: &Staged,
    ) -> Result<Self> {
        Ok(Self {
            capacities: staged.capacities.clone(),
            ..Self::of_files(db, round, staged.sources()).await?
        })
    }

    /// Reads the files on top of the `old` faculty. Ratings stand in for a catalogue or a roster
    /// that the round has not been given.
    pub(super) fn read(self, old: &Faculty, rule: Rule) -> Result<Reading> {
        let mut files = self.all_files();
        let mut glossary_errors = Problems::new();
        let glossary = Glossary::read(&files, &mut glossary_errors);
        let ratings = find(&files, Kind::Ratings);
        let course_list = ratings
            .filter(|_| self.makes_from_ratings(Kind::Courses, old.sections().is_empty()))
            .map(|ratings| CourseList::new(old, ratings, &glossary, &self.capacities));
        let is_roster_from_ratings =
            ratings.is_some() && self.makes_from_ratings(Kind::Students, old.students().is_empty());

        let mut earlier = Cow::Borrowed(old);
        if is_roster_from_ratings && !old.students().is_empty() {
            let stored_glossary = Glossary::read(&self.stored_files, &mut Problems::new());
            earlier = Cow::Owned(from_responses::with_load(old, &stored_glossary, &glossary)?);
            // Writing the glossary anew would hide the mistakes in its file.
            if glossary_errors.is_empty() {
                files.retain(|file| file.kind != Kind::Glossary);
                files.push(from_responses::adding_respondents(&glossary).to_source());
            }
        }
        let catalogue = course_list.as_ref().and_then(CourseList::to_source);
        files.extend(catalogue.clone());

        let (mut contents, mut errors) = inspect(Some(&earlier), &files, rule);
        if let Err(message) = check_kinds(old, &files) {
            // Every other problem would only be a consequence of this one.
            errors = vec![Problem::error("The upload", message)];
            contents.iter_mut().for_each(|all| all.warnings.clear());
        }
        if let Some(list) = &course_list {
            list.report(contents.as_ref(), &mut errors);
        }

        let mut new_files = self.new_files;
        new_files.extend(catalogue);
        if let Some(contents) = contents.as_ref().filter(|_| is_roster_from_ratings) {
            new_files.push(from_responses::roster_file(&contents.faculty));
        }
        Ok(Reading {
            contents,
            errors,
            new_files,
            glossary,
            listed_courses: course_list.map(CourseList::courses).unwrap_or_default(),
            is_roster_from_ratings,
        })
    }

    /// The stored files, with each new one in place of that of its kind.
    fn all_files(&self) -> Vec<Source> {
        let mut files: Vec<Source> = Vec::new();
        for file in self.new_files.iter().rev().chain(&self.stored_files) {
            if find(&files, file.kind).is_none() {
                files.push(file.clone());
            }
        }
        files
    }

    /// Whether the catalogue or the roster comes from the ratings: no file of that kind is given,
    /// and the round's own is empty, or came from earlier ratings that new ones replace.
    fn makes_from_ratings(&self, kind: Kind, is_empty: bool) -> bool {
        let came_from_ratings = from_responses::is_made(&self.stored_names, kind);
        let has_new = |kind: Kind| find(&self.new_files, kind).is_some();
        !has_new(kind) && (is_empty || (came_from_ratings && has_new(Kind::Ratings)))
    }
}

/// Refuses files that the round's phase does not allow. Only a draft takes files of answers.
pub(super) fn require_accepted(round: &Round, files: &[Source]) -> Result<()> {
    let has_answers = files.iter().any(|file| ANSWER_KINDS.contains(&file.kind));
    if !round.accepts_files() || (has_answers && round.phase != Phase::Draft) {
        return Err(Refusal::WrongPhase.into());
    }
    Ok(())
}

/// Checks that files of these kinds make sense together.
fn check_kinds(old: &Faculty, files: &[Source]) -> Result<(), &'static str> {
    let has = |kind: Kind| find(files, kind).is_some();
    if has(Kind::Previous) {
        return Err("a round keeps to its own previous allocation. Leave that file out.");
    }
    let has_sections = has(Kind::Courses) || !old.sections().is_empty();
    let has_students = has(Kind::Students) || !old.students().is_empty();
    let needs_both = ANSWER_KINDS.into_iter().chain(Lists::KINDS).any(has);
    // Ratings name the courses and the students themselves.
    if needs_both && !has(Kind::Ratings) && !(has_sections && has_students) {
        return Err(
            "answers and lists name courses and students. Upload those two files first, or \
             together with these.",
        );
    }
    Ok(())
}

fn find(files: &[Source], kind: Kind) -> Option<&Source> {
    files.iter().find(|file| file.kind == kind)
}
