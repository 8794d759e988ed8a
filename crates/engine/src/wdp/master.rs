//! The linear programme over known columns, whose duals are the item prices.

use std::collections::HashSet;

use highs::{Col, ColProblem, HighsModelStatus, Model, Row};

use super::Column;
use super::solver::{failure, maximise, set};
use crate::{Bundle, Error};

pub(crate) struct Master {
    /// Away only while it is being solved.
    model: Option<Model>,
    item_rows: Vec<Row>,
    claim_rows: Vec<Row>,
    variables: Vec<Col>,
    known: HashSet<(usize, Bundle)>,
    pub(super) columns: Vec<Column>,
}

pub(crate) struct Relaxed {
    pub(super) gain: f64,
    /// How much of each column is taken, from 0 to 1.
    pub(super) amounts: Vec<f64>,
    pub(crate) prices: Vec<f64>,
    /// The surplus that a new column must beat, for each claim.
    pub(super) surpluses: Vec<f64>,
}

impl Master {
    pub(crate) fn new(capacities: &[f64], claims: usize) -> Result<Self, Error> {
        let mut problem = ColProblem::new();
        let item_rows = capacities.iter().map(|&capacity| problem.add_row(..=capacity)).collect();
        let claim_rows = (0..claims).map(|_| problem.add_row(..=1.0)).collect();
        let mut model = maximise(problem)?;
        // Lets HiGHS take the primal simplex after new columns and the dual after new bounds.
        set(&mut model, "simplex_strategy", 0)?;
        Ok(Self {
            model: Some(model),
            item_rows,
            claim_rows,
            variables: Vec::new(),
            known: HashSet::new(),
            columns: Vec::new(),
        })
    }

    /// Whether the column is new.
    pub(crate) fn add(&mut self, column: Column) -> Result<bool, Error> {
        if column.bundle.is_empty() || !self.known.insert((column.claim, column.bundle.clone())) {
            return Ok(false);
        }
        let items = column.bundle.iter().map(|item| self.item_rows[item]);
        let entries: Vec<(Row, f64)> = items.chain([self.claim_rows[column.claim]]).map(|row| (row, 1.0)).collect();
        let variable = self.model()?.try_add_column(column.gain, 0.0.., entries).map_err(failure)?;
        self.variables.push(variable);
        self.columns.push(column);
        Ok(true)
    }

    pub(super) fn fix(&mut self, column: usize) -> Result<(), Error> {
        let variable = self.variables[column];
        self.model()?.change_column_bounds(variable, 1.0..);
        Ok(())
    }

    pub(crate) fn solve(&mut self) -> Result<Relaxed, Error> {
        let items = self.item_rows.len();
        let mut duals = vec![0.0; items + self.claim_rows.len()];
        let (mut gain, mut amounts) = (0.0, Vec::new());
        if !self.columns.is_empty() {
            let model = self.model.take().ok_or_else(lost)?;
            let solved = model.try_solve().map_err(failure)?;
            if solved.status() != HighsModelStatus::Optimal {
                return Err(failure(solved.status()));
            }
            let solution = solved.get_solution();
            duals = solution.dual_rows().iter().map(|dual| dual.abs()).collect();
            (gain, amounts) = (solved.objective_value(), solution.columns().to_vec());
            self.model = Some(solved.into());
        }
        let surpluses = duals.split_off(items);
        Ok(Relaxed { gain, amounts, prices: duals, surpluses })
    }

    fn model(&mut self) -> Result<&mut Model, Error> {
        self.model.as_mut().ok_or_else(lost)
    }
}

fn lost() -> Error {
    Error::Solver("the master programme was used after a failure".into())
}
