//! The range of every value. The bounds are far beyond any real network, and keep the products and
//! quotients that the models form finite.

use std::convert::identity;
use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::metric::Unit;
use crate::settings::{Quantity, Setting};
use crate::text::{is_unprintable, quoted};
use crate::{
    BitRate, Buffer, Bundle, Burst, Bytes, Calls, Coordinates, Direction, DropProfile, Flow,
    Invalid, Limit, PoliceWhen, Queue, Seconds, Service, Sla, Stream, Traffic, limits,
};

type Range = RangeInclusive<f64>;
type Checked = Result<(), Invalid>;

const RATE: Range = 1.0..=1e16;
const LOAD: Range = 1e-12..=1e16;
pub(crate) const DELAY: Range = 0.0..=1e4;
pub(crate) const DURATION: Range = 1e-9..=1e7;
pub(crate) const PACKET: Range = 1.0..=1e6;
pub(crate) const SIZE: Range = 1.0..=1e15;
pub(crate) const WEIGHT: Range = 1e-6..=1e12;
const FRACTION: Range = 0.0..=1.0;

#[inline]
pub(crate) fn within<T: Display>(
    key: &'static str,
    value: f64,
    range: Range,
    unit: fn(f64) -> T,
) -> Checked {
    if range.contains(&value) {
        Ok(())
    } else {
        Err(outside(key, value, range, unit))
    }
}

#[cold]
fn outside<T: Display>(key: &'static str, value: f64, range: Range, unit: fn(f64) -> T) -> Invalid {
    let (least, most) = range.into_inner();
    let rule = if value > most {
        format!("at most {}", unit(most))
    } else {
        format!("at least {}", unit(least))
    };
    Invalid::new(format!("`{key}` must be {rule}, not {}", unit(value))).at_key(key)
}

/// A load may be absent altogether, but not so small that its reciprocal overflows.
#[inline]
fn load<T: Display>(key: &'static str, value: f64, range: Range, unit: fn(f64) -> T) -> Checked {
    if value <= 0.0 {
        within(key, value, 0.0..=0.0, unit)
    } else {
        within(key, value, range, unit)
    }
}

#[inline]
pub(crate) fn id(what: &str, index: usize, count: usize) -> Checked {
    if index < count {
        Ok(())
    } else {
        Err(Invalid::new(format!(
            "the network has no {what} number {index}"
        )))
    }
}

/// Whether there is room for `count` of something.
#[inline]
pub(crate) fn room(what: &str, count: usize, limit: usize) -> Checked {
    if count <= limit {
        Ok(())
    } else {
        Err(over_limit(what, limit))
    }
}

#[cold]
pub(crate) fn over_limit(what: &str, limit: usize) -> Invalid {
    Invalid::new(format!("there are more {what} than the limit of {limit}"))
}

/// Whether the system would give the memory for this many flows. An allocation that fails later
/// ends the process without a word of the cause.
pub(crate) fn memory_for(flows: usize) -> Checked {
    let (bytes, mut probe) = (
        flows.saturating_mul(limits::BYTES_PER_FLOW),
        Vec::<u8>::new(),
    );
    let outcome = probe.try_reserve_exact(bytes);
    std::hint::black_box(probe);
    outcome.map_err(|_| {
        let gigabytes = bytes as f64 / 1e9;
        let message = format!(
            "its flows need about {gigabytes:.1} GB of memory, which is more than this process may have"
        );
        Invalid::new(message).hint("raise its limit on memory, or add up the flows of each pair and class")
    })
}

/// Whether a network can hold this name, as that of a router or of a time.
pub fn is_name(text: &str) -> bool {
    name(text).is_ok()
}

pub(crate) fn name(name: &str) -> Checked {
    let fault = if name.len() > limits::NAME_BYTES {
        &format!("is longer than the limit of {} bytes", limits::NAME_BYTES)
    } else if name.contains(is_unprintable) {
        "holds a control character"
    } else if name.trim().is_empty() {
        "is empty"
    } else if name.trim() != name {
        "starts or ends with a space"
    } else {
        return Ok(());
    };
    Err(Invalid::new(format!("the name {} {fault}", quoted(name))))
}

