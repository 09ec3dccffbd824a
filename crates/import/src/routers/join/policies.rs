//! The routers' policies in the network: one for all that are alike, under their own name.

use flowplan_topology::{BitRate, Limit, NetworkBuilder, PolicyId, Queue};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Options;
use crate::draft::round;
use crate::error::Fault;
use crate::limits::MAX_QUEUES;
use crate::routers::qos::{self, Policy};
use crate::routers::remarks::Remarks;
use crate::routers::router::Router;
use crate::settle::tidy;

/// What a policy's absolute rates are a share of, where it is on no interface of a known speed.
const USUAL_RATE: BitRate = BitRate(1e9);

/// A parent shaper, and the queues under it.
type Form = (Option<Limit>, Vec<Queue>);

#[derive(Default)]
pub(super) struct Policies {
    /// The forms that each name has taken.
    forms: FxHashMap<String, Vec<(Form, PolicyId)>>,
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
        let shape = policy.shape.filter(|&limit| limit != Limit::Share(1.0));
        let form = (shape, policy.on(rate, builder, remarks)?);
        let forms = self.forms.entry(policy.name.clone()).or_default();
        if let Some((_, id)) = forms.iter().find(|(known, _)| *known == form) {
            return Ok(*id);
        }
        let own = tidy(&format!("{}@{}", policy.name, router.name));
        let name = ([tidy(&policy.name), own.clone()].into_iter())
            .chain((2..).map(|number| format!("{own}#{number}")))
            .find(|name| name != "fifo" && self.names.insert(name.clone()));
        let id = builder.add_policy(&name.unwrap_or_default(), form.1.clone())?;
        shape.map_or(Ok(()), |shape| builder.shape_policy(id, shape))?;
        forms.push((form, id));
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
            let rate = known.or(options.default_capacity).unwrap_or(USUAL_RATE);
            let has_rate = known.is_some() || matches!(policy.shape, Some(Limit::Rate(_)));
            let in_bits =
                (policy.queues.iter()).filter(|it| matches!(it.guarantee, Some(Limit::Rate(_))));
            for queue in in_bits.filter(|_| !has_rate && policy.is_proportional()) {
                let what = "guaranteed rates on no interface, as shares of --default-capacity \
                            or of 1 Gbps";
                remarks.approximated(what, queue.place);
            }
            self.add(router, policy, rate, builder, remarks)?;
        }
        Ok(())
    }
}

/// What an interface of this capacity makes of its policy, if it has one, under shapers that are
/// set outside the policy: `NAME@RATE`. Each shaper's share is of the rate of those before it.
pub(super) fn shaped(policy: Option<&Policy>, shapers: &[Limit], capacity: BitRate) -> Policy {
    let only = qos::Queue {
        name: "default".into(),
        is_default: true,
        takes_remainder: true,
        ..qos::Queue::default()
    };
    let mut policy = policy.cloned().unwrap_or(Policy {
        name: "fifo".into(),
        shape: None,
        queues: vec![only],
    });
    let rate = (shapers.iter().chain(&policy.shape)).fold(capacity, |rate, limit| limit.on(rate));
    let rate = BitRate(round(rate.0, 12).max(1.0));
    policy.name = format!("{}@{}", policy.name, rate.to_string().replace(' ', ""));
    policy.shape = Some(Limit::Rate(rate));
    policy
}
