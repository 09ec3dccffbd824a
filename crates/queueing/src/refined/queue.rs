//! One queue with all its traffic: streams, connections and transfers.

use std::sync::OnceLock;

use super::bursts::shortened;

use super::stage::Stage;
use super::standing::Standing;
use super::traffic::Traffic;
use super::variability::Variability;
use super::{AckMix, CrossTraffic, Neighbour, StreamMix, TcpMix};
use crate::Congestion;
use crate::interface::{
    ACK, DropPolicy, EarlyDrop, FULL_PACKET, Grant, Link, Loss, Policer, Ramp, SIZE_BANDS, Sizes,
    Variation, mean_above_zero,
};

/// TCP with this part of a queue's traffic has half the say in its backlog.
const HALF_SAY: f64 = 0.01;

/// A smaller loss is none: not one packet in the life of any link.
const NEVER: f64 = 1e-30;
/// The bits of data that a bit of ACKs releases, with full-size packets.
const DATA_PER_ACK: f64 = 75.0;

/// All that a queue is offered, with its link's overhead.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrivals {
    /// Streams, calls and transfers.
    pub streams: StreamMix,
    /// The part of their rate in each of the [`SIZE_BANDS`].
    pub sizes: [f64; SIZE_BANDS.len()],
    /// The data of long-lived connections.
    pub tcp: TcpMix,
    /// Their ACKs.
    pub acks: AckMix,
}

impl Arrivals {
    #[inline]
    fn sizes(&self, link: Link) -> Sizes {
        let tcp = &self.tcp;
        Sizes {
            streams: self.sizes.map(|part| part * self.streams.rate),
            acks: self.acks.rate,
            tcp: tcp.rate,
            tcp_packet: if tcp.rate > 0.0 {
                tcp.second / tcp.rate - link.overhead
            } else {
                FULL_PACKET
            },
        }
    }

    #[inline]
    fn per_exposure(&self) -> f64 {
        if self.tcp.exposure > 0.0 {
            self.tcp.rate / self.tcp.exposure
        } else {
            0.0
        }
    }
}

/// A buffer, for packets of some mean size.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    /// The bits that can wait.
    pub bits: f64,
    /// From 0 where it counts packets to 1 where it counts bytes.
    pub by_size: f64,
}

/// The rate of one colour's streams, and the part of it that is transfers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OwnStreams {
    pub(super) rate: f64,
    pub(super) transfers: f64,
}

/// A queue, its traffic and its service.
#[derive(Clone, Debug, Default)]
pub struct Queue {
    /// What the scheduler and its shaper would give it if it wanted everything.
    pub(super) scheduled: f64,
    /// The same, under its policer.
    pub(super) rate: f64,
    policer: Option<Policer>,
    policing: f64,
    drop_policy: DropPolicy,
    /// The rate of its own TCP over its exposure.
    per_exposure: f64,
    pub(super) buffer: Room,
    pub(super) link: Link,
    pub(super) sizes: Sizes,
    pub(super) streams: StreamMix,
    /// The part of those that is its own colour's, under WRED.
    pub(super) own_streams: OwnStreams,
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
    loss: f64,
    tcp_loss: f64,
    /// The parts of `loss` that are the buffer's and the policer's.
    causes: [f64; 2],
    wait: f64,
    /// The wait that TCP keeps up before it has built a standing queue, and once it has.
    standing: [f64; 2],
    /// How far the mean of that queue lies below its top.
    gap: f64,
    events_per_loss: f64,
}

/// What a queue costs the connections that cross it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Price {
    /// The loss of streams and ACKs, in the queue alone.
    pub loss: Loss,
    /// That of TCP, which sends little while a long burst overflows the queue.
    pub tcp_loss: f64,
    /// The drops and marks that take TCP's packets at random, one at a time. Each is a back-off.
    pub random_events: f64,
    /// The drops among those.
    pub random_loss: f64,
    /// The loss of all its traffic beyond the overload.
    pub chance_loss: f64,
    /// Back-offs for each packet, for a connection whose [exposure](super::Connection::respond) is 1.
    pub loss_events: f64,
    /// The mean wait of a packet of the mean size.
    pub wait: f64,
}

impl Queue {
    /// `buffer` gives the room for packets of a mean size.
    #[inline]
    pub fn new(arrivals: &Arrivals, link: Link, buffer: impl FnOnce(f64) -> Room) -> Self {
        let Arrivals {
            streams, tcp, acks, ..
        } = *arrivals;
        let traffic = Traffic::new(&streams, &tcp, acks.rate, ACK + link.overhead);
        Self {
            scheduled: 1.0,
            rate: 1.0,
            policer: None,
            policing: 0.0,
            drop_policy: DropPolicy::TailDrop,
            per_exposure: arrivals.per_exposure(),
            buffer: buffer(traffic.mean_packet),
            link,
            sizes: arrivals.sizes(link),
            streams,
            own_streams: OwnStreams::default(),
            tcp,
            acks: acks.rate,
            stiffness: tcp.stiffness + acks.stiffness,
            serialised: 0.0,
            traffic,
            cross_traffic: CrossTraffic::default(),
            terms: OnceLock::new(),
        }
    }

