//! Accounts, rounds, answers, results and jobs. Moments are seconds since 1970.

use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{
    big_integer, big_integer_null, blob, boolean, double, double_null, integer, text, text_null,
};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    fn use_transaction(&self) -> Option<bool> {
        Some(true)
    }

    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in [accounts(), rounds(), answers(), results()].concat() {
            manager.create_table(table).await?;
        }
        // Each table's own key covers its first column; these cover the other ways in.
        let lookups = [
            ("account", "email"),
            ("token", "account_id"),
            ("section", "round_id"),
            ("meeting", "section_id"),
            ("enrolment", "account_id"),
            ("rating", "section_id"),
            ("seat", "section_id"),
            ("job", "round_id"),
        ];
        for (table, column) in lookups {
            let name = format!("{table}_{column}");
            manager.create_index(Index::create().name(name).table(table).col(column).take()).await?;
        }
        Ok(())
    }
}

fn accounts() -> Vec<TableCreateStatement> {
    let account = table("account", [id(), text("login"), text("name"), text("email"), text("role")])
        .col(text_null("password_hash"))
        .col(big_integer("created_at"))
        .index(&mut key(&["login"]).unique().take())
        .take();
    let token = table("token", [text("hash"), text("purpose"), big_integer("expires_at")])
        .col(big_integer_null("account_id"))
        .primary_key(&mut key(&["hash"]))
        .foreign_key(&mut owner("token", "account"))
        .take();
    vec![account, token]
}

fn rounds() -> Vec<TableCreateStatement> {
    let round = table("round", [id(), text("name"), text("rule"), text("phase"), big_integer("seed")])
        .col(integer("questions"))
        .col(integer("wave"))
        .col(integer("revision"))
        .col(text_null("prices"))
        .col(text_null("report"))
        .col(big_integer("created_at"))
        .take();
    let upload = owned("upload", &["round"], [text("kind"), text("name"), blob("bytes")])
        .primary_key(&mut key(&["round_id", "kind"]))
        .take();
    let section = owned("section", &["round"], [id(), text("course"), text("section"), text("title")])
        .col(integer("capacity"))
        .col(integer("millicredits"))
        .col(text("part_of_term"))
        .col(text_null("start_date"))
        .col(text_null("end_date"))
        .col(text("component"))
        .col(text("groups"))
        .col(integer("min_size"))
        .take();
    let meeting = owned("meeting", &["section"], [id(), integer("days"), integer("start"), integer("end")]);
    let enrolment = owned("enrolment", &["round", "account"], [id(), text("student"), text("name")])
        .col(text("email"))
        .col(text("group"))
        .col(big_integer_null("max_courses"))
        .col(big_integer_null("max_millicredits"))
        .col(double_null("priority"))
        .index(&mut key(&["round_id", "account_id"]).unique().take())
        .take();
    vec![round, upload, section, meeting, enrolment]
}

/// `sections` holds a schedule's section ids, ascending and separated by spaces.
fn answers() -> Vec<TableCreateStatement> {
    let rating = owned("rating", &["enrolment", "section"], [double("rating")])
        .primary_key(&mut key(&["enrolment_id", "section_id"]))
        .take();
    let schedule = owned("schedule", &["enrolment"], [id(), text("sections"), double_null("value")])
        .col(integer("wave"))
        .col(boolean("pushed"))
        .index(&mut key(&["enrolment_id", "sections"]).unique().take())
        .take();
    let ranking = owned("ranking", &["enrolment"], [integer("list"), text("sections"), integer("rank")])
        .primary_key(&mut key(&["enrolment_id", "list", "sections"]))
        .take();
    vec![rating, schedule, ranking]
}

fn results() -> Vec<TableCreateStatement> {
    let award = owned("award", &["enrolment"], [double_null("share"), big_integer("payment_cents")])
        .primary_key(&mut key(&["enrolment_id"]))
        .take();
    let seat =
        owned("seat", &["enrolment", "section"], []).primary_key(&mut key(&["enrolment_id", "section_id"])).take();
    let job = owned("job", &["round"], [id(), text("kind"), text("state"), big_integer("run_after")])
        .col(text("message"))
        .col(double("fraction"))
        .take();
    vec![award, seat, job]
}

fn table<const N: usize>(name: &'static str, columns: [ColumnDef; N]) -> TableCreateStatement {
    let mut table = Table::create().table(name).take();
    for column in columns {
        table.col(column);
    }
    table
}

/// A table whose rows each belong to a row of every one of `owners`, and go when that does.
fn owned<const N: usize>(name: &'static str, owners: &[&'static str], columns: [ColumnDef; N]) -> TableCreateStatement {
    let mut table = table(name, columns);
    for parent in owners {
        table.col(big_integer(format!("{parent}_id"))).foreign_key(&mut owner(name, parent));
    }
    table
}

fn owner(child: &'static str, parent: &'static str) -> ForeignKeyCreateStatement {
    ForeignKey::create()
        .from(child, format!("{parent}_id"))
        .to(parent, "id")
        .on_delete(ForeignKeyAction::Cascade)
        .take()
}

fn id() -> ColumnDef {
    big_integer("id").auto_increment().primary_key().take()
}

fn key(columns: &[&'static str]) -> IndexCreateStatement {
    let mut index = Index::create();
    for &column in columns {
        index.col(column);
    }
    index
}
