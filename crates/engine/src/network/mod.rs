//! Monotone-value neural networks (Weissteiner, Heiss, Siems and Seuken, 2022).
//!
//! Inputs are binary and sparse, so a bundle is passed as the list of its active inputs.

mod relaxation;
#[cfg(test)]
mod tests;
mod training;

use ndarray::{Array1, Array2, Axis, concatenate};
use rand::{Rng, RngExt};

pub(crate) use training::{Comparison, Examples, Target};

/// Where the bounded ReLU flattens.
pub(crate) const CUTOFF: f64 = 1.0;

/// Non-negative weights and non-positive biases make the value monotone and zero on no input.
#[derive(Clone, Debug)]
pub(crate) struct Mvnn {
    pub(crate) hidden: Vec<Layer>,
    /// Weights of the last hidden layer in the value.
    pub(crate) readout: Array1<f64>,
    /// Weights of the inputs in the value, past the hidden layers.
    pub(crate) skip: Array1<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    /// A row for each input of the layer, a column for each neuron.
    pub(crate) weights: Array2<f64>,
    pub(crate) biases: Array1<f64>,
}

impl Mvnn {
    pub(crate) fn additive(weights: Vec<f64>) -> Self {
        Self { hidden: Vec::new(), readout: Array1::zeros(0), skip: weights.into() }
    }

    /// Adds hidden layers whose neurons are in their linear range at about `active` inputs, and
    /// which together add at most `weight` to the value.
    pub(crate) fn with_hidden(mut self, widths: &[usize], active: f64, weight: f64, rng: &mut impl Rng) -> Self {
        let (mut inputs, mut active) = (self.skip.len(), active);
        for &width in widths {
            // Squaring gives each neuron a few strong inputs, so that they start out different.
            let mut draw_weight = || 3.0 * rng.random::<f64>().powi(2) / active;
            let weights = Array2::from_shape_simple_fn((inputs, width), &mut draw_weight);
            let biases = Array1::from_shape_simple_fn(width, || -rng.random::<f64>().powi(2));
            self.hidden.push(Layer { weights, biases });
            self.readout = Array1::from_elem(width, weight / width as f64);
            (inputs, active) = (width, width as f64 / 2.0);
        }
        self
    }

    /// Appends inputs that only add their weight to the value.
    pub(crate) fn add_inputs(&mut self, weights: &[f64]) {
        self.skip = self.skip.iter().chain(weights).copied().collect();
        if let Some(first) = self.hidden.first_mut() {
            let zeros = Array2::zeros((weights.len(), first.biases.len()));
            first.weights = concatenate![Axis(0), first.weights, zeros];
        }
    }

    pub(crate) fn value(&self, active: &[usize]) -> f64 {
        let linear: f64 = active.iter().map(|&input| self.skip[input]).sum();
        let Some((first, deeper)) = self.hidden.split_first() else {
            return linear;
        };
        let last = deeper.iter().fold(first.sparse_sums(active), |sums, layer| layer.sums(&sums));
        linear + last.iter().zip(&self.readout).map(|(&sum, w)| w * bounded_relu(sum)).sum::<f64>()
    }

    /// Each hidden layer's sums before activation.
    pub(crate) fn sums(&self, active: &[usize]) -> Vec<Vec<f64>> {
        let first = self.hidden.first().map(|layer| layer.sparse_sums(active));
        self.sums_from(first)
    }

    fn sums_from(&self, first: Option<Vec<f64>>) -> Vec<Vec<f64>> {
        let mut layers: Vec<Vec<f64>> = first.into_iter().collect();
        for (before, layer) in self.hidden.iter().skip(1).enumerate() {
            layers.push(layer.sums(&layers[before]));
        }
        layers
    }
}

impl Layer {
    fn weights_of(&self, input: usize) -> &[f64] {
        let width = self.biases.len();
        let weights = self.weights.as_slice().expect("weights are stored row by row");
        &weights[input * width..][..width]
    }

    fn sparse_sums(&self, active: &[usize]) -> Vec<f64> {
        let mut sums = self.biases.to_vec();
        for &input in active {
            add_scaled(&mut sums, 1.0, self.weights_of(input));
        }
        sums
    }

    fn sums(&self, sums_before: &[f64]) -> Vec<f64> {
        let mut sums = self.biases.to_vec();
        for (input, &sum) in sums_before.iter().enumerate() {
            add_scaled(&mut sums, bounded_relu(sum), self.weights_of(input));
        }
        sums
    }
}

fn bounded_relu(sum: f64) -> f64 {
    sum.clamp(0.0, CUTOFF)
}

fn add_scaled(totals: &mut [f64], factor: f64, terms: &[f64]) {
    totals.iter_mut().zip(terms).for_each(|(total, term)| *total += factor * term);
}
