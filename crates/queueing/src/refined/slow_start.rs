//! What round trips cost a finite transfer (after Cardwell, Savage and Anderson, *Modeling TCP
//! Latency*, 2000).

use std::f64::consts::LN_2;

use super::fitted;
use crate::interface::FULL_PACKET as PACKET;

/// RFC 6928.
const INITIAL_WINDOW: f64 = 10.0 * PACKET;
/// Lognormal sizes with a sigma of 1.2, by Gauss-Hermite quadrature: each over the mean, and its chance.
const SIZES: [(f64, f64); 3] = [(0.062, 1.0 / 6.0), (0.495, 2.0 / 3.0), (3.958, 1.0 / 6.0)];

/// The mean size over the mean duration of transfers that have their path to themselves.
///
/// A window grows exponentially until it carries `peak`, and the rest is sent at that rate.
pub fn rate_with_slow_start(peak: f64, mean_size: f64, rtt: f64) -> f64 {
    let growth_time = rtt / LN_2;
    let ramp = peak * growth_time - INITIAL_WINDOW;
    if ramp <= 0.0 || !peak.is_finite() {
        return peak;
    }
    let duration = |(part, chance): (f64, f64)| {
        let (size, early) = (part * mean_size, (part * mean_size).min(ramp));
        chance * (growth_time * (early / INITIAL_WINDOW).ln_1p() + (size - early) / peak)
    };
    (mean_size / SIZES.into_iter().map(duration).sum::<f64>()).min(peak)
}

/// The mean time for which a transfer stands still to recover from this loss. Losses come together,
/// so the recoveries grow only as the root of the packets lost.
pub fn recovery_time(loss: f64, mean_size: f64, rtt: f64) -> f64 {
    fitted::TRANSFER_RECOVERY.get() * rtt * (loss * mean_size / PACKET).sqrt()
}
