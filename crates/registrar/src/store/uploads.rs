//! The files that a round was given. It has at most one of each kind.

use allot_sheets::{Kind, Source};
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QuerySelect, Set};

use super::query::insert_all;
use crate::entities::upload;
use crate::error::{Error, Result};
use crate::round::ANSWER_KINDS;

/// Loads the round's stored files of the given kinds.
pub(crate) async fn load(
    db: &impl ConnectionTrait,
    round_id: i64,
    kinds: &[Kind],
) -> Result<Vec<Source>> {
    let rows = upload::Entity::find()
        .filter(upload::Column::Kind.is_in(kind_names(kinds)))
        .filter(upload::Column::RoundId.eq(round_id))
        .all(db)
        .await?;
    rows.into_iter()
        .map(|row| to_source(&row.kind, row.name, row.bytes))
        .collect()
}

/// Loads the kind and the name of each stored file, without its contents.
pub(crate) async fn load_names(
    db: &impl ConnectionTrait,
    round_id: i64,
) -> Result<Vec<(Kind, String)>> {
    let rows: Vec<(String, String)> = upload::Entity::find()
        .filter(upload::Column::RoundId.eq(round_id))
        .select_only()
        .columns([upload::Column::Kind, upload::Column::Name])
        .into_tuple()
        .all(db)
        .await?;
    rows.into_iter()
        .map(|(kind, name)| Ok((parse_kind(&kind)?, name)))
        .collect()
}

/// Stores the files, each in place of the round's earlier file of its kind.
pub(crate) async fn save(
    db: &impl ConnectionTrait,
    round_id: i64,
    files: Vec<Source>,
) -> Result<()> {
    for file in files {
        delete(db, round_id, &[file.kind]).await?;
        let row = upload::ActiveModel {
            round_id: Set(round_id),
            kind: Set(file.kind.name().to_owned()),
            name: Set(file.name),
            bytes: Set(file.bytes),
        };
        insert_all(db, vec![row]).await?;
    }
    Ok(())
}

/// Deletes the round's stored files of the given kinds.
pub(crate) async fn delete(db: &impl ConnectionTrait, round_id: i64, kinds: &[Kind]) -> Result<()> {
    upload::Entity::delete_many()
        .filter(upload::Column::RoundId.eq(round_id))
        .filter(upload::Column::Kind.is_in(kind_names(kinds)))
        .exec(db)
        .await?;
    Ok(())
}

/// Whether the round has been given a file of answers.
pub(crate) async fn has_answers(db: &impl ConnectionTrait, round_id: i64) -> Result<bool> {
    let names = load_names(db, round_id).await?;
    Ok(names.iter().any(|(kind, _)| ANSWER_KINDS.contains(kind)))
}

fn to_source(kind: &str, name: String, bytes: Vec<u8>) -> Result<Source> {
    let kind = parse_kind(kind)?;
    Ok(Source { kind, name, bytes })
}

fn parse_kind(name: &str) -> Result<Kind> {
    Kind::named(name).ok_or(Error::Corrupt("kind of file"))
}

fn kind_names(kinds: &[Kind]) -> Vec<&'static str> {
    kinds.iter().map(|kind| kind.name()).collect()
}
