//! Rows with a time, gathered into flows that each have a load at every time.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::flows::{Batch, FlowPlaces};
use super::log::{Log, Place};
use crate::flow_table::FlowTable;
use crate::series::ALWAYS;
use crate::sheet::Times;
use crate::text::quoted;
use crate::{FlowId, FlowSpec, Invalid, Series, check, limits};

/// Times less than so many seconds apart, with different flows, are those of one poll.
const ONE_POLL: f64 = 60.0;

/// The times of a batch's flows: a stamp, and where its run of flows ends.
pub(super) type Stamps = Vec<(String, usize)>;

/// The samples of all files together, so that a series may be a file a day.
#[derive(Default)]
pub(super) struct Samples {
    stamps: FxHashMap<String, usize>,
    /// Where each stamp first stands.
    places: Vec<Place>,
    /// Each flow with its load at 0, by which its later rows are known.
    blanks: FlowTable,
    by_hash: FxHashMap<u64, Vec<usize>>,
    flows: Vec<FlowId>,
    /// By stamp, then by flow. One that no row gives is NaN, or past the end.
    loads: Vec<Vec<f64>>,
}

impl Samples {
    /// Adds a batch's loads, and to `flows` those of its flows that are new.
    pub(super) fn append(
        &mut self,
        (batch, stamps): (Batch, Stamps),
        file: Place,
        places: &mut FlowPlaces,
        flows: &mut FlowTable,
    ) -> Result<(), (Place, Invalid)> {
        let mut new = Batch::default();
        new.bare_rates = batch.bare_rates;
        let mut start = 0;
        for (stamp, end) in stamps {
            for row in std::mem::replace(&mut start, end)..end {
                let line = batch.lines[row];
                let place = Place { line, ..file };
                let spec = batch.table.spec(FlowId::new(row));
                let added = if stamp == ALWAYS {
                    Ok(Some(spec))
                } else {
                    self.add(spec, &stamp, place)
                };
                if let Some(spec) = added.map_err(|invalid| (place, invalid))? {
                    let id = FlowId::new(flows.flows.len() + new.lines.len());
                    self.flows.extend(Some(id).filter(|_| stamp != ALWAYS));
                    new.table.push(spec);
                    new.lines.push(line);
                }
            }
        }
        places.append(new, file, flows)
    }

    /// Returns the flow if it is new.
    fn add<'a>(
        &mut self,
        mut spec: FlowSpec<'a>,
        stamp: &str,
        place: Place,
    ) -> Result<Option<FlowSpec<'a>>, Invalid> {
        let Some(load) = spec.flow.load_mut().map(std::mem::take) else {
            let invalid =
                Invalid::new("a series changes `rate` or `erlangs`, and this flow has neither");
            return Err(invalid.hint("give it the time `all`"));
        };
        let time = match self.stamps.get(stamp) {
            Some(&time) => time,
            None if stamp.is_empty() => {
                return Err(Invalid::new("the row has no time")
                    .hint("write `all` for a flow that never changes"));
            }
            None => {
                check::name(stamp)?;
                check::room("times", self.loads.len() + 1, limits::TIMES)?;
                self.stamps.insert(stamp.into(), self.loads.len());
                self.places.push(place);
                self.loads.push(Vec::new());
                self.loads.len() - 1
            }
        };
        let flow = &spec.flow;
        let hash = FxBuildHasher.hash_one((
            flow.from, flow.to, flow.class, flow.count, spec.name, spec.path,
        ));
        let alike = self.by_hash.entry(hash).or_default();
        let known = alike
            .iter()
            .copied()
            .find(|&it| self.blanks.spec(FlowId::new(it)) == spec);
        let position = known.unwrap_or_else(|| {
            alike.push(self.blanks.flows.len());
            self.blanks.push(spec.clone()).index()
        });
        let count = self.blanks.flows.len();
        check::room(
            "samples (flows times times)",
            count * self.loads.len(),
            limits::SAMPLES,
        )?;
        let loads = &mut self.loads[time];
        if loads.len() <= position {
            loads.resize(count, f64::NAN);
        }
        if !std::mem::replace(&mut loads[position], load).is_nan() {
            return Err(repeated(stamp));
        }
        Ok(known.is_none().then_some(spec))
    }

    /// Gives each flow its greatest load. With one time only there is no series.
    pub(super) fn finish(mut self, flows: &mut FlowTable, log: &mut Log) -> Option<Series> {
        let mut stamps: Vec<_> = self.stamps.into_iter().collect();
        stamps.sort_by_key(|&(_, time)| time);
        let stamps: Vec<_> = stamps.iter().map(|(stamp, _)| &**stamp).collect();
        let first = *self.places.first()?;
        let times = Times::parse(&stamps)
            .map_err(|(at, invalid)| log.error(self.places[at], invalid))
            .ok()?;
        times
            .warning
            .into_iter()
            .for_each(|warning| log.warn(first, warning));
        let mut order: Vec<_> = (0..stamps.len()).collect();
        order.sort_by(|&a, &b| times.seconds[a].total_cmp(&times.seconds[b]));
        let (mut written, mut seconds, mut all) = (Vec::new(), Vec::new(), Vec::new());
        let mut before: Vec<bool> = Vec::new();
        let mut missing = (0, None);
        for same in order.chunk_by(|&a, &b| times.seconds[a] == times.seconds[b]) {
            let mut loads = std::mem::take(&mut self.loads[same[0]]);
            loads.resize(self.flows.len(), f64::NAN);
            for &other in &same[1..] {
                for (load, other_load) in loads.iter_mut().zip(&self.loads[other]) {
                    if !load.is_nan() && !other_load.is_nan() {
                        log.error(self.places[other], repeated(stamps[other]));
                        return None;
                    }
                    *load = load.max(*other_load);
                }
            }
            let present: Vec<_> = loads.iter().map(|load| !load.is_nan()).collect();
            let is_close = times.has_clock
                && seconds
                    .last()
                    .is_some_and(|last| times.seconds[same[0]] - last < ONE_POLL);
            if is_close
                && !present
                    .iter()
                    .zip(&before)
                    .any(|(now, before)| now & before)
            {
                let message = format!(
                    "the flows at {} are none of those just before, so they would never be added up",
                    quoted(stamps[same[0]])
                );
                log.error(
                    self.places[same[0]],
                    Invalid::new(message).hint("give the rows of one poll the same time"),
                );
                return None;
            }
            before = present;
            for load in loads.iter_mut().filter(|load| load.is_nan()) {
                missing = (missing.0 + 1, missing.1.or(Some(same[0])));
                *load = 0.0;
            }
            written.push(stamps[same[0]].to_owned());
            seconds.push(times.seconds[same[0]]);
            all.push(loads);
        }
        if let (count, Some(time)) = missing {
            let message = format!(
                "{count} of the series' {} samples have no row, and are taken as 0; the first is at {}",
                all.len() * self.flows.len(),
                quoted(stamps[time])
            );
            log.warn(self.places[time], Invalid::new(message));
        }
        for loads in &all {
            for (id, load) in self.flows.iter().zip(loads) {
                (flows.flows[id.index()].load_mut().into_iter())
                    .for_each(|most| *most = most.max(*load));
            }
        }
        (all.len() > 1).then(|| Series {
            times: written,
            seconds: times.has_clock.then_some(seconds),
            flows: self.flows,
            loads: all,
        })
    }
}

fn repeated(stamp: &str) -> Invalid {
    Invalid::new(format!(
        "the flow has a sample at {} already",
        quoted(stamp)
    ))
    .hint("give flows between the same routers names or classes, and local times their offset")
}
