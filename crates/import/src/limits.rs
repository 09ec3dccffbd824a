//! The most that an imported file may hold. Past a limit it is refused within 1 GB of memory.

use flowplan_topology::limits::{LINKS, NAME_BYTES, NESTING, NETWORK_FILE_BYTES, NODES, QUEUES};

pub(crate) const MAX_FILE_BYTES: u64 = NETWORK_FILE_BYTES;
/// XML elements and attributes, GML keys or JSON values.
pub(crate) const MAX_ELEMENTS: usize = 3_000_000;
/// In a list of links, not counting empty ones.
pub(crate) const MAX_CELLS: usize = 10_000_000;
pub(crate) const MAX_DEPTH: usize = 2 * NESTING;
/// On one node or edge, or columns in a table.
pub(crate) const MAX_ATTRIBUTES: usize = 1_000;
pub(crate) const MAX_VALUE_LENGTH: usize = NAME_BYTES;
pub(crate) const MAX_NODES: usize = NODES;
pub(crate) const MAX_EDGES: usize = LINKS;
/// Read from another tool's file, or made by the gravity model.
pub(crate) const MAX_DEMANDS: usize = 2_000_000;
/// In one configuration.
pub(crate) const MAX_STATEMENTS: usize = 2_000_000;
/// In one configuration, counting for each statement those of the blocks that it is in.
pub(crate) const MAX_WORDS: usize = 16_000_000;
pub(crate) const MAX_QUEUES: usize = QUEUES;
/// Between two routers of a link-state database.
pub(crate) const MAX_PARALLEL_LINKS: usize = 1_000;
/// In a folder and those inside it.
pub(crate) const MAX_FILES: usize = 20_000;
pub(crate) const MAX_FOLDER_BYTES: usize = 500_000_000;
pub(crate) const MAX_ON_LAN: usize = 500;
