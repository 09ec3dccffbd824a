//! Each flow's worst figures so far.

use flowplan_engine::{Figure, FlowResult, Metric, QueueRef, Reach, Verdict};
use flowplan_topology::metric::Scope;
use flowplan_topology::{FlowId, Network, Traffic};

use super::FlowWorst;
use super::peak::{Peak, Score};
use crate::terms::Terms;
use crate::traffic::{lost_bps, lost_share};

/// How many metrics every flow has. They come first in the table; the rest are those of sessions.
const COMMON: usize = {
    let mut common = 0;
    while common < Metric::COUNT && matches!(Metric::ALL[common].info().scope, Scope::All) {
        common += 1;
    }
    common
};
const OF_SESSIONS: usize = Metric::COUNT - COMMON;

/// The severity of a flow without a path: above that of any other.
const CUT_OFF: f64 = 10.0;
/// Below this loss, a flow's worst scenario is the one that delays it most.
const NOTICEABLE_LOSS: f64 = 1e-6;

/// The scores stand apart from the rest, since most scenarios beat none of them: adding a solution
/// then reads one dense array and writes nothing. A scenario that cuts a flow off counts in its
/// severity alone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FlowTally {
    scores: Vec<[Score; COMMON]>,
    /// The scenario of each score.
    causes: Vec<[u32; COMMON]>,
    pub(crate) histories: Vec<FlowHistory>,
    /// For the flows that have a metric of sessions, in rising order.
    sessions: Vec<(u32, [Peak; OF_SESSIONS])>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlowHistory {
    /// Its worst scenario overall, by [`severity`].
    pub(crate) severity: Peak,
    /// In that scenario.
    pub(crate) sla_met: Option<bool>,
    /// In that scenario.
    pub(crate) bottleneck: Option<QueueRef>,
    pub(crate) cut_off: u32,
    pub(crate) end_down: u32,
    pub(crate) missed: u32,
    pub(crate) terms: Terms,
}

/// What became of the flows in one scenario.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FlowCounts {
    pub(crate) cut_off: u32,
    pub(crate) end_down: u32,
    pub(crate) missed: u32,
    pub(crate) lost_bps: f64,
}

impl FlowTally {
    pub(crate) fn new(network: &Network) -> Self {
        let flows = network.flows().len();
        let sessions = (0..)
            .zip(network.flows())
            .filter(|(_, flow)| is_session(&flow.traffic));
        let history = FlowHistory {
            severity: Peak::NONE,
            sla_met: None,
            bottleneck: None,
            cut_off: 0,
            end_down: 0,
            missed: 0,
            terms: Terms::default(),
        };
        Self {
            scores: vec![[Score::NONE; COMMON]; flows],
            causes: vec![[0; COMMON]; flows],
            histories: vec![history; flows],
            sessions: sessions
                .map(|(flow, _)| (flow, [Peak::NONE; OF_SESSIONS]))
                .collect(),
        }
    }

    /// Adds one scenario, whose number must be above all those added before: a score that beats
    /// nothing then changes nothing.
    pub(crate) fn add(
        &mut self,
        network: &Network,
        scenario: u32,
        growth: f64,
        results: &[FlowResult],
    ) -> FlowCounts {
        let mut counts = FlowCounts::default();
        let mut sessions = self.sessions.iter_mut().peekable();
        for (flow, (result, worst)) in results.iter().zip(&mut self.scores).enumerate() {
            let session = sessions.next_if(|session| session.0 as usize == flow);
            let history = &mut self.histories[flow];
            if result.reach() == Reach::EndDown {
                counts.end_down += 1;
                history.end_down += 1;
                continue;
            }
            if session.is_some() || result.loss() > 1e-12 {
                counts.lost_bps += lost_bps(&network.flows()[flow], growth, result);
            }
            let scores = common_scores(result);
            if session.is_none() && changes_nothing(result, &scores, worst) {
                continue;
            }
            if result.verdict() == Some(Verdict::Missed) {
                counts.missed += 1;
                history.missed += 1;
                let terms = Terms::missed(network, FlowId::new(flow), result);
                history.terms = history.terms.union(terms);
            }
            let severity = Peak(Score(severity(result)), scenario);
            history.worsen(severity, result.sla_met(), result.bottleneck());
            if !result.reachable() {
                counts.cut_off += 1;
                history.cut_off += 1;
                continue;
            }
            raise(worst, &mut self.causes[flow], &scores, &[scenario; COMMON]);
            let peaks = session.into_iter().flat_map(|session| &mut session.1);
            for (peak, &metric) in peaks.zip(&Metric::ALL[COMMON..]) {
                peak.raise(Peak(Score::of(metric, result.figure(metric)), scenario));
            }
        }
        counts
    }

    /// Adds the scenarios of another tally, none of which is in this one.
    pub(crate) fn absorb(&mut self, other: &Self) {
        for (flow, (history, theirs)) in self.histories.iter_mut().zip(&other.histories).enumerate()
        {
            let (worst, causes) = (&mut self.scores[flow], &mut self.causes[flow]);
            raise(worst, causes, &other.scores[flow], &other.causes[flow]);
            history.worsen(theirs.severity, theirs.sla_met, theirs.bottleneck);
            history.cut_off = history.cut_off.saturating_add(theirs.cut_off);
            history.end_down = history.end_down.saturating_add(theirs.end_down);
            history.missed = history.missed.saturating_add(theirs.missed);
            history.terms = history.terms.union(theirs.terms);
        }
        for (ours, theirs) in self.sessions.iter_mut().zip(&other.sessions) {
            (ours.1.iter_mut().zip(theirs.1)).for_each(|(peak, theirs)| peak.raise(theirs));
        }
    }

