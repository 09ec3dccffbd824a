//! The several names that a list of links may give one node.

use flowplan_topology::folded;
use flowplan_topology::sheet::Sheet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::draft::Draft;
use crate::error::Fault;
use crate::limits::MAX_NODES;
use crate::summary::Section;

/// People type `Paris` and `PARIS` for one node, and LLDP calls it `paris.example.net`.
pub(super) struct Spellings {
    /// By their folded names.
    nodes: FxHashMap<String, usize>,
    /// The hosts that the list names both alone and with one domain.
    hosts: FxHashSet<String>,
}

/// The first label of a full domain name. `lon.cr1` and `10.0.0.1` are none.
fn host_of(name: &str) -> Option<&str> {
    let (host, domain) = name.split_once('.')?;
    let (_, top) = domain.rsplit_once('.')?;
    (top.len() > 1 && top.chars().all(char::is_alphabetic)).then_some(host)
}

impl Spellings {
    /// `ends` are the columns of `body` that name nodes.
    pub fn new(body: Sheet, ends: [usize; 2]) -> Self {
        let mut names = FxHashSet::default();
        for row in body.rows().map_while(Result::ok) {
            names.extend(ends.map(|end| folded(row.cell(end))));
            // Such a list is over the limit, whichever names are one node.
            if names.len() > 2 * MAX_NODES {
                break;
            }
        }
        let mut domains = FxHashMap::<_, usize>::default();
        for host in names.iter().filter_map(|name| host_of(name)) {
            *domains.entry(host).or_default() += 1;
        }
        domains.retain(|host, count| *count == 1 && names.contains(*host));
        Self {
            nodes: FxHashMap::default(),
            hosts: domains.into_keys().map(str::to_owned).collect(),
        }
    }

    pub fn node(&mut self, name: &str, line: usize, draft: &mut Draft) -> Result<usize, Fault> {
        let host = host_of(name).filter(|host| self.hosts.contains(&folded(host)));
        if host.is_some() {
            (draft.summary).list(Section::Assumed, "known nodes with a domain", name);
        }
        let name = host.unwrap_or(name);
        if let Some(node) = draft.find_node(name) {
            return Ok(node);
        }
        if let Some(&node) = self.nodes.get(&folded(name)) {
            (draft.summary).list(Section::Assumed, "known nodes in another letter case", name);
            return Ok(node);
        }
        let node = draft.named_node(name, line)?;
        self.nodes.insert(folded(name), node);
        Ok(node)
    }
}
