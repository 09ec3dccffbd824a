//! What the columns of a file of counters hold.

use flowplan_topology::sheet::{self, Dimension, Heading, Row, find_ends, time_columns};

use super::form::Form;

const ROUTERS: &str = "router node device hostname host host_name sysname sys_name node_name \
    device_name router_name agent_host instance source site name";
const INTERFACES: &str = "interface ifname if_name interface_name port port_name ifdescr if_descr";
const LINKS: &str = "link link_name circuit circuit_id name";
/// Figures of an interface that are not its traffic.
const OTHER_FIGURES: [&str; 14] = [
    "err",
    "discard",
    "drop",
    "pkt",
    "packet",
    "pps",
    "speed",
    "capacity",
    "bandwidth",
    "util",
    "percent",
    "%",
    "max",
    "peak",
];

/// Seen from the router that a row names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Way {
    Out,
    In,
}

#[derive(Debug)]
pub(super) struct Figure {
    pub column: usize,
    form: Form,
    /// Whether it is headed `value`, and so may be a rate or a count.
    is_any: bool,
    way: Option<Way>,
}

#[derive(Debug)]
pub(super) struct Columns {
    pub router: usize,
    pub far_end: Option<usize>,
    pub interface: Option<usize>,
    pub link: Option<usize>,
    unit: Option<usize>,
    pub figures: Vec<Figure>,
    pub unread: Vec<usize>,
    time: Vec<usize>,
    direction: Option<usize>,
    /// The name of what a row measures, such as `node_network_transmit_bytes_total`.
    metric: Option<usize>,
}

impl Columns {
    /// Nothing if the row is no header; an error if it is one that cannot be used.
    pub fn of(row: &Row, is_edge: bool) -> Option<Result<Self, String>> {
        let headings = row.headings();
        // Prometheus's label for the metric, which would pass for `name`.
        let label = (0..headings.len()).find(|&at| row.cell(at) == "__name__");
        let named = |names: &str| {
            names.split_whitespace().find_map(|name| {
                (0..headings.len()).find(|&at| headings[at].name == name && Some(at) != label)
            })
        };
        let metric = label.or(named("metric"));
        let direction = named("direction dir").or(metric);
        let ends = find_ends(&headings).filter(|_| !is_edge);
        let router = ends.map(|[from, _]| from).or(named(ROUTERS))?;
        let mut columns = Self {
            router,
            far_end: ends.map(|[_, to]| to),
            interface: named(INTERFACES).or(named("from_interface")),
            link: named(LINKS).filter(|&column| column != router && !is_edge),
            unit: named("unit units"),
            time: time_columns(&headings),
            direction,
            metric: metric.or(direction),
            figures: Vec::new(),
            unread: Vec::new(),
        };
        let mut used = columns.time.clone();
        used.extend(
            [
                Some(router),
                columns.far_end,
                columns.interface,
                columns.link,
                columns.unit,
                columns.direction,
                columns.metric,
            ]
            .iter()
            .flatten(),
        );
        for (column, heading) in headings
            .iter()
            .enumerate()
            .filter(|(at, _)| !used.contains(at))
        {
            match Figure::of(column, heading, row.cell(column)) {
                Some(figure) => columns.figures.push(figure),
                None if row.cell(column).is_empty() => {}
                None => columns.unread.push(column),
            }
        }
        (!columns.figures.is_empty()).then(|| columns.checked(row, is_edge))
    }

    fn checked(self, row: &Row, is_edge: bool) -> Result<Self, String> {
        let has_way = |figure: &Figure| figure.way.is_some() || self.direction.is_some();
        for (position, figure) in self.figures.iter().enumerate() {
            let heading = row.cell(figure.column);
            let way = |figure: &Figure| figure.way.unwrap_or(Way::Out);
            if let Some(other) = self.figures[..position]
                .iter()
                .find(|it| way(it) == way(figure))
            {
                let other = row.cell(other.column);
                return Err(format!(
                    "the columns `{other}` and `{heading}` count the same traffic; keep one"
                ));
            } else if !has_way(figure) && self.far_end.is_none() {
                return Err(format!(
                    "the column `{heading}` does not say whether it is in or out"
                ));
            } else if figure.form.is_count() && self.time.is_empty() {
                return Err(format!(
                    "the column `{heading}` counts octets, which need a `time` column"
                ));
            }
        }
        if !is_edge && self.far_end.or(self.interface).or(self.link).is_none() {
            return Err(
                "the file needs a column `interface`, `to` or `link`; give totals as --edge".into(),
            );
        }
        Ok(self)
    }

