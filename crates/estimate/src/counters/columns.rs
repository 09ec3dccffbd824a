//! What the columns of a file of counters hold.

use flowplan_topology::sheet::{self, Dimension, Heading, Row, find_ends, time_columns};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Rate,
    /// A count that rises. SNMP's older ones, without `HC` in their names, wrap at 32 bits.
    Octets {
        may_be_narrow: bool,
    },
}

#[derive(Debug)]
pub(super) struct Figure {
    pub column: usize,
    pub kind: Kind,
    pub unit: String,
    way: Option<Way>,
}

#[derive(Debug)]
pub(super) struct Columns {
    pub router: usize,
    pub far_end: Option<usize>,
    pub interface: Option<usize>,
    pub link: Option<usize>,
    pub unit: Option<usize>,
    pub figures: Vec<Figure>,
    pub unread: Vec<usize>,
    time: Vec<usize>,
    direction: Option<usize>,
}

impl Columns {
    /// Nothing if the row is no header; an error if it is one that cannot be used.
    pub fn of(row: &Row, is_edge: bool) -> Option<Result<Self, String>> {
        let headings = row.headings();
        let named = |names: &str| {
            (names.split_whitespace())
                .find_map(|name| headings.iter().position(|it| it.name == name))
        };
        let ends = find_ends(&headings).filter(|_| !is_edge);
        let router = ends.map(|[from, _]| from).or(named(ROUTERS))?;
        let mut columns = Self {
            router,
            far_end: ends.map(|[_, to]| to),
            interface: named(INTERFACES).or(named("from_interface")),
            link: named(LINKS).filter(|&column| column != router && !is_edge),
            unit: named("unit units"),
            time: time_columns(&headings),
            direction: named("direction dir metric name__ __name__"),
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
            } else if figure.kind != Kind::Rate && self.time.is_empty() {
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

    /// Takes the unit that a title such as `Traffic in Mbps` gives the bare rates.
    pub fn take_title_unit<'r>(&mut self, above: impl Iterator<Item = &'r Row>) {
        let words = above
            .flat_map(Row::cells)
            .flat_map(|cell| cell.split([' ', '(', ')', '[', ']', ',', ':']));
        for unit in
            words.filter(|word| word.len() > 2 && Dimension::of(word) == Some(Dimension::Rate))
        {
            let bare = self
                .figures
                .iter_mut()
                .filter(|figure| figure.unit.is_empty());
            bare.for_each(|figure| figure.unit = unit.into());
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
            figure.unit = unit(figure).into();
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
        let is_count = cell.to_lowercase().contains("octets") && figure.kind == Kind::Rate;
        match way_of(cell, &Heading::parse(cell)) {
            Some(_) if is_count => Err(format!(
                "`{cell}` counts octets; head the column of values `octets`"
            )),
            Some(way) => Ok(way),
            None => Err(format!("`{cell}` is neither in nor out")),
        }
    }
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
        let lower = cell.to_lowercase();
        let says = |words: &[&str]| words.iter().any(|word| lower.contains(word));
        let way = way_of(cell, heading);
        let is_count = says(&["octets", "bytes"]);
        let is_per_second = says(&["/s", "per s", "per_s", "persec", "rate"]);
        let (kind, unit) = match is_count {
            true if heading.is_rate() => (Kind::Rate, &*heading.unit),
            true if is_per_second => (Kind::Rate, "B/s"),
            true => (
                Kind::Octets {
                    may_be_narrow: says(&["octets"]) && !says(&["hc", "64"]),
                },
                "",
            ),
            false => (Kind::Rate, &*heading.unit),
        };
        let is_traffic = is_count
            || way.is_some()
            || heading.is_rate()
            || ["rate", "value", "load", "traffic", "throughput"].contains(&&*heading.name);
        (is_traffic && !says(&OTHER_FIGURES)).then(|| Self {
            column,
            kind,
            unit: unit.into(),
            way,
        })
    }
}
