//! Large synthetic networks for the benchmarks. The same seed gives the same files.

mod backbone;
mod fabrics;
mod traffic;

use std::path::{Path, PathBuf};

use anyhow::Result;

pub use backbone::Backbone;
pub use fabrics::{grid, leaf_spine};
pub use traffic::Mix;

use crate::write_file;
use traffic::FlowRow;

const LLQ_EVERYWHERE: &str = "\
qos:
  core:
    queues:
      - {name: realtime, classes: [voice], priority: 1, admission_limit: 10%, buffer: 5ms}
      - {name: video, classes: [video], weight: 40, buffer: 20ms}
      - {name: business, classes: [business], weight: 35}
      - {name: default, weight: 25}
defaults:
  link: {qos: core}
";

const SHAPED_EVERYWHERE: &str = "\
qos:
  core:
    queues:
      - {name: realtime, classes: [voice], priority: 1, admission_limit: 10%, buffer: 5ms}
      - {name: video, classes: [video], weight: 40, buffer: 20ms, shape: 40%}
      - {name: business, classes: [business], weight: 35, wred: [{min: 10ms, max: 20ms, drop: 10%}]}
      - {name: default, weight: 25, wred: [{min: 5ms, max: 20ms, drop: 10%}]}
defaults:
  link: {qos: core}
";

/// A network that is ready to be written.
pub struct Generated {
    name: String,
    mix: Mix,
    links: Vec<LinkRow>,
    flows: Vec<FlowRow>,
}

struct LinkRow {
    from: usize,
    to: usize,
    capacity: f64,
    kilometres: f64,
    metric: u32,
}

impl Generated {
    /// Writes `network.yaml` and `flows.csv` into a folder, and returns the path of the first.
    pub fn write(&self, folder: &Path) -> Result<PathBuf> {
        let mut csv = traffic::COLUMNS.join(",") + "\n";
        csv.extend(self.flows.iter().map(FlowRow::csv));
        write_file(&folder.join("flows.csv"), &csv)?;
        self.write_yaml(folder, "flow_files: [flows.csv]\n")
    }

    /// Writes `network.yaml` with the flows in it, and returns its path.
    pub fn write_as_one_file(&self, folder: &Path) -> Result<PathBuf> {
        let mut flows = "flows:\n".to_owned();
        flows.extend(self.flows.iter().map(FlowRow::yaml));
        self.write_yaml(folder, &flows)
    }

    fn write_yaml(&self, folder: &Path, flows: &str) -> Result<PathBuf> {
        let policy = match self.mix {
            Mix::Matrix | Mix::Tcp => "",
            Mix::Mixed | Mix::Sessions => LLQ_EVERYWHERE,
            Mix::Shaped => SHAPED_EVERYWHERE,
        };
        let path = folder.join("network.yaml");
        let (name, links) = (&self.name, links_yaml(&self.links));
        write_file(
            &path,
            &format!("version: 1\nname: {name}\n{policy}{links}{flows}"),
        )?;
        Ok(path)
    }
}

fn links_yaml(links: &[LinkRow]) -> String {
    let mut text = "links:\n".to_owned();
    text.extend(links.iter().map(|LinkRow { from, to, capacity, kilometres, metric }| {
        format!(
            "  - {{from: r{from}, to: r{to}, capacity: {:.3}Gbps, length: {kilometres:.1}, metric: {metric}}}\n",
            capacity / 1e9
        )
    }));
    text
}
