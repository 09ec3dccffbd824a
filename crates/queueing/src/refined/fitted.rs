//! Every fitted constant of the refined model. None of them moves a limit that theory gives.
//!
//! `testbed fit` fits them together, and rewrites their values here.

use super::constant::constants;

constants! {
    // Back-offs and timeouts.

    /// The drops that a back-off has beyond the first, for each packet that a window grows by in a round trip.
    GROWTH_DROPS = 1.14;
    /// The packets dropped for each back-off once overflow is steady.
    STEADY_DROPS = 1.37;
    /// The most back-offs for each packet that a connection's queues lose on average.
    MAX_LOSS_EVENTS = 1.22;
    /// How much on/off bursts that fill the buffer add to those drops.
    BURST_DROPS = 73.6;
    /// How much bunched ACKs that fill the buffer add to those drops.
    BUNCH_DROPS = 9.16;
    /// The loss at which overflow is half way from separate events to a steady state.
    STEADY_LOSS = 0.0318;
    /// The part of a connection's exposure to back-offs that shows in its loss.
    /// A fit prefers 0.5, at which the losses of the flows no longer add up to those of their queues.
    LOSS_BIAS = 0.287;
    /// The timeouts for each back-off, over the root of the back-offs for each packet.
    TIMEOUTS = 0.585;
    /// How much longer timeouts grow with the back-offs for each packet, as each doubles the next.
    TIMEOUT_DOUBLING = 7.57;
    /// How far loss slows a connection before its window is below its largest.
    WINDOW_KNEE = 0.0301;
    /// Back-offs for each packet once whole windows of ACKs go missing, over the fourth power of their loss.
    LOST_ACKS = 0.00117;

    // TCP beside streams.

    /// The load that TCP yields as a queue builds, over that which queues as a stream's would.
    ELASTICITY = 0.0163;
    /// What it yields besides, over the part by which a full buffer lengthens its round trip.
    SELF_CLOCKING = 0.15;
    /// The variance of TCP's packets that can overflow, over that which its ACKs space out.
    UNCLOCKED = 0.113;
    /// The round trips that a burst must last for TCP to dodge half of its loss.
    DODGE = 6.46;
    /// Bursts with this deviation, over the queue's rate, make TCP yield half as far as large ones.
    BURSTY = 0.461;

    // The standing queue.

    /// How far a Reno connection's rate rises above its mean before a back-off.
    RENO_SWING = 0.347;
    /// The same for CUBIC.
    CUBIC_SWING = 0.251;
    /// The standard deviations of the streams' work that TCP leaves free in the buffer.
    NOISE_GAP = 0.531;
    /// The packets that it leaves free however smooth the traffic is, if the buffer has twice as many.
    PACKET_GAP = 2.26;
    /// The buffer that bunched ACKs keep free, over the time for which they waited.
    BUNCH_GAP = 3.76;
    /// The part of the buffer by which a burst lengthens the round trip.
    YIELD = 0.0542;
    /// The packets that a policed connection sends back to back, beyond the one of Poisson traffic.
    POLICED_BURST = 1.28;
    /// The variance of the wait in a full buffer, over that of the packets ahead.
    FULL_VARIANCE = 1.82;

    // BBR.

    /// The loss that leaves a connection `1 / e` of its bottleneck.
    BBR_LOSS = 0.0827;
    /// The part of `1 - 1 / gain` that its connections keep of a deep queue, given the time spent draining it.
    BBR_SHARE = 0.712;
    /// What a crowd adds to the round trip that it aims at, over the least.
    BBR_QUEUE = 0.713;
    /// The power of the round trip with which the rate falls until then.
    BBR_STEEPNESS = 2.64;
    /// The packets that a window holds beyond its estimate, over the nominal four.
    BBR_EXTRA = 2.6;
    /// The gain of a window in a crowd of BBR alone, less that of its probes.
    BBR_CROWD_GAIN = 1.15;
    /// What the queue that such a crowd never drains adds to its windows, over the bits on the path.
    BBR_UNDRAINED = 0.1;
    /// How far draining the queue moves a connection's rate, where its window limits it.
    BBR_DRAIN_SWING = 0.102;
    /// The growth of a window, in packets a round trip, that overflows a queue as its probes do.
    BBR_GROWTH = 6.9;

    // Transfers.

    /// The round trips that recovery takes, over the root of the packets that a transfer loses.
    TRANSFER_RECOVERY = 0.997;
    /// The mean backlog of an episode, over `size / (1 - load)`.
    TRANSFER_BACKLOG = 0.337;
    /// How far a full queue's mean is below the buffer, over the pipe and the root of their number.
    TRANSFER_SAWTOOTH = 0.745;
    /// Their loss in a full queue times the square of their window.
    TRANSFER_LOSS = 2.29;
    /// The packets that a slow start loses in a full queue, over the root of the window.
    TRANSFER_OVERSHOOT = 1.15;
    /// The loss of a steady stream in a full queue, over that of their bursts.
    TRANSFER_STREAM_LOSS = 0.627;
    /// The standard deviations by which their demand exceeds its mean at a busy moment.
    TRANSFER_SURGE = 1.52;
    /// The part of a queue's episodes in which the other queues are at a busy moment.
    TRANSFER_TOGETHER = 0.615;
    /// The packets that they send back to back, beyond the one of Poisson traffic.
    TRANSFER_BURST = 3.39;
    /// The jitter in an episode, over that of the backlog's own movement.
    TRANSFER_JITTER = 2.35;
    /// The drift of a backlog until it is full, over the standard deviation of their demand.
    TRANSFER_DRIFT = 0.313;
    /// The jitter that their bursts cause, over the mean wait that they do.
    TRANSFER_CALM_JITTER = 1.15;
    /// The rate that a connection without a buffer leaves unused, over the depth of its queue's lapses.
    LAPSE_IDLING = 1.8;
    /// The loss that a lapse of full depth causes it.
    LAPSE_LOSS = 0.00336;

    // Streams.

    /// The part of the time that a buffer takes to fill over which pacing smooths the arrivals.
    PACING_LOSS = 0.115;
    /// How much shorter an overload of on/off sources is, for each standard deviation that it takes.
    BURST_DECAY = 0.153;
    /// The part of the paced packets' variance that adds to the bursts'.
    BURST_PACED = 0.734;
    /// The variance of the bursts, over the square of the slack under which it no longer lengthens the
    /// packets' wait, since the fluid has taken over.
    BURST_ONSET = 0.782;

    // Weighted queues.

    /// The slack that a full queue counts as having, since its buffer bounds its backlog.
    MIN_SLACK = 0.2;
    /// The power of its load that gives the chance that a weighted queue outlasts a neighbour's packet.
    SATURATION = 3.8;
    /// The part of what a fluid scheduler would serve of a rival, during a packet, that goes before it.
    STRETCH = 0.677;
    /// The part of a rival's packet in service that counts towards that, on a full link.
    SHARE_IN_SERVICE = 0.5;

    // Jitter.

    /// The packet gaps after which paced streams add no more to the jitter.
    PACED_MEMORY = 0.213;
    /// The jitter in a standing queue, over that of the streams alone.
    STANDING_JITTER = 1.18;
    /// The part of a Poisson stream's variance that TCP's packets add to the jitter.
    TCP_JITTER = 0.316;
    /// The jitter that the windows' growth and back-offs cause, over that of an ideal sawtooth.
    SAWTOOTH_JITTER = 0.428;
    /// The gap that gives a Poisson stream's jitter, over its mean gap.
    POISSON_GAP = 0.626;
}
