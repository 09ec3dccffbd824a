//! `qos` and `sla`.

use super::Reader;
use super::fields::{DropProfileFields, PolicyFields, QueueFields, SlaFields};
use super::log::Log;
use super::record::{Origin, missing};
use super::value::Names;
use crate::{ClassId, DropProfile, Invalid, Limit, PoliceWhen, Queue, Service, Sla, check, limits};

impl Reader {
    pub(super) fn read_policy(
        &mut self,
        name: &str,
        line: u32,
        fields: Option<PolicyFields>,
        log: &mut Log,
    ) {
        let failures = log.failures();
        let is_sound = fields
            .as_ref()
            .is_some_and(|fields| !fields.origin.is_faulty);
        let shape = fields.as_ref().and_then(|fields| fields.shape);
        let origin = fields
            .as_ref()
            .map(|fields| fields.origin)
            .unwrap_or_default();
        let mut listed = Vec::new();
        if let Some(list) = fields.and_then(|fields| fields.queues) {
            list.for_each("queue", log, |queue, _| {
                if listed.len() <= limits::QUEUES {
                    listed.push(queue);
                }
            });
        }
        let mut queues = Vec::new();
        for fields in &listed {
            let queue = self.queue(fields, listed.len() == 1, log);
            match queue.and_then(|queue| self.builder.check_queue(&queue, &queues).map(|()| queue))
            {
                Ok(queue) => queues.push(queue),
                Err(_) if fields.origin.is_faulty => {}
                Err(invalid) => {
                    log.error(fields.origin.line_of(&invalid, Origin::default()), invalid)
                }
            }
        }
        // A parent shaper alone is a slower link with one queue.
        if listed.is_empty() && shape.is_some() {
            queues.clone_from(&self.builder.policies[0].queues);
        }
        let fifo = &self.builder.policies[0];
        if !is_sound || log.failures() > failures {
            // A stand-in, or every link that names the policy would be an error too.
            queues.clone_from(&fifo.queues);
        }
        if name != fifo.name {
            let stand_in = fifo.queues.clone();
            let added = log.take(line, self.builder.add_policy(name, queues));
            let added = added.or_else(|| self.builder.add_policy(name, stand_in).ok());
            if let (Some(policy), Some(shape)) = (added, shape) {
                warn_if_tiny("shape", shape, line, log);
                if let Err(invalid) = self.builder.shape_policy(policy, shape) {
                    log.error(origin.line_of(&invalid, Origin::default()), invalid);
                }
            }
        } else if queues != fifo.queues || shape.is_some() {
            log.error(
                line,
                Invalid::new("the policy `fifo` is built in").hint("give this one another name"),
            );
        }
    }

    fn queue(
        &mut self,
        fields: &QueueFields,
        is_alone: bool,
        log: &mut Log,
    ) -> Result<Queue, Invalid> {
        let (line, failures) = (fields.origin.line(), log.failures());
        let classes = self.classes(&fields.classes, "queue", line)?;
        let service = match (fields.priority, fields.weight) {
            (Some(level), None) => Service::Priority(level),
            (None, Some(weight)) => Service::Weight(weight.0),
            (None, None) if is_alone || fields.guarantee.is_some() => Service::Weight(1.0),
            (None, None) => return Err(missing("queue", "priority` or `weight")),
            (Some(_), Some(_)) => {
                return Err(
                    Invalid::new("the queue has both `priority` and `weight`").hint("keep one")
                );
            }
        };
        let mut wred = Vec::new();
        if let Some(list) = &fields.wred {
            list.for_each("wred", log, |fields, log| {
                if wred.len() > limits::DROP_PROFILES {
                    return;
                }
                match self.drop_profile(&fields, &wred) {
                    Ok(profile) => wred.push(profile),
                    Err(_) if fields.origin.is_faulty => {}
                    Err(invalid) => {
                        log.error(fields.origin.line_of(&invalid, Origin::default()), invalid)
                    }
                }
            });
        }
        let first_class = (fields.classes.as_ref()).and_then(|names| names.0.first().copied());
        let queue = Queue {
            name: fields.name.or(first_class).unwrap_or("default").into(),
            classes,
            service,
            buffer: fields.buffer,
            police: fields.police,
            admission_limit: fields.admission_limit,
            burst: fields.burst,
            police_when: fields.police_when.unwrap_or(PoliceWhen::Always),
            shape: fields.shape,
            guarantee: fields.guarantee,
            excess_priority: fields.excess_priority,
            // A faulty profile has its own error.
            ecn: fields.ecn == Some(true) && (!wred.is_empty() || log.failures() == failures),
            wred,
        };
        (queue.limits()).for_each(|(key, limit)| warn_if_tiny(key, limit, line, log));
        Ok(queue)
    }

    fn drop_profile(
        &mut self,
        fields: &DropProfileFields,
        earlier: &[DropProfile],
    ) -> Result<DropProfile, Invalid> {
        let classes = self.classes(&fields.classes, "profile", fields.origin.line())?;
        let usual = DropProfile::new(
            fields.min.ok_or_else(|| missing("`wred` profile", "min"))?,
            fields.max.ok_or_else(|| missing("`wred` profile", "max"))?,
        );
        let drop = fields.drop.map_or(usual.drop, f64::from);
        let profile = DropProfile {
            classes,
            drop,
            ..usual
        };
        check::drop_profile(&profile, earlier).map(|()| profile)
    }

    /// The `classes` of a queue or of a profile.
    fn classes(
        &mut self,
        names: &Option<Names>,
        owner: &str,
        line: u32,
    ) -> Result<Vec<ClassId>, Invalid> {
        let mut classes = Vec::new();
        for name in names.iter().flat_map(|names| &names.0) {
            let class = self.declare_class(name, line)?;
            if !classes.contains(&class) {
                classes.push(class);
            }
        }
        if names.is_some() && classes.is_empty() {
            let invalid = Invalid::new("`classes` is empty").at_key("classes");
            return Err(invalid.hint(format!(
                "leave it out for the {owner} that takes every other class"
            )));
        }
        Ok(classes)
    }

    pub(super) fn read_sla(
        &mut self,
        class: &str,
        line: u32,
        fields: Option<SlaFields>,
        log: &mut Log,
    ) {
        let Some(fields) = fields else { return };
        let sla = fields.to_sla();
        if sla == Sla::default() {
            log.take(line, check::name(class));
            return log.warn(
                line,
                Invalid::new("the SLA has no figures, so nothing is checked"),
            );
        }
        if sla.loss == Some(1.0) || sla.blocking == Some(1.0) {
            log.warn(
                line,
                Invalid::new("the SLA allows everything to be lost").did_you_mean(Some("1%")),
            );
        }
        if let Err(invalid) = self
            .declare_class(class, line)
            .and_then(|class| self.builder.set_sla(class, sla))
        {
            log.error(fields.origin.line_of(&invalid, Origin::default()), invalid);
        }
    }

    pub(super) fn declare_class(&mut self, name: &str, line: u32) -> Result<ClassId, Invalid> {
        let class = self.builder.class(name)?;
        self.lines.classes.entry(class).or_insert(line);
        Ok(class)
    }
}

fn warn_if_tiny(key: &str, limit: Limit, line: u32, log: &mut Log) {
    if let Limit::Rate(rate) = limit
        && rate.0 <= 100.0
    {
        let warning = Invalid::new(format!("`{key}` is only {rate}"));
        log.warn(line, warning.did_you_mean(Some(&format!("{}%", rate.0))));
    }
}
