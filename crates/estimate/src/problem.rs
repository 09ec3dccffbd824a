//! From a network and its counters to the fit's numbers, and back.

use flowplan_engine::{Routing, Scenario};
use flowplan_topology::limits::SAMPLES;
use flowplan_topology::{
    BitRate, ClassId, Flow, InterfaceId, Network, NodeId, Stream, Traffic, TunnelKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::counters::Rates;
use crate::fit::{self, Shares};
use crate::{Counters, Estimate, EstimateError, MAX_COUNTERS, MAX_PAIRS, Measured, Residual};

/// Finds the traffic between each pair of routers that, with the network's own flows, explains
/// the counters.
///
/// A flow of the class `default` is all the traffic of its pair. Flows of other classes are a part
/// of theirs, and the rest is estimated.
pub fn estimate(counters: &Counters) -> Result<Estimate, EstimateError> {
    let network = counters.network;
    let is_automatic =
        |kind: &TunnelKind| matches!(kind, TunnelKind::Rsvp(lsp) if lsp.bandwidth.is_none());
    if network
        .tunnels()
        .iter()
        .any(|tunnel| is_automatic(&tunnel.spec.kind))
    {
        return Err(EstimateError::new(
            "the paths of LSPs with `bandwidth: auto` depend on the traffic that is sought; give \
             each the bandwidth that it reserves today",
        ));
    }
    let Rates {
        times,
        counters,
        mut warnings,
    } = counters.rates()?;
    if counters.is_empty() {
        return Err(EstimateError::new("there are no counters"));
    } else if counters.len() > MAX_COUNTERS {
        return Err(too_many_counters());
    }
    let rows: FxHashMap<_, _> = counters.keys().copied().zip(0..).collect();
    let (pairs, shares) = unknowns(network, &rows)?;
    if pairs.len() * times.len() > SAMPLES {
        let cause = format!("pairs times polls are over the limit of {SAMPLES}; give fewer polls");
        return Err(EstimateError::new(cause));
    }
    let known = known_loads(network, &times, &rows)?;
    let unexplained: Vec<Vec<f64>> = (known.iter().enumerate())
        .map(|(time, known)| {
            let rest =
                |(rates, known): (&Vec<f64>, &f64)| (rates[time] - known).clamp(0.0, f64::MAX);
            counters.values().zip(known).map(rest).collect()
        })
        .collect();
    let ends: Vec<_> = pairs
        .iter()
        .map(|(from, to)| [from.index(), to.index()])
        .collect();
    let mut rates = fit::matrices(&shares, &ends, &unexplained);
    rates
        .iter_mut()
        .flatten()
        .for_each(|rate| *rate = rate.round());
    let mut loads: Vec<_> = rates.iter().map(|rates| shares.loads(rates)).collect();
    for (loads, known) in loads.iter_mut().zip(&known) {
        loads
            .iter_mut()
            .zip(known)
            .for_each(|(load, known)| *load += known);
    }
    let residuals = (counters.iter().enumerate())
        .map(|(row, (&counter, rates))| {
            Residual::new(counter, rates, loads.iter().map(|it| it[row]))
        })
        .collect();
    let estimate = Estimate::new(network, times, pairs, rates, residuals);
    warnings.extend(estimate.doubts());
    Ok(estimate.with_warnings(warnings))
}

pub(crate) fn too_many_counters() -> EstimateError {
    EstimateError::new(format!(
        "there are more counters than the limit of {MAX_COUNTERS}"
    ))
}

type Rows = FxHashMap<Measured, u32>;
/// A flow's share on each counter that sees it.
type Seen = Vec<(u32, f64)>;

/// For each flow, its share on each counter; nothing for one that has no route.
fn flow_shares(network: &Network, rows: &Rows) -> Result<Vec<Option<Seen>>, EstimateError> {
    let routing = Routing::new(network, &Scenario::default());
    let matrix = routing
        .map_err(|error| EstimateError::new(error.to_string()))?
        .matrix();
    let of_flow = |(flow, links): (&Flow, Vec<(InterfaceId, f64)>)| {
        let ends = [Measured::Ingress(flow.from), Measured::Egress(flow.to)].map(|end| (end, 1.0));
        let all = links
            .iter()
            .map(|&(link, share)| (Measured::Link(link), share))
            .chain(ends);
        let counted = all.filter_map(|(counter, share)| Some((*rows.get(&counter)?, share)));
        (!links.is_empty()).then(|| counted.collect())
    };
    Ok(network.flows().iter().zip(matrix).map(of_flow).collect())
}

/// The pairs whose traffic is sought, and their shares on the counters.
fn unknowns(
    network: &Network,
    rows: &Rows,
) -> Result<(Vec<(NodeId, NodeId)>, Shares), EstimateError> {
    let nodes = network.nodes().len();
    if nodes * (nodes - 1) > MAX_PAIRS {
        return Err(EstimateError::new(format!(
            "there are more pairs of routers than the limit of {MAX_PAIRS}"
        )));
    }
    let is_whole =
        |flow: &&Flow| flow.class == ClassId::DEFAULT && !matches!(flow.traffic, Traffic::Tcp(_));
    let known: FxHashSet<_> = network
        .flows()
        .iter()
        .filter(is_whole)
        .map(|it| (it.from, it.to))
        .collect();
    let is_end = |node: NodeId| {
        !network.nodes()[node.index()].is_lan() || rows.contains_key(&Measured::Ingress(node))
    };
    let all = (0..nodes * nodes).map(|at| (NodeId::new(at / nodes), NodeId::new(at % nodes)));
    let sought: Vec<_> = all
        .filter(|pair| {
            pair.0 != pair.1 && is_end(pair.0) && is_end(pair.1) && !known.contains(pair)
        })
        .collect();
    let invalid = |invalid: flowplan_topology::Invalid| EstimateError::new(invalid.to_string());
    let mut builder = network.to_builder();
    builder.clear_flows();
    for &(from, to) in &sought {
        builder
            .add_flow(Flow::new(from, to, Traffic::Udp(Stream::new(BitRate(1.0)))))
            .map_err(invalid)?;
    }
    let found = flow_shares(&builder.build().map_err(invalid)?, rows)?;
    let (pairs, shares): (Vec<_>, Vec<_>) = (sought.into_iter().zip(found))
        .filter_map(|(pair, shares)| Some((pair, shares?)))
        .unzip();
    if pairs.is_empty() {
        return Err(EstimateError::new(
            "the network has flows between all its routers already, so nothing is left to estimate",
        ));
    }
    Ok((pairs, Shares::new(rows.len(), shares)))
}

/// What the network's own flows put on each counter at each time.
fn known_loads(
    network: &Network,
    times: &[String],
    rows: &Rows,
) -> Result<Vec<Vec<f64>>, EstimateError> {
    let shares = flow_shares(&network.at_time(0), rows)?
        .into_iter()
        .map(Option::unwrap_or_default);
    let shares = Shares::new(rows.len(), shares.collect());
    let loads = |network: &Network| {
        shares.loads(
            &network
                .flows()
                .iter()
                .map(|flow| flow.demand().0)
                .collect::<Vec<_>>(),
        )
    };
    let Some(series) = network.series() else {
        return Ok(vec![loads(network); times.len().max(1)]);
    };
    if times.is_empty() {
        return Err(EstimateError::new(
            "the known flows have times, and the counters have none",
        ));
    }
    let at = |time: &String| match series.find(time) {
        Some(time) => Ok(loads(&network.at_time(time))),
        None => Err(EstimateError::new(format!(
            "the known flows have no sample at {time}, as the counters do"
        ))),
    };
    times.iter().map(at).collect()
}
