use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use flowplan_report::table::Column::{Left, Right};
use flowplan_report::table::Table;
use flowplan_testbed::accuracy::{Case, Metric, Miss, documented_table, family_table, misses};
use flowplan_testbed::{in_repository, write_file};

use super::ModelArg;

/// Score the models against stored measurements
#[derive(Args)]
#[command(mut_arg("classic", |classic| classic.requires("cases")))]
pub struct Accuracy {
    /// Score one folder of NAME.yaml and NAME.json by family [default: the table of docs/accuracy.md]
    cases: Option<PathBuf>,

    /// Also list this many of the folder's worst flows in each figure
    #[arg(long, value_name = "N", requires = "cases")]
    worst: Option<usize>,

    /// Write the table into docs/accuracy.md, which the regression test reads
    #[arg(long, conflicts_with = "cases")]
    record: bool,

    #[command(flatten)]
    model: ModelArg,
}

impl Accuracy {
    pub fn run(self) -> Result<String> {
        if let Some(folder) = &self.cases {
            let cases = Case::all_in(folder)?;
            let misses = misses(&cases, self.model.model())?;
            let worst = self
                .worst
                .map(|count| format!("\n{}", worst_flows(&misses, count)));
            return Ok(format!(
                "{}{}",
                family_table(&misses),
                worst.unwrap_or_default()
            ));
        }
        let table = documented_table()?;
        if self.record {
            let page = in_repository("docs/accuracy.md");
            write_file(&page, &table.put_in_page(&fs::read_to_string(&page)?)?)?;
        }
        Ok(table.to_string())
    }
}

fn worst_flows(misses: &[Miss], count: usize) -> Table {
    let mut table = Table::new([
        Left("worst in"),
        Left("case"),
        Left("flow"),
        Right("flowplan"),
        Right("measured"),
    ]);
    for metric in Metric::ALL {
        let mut worst: Vec<_> = misses.iter().filter(|miss| miss.metric == metric).collect();
        worst.sort_by(|a, b| b.error.total_cmp(&a.error));
        for miss in worst
            .into_iter()
            .filter(|miss| miss.estimate.is_finite())
            .take(count)
        {
            let flow = &miss.case.measurement.flows[miss.flow];
            table.row([
                metric.heading(),
                &miss.case.name,
                &flow.name,
                &metric.display(Some(miss.estimate)),
                &metric.display(metric.measured(&flow.figures)),
            ]);
        }
    }
    table
}
