//! How far a buffer fills while transfers congest it, and what each of its colours then loses.
//!
//! Under WRED the transfers of the lowest profile hold the backlog on their ramp. It climbs to the
//! next only while the transfers of the higher profiles congest the queue by themselves, as if
//! those had priority (Clark and Fang 1998).

use super::spread::TAIL;
use super::transfers::{MAX_LOSS, Transfers};
use super::{Queue, fitted};
use crate::interface::{FULL_PACKET as PACKET, Ramp};

/// A buffer in an episode. Its backlog is exponential, and cut off at the sawtooth of a full queue.
#[derive(Clone, Copy)]
pub(super) struct Backlog {
    pub(super) mean: f64,
    pub(super) square: f64,
    /// The chance that it is full.
    pub(super) full: f64,
}

impl Backlog {
    fn new(scale: f64, top: f64) -> Self {
        let (filling, full) = (-(-top / scale).exp_m1(), (-top / scale).exp());
        Self {
            mean: scale * filling,
            square: (2.0 * scale * (scale * filling - top * full)).clamp(0.0, top * top),
            full,
        }
    }
}

/// A queue, or one of its colours, in the episodes of all its transfers.
pub(super) struct Filling {
    pub(super) backlog: Backlog,
    /// The 99th percentile of the backlog, over all times.
    pub(super) longest: f64,
    /// The loss of its streams and of its transfers, over all times.
    pub(super) stream_loss: f64,
    pub(super) transfer_loss: f64,
    /// See [`Episodes::precedence`](super::Episodes::precedence).
    pub(super) precedence: f64,
}

/// The pipe that the windows of a queue's transfers share: the bits on their path and in the `buffer`.
#[derive(Clone, Copy)]
pub(super) struct Pipe {
    pub(super) path: f64,
    pub(super) buffer: f64,
}

impl Pipe {
    fn bits(self) -> f64 {
        (self.path + self.buffer).max(PACKET)
    }

    /// The mean backlog of the full buffer.
    fn top(self, own: &Transfers) -> f64 {
        let sawtooth = fitted::TRANSFER_SAWTOOTH.get() * self.bits() / own.in_progress().0.sqrt();
        self.buffer * self.buffer / (self.buffer + sawtooth)
    }

    fn longest(self, own: &Transfers) -> f64 {
        (self.buffer).min(own.backlog() * (own.congestion() / TAIL).max(1.0).ln())
    }
}

impl Filling {
    /// That of a queue which drops at its tail, or at a policer with this `bucket`.
    pub(super) fn at_tail(queue: &Queue, own: &Transfers, pipe: Pipe, bucket: f64) -> Self {
        let backlog = Backlog::new(own.backlog(), pipe.top(own));
        let loss = backlog.full * (-bucket / own.backlog()).exp() * own.loss(pipe.bits());
        let stream_loss = fitted::TRANSFER_STREAM_LOSS.get() * own.congestion() * loss;
        let streams = queue.streams.rate - queue.streams.transfers;
        Self {
            backlog,
            longest: pipe.longest(own),
            stream_loss: stream_loss * displaced(own, stream_loss * streams),
            transfer_loss: own.met() * loss,
            precedence: 0.0,
        }
    }

    /// That of the colour `queue`, one of these `colours`.
    pub(super) fn on_ramps(
        queue: &Queue,
        colours: &[Queue],
        all: &Transfers,
        path: f64,
        bucket: f64,
    ) -> Option<Self> {
        let ramp = queue.ramp()?;
        let tiers = Tier::list(colours, all, path, 1.0 - queue.policing());
        let mut filling = Self {
            backlog: Backlog {
                mean: 0.0,
                square: 0.0,
                full: tiers.first()?.backlog().full,
            },
            longest: 0.0,
            stream_loss: 0.0,
            transfer_loss: 0.0,
            precedence: precedence(&tiers, &ramp),
        };
        let mut below: f64 = 0.0;
        for tier in &tiers {
            let own = &tier.transfers;
            let part = own.congestion() / all.congestion().max(f64::MIN_POSITIVE);
            let (upper, lower) = (
                tier.backlog(),
                Backlog::new(own.backlog(), below.min(tier.top)),
            );
            filling.backlog.mean += part * (upper.mean - lower.mean);
            filling.backlog.square += part * (upper.square - lower.square);
            filling.longest = filling.longest.max(tier.pipe.longest(own));
            below = below.max(tier.top);
            let loss = |own: &Transfers, ramp: &Ramp| {
                (-bucket / own.backlog()).exp() * tier.loss(own, ramp)
            };
            // Between the two loads, shedding a part of the lower colours' streams is enough.
            let stream_loss = |ramp: &Ramp| {
                let [relieved, burdened] =
                    [own, &tier.burdened].map(|it| it.congestion() * loss(it, ramp));
                0.5 * (relieved + burdened)
            };
            let lost = colours.iter().filter_map(|it| {
                Some((it.own_streams.rate - it.own_streams.transfers) * stream_loss(&it.ramp()?))
            });
            let shed = stream_loss(&ramp) * displaced(own, lost.sum());
            filling.stream_loss = filling.stream_loss.max(shed);
            // Transfers that are shut out send little.
            let met = if tier.ramp.limit > ramp.limit {
                MAX_LOSS * own.congestion() * loss(own, &ramp)
            } else {
                own.met() * loss(own, &ramp)
            };
            filling.transfer_loss = filling.transfer_loss.max(met);
        }
        if ramp.is_tail_drop() {
            filling.stream_loss *= fitted::TRANSFER_STREAM_LOSS.get();
        }
        Some(filling)
    }
}

