//! Time series, and the estimate of a matrix from counters.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use flowplan::network::NodeId;
use flowplan::{Network, Routing, Scenario};
use flowplan_report::units;
use flowplan_testbed::generate::{Backbone, Mix};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::process;

const SAMPLES_A_DAY: usize = 288;

/// A generated backbone whose matrix swings through the day, with noise on each pair.
struct Day {
    network: Network,
    random: ChaCha8Rng,
}

impl Day {
    /// Also writes the backbone without its flows, as `links.yaml`.
    fn new(routers: usize, folder: &Path) -> Result<Self> {
        let path = Backbone::new(routers, Mix::Matrix)
            .generate()?
            .write(folder)?;
        let network = flowplan::load(path)?.network;
        let mut links = network.to_builder();
        links.clear_flows();
        flowplan::network::write_yaml(
            &links.build()?,
            None,
            File::create(folder.join("links.yaml"))?,
        )?;
        Ok(Self {
            network,
            random: ChaCha8Rng::seed_from_u64(1),
        })
    }

    /// A Unix time, and each flow's rate then.
    fn sample(&mut self, sample: usize) -> (usize, Vec<f64>) {
        let level =
            0.7 + 0.3 * (sample as f64 / SAMPLES_A_DAY as f64 * std::f64::consts::TAU).sin();
        let flows = self.network.flows().iter();
        let rates = flows.map(|flow| level * flow.demand().0 * self.random.random_range(0.8..1.2));
        (1_709_510_400 + 300 * sample, rates.collect())
    }

    fn name(&self, node: NodeId) -> &str {
        &self.network.nodes()[node.index()].name
    }

    fn write_series(&mut self, samples: usize, path: &Path) -> Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        writeln!(out, "time,from,to,rate")?;
        for sample in 0..samples {
            let (time, rates) = self.sample(sample);
            for (flow, rate) in self.network.flows().iter().zip(rates) {
                writeln!(
                    out,
                    "{time},{},{},{rate:.0}",
                    self.name(flow.from),
                    self.name(flow.to)
                )?;
            }
        }
        Ok(out.flush()?)
    }

    fn write_counters(&mut self, samples: usize, folder: &Path) -> Result<()> {
        let network = self.network.clone();
        let matrix = Routing::new(&network, &Scenario::default())?.matrix();
        let mut links = BufWriter::new(File::create(folder.join("counters.csv"))?);
        let mut edge = BufWriter::new(File::create(folder.join("edge.csv"))?);
        writeln!(links, "time,link,from,to,rate")?;
        writeln!(edge, "time,node,ingress,egress")?;
        for sample in 0..samples {
            let (time, rates) = self.sample(sample);
            let mut loads = vec![0.0; network.interfaces().len()];
            let mut totals = vec![[0.0; 2]; network.nodes().len()];
            for ((flow, rate), shares) in network.flows().iter().zip(rates).zip(&matrix) {
                shares
                    .iter()
                    .for_each(|(id, share)| loads[id.index()] += share * rate);
                totals[flow.from.index()][0] += rate;
                totals[flow.to.index()][1] += rate;
            }
            for (at, (interface, load)) in network.interfaces().iter().zip(loads).enumerate() {
                let (from, to) = (self.name(interface.from), self.name(interface.to));
                writeln!(
                    links,
                    "{time},{},{from},{to},{load:.0}",
                    network.links()[at / 2].name
                )?;
            }
            for (node, [ingress, egress]) in network.nodes().iter().zip(totals) {
                writeln!(edge, "{time},{},{ingress:.0},{egress:.0}", node.name)?;
            }
        }
        Ok(links.flush().and(edge.flush())?)
    }
}

pub fn print_table(flowplan: &Path, is_quick: bool) -> Result<()> {
    let (swept, estimated, day) = if is_quick {
        (6, 8, 12)
    } else {
        (100, 300, SAMPLES_A_DAY)
    };
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let row = |routers: usize, times: usize, command: &str| -> Result<()> {
        let usage = process::time_in(flowplan, command, folder)?;
        let name = command.split(" --out").next().unwrap_or(command);
        let (times, megabytes) = (units::count(times), usage.peak_bytes / 1e6);
        println!(
            "| `{name}` | {routers} | {times} | {:.2} s | {megabytes:.0} MB |",
            usage.cpu
        );
        Ok(())
    };
    println!("\n| command | routers | times | CPU | peak memory |\n|---|--:|--:|--:|--:|");
    let mut traffic = Day::new(swept, folder)?;
    for (times, command) in [
        (1, "solve"),
        (7 * day, "solve --time busy-hour"),
        (7 * day, "sweep"),
        (day / 12, "sweep --failures links"),
    ] {
        traffic.write_series(times, &folder.join("series.csv"))?;
        row(
            swept,
            times,
            &format!("{command} --out out.json --flows series.csv links.yaml"),
        )?;
    }
    let mut traffic = Day::new(estimated, folder)?;
    for times in [1, day] {
        traffic.write_counters(times, folder)?;
        row(
            estimated,
            times,
            "estimate --out out.csv --counters counters.csv --edge edge.csv links.yaml",
        )?;
    }
    Ok(())
}