    /// Makes it stand for one colour of its traffic, which brings these `own` arrivals.
    pub fn colour(&mut self, own: &Arrivals, early: EarlyDrop) {
        (self.sizes, self.per_exposure) = (own.sizes(self.link), own.per_exposure());
        self.drop_policy = DropPolicy::Wred(early);
        self.own_streams = OwnStreams {
            rate: own.streams.rate,
            transfers: own.streams.transfers,
        };
    }

    /// The mean size of its packets.
    pub fn mean_packet(&self) -> f64 {
        self.traffic.mean_packet
    }

    /// How much its arrivals vary, if it is served at this rate.
    pub fn variation(&self, rate: f64) -> Variation {
        let Traffic {
            work, mean_packet, ..
        } = &self.traffic;
        let mut swing = 0.0;
        if self.stiffness > 0.0 {
            let (noise, state) = (
                Variability::of_streams(&self.streams),
                Congestion::default(),
            );
            let standing = Standing::new(
                rate,
                self.buffer.bits / rate,
                *mean_packet,
                &self.tcp,
                self.stiffness,
                &noise,
                &state,
            );
            swing = self.tcp_say() * standing.gap() * rate;
        }
        let per_rate = 1.0 / self.traffic.offered.max(rate);
        Variation {
            swing: swing.max(*mean_packet),
            packets: work.poisson * per_rate,
            bursts: 2.0 * work.burst_time * per_rate,
            deviation: work.burst.sqrt() * per_rate,
        }
    }

    /// Its link.
    #[inline]
    pub fn link(&self) -> Link {
        self.link
    }

    /// Sets its rates, its policer, and what the other queues do to it.
    #[inline]
    pub fn serve(&mut self, grant: Grant, policer: Option<Policer>, cross_traffic: CrossTraffic) {
        (self.scheduled, self.rate, self.policer) = (grant.shaped, grant.policed, policer);
        (self.cross_traffic, self.policing) = (cross_traffic, grant.policing());
        if grant.shaped < grant.scheduled {
            // A shaper catches up after a lapse in the service, at the scheduler's rate.
            self.cross_traffic.interference =
                (cross_traffic.interference).attenuated(grant.shaped / grant.scheduled);
        }
    }

    /// Says that the part `share` of its streams come in single file, over links no faster than `capacity`.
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

    /// See [`Grant::policing`].
    #[inline]
    pub(super) fn policing(&self) -> f64 {
        self.policing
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
        match &self.drop_policy {
            DropPolicy::TailDrop => self.waiting_in(self.buffer.bits, state),
            DropPolicy::Wred(early) => {
                let mut stage = self.waiting_in(early.depth.min(early.ramp.limit), state);
                stage.top = early.ramp.level_at(state.overload).min(early.ramp.ceiling);
                stage
            }
        }
    }

