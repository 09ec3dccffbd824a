//! From a network and its counters to the fit's numbers, and back.

use std::collections::BTreeMap;

use flowplan_topology::limits::SAMPLES;
use flowplan_topology::{ClassId, Flow, Network, NodeId, Traffic};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::counters::Rates;
use crate::fit::{self, Shares};
use crate::routes::{Routes, Rows};
use crate::{Counters, Estimate, EstimateError, MAX_COUNTERS, MAX_PAIRS, Measured, Residual};

type Pair = (NodeId, NodeId);

/// Finds the traffic between each pair of routers that, with the network's own flows, explains
/// the counters.
///
/// A flow of the class `default` is all the traffic of its pair. Flows of other classes are a part
/// of theirs, and the rest is estimated.
pub fn estimate(counters: &Counters) -> Result<Estimate, EstimateError> {
    let network = counters.network;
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
    let sought = unknowns(network, &rows)?;
    let mut lsps = network
        .tunnels()
        .iter()
        .filter_map(|tunnel| tunnel.spec.as_lsp());
    let routes = if lsps.any(|lsp| lsp.bandwidth.is_none()) {
        warnings.push(AUTO_BANDWIDTH.into());
        likeliest_routes(network, &sought, &counters)?
    } else {
        Routes::new(network, &sought, |_| 0.0, &rows)?
    };
    let Routes {
        pairs,
        of_pairs: shares,
        of_known,
    } = routes;
    if pairs.is_empty() {
        return Err(EstimateError::new(
            "the network has flows between all its routers already, so nothing is left to estimate",
        ));
    }
    if pairs.len() * times.len() > SAMPLES {
        let cause = format!("pairs times polls are over the limit of {SAMPLES}; give fewer polls");
        return Err(EstimateError::new(cause));
    }
    let known = known_loads(network, &times, &of_known)?;
    let unexplained: Vec<Vec<f64>> = (known.iter().enumerate())
        .map(|(time, known)| {
            let rest =
                |(rates, known): (&Vec<f64>, &f64)| (rates[time] - known).clamp(0.0, f64::MAX);
            counters.values().zip(known).map(rest).collect()
        })
        .collect();
    let mut rates = fit::matrices(&shares, &ends(&pairs), &unexplained);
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
    warnings.extend(estimate.find_warnings());
    Ok(estimate.with_warnings(warnings))
}

pub(crate) fn too_many_counters() -> EstimateError {
    EstimateError::new(format!(
        "there are more counters than the limit of {MAX_COUNTERS}"
    ))
}

fn ends(pairs: &[Pair]) -> Vec<[usize; 2]> {
    pairs
        .iter()
        .map(|(from, to)| [from.index(), to.index()])
        .collect()
}

const AUTO_BANDWIDTH: &str = "LSPs with `bandwidth: auto` were placed for the estimated traffic, and \
    the routers may have placed them otherwise; give their own counters as known flows if you have them";

/// The routes where they depend on the traffic that is sought.
///
/// It places the LSPs for a matrix and fits a matrix to those routes by turns, on the mean counters,
/// and keeps the routes that fit best. It starts from no traffic, and again from the edge's totals.
fn likeliest_routes(
    network: &Network,
    sought: &[Pair],
    counters: &BTreeMap<Measured, Vec<f64>>,
) -> Result<Routes, EstimateError> {
    const MAX_TURNS: usize = 8;
    let mean = |rates: &Vec<f64>| {
        let read: Vec<_> = rates.iter().filter(|rate| !rate.is_nan()).collect();
        read.iter().copied().sum::<f64>() / read.len().max(1) as f64
    };
    let all: Vec<_> = counters
        .iter()
        .map(|(&counter, rates)| (counter, mean(rates)))
        .collect();
    let demands: Vec<_> = network
        .at_time(0)
        .flows()
        .iter()
        .map(|flow| flow.demand().0)
        .collect();
    // The routes for one matrix, the matrix that fits them, and by how much it misses the counters.
    let turn = |matrix: &FxHashMap<Pair, f64>, counted: &[(Measured, f64)]| {
        let rows = counted.iter().map(|it| it.0).zip(0..).collect();
        let routes = Routes::new(
            network,
            sought,
            |pair| matrix.get(&pair).copied().unwrap_or(0.0),
            &rows,
        )?;
        if routes.pairs.is_empty() {
            return Ok((routes, FxHashMap::default(), 0.0));
        }
        let rest = counted
            .iter()
            .zip(routes.of_known.loads(&demands))
            .map(|(it, known)| it.1 - known);
        let rest: Vec<_> = rest.collect();
        let positive = rest.iter().map(|rate| rate.max(0.0)).collect();
        let rates = fit::matrices(&routes.of_pairs, &ends(&routes.pairs), &[positive]).remove(0);
        let miss = rest
            .iter()
            .zip(routes.of_pairs.loads(&rates))
            .map(|(rest, load)| (rest - load).abs());
        let (miss, matrix) = (
            miss.sum::<f64>(),
            routes.pairs.iter().copied().zip(rates).collect(),
        );
        Ok::<_, EstimateError>((routes, matrix, miss))
    };
    let descend = |start: FxHashMap<Pair, f64>| {
        let mut best = turn(&start, &all)?;
        for _ in 1..MAX_TURNS {
            match turn(&best.1, &all)? {
                next if next.2 < best.2 => best = next,
                _ => break,
            }
        }
        Ok::<_, EstimateError>(best)
    };
    let mut best = descend(FxHashMap::default())?;
    let mut at_edge = all.clone();
    at_edge.retain(|it| !matches!(it.0, Measured::Link(_)));
    if !at_edge.is_empty() {
        let other = descend(turn(&FxHashMap::default(), &at_edge)?.1)?;
        best = if other.2 < best.2 { other } else { best };
    }
    Ok(best.0)
}

/// The pairs whose traffic is sought.
fn unknowns(network: &Network, rows: &Rows) -> Result<Vec<Pair>, EstimateError> {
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
    let is_sought =
        |pair: &Pair| pair.0 != pair.1 && is_end(pair.0) && is_end(pair.1) && !known.contains(pair);
    Ok(all.filter(is_sought).collect())
}

/// What the network's own flows put on each counter at each time.
fn known_loads(
    network: &Network,
    times: &[String],
    shares: &Shares,
) -> Result<Vec<Vec<f64>>, EstimateError> {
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
