#![no_main]

use flowplan_import::{Demands, Options, Source, import_all};
use flowplan_topology::BitRate;
use libfuzzer_sys::fuzz_target;

// Zero bytes part the files, which are configurations, databases and tables in any mix.
fuzz_target!(|data: &[u8]| {
    let mut options = Options::default();
    options.default_capacity = Some(BitRate(1e9));
    let files = data.split(|&byte| byte == 0).enumerate();
    let sources: Result<Vec<_>, _> = files
        .map(|(number, bytes)| Source::new(format!("file{number}"), bytes))
        .collect();
    let outcome = sources.and_then(|sources| import_all(&sources, &Demands::Included, &options));
    flowplan_fuzz::check_imported(outcome);
});
