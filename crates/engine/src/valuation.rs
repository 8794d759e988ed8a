use std::collections::BTreeMap;

use crate::Bundle;
use crate::network::Network;

/// What bundles are worth to one agent: a network's guess, except where something is known.
#[derive(Clone, Debug)]
pub(crate) struct Valuation {
    /// The item behind each input of the network. Other items come only in stated bundles.
    pub(crate) items: Vec<usize>,
    pub(crate) network: Network,
    /// A stated value, or `None` for a bundle that must not be chosen.
    pub(crate) exceptions: BTreeMap<Bundle, Option<f64>>,
}

impl Valuation {
    /// `None` when the bundle is not on offer.
    pub(crate) fn value(&self, bundle: &Bundle) -> Option<f64> {
        match self.exceptions.get(bundle) {
            Some(&exception) => exception,
            None => Some(self.network.value(&self.inputs(bundle)?)),
        }
    }

    pub(crate) fn inputs(&self, bundle: &Bundle) -> Option<Vec<usize>> {
        bundle.iter().map(|item| self.items.iter().position(|&known| known == item)).collect()
    }

    pub(crate) fn bundle(&self, inputs: &[usize]) -> Bundle {
        inputs.iter().map(|&input| self.items[input]).collect()
    }

    pub(crate) fn stated(&self) -> impl Iterator<Item = (&Bundle, f64)> {
        self.exceptions.iter().filter_map(|(bundle, value)| Some((bundle, (*value)?)))
    }

    pub(crate) fn bar(&mut self, bundle: Bundle) {
        self.exceptions.insert(bundle, None);
    }
}
