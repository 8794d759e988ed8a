//! The mail queue, counts of failed sign-ins, API tokens, campus sign-in, and how often a job has been started.

use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, big_integer_null, boolean, integer, text, text_null};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    fn use_transaction(&self) -> Option<bool> {
        Some(true)
    }

    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let columns = [
            ("account", boolean("vouched_for").default(false).take()),
            ("token", text("label").default("").take()),
            ("job", integer("starts").default(0).take()),
        ];
        for (table, column) in columns {
            manager.alter_table(Table::alter().table(table).add_column(column).take()).await?;
        }
        let owner = |table: &'static str| {
            ForeignKey::create()
                .from("letter", format!("{table}_id"))
                .to(table, "id")
                .on_delete(ForeignKeyAction::Cascade)
                .take()
        };
        let letter = Table::create()
            .table("letter")
            .col(big_integer("id").auto_increment().primary_key())
            .col(big_integer("account_id"))
            .col(big_integer_null("round_id"))
            .col(text("kind"))
            .col(integer("attempts"))
            .col(big_integer_null("due_at"))
            .col(text_null("failure"))
            .foreign_key(&mut owner("account"))
            .foreign_key(&mut owner("round"))
            .take();
        manager.create_table(letter).await?;
        let throttle = Table::create()
            .table("throttle")
            .col(text("key").primary_key())
            .col(integer("count"))
            .col(big_integer("until"))
            .take();
        manager.create_table(throttle).await?;
        for (table, column) in
            [("letter", "due_at"), ("letter", "account_id"), ("throttle", "until"), ("token", "expires_at")]
        {
            manager
                .create_index(Index::create().name(format!("{table}_{column}")).table(table).col(column).take())
                .await?;
        }
        Ok(())
    }
}
