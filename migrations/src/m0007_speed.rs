//! The long texts leave the round's row, which every request reads. An enrolment counts its changes.

use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, text};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    fn use_transaction(&self) -> Option<bool> {
        Some(true)
    }

    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for (table, column) in [("report", "report"), ("guide", "prices")] {
            let mut owner = ForeignKey::create().from(table, "round_id").to("round", "id").take();
            let create = Table::create()
                .table(table)
                .col(big_integer("id").auto_increment().primary_key())
                .col(big_integer("round_id").unique_key())
                .col(text("json"))
                .foreign_key(owner.on_delete(ForeignKeyAction::Cascade))
                .take();
            manager.create_table(create).await?;
            let texts =
                Query::select().columns(["id", column]).from("round").and_where(Expr::col(column).is_not_null()).take();
            let mut copy = Query::insert().into_table(table).columns(["round_id", "json"]).to_owned();
            copy.select_from(texts).map_err(|cause| DbErr::Migration(cause.to_string()))?;
            manager.exec_stmt(copy).await?;
            manager.alter_table(Table::alter().table("round").drop_column(column).take()).await?;
        }
        manager.alter_table(Table::alter().table("enrolment").add_column(big_integer("stamp").default(0)).take()).await
    }
}
