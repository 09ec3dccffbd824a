//! The traffic whose rate does not depend on congestion, at the entries where it starts.

use flowplan_queueing::refined::JitterCurve;
use flowplan_topology::{Flow, FlowId, Network, Traffic};
use rayon::prelude::*;

use crate::demand::{Demand, Member, Sink};
use crate::model::{PacketModel, Shape, source};
use crate::problem::{RoutedSink, add, scaled};
use crate::sessions::Admission;

/// The start of a [`Shape`], which is all that most traffic has of one.
pub(crate) type Plain = [f64; 4];

/// The streams and transfers of one sink before growth, and its calls before admission.
#[derive(Debug, Default)]
struct SinkInjection {
    /// By entry.
    rates: Vec<f64>,
    /// By entry; empty if all are zero.
    plain: Vec<Plain>,
    /// The shapes that are not plain, each with its entry.
    shapes: Vec<(u32, Shape)>,
    /// Each with the shape of one call.
    calls: Vec<(Member, Shape)>,
    /// By member; `None` where it is not a steady stream.
    steady: Vec<Option<Steady>>,
}

/// What the results need of a stream that never pauses, so that they need not read its flow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steady {
    /// Before growth.
    pub(crate) rate: f64,
    pub(crate) packet: f64,
    /// See [`JitterCurve::typical_gap`].
    pub(crate) gap: f32,
    /// Whether all its gaps are that one.
    pub(crate) paced: bool,
}

/// What the inelastic flows inject, sink by sink.
#[derive(Debug)]
pub(crate) struct Injection {
    sinks: Vec<SinkInjection>,
}

/// An [`Injection`] in one scenario.
#[derive(Clone, Copy)]
pub(crate) struct Offer<'a> {
    pub(crate) injection: &'a Injection,
    pub(crate) admission: &'a Admission,
    pub(crate) growth: f64,
}

impl Injection {
    pub(crate) fn has_calls(&self) -> bool {
        self.sinks.iter().any(|sink| !sink.calls.is_empty())
    }

    pub(crate) fn new(network: &Network, demand: &Demand, model: &impl PacketModel) -> Self {
        let sinks = demand.sinks.par_iter().with_min_len(16);
        Self {
            sinks: sinks
                .map(|sink| SinkInjection::new(network, sink, model))
                .collect(),
        }
    }
}

impl SinkInjection {
    fn new(network: &Network, sink: &Sink, model: &impl PacketModel) -> Self {
        let mut injection = Self {
            rates: vec![0.0; sink.entries.len()],
            ..Self::default()
        };
        let mut position = vec![usize::MAX; sink.entries.len()];

        // These lie far apart in memory, and come fastest in a loop of their own.
        let flows: Vec<Flow> = sink
            .members
            .iter()
            .map(|member| network.flows()[member.flow.index()].clone())
            .collect();
        injection.steady = flows.iter().map(steady).collect();
        for (&member, flow) in sink.members.iter().zip(&flows) {
            let entry = member.entry as usize;
            match flow.traffic {
                Traffic::Tcp(_) => {}
                Traffic::Calls(_) => injection.calls.push((member, model.shape(flow))),
                _ => {
                    let shape = scaled(&model.shape(flow), f64::from(flow.count));
                    injection.rates[entry] += shape[0];
                    if let Some((plain, rest)) = shape.split_first_chunk()
                        && rest.iter().all(|&sum| sum == 0.0)
                    {
                        injection.plain.resize(sink.entries.len(), Plain::default());
                        add(&mut injection.plain[entry], plain);
                    } else if let Some((_, sum)) = injection.shapes.get_mut(position[entry]) {
                        add(sum, &shape);
                    } else {
                        position[entry] = injection.shapes.len();
                        injection.shapes.push((member.entry, shape));
                    }
                }
            }
        }
        injection.shapes.shrink_to_fit();
        injection
    }
}

fn steady(flow: &Flow) -> Option<Steady> {
    let source = source(flow);
    (matches!(flow.traffic, Traffic::Udp(_)) && source.on_off.is_none()).then(|| Steady {
        rate: f64::from(flow.count) * source.rate,
        packet: source.packet,
        gap: JitterCurve::typical_gap(&source) as f32,
        paced: source.paced,
    })
}

impl Offer<'_> {
    /// Each member of a sink, if it is a steady stream.
    pub(crate) fn steady(&self, sink: &RoutedSink) -> &[Option<Steady>] {
        &self.injection.sinks[sink.index].steady
    }

    /// Makes `slots` the sink's slots, with each entry's rate in the first element.
    #[inline]
    pub(crate) fn rates<const N: usize>(&self, sink: &RoutedSink, slots: &mut Vec<[f64; N]>) {
        let injection = &self.injection.sinks[sink.index];
        sink.clear(slots);
        for (slot, rate) in slots.iter_mut().zip(&injection.rates) {
            slot[0] = self.growth * rate;
        }
        for (member, call) in &injection.calls {
            slots[member.entry as usize][0] += self.admission.carried_calls(member.flow) * call[0];
        }
    }

    /// Adds the rate of the calls that are refused to the element `index` of their entries' slots.
    pub(crate) fn add_refused<const N: usize>(
        &self,
        network: &Network,
        sink: &RoutedSink,
        slots: &mut [[f64; N]],
        index: usize,
    ) {
        for (member, call) in &self.injection.sinks[sink.index].calls {
            let flow = &network.flows()[member.flow.index()];
            if let Traffic::Calls(calls) = flow.traffic {
                let offered = self.growth * f64::from(flow.count) * calls.erlangs;
                slots[member.entry as usize][index] +=
                    (offered - self.admission.carried_calls(member.flow)) * call[0];
            }
        }
    }

    /// Makes `slots` the sink's slots, with each entry's plain shape. False if it has none.
    #[inline]
    pub(crate) fn plain_shapes(&self, sink: &RoutedSink, slots: &mut Vec<Plain>) -> bool {
        let plain = &self.injection.sinks[sink.index].plain;
        slots.clear();
        slots.extend(plain.iter().map(|shape| scaled(shape, self.growth)));
        slots.resize(sink.graph().slot_count(), Plain::default());
        !plain.is_empty()
    }

    /// Makes `slots` the sink's slots, with each entry's other shapes. False if it has none.
    #[inline]
    pub(crate) fn shapes(&self, sink: &RoutedSink, slots: &mut Vec<Shape>) -> bool {
        let injection = &self.injection.sinks[sink.index];
        if injection.shapes.is_empty() && injection.calls.is_empty() {
            return false;
        }
        sink.clear(slots);
        for (entry, shape) in &injection.shapes {
            slots[*entry as usize] = scaled(shape, self.growth);
        }
        for (member, call) in &injection.calls {
            add(
                &mut slots[member.entry as usize],
                &scaled(call, self.admission.carried_calls(member.flow)),
            );
        }
        true
    }

    /// The rate at which an inelastic flow enters the network.
    #[inline]
    pub(crate) fn rate(&self, id: FlowId, flow: &Flow) -> f64 {
        let count = self.growth * f64::from(flow.count);
        match flow.traffic {
            Traffic::Udp(stream) => count * stream.rate.0,
            Traffic::Transfers(transfers) => count * transfers.rate.0,
            Traffic::Calls(calls) => self.admission.carried_calls(id) * calls.rate.0,
            _ => 0.0,
        }
    }
}
