//! Routers' configurations and link-state databases.
//!
//! ```text
//! terminal -> statements -> config/VENDOR -> Router    \
//!          -> database/PROTOCOL           -> Database   > join -> Network
//!             sites, and the other formats -> Table    /
//! ```

mod config;
mod database;
mod join;
mod qos;
mod remarks;
mod router;
mod sites;
mod statements;
mod te;
mod terminal;

use std::collections::BTreeMap;
use std::path::Path;

use flowplan_topology::Network;
use rustc_hash::FxHashMap;

use self::config::Dialect;
use self::database::Database;
use self::join::Table;
use self::remarks::Remarks;
use self::router::Router;
use crate::error::Fault;
use crate::settle::tidy;
use crate::summary::{Section, Summary, counted};
use crate::{ImportError, Options, Source, formats, syntax};

/// What routers and their files are called when nobody has named them.
const UNNAMED: [&str; 12] = [
    "",
    "router",
    "switch",
    "ios",
    "frr",
    "zebra",
    "ospfd",
    "isisd",
    "config",
    "running-config",
    "startup-config",
    "juniper",
];

/// Whether a text is a router's configuration or holds a link-state database.
pub(crate) fn recognises(text: &str) -> bool {
    let text = terminal::rendered(text);
    !is_other_format(&text)
        && (Dialect::of(&text).is_some() || !database::protocols(&text).is_empty())
}

/// These may hold any words at all, in labels and comments.
fn is_other_format(text: &str) -> bool {
    text.trim_start().starts_with('<') || syntax::gml::recognises(text)
}

#[derive(Default)]
struct Contents<'a> {
    routers: Vec<Router>,
    database: Database,
    tables: Vec<Table<'a>>,
    remarks: Remarks,
    summary: Summary,
}

/// Makes one network, without traffic, of all the sources.
pub(crate) fn read(
    sources: &[Source],
    options: &Options,
) -> Result<(Network, Summary), ImportError> {
    let mut contents = Contents::default();
    let mut daemons = BTreeMap::<_, Vec<usize>>::new();
    for (file, source) in sources.iter().enumerate() {
        let path = Path::new(&source.origin);
        let name = path.file_name().and_then(|name| name.to_str());
        if name.and_then(Dialect::of_daemon).is_some() {
            daemons.entry(path.parent()).or_default().push(file);
        } else {
            (contents.read(file, source, options))
                .map_err(|fault| fault.in_file(&source.origin))?;
        }
    }
    for files in daemons.values() {
        let first = &sources[files[0]];
        let texts: Vec<_> = files
            .iter()
            .map(|&file| (file, &*sources[file].text))
            .collect();
        let read =
            Dialect::of_daemon("zebra.conf").map(|frr| contents.add_routers(frr, &texts, first));
        read.transpose()
            .map_err(|fault| fault.in_file(&first.origin))?;
    }
    let Contents {
        mut routers,
        database,
        tables,
        mut remarks,
        mut summary,
    } = contents;
    let origin = common_origin(sources);
    if routers.is_empty() && database.is_empty() {
        let cause = match summary.has(Section::Read) && tables.is_empty() {
            true => NO_DETAIL,
            false => {
                "no router's configuration or link-state database is among the files, and \
                      only those are merged with others"
            }
        };
        return Err(Fault::new(cause).in_file(&origin));
    }
    name_routers(&mut routers, sources)?;
    let name = Path::new(&origin)
        .file_stem()
        .map(|stem| tidy(&stem.to_string_lossy()));
    let name = name
        .filter(|name| !name.is_empty())
        .unwrap_or("network".into());
    let network = join::join(
        (&name, &origin),
        &routers,
        &database,
        tables,
        options,
        &mut remarks,
        &mut summary,
    )?;
    if !database.is_empty() && network.links().is_empty() {
        return Err(Fault::new(NO_DETAIL).in_file(&origin));
    }
    let files: Vec<_> = sources.iter().map(|source| &*source.origin).collect();
    remarks.add_to(&mut summary, &files);
    Ok((network, summary))
}

const NO_DETAIL: &str = "the database has no adjacency that both ends report; save all of \
    `show ip ospf database router` or `show isis database verbose`, or on Junos \
    `show ospf database extensive` or `show isis database extensive`";

