//! Sets of SLA terms.

use flowplan_engine::{FlowResult, SlaTerm};
use flowplan_topology::{FlowId, Network};
use serde::{Deserialize, Serialize};

/// A set of SLA terms. A shard holds their names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Vec<&str>", try_from = "StoredTerms")]
pub(crate) struct Terms(u32);

impl Terms {
    /// Those of its SLA that a flow misses.
    pub(crate) fn missed(network: &Network, flow: FlowId, result: &FlowResult) -> Self {
        let terms = |sla| result.sla_misses(sla).map(|miss| miss.term).collect();
        network.flow_sla(flow).map(terms).unwrap_or_default()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = SlaTerm> {
        (SlaTerm::ALL.iter().copied()).filter(move |&term| self.0 >> term as u32 & 1 == 1)
    }
}

impl FromIterator<SlaTerm> for Terms {
    fn from_iter<I: IntoIterator<Item = SlaTerm>>(terms: I) -> Self {
        Self(
            terms
                .into_iter()
                .fold(0, |bits, term| bits | 1 << term as u32),
        )
    }
}

impl From<Terms> for Vec<&str> {
    fn from(terms: Terms) -> Self {
        terms.iter().map(SlaTerm::name).collect()
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
enum StoredTerms {
    Names(Vec<String>),
    /// Version 1: a bit for each of [`VERSION_1`].
    Bits(u16),
}

const VERSION_1: [&str; 9] = [
    "reachable",
    "loss",
    "delay",
    "delay_p99",
    "jitter",
    "throughput",
    "blocking",
    "transfer_rate",
    "mos",
];

impl TryFrom<StoredTerms> for Terms {
    type Error = String;

    fn try_from(stored: StoredTerms) -> Result<Self, String> {
        let named = |name: &str| {
            let term = SlaTerm::ALL
                .iter()
                .copied()
                .find(|term| term.name() == name);
            term.ok_or_else(|| format!("unknown SLA term `{name}`"))
        };
        match stored {
            StoredTerms::Names(names) => names.iter().map(|name| named(name)).collect(),
            StoredTerms::Bits(bits) => (0..VERSION_1.len())
                .filter(|bit| bits >> bit & 1 == 1)
                .map(|bit| named(VERSION_1[bit]))
                .collect(),
        }
    }
}
