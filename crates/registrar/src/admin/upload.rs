use allot_sheets::{Contents, Kind, Problem, Problems, Source};
use sea_orm::{ActiveModelTrait, ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QuerySelect, Set};
use tokio::task::spawn_blocking;

use crate::accounts::roster;
use crate::entities::{round, upload};
use crate::error::Result;
use crate::store::answers::insert_uploaded;
use crate::store::cohort::Cohort;
use crate::store::insert_all;
use crate::{Admin, Error, Phase, Refusal, Round};

impl Admin {
    /// Puts the files in place of a draft's earlier ones of their kinds, and reads them all
    /// together. Either everything is stored or nothing. Returns the warnings.
    pub async fn upload(&self, id: i64, new: Vec<Source>) -> Result<Problems> {
        loop {
            let (round, sources) = self.with_earlier_files(id, new.clone()).await?;
            let rule = round.rule;
            // Reading may take a while, so it happens outside the transaction.
            let (contents, sources) = spawn_blocking(move || (allot_sheets::read(&sources, rule), sources)).await?;
            let contents = contents.map_err(Error::Upload)?;

            let db = self.registrar.write().await?;
            if draft(&db, id).await?.revision == round.revision {
                let warnings = store(&db, &round, sources, &contents).await?;
                db.commit().await?;
                return Ok([contents.warnings, warnings].concat());
            }
        }
    }

    /// The names of the files that the round holds.
    pub async fn uploads(&self, id: i64) -> Result<Vec<(Kind, String)>> {
        let files = upload::Entity::find().filter(upload::Column::RoundId.eq(id));
        let files = files.select_only().columns([upload::Column::Kind, upload::Column::Name]);
        let files: Vec<(String, String)> = files.into_tuple().all(&self.registrar.readers).await?;
        files.into_iter().map(|(name, file)| Ok((kind(&name)?, file))).collect()
    }

    async fn with_earlier_files(&self, id: i64, new: Vec<Source>) -> Result<(Round, Vec<Source>)> {
        let db = self.registrar.snapshot().await?;
        let round = draft(&db, id).await?;
        let mut sources: Vec<Source> = Vec::new();
        for row in upload::Entity::find().filter(upload::Column::RoundId.eq(id)).all(&db).await? {
            sources.push(Source { kind: kind(&row.kind)?, name: row.name, bytes: row.bytes });
        }
        for source in new {
            sources.retain(|earlier| earlier.kind != source.kind);
            sources.push(source);
        }
        let lacks = |kind: Kind| sources.iter().all(|source| source.kind != kind);
        let has_answers = sources.iter().any(|source| !matches!(source.kind, Kind::Courses | Kind::Students));
        if has_answers && (lacks(Kind::Courses) || lacks(Kind::Students)) {
            let message = "answers name courses and students. Upload those two files first, or together with these.";
            return Err(Error::Upload(vec![Problem::error("The upload", message)]));
        }
        Ok((round, sources))
    }
}

async fn draft(db: &impl ConnectionTrait, id: i64) -> Result<Round> {
    let round = Round::load(db, id).await?;
    if round.phase == Phase::Draft { Ok(round) } else { Err(Refusal::WrongPhase.into()) }
}

async fn store(
    db: &impl ConnectionTrait,
    round: &Round,
    sources: Vec<Source>,
    contents: &Contents,
) -> Result<Problems> {
    let roster_file = sources.iter().find(|source| source.kind == Kind::Students).map_or("", |source| &source.name);
    let (accounts, warnings) = roster::accounts_for(db, round.id, contents.faculty.students(), roster_file).await?;
    let cohort = Cohort::replace(db, round.id, &contents.faculty, &accounts).await?;
    roster::drop_unenrolled(db).await?;
    insert_uploaded(db, &cohort, &contents.answers, round.rule).await?;

    upload::Entity::delete_many().filter(upload::Column::RoundId.eq(round.id)).exec(db).await?;
    let files = sources.into_iter().map(|source| upload::ActiveModel {
        round_id: Set(round.id),
        kind: Set(source.kind.name().to_owned()),
        name: Set(source.name),
        bytes: Set(source.bytes),
    });
    insert_all(db, files.collect()).await?;
    round::ActiveModel { revision: Set(round.revision + 1), ..round.change() }.update(db).await?;
    Ok(warnings)
}

fn kind(name: &str) -> Result<Kind> {
    Kind::named(name).ok_or_else(|| Error::corrupt("kind of file"))
}
