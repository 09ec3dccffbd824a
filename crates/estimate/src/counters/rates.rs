//! From readings to one rate for each counter at each time.

use std::collections::BTreeMap;

use flowplan_topology::sheet::Times;

use super::form::Kind;
use super::{Counters, Reading, Stream};
use crate::{EstimateError, MAX_COUNTERS, Measured};

const NARROW: f64 = 4_294_967_296.0;
const WIDE: f64 = NARROW * NARROW;
/// Two ends' counts of the same traffic may differ by this share without a warning.
const AGREEMENT: f64 = 0.1;

pub(crate) struct Rates {
    /// As written, in rising order. There is none if no file has times.
    pub times: Vec<String>,
    /// In bit/s at each time, or NaN where it is missing.
    pub counters: BTreeMap<Measured, Vec<f64>>,
    pub warnings: Vec<String>,
}

/// A rate, and when its interval ended.
#[derive(Clone, Copy)]
struct Sample {
    seconds: f64,
    stamp: u32,
    stream: usize,
    rate: f64,
}

impl Counters<'_> {
    pub(crate) fn rates(&self) -> Result<Rates, EstimateError> {
        let mut warnings = self.warnings.clone();
        if self.streams.len() > 2 * MAX_COUNTERS {
            return Err(crate::problem::too_many_counters());
        }
        let mut stamps: Vec<_> = self.stamps.iter().collect();
        stamps.sort_by_key(|(_, first)| first.0);
        let written: Vec<_> = stamps.iter().map(|(stamp, _)| stamp.as_str()).collect();
        let times = Times::parse(&written).map_err(|(at, invalid)| {
            let &(_, file, line) = stamps[at].1;
            EstimateError::new(format!("{}:{line}: {invalid}", self.files[file]))
        })?;
        warnings.extend(times.warning.iter().map(ToString::to_string));
        let (mut samples, mut gaps, mut resets) = (Vec::new(), Vec::new(), 0);
        let mut constants = vec![f64::NAN; self.streams.len()];
        let mut narrow = Vec::new();
        for (position, (&(measured, _), stream)) in self.streams.iter().enumerate() {
            let fail = |line, cause: &str| {
                EstimateError::new(format!("{}:{line}: {cause}", self.files[stream.file]))
            };
            let seconds =
                |reading: &Reading| reading.stamp.map_or(0.0, |it| times.seconds[it as usize]);
            let mut readings = stream.readings.clone();
            readings.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
            readings.dedup_by(|a, b| seconds(a) == seconds(b) && a.value == b.value);
            if let Some(pair) = readings
                .windows(2)
                .find(|it| seconds(&it[0]) == seconds(&it[1]))
            {
                let cause = format!(
                    "line {} gives this counter another value for the same time",
                    pair[0].line
                );
                return Err(fail(pair[1].line, &cause));
            }
            if stream.kind != Kind::Rate && !times.has_clock {
                return Err(fail(
                    readings[0].line,
                    "octets need clock times to become rates",
                ));
            }
            let lengths: Vec<_> = readings
                .windows(2)
                .map(|it| seconds(&it[1]) - seconds(&it[0]))
                .collect();
            let mut rates = stream
                .rates(&readings, &lengths)
                .map_err(|(line, cause)| fail(line, cause))?;
            if let Measured::Link(id) = measured {
                let capacity = self.network.interfaces()[id.index()].capacity.0;
                drop_spikes(&mut rates, capacity);
                if stream.is_narrow()
                    && lengths
                        .iter()
                        .any(|length| capacity * length > 8.0 * NARROW)
                {
                    let falls = readings
                        .windows(2)
                        .filter(|it| it[1].value < it[0].value)
                        .count();
                    if falls > 2 && 5 * falls >= 2 * lengths.len() {
                        let cause = "this 32-bit count may wrap several times between polls; export \
                                     ifHCInOctets and ifHCOutOctets";
                        return Err(fail(readings[0].line, cause));
                    }
                    narrow.push(measured);
                }
            }
            resets += rates.iter().filter(|rate| rate.is_nan()).count();
            gaps.extend(lengths);
            for (reading, rate) in readings[readings.len() - rates.len()..].iter().zip(rates) {
                match reading.stamp {
                    Some(stamp) => samples.push(Sample {
                        seconds: seconds(reading),
                        stamp,
                        stream: position,
                        rate,
                    }),
                    None => constants[position] = rate,
                }
            }
        }
        if let Some(first) = narrow.first() {
            warnings.push(format!(
                "32-bit counts on links fast enough to wrap them unseen between polls, which makes \
                 rates far too low: {}, the first being {}; export ifHCInOctets and ifHCOutOctets",
                narrow.len(),
                first.label(self.network)
            ));
        }
        if resets > 0 {
            warnings.push(format!(
                "intervals in which a counter was reset or leapt far past its link's capacity are taken as missing: {resets}"
            ));
        }
        let polls = polls(&mut samples, gaps, self.streams.len());
        if polls.is_empty() && !self.stamps.is_empty() {
            return Err(EstimateError::new(
                "a counter of octets needs two readings to give a rate",
            ));
        }
        let limit = flowplan_topology::limits::SAMPLES;
        if polls.len() * self.streams.len() > limit {
            return Err(EstimateError::new(format!(
                "counters times polls are over the limit of {limit}"
            )));
        }
        let mut rates: Vec<_> = constants
            .iter()
            .map(|&it| vec![it; polls.len().max(1)])
            .collect();
        for (time, poll) in polls.iter().enumerate() {
            poll.iter()
                .for_each(|sample| rates[sample.stream][time] = sample.rate);
        }
        Ok(Rates {
            times: polls
                .iter()
                .map(|poll| written[poll[0].stamp as usize].into())
                .collect(),
            counters: self.join_ends(rates, &mut warnings),
            warnings,
        })
    }

    /// Where both ends count a direction they are averaged. If they disagree the greater is
    /// taken, since a counter that is stuck reads low.
    fn join_ends(
        &self,
        rates: Vec<Vec<f64>>,
        warnings: &mut Vec<String>,
    ) -> BTreeMap<Measured, Vec<f64>> {
        let (mut counters, mut disputed) = (BTreeMap::<_, Vec<f64>>::new(), Vec::new());
        for (&(measured, _), rates) in self.streams.keys().zip(rates) {
            let Some(known) = counters.get_mut(&measured) else {
                counters.insert(measured, rates);
                continue;
            };
            let mut disputes = 0;
            for (known, rate) in known.iter_mut().zip(rates) {
                let (most, apart) = (known.max(rate), (*known - rate).abs());
                disputes += usize::from(apart > AGREEMENT * most);
                *known = if apart <= AGREEMENT * most {
                    (*known + rate) / 2.0
                } else {
                    most
                };
            }
            if 2 * disputes > known.len() {
                disputed.push(measured);
            }
        }
        if let Some(first) = disputed.first() {
            warnings.push(format!(
                "the two ends differ by over 10% on {} of the directions, the first being {}; the greater count is used",
                disputed.len(),
                first.label(self.network)
            ));
        }
        counters.retain(|_, rates| rates.iter().any(|rate| !rate.is_nan()));
        counters
    }
}