impl<'a> Contents<'a> {
    fn read(&mut self, file: usize, source: &'a Source, options: &Options) -> Result<(), Fault> {
        let text = terminal::rendered(&source.text);
        let (mut dialect, mut protocols) = (None, Vec::new());
        if !is_other_format(&text) {
            (dialect, protocols) = (Dialect::of(&text), database::protocols(&text));
        }
        if let Some(dialect) = dialect {
            self.add_routers(dialect, &[(file, &text)], source)?;
        }
        if !protocols.is_empty() {
            self.database.read(file, &text, &mut self.remarks)?;
            let note = format!("{} databases", protocols.join(" and "));
            self.summary.count(Section::Read, &note, &source.origin);
        }
        if dialect.is_some() || !protocols.is_empty() {
            return Ok(());
        }
        let origin = &*source.origin;
        let table = match sites::read(&source.text, options)? {
            Some(sites) => Ok(sites),
            None => formats::read(&source.text, options).map(|(_, draft)| draft),
        };
        // A folder holds all sorts, and an error could quote a file of secrets.
        let adds_nothing =
            |draft: &crate::draft::Draft| {
                draft.edges.iter().all(|edge| {
                    edge.length.is_none() && edge.delay.is_none() && edge.srlgs.is_empty()
                }) && draft.nodes.iter().all(|node| node.position.is_none())
            };
        match table {
            Ok(draft) if !source.is_from_folder || !adds_nothing(&draft) => {
                let contents = [
                    counted(draft.nodes.len(), "node"),
                    counted(draft.edges.len(), "edge"),
                ];
                self.summary
                    .note(Section::Read, format!("{origin}: {}", contents.join(", ")));
                source.note_encoding(&mut self.summary);
                self.tables.push(Table { origin, draft });
            }
            Err(fault) if !source.is_from_folder => return Err(fault),
            _ => {
                let what = "files in a folder that are not routers', and give no lengths or places";
                self.summary
                    .cite(Section::LeftOut, what, origin, Vec::new());
            }
        }
        Ok(())
    }

    fn add_routers(
        &mut self,
        dialect: &Dialect,
        texts: &[(usize, &str)],
        source: &Source,
    ) -> Result<(), Fault> {
        for router in dialect.read(texts, &mut self.remarks)? {
            let note = format!("{} configurations", dialect.name);
            self.summary.count(Section::Read, &note, &source.origin);
            self.routers.push(router);
        }
        Ok(())
    }
}

/// A router without a name of its own takes its file's, or else its folder's.
fn name_routers(routers: &mut [Router], sources: &[Source]) -> Result<(), ImportError> {
    let mut files = FxHashMap::default();
    for router in routers {
        let source = &sources[router.place.file];
        let folder = Path::new(&source.origin).parent().and_then(Path::file_name);
        let names = [
            &router.name,
            source.stem(),
            folder.and_then(|it| it.to_str()).unwrap_or_default(),
        ];
        let name = names
            .iter()
            .map(|name| tidy(name))
            .find(|it| !UNNAMED.contains(&&*it.to_lowercase()));
        router.name = name.unwrap_or("router".into());
        if let Some(other) = files.insert(router.name.clone(), &source.origin) {
            let cause = format!(
                "{other} configures the router `{}` too; keep one of them",
                router.name
            );
            return Err(Fault::new(cause).in_file(&source.origin));
        }
    }
    Ok(())
}

/// The one file, or the folder that holds the first.
fn common_origin(sources: &[Source]) -> String {
    let first = sources.first().map_or("", |source| &source.origin);
    let from_folder = sources.iter().take_while(|source| source.is_from_folder);
    let holds_all = |folder: &&Path| {
        from_folder
            .clone()
            .all(|it| Path::new(&it.origin).starts_with(folder))
    };
    let is_folder = sources.first().is_some_and(|source| source.is_from_folder);
    let folder = Path::new(first)
        .ancestors()
        .skip(usize::from(is_folder))
        .find(holds_all);
    folder.map_or(first.into(), |folder| folder.display().to_string())
}
