//! Long-lived connections in a queue with transfers.

/// The long-lived connections of one queue: the sums of their rates, squared rates and cubed rates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LongLived(pub [f64; 3]);

/// How long-lived connections answer a transfer that starts beside them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Response {
    /// The rate of those that are held under a fair share by something else, and so keep it.
    pub rigid_load: f64,
    /// The number that give way until they and the transfer have equal shares.
    pub rivals: f64,
}

impl LongLived {
    /// `count` connections of this rate each. Sums of these describe any set.
    #[inline]
    pub fn of(count: f64, rate: f64) -> Self {
        let load = count * rate;
        Self([load, load * rate, load * rate * rate])
    }

    /// Their rate together.
    pub fn load(self) -> f64 {
        self.0[0]
    }

    /// Their response where the mean load of the transfers leaves `headroom`.
    pub(super) fn response(self, headroom: f64) -> Response {
        let [load, squares, cubes] = self.0;
        if cubes <= 0.0 || headroom <= 0.0 {
            return Response::default();
        }
        // Equal fast connections and a crowd of slow ones, with the same three sums.
        let fit = (headroom / load).min(1.0);
        let count = squares * (squares / cubes).powi(2);
        let rate = fit * cubes / squares;
        let crowd = (fit * load - count * rate).max(0.0);

        let shared = headroom - crowd;
        let fair_share = (shared - count * rate).max(shared / (count + 1.0));
        let kept = rate.min(fair_share);
        // A connection a little under the fair share gives way whenever transfers overlap.
        let giving_way = (kept / fair_share).powi(2);
        Response {
            rigid_load: crowd + count * (1.0 - giving_way) * kept,
            rivals: count * giving_way * kept / fair_share,
        }
    }
}
