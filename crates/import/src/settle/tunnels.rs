//! RSVP-TE LSPs, and what links offer them.

use flowplan_topology::{BitRate, Limit, Lsp, NetworkBuilder, NodeId, TeSettings, TunnelSpec};
use rustc_hash::FxHashMap;

use super::nodes::tidy;
use crate::draft::{Draft, Edge};
use crate::error::Fault;
use crate::summary::{Section, Summary, counted};

pub(super) fn te_settings(edge: &Edge, capacity: BitRate) -> TeSettings {
    let mut te = TeSettings::default();
    te.rsvp = !edge.refuses_rsvp;
    te.reservable = match edge.reservable {
        None => te.reservable,
        Some(share) if share > 1.0 => Limit::Rate(BitRate(share * capacity.0)),
        Some(share) => Limit::Share(share),
    };
    te
}

/// `unit` is that of a bare capacity, and `metric_scale` the factor on the links' metrics.
pub(super) fn add_lsps(
    builder: &mut NetworkBuilder,
    draft: &Draft,
    (unit, metric_scale): (Option<f64>, f64),
    summary: &mut Summary,
) -> Result<(), Fault> {
    let mut uses = FxHashMap::<&str, usize>::default();
    for name in draft.lsps.iter().filter_map(|lsp| lsp.name.as_deref()) {
        *uses.entry(name).or_default() += 1;
    }
    for read in &draft.lsps {
        let mut lsp = Lsp::default();
        lsp.bandwidth = read.bandwidth.map(|rate| BitRate(rate.with_unit(unit)));
        lsp.reoptimize = true;
        let mut spec = TunnelSpec::lsp(NodeId::new(read.from), NodeId::new(read.to), lsp);
        spec.shortcut = draft.nodes[read.from].has_shortcuts;
        spec.metric = read
            .metric
            .map(|metric| (metric * metric_scale).round().max(1.0) as u32);
        spec.advertise_metric = spec.shortcut && spec.metric.is_some();
        spec.name.clone_from(&read.name);
        if let Some(name) = spec
            .name
            .take_if(|name| uses[name.as_str()] > 1 || tidy(name) != *name)
        {
            summary.count(
                Section::LeftOut,
                "LSP names that repeat or are not plain text",
                name,
            );
        }
        (builder.add_tunnel(spec)).map_err(|error| Fault::at(read.line, error.to_string()))?;
    }
    if !draft.lsps.is_empty() {
        summary.note(Section::Read, counted(draft.lsps.len(), "RSVP LSP"));
        let note = "every LSP is placed anew after a failure, as in pyNTM (`reoptimize`)";
        summary.note(Section::Assumed, note);
    }
    Ok(())
}
