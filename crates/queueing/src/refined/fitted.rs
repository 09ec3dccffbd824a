//! Every fitted constant of the refined model. None of them moves a limit that theory gives.
//!
//! `testbed fit` fits those of the table together, and rewrites their values here.

use super::constant::constants;

constants! {
    // Back-offs and timeouts.

    /// The packets that a drop-tail queue drops for each back-off of a window that hardly grows.
    DROPS = 1.1;
    /// How much each packet that a window grows by in a round trip adds to [`DROPS`].
    GROWTH_DROPS = 0.7;
    /// The packets dropped for each back-off once overflow is steady.
    STEADY_DROPS = 1.5;
    /// The most back-offs for each packet that a connection's queues lose on average.
    MOST_BACK_OFFS = 1.2;
    /// How much on/off bursts that fill the buffer add to [`DROPS`].
    BURST_DROPS = 70.0;
    /// How much bunched ACKs that fill the buffer add to [`DROPS`].
    BUNCH_DROPS = 7.03;
    /// The loss at which overflow is half way from separate events to a steady state.
    STEADY_LOSS = 0.0268;
    /// The part of a connection's exposure to back-offs that shows in its loss.
    LOSS_BIAS = 0.287;
    /// The timeouts for each back-off, over the root of the back-offs for each packet.
    TIMEOUTS = 1.08;
    /// How much longer timeouts grow with the back-offs for each packet, as each doubles the next.
    TIMEOUT_DOUBLING = 3.0;
    /// How far loss slows a connection before its window is below its largest.
    WINDOW_KNEE = 0.25;

    // The standing queue.

    /// How far a Reno connection's rate rises above its mean before a back-off.
    RENO_SWING = 0.364;
    /// The same for CUBIC.
    CUBIC_SWING = 0.264;
    /// The standard deviations of the streams' work that TCP leaves free in the buffer.
    NOISE_GAP = 0.548;
    /// The packets that it leaves free however smooth the traffic is.
    PACKET_GAP = 1.0;
    /// The buffer that bunched ACKs keep free, over the time for which they waited.
    BUNCH_GAP = 3.83;
    /// The part of the buffer by which a burst lengthens the round trip.
    YIELD = 0.25;
    /// The variance of the wait in a full buffer, over that of the packets ahead.
    FULL_VARIANCE = 1.73;

    // BBR.

    /// The loss that leaves a connection `1 / e` of its bottleneck.
    BBR_LOSS = 0.0857;
    /// What a crowd of connections adds to the window's gain of 2.
    BBR_OVERESTIMATE = 0.199;
    /// The part of `1 - 1 / gain` that they keep of a deep queue, given the time spent draining it.
    BBR_SHARE = 0.758;
    /// What a crowd adds to the round trip that it aims at, over the least.
    BBR_QUEUE = 0.758;
    /// The power of the round trip with which the rate falls until then.
    BBR_STEEPNESS = 2.62;
    /// The packets that a window holds beyond its estimate, over the nominal four.
    BBR_EXTRA = 1.52;
    /// How far its probes move a connection's rate, where loss limits it.
    BBR_PROBE_SWING = 0.0614;
    /// How far draining the queue does, where its window limits it.
    BBR_DRAIN_SWING = 0.107;
    /// The growth of a window, in packets a round trip, that overflows a queue as its probes do.
    BBR_GROWTH = 10.4;

    // Transfers.

    /// The round trips in which slow start doubles a window.
    TRANSFER_DOUBLING = 1.0;
    /// The round trips that recovery takes, over the root of the packets that a transfer loses.
    TRANSFER_RECOVERY = 1.5;
    /// The mean backlog of an episode, over `size / (1 - load)`.
    TRANSFER_BACKLOG = 0.35;
    /// How far a full queue's mean is below the buffer, over the pipe and the root of their number.
    TRANSFER_SAWTOOTH = 0.8;
    /// Their loss in a full queue times the square of their window.
    TRANSFER_LOSS = 2.34;
    /// The packets that a slow start loses in a full queue, over the root of the window.
    TRANSFER_OVERSHOOT = 1.13;
    /// The loss of a steady stream in a full queue, over that of their bursts.
    TRANSFER_STREAM_LOSS = 0.5;
    /// The standard deviations by which their demand exceeds its mean at a busy moment.
    TRANSFER_SURGE = 1.69;
    /// The part of a queue's episodes in which the other queues are at a busy moment.
    TRANSFER_TOGETHER = 0.417;
    /// The packets that they send back to back, beyond the one of Poisson traffic.
    TRANSFER_BURST = 3.0;
    /// The jitter in an episode, over that of the backlog's own movement.
    TRANSFER_JITTER = 1.0;
    /// The part of a backlog's random movement that is left while the buffer is full.
    TRANSFER_FULL_JITTER = 0.6;
    /// Its drift until then, over the standard deviation of their demand.
    TRANSFER_DRIFT = 1.0;
    /// The jitter that their bursts cause, over the mean wait that they do.
    TRANSFER_CALM_JITTER = 1.0;
    /// The rate that a connection without a buffer leaves unused, over the depth of its queue's lapses.
    LAPSE_IDLING = 1.6;
    /// The loss that a lapse of full depth causes it.
    LAPSE_LOSS = 0.004;

    // Streams.

    /// The part of the time that a buffer takes to fill over which pacing smooths the arrivals.
    PACING_LOSS = 0.106;
    /// How much shorter an overload of on/off sources is, for each standard deviation that it takes.
    BURST_DECAY = 0.133;
    /// The part of the paced packets' variance that adds to the bursts'.
    BURST_PACED = 0.79;
    /// The power of its load that gives the chance that a weighted queue outlasts a neighbour's packet.
    SATURATION = 4.0;

    // Jitter.

    /// The packet gaps after which paced streams add no more to the jitter.
    PACED_MEMORY = 0.1;
    /// The jitter in a standing queue, over that of the streams alone.
    STANDING_JITTER = 1.55;
    /// The part of a Poisson stream's variance that TCP's packets add to the jitter.
    TCP_JITTER = 0.112;
    /// The gap that gives a Poisson stream's jitter, over its mean gap.
    POISSON_GAP = 0.603;
}

// The scores hardly depend on the rest, which are round figures that keep extreme cases right.

/// The part of TCP's load that queues as a stream's would, before TCP yields.
pub(super) const RIGID: f64 = 0.95;
/// The part of TCP's packet-scale variance that causes no loss, since its ACKs space it out.
pub(super) const CLOCKED: f64 = 0.9;
/// The round trips that a burst must last for TCP to dodge half of its loss.
pub(super) const DODGE: f64 = 3.0;
/// Bursts with this deviation, over the queue's rate, make TCP yield half as far as large ones.
pub(super) const BURSTY: f64 = 0.05;
/// Weighted queues whose spare shares differ by less than about this are rivals.
pub(super) const TIE_WIDTH: f64 = 0.1;
/// Back-offs for each packet once whole windows of ACKs go missing, over the fourth power of their loss.
pub(super) const LOST_ACKS: f64 = 0.002;
