//! Traffic that changes over time.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use crate::sheet::parse_stamp;
use crate::text::quoted;
use crate::{Flow, FlowId, Invalid, Network, Traffic};

const HOUR: f64 = 3600.0;
/// In a `time` column, what marks a flow that is the same at all times.
pub(crate) const ALWAYS: &str = "all";

/// The load of some of a network's flows at each of two or more times.
///
/// In the network itself each of them has its greatest load. [`Network::at`] gives the network of
/// one time.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// As written, in rising order of time.
    pub(crate) times: Vec<String>,
    /// Absent where the samples are only counted or named.
    pub(crate) seconds: Option<Vec<f64>>,
    pub(crate) flows: Vec<FlowId>,
    /// By time, then as `flows`.
    pub(crate) loads: Vec<Vec<f64>>,
}

impl Series {
    /// The times as they were written, the earliest first.
    pub fn times(&self) -> &[String] {
        &self.times
    }

    /// The flows that change, in rising order. The network's others are the same at all times.
    pub fn flows(&self) -> &[FlowId] {
        &self.flows
    }

    /// The position of a time, however it is written.
    pub fn find(&self, time: &str) -> Option<usize> {
        let same_instant = |is_day_first| {
            let wanted = parse_stamp(time, is_day_first)?;
            self.seconds.as_ref()?.iter().position(|&it| it == wanted)
        };
        let found = [true, false].map(same_instant);
        let is_clear = found[0].zip(found[1]).is_none_or(|(a, b)| a == b);
        let written = self.times.iter().position(|own| own == time);
        written.or(found[0].or(found[1]).filter(|_| is_clear))
    }
}

/// Which traffic of a series to take. It parses from `busy-hour`, `peak`, `p95` or a time stamp.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum When {
    /// That of this time.
    At(String),
    /// The mean over the 60 minutes in which the total is greatest (ITU-T E.600).
    BusyHour,
    /// That of the time whose total is at this percentile, above 0 and up to 100, by nearest rank.
    Percentile(f64),
}

impl FromStr for When {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let word = text.trim().to_ascii_lowercase();
        let suffixed = || ["th", "%"].iter().find_map(|end| word.strip_suffix(end));
        let percent = word
            .strip_prefix('p')
            .or_else(suffixed)
            .and_then(|it| it.parse().ok());
        Ok(match (&*word.replace([' ', '_'], "-"), percent) {
            ("busy-hour", _) => Self::BusyHour,
            ("peak", _) => Self::Percentile(100.0),
            (_, Some(percent)) => Self::Percentile(percent),
            _ => Self::At(text.trim().into()),
        })
    }
}

/// The network of one time, or of the mean over several.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// It has no series.
    pub network: Network,
    /// The first and the last of its times, which are the same unless it is a mean.
    pub times: [String; 2],
}

/// Its time, or the span of its mean.
impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.times {
            [first, last] if first == last => f.write_str(first),
            [first, last] => write!(f, "the mean of {first} to {last}"),
        }
    }
}

impl Flow {
    /// The figure that a series changes: the rate, or the erlangs of calls. TCP and a codec's
    /// stream have none.
    pub(crate) fn load_mut(&mut self) -> Option<&mut f64> {
        match &mut self.traffic {
            Traffic::Udp(stream) => stream.codec.is_none().then_some(&mut stream.rate.0),
            Traffic::Transfers(transfers) => Some(&mut transfers.rate.0),
            Traffic::Calls(calls) => Some(&mut calls.erlangs),
            Traffic::Tcp(_) => None,
        }
    }
}

impl Network {
    /// Its traffic over time, if its flow CSVs have a `time` column.
    pub fn series(&self) -> Option<&Series> {
        self.series.as_deref()
    }

    /// The network at one of its series' [`times`](Series::times); without a series, itself.
    ///
    /// # Panics
    /// If the series has no time at that position.
    #[must_use]
    pub fn at_time(&self, time: usize) -> Self {
        self.mean_over(time..time + 1)
    }

