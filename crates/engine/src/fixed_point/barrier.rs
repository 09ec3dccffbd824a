//! The unknowns of a queue under TCP, and the barrier that ties them together.
//!
//! Such a queue has slack or a standing queue, and room or overload, but never both. A primal-dual
//! interior-point method (Wright 1997, chapter 1) keeps all four positive, holds the product of each
//! pair at a barrier parameter, and lets that fall.

use flowplan_queueing::Congestion;

use crate::model::Load;

/// The final barrier. It makes the solution unique where queues tie, and is too small to show.
pub(super) const MIN_BARRIER: f64 = 1e-6;
/// Its root: what it leaves of a standing queue in a queue that has about as little slack.
const BARRIER_FILL: f64 = 1e-3;
/// What it leaves of an overload in a queue that is 99% full.
const BARRIER_OVERLOAD: f64 = 1e-10;
/// A step takes no unknown more than this part of the way to zero.
const TO_BOUNDARY: f64 = 0.9;
/// How far a step that crosses a corner of the central path goes on, in the log of the load: on the
/// way down, into a standing queue, and into overload. The slopes behind a corner say little beyond it.
const PAST_CORNER: [f64; 3] = [0.005, 0.1, 0.03];
/// The most overload after such a step. Near no loss, windows hide how steeply rates fall with it.
const FIRST_OVERLOAD: f64 = 5e-5;
/// Keeps a queue's survival, and so every rate behind it, above zero.
pub(super) const MAX_OVERLOAD: f64 = 60.0;

/// A queue's own barrier. Queues in tandem repeat one constraint, which would draw the
/// central path their way (Deza, Nematollahi and Terlaky 2008), so their weights have a bounded sum.
pub(super) fn of_queue(barrier: f64, load: &Load) -> f64 {
    barrier / f64::from(1 + load.tandem).powi(2)
}

/// The barrier of room and overload. Losses that matter are far smaller than fills that do.
fn loss_barrier(barrier: f64) -> f64 {
    1e-4 * barrier * barrier.cbrt()
}

/// Where one queue stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    /// `-ln(utilization)`.
    pub(super) slack: f64,
    /// How much of its standing queue has built.
    pub(super) fill: f64,
    /// `1 - fill`, kept apart so that it is exact when small.
    pub(super) room: f64,
    /// `-ln(1 - overflow)`.
    pub(super) overload: f64,
}

/// A change in a [`Point`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Change {
    pub(super) slack: f64,
    pub(super) fill: f64,
    pub(super) overload: f64,
}

impl Change {
    /// `self + factor * other`.
    pub(super) fn plus(self, other: Self, factor: f64) -> Self {
        Self {
            slack: self.slack + factor * other.slack,
            fill: self.fill + factor * other.fill,
            overload: self.overload + factor * other.overload,
        }
    }

    /// The change in the log of the load that the point implies.
    pub(super) fn log_load(&self) -> f64 {
        self.overload - self.slack
    }
}

/// How a queue's balance follows its slack, its fill and its overload, while no other queue moves.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slopes {
    /// As the slack falls.
    pub(super) slack: f64,
    pub(super) fill: f64,
    pub(super) overload: f64,
}

impl Slopes {
    /// The change in the balance, apart from that of the slack.
    pub(super) fn by_price(&self, change: &Change) -> f64 {
        self.fill * change.fill + self.overload * change.overload
    }

    pub(super) fn of(&self, change: &Change) -> f64 {
        self.by_price(change) - self.slack * change.slack
    }

    fn at(&self, point: &Point) -> f64 {
        self.fill * point.fill + self.overload * point.overload - self.slack * point.slack
    }
}

impl Point {
    /// The point on the central path with these odds of fill to room.
    fn on_path(barrier: f64, odds: f64) -> Self {
        let (fill, room) = (odds / (1.0 + odds), 1.0 / (1.0 + odds));
        Self {
            slack: barrier / fill,
            fill,
            room,
            overload: loss_barrier(barrier) * fill * odds,
        }
    }

    /// Where a queue starts on the central path: with a slack of the barrier's root.
    pub(super) fn new(barrier: f64, load: &Load) -> Self {
        let own = of_queue(barrier, load);
        let fill = own / barrier.sqrt();
        Self::on_path(own, fill / (1.0 - fill))
    }

