//! The routers' policies in the network: one for all that are alike, under their own name.

use flowplan_topology::{BitRate, Limit, NetworkBuilder, PolicyId, Queue};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Options;
use crate::error::Fault;
use crate::limits::MAX_QUEUES;
use crate::routers::qos::Policy;
use crate::routers::remarks::Remarks;
use crate::routers::router::Router;
use crate::settle::tidy;

/// What a policy's absolute rates are a share of, where it is on no interface of a known speed.
const USUAL_RATE: BitRate = BitRate(1e9);

#[derive(Default)]
pub(super) struct Policies {
    /// The forms that each name has taken.
    forms: FxHashMap<String, Vec<(Vec<Queue>, PolicyId)>>,
    names: FxHashSet<String>,
    /// Routers, and the names of their policies.
    attached: FxHashSet<(String, String)>,
}

impl Policies {
    /// A policy that differs from an earlier one of its name is called `name@router`.
    pub fn add(
        &mut self,
        router: &Router,
        policy: &Policy,
        rate: BitRate,
        builder: &mut NetworkBuilder,
        remarks: &mut Remarks,
    ) -> Result<PolicyId, Fault> {
        self.attached
            .insert((router.name.clone(), policy.name.clone()));
        if policy.queues.len() > MAX_QUEUES {
            let what = "policies of more than 64 queues";
            remarks.left_out(what, policy.queues[0].place);
            return Ok(PolicyId::FIFO);
        }
        let mut queues = Vec::new();
        for (mut queue, classes) in policy.on(rate, remarks) {
            queue.name = tidy(&queue.name);
            for class in classes {
                queue.classes.push(builder.class(&tidy(&class))?);
            }
            queues.push(queue);
        }
        let forms = self.forms.entry(policy.name.clone()).or_default();
        if let Some((_, id)) = forms.iter().find(|(known, _)| *known == queues) {
            return Ok(*id);
        }
        let own = tidy(&format!("{}@{}", policy.name, router.name));
        let name = ([tidy(&policy.name), own.clone()].into_iter())
            .chain((2..).map(|number| format!("{own}#{number}")))
            .find(|name| name != "fifo" && self.names.insert(name.clone()));
        let id = builder.add_policy(&name.unwrap_or_default(), queues.clone())?;
        forms.push((queues, id));
        Ok(id)
    }

    /// Adds those that are on none of the router's links, for `--qos` to try.
    pub fn add_unattached(
        &mut self,
        router: &Router,
        options: &Options,
        builder: &mut NetworkBuilder,
        remarks: &mut Remarks,
    ) -> Result<(), Fault> {
        for policy in &router.policies {
            if self
                .attached
                .contains(&(router.name.clone(), policy.name.clone()))
            {
                continue;
            }
            let mut users = router
                .interfaces
                .iter()
                .filter(|it| it.policies.contains(&policy.name));
            let known = users.find_map(|it| router.rate(it));
            let mut rate = known.or(options.default_capacity).unwrap_or(USUAL_RATE);
            if let Some((limit, place)) = policy.shape.filter(|it| it.0 != Limit::Share(1.0)) {
                remarks.left_out("parent shapers that are on no link", place);
                rate = limit.on(rate);
            }
            for queue in policy
                .queues
                .iter()
                .filter(|it| matches!(it.guarantee, Some(Limit::Rate(_))))
            {
                if known.is_none() && policy.shape.is_none() {
                    let what = "guaranteed rates on no interface, as shares of --default-capacity \
                                or of 1 Gbps";
                    remarks.approximated(what, queue.place);
                }
            }
            self.add(router, policy, rate, builder, remarks)?;
        }
        Ok(())
    }
}
