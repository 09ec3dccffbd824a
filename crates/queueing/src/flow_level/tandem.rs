//! Two queues that admit some of the same calls, and so tend to be full at the same times.

/// The most calls that the exact solution counts. More are scaled down to this many.
const MAX_CALLS: f64 = 256.0;
/// Enough to bring the reduced loads of two queues to within rounding, by bisection.
const BISECTIONS: usize = 40;

/// Two queues, in erlangs and circuits of the calls that cross both.
#[derive(Clone, Copy, Debug)]
pub struct Tandem {
    /// The load that crosses both.
    pub through: f64,
    /// The load of each alone.
    pub own: [f64; 2],
    /// What each admits.
    pub circuits: [f64; 2],
}

impl Tandem {
    /// The `-ln(1 - blocking)` of the through calls, over what independent queues would give: from
    /// a half for equal queues with the same calls, to 1.
    pub fn overlap(&self) -> f64 {
        let load = |queue: usize| self.through + self.own[queue];
        // Blocking depends on the spare circuits in standard deviations (Jagerman 1974).
        let scale = (MAX_CALLS / self.circuits[0].max(self.circuits[1])).min(1.0);
        let circuits = [0, 1].map(|queue| {
            let whole = (self.circuits[queue] + 1e-9).floor();
            (scale * load(queue) + scale.sqrt() * (whole - load(queue))).round()
        });
        if !circuits
            .iter()
            .all(|it| (1.0..4.0 * MAX_CALLS).contains(it))
        {
            return 1.0;
        }
        let (through, own) = (scale * self.through, self.own.map(|own| scale * own));
        let circuits = circuits.map(|circuits| circuits as usize);
        let ratio = exact(through, own, circuits) / independent(through, own, circuits);
        if ratio.is_nan() {
            1.0
        } else {
            ratio.clamp(0.5, 1.0)
        }
    }
}

/// Erlang's B formula for each number of circuits from 0 on.
fn erlang_b(load: f64) -> impl Iterator<Item = f64> {
    (1..).scan(1.0, move |next: &mut f64, circuits: u32| {
        let blocking = *next;
        *next = load * blocking / (f64::from(circuits) + load * blocking);
        Some(blocking)
    })
}

/// From the product form, summed over the number of through calls (Kelly 1991, *Loss Networks*).
fn exact(through: f64, own: [f64; 2], circuits: [usize; 2]) -> f64 {
    let blocking = [0, 1].map(|it| Vec::from_iter(erlang_b(own[it]).take(circuits[it] + 1)));
    let mut refused: f64 = 0.0;
    // The weight of the state in hand, over that of all states so far.
    let mut weight = 1.0;
    for calls in 0..=circuits[0].min(circuits[1]) {
        let [first, second] = [0, 1].map(|it| blocking[it][circuits[it] - calls]);
        let full = first + second - first * second;
        refused += weight * full;
        weight *= through * (1.0 - full) / (calls + 1) as f64;
        (refused, weight) = (refused / (1.0 + weight), weight / (1.0 + weight));
    }
    -(-refused).ln_1p()
}

/// From the reduced-load fixed point.
fn independent(through: f64, own: [f64; 2], circuits: [usize; 2]) -> f64 {
    let blocking = |queue: usize, other: f64| {
        let load = own[queue] + through * (1.0 - other);
        erlang_b(load).nth(circuits[queue]).unwrap_or(0.0)
    };
    let (mut low, mut high) = (0.0, blocking(0, 0.0));
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (low + high);
        if blocking(0, blocking(1, middle)) > middle {
            low = middle;
        } else {
            high = middle;
        }
    }
    -(-high).ln_1p() - (-blocking(1, high)).ln_1p()
}