    /// The point at the final barrier of a full queue with this overload, or else one with this slack.
    pub(super) fn without_barrier(slack: f64, overload: f64) -> Self {
        let odds = if overload > 0.0 {
            overload / loss_barrier(MIN_BARRIER)
        } else {
            MIN_BARRIER / slack.clamp(BARRIER_FILL, MAX_OVERLOAD)
        };
        Self::on_path(MIN_BARRIER, odds)
    }

    /// A fill well below [`BARRIER_FILL`] is the barrier's own, and adds no wait.
    pub(super) fn congestion(&self) -> Congestion {
        let shown = (1.0 + BARRIER_FILL) * self.fill / (self.fill + BARRIER_FILL);
        Congestion::new(self.slack, shown * self.fill, self.overload)
    }

    /// The congestion to report, which has no loss of the barrier's either.
    pub(super) fn final_congestion(&self) -> Congestion {
        let overload = (self.overload - BARRIER_OVERLOAD).max(0.0);
        Self { overload, ..*self }.congestion()
    }

    /// The log of the load that it implies.
    pub(super) fn log_load(&self) -> f64 {
        self.overload - self.slack
    }

    /// From 0 for a queue with slack to 1 for one that has none.
    pub(super) fn saturation(&self) -> f64 {
        self.fill / (self.fill + self.slack)
    }

    /// The change that meets a barrier at the same fill:
    /// `slack * fill = barrier` and `room * overload = loss_barrier * fill^2`.
    pub(super) fn centring(&self, barrier: f64) -> Change {
        Change {
            slack: barrier / self.fill - self.slack,
            fill: 0.0,
            overload: loss_barrier(barrier) * self.fill * self.fill / self.room - self.overload,
        }
    }

    /// The change that keeps those products, for each unit of `ln(fill / room)`.
    pub(super) fn tangent(&self, barrier: f64) -> Change {
        Change {
            slack: -self.slack * self.room,
            fill: self.fill * self.room,
            overload: self.fill * (self.overload + 2.0 * loss_barrier(barrier) * self.fill),
        }
    }

    /// The point after a change, however far that takes it.
    pub(super) fn plus(&self, change: &Change) -> Self {
        Self {
            slack: self.slack + change.slack,
            fill: self.fill + change.fill,
            room: self.room - change.fill,
            overload: self.overload + change.overload,
        }
    }

    /// In place of a change that would leave the positive orthant: the one that goes round the next
    /// corner of the central path, as far as has the same effect on the balance.
    pub(super) fn round_corner(&self, change: &Change, barrier: f64, slopes: &Slopes) -> Change {
        let (from, wanted) = (slopes.at(self), slopes.at(&self.plus(change)));
        let [down, into_fill, into_overload] = PAST_CORNER;
        let into_overload = into_overload.min(FIRST_OVERLOAD * slopes.overload);
        let balance = match (wanted < from, from < 0.0, from < slopes.fill) {
            (true, true, _) | (false, false, false) => wanted,
            (true, false, true) => wanted.max(-down),
            (true, false, false) => wanted.max(slopes.fill - down),
            (false, true, _) => wanted.min(into_fill),
            (false, false, true) => wanted.min(slopes.fill + into_overload),
        };
        let mut odds = [barrier / MAX_OVERLOAD, MAX_OVERLOAD / loss_barrier(barrier)];
        let middle = |[low, high]: [f64; 2]| (low * high).sqrt();
        while odds[1] > 1.0001 * odds[0] {
            let is_beyond = slopes.at(&Self::on_path(barrier, middle(odds))) >= balance;
            odds[usize::from(is_beyond)] = middle(odds);
        }
        let to = Self::on_path(barrier, middle(odds));
        Change {
            slack: to.slack - self.slack,
            fill: match self.fill < 0.5 {
                true => to.fill - self.fill,
                false => self.room - to.room,
            },
            // Rounding must not leave it at zero.
            overload: (to.overload - self.overload).max((1e-12 - 1.0) * self.overload),
        }
    }

    /// As much of a change as leaves each unknown positive: the fraction-to-the-boundary rule.
    pub(super) fn feasible(&self, change: &Change) -> Change {
        let within =
            |change: f64, value: f64, room: f64| change.max(-TO_BOUNDARY * value).min(room);
        Change {
            slack: within(change.slack, self.slack, MAX_OVERLOAD - self.slack),
            fill: within(change.fill, self.fill, TO_BOUNDARY * self.room),
            overload: within(change.overload, self.overload, MAX_OVERLOAD - self.overload),
        }
    }
}