pub(crate) fn coordinates(place: Coordinates) -> Checked {
    within("lat", place.lat, -90.0..=90.0, identity)?;
    within("lon", place.lon, -180.0..=360.0, identity)
}

pub(crate) fn capacity(capacity: BitRate) -> Checked {
    within("capacity", capacity.0, RATE, BitRate)
}

pub(crate) fn bundle(bundle: Bundle) -> Checked {
    let members = bundle.members.into();
    within("members", members, 1.0..=limits::MEMBERS.into(), identity)?;
    within(
        "min_members",
        bundle.min_members.into(),
        1.0..=members,
        identity,
    )
}

pub(crate) fn length(kilometres: f64) -> Checked {
    within("length", kilometres, 0.0..=1e9, |km| format!("{km} km"))
}

pub(crate) fn direction(direction: &Direction) -> Checked {
    capacity(direction.capacity)?;
    within(
        "delay",
        direction.delay.unwrap_or_default().0,
        DELAY,
        Seconds,
    )?;
    metric("metric", direction.metric)?;
    (direction.te.metric).map_or(Ok(()), |te_metric| metric("te_metric", te_metric))?;
    match direction.te.reservable {
        Limit::Rate(rate) => within("reservable", rate.0, 0.0..=*RATE.end(), BitRate)?,
        Limit::Share(share) => within("reservable", share, FRACTION, identity)?,
    }
    within("overhead", direction.overhead.0, 0.0..=*PACKET.end(), Bytes)?;
    within("loss", direction.loss, 0.0..=0.99, identity)?;
    buffer("buffer", direction.buffer)
}

pub(crate) fn affinities(names: &[String]) -> Checked {
    room("affinities in a list", names.len(), limits::AFFINITIES)?;
    names.iter().try_for_each(|affinity| name(affinity))
}

pub(crate) fn metric(key: &'static str, metric: u32) -> Checked {
    within(key, metric.into(), 1.0..=f64::MAX, identity)
}

fn buffer(key: &'static str, buffer: Buffer) -> Checked {
    match buffer {
        Buffer::Default => Ok(()),
        Buffer::Packets(packets) => within(key, packets as f64, 0.0..=1e12, identity),
        Buffer::Size(size) => within(key, size.0, 0.0..=*SIZE.end(), Bytes),
        Buffer::Time(time) => within(key, time.0, DELAY, Seconds),
    }
}

pub(crate) fn limit(key: &'static str, limit: Limit) -> Checked {
    match limit {
        Limit::Rate(rate) => within(key, rate.0, RATE, BitRate),
        Limit::Share(share) => within(key, share, 1e-9..=1.0, identity),
    }
}

pub(crate) fn queue(queue: &Queue) -> Checked {
    name(&queue.name)?;
    match queue.service {
        Service::Priority(level) => metric("priority", level)?,
        Service::Weight(weight) => within("weight", weight, WEIGHT, identity)?,
    }
    for (key, value) in queue.limits() {
        limit(key, value)?;
    }
    (queue.excess_priority).map_or(Ok(()), |level| metric("excess_priority", level))?;
    match queue.burst {
        Some(Burst::Size(size)) => within("burst", size.0, SIZE, Bytes)?,
        Some(Burst::Time(time)) => within("burst", time.0, 1e-9..=*DELAY.end(), Seconds)?,
        None => {}
    }
    let (is_policed, is_weighted) = (
        queue.police.is_some(),
        matches!(queue.service, Service::Weight(_)),
    );
    for (key, is_given, needs, is_met) in [
        ("burst", queue.burst.is_some(), "police", is_policed),
        (
            "police_when",
            queue.police_when != PoliceWhen::Always,
            "police",
            is_policed,
        ),
        (
            "guarantee",
            queue.guarantee.is_some(),
            "weight",
            is_weighted,
        ),
        (
            "excess_priority",
            queue.excess_priority.is_some(),
            "weight",
            is_weighted,
        ),
        ("ecn", queue.ecn, "wred", !queue.wred.is_empty()),
    ] {
        if is_given && !is_met {
            let message = format!("`{key}` applies only to a queue with `{needs}`");
            return Err(Invalid::new(message).at_key(key));
        }
    }
    room(
        "`wred` profiles in a queue",
        queue.wred.len(),
        limits::DROP_PROFILES,
    )?;
    for (place, profile) in queue.wred.iter().enumerate() {
        drop_profile(profile, &queue.wred[..place])?;
    }
    queue.buffer.map_or(Ok(()), |own| buffer("buffer", own))
}

