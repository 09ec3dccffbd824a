//! One queue with all its traffic: streams, connections and transfers.

use std::sync::OnceLock;

use super::bursts::shortened;

use super::stage::Stage;
use super::traffic::Traffic;
use super::variability::Variability;
use super::{CrossTraffic, Neighbour, StreamMix, TcpMix};
use crate::Congestion;
use crate::interface::{Grant, Policer};

/// TCP with this part of a queue's traffic has half the say in its backlog.
const HALF_SAY: f64 = 0.01;
/// A policer this close to the scheduler's rate lets part of the queue build.
const POLICER_MARGIN: f64 = 0.05;

/// A smaller loss is none: not one packet in the life of any link.
const NEVER: f64 = 1e-30;
/// The bits of data that a bit of ACKs releases, with full-size packets.
const DATA_PER_ACK: f64 = 75.0;

/// A queue, its traffic and its service.
#[derive(Clone, Debug, Default)]
pub struct Queue {
    /// What the scheduler and its shaper would give it if it wanted everything.
    pub(super) scheduled: f64,
    /// The same, under its policer.
    pub(super) rate: f64,
    policer: Option<Policer>,
    buffer: f64,
    pub(super) streams: StreamMix,
    pub(super) tcp: TcpMix,
    pub(super) acks: f64,
    pub(super) stiffness: f64,
    /// The part of its traffic that comes in single file, over the rate of its link.
    pub(super) serialised: f64,
    pub(super) traffic: Traffic,
    pub(super) cross_traffic: CrossTraffic,
    /// Its terms at the first load that was asked for, which serve for any fill and overload.
    terms: OnceLock<(f64, Terms)>,
}

/// What a queue's price is made of.
#[derive(Clone, Copy, Debug)]
struct Terms {
    /// The `-ln(1 - loss)` and the wait that chance alone causes.
    hazard: f64,
    tcp_hazard: f64,
    wait: f64,
    /// The wait that TCP keeps up before it has built a standing queue, and once it has.
    standing: [f64; 2],
    loss_events_per_hazard: f64,
}

/// What a queue costs the connections that cross it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Price {
    /// `-ln(1 - loss)`, which adds up along a path.
    pub hazard: f64,
    /// The same for TCP, which sends little while a long burst overflows the queue.
    pub tcp_hazard: f64,
    /// Back-offs for each packet, for a connection whose [exposure](super::Connection::respond) is 1.
    pub loss_events: f64,
    /// The mean wait of a packet of the mean size.
    pub wait: f64,
}

impl Queue {
    /// `buffer` gives the packets that can wait, from their mean size. `acks` are the rate of ACKs,
    /// and that rate over their connections' round trips.
    #[inline]
    pub fn new(
        streams: StreamMix,
        tcp: TcpMix,
        acks: [f64; 2],
        buffer: impl FnOnce(f64) -> f64,
    ) -> Self {
        let traffic = Traffic::new(&streams, &tcp, acks[0]);
        Self {
            scheduled: 1.0,
            rate: 1.0,
            policer: None,
            buffer: buffer(traffic.mean_packet) * traffic.mean_packet,
            streams,
            tcp,
            acks: acks[0],
            stiffness: tcp.stiffness + acks[1],
            serialised: 0.0,
            traffic,
            cross_traffic: CrossTraffic::default(),
            terms: OnceLock::new(),
        }
    }

    /// Sets its rates, its policer, and what the other queues do to it.
    #[inline]
    pub fn serve(&mut self, grant: Grant, policer: Option<Policer>, cross_traffic: CrossTraffic) {
        (self.scheduled, self.rate, self.policer) = (grant.shaped, grant.policed, policer);
        self.cross_traffic = cross_traffic;
        if grant.shaped < grant.scheduled {
            // A shaper catches up after a lapse in the service, at the scheduler's rate.
            self.cross_traffic.interference =
                (cross_traffic.interference).attenuated(grant.shaped / grant.scheduled);
        }
    }

    /// Says that the part `share` of its streams come over one link that is no faster than `capacity`.
    #[inline]
    pub fn feed(&mut self, share: f64, capacity: f64) {
        self.serialised =
            share * self.streams.rate / (capacity * self.traffic.offered.max(f64::MIN_POSITIVE));
    }

    /// The queue as the others of its interface see it, when it carries `carried` of its `rate`.
    #[inline]
    pub fn as_neighbour(&self, carried: f64, rate: f64) -> Neighbour {
        Neighbour::new(&self.traffic, carried, rate)
    }

    /// What it is offered.
    #[inline]
    pub fn offered(&self) -> f64 {
        self.traffic.offered
    }

    /// The part of its limit that is the policer's, which drops packets without delaying them.
    #[inline]
    pub(super) fn policing(&self) -> f64 {
        ((self.scheduled / self.rate - 1.0) / POLICER_MARGIN).clamp(0.0, 1.0)
    }