    /// Takes the unit that a title such as `Traffic in Mbps` gives the figures without one.
    pub fn take_title_unit<'r>(&mut self, above: impl Iterator<Item = &'r Row>) {
        let words = above
            .flat_map(Row::cells)
            .flat_map(|cell| cell.split([' ', '(', ')', '[', ']', ',', ':']));
        for unit in words.filter(|word| word.len() > 2) {
            for Figure { form, .. } in &mut self.figures {
                let wanted = match form.is_count() {
                    true => Dimension::Size,
                    false => Dimension::Rate,
                };
                if form.unit.is_empty() && Dimension::of(unit) == Some(wanted) {
                    *form = form.in_unit(unit);
                }
            }
        }
    }

    /// Takes a row of units below the header, if that is what the row is.
    pub fn take_units(&mut self, row: &Row) -> bool {
        let unit = |figure: &Figure| row.cell(figure.column).trim_matches(['(', ')', '[', ']']);
        let is_units = self
            .figures
            .iter()
            .all(|it| Dimension::of(unit(it)) == Some(Dimension::Rate));
        for figure in self.figures.iter_mut().filter(|_| is_units) {
            figure.form = figure.form.in_unit(unit(figure));
        }
        is_units
    }

    pub fn stamp(&self, row: &Row) -> Option<String> {
        (!self.time.is_empty()).then(|| row.joined(&self.time).into())
    }

    pub fn way(&self, figure: &Figure, row: &Row) -> Result<Way, String> {
        let Some(cell) = self
            .direction
            .filter(|_| figure.way.is_none())
            .map(|it| row.cell(it))
        else {
            return Ok(figure.way.unwrap_or(Way::Out));
        };
        way_of(cell, &Heading::parse(cell)).ok_or_else(|| format!("`{cell}` is neither in nor out"))
    }

    /// What a row's figure is, by its heading, the row's metric and the row's unit.
    pub fn form(&self, figure: &Figure, row: &Row) -> Result<Form, String> {
        let form = match self.metric {
            Some(column) => figure.form_of_metric(row.cell(column))?,
            None => figure.form.clone(),
        };
        let unit = self.unit.map(|column| row.cell(column));
        let form = match unit.filter(|unit| !unit.is_empty()) {
            Some(unit) => form.in_unit(unit),
            None => form,
        };
        match form.is_count() && self.time.is_empty() {
            true => Err("the row counts octets, which need a `time` column".into()),
            false => Ok(form),
        }
    }
}

fn is_other_figure(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    OTHER_FIGURES.iter().any(|word| lower.contains(word))
}

fn way_of(cell: &str, heading: &Heading) -> Option<Way> {
    let lower = cell.to_lowercase().replace([' ', '_', '-'], "");
    let says = |words: [&str; 4]| words.iter().any(|word| lower.contains(word));
    match heading.way() {
        Some(sheet::Way::Forward) => Some(Way::Out),
        Some(sheet::Way::Reverse) => Some(Way::In),
        _ if says(["outoctets", "outbytes", "sent", "transmit"]) => Some(Way::Out),
        _ if says(["inoctets", "inbytes", "recv", "receive"]) => Some(Way::In),
        _ => None,
    }
}

impl Figure {
    fn of(column: usize, heading: &Heading, cell: &str) -> Option<Self> {
        let (way, form) = (way_of(cell, heading), Form::of(cell, heading));
        let lower = cell.to_lowercase();
        let is_traffic = ["octets", "bytes"].iter().any(|word| lower.contains(word))
            || way.is_some()
            || heading.is_rate()
            || ["rate", "value", "load", "traffic", "throughput"].contains(&&*heading.name);
        (is_traffic && !is_other_figure(cell)).then(|| Self {
            column,
            form,
            is_any: heading.name == "value",
            way,
        })
    }

    fn form_of_metric(&self, metric: &str) -> Result<Form, String> {
        let (own, named) = (&self.form, Form::of(metric, &Heading::parse(metric)));
        let is_same_kind = own.is_count() == named.is_count();
        // Prometheus ends the name of every running count with `_total`.
        if is_other_figure(metric) || metric.ends_with("_total") && !named.is_count() {
            Err(format!(
                "`{metric}` is neither a rate of traffic nor a count of octets; leave its rows out"
            ))
        } else if named.is_bare() || is_same_kind && named.unit.is_empty() && !own.unit.is_empty() {
            Ok(own.clone())
        } else if self.is_any && own.is_bare()
            || is_same_kind && (own.unit.is_empty() || own.unit.eq_ignore_ascii_case(&named.unit))
        {
            Ok(named)
        } else {
            Err(format!(
                "`{metric}` and the heading of its figure differ in unit; head that column `value`"
            ))
        }
    }
}
