//! FRRouting, which follows IOS but for its units, its defaults and its link parameters.

use flowplan_topology::Seconds;

use super::*;
use crate::routers::router::{number, rate};
use crate::routers::te::{Group, reservable};

/// The files that together configure one router, where there is no `frr.conf`.
pub(super) const DAEMON_FILES: [&str; 3] = ["zebra.conf", "ospfd.conf", "isisd.conf"];

/// What OSPF divides by an interface's rate. Unlike other routers, FRR rounds to the nearest.
const REFERENCE: BitRate = BitRate(100e9);
const USUAL_SPEED: BitRate = BitRate(10e9);

pub(super) const DIALECT: Dialect = Dialect {
    name: "FRR",
    marks: |words| match *words {
        ["frr", "version" | "defaults", ..] | ["interface", "lo"] | ["router", "ospf"] => true,
        ["ip", "address", prefix] | ["network", prefix, "area", _] => prefix.contains('/'),
        _ => false,
    },
    is_braced: false,
    read,
};

fn read(statements: &[Statement], remarks: &mut Remarks) -> Result<Router, Fault> {
    let mut reader = ios::Reader::default();
    reader.has_wide_metrics = true;
    for statement in statements {
        let place = statement.place;
        match statement.split() {
            (["interface", name, ..], words @ ["bandwidth" | "link-params", ..]) => {
                if read_link(&mut reader.router, name, words, place).is_none() {
                    remarks.not_understood(IN_TE, place);
                }
            }
            (["affinity-map", name, "bit-position", bit], _) => {
                (reader.router.group_names).extend(bit.parse().map(|bit| (name.to_string(), bit)));
            }
            (_, ["exit-link-params"]) => {}
            (["router-id", id] | ["ip", "router-id", id], _) => {
                reader.router.router_id = id.parse().ok();
            }
            _ => reader.read(statement, remarks),
        }
    }
    let mut router = reader.finish(REFERENCE);
    for interface in router.interfaces.iter_mut().filter(|it| !it.is_loopback) {
        let ospf = &mut interface.ospf;
        if let (Some(_), None, Some(reference)) = (ospf.area, ospf.cost, ospf.reference) {
            if interface.bandwidth.is_none() {
                let what = "OSPF costs that follow the kernel's link speed, taken to be 10 Gbps";
                remarks.approximated(what, interface.place);
            }
            let cost = reference.0 / interface.bandwidth.unwrap_or(USUAL_SPEED).0;
            ospf.cost = Some(cost.round().clamp(1.0, u16::MAX.into()) as u32);
        }
    }
    Ok(router)
}

fn read_link(router: &mut Router, name: &str, words: &[&str], place: Place) -> Option<()> {
    let interface = router.interface(name, place);
    match *words {
        ["bandwidth", mbps] => interface.bandwidth = Some(rate(mbps, 1e6)?),
        ["link-params", "max-bw", bytes] => interface.speed = Some(rate(bytes, 8.0)?),
        ["link-params", "max-rsv-bw", bytes] => {
            interface.te.bandwidth = Some(reservable(bytes, 8.0)?)
        }
        ["link-params", "metric", metric] => interface.te.metric = Some(metric.parse().ok()?),
        ["link-params", "admin-grp", mask] => interface.te.add_groups(Group::of_mask(mask)?),
        ["link-params", "affinity", ref names @ ..] => interface.te.add_groups(Group::named(names)),
        ["link-params", "delay", micros, ..] => {
            interface.delay = Some(Seconds(number(micros)? / 1e6));
        }
        ["link-params"]
        | [
            "link-params",
            "enable" | "exit-link-params" | "unrsv-bw",
            ..,
        ] => {}
        _ => return None,
    }
    Some(())
}
