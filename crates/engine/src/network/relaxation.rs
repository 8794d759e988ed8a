//! Linear upper bounds on a network, for pruning a search.

use super::Network;

/// Adding candidates raises the value by at most `offset` plus their `gains`.
pub(crate) struct Relaxation {
    pub(crate) offset: f64,
    pub(crate) gains: Vec<f64>,
}

impl Network {
    /// Bounds the gain from adding at most `room` of `candidates` to `active`.
    ///
    /// Each neuron is replaced by a line above it. No weight is negative, so upper lines suffice
    /// at any depth. Lines are chosen to be tight near `reference`, the sums of a good input.
    pub(crate) fn relax(
        &self,
        active: &[usize],
        candidates: &[usize],
        room: usize,
        reference: &[Vec<f64>],
    ) -> Relaxation {
        let mut gains: Vec<f64> = candidates.iter().map(|&input| self.skip[input]).collect();
        let Some(first) = self.hidden.first() else {
            return Relaxation { offset: 0.0, gains };
        };
        let lowest = self.sums(active);
        let mut rises = vec![(0.0_f64, 0.0_f64); first.biases.len()];
        for &input in candidates {
            for ((total, largest), &weight) in rises.iter_mut().zip(first.weights_of(input)) {
                (*total, *largest) = (*total + weight, largest.max(weight));
            }
        }
        let raised = |(low, (total, largest)): (&f64, (f64, f64))| low + total.min(room as f64 * largest);
        let highest = self.sums_from(lowest[0].iter().zip(rises).map(raised).collect());

        let mut offset = 0.0;
        let mut factors = self.readout.to_vec();
        for (depth, layer) in self.hidden.iter().enumerate().rev() {
            for (neuron, factor) in factors.iter_mut().enumerate() {
                let saturated = reference[depth][neuron] >= self.cutoff;
                let (jump, slope) = self.line(lowest[depth][neuron], highest[depth][neuron], saturated);
                offset += *factor * jump;
                *factor *= slope;
            }
            let through =
                |input: usize| -> f64 { layer.weights_of(input).iter().zip(&factors).map(|(w, f)| w * f).sum() };
            if depth == 0 {
                gains.iter_mut().zip(candidates).for_each(|(gain, &input)| *gain += through(input));
            } else {
                factors = (0..layer.weights.nrows()).map(through).collect();
            }
        }
        Relaxation { offset, gains }
    }

    /// A line above the neuron's rise from `low` to anywhere up to `high`: its start and its slope.
    fn line(&self, low: f64, high: f64, saturated: bool) -> (f64, f64) {
        if high <= 0.0 || low >= self.cutoff || (saturated && high > self.cutoff) {
            (self.activate(high) - self.activate(low), 0.0)
        } else if low >= 0.0 {
            (0.0, 1.0)
        } else {
            let top = high.min(self.cutoff);
            (0.0, top / (top - low))
        }
    }
}
