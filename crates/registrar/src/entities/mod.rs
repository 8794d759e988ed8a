//! The tables, as the migrations leave them.
#![allow(unreachable_pub, reason = "SeaORM's derives need public items")]

/// A module for each table. Joins are written as subqueries, so no table declares relations.
macro_rules! entities {
    ($($module:ident $table:tt { $($fields:tt)* })*) => {$(
        pub(crate) mod $module {
            use sea_orm::entity::prelude::*;

            #[derive(Clone, Debug, DeriveEntityModel)]
            #[sea_orm(table_name = $table)]
            pub struct Model { $($fields)* }

            #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
            pub enum Relation {}

            impl ActiveModelBehavior for ActiveModel {}
        }
    )*};
}

mod answers;
mod faculty;
mod office;
mod people;
mod results;

pub(crate) use answers::*;
pub(crate) use faculty::*;
pub(crate) use office::*;
pub(crate) use people::*;
pub(crate) use results::*;
