//! Changed copies of a network, under the checks that made it. Ids keep their meaning.

use std::sync::Arc;

use crate::{
    BitRate, FlowId, InterfaceId, Invalid, Network, NetworkBuilder, PolicyId, Queue, Traffic, check,
};

impl Network {
    /// The same network with one of its [`policies`](Self::policies) on every interface.
    ///
    /// # Panics
    /// If the policy is not one of this network's.
    #[must_use]
    pub fn with_policy(&self, policy: PolicyId) -> Self {
        assert!(policy.index() < self.policies.len(), "no such policy");
        let mut network = self.clone();
        for interface in &mut network.interfaces {
            interface.policy = policy;
        }
        network
    }

    /// The same network with other capacities on these interfaces.
    pub fn with_capacities(&self, capacities: &[(InterfaceId, BitRate)]) -> Result<Self, Invalid> {
        let mut network = self.clone();
        for &(interface, capacity) in capacities {
            check::id("interface", interface.index(), self.interfaces.len())?;
            check::capacity(capacity)?;
            network.interfaces[interface.index()].capacity = capacity;
        }
        Ok(network)
    }

    /// The same network with other IGP metrics on these interfaces.
    pub fn with_metrics(&self, metrics: &[(InterfaceId, u32)]) -> Result<Self, Invalid> {
        let mut network = self.clone();
        for &(interface, metric) in metrics {
            check::id("interface", interface.index(), self.interfaces.len())?;
            check::metric("metric", metric)?;
            network.interfaces[interface.index()].metric = metric;
        }
        Ok(network)
    }

    /// The same network with other queues in one of its policies, which cannot be `fifo`.
    pub fn with_queues(&self, policy: PolicyId, queues: Vec<Queue>) -> Result<Self, Invalid> {
        check::id("policy", policy.index(), self.policies.len())?;
        if policy == PolicyId::FIFO {
            return Err(Invalid::new("the policy `fifo` is built in"));
        }
        // A builder without the links and flows makes the checks at a cost that is not theirs.
        let mut builder = NetworkBuilder::new(&self.name);
        builder.classes.clone_from(&self.classes);
        let added = builder.add_policy(&self.policies[policy.index()].name, queues)?;
        builder.check_all_queued(self.flows())?;
        builder.assign_queues();
        let mut network = self.clone();
        let mut checked = builder.policies.swap_remove(added.index());
        checked.shape = self.policies[policy.index()].shape;
        network.policies[policy.index()] = checked;
        Ok(network)
    }

    /// The same network with another's policies too, on no interface. They keep their names, and
    /// so none may have that of a different one here.
    pub fn with_policies_of(&self, other: &Self) -> Result<Self, Invalid> {
        let mut builder = self.to_builder();
        for policy in &other.policies[PolicyId::FIFO.index() + 1..] {
            let mut queues = policy.queues.clone();
            for queue in &mut queues {
                let profiled = queue.wred.iter_mut().flat_map(|it| &mut it.classes);
                for class in queue.classes.iter_mut().chain(profiled) {
                    *class = builder.class(&other.classes[class.index()].name)?;
                }
            }
            let known = (self.find_policy(&policy.name)).map(|id| &self.policies[id.index()]);
            if known.is_none_or(|known| known.queues != queues || known.shape != policy.shape) {
                let added = builder.add_policy(&policy.name, queues)?;
                builder.policies[added.index()].shape = policy.shape;
            }
        }
        builder.build()
    }

    /// The same network with other traffic in these flows. Their ends, classes and counts stay.
    pub fn with_traffic(&self, traffic: &[(FlowId, Traffic)]) -> Result<Self, Invalid> {
        let mut network = self.clone();
        let flows = &mut Arc::make_mut(&mut network.flows).flows;
        for (id, traffic) in traffic {
            check::id("flow", id.index(), flows.len())?;
            flows[id.index()].traffic.clone_from(traffic);
            check::flow(&flows[id.index()])?;
        }
        Ok(network)
    }
}
