//! Service-level agreements: limits on [`Metric`]s.

use crate::metric::Unit;
use crate::{BitRate, Metric, Seconds};

/// Hands the terms to a macro: each is its [`Metric`], its key, its field, its type, and the type
/// that reads it. The comments are also the descriptions in the JSON Schema.
macro_rules! sla_terms {
    ($declare:ident) => {
        $declare! {
            /// The greatest fraction of packets lost.
            Loss "loss" loss: f64 as Fraction,
            /// The greatest mean one-way delay.
            Delay "delay" delay: Seconds as Seconds,
            /// The greatest 99th percentile of the one-way delay.
            DelayP99 "delay_p99" delay_p99: Seconds as Seconds,
            /// The greatest jitter.
            Jitter "jitter" jitter: Seconds as Seconds,
            /// The least throughput of the whole flow.
            Throughput "throughput" throughput: BitRate as Rate,
            /// The greatest fraction of calls refused.
            Blocking "blocking" blocking: f64 as Fraction,
            /// The least rate of a transfer.
            TransferRate "transfer_rate" transfer_rate: BitRate as Rate,
            /// The least mean opinion score, from 1 to 5.
            Mos "mos" mos: f64 as f64,
        }
    };
}
pub(crate) use sla_terms;

/// A limit as a number of bit/s or seconds, or as it stands.
trait Plain {
    fn plain(self) -> f64;
}

impl Plain for f64 {
    fn plain(self) -> f64 {
        self
    }
}

impl Plain for Seconds {
    fn plain(self) -> f64 {
        self.0
    }
}

impl Plain for BitRate {
    fn plain(self) -> f64 {
        self.0
    }
}

macro_rules! declare {
    ($(#[doc = $help:literal] $term:ident $key:literal $field:ident: $type:ty as $read:ty,)+) => {
        /// What a flow was promised. An absent figure is not checked.
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Sla {
            $(#[doc = $help] pub $field: Option<$type>,)+
        }

        impl Sla {
            /// These figures, and those of `base` where there are none.
            pub(crate) fn over(&self, base: &Self) -> Self {
                Self { $($field: self.$field.or(base.$field),)+ }
            }

            /// The limit of a term as its field holds it, so with a time in seconds.
            #[inline]
            pub(crate) fn written(&self, term: SlaTerm) -> Option<f64> {
                match term {
                    SlaTerm::Reachable => None,
                    $(SlaTerm::$term => self.$field.map(Plain::plain),)+
                }
            }
        }

        /// One promise of an SLA.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum SlaTerm {
            /// That the flow gets through at all, which every SLA implies: 1 if so, else 0.
            Reachable,
            $(#[doc = $help] $term,)+
        }

        impl SlaTerm {
            /// Every term, in rising order.
            pub const ALL: &'static [Self] = &[Self::Reachable, $(Self::$term),+];

            /// Its key in a network file; `reachable` for [`SlaTerm::Reachable`].
            pub fn name(self) -> &'static str {
                match self {
                    Self::Reachable => "reachable",
                    $(Self::$term => $key,)+
                }
            }

            /// The figure that it limits; `None` for [`SlaTerm::Reachable`].
            #[inline]
            pub fn metric(self) -> Option<Metric> {
                match self {
                    Self::Reachable => None,
                    $(Self::$term => Some(Metric::$term),)+
                }
            }
        }
    };
}
sla_terms!(declare);

impl SlaTerm {
    /// Whether its limit is the least that is allowed, and not the greatest.
    pub fn is_minimum(self) -> bool {
        self.metric().is_none_or(Metric::more_is_better)
    }
}

impl Metric {
    /// The term of an SLA that limits it.
    pub fn term(self) -> Option<SlaTerm> {
        (SlaTerm::ALL.iter().copied()).find(|term| term.metric() == Some(self))
    }
}

impl Sla {
    /// The limit that it sets on a term, in the unit of the term's [`Metric`].
    #[inline]
    pub fn limit(&self, term: SlaTerm) -> Option<f64> {
        let limit = self.written(term)?;
        Some(match term.metric()?.info().unit {
            Unit::Milliseconds => 1e3 * limit,
            Unit::Rate | Unit::Fraction | Unit::Seconds | Unit::Score => limit,
        })
    }

    /// Each term that it sets, with its unit and its limit as [`written`](Self::written).
    pub(crate) fn terms(&self) -> impl Iterator<Item = (SlaTerm, Unit, f64)> {
        let set = |&term: &SlaTerm| Some((term, term.metric()?.info().unit, self.written(term)?));
        SlaTerm::ALL.iter().filter_map(set)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_has_the_name_of_its_metric() {
        for term in &SlaTerm::ALL[1..] {
            assert_eq!(term.metric().unwrap().info().name, term.name());
        }
    }
}
