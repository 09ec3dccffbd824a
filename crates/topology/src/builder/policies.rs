//! Adding QoS policies, and giving each class its queue.

use super::{NetworkBuilder, repeated};
use crate::text::quoted;
use crate::{
    Class, ClassId, Dscp, Flow, Invalid, Limit, Policy, PolicyId, Queue, check, limits, suggest,
};

impl NetworkBuilder {
    /// Adds a QoS policy. Unless a queue takes the rest, it must name every class that has a flow.
    pub fn add_policy(&mut self, name: &str, queues: Vec<Queue>) -> Result<PolicyId, Invalid> {
        check::room("policies", self.policies.len(), limits::POLICIES)?;
        check::room("queues in a policy", queues.len(), limits::QUEUES)?;
        check::name(name)?;
        if self.policies.iter().any(|policy| policy.name == name) {
            return Err(repeated("policies", name));
        }
        if queues.is_empty() {
            return Err(Invalid::new(format!(
                "the policy {} has no queues",
                quoted(name)
            )));
        }
        for (place, queue) in queues.iter().enumerate() {
            self.check_queue(queue, &queues[..place])?;
        }
        let policy = Policy::new(name, queues);
        self.check_profiled_classes(&policy)?;
        self.policies.push(policy);
        Ok(PolicyId::new(self.policies.len() - 1))
    }

    /// Puts a parent shaper over a policy's queues: a rate, or a share of the link.
    pub fn shape_policy(&mut self, policy: PolicyId, shape: Limit) -> Result<(), Invalid> {
        check::id("policy", policy.index(), self.policies.len())?;
        if policy == PolicyId::FIFO {
            return Err(Invalid::new("the policy `fifo` is built in"));
        }
        check::limit("shape", shape)?;
        self.policies[policy.index()].shape = Some(shape);
        Ok(())
    }

    /// A WRED profile that names a class of another queue would never act.
    fn check_profiled_classes(&self, policy: &Policy) -> Result<(), Invalid> {
        for (place, queue) in policy.queues.iter().enumerate() {
            for &class in queue.wred.iter().flat_map(|profile| &profile.classes) {
                check::id("class", class.index(), self.classes.len())?;
                if queue_for(policy, class, &self.classes) != Some(place) {
                    let message = format!(
                        "a `wred` profile of the queue {} names the class {}, which that queue does not take",
                        quoted(&queue.name),
                        quoted(&self.classes[class.index()].name)
                    );
                    return Err(Invalid::new(message).hint("add it to the queue's `classes`"));
                }
            }
        }
        Ok(())
    }

    pub(crate) fn check_queue(&self, queue: &Queue, earlier: &[Queue]) -> Result<(), Invalid> {
        check::queue(queue)?;
        for class in &queue.classes {
            check::id("class", class.index(), self.classes.len())?;
        }
        for other in earlier {
            let both = |fault: &str| {
                Invalid::new(format!(
                    "the queues {} and {} {fault}",
                    quoted(&other.name),
                    quoted(&queue.name)
                ))
            };
            if other.classes.is_empty() && queue.classes.is_empty() {
                return Err(both("both have no `classes`").hint("only one can take the rest"));
            }
            if other.name == queue.name {
                return Err(repeated("queues of the policy", &queue.name));
            }
            if let Some(class) = queue
                .classes
                .iter()
                .find(|class| other.classes.contains(class))
            {
                let class = quoted(&self.classes[class.index()].name);
                return Err(both(&format!("both take the class {class}")).at_key("classes"));
            }
        }
        Ok(())
    }

    /// The error for a class with flows that some policy has no queue for.
    pub(crate) fn check_queued(&self, class: ClassId) -> Result<(), Invalid> {
        let Some(policy) = self
            .policies
            .iter()
            .find(|policy| queue_for(policy, class, &self.classes).is_none())
        else {
            return Ok(());
        };
        let name = &self.classes[class.index()].name;
        let named = policy.queues.iter().flat_map(|queue| &queue.classes);
        let nearest = suggest(
            name,
            named.map(|class| self.classes[class.index()].name.as_str()),
        );
        let message = format!(
            "no queue of the policy {} takes the class {}",
            quoted(&policy.name),
            quoted(name)
        );
        Err(Invalid::new(message)
            .hint("add it to a queue's `classes`, or add a queue without `classes`")
            .did_you_mean(nearest))
    }

    pub(crate) fn check_all_queued(&self, flows: &[Flow]) -> Result<(), Invalid> {
        let mut seen = vec![false; self.classes.len()];
        for flow in flows {
            if !std::mem::replace(&mut seen[flow.class.index()], true) {
                self.check_queued(flow.class)?;
            }
        }
        Ok(())
    }

    pub(crate) fn assign_queues(&mut self) {
        for policy in &mut self.policies {
            // A class that no queue takes has no flows, so any queue will do.
            let queue_of = |class| {
                queue_for(policy, ClassId::new(class), &self.classes)
                    .unwrap_or(policy.queues.len() - 1)
            };
            policy.queue_of_class = (0..self.classes.len()).map(queue_of).collect();
            let profile_of = |(class, &queue): (usize, &usize)| {
                let lists = policy.queues[queue].wred.iter().map(|it| &it.classes);
                taker(lists, ClassId::new(class), &self.classes).map(|place| place as u8)
            };
            policy.profile_of_class =
                (policy.queue_of_class.iter().enumerate().map(profile_of)).collect();
        }
    }
}

/// The classes that name the same code point. A flow without a class has no code point.
pub(crate) fn synonyms(class: ClassId, classes: &[Class]) -> impl Iterator<Item = ClassId> {
    let own = Dscp::parse(&classes[class.index()].name).filter(|_| class != ClassId::DEFAULT);
    let others = (0..own.map_or(0, |_| classes.len())).map(ClassId::new);
    others.filter(move |&other| other != class && Dscp::parse(&classes[other.index()].name) == own)
}

fn queue_for(policy: &Policy, class: ClassId, classes: &[Class]) -> Option<usize> {
    taker(
        policy.queues.iter().map(|queue| &queue.classes),
        class,
        classes,
    )
}

/// The first list that names a class, else one that names its code point, else the empty one.
fn taker<'a>(
    lists: impl Iterator<Item = &'a Vec<ClassId>> + Clone,
    class: ClassId,
    classes: &[Class],
) -> Option<usize> {
    let named = ([class].into_iter().chain(synonyms(class, classes)))
        .find_map(|class| lists.clone().position(|list| list.contains(&class)));
    named.or_else(|| lists.clone().position(Vec::is_empty))
}
