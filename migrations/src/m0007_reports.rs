//! A report can be megabytes long, so it leaves the round's row, which every request reads.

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
        let report = Table::create()
            .table("report")
            .col(big_integer("id").auto_increment().primary_key())
            .col(big_integer("round_id").unique_key())
            .col(text("json"))
            .foreign_key(
                ForeignKey::create().from("report", "round_id").to("round", "id").on_delete(ForeignKeyAction::Cascade),
            )
            .take();
        manager.create_table(report).await?;
        let reports =
            Query::select().columns(["id", "report"]).from("round").and_where(Expr::col("report").is_not_null()).take();
        let mut copy = Query::insert().into_table("report").columns(["round_id", "json"]).to_owned();
        copy.select_from(reports).map_err(|cause| DbErr::Migration(cause.to_string()))?;
        manager.exec_stmt(copy).await?;
        manager.alter_table(Table::alter().table("round").drop_column("report").take()).await
    }
}
