//! Readers of other tools' network formats for flowplan.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! [`import`] recognises a [`Source`] by its content: GraphML, GML, NetworkX node-link JSON,
//! REPETITA, pyNTM, SNDlib (native or XML), a CSV list of links, a router's configuration or a
//! link-state database. [`import_all`] merges several. Each returns the network with a [`Summary`]
//! of everything that it read, assumed and left out.
//!
//! ```
//! use flowplan_import::{Demands, Options, Source, import};
//! use flowplan_topology::BitRate;
//!
//! let links = Source::new("links.csv", "Source;Target;Capacity (Gbps)\nparis;lyon;2,5\n")?;
//! let imported = import(&links, &Demands::Gravity(BitRate(1e9)), &Options::default())?;
//! assert_eq!(imported.network.interfaces()[0].capacity, BitRate(2.5e9));
//! assert_eq!(imported.network.flows().len(), 2);
//! eprint!("{}", imported.summary);
//! # Ok::<(), flowplan_import::ImportError>(())
//! ```

mod attributes;
mod draft;
mod error;
mod formats;
mod heading;
mod limits;
mod options;
mod quantity;
mod routers;
mod settle;
mod source;
mod summary;
mod syntax;

use std::io::{self, Write};

use flowplan_topology::{BitRate, Network, write_comment, write_yaml};

pub use error::ImportError;
pub use options::Options;
pub use quantity::{Length, parse_rate};
pub use source::Source;
pub use summary::Summary;

/// Where the traffic of an imported network comes from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Demands {
    /// The topology's own file, which may have none.
    #[default]
    Included,
    /// Another file: a flow CSV, a matrix, or any format that holds demands.
    File(Source),
    /// This total, shared among the pairs of connected nodes by the capacity at each end.
    Gravity(BitRate),
}

/// The result of an import.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Ready to solve.
    pub network: Network,
    /// What was read, assumed and left out.
    pub summary: Summary,
}

impl Imported {
    /// As [`flowplan_topology::write_yaml`], with the summary as the file's opening comment.
    pub fn write_yaml(&self, flow_file: Option<&str>, mut out: impl Write) -> io::Result<()> {
        write_comment(&format!("{:#}", self.summary), &mut out)?;
        write_yaml(&self.network, flow_file, out)
    }
}

/// Makes a network from another tool's file.
pub fn import(
    topology: &Source,
    demands: &Demands,
    options: &Options,
) -> Result<Imported, ImportError> {
    import_all(std::slice::from_ref(topology), demands, options)
}

/// Makes one network from routers' configurations, link-state databases, and files that add
/// lengths, places or shared risks to them. A single source may be of any format.
pub fn import_all(
    sources: &[Source],
    demands: &Demands,
    options: &Options,
) -> Result<Imported, ImportError> {
    let topology = match sources {
        [] => return Err(ImportError::new("there is no file to import")),
        [only] if !only.is_from_folder && !routers::recognises(&only.text) => {
            settle::Topology::read(only, options).map_err(|fault| fault.in_file(&only.origin))?
        }
        [first, ..] => {
            let (network, summary) = routers::read(sources, options)?;
            let topology = settle::Topology::of_routers(network, summary, &first.origin, options);
            topology.map_err(|fault| fault.in_file(&first.origin))?
        }
    };
    topology.with_demands(demands)
}
