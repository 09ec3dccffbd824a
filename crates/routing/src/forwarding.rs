//! What the routers know in one scenario, from which the routes to every destination follow.

use std::sync::Arc;

use flowplan_topology::{InterfaceId, Network, TunnelId};

use crate::fast_reroute::FastReroute;
use crate::spf::Igp;
use crate::tunnels::{Placement, TunnelIndex};
use crate::{Graph, Outage, TunnelStatus};

/// The topology and the tunnels' placement in one scenario.
#[derive(Debug)]
pub struct Forwarding {
    /// The topology as the IGP knows it. During fast reroute that is still the intact one.
    pub(crate) igp: Arc<Igp>,
    pub(crate) index: Arc<TunnelIndex>,
    pub(crate) placement: Arc<Placement>,
    pub(crate) fast_reroute: Option<FastReroute>,
    growth: f64,
}

impl Forwarding {
    /// The intact network. `growth` is the factor on the demand that auto-bandwidth reserves for.
    pub fn intact(network: &Network, growth: f64) -> Self {
        let igp = Arc::new(Igp::new(Graph::intact(network)));
        let index = Arc::new(TunnelIndex::new(network, &igp.graph.tie_break));
        let placement = Arc::new(Placement::new(network, &index, &igp, growth, None));
        Self {
            igp,
            index,
            placement,
            fast_reroute: None,
            growth,
        }
    }

    /// This intact network with other traffic.
    fn at_growth(&self, network: &Network, growth: f64) -> Self {
        let placement = if growth == self.growth {
            Arc::clone(&self.placement)
        } else {
            Arc::new(Placement::new(
                network,
                &self.index,
                &self.igp,
                growth,
                None,
            ))
        };
        Self {
            igp: Arc::clone(&self.igp),
            index: Arc::clone(&self.index),
            placement,
            fast_reroute: None,
            growth,
        }
    }

    /// This intact network after an outage, once the IGP has converged and the head ends have
    /// signalled their LSPs again.
    pub fn converged(&self, network: &Network, outage: Outage, growth: f64) -> Self {
        let before = self.at_growth(network, growth);
        if outage.is_empty() {
            return before;
        }
        let igp = Arc::new(Igp::new(self.igp.graph.under(network, outage)));
        let placement = Placement::new(network, &self.index, &igp, growth, Some(&before.placement));
        Self {
            igp,
            placement: Arc::new(placement),
            ..before
        }
    }

    /// This intact network in the moments after an outage, when only the routers next to it know.
    pub fn during_fast_reroute(&self, network: &Network, outage: Outage, growth: f64) -> Self {
        Self {
            fast_reroute: Some(FastReroute::new(network, outage)),
            ..self.at_growth(network, growth)
        }
    }

    /// What is down.
    #[inline]
    pub fn outage(&self) -> &Outage {
        (self.fast_reroute.as_ref()).map_or(self.igp.graph.outage(), |state| &state.outage)
    }

    /// The topology as the IGP knows it.
    pub fn known_topology(&self) -> &Graph {
        &self.igp.graph
    }

    /// How a tunnel was last signalled, and the bandwidth that it asked for.
    pub fn signalled(&self, tunnel: TunnelId) -> (TunnelStatus, f64) {
        let placed = &self.placement.tunnels[tunnel.index()];
        (placed.status, placed.bandwidth)
    }

    /// What LSPs have reserved of an interface, in bit/s.
    pub fn reserved(&self, interface: InterfaceId) -> f64 {
        self.placement.reserved(interface)
    }
}
