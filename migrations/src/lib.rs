//! The database's schema, as migrations that run at start-up.
//!
//! They use only the schema builder and portable types, so that they suit both SQLite and
//! PostgreSQL. A released migration is never edited: to change the schema, add a module and append
//! it to the list in [`Migrator`].

#![warn(missing_docs)]

mod m0001_rounds;
mod m0002_sittings;
mod m0003_imports;
mod m0004_office;
mod m0005_rules;
mod m0006_fairness;
mod m0007_speed;
mod m0008_service;
mod m0009_periods;
mod m0010_skipped_opening;

use sea_orm_migration::MigrationTrait;
pub use sea_orm_migration::{MigratorTrait, SchemaManager};

/// Runs the migrations that a database has not had, in the order of their numbers.
pub struct Migrator;

impl MigratorTrait for Migrator {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![
            Box::new(m0001_rounds::Migration),
            Box::new(m0002_sittings::Migration),
            Box::new(m0003_imports::Migration),
            Box::new(m0004_office::Migration),
            Box::new(m0005_rules::Migration),
            Box::new(m0006_fairness::Migration),
            Box::new(m0007_speed::Migration),
            Box::new(m0008_service::Migration),
            Box::new(m0009_periods::Migration),
            Box::new(m0010_skipped_opening::Migration),
        ]
    }
}
