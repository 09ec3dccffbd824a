//! Every fitted constant of the refined model. None of them moves a limit that theory gives.
//!
//! They were fitted together, by robust least squares, on the ns-3 cases of `tests/reference`: the
//! main ones whose number does not divide by 3, with their Linux measurements, all of `varied`, and
//! part of `extra`. Some were then moved towards values at which the iteration converges sooner.

// Back-offs and timeouts.

/// The packets that a drop-tail queue drops for each back-off that its connections make.
pub(super) const DROPS: f64 = 1.75;
/// How much on/off bursts that fill the buffer add to [`DROPS`].
pub(super) const BURST_DROPS: f64 = 70.0;
/// How much bunched ACKs that fill the buffer add to [`DROPS`].
pub(super) const BUNCH_DROPS: f64 = 7.03;
/// The loss at which overflow is half way from separate events to a steady state.
pub(super) const STEADY_LOSS: f64 = 0.0268;
/// The part of a connection's exposure to back-offs that shows in its loss.
pub(super) const LOSS_BIAS: f64 = 0.287;
/// The timeouts for each back-off, over the root of the back-offs for each packet.
pub(super) const TIMEOUTS: f64 = 1.08;
/// How far loss slows a connection before its window is below its largest.
pub(super) const WINDOW_KNEE: f64 = 0.25;

// The standing queue.

/// How far a Reno connection's rate rises above its mean before a back-off.
pub(super) const RENO_SWING: f64 = 0.364;
/// The same for CUBIC.
pub(super) const CUBIC_SWING: f64 = 0.264;
/// The standard deviations of the streams' work that TCP leaves free in the buffer.
pub(super) const NOISE_GAP: f64 = 0.548;
/// The packets that it leaves free however smooth the traffic is.
pub(super) const PACKET_GAP: f64 = 1.0;
/// The buffer that bunched ACKs keep free, over the time for which they waited.
pub(super) const BUNCH_GAP: f64 = 3.83;
/// The part of the buffer by which a burst lengthens the round trip.
pub(super) const YIELD: f64 = 0.25;
/// The variance of the wait in a full buffer, over that of the packets ahead.
pub(super) const FULL_VARIANCE: f64 = 1.73;

// Streams.

/// The part of the time that a buffer takes to fill over which pacing smooths the arrivals.
pub(super) const PACING_LOSS: f64 = 0.106;
/// How much shorter an overload of on/off sources is, for each standard deviation that it takes.
pub(super) const BURST_DECAY: f64 = 0.133;
/// The part of the paced packets' variance that adds to the bursts'.
pub(super) const BURST_PACED: f64 = 0.79;

// Jitter.

/// The packet gaps after which paced streams add no more to the jitter.
pub(super) const PACED_MEMORY: f64 = 0.1;
/// The jitter in a standing queue, over that of the streams alone.
pub(super) const STANDING_JITTER: f64 = 1.55;
/// The part of a Poisson stream's variance that TCP's packets add to the jitter.
pub(super) const TCP_JITTER: f64 = 0.112;
/// The gap that gives a Poisson stream's jitter, over its mean gap.
pub(super) const POISSON_GAP: f64 = 0.603;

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
