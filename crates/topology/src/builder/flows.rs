//! Adding flows, and checking their paths.

use super::NetworkBuilder;
use crate::flow_table::FlowTable;
use crate::text::quoted;
use crate::{FlowId, FlowSpec, Invalid, NodeId, Traffic, check};

impl NetworkBuilder {
    /// Adds a [`Flow`](crate::Flow) or a [`FlowSpec`]. The links of its path must be there already.
    pub fn add_flow<'a>(&mut self, flow: impl Into<FlowSpec<'a>>) -> Result<FlowId, Invalid> {
        let spec = flow.into();
        self.flows.check_room()?;
        check::id(
            "node",
            spec.flow.from.max(spec.flow.to).index(),
            self.nodes.len(),
        )?;
        check::id("class", spec.flow.class.index(), self.classes.len())?;
        spec.name.map_or(Ok(()), check::name)?;
        self.check_flow(&spec)?;
        Ok(self.flows.push(spec))
    }

    /// Removes every flow.
    pub fn clear_flows(&mut self) {
        self.flows = FlowTable::default();
        self.series = None;
    }

    #[inline]
    pub(crate) fn check_flow(&self, spec: &FlowSpec) -> Result<(), Invalid> {
        check::flow(&spec.flow)?;
        spec.sla.map_or(Ok(()), check::sla)?;
        if spec.packet_mix.is_some()
            && !matches!(spec.flow.traffic, Traffic::Udp(stream) if stream.codec.is_none())
        {
            let message = "only a flow of type udp with no `codec` can have a mix of packet sizes";
            return Err(Invalid::new(message).at_key("packet_size"));
        }
        let Some(path) = spec.path else { return Ok(()) };
        self.check_path(path, spec.flow.from, spec.flow.to)
            .map_err(|invalid| invalid.at_key("path"))
    }

    pub(crate) fn check_path(
        &self,
        path: &[NodeId],
        from: NodeId,
        to: NodeId,
    ) -> Result<(), Invalid> {
        let name = |node: NodeId| quoted(&self.nodes[node.index()].name);
        let mut sorted = path.to_vec();
        sorted.sort_unstable();
        check::id(
            "node",
            sorted.last().unwrap_or(&from).index(),
            self.nodes.len(),
        )?;
        let fault = if (path.first(), path.last()) != (Some(&from), Some(&to)) {
            format!("must start at {} and end at {}", name(from), name(to))
        } else if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            format!("crosses {} twice", name(pair[0]))
        } else if let Some(hop) = (path.windows(2)).find(|hop| {
            !self
                .neighbours
                .contains(&(hop[0].min(hop[1]), hop[0].max(hop[1])))
        }) {
            format!(
                "goes from {} to {}, which no link joins",
                name(hop[0]),
                name(hop[1])
            )
        } else {
            return Ok(());
        };
        Err(Invalid::new(format!("the path {fault}")))
    }
}
