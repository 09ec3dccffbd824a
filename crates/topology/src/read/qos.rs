//! `qos` and `sla`.

use super::Reader;
use super::fields::{PolicyFields, QueueFields, SlaFields};
use super::log::Log;
use super::record::{Origin, missing};
use crate::{ClassId, Invalid, Limit, Queue, Service, Sla, check, limits};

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
        let fifo = &self.builder.policies[0];
        if !is_sound || log.failures() > failures {
            // A stand-in, or every link that names the policy would be an error too.
            queues.clone_from(&fifo.queues);
        }
        if name != fifo.name {
            log.take(line, self.builder.add_policy(name, queues));
        } else if queues != fifo.queues {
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
        let line = fields.origin.line();
        let names = fields.classes.clone().unwrap_or_default().0;
        if fields.classes.is_some() && names.is_empty() {
            let invalid = Invalid::new("`classes` is empty").at_key("classes");
            return Err(invalid.hint("leave it out for the queue that takes every other class"));
        }
        let mut classes = Vec::new();
        for name in &names {
            let class = self.declare_class(name, line)?;
            if !classes.contains(&class) {
                classes.push(class);
            }
        }
        let service = match (fields.priority, fields.weight) {
            (Some(level), None) => Service::Priority(level),
            (None, Some(weight)) => Service::Weight(weight.0),
            (None, None) if is_alone => Service::Weight(1.0),
            (None, None) => return Err(missing("queue", "priority` or `weight")),
            (Some(_), Some(_)) => {
                return Err(
                    Invalid::new("the queue has both `priority` and `weight`").hint("keep one")
                );
            }
        };
        for (key, limit) in [
            ("police", fields.police),
            ("admission_limit", fields.admission_limit),
        ] {
            if let Some(Limit::Rate(rate)) = limit
                && rate.0 <= 100.0
            {
                let warning = Invalid::new(format!("`{key}` is only {rate}"));
                log.warn(line, warning.did_you_mean(Some(&format!("{}%", rate.0))));
            }
        }
        Ok(Queue {
            name: fields
                .name
                .or(names.first().copied())
                .unwrap_or("default")
                .into(),
            classes,
            service,
            buffer: fields.buffer,
            police: fields.police,
            admission_limit: fields.admission_limit,
        })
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
