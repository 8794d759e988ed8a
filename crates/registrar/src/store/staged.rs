//! What waits in a round's preview until an administrator confirms or discards it.
//!
//! Each part is a row of `staged_upload`, whose `kind` column holds one of these keys:
//!
//! | key | the row holds |
//! | --- | --- |
//! | the name of a kind | the one file that is read as that kind |
//! | `unassigned-N` | a file that has no kind yet |
//! | `capacities` | the capacities that were typed in, as JSON |

use std::collections::BTreeMap;

use allot_sheets::{Kind, Source};
use sea_orm::{
    ColumnTrait, ConnectionTrait, EntityTrait, PaginatorTrait, QueryFilter, QueryOrder, Set,
};
use sha2::{Digest, Sha256};

use super::query::insert_all;
use crate::entities::staged_upload;
use crate::error::Result;
use crate::round::Round;

const UNASSIGNED_PREFIX: &str = "unassigned-";
const CAPACITIES_KEY: &str = "capacities";

/// The capacities that were typed in for a list of courses, by the label of each section.
pub(crate) type Capacities = BTreeMap<String, u32>;

/// Everything that is staged for one round.
pub(crate) struct Staged {
    /// The files without a kind, and then the others in the order of their kinds.
    pub(crate) files: Vec<StagedFile>,
    pub(crate) capacities: Capacities,
}

/// A staged file. No two of a round's have the same kind, but any number may have none.
pub(crate) struct StagedFile {
    pub(crate) kind: Option<Kind>,
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Staged {
    /// A file of answers that was staged before the round opened is loaded without its kind.
    pub(crate) async fn load(db: &impl ConnectionTrait, round: &Round) -> Result<Self> {
        let rows = staged_upload::Entity::find()
            .filter(staged_upload::Column::RoundId.eq(round.id))
            .order_by_asc(staged_upload::Column::Kind)
            .all(db)
            .await?;
        let mut files = Vec::new();
        let mut capacities = Capacities::new();
        for row in rows {
            if row.kind == CAPACITIES_KEY {
                capacities = serde_json::from_slice(&row.bytes)?;
            } else {
                files.push(StagedFile {
                    kind: Kind::named(&row.kind).filter(|&kind| round.accepts_file(kind)),
                    name: row.name,
                    bytes: row.bytes,
                });
            }
        }
        files.sort_by_key(|file| Kind::ALL.iter().position(|&kind| Some(kind) == file.kind));
        Ok(Self { files, capacities })
    }

    /// Stores this in place of whatever was staged for the round.
    pub(crate) async fn save(self, db: &impl ConnectionTrait, round_id: i64) -> Result<()> {
        delete(db, round_id).await?;
        let row = |key: String, name: String, bytes: Vec<u8>| staged_upload::ActiveModel {
            round_id: Set(round_id),
            kind: Set(key),
            name: Set(name),
            bytes: Set(bytes),
        };
        for (position, file) in self.files.into_iter().enumerate() {
            let key = match file.kind {
                Some(kind) => kind.name().to_owned(),
                None => format!("{UNASSIGNED_PREFIX}{position:03}"),
            };
            insert_all(db, vec![row(key, file.name, file.bytes)]).await?;
        }
        if !self.capacities.is_empty() {
            let json = serde_json::to_vec(&self.capacities)?;
            let capacities = row(CAPACITIES_KEY.to_owned(), String::new(), json);
            insert_all(db, vec![capacities]).await?;
        }
        Ok(())
    }

    /// Copies of the files that have a kind.
    pub(crate) fn sources(&self) -> Vec<Source> {
        let source = |file: &StagedFile| {
            Some(Source {
                kind: file.kind?,
                name: file.name.clone(),
                bytes: file.bytes.clone(),
            })
        };
        self.files.iter().filter_map(source).collect()
    }

    /// Adds the file in place of any of its kind.
    pub(crate) fn replace(&mut self, source: Source) {
        self.files.retain(|file| file.kind != Some(source.kind));
        self.files.push(StagedFile {
            kind: Some(source.kind),
            name: source.name,
            bytes: source.bytes,
        });
    }

    /// Adds the file. One that had its kind stays, without a kind.
    pub(crate) fn add(&mut self, file: StagedFile) {
        for other in self
            .files
            .iter_mut()
            .filter(|other| other.kind == file.kind)
        {
            other.kind = None;
        }
        self.files.push(file);
    }

    /// A text that changes with what is staged, and with the round's revision and phase.
    pub(crate) fn fingerprint(&self, round: &Round) -> String {
        let mut hasher = Sha256::new();
        for file in &self.files {
            hasher.update(file.id());
        }
        for (label, capacity) in &self.capacities {
            hasher.update(format!("{label}\0{capacity}\0"));
        }
        let hash = hex::encode(hasher.finalize());
        format!("{}-{}-{hash}", round.revision, round.phase.name())
    }
}

impl StagedFile {
    /// A hash of the kind, the name and the contents. Unlike a position, it cannot come to mean
    /// another file, so a form that is sent twice does no harm.
    pub(crate) fn id(&self) -> String {
        let mut hasher = Sha256::new();
        let kind = self.kind.map_or("", Kind::name);
        hasher.update(format!("{kind}\0{}\0", self.name));
        hasher.update(&self.bytes);
        hex::encode(hasher.finalize())
    }
}

/// Whether anything is staged for the round.
pub(crate) async fn exists(db: &impl ConnectionTrait, round_id: i64) -> Result<bool> {
    let rows = staged_upload::Entity::find().filter(staged_upload::Column::RoundId.eq(round_id));
    Ok(rows.count(db).await? > 0)
}

pub(crate) async fn delete(db: &impl ConnectionTrait, round_id: i64) -> Result<()> {
    staged_upload::Entity::delete_many()
        .filter(staged_upload::Column::RoundId.eq(round_id))
        .exec(db)
        .await?;
    Ok(())
}