/// The part of the streams' `lost` rate that these transfers can cause. Work is conserved: a queue
/// that drops is busy, so each bit that it sends for them costs the streams at most one.
fn displaced(transfers: &Transfers, lost: f64) -> f64 {
    transfers.load / lost.max(transfers.load).max(f64::MIN_POSITIVE)
}

/// The episodes that take the backlog up to one colour's ramp.
struct Tier {
    /// Those of its own and the higher colours, with the capacity that the lower ones' streams give up.
    transfers: Transfers,
    /// The same without that capacity.
    burdened: Transfers,
    ramp: Ramp,
    /// The level at which its ramp causes the loss that they need.
    level: f64,
    pipe: Pipe,
    /// The mean backlog then.
    top: f64,
}

impl Tier {
    /// From the lowest profile up. The part `queued` of the queue's limit is not its policer's.
    fn list(colours: &[Queue], all: &Transfers, path: f64, queued: f64) -> Vec<Self> {
        let used = colours.iter().filter(|it| it.own_streams.rate > 0.0);
        let mut colours: Vec<_> = used
            .filter_map(|it| Some((it.ramp()?, it.own_streams)))
            .collect();
        colours.sort_by(|a, b| a.0.limit.total_cmp(&b.0.limit));
        let load_from = |at: usize| colours[at..].iter().map(|it| it.1.transfers).sum::<f64>();
        let tier = |at: usize| {
            let ramp = colours[at].0;
            let pipe_at = |level: f64| Pipe {
                path,
                buffer: queued * level.min(ramp.ceiling),
            };
            let burdened = Transfers {
                load: all.load * load_from(at) / load_from(0),
                ..*all
            };
            let (full, loss) = (
                pipe_at(ramp.limit),
                burdened.loss(pipe_at(ramp.limit).bits()),
            );
            let swing = (full.buffer - full.top(&burdened)).max(PACKET);
            let ramp = ramp.with_swing(swing);
            let level = ramp.level_at(loss);
            let shed = (colours[..at].iter())
                .map(|(lower, own)| (own.rate - own.transfers) * lower.chance_at(level, swing));
            let transfers = Transfers {
                capacity: all.capacity + shed.sum::<f64>(),
                ..burdened
            };
            let pipe = pipe_at(level);
            Self {
                transfers,
                burdened,
                ramp,
                level,
                pipe,
                top: pipe.top(&transfers),
            }
        };
        let with_transfers = (0..colours.len()).take_while(|&at| load_from(at) > 0.0);
        with_transfers.map(tier).collect()
    }

    fn backlog(&self) -> Backlog {
        Backlog::new(self.transfers.backlog(), self.top)
    }

    /// What a colour loses in an episode of these transfers: at the top, and on the way there.
    fn loss(&self, own: &Transfers, ramp: &Ramp) -> f64 {
        let beyond = |backlog: f64| (-backlog / own.backlog()).exp();
        beyond(self.top) * self.chance(ramp) + (beyond(ramp.middle()) - beyond(self.top)).max(0.0)
    }

    /// A colour's chance of a drop at the top.
    fn chance(&self, ramp: &Ramp) -> f64 {
        ramp.chance_at(self.level, self.ramp.swing)
    }
}

/// How much longer the transfers of a ramp wait for others than all do on average. As far as the
/// ramps tell them apart, the higher colours wait only for each other; work is conserved (Kleinrock).
fn precedence(tiers: &[Tier], ramp: &Ramp) -> f64 {
    let overall = tiers[0].burdened.waiting();
    // The mean wait of the tier's colour and those above it.
    let mut wait = overall;
    for pair in tiers.windows(2) {
        let (own, next) = (&pair[0], &pair[1]);
        let ratio = own.chance(&next.ramp) / own.chance(&own.ramp).max(f64::MIN_POSITIVE);
        let apart = own.backlog().full * (1.0 - ratio).max(0.0);
        let higher = wait + apart * (next.burdened.waiting() - wait).min(0.0);
        let above = next.burdened.load / own.burdened.load;
        if ramp.limit <= own.ramp.limit && above < 1.0 {
            wait = (wait - above * higher) / (1.0 - above);
            break;
        }
        if above < 1.0 {
            wait = higher;
        }
    }
    if overall > 0.0 {
        wait / overall - 1.0
    } else {
        0.0
    }
}
