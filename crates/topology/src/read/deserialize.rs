//! A network from serde, through the same reader as a file.

use std::path::Path;

use serde::de::{Deserialize, Deserializer, Error};

use super::log::Log;
use super::yaml::Document;
use super::{MoreFlows, finish};
use crate::Network;

/// Reads the form of a network file from a self-describing format, such as JSON or YAML.
///
/// It makes every check that [`load`](crate::load) makes, but gives no line numbers and no
/// warnings. It opens no file, so `flow_files` is an error.
impl<'de> Deserialize<'de> for Network {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const ORIGIN: &str = "network";
        let document = Document::deserialize(deserializer)?;
        if document
            .root()
            .is_some_and(|root| root.get("flow_files").is_some())
        {
            let cause =
                "`flow_files` needs a file to be relative to; use `load`, or list the `flows`";
            return Err(Error::custom(cause));
        }
        let mut log = Log::default();
        log.open(ORIGIN.into());
        let loaded = finish(
            Some(document),
            Path::new(ORIGIN),
            MoreFlows::Files(&[]),
            log,
        );
        loaded.map(|loaded| loaded.network).map_err(Error::custom)
    }
}