    fn session(&self, flow: usize) -> Option<usize> {
        (self.sessions)
            .binary_search_by_key(&flow, |session| session.0 as usize)
            .ok()
    }

    /// The peak of one metric of one flow.
    #[inline]
    pub(crate) fn peak(&self, flow: usize, metric: Metric) -> Peak {
        match (metric as usize).checked_sub(COMMON) {
            None => Peak(
                self.scores[flow][metric as usize],
                self.causes[flow][metric as usize],
            ),
            Some(slot) => self
                .session(flow)
                .map_or(Peak::NONE, |at| self.sessions[at].1[slot]),
        }
    }

    /// Puts back a peak that was stored.
    pub(crate) fn set_peak(&mut self, flow: usize, metric: Metric, peak: Peak) {
        match (metric as usize).checked_sub(COMMON) {
            None => {
                Peak(
                    self.scores[flow][metric as usize],
                    self.causes[flow][metric as usize],
                ) = peak
            }
            Some(slot) => {
                if let Some(at) = self.session(flow) {
                    self.sessions[at].1[slot] = peak;
                }
            }
        }
    }

    /// Whether a tally read from a file points only at things that exist.
    pub(crate) fn fits(&self, network: &Network, scenarios: usize) -> bool {
        let is_queue = |queue: QueueRef| {
            queue.interface.index() < network.interfaces().len()
                && (queue.queue as usize) < network.policy_of(queue.interface).queues.len()
        };
        let sessions = self.sessions.iter().flat_map(|session| session.1);
        let severities = self.histories.iter().map(|history| history.severity);
        let others = sessions.chain(severities).map(|peak| peak.1);
        let mut causes = self.causes.iter().flatten().copied().chain(others);
        causes.all(|cause| (cause as usize) < scenarios)
            && (self.histories.iter()).all(|history| history.bottleneck.is_none_or(is_queue))
    }

    #[inline]
    pub(crate) fn get<'a>(&'a self, network: &'a Network, flow: FlowId) -> FlowWorst<'a> {
        FlowWorst {
            network,
            tally: self,
            flow,
            counts_cuts: true,
        }
    }
}

impl FlowHistory {
    #[inline]
    fn worsen(&mut self, severity: Peak, sla_met: Option<bool>, bottleneck: Option<QueueRef>) {
        if severity.beats(self.severity) {
            (self.severity, self.sla_met, self.bottleneck) = (severity, sla_met, bottleneck);
        }
    }
}

fn is_session(traffic: &Traffic) -> bool {
    (Metric::ALL[COMMON..].iter()).any(|metric| metric.info().scope.includes(traffic))
}

/// A model that lacks one of these figures lacks it in every scenario, so none is to blame.
#[inline]
fn common_scores(result: &FlowResult) -> [Score; COMMON] {
    std::array::from_fn(|slot| match result.figure(Metric::ALL[slot]) {
        Figure::Undefined => Score::NONE,
        figure => Score::of(Metric::ALL[slot], figure),
    })
}

/// The quick test that nearly every flow without session figures passes in nearly every scenario.
/// Such a flow's severity needs no look: short of a cut or a miss, it follows its loss and delay.
#[inline]
fn changes_nothing(result: &FlowResult, scores: &[Score; COMMON], worst: &[Score; COMMON]) -> bool {
    let is_fine = result.reachable() & (result.verdict() != Some(Verdict::Missed));
    (0..COMMON).fold(is_fine, |within, slot| {
        within & (scores[slot] <= worst[slot])
    })
}

/// One number that orders the outcomes of a flow: a cut, then an SLA missed, then by the traffic
/// that is lost, refused or piled up, then by delay. Shards store it, so its scale is fixed.
#[inline]
fn severity(result: &FlowResult) -> f64 {
    let rank = match result.sla_met() {
        _ if !result.reachable() => return CUT_OFF,
        Some(false) => 6.0,
        None => 3.0,
        Some(true) => 0.0,
    };
    let lost = match result.figure(Metric::TransferRate) {
        Figure::Overloaded => 1.0,
        _ => lost_share(result.loss(), result.blocking()),
    };
    if lost >= NOTICEABLE_LOSS {
        rank + 1.0 + Score(lost).grade().0
    } else {
        // Under 1 for any delay that is shorter than a day.
        rank + Score(result.delay_ms().unwrap_or(0.0)).grade().0 * 1e-8
    }
}

/// Raises each of `worst`, whose scenarios are `causes`, by the other peak in its place.
#[inline]
fn raise(worst: &mut [Score], causes: &mut [u32], scores: &[Score], scenarios: &[u32]) {
    for slot in 0..worst.len() {
        let mut peak = Peak(worst[slot], causes[slot]);
        peak.raise(Peak(scores[slot], scenarios[slot]));
        Peak(worst[slot], causes[slot]) = peak;
    }
}