    #[inline]
    fn waiting_in(&self, buffer: f64, state: &Congestion) -> Stage<'_> {
        let policing = self.policing();
        let passed = 1.0 - policing * state.overflow;
        let state = Congestion {
            fill: state.fill * (1.0 - policing),
            ..*state
        };
        self.stage(
            self.scheduled,
            // What arrives while the scheduler serves others takes up room.
            shortened(buffer, 0.5 * self.streams.rate * self.scheduling_wait()),
            &self.cross_traffic.interference,
            passed.max(1.0 / state.load.max(1.0)),
            state,
        )
    }

    #[inline]
    pub(super) fn bucket(&self, state: &Congestion) -> Option<Stage<'_>> {
        let policer = self.policer.filter(|_| self.policing > 0.0)?;
        let depth = policer.depth(self.traffic.mean_packet);
        Some(self.stage(self.rate, depth, &Variability::default(), 1.0, *state))
    }

    #[inline]
    pub(super) fn scheduling_wait(&self) -> f64 {
        let around = &self.cross_traffic;
        around.mean_block + around.mean_stretch * self.traffic.mean_packet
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
        let log_loss = |loss: f64| {
            if loss > 1e-9 {
                -(-loss.min(1.0 - 1e-9)).ln_1p()
            } else if loss > NEVER {
                loss
            } else {
                0.0
            }
        };
        let (mut loss, mut dodged) = (open.loss, open.burst_loss * stage.dodging());
        if let DropPolicy::Wred(EarlyDrop { ramp, depth, .. }) = self.drop_policy
            && depth < ramp.onset
        {
            // The backlog has further to go before this colour loses anything.
            let deeper = self.waiting_in(ramp.onset, state);
            let open = deeper.open_loop();
            (loss, dodged) = (open.loss, open.burst_loss * stage.dodging());
        }
        let ([slack, full], drops, gap) =
            stage.standing().map_or(([0.0; 2], 1.0, 0.0), |standing| {
                (standing.waits(), standing.drops(), standing.gap())
            });
        Terms {
            loss: log_loss(loss.max(policed)),
            causes: [log_loss(loss), log_loss(policed)],
            tcp_loss: log_loss((loss - dodged).max(policed)),
            wait: open.wait(),
            standing: [say * slack, say * (full + self.policing() * (slack - full))],
            gap,
            // Loss that the streams cause comes a packet at a time.
            events_per_loss: self.per_exposure / (1.0 + say * (drops - 1.0)),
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
        let ([slack, mut full], overload) = (terms.standing, state.overload);
        let (mut losses, mut by_size) = ([terms.loss, terms.tcp_loss], self.buffer.by_size);
        let (mut random, mut marked) = (0.0, 0.0);
        if let DropPolicy::Wred(early) = &self.drop_policy {
            let steady = load.ln().max(0.0);
            let base = if self.stiffness > 0.0 {
                steady
            } else {
                overload
            };
            losses = losses.map(|loss| base + early.chance_loss((loss - steady).max(0.0)));
            let (ramp, most) = (&early.ramp, early.ramp.most_early());
            random = losses[1].max(overload).min(most);
            marked = if early.ecn && self.sizes.tcp > 0.0 {
                random
            } else {
                0.0
            };
            // Only the end of the buffer minds a packet's size.
            let loss = losses[0].max(overload);
            by_size *= if ramp.ends_at_tail && loss > most {
                1.0 - most / loss
            } else {
                0.0
            };
            if self.stiffness > 0.0 {
                let top = ramp.level_at(overload).min(ramp.ceiling) / self.scheduled;
                let standing = self.tcp_say() * mean_above_zero(top, terms.gap);
                full = standing + self.policing() * (slack - standing);
            }
        }
        let losses = losses.map(|loss| loss.max(overload));
        let (loss, tcp_loss) = self.by_size(
            [losses[0], losses[1] - marked],
            terms.causes,
            overload,
            by_size,
        );
        let random_loss = (random - marked).min(tcp_loss);
        Price {
            loss,
            tcp_loss,
            random_events: random_loss + marked,
            random_loss,
            chance_loss: self.chance_loss(losses, overload),
            loss_events: (tcp_loss - random_loss) * terms.events_per_loss,
            wait: terms.wait.max(slack + state.fill * (full - slack)) + self.scheduling_wait(),
        }
    }

    /// Whether it marks TCP's packets in place of dropping them early.
    pub(super) fn marks(&self) -> bool {
        matches!(self.drop_policy, DropPolicy::Wred(early) if early.ecn)
    }

    /// Its WRED profile, if it has one.
    pub(super) fn ramp(&self) -> Option<Ramp> {
        match self.drop_policy {
            DropPolicy::TailDrop => None,
            DropPolicy::Wred(early) => Some(early.ramp),
        }
    }

    /// An overflow of this `-ln(1 - loss)`, as packets of each size meet it.
    pub(super) fn overflow_by_size(&self, loss: f64) -> Loss {
        let by_size = match self.ramp() {
            Some(ramp) if !ramp.is_tail_drop() => 0.0,
            _ => self.buffer.by_size,
        };
        self.by_size([loss; 2], [0.0; 2], loss, by_size).0
    }

    /// The same for its policer's drops.
    pub(super) fn policed_by_size(&self, loss: f64) -> Loss {
        self.by_size([loss; 2], [0.0, loss], 0.0, 0.0).0
    }

    /// The losses of inelastic traffic and of TCP, as packets of each size meet them.
    #[inline]
    fn by_size(
        &self,
        losses: [f64; 2],
        [buffer, policer]: [f64; 2],
        overload: f64,
        by_size: f64,
    ) -> (Loss, f64) {
        let policing = self.policing();
        let (buffer, policer) = (
            buffer.max((1.0 - policing) * overload),
            policer.max(policing * overload),
        );
        if by_size * buffer + policer <= 0.0 {
            return (Loss::flat(losses[0]), losses[1]);
        }
        let in_buffer = buffer / (buffer + policer);
        let mut form = Loss::flat(in_buffer * (1.0 - by_size))
            .plus(self.sizes.normalised(Loss::OF_BYTES), in_buffer * by_size);
        if policer > 0.0 {
            let tokens = Loss::of_tokens(self.traffic.mean_packet);
            form = form.plus(self.sizes.normalised(tokens), 1.0 - in_buffer);
        }
        self.sizes.spread(form, losses)
    }

    /// The loss of all its traffic together, beyond the overload.
    #[inline]
    fn chance_loss(&self, [inelastic, tcp]: [f64; 2], overload: f64) -> f64 {
        if inelastic <= overload {
            return 0.0;
        }
        let share = self.sizes.tcp_share();
        let lost = |loss: f64| (overload - loss).exp_m1();
        -(share * lost(tcp) + (1.0 - share) * lost(inelastic)).ln_1p()
    }
}
