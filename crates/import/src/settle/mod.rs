//! From a draft to a network: settles names, units, directions and traffic, and says how.

mod directions;
mod links;
mod nodes;
mod pairing;
mod repeats;
mod review;
mod traffic;
mod tunnels;
mod units;

use flowplan_topology::{BitRate, Coordinates, Network, NetworkBuilder};

pub(crate) use self::directions::resolve as resolve_directions;
use self::links::Links;
pub(crate) use self::nodes::{coordinates, tidy};
use self::review::review;
pub(crate) use self::units::Units;
use crate::draft::{Draft, Node};
use crate::error::Fault;
use crate::formats::{self, Format};
use crate::summary::{Section, Summary, counted};
use crate::{Demands, ImportError, Imported, Options, Source};

/// A file's nodes and links, settled and ready for traffic.
pub(crate) struct Topology<'a> {
    origin: &'a str,
    options: &'a Options,
    draft: Draft,
    name: String,
    names: Vec<String>,
    places: Vec<Option<Coordinates>>,
    units: Units,
    /// What routers' files gave, which has nothing left to settle. The draft then has only nodes.
    of_routers: Option<Network>,
}

impl<'a> Topology<'a> {
    pub fn read(source: &'a Source, options: &'a Options) -> Result<Self, Fault> {
        let (format, mut draft) = formats::read(&source.text, options)?;
        if draft.edges.is_empty() {
            let advice = "; it holds demands, so import its topology and give it as --demands";
            let advice = if draft.demands.is_empty() { "" } else { advice };
            return Err(Fault::new(format!(
                "this {format} file has no links{advice}"
            )));
        }
        let contents = [
            (draft.nodes.len(), "node"),
            (draft.edges.len(), "edge"),
            (draft.demands.len(), "demand"),
        ];
        let contents = contents
            .map(|(count, noun)| counted(count, noun))
            .join(", ");
        let mut summary = Summary::default();
        summary.note(
            Section::Read,
            format!("{} as {format}: {contents}", source.origin),
        );
        source.note_encoding(&mut summary);
        summary.append(std::mem::take(&mut draft.summary));
        draft.summary = summary;
        directions::resolve(&mut draft, options)?;
        let names = [draft.name.as_deref().unwrap_or_default(), source.stem()].map(nodes::tidy);
        Ok(Self {
            origin: &source.origin,
            options,
            name: names
                .into_iter()
                .find(|name| !name.is_empty())
                .unwrap_or("network".into()),
            names: nodes::names(&draft.nodes, &mut draft.summary),
            places: nodes::coordinates(&mut draft),
            units: Units::of_edges(&mut draft, options)?,
            draft,
            of_routers: None,
        })
    }

    pub fn of_routers(
        network: Network,
        summary: Summary,
        origin: &'a str,
        options: &'a Options,
    ) -> Result<Self, Fault> {
        let mut draft = Draft::default();
        draft.summary = summary;
        for node in network.nodes() {
            let junction = node.is_lan();
            draft.add_node(
                Node {
                    junction,
                    ..Node::new(&node.name)
                },
                0,
            )?;
        }
        Ok(Self {
            origin,
            options,
            name: network.name().into(),
            names: network
                .nodes()
                .iter()
                .map(|node| node.name.clone())
                .collect(),
            places: Vec::new(),
            units: Units::default(),
            draft,
            of_routers: Some(network),
        })
    }

    fn builder(&self, summary: &mut Summary) -> Result<NetworkBuilder, Fault> {
        if let Some(network) = &self.of_routers {
            return Ok(network.to_builder());
        }
        let mut builder = NetworkBuilder::new(&self.name);
        for (name, place) in self.names.iter().zip(&self.places) {
            builder.add_node(name, *place)?;
        }
        let Self {
            names,
            places,
            units,
            options,
            ..
        } = self;
        Links {
            edges: &self.draft.edges,
            names,
            places,
            units,
            options,
        }
        .add_to(&mut builder, summary)?;
        let metric_scale = links::metric_scale(&self.draft.edges, summary);
        tunnels::add_lsps(
            &mut builder,
            &self.draft,
            (units.rate, metric_scale),
            summary,
        )?;
        Ok(builder)
    }

