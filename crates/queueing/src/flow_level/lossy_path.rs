//! The most that one transfer can send on a path that drops packets at random.

/// Linux's least retransmission timeout, beyond the round trip.
const MIN_TIMEOUT: f64 = 0.2;

/// The rate of a CUBIC connection that loses this fraction of its packets: the mean window of
/// RFC 9438 section 5.1, with the timeouts of RFC 5348 section 3.1.
///
/// ```
/// use flowplan_queueing::flow_level::packets_per_second;
///
/// // RFC 9438, table 1: a window of 1,054 packets at a loss of 1e-5 and a round trip of 0.1 s.
/// assert!((packets_per_second(1e-5, 0.1) * 0.1 - 1054.0).abs() < 2.0);
/// ```
#[inline]
pub fn packets_per_second(loss: f64, rtt: f64) -> f64 {
    let root = (rtt / loss).sqrt();
    let window = (1.5 / loss).sqrt().max(1.054 * root * root.sqrt());
    let timeouts = (3.0 * (3.0 * loss / 8.0).sqrt()).min(1.0) * loss * (1.0 + 32.0 * loss * loss);
    1.0 / (rtt / window + timeouts * (MIN_TIMEOUT + rtt))
}
