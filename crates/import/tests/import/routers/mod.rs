//! Routers' configurations and link-state databases.

mod configurations;
mod damage;
mod databases;
mod merging;
mod queues;
mod te;

use flowplan_import::{Demands, Imported, Source, import_all};

use crate::{options, sample};

const VENDORS: [&str; 3] = ["ios.cfg", "ios-xr.cfg", "junos.conf"];

fn file(name: &str) -> (String, String) {
    (name.into(), sample(&format!("routers/{name}")))
}

fn try_import(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Imported, String> {
    let source = |(name, text): &(_, _)| {
        Source::new(AsRef::<str>::as_ref(name), AsRef::<str>::as_ref(text)).unwrap()
    };
    let sources: Vec<_> = files.iter().map(source).collect();
    import_all(&sources, &Demands::Included, &options()).map_err(|error| error.to_string())
}

/// Also checks that the file which it writes reads back the same, and holds no secret.
#[track_caller]
fn import(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Imported {
    checked(try_import(files).unwrap())
}

#[track_caller]
fn checked(imported: Imported) -> Imported {
    let mut yaml = Vec::new();
    imported.write_yaml(None, &mut yaml).unwrap();
    let yaml = String::from_utf8(yaml).unwrap();
    assert!(!yaml.contains("SECRET"), "{yaml}");
    assert_eq!(
        flowplan_topology::parse(&yaml, "again").unwrap().network,
        imported.network
    );
    imported
}

/// Each direction of each link, as `from>to metric`, sorted.
fn metrics(imported: &Imported) -> Vec<String> {
    let name = |node| crate::name(imported, node);
    let all = imported.network.interfaces().iter();
    let mut all: Vec<_> = all
        .map(|it| format!("{}>{} {}", name(it.from), name(it.to), it.metric))
        .collect();
    all.sort();
    all
}

/// The whole account, with every place.
fn account(imported: &Imported) -> String {
    format!("{:#}", imported.summary)
}