    pub fn with_demands(mut self, demands: &Demands) -> Result<Imported, ImportError> {
        let mut summary = std::mem::take(&mut self.draft.summary);
        let here = |fault: Fault| fault.in_file(self.origin);
        let mut builder = self.builder(&mut summary).map_err(here)?;
        match demands {
            Demands::Included => self
                .add_demands(&self.draft, &mut builder, &mut summary)
                .map_err(here)?,
            Demands::File(source) => self.add_file(source, &mut builder, &mut summary)?,
            Demands::Gravity(total) => self
                .add_gravity(*total, &mut builder, &mut summary)
                .map_err(here)?,
        }
        if !matches!(demands, Demands::Included) && !self.draft.demands.is_empty() {
            let own = counted(self.draft.demands.len(), "demand");
            summary.note(Section::LeftOut, format!("the {own} in {}", self.origin));
        }
        let network = builder.build().map_err(|error| here(error.into()))?;
        if self.of_routers.is_none() {
            self.note_unused_units(demands, &mut summary);
        }
        review(&network, &mut summary);
        Ok(Imported { network, summary })
    }

    fn add_demands(
        &self,
        draft: &Draft,
        builder: &mut NetworkBuilder,
        summary: &mut Summary,
    ) -> Result<(), Fault> {
        let unit = self.units.of_demands(draft, self.options, summary)?;
        traffic::add_demands(builder, &draft.demands, unit, summary)
    }

    fn add_gravity(
        &self,
        total: BitRate,
        builder: &mut NetworkBuilder,
        summary: &mut Summary,
    ) -> Result<(), Fault> {
        let topology = self.builder(&mut Summary::default())?.build()?;
        traffic::add_gravity(builder, &topology, &self.draft.nodes, total, summary)
    }

    fn add_file(
        &self,
        source: &Source,
        builder: &mut NetworkBuilder,
        summary: &mut Summary,
    ) -> Result<(), ImportError> {
        let there = |fault: Fault| fault.in_file(&source.origin);
        source.note_encoding(summary);
        let Some((format, mut draft)) = formats::read_marked(&source.text).map_err(there)? else {
            let flagged = self.options.demand_unit.or(self.options.rate_unit);
            let unit = flagged.or(self.units.rate.map(BitRate));
            return traffic::add_flow_csv(builder, source, unit, summary);
        };
        let matched = match format {
            _ if draft.demands.is_empty() => {
                Err(Fault::new(format!("this {format} file has no demands")))
            }
            Format::Repetita => traffic::match_by_position(&mut draft, self.names.len()),
            _ => traffic::match_by_name(&mut draft, &self.draft, &self.names),
        };
        matched.map_err(there)?;
        let count = counted(draft.demands.len(), "demand");
        summary.note(
            Section::Read,
            format!("{} as {format}: {count}", source.origin),
        );
        summary.append(std::mem::take(&mut draft.summary));
        self.add_demands(&draft, builder, summary).map_err(there)
    }

    fn note_unused_units(&self, demands: &Demands, summary: &mut Summary) {
        let Self { options, units, .. } = self;
        let has_demands = matches!(demands, Demands::File(_)) || !self.draft.demands.is_empty();
        let unused = [
            (
                "--rate-unit",
                options.rate_unit.is_some() && units.rate.is_none() && !has_demands,
            ),
            (
                "--demand-unit",
                options.demand_unit.is_some() && !has_demands,
            ),
            (
                "--delay-unit",
                options.delay_unit.is_some() && units.delay.is_none(),
            ),
            (
                "--length-unit",
                options.length_unit.is_some() && units.length.is_none(),
            ),
        ];
        for (flag, _) in unused.into_iter().filter(|&(_, unused)| unused) {
            summary.list(Section::Check, "flags that no bare number needed", flag);
        }
    }
}