pub(crate) fn drop_profile(profile: &DropProfile, earlier: &[DropProfile]) -> Checked {
    buffer("min", profile.min)?;
    buffer("max", profile.max)?;
    within("drop", profile.drop, 1e-6..=1.0, identity)?;
    let rises = match (profile.min, profile.max) {
        (Buffer::Packets(min), Buffer::Packets(max)) => min <= max,
        (Buffer::Size(min), Buffer::Size(max)) => min <= max,
        (Buffer::Time(min), Buffer::Time(max)) => min <= max,
        _ => {
            let message = "`min` and `max` must both be packets, both sizes or both times";
            return Err(Invalid::new(message).at_key("max"));
        }
    };
    let shares_class = |other: &DropProfile| {
        profile
            .classes
            .iter()
            .any(|class| other.classes.contains(class))
    };
    let (fault, key) = if !rises {
        ("`max` must be at least `min`", "max")
    } else if profile.classes.is_empty() && earlier.iter().any(|other| other.classes.is_empty()) {
        ("two `wred` profiles of the queue have no `classes`", "wred")
    } else if earlier.iter().any(shares_class) {
        (
            "two `wred` profiles of the queue take the same class",
            "classes",
        )
    } else {
        return Ok(());
    };
    Err(Invalid::new(fault).at_key(key))
}

pub(crate) fn sla(sla: &Sla) -> Checked {
    sla.terms().try_for_each(|(term, unit, limit)| match unit {
        Unit::Fraction => within(term.name(), limit, FRACTION, identity),
        Unit::Milliseconds | Unit::Seconds => within(term.name(), limit, DELAY, Seconds),
        Unit::Rate => load(term.name(), limit, LOAD, BitRate),
        Unit::Score => within(term.name(), limit, 1.0..=5.0, identity),
    })
}

#[inline]
pub(crate) fn flow(flow: &Flow) -> Checked {
    within("count", flow.count.into(), 1.0..=1e9, identity)?;
    let mut settings = Ok(());
    flow.traffic.for_each_setting(
        |Setting {
             key, value, range, ..
         }| {
            if settings.is_ok() {
                settings = match value {
                    Quantity::Bytes(size) => within(key, size.0, range, Bytes),
                    Quantity::Seconds(time) => within(key, time.0, range, Seconds),
                };
            }
        },
    );
    settings?;
    match &flow.traffic {
        Traffic::Udp(udp) => stream(udp),
        Traffic::Calls(sessions) => calls(sessions),
        Traffic::Tcp(_) => Ok(()),
        Traffic::Transfers(transfers) => {
            load("rate", transfers.rate.0, LOAD, BitRate)?;
            (transfers.peak_rate).map_or(Ok(()), |peak| within("peak_rate", peak.0, RATE, BitRate))
        }
    }
}

#[inline]
fn stream(stream: &Stream) -> Checked {
    if let Some(bursts) = stream.bursts {
        within("on_time", bursts.on_time.0, DURATION, Seconds)?;
        within("off_time", bursts.off_time.0, DURATION, Seconds)?;
    }
    load("rate", stream.rate.0, LOAD, BitRate)?;
    within("packet_size", stream.packet_size.0, PACKET, Bytes)?;
    match stream.codec {
        Some(codec) if *stream != Stream::of_codec(codec, stream.bursts) => {
            Err(Invalid::new("a `codec` sets the rate, packet size and arrivals").at_key("codec"))
        }
        _ => Ok(()),
    }
}

fn calls(calls: &Calls) -> Checked {
    load("erlangs", calls.erlangs, 1e-12..=1e10, identity)?;
    within("rate", calls.rate.0, RATE, BitRate)?;
    let derived = match calls.codec {
        Some(codec) => Calls::of_codec(calls.erlangs, codec),
        None => Calls::new(calls.erlangs, calls.rate),
    };
    if (calls.rate, calls.packet_size) == (derived.rate, derived.packet_size) {
        return Ok(());
    }
    Err(Invalid::new(
        "the rate and packet size of calls must agree with each other and the codec",
    ))
}
