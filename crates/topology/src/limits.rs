//! The most that an input may hold. Past a limit it is refused before it can exhaust memory.

/// Bytes in a network file.
pub const NETWORK_FILE_BYTES: u64 = 128_000_000;
/// Bytes in a flow CSV.
pub const FLOW_FILE_BYTES: u64 = 256_000_000;
/// Keys and values in a network file, with every alias expanded.
pub const YAML_VALUES: usize = 16_000_000;
/// Lists and mappings inside each other.
pub const NESTING: usize = 32;
/// Routers.
pub const NODES: usize = 100_000;
/// Links.
pub const LINKS: usize = 500_000;
/// Members of a bundle.
pub const MEMBERS: u32 = 1_000;
/// Times in a series.
pub const TIMES: usize = 200_000;
/// Flows of a series times its times.
pub const SAMPLES: usize = 50_000_000;
/// Bytes in a flow CSV that is a series in UTF-8, which is read a part at a time.
pub const SERIES_FILE_BYTES: u64 = 16_000_000_000;
/// Flows, in all files together.
pub const FLOWS: usize = 5_000_000;
/// The address space that a flow takes to solve, which the process must be able to get.
pub const BYTES_PER_FLOW: usize = 400;
/// Flow CSVs.
pub const FLOW_FILES: usize = 1_000;
/// Traffic classes.
pub const CLASSES: usize = 1_000;
/// QoS policies.
pub const POLICIES: usize = 1_000;
/// Queues in a policy.
pub const QUEUES: usize = 64;
/// Bytes in a name.
pub const NAME_BYTES: usize = 1_000;
/// Anchors in a network file.
pub const ANCHORS: usize = 1_000_000;
/// Keys in a YAML mapping.
pub const KEYS: usize = 10_000;
/// Bytes in a row of a CSV.
pub const ROW_BYTES: u64 = 2_000_000;
/// Columns in a CSV that is a list.
pub const COLUMNS: usize = 1_000;
/// Shared-risk groups.
pub const SRLGS: usize = 500_000;
/// Shared-risk groups of one link.
pub const SRLGS_OF_LINK: usize = 200;
/// Nodes in all pinned paths together.
pub const PATH_NODES: usize = 20_000_000;
/// Flows with an SLA of their own, not counting those that repeat a recent one.
pub const FLOW_SLAS: usize = 1_000_000;
/// Tunnels, with every mesh and count expanded.
pub const TUNNELS: usize = 1_000_000;
/// The `count` of an LSP, and the segment lists of a policy.
pub const PARALLEL_PATHS: usize = 64;
/// Segments in a list.
pub const SEGMENTS: usize = 64;
/// Affinities of one link, or in one condition of a tunnel.
pub const AFFINITIES: usize = 256;
/// WRED profiles of a queue.
pub const DROP_PROFILES: usize = 64;
/// Sizes in a mix of packets.
pub const PACKET_SIZES: usize = 64;
/// Mixes of packet sizes, not counting those that repeat a recent one.
pub const PACKET_MIXES: usize = 100_000;
