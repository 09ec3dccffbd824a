//! What a queue drops, and whom it takes it from.
//!
//! The classes of one WRED profile are a *colour*. All colours of a queue meet the same backlog, so
//! each has the loss that its own ramp gives there.

use super::MAX_LOSS;
use super::wred::{Profile, Ramp, mean_above_zero, top_for_mean};
use crate::Congestion;

/// Gauss-Laguerre points and weights, for a mean over an exponential excess of the arrivals.
const EXCESSES: [(f64, f64); 3] = [
    (0.415_775, 0.711_093),
    (2.294_280, 0.278_518),
    (6.289_945, 0.010_389),
];
/// How fast a colour's part of the rate grows with its backlog, over the ceiling. The solution, at
/// which all have the same backlog, does not depend on it.
const LEVELLING: f64 = 4.0;

/// What decides the drops of one queue, or of one of its colours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum DropPolicy {
    /// Only what finds the buffer full is dropped.
    #[default]
    TailDrop,
    /// Weighted random early detection.
    Wred(EarlyDrop),
}

/// One colour in its queue.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct EarlyDrop {
    pub(crate) ramp: Ramp,
    /// Whether TCP's packets are marked where the ramp would drop them (RFC 3168).
    pub(crate) ecn: bool,
    /// The backlog at which the queue sheds what chance brings beyond its rate.
    pub(crate) depth: f64,
    /// The parts of this colour and of all traffic that it sheds at such times.
    shed: [f64; 2],
}

impl EarlyDrop {
    /// This colour's `-ln(1 - loss)` by chance, if that of all traffic is `overall`.
    pub(crate) fn chance_loss(&self, overall: f64) -> f64 {
        let ([own, all], lost) = (self.shed, -(-overall).exp_m1());
        if lost < all {
            -(-lost / all * own).ln_1p()
        } else {
            overall + (-all).ln_1p() - (-own).ln_1p()
        }
    }
}

/// How much a queue's arrivals vary.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variation {
    /// Half the range of the backlog under TCP.
    pub swing: f64,
    /// The variance of a second's work over the rate, from packets and from bursts.
    pub packets: f64,
    /// See `packets`.
    pub bursts: f64,
    /// The standard deviation of the bursts' rate, over the queue's.
    pub deviation: f64,
}

/// The traffic of one profile.
#[derive(Clone, Copy, Debug)]
pub struct Colour {
    /// Its profile.
    pub profile: Profile,
    /// The rate that it is offered.
    pub offered: f64,
    /// The part of that which is TCP data.
    pub tcp: f64,
    /// Its state, if it has traffic that answers congestion. Else the others' backlog gives it.
    pub congestion: Option<Congestion>,
}

/// A queue with WRED.
#[derive(Clone, Copy, Debug)]
pub struct WredQueue<'a> {
    /// Those of its profiles that some traffic takes.
    pub colours: &'a [Colour],
    /// Whether it marks TCP's packets.
    pub ecn: bool,
    /// Its buffer.
    pub depth: f64,
    /// The most that any of its profiles lets it hold.
    pub ceiling: f64,
    /// Its equivalent rate.
    pub rate: f64,
    /// The part of its limit that is its policer's, which leaves WRED nothing to do.
    pub policing: f64,
    /// Of all its arrivals.
    pub variation: Variation,
}

/// What one colour gets.
#[derive(Clone, Copy, Debug)]
pub struct Allotment {
    /// Its part of the queue's rate. Marks count as drops here, so it can exceed 1.
    pub portion: f64,
    /// Its own state, or the one that the queue's backlog gives it.
    pub congestion: Congestion,
    /// How it is dropped.
    pub early: EarlyDrop,
}