    /// The part of its traffic that answers congestion, weighed by the say that this gives it.
    #[inline]
    pub(super) fn tcp_say(&self) -> f64 {
        let elastic = self.tcp.rate + self.acks;
        if elastic > 0.0 {
            (1.0 + HALF_SAY) * elastic / (elastic + HALF_SAY * self.traffic.offered)
        } else {
            0.0
        }
    }

    /// The scheduler's buffer, which gets only what the policer lets through.
    #[inline]
    pub(super) fn waiting(&self, state: &Congestion) -> Stage<'_> {
        let policing = self.policing();
        let passed = 1.0 - policing * state.overflow;
        let state = Congestion {
            fill: state.fill * (1.0 - policing),
            ..*state
        };
        self.stage(
            self.scheduled,
            // What arrives while the scheduler serves others takes up room.
            shortened(
                self.buffer,
                0.5 * self.streams.rate * self.scheduling_wait(),
            ),
            &self.cross_traffic.interference,
            passed.max(1.0 / state.load.max(1.0)),
            state,
        )
    }

    #[inline]
    pub(super) fn bucket(&self, state: &Congestion) -> Option<Stage<'_>> {
        let policer = self.policer.filter(|_| self.rate < self.scheduled)?;
        let depth = policer.depth(self.traffic.mean_packet);
        Some(self.stage(self.rate, depth, &Variability::default(), 1.0, *state))
    }

    #[inline]
    pub(super) fn scheduling_wait(&self) -> f64 {
        let around = &self.cross_traffic;
        0.5 * around.blocked * around.longest_block + around.stretch * self.traffic.mean_packet
    }

    /// How much it bunches the ACKs that wait in it behind data. It grows with that wait, and with the
    /// data that the ACKs release, over its own rate.
    #[inline]
    pub fn bunching(&self, wait: f64) -> f64 {
        let released = self.acks * DATA_PER_ACK;
        wait * self.tcp.rate / self.traffic.offered.max(self.rate) * released
            / (released + self.rate)
    }

    fn terms(&self, state: &Congestion) -> Terms {
        let stage = self.waiting(state);
        let (open, say) = (stage.open_loop(), self.tcp_say());
        let policed = self
            .bucket(state)
            .map_or(0.0, |bucket| self.policing() * bucket.open_loop().loss);
        let hazard = |loss: f64| {
            if loss > 1e-9 {
                -(-loss.min(1.0 - 1e-9)).ln_1p()
            } else if loss > NEVER {
                loss
            } else {
                0.0
            }
        };
        let dodged = open.burst_loss * stage.dodging();
        let ([slack, full], drops) = stage.standing().map_or(([0.0; 2], 1.0), |standing| {
            (standing.waits(), standing.drops())
        });
        Terms {
            hazard: hazard(open.loss.max(policed)),
            tcp_hazard: hazard((open.loss - dodged).max(policed)),
            wait: open.wait(),
            standing: [say * slack, say * (full + self.policing() * (slack - full))],
            // Loss that the streams cause comes a packet at a time.
            loss_events_per_hazard: if self.tcp.exposure > 0.0 {
                self.tcp.rate / (self.tcp.exposure * (1.0 + say * (drops - 1.0)))
            } else {
                0.0
            },
        }
    }

    /// Its price in this state.
    #[inline]
    pub fn price(&self, state: &Congestion) -> Price {
        // TCP gives way, so only streams can hold a queue above a load of 1 between its back-offs.
        let load = if self.stiffness > 0.0 {
            (self.streams.rate / self.rate)
                .min(state.load)
                .max(state.utilization)
        } else {
            state.load
        };
        let at_load = || self.terms(&Congestion::open_loop(load));
        let terms = match self.terms.get_or_init(|| (load, at_load())) {
            &(known, terms) if known == load => terms,
            _ => at_load(),
        };
        let (hazard, [slack, full]) = (terms.hazard.max(state.overload), terms.standing);
        let tcp_hazard = terms.tcp_hazard.max(state.overload);
        Price {
            hazard,
            tcp_hazard,
            loss_events: tcp_hazard * terms.loss_events_per_hazard,
            wait: terms.wait.max(slack + state.fill * (full - slack)) + self.scheduling_wait(),
        }
    }

    /// The `-ln(1 - loss)` of all its traffic at a price, beyond the overload.
    #[inline]
    pub fn chance_loss(&self, price: &Price, state: &Congestion) -> f64 {
        if price.hazard <= state.overload {
            return 0.0;
        }
        let tcp = self.tcp.rate / self.traffic.offered.max(f64::MIN_POSITIVE);
        let lost = |hazard: f64| (state.overload - hazard).exp_m1();
        -(tcp * lost(price.tcp_hazard) + (1.0 - tcp) * lost(price.hazard)).ln_1p()
    }
}
