//! The loss, its gradient, and projected Adam.

use std::f64::consts::PI;

use ndarray::{Array1, Array2, Axis, Zip};

use super::{CUTOFF, Layer, Mvnn, add_scaled, bounded_relu};

#[derive(Default)]
pub(crate) struct Examples {
    /// The active inputs of each example.
    pub(crate) inputs: Vec<Vec<usize>>,
    pub(crate) targets: Vec<Target>,
    pub(crate) comparisons: Vec<Comparison>,
    /// Strength of the L2 penalty on the hidden layers' weights.
    pub(crate) hidden_decay: f64,
    /// Strength of the L2 penalty on the readout.
    pub(crate) readout_decay: f64,
}

/// A squared loss: the example is worth `value`, give or take `noise`.
pub(crate) struct Target {
    pub(crate) example: usize,
    pub(crate) value: f64,
    pub(crate) noise: f64,
}

/// A logistic loss: differences well under `noise` are a toss-up.
pub(crate) struct Comparison {
    pub(crate) better: usize,
    pub(crate) worse: usize,
    pub(crate) noise: f64,
}

/// How far Adam's first steps move the value, a neuron's sum, and its bias.
const VALUE_STEP: f64 = 0.08;
const SUM_STEP: f64 = 0.15;
const BIAS_STEP: f64 = 0.04;
const MOMENTUM: f64 = 0.9;
const SCALE_MOMENTUM: f64 = 0.99;

impl Mvnn {
    /// Full-batch Adam under a cosine schedule, projecting onto the sign constraints after each
    /// step. Values should be near 1 at about `active` inputs.
    pub(crate) fn train(&mut self, examples: &Examples, epochs: i32, active: f64) {
        // No input is negative, so a neuron's weights move together. Steps that did not shrink
        // with their number would throw it onto a flat stretch, where it learns nothing more.
        let mut steps = vec![VALUE_STEP / active; 2];
        for (depth, layer) in self.hidden.iter().enumerate() {
            steps.extend([SUM_STEP / if depth == 0 { active } else { layer.weights.nrows() as f64 }, BIAS_STEP]);
        }
        let count = self.parameters().iter().map(|block| block.len()).sum();
        let mut moments = vec![(0.0, 0.0); count];
        for epoch in 1..=epochs {
            let (_, mut gradient) = self.loss_and_gradient(examples);
            let schedule = 0.5 + 0.5 * (PI * f64::from(epoch - 1) / f64::from(epochs)).cos();
            let unbias = (1.0 - SCALE_MOMENTUM.powi(epoch)).sqrt() / (1.0 - MOMENTUM.powi(epoch));
            let mut moments = moments.iter_mut();
            let blocks = self.parameters().into_iter().zip(gradient.parameters());
            for ((block, slopes), step) in blocks.zip(&steps) {
                let step = schedule * unbias * step;
                for ((weight, slope), (mean, square)) in block.iter_mut().zip(slopes).zip(&mut moments) {
                    *mean += (1.0 - MOMENTUM) * (*slope - *mean);
                    *square += (1.0 - SCALE_MOMENTUM) * (*slope * *slope - *square);
                    *weight -= step * *mean / (square.sqrt() + 1e-6);
                }
            }
            self.project();
        }
    }

    /// The skip weights, the readout, then each hidden layer's weights and biases.
    pub(super) fn parameters(&mut self) -> Vec<&mut [f64]> {
        let hidden = self.hidden.iter_mut();
        [self.skip.as_slice_mut(), self.readout.as_slice_mut()]
            .into_iter()
            .chain(hidden.flat_map(|layer| [layer.weights.as_slice_mut(), layer.biases.as_slice_mut()]))
            .map(|block| block.expect("parameters are stored row by row"))
            .collect()
    }

    fn project(&mut self) {
        self.skip.mapv_inplace(|weight| weight.max(0.0));
        self.readout.mapv_inplace(|weight| weight.max(0.0));
        for layer in &mut self.hidden {
            layer.weights.mapv_inplace(|weight| weight.max(0.0));
            layer.biases.mapv_inplace(|bias| bias.min(0.0));
        }
    }

