//! The units of bare numbers. Each one that is used is stated.

use flowplan_topology::BitRate;
use flowplan_topology::sheet::{StatedUnits, Term};

use crate::Options;
use crate::draft::{Amount, Draft, Edge, OwnUnit};
use crate::error::Fault;
use crate::quantity::Measure;
use crate::summary::{Section, Summary};

/// From here on a bare rate is bit/s: as Mbit/s it would be a terabit or more.
const BITS_PER_SECOND_FROM: f64 = 1e6;

/// What a bare 1 stands for on an edge, in bit/s, seconds and km. Absent where none is bare.
#[derive(Default)]
pub(crate) struct Units {
    pub rate: Option<f64>,
    pub delay: Option<f64>,
    pub length: Option<f64>,
}

/// A figure that may be bare: its term, what the account calls it, and its flag.
type Figure = (Term, Measure, &'static str, &'static str);

const CAPACITIES: Figure = (Term::Capacity, Measure::Rate, "capacities", "--rate-unit");
const DEMANDS: Figure = (Term::Traffic, Measure::Rate, "demands", "--demand-unit");
const DELAYS: Figure = (Term::Delay, Measure::Delay, "delays", "--delay-unit");
const LENGTHS: Figure = (Term::Length, Measure::Length, "lengths", "--length-unit");

impl Units {
    pub fn of_edges(draft: &mut Draft, options: &Options) -> Result<Self, Fault> {
        check_own_units(draft)?;
        let Draft {
            edges,
            stated,
            summary,
            ..
        } = draft;
        let mut unit =
            |figure, of: fn(&Edge) -> Option<Amount>, flagged, usual: &dyn Fn(f64) -> f64| {
                let largest = largest_bare(edges.iter().flat_map(Edge::and_back).filter_map(of));
                (largest.map(|largest| choose(figure, flagged, stated, usual(largest), summary)))
                    .transpose()
            };
        let usual_rate = |largest| draft.rate_unit.unwrap_or(likely_unit(largest)).0;
        let usual_delay = |_| draft.delay_unit.map_or(1e-3, |unit| unit.0);
        Ok(Self {
            rate: unit(
                CAPACITIES,
                |edge| edge.capacity,
                options.rate_unit.map(|unit| unit.0),
                &usual_rate,
            )?,
            delay: unit(
                DELAYS,
                |edge| edge.delay,
                options.delay_unit.map(|unit| unit.0),
                &usual_delay,
            )?,
            length: unit(
                LENGTHS,
                |edge| edge.length,
                options.length_unit.map(|unit| unit.0),
                &|_| 1.0,
            )?,
        })
    }

    /// The unit of this draft's demands, which is that of the capacities unless something says more.
    pub fn of_demands(
        &self,
        draft: &Draft,
        options: &Options,
        summary: &mut Summary,
    ) -> Result<Option<f64>, Fault> {
        let flagged = options.demand_unit.or(options.rate_unit).map(|unit| unit.0);
        let unit = largest_bare(draft.demands.iter().map(|demand| demand.rate)).map(|largest| {
            let usual = draft
                .rate_unit
                .or(self.rate.map(BitRate))
                .unwrap_or(likely_unit(largest));
            choose(DEMANDS, flagged, &draft.stated, usual.0, summary)
        });
        unit.transpose()
    }
}

/// Refuses a title or a footnote that scales or contradicts the unit of a column.
fn check_own_units(draft: &Draft) -> Result<(), Fault> {
    for OwnUnit {
        heading,
        figure,
        column,
    } in &draft.own_units
    {
        let checked = match *figure {
            // A title's unit of capacity need not be that of the committed rates.
            Term::Committed => draft.stated.check_beside(Term::Capacity, ""),
            figure => draft
                .stated
                .check_beside(figure, heading.unit().unwrap_or_default()),
        };
        checked.map_err(Fault::from).map_err(|mut fault| {
            let heading = heading.written();
            fault.cause +=
                &format!("; give the whole unit with --column '{heading}={column} (UNIT)'");
            fault
        })?;
    }
    Ok(())
}

/// The unit of a flag, else the one that the file states, else the usual one.
fn choose(
    (term, measure, what, flag): Figure,
    flagged: Option<f64>,
    stated: &StatedUnits,
    usual: f64,
    summary: &mut Summary,
) -> Result<f64, Fault> {
    let stated = stated.unit(term).map_err(Fault::from).and_then(|stated| {
        let sized = stated.map(
            |stated| match measure.parse(&format!("1 {}", stated.unit)) {
                Ok(size) => Ok((stated, size)),
                Err(cause) => Err(Fault::at(stated.line as usize, cause)),
            },
        );
        sized.transpose()
    });
    match (flagged, stated) {
        (None, Err(mut fault)) => {
            fault.cause += &format!("; give the unit of the {what} with {flag}");
            return Err(fault);
        }
        (None, Ok(Some((stated, size)))) => {
            summary.note(
                Section::Read,
                format!("{what} in {}, as line {} says", stated.unit, stated.line),
            );
            return Ok(size);
        }
        (Some(flagged), Ok(Some((stated, size)))) if size != flagged => {
            let note = format!(
                "line {} says {}, and {flag} overrides it",
                stated.line, stated.unit
            );
            summary.note(Section::Check, note);
        }
        _ => {}
    }
    let size = flagged.unwrap_or(usual);
    let one = match measure {
        Measure::Rate => BitRate(size).to_string(),
        Measure::Delay => flowplan_topology::Seconds(size).to_string(),
        Measure::Length => format!("{size} km"),
    };
    let unit = one
        .strip_prefix("1 ")
        .map_or_else(|| format!("units of {one}"), str::to_owned);
    summary.note(
        Section::Assumed,
        format!("{what} without a unit are in {unit} ({flag})"),
    );
    Ok(size)
}

/// The largest number that needs a unit, which 0 does not.
fn largest_bare(amounts: impl Iterator<Item = Amount>) -> Option<f64> {
    (amounts
        .filter_map(Amount::bare)
        .filter(|&number| number > 0.0))
    .reduce(f64::max)
}

fn likely_unit(largest: f64) -> BitRate {
    BitRate(if largest < BITS_PER_SECOND_FROM {
        1e6
    } else {
        1.0
    })
}
