//! The fields of a flow, and the flow CSV.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::cell::{Cell, Entry};
use super::push_changed;
use crate::metric::Unit;
use crate::read::{Word, flow_keys};
use crate::series::ALWAYS;
use crate::settings::Quantity;
use crate::sheet::protect;
use crate::{ClassId, Codec, FlowId, Network, NodeId, PacketMix, Sla, Stream, Tcp, Traffic};

/// Writes the flows as a CSV that [`load`](crate::load) reads, with only the columns that they need.
/// A series has a `time` column.
///
/// A name that a spreadsheet would run as a formula gets a leading `'`, which the reader takes off.
pub fn write_flows_csv(network: &Network, out: impl Write) -> io::Result<()> {
    let flows = (0..network.flows().len()).map(FlowId::new);
    let mut entries = Vec::new();
    let mut columns = vec!["from", "to"];
    for flow in flows.clone() {
        describe(network, flow, &mut entries);
        for (key, _) in &entries {
            if !columns.contains(key) {
                columns.push(key);
            }
        }
    }
    columns.sort_by_key(|column| flow_keys().position(|key| key == *column));
    let mut writer = csv::Writer::from_writer(out);
    let series = network.series();
    writer.write_record(series.map(|_| &"time").into_iter().chain(&columns))?;
    let varying: FxHashSet<_> = series.iter().flat_map(|series| series.flows()).collect();
    let mut write = |network: &Network, flow: FlowId, time: Option<&str>| {
        let mut entries = Vec::new();
        describe(network, flow, &mut entries);
        time.map_or(Ok(()), |time| writer.write_field(&*protect(time)))?;
        for column in &columns {
            match entries.iter().find(|(key, _)| key == column) {
                None => writer.write_field("")?,
                Some((_, Cell::Name(name))) => writer.write_field(&*protect(name))?,
                Some((_, Cell::Names(path))) => writer.write_field(path_cell(path))?,
                Some((_, cell)) => writer.write_field(cell.to_string())?,
            }
        }
        writer.write_record(None::<&str>)
    };
    let times = series.map_or(&[][..], |series| series.times());
    let first = network.at_time(0);
    for flow in flows {
        let time = if varying.contains(&flow) {
            &times[0]
        } else {
            ALWAYS
        };
        write(&first, flow, series.map(|_| time))?;
    }
    for (position, time) in times.iter().enumerate().skip(1) {
        let then = network.at_time(position);
        (series.iter().flat_map(|series| series.flows()))
            .try_for_each(|&flow| write(&then, flow, Some(time)))?;
    }
    writer.flush()
}

/// `a > b > c`, or a JSON list where the names would make that unclear.
fn path_cell(path: &[&str]) -> String {
    let is_simple = |name: &&str| {
        name.starts_with(char::is_alphanumeric)
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "_-.".contains(c))
    };
    if path.iter().all(is_simple) {
        path.join(" > ")
    } else {
        serde_json::json!(path).to_string()
    }
}

/// Replaces `entries` with the fields of a flow that are not at their defaults.
pub(super) fn describe<'a>(network: &'a Network, id: FlowId, entries: &mut Vec<Entry<'a>>) {
    let spec = network.flows.spec(id);
    let (flow, class) = (&spec.flow, &network.classes()[spec.flow.class.index()]);
    let node = |node: &NodeId| &*network.nodes()[node.index()].name;
    entries.clear();
    entries.extend(spec.name.map(|name| ("name", Cell::Name(name))));
    entries.push(("from", Cell::Name(node(&flow.from))));
    entries.push(("to", Cell::Name(node(&flow.to))));
    if !matches!(flow.traffic, Traffic::Udp(_)) {
        entries.push(("type", Cell::Name(flow.traffic.type_name())));
    }
    if flow.class != ClassId::DEFAULT {
        entries.push(("class", Cell::Name(&class.name)));
    }
    push_changed(entries, "count", flow.count, 1);
    describe_traffic(flow.traffic, spec.packet_mix, entries);
    entries.extend(
        spec.path
            .map(|path| ("path", Cell::Names(path.iter().map(node).collect()))),
    );
    let own = spec
        .sla
        .map(|sla| describe_sla(sla, &class.sla.unwrap_or_default()));
    entries.extend(
        own.filter(|own| !own.is_empty())
            .map(|own| ("sla", Cell::Mapping(own))),
    );
}

fn describe_traffic<'a>(
    traffic: Traffic,
    mix: Option<&'a PacketMix>,
    entries: &mut Vec<Entry<'a>>,
) {
    let codec_or = |codec: Option<Codec>, rate| match codec {
        Some(codec) => ("codec", Cell::Name(codec.word())),
        None => ("rate", Cell::Rate(rate)),
    };
    match traffic {
        Traffic::Udp(stream) => {
            let usual = stream.codec.map_or(Stream::new(stream.rate), |codec| {
                Stream::of_codec(codec, None)
            });
            entries.push(codec_or(stream.codec, stream.rate));
            match mix {
                Some(mix) => entries.push(("packet_size", Cell::Mix(mix))),
                None => push_changed(
                    entries,
                    "packet_size",
                    stream.packet_size,
                    usual.packet_size,
                ),
            }
            if stream.arrivals != usual.arrivals {
                entries.push(("arrivals", Cell::Name(stream.arrivals.word())));
            }
            if let Some(bursts) = stream.bursts {
                entries.extend([
                    ("on_time", bursts.on_time.into()),
                    ("off_time", bursts.off_time.into()),
                ]);
            }
        }
        Traffic::Tcp(tcp) => {
            let usual = Tcp::default();
            if tcp.congestion_control != usual.congestion_control {
                entries.push((
                    "congestion_control",
                    Cell::Name(tcp.congestion_control.word()),
                ));
            }
        }
        Traffic::Calls(calls) => {
            entries.extend([
                codec_or(calls.codec, calls.rate),
                ("erlangs", Cell::Number(calls.erlangs)),
            ]);
        }
        Traffic::Transfers(transfers) => {
            entries.push(("rate", transfers.rate.into()));
            entries.extend(transfers.peak_rate.map(|peak| ("peak_rate", peak.into())));
        }
    }
    traffic.for_each_setting(|setting| {
        let cell = match setting.value {
            Quantity::Bytes(size) => size.into(),
            Quantity::Seconds(time) => time.into(),
        };
        entries.extend((!setting.is_default).then_some((setting.key, cell)));
    });
}

/// The figures of `sla` that differ from those of `base`.
pub(super) fn describe_sla(sla: &Sla, base: &Sla) -> Vec<Entry<'static>> {
    let own = sla
        .terms()
        .filter(|&(term, _, limit)| base.written(term) != Some(limit));
    let entries = own.map(|(term, unit, limit)| {
        let cell = match unit {
            Unit::Fraction => Cell::Fraction(limit),
            Unit::Milliseconds | Unit::Seconds => Cell::Time(crate::Seconds(limit)),
            Unit::Rate => Cell::Rate(crate::BitRate(limit)),
            Unit::Score => Cell::Number(limit),
        };
        (term.name(), cell)
    });
    entries.collect()
}