/// A failed poll that reads 0 makes the next interval leap. The capacity may be only a default, so
/// a sample must be far from the counter's others too.
fn drop_spikes(rates: &mut [f64], capacity: f64) {
    let mut sorted: Vec<_> = rates
        .iter()
        .copied()
        .filter(|rate| !rate.is_nan())
        .collect();
    sorted.sort_by(f64::total_cmp);
    let median = sorted.get(sorted.len().saturating_sub(1) / 2).copied();
    let most = (1.5 * capacity).max(5.0 * median.unwrap_or_default());
    rates
        .iter_mut()
        .filter(|rate| **rate > most)
        .for_each(|rate| *rate = f64::NAN);
}

impl Stream {
    fn is_narrow(&self) -> bool {
        self.kind
            == Kind::Octets {
                may_be_narrow: true,
            }
            && self.readings.iter().all(|reading| reading.value < NARROW)
    }

    /// The rate at each reading; for octets, in each interval of these lengths.
    fn rates(
        &self,
        readings: &[Reading],
        lengths: &[f64],
    ) -> Result<Vec<f64>, (u32, &'static str)> {
        let Kind::Octets { .. } = self.kind else {
            return Ok(readings.iter().map(|reading| reading.value).collect());
        };
        let is_narrow = self.is_narrow();
        let steps = || {
            readings
                .windows(2)
                .zip(lengths)
                .map(|(it, length)| (it[0].value, it[1].value, length))
        };
        let falls: Vec<_> = readings
            .windows(2)
            .filter(|it| it[1].value < it[0].value)
            .collect();
        if !is_narrow && falls.len() > 2 && 4 * falls.len() > lengths.len() {
            let cause = "the count falls too often to be a running total; if it is the octets of \
                         each interval, give rates";
            return Err((falls[0][1].line, cause));
        }
        // A fall is a wrap if that gives a rate like the counter's others, and else a reset
        // (RFC 2863, section 3.1.6).
        let rises = steps()
            .filter(|(a, b, _)| b >= a)
            .map(|(a, b, length)| (b - a) / length);
        let width = if is_narrow { NARROW } else { WIDE };
        let plausible = rises.reduce(f64::max).map_or(NARROW, |most| 2.0 * most);
        let rate = |(a, b, length): (f64, f64, &f64)| match b >= a {
            true => (b - a) / length,
            false => Some((width - a + b) / length)
                .filter(|&it| it <= plausible)
                .unwrap_or(f64::NAN),
        };
        Ok(steps()
            .map(|step| (8.0 * rate(step)).clamp(0.0, 1e16))
            .collect())
    }
}

/// A poller reaches its routers one after another, so their stamps differ. A poll lasts until a
/// counter is read again, or for the usual gap between one counter's readings.
fn polls(samples: &mut [Sample], mut gaps: Vec<f64>, streams: usize) -> Vec<&[Sample]> {
    gaps.sort_by(f64::total_cmp);
    let gap = gaps.get(gaps.len() / 2).copied().unwrap_or(f64::INFINITY);
    samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let (mut polls, mut start, mut end) = (Vec::new(), 0, 0);
    let mut last_poll = vec![usize::MAX; streams];
    for at_once in samples.chunk_by(|a, b| a.seconds == b.seconds) {
        let is_again = at_once
            .iter()
            .any(|sample| last_poll[sample.stream] == polls.len());
        if is_again || at_once[0].seconds - samples[start].seconds >= gap {
            polls.push(&samples[std::mem::replace(&mut start, end)..end]);
        }
        at_once
            .iter()
            .for_each(|sample| last_poll[sample.stream] = polls.len());
        end += at_once.len();
    }
    polls.extend(Some(&samples[start..]).filter(|poll| !poll.is_empty()));
    polls
}
