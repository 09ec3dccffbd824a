//! The traffic whose rate does not depend on congestion, at the entries where it starts.

use flowplan_queueing::refined::JitterCurve;
use flowplan_topology::{Flow, FlowId, Network, Traffic};
use rayon::prelude::*;

use crate::demand::{Demand, Member, Sink};
use crate::model::{MAX_BANDS, PacketModel, Shape, sizes_of, source};
use crate::problem::{RoutedSink, add, scaled};
use crate::sessions::{Admission, Transfers};

/// The start of a [`Shape`], which is all that most traffic has of one.
pub(crate) type Plain = [f64; 4];

/// The inelastic traffic of one sink.
#[derive(Debug, Default)]
struct SinkInjection {
    /// In rising order of size.
    bands: Vec<Band>,
    /// By member; `None` where it is not a steady stream of one packet size.
    steady: Vec<Option<Steady>>,
}

/// One sink's packets of one size: its streams and transfers before growth, and its calls before admission.
#[derive(Debug, Default)]
pub(crate) struct Band {
    /// Its position among the model's [`Bands`](crate::model::Bands).
    pub(crate) index: usize,
    /// By entry.
    rates: Vec<f64>,
    /// By entry; empty if all are zero.
    plain: Vec<Plain>,
    /// The shapes that are not plain, each with its entry.
    shapes: Vec<(u32, Shape)>,
    /// Each with the shape of one call.
    calls: Vec<(Member, Shape)>,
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
    /// The packet size of each band that some sink has.
    pub(crate) sizes: [Option<f64>; MAX_BANDS],
}

/// An [`Injection`] in one scenario.
#[derive(Clone, Copy)]
pub(crate) struct Offer<'a> {
    pub(crate) injection: &'a Injection,
    pub(crate) admission: &'a Admission,
    pub(crate) transfers: &'a Transfers<'a>,
    pub(crate) growth: f64,
}

impl Injection {
    pub(crate) fn has_calls(&self) -> bool {
        (self.sinks.iter().flat_map(|sink| &sink.bands)).any(|band| !band.calls.is_empty())
    }

    pub(crate) fn new(network: &Network, demand: &Demand, model: &impl PacketModel) -> Self {
        let sinks = demand.sinks.par_iter().with_min_len(16);
        let sinks: Vec<_> = sinks
            .map(|sink| SinkInjection::new(network, sink, model))
            .collect();
        let mut sizes = [None; MAX_BANDS];
        for band in sinks.iter().flat_map(|sink| &sink.bands) {
            sizes[band.index] = model.bands().sizes.get(band.index).copied();
        }
        Self { sinks, sizes }
    }
}

impl SinkInjection {
    fn new(network: &Network, sink: &Sink, model: &impl PacketModel) -> Self {
        // Each band, and the place of each entry among its shapes.
        let mut bands: [Option<(Band, Vec<usize>)>; MAX_BANDS] = Default::default();
        // These lie far apart in memory, and come fastest in a loop of their own.
        let flows: Vec<Flow> = sink
            .members
            .iter()
            .map(|member| network.flows()[member.flow.index()].clone())
            .collect();
        let mut steady: Vec<_> = flows.iter().map(steady).collect();
        for ((&member, flow), steady) in sink.members.iter().zip(&flows).zip(&mut steady) {
            if matches!(flow.traffic, Traffic::Tcp(_)) {
                continue;
            }
            let mut shape = model.shape(flow);
            if let Some(mix) = network.flow_packet_mix(member.flow) {
                let moment = |power: i32| mix.mean_of(|size| size.bits().powi(power));
                (shape, *steady) = (shape.with_sizes(moment(2), moment(3)), None);
            }
            for (size, of_size) in sizes_of(network, member.flow, source(flow).packet) {
                for (index, of_band) in model.bands().of(size) {
                    let (band, places) = bands[index].get_or_insert_with(|| {
                        let rates = vec![0.0; sink.entries.len()];
                        (
                            Band {
                                index,
                                rates,
                                ..Band::default()
                            },
                            Vec::new(),
                        )
                    });
                    band.add(
                        member,
                        flow,
                        scaled(&shape.into(), of_size * of_band),
                        places,
                    );
                }
            }
        }
        let mut bands: Vec<Band> = bands.into_iter().flatten().map(|(band, _)| band).collect();
        bands
            .iter_mut()
            .for_each(|band| band.shapes.shrink_to_fit());
        bands.shrink_to_fit();
        Self { bands, steady }
    }
}

impl Band {
    #[inline]
    fn add(&mut self, member: Member, flow: &Flow, shape: Shape, places: &mut Vec<usize>) {
        if matches!(flow.traffic, Traffic::Calls(_)) {
            return self.calls.push((member, shape));
        }
        let (entry, shape) = (member.entry as usize, scaled(&shape, f64::from(flow.count)));
        self.rates[entry] += shape[0];
        if let Some((plain, rest)) = shape.split_first_chunk()
            && rest.iter().all(|&sum| sum == 0.0)
        {
            self.plain.resize(self.rates.len(), Plain::default());
            return add(&mut self.plain[entry], plain);
        }
        places.resize(self.rates.len(), usize::MAX);
        if let Some((_, sum)) = self.shapes.get_mut(places[entry]) {
            add(sum, &shape);
        } else {
            places[entry] = self.shapes.len();
            self.shapes.push((member.entry, shape));
        }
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

    /// A sink's inelastic traffic, by the size of its packets.
    #[inline]
    pub(crate) fn bands(&self, sink: &RoutedSink) -> &[Band] {
        &self.injection.sinks[sink.index].bands
    }

    /// Makes `slots` the sink's slots, with each entry's rate in the first element.
    #[inline]
    pub(crate) fn rates<const N: usize>(
        &self,
        sink: &RoutedSink,
        band: &Band,
        slots: &mut Vec<[f64; N]>,
    ) {
        sink.clear(slots);
        self.set_rates(band, slots, 0);
    }

    /// Sets the element `index` of each entry's slot to its rate.
    #[inline]
    pub(crate) fn set_rates<const N: usize>(
        &self,
        band: &Band,
        slots: &mut [[f64; N]],
        index: usize,
    ) {
        for (slot, rate) in slots.iter_mut().zip(&band.rates) {
            slot[index] = self.growth * rate;
        }
        for (member, call) in &band.calls {
            slots[member.entry as usize][index] +=
                self.admission.carried_calls(member.flow) * call[0];
        }
    }

    /// Adds the rate of the calls that are refused to the element `index` of their entries' slots.
    pub(crate) fn add_refused<const N: usize>(
        &self,
        network: &Network,
        band: &Band,
        slots: &mut [[f64; N]],
        index: usize,
    ) {
        for (member, call) in &band.calls {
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
    pub(crate) fn plain_shapes(
        &self,
        sink: &RoutedSink,
        band: &Band,
        slots: &mut Vec<Plain>,
    ) -> bool {
        let plain = &band.plain;
        slots.clear();
        slots.extend(plain.iter().map(|shape| scaled(shape, self.growth)));
        slots.resize(sink.graph().slot_count(), Plain::default());
        !plain.is_empty()
    }

    /// Makes `slots` the sink's slots, with each entry's other shapes. False if it has none.
    #[inline]
    pub(crate) fn shapes(&self, sink: &RoutedSink, band: &Band, slots: &mut Vec<Shape>) -> bool {
        if band.shapes.is_empty() && band.calls.is_empty() {
            return false;
        }
        sink.clear(slots);
        for (entry, shape) in &band.shapes {
            slots[*entry as usize] = scaled(shape, self.growth);
        }
        for (member, call) in &band.calls {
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