    /// The gradient comes in the shape of the network.
    pub(super) fn loss_and_gradient(&self, examples: &Examples) -> (f64, Self) {
        let (outputs, values) = self.forward(&examples.inputs);
        let (mut loss, slopes) = examples.loss_and_slopes(&values);

        let decayed = |layer: &Layer| Layer {
            weights: &layer.weights * examples.hidden_decay,
            biases: Array1::zeros(layer.biases.len()),
        };
        let mut gradient = Self {
            hidden: self.hidden.iter().map(decayed).collect(),
            readout: &self.readout * examples.readout_decay,
            skip: Array1::zeros(self.skip.len()),
        };
        loss += 0.5 * gradient.readout.dot(&self.readout);
        for layer in &self.hidden {
            loss += 0.5 * examples.hidden_decay * layer.weights.fold(0.0, |sum, w| sum + w * w);
        }
        for (active, slope) in examples.inputs.iter().zip(&slopes) {
            active.iter().for_each(|&input| gradient.skip[input] += slope);
        }
        if let Some(last) = outputs.last() {
            gradient.readout += &last.t().dot(&slopes);
            let errors = &slopes.insert_axis(Axis(1)) * &self.readout;
            self.backward(&examples.inputs, &outputs, errors, &mut gradient.hidden);
        }
        (loss, gradient)
    }

    /// Each hidden layer's outputs, a row an example, and the examples' values.
    fn forward(&self, inputs: &[Vec<usize>]) -> (Vec<Array2<f64>>, Array1<f64>) {
        let mut outputs: Vec<Array2<f64>> = Vec::new();
        for layer in &self.hidden {
            let sums = match outputs.last() {
                Some(before) => before.dot(&layer.weights) + &layer.biases,
                None => {
                    let sums = inputs.iter().flat_map(|active| layer.sparse_sums(active)).collect();
                    Array2::from_shape_vec((inputs.len(), layer.biases.len()), sums)
                        .expect("there is a sum for each example and neuron")
                }
            };
            outputs.push(sums.mapv_into(bounded_relu));
        }
        let linear = |active: &Vec<usize>| active.iter().map(|&input| self.skip[input]).sum();
        let mut values: Array1<f64> = inputs.iter().map(linear).collect();
        if let Some(last) = outputs.last() {
            values += &last.dot(&self.readout);
        }
        (outputs, values)
    }

    /// `errors` is the loss's slope in the last hidden layer's outputs.
    fn backward(
        &self,
        inputs: &[Vec<usize>],
        outputs: &[Array2<f64>],
        mut errors: Array2<f64>,
        gradient: &mut [Layer],
    ) {
        for (depth, gradient) in gradient.iter_mut().enumerate().rev() {
            Zip::from(&mut errors).and(&outputs[depth]).for_each(|error, &output| {
                if output <= 0.0 || output >= CUTOFF {
                    *error = 0.0;
                }
            });
            gradient.biases = errors.sum_axis(Axis(0));
            if depth > 0 {
                gradient.weights += &outputs[depth - 1].t().dot(&errors);
                errors = errors.dot(&self.hidden[depth].weights.t());
                continue;
            }
            let width = gradient.biases.len();
            let errors = errors.as_standard_layout();
            let errors = errors.as_slice().expect("the layout was just made standard");
            let rows = gradient.weights.as_slice_mut().expect("weights are stored row by row");
            for (active, errors) in inputs.iter().zip(errors.chunks(width)) {
                for &input in active {
                    add_scaled(&mut rows[input * width..][..width], 1.0, errors);
                }
            }
        }
    }
}

impl Examples {
    /// The loss, and its slope in each example's value.
    fn loss_and_slopes(&self, values: &Array1<f64>) -> (f64, Array1<f64>) {
        let mut loss = 0.0;
        let mut slopes = Array1::zeros(values.len());
        for target in &self.targets {
            let miss = (values[target.example] - target.value) / target.noise;
            loss += 0.5 * miss * miss;
            slopes[target.example] += miss / target.noise;
        }
        for pair in &self.comparisons {
            let lead = (values[pair.better] - values[pair.worse]) / pair.noise;
            let odds = (-lead.abs()).exp();
            loss += (-lead).max(0.0) + odds.ln_1p();
            let surprise = if lead > 0.0 { odds } else { 1.0 } / (1.0 + odds);
            slopes[pair.better] -= surprise / pair.noise;
            slopes[pair.worse] += surprise / pair.noise;
        }
        (loss, slopes)
    }
}
