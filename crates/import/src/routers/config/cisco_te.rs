//! The statements of RSVP-TE that IOS and IOS-XR share.

use flowplan_topology::MetricType;

use crate::routers::router::Router;
use crate::routers::te::{Constraints, Group, LinkTe, percent, reservable};

/// What RSVP may reserve of an interface on which `bandwidth` has no figure.
const USUAL_SHARE: f64 = 0.75;

/// The words after RSVP's `bandwidth`. A figure after the first limits one flow or a sub-pool.
pub(super) fn read_bandwidth(te: &mut LinkTe, words: &[&str]) -> Option<()> {
    let unit = |word: Option<&&str>| match word.map(|it| it.to_ascii_lowercase()).as_deref() {
        Some("mbps") => 1e6,
        Some("gbps") => 1e9,
        _ => 1e3,
    };
    match *words {
        [] => te.share = Some(USUAL_SHARE),
        [
            "rdm" | "mam" | "max-reservable-bw" | "bc0" | "global-pool",
            ref rest @ ..,
        ] => {
            return read_bandwidth(te, rest);
        }
        ["percent" | "percentage", share, ..] => te.share = Some(percent(share)?),
        [rate, ref rest @ ..] => te.bandwidth = Some(reservable(rate, unit(rest.first()))?),
    }
    Some(())
}

/// A setting of an interface under `mpls traffic-eng`.
pub(super) fn read_link(te: &mut LinkTe, words: &[&str]) -> Option<()> {
    match *words {
        ["administrative-weight" | "admin-weight", metric] => {
            te.metric = Some(metric.parse().ok()?)
        }
        ["attribute-flags", mask] => te.add_groups(Group::of_mask(mask)?),
        ["attribute-names", ref names @ ..] if !names.contains(&"index") => {
            te.add_groups(Group::named(names))
        }
        _ => return None,
    }
    Some(())
}

/// The word after `path-selection metric`.
pub(super) fn metric_type(word: &str) -> Option<MetricType> {
    match word {
        "te" => Some(MetricType::Te),
        "igp" => Some(MetricType::Igp),
        "delay" => Some(MetricType::Delay),
        _ => None,
    }
}

/// Applies Cisco's defaults: nothing can be reserved without a `bandwidth`, and a tunnel without an
/// affinity keeps off every link that is in a group.
pub(super) fn finish(router: &mut Router, metric_type: Option<MetricType>) {
    for te in router.interfaces.iter_mut().map(|it| &mut it.te) {
        if te.is_enabled == Some(true) && te.bandwidth.is_none() {
            te.share.get_or_insert(0.0);
        }
    }
    for tunnel in &mut router.tunnels {
        tunnel.metric_type = tunnel.metric_type.or(metric_type);
        (tunnel.constraints)
            .get_or_insert_with(|| Constraints::of_mask(0, Constraints::CISCO_MASK));
    }
}