impl WredQueue<'_> {
    /// Divides the queue among its colours.
    pub fn allot(&self) -> Vec<Allotment> {
        let swing = self.variation.swing.min(0.5 * self.ceiling);
        let ramp = |colour: &Colour| {
            Ramp::new(&colour.profile, self.depth, swing, self.ceiling).faded(self.policing)
        };
        let ramps: Vec<Ramp> = self.colours.iter().map(ramp).collect();
        let load = self
            .colours
            .iter()
            .map(|colour| colour.offered)
            .sum::<f64>()
            / self.rate;
        let overall = Congestion::open_loop(load);
        let steady = self.level_for(&ramps, overall.overload);
        let standing = self.standing(&ramps, swing);
        let excess = self.chance_excess(&ramps, load);
        let episodes = EXCESSES.map(|(times, weight)| {
            let more = (times * excess / load.max(1.0)).ln_1p();
            (
                weight,
                more,
                self.level_for(&ramps, overall.overload + more),
            )
        });
        let shed = |more: &dyn Fn(f64, f64) -> f64| {
            let parts = episodes
                .iter()
                .map(|&(weight, all, level)| -weight * (-more(all, level)).exp_m1());
            parts.sum::<f64>().clamp(0.0, 1.0 - 1e-9)
        };
        let allotment = |(colour, &ramp): (&Colour, &Ramp)| {
            let congestion = colour.congestion.unwrap_or_else(|| match standing {
                Some((slack, backlog)) => {
                    let loss = ramp.loss_at(top_for_mean(backlog, swing)).min(MAX_LOSS);
                    let full = mean_above_zero(ramp.level_at(loss), swing);
                    Congestion::new(
                        slack,
                        if backlog < full { backlog / full } else { 1.0 },
                        loss,
                    )
                }
                None => Congestion {
                    overload: ramp.loss_at(steady).min(MAX_LOSS),
                    ..overall
                },
            });
            let early = EarlyDrop {
                ramp,
                ecn: self.ecn,
                depth: episodes
                    .iter()
                    .map(|(weight, _, level)| weight * level.min(self.ceiling))
                    .sum(),
                shed: [
                    shed(&|_, level| ramp.loss_at(level) - ramp.loss_at(steady)),
                    shed(&|all, _| all),
                ],
            };
            Allotment {
                portion: 1.0,
                congestion,
                early,
            }
        };
        let mut allotments: Vec<Allotment> =
            self.colours.iter().zip(&ramps).map(allotment).collect();
        self.divide(
            &mut allotments,
            standing.map_or(0.0, |(_, backlog)| backlog),
            swing,
        );
        allotments
    }

    /// One queue serves its colours in proportion to what it admits of them. A colour whose state
    /// implies more than the mean `backlog` gets more, until they all agree.
    fn divide(&self, allotments: &mut [Allotment], backlog: f64, swing: f64) {
        let mut admitted = 0.0;
        for (
            colour,
            Allotment {
                portion,
                congestion,
                early,
            },
        ) in self.colours.iter().zip(&mut *allotments)
        {
            let passed = (-congestion.overload).exp();
            let marked = if self.ecn {
                congestion.overload.min(early.ramp.most_early())
            } else {
                0.0
            };
            admitted += passed * (colour.offered + colour.tcp * marked.exp_m1());
            let ahead = colour
                .congestion
                .map_or(0.0, |own| backlog_of(&own, &early.ramp, swing) - backlog);
            *portion = passed
                * colour.offered
                * (LEVELLING * ahead / self.ceiling)
                    .clamp(-MAX_LOSS, MAX_LOSS)
                    .exp();
        }
        for allotment in allotments {
            allotment.portion = if allotment.portion > 0.0 {
                allotment.portion / admitted
            } else {
                1.0
            };
        }
    }

    /// The mean slack and backlog of the colours that answer congestion, by the rates admitted.
    fn standing(&self, ramps: &[Ramp], swing: f64) -> Option<(f64, f64)> {
        let (mut all, mut slack, mut backlog) = (0.0, 0.0, 0.0);
        for (colour, ramp) in self.colours.iter().zip(ramps) {
            let Some(own) = &colour.congestion else {
                continue;
            };
            let admitted = colour.offered * (-own.overload).exp();
            all += admitted;
            slack -= admitted * own.utilization.ln();
            backlog += admitted * backlog_of(own, ramp, swing);
        }
        (all > 0.0).then(|| (slack / all, backlog / all))
    }

    /// The mean excess of the arrivals over the rate, as a part of it, while chance has filled the
    /// queue. A diffusion that meets a ramp of slope `k` goes as far up it as to shed
    /// `sqrt(pi k variance / 4)`. Bursts that outlast the buffer have a normal rate's mean excess.
    fn chance_excess(&self, ramps: &[Ramp], load: f64) -> f64 {
        let slope = ramps
            .iter()
            .map(|ramp| ramp.slope)
            .fold(1.0 / self.ceiling, f64::min);
        let diffusing = |variance: f64| (std::f64::consts::FRAC_PI_4 * slope * variance).sqrt();
        let Variation {
            packets,
            bursts,
            deviation,
            ..
        } = self.variation;
        let mut excess = diffusing(packets);
        if deviation > 0.0 && bursts > 0.0 {
            let lasting = deviation * deviation / (1.25 * deviation + (1.0 - load).max(0.0));
            excess = excess.hypot(1.0 / lasting.recip().hypot(diffusing(bursts).recip()));
        }
        // In steady overload, chance only moves the backlog about the level that the overload sets.
        let excess = excess.max(1e-6);
        excess * excess / (excess + (load - 1.0).max(0.0))
    }

    /// The level at which all traffic together has this `-ln(1 - loss)`.
    fn level_for(&self, ramps: &[Ramp], loss: f64) -> f64 {
        let present =
            || (self.colours.iter().zip(ramps)).filter(|(colour, _)| colour.offered > 0.0);
        let own_levels = || present().map(|(_, ramp)| ramp.level_at(loss));
        let (low, high) = (
            own_levels().fold(f64::INFINITY, f64::min),
            own_levels().fold(0.0, f64::max),
        );
        if loss <= 0.0 || low >= high {
            return if loss > 0.0 { high } else { 0.0 };
        }
        // What gets through beyond the target, as a part of the target or of the loss.
        let surplus = |level: f64| -> f64 {
            let each = present()
                .map(|(colour, ramp)| colour.offered * (loss - ramp.loss_at(level)).exp_m1());
            each.sum()
        };
        falling_root(surplus, low, high)
    }
}

/// The mean backlog of a colour in this state.
fn backlog_of(state: &Congestion, ramp: &Ramp, swing: f64) -> f64 {
    state.fill * mean_above_zero(ramp.level_at(state.overload), swing)
}

/// The root of a falling function, by the Illinois method with every third step a bisection.
fn falling_root(value: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    let (mut above, mut below, mut rose) = (value(low), value(high), None);
    for step in 0..150 {
        if above <= 0.0 || below >= 0.0 || high - low <= 1e-14 * high {
            break;
        }
        let part = if step % 3 == 2 {
            0.5
        } else {
            above / (above - below)
        };
        let middle = low + part * (high - low);
        let found = value(middle);
        let halve = |again: bool| if rose == Some(again) { 0.5 } else { 1.0 };
        if found > 0.0 {
            (low, above, below) = (middle, found, below * halve(true));
        } else {
            (high, below, above) = (middle, found, above * halve(false));
        }
        rose = Some(found > 0.0);
    }
    if above <= 0.0 { low } else { high }
}