    /// One flow at one of the series' times, as [`at_time`](Self::at_time) has it.
    pub fn flow_at(&self, flow: FlowId, time: usize) -> Flow {
        let mut found = self.flows()[flow.index()].clone();
        if let Some((series, load)) = self.series().zip(found.load_mut())
            && let Ok(position) = series.flows.binary_search(&flow)
        {
            *load = series.loads[time][position];
        }
        found
    }

    /// The traffic that `when` picks from the series.
    pub fn at(&self, when: &When) -> Result<Snapshot, Invalid> {
        let Some(series) = self.series() else {
            let invalid = Invalid::new("the traffic has no times to choose from");
            return Err(invalid.hint("a series is a flow CSV with a `time` column"));
        };
        let times = match when {
            When::At(time) => {
                let at = series.find(time).ok_or_else(|| {
                    let (first, last) = (&series.times[0], &series.times[series.times.len() - 1]);
                    Invalid::new(format!("the series has no time {}", quoted(time))).hint(format!(
                        "it runs from {first} to {last}; or give busy-hour, peak or p95"
                    ))
                })?;
                at..at + 1
            }
            When::BusyHour => busy_hour(series, &self.totals())?,
            When::Percentile(percent) if *percent > 0.0 && *percent <= 100.0 => {
                let totals = self.totals();
                let mut order: Vec<_> = (0..totals.len()).collect();
                order.sort_by(|&a, &b| totals[a].total_cmp(&totals[b]));
                let rank = (percent * order.len() as f64 / 100.0).ceil() as usize;
                let at = order[rank.max(1) - 1];
                at..at + 1
            }
            When::Percentile(_) => {
                return Err(Invalid::new("a percentile is above 0 and at most 100"));
            }
        };
        Ok(Snapshot {
            times: [times.start, times.end - 1].map(|at| series.times[at].clone()),
            network: self.mean_over(times),
        })
    }

    /// The demand of the series' flows at each time, in bit/s.
    fn totals(&self) -> Vec<f64> {
        let Some(series) = self.series() else {
            return Vec::new();
        };
        let of_one = |id: &FlowId| {
            let mut flow = self.flows()[id.index()].clone();
            flow.load_mut().into_iter().for_each(|load| *load = 1.0);
            flow.demand().0
        };
        let units: Vec<_> = series.flows.iter().map(of_one).collect();
        let total = |loads: &Vec<f64>| {
            loads
                .iter()
                .zip(&units)
                .map(|(load, unit)| load * unit)
                .sum()
        };
        series.loads.iter().map(total).collect()
    }

    fn mean_over(&self, times: Range<usize>) -> Self {
        let mut network = self.clone();
        if let Some(series) = network.series.take() {
            let flows = &mut Arc::make_mut(&mut network.flows).flows;
            let loads = &series.loads[times];
            for (position, id) in series.flows.iter().enumerate() {
                let sum: f64 = loads.iter().map(|loads| loads[position]).sum();
                if let Some(load) = flows[id.index()].load_mut() {
                    *load = sum / loads.len() as f64;
                }
            }
        }
        network
    }
}

/// A sample stands for the usual gap between two, and an hour must be covered to count.
fn busy_hour(series: &Series, totals: &[f64]) -> Result<Range<usize>, Invalid> {
    let refusal = |cause: &str| Invalid::new(cause).hint("give a time, peak or p95");
    let seconds = (series.seconds.as_ref())
        .ok_or_else(|| refusal("the samples have no clock times, so no hour can be found"))?;
    let mut gaps: Vec<_> = seconds.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_by(f64::total_cmp);
    let gap = gaps[(gaps.len() - 1) / 2];
    let mut sums = vec![0.0];
    totals
        .iter()
        .for_each(|total| sums.push(sums[sums.len() - 1] + total));
    let hours = (0..seconds.len()).filter_map(|start| {
        let end = seconds
            .partition_point(|&it| it < seconds[start] + HOUR - gap / 2.0)
            .max(start + 1);
        (seconds[end - 1] - seconds[start] + 1.5 * gap >= HOUR).then_some(start..end)
    });
    let mean = |hour: &Range<usize>| (sums[hour.end] - sums[hour.start]) / hour.len() as f64;
    (hours.rev().max_by(|a, b| mean(a).total_cmp(&mean(b))))
        .ok_or_else(|| refusal("the series is shorter than an hour"))
}
