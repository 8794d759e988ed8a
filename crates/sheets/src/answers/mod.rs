//! The last step of reading: from the tables of bids, rankings and pairings to each student's
//! [`Answers`](allot_engine::Answers).

mod consistent_map;
mod reader;

pub(crate) use reader::read_answers;
