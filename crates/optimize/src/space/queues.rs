//! The weights, policers and buffers of queues, moved by random factors of every size.

use flowplan_engine::Scenario;
use flowplan_planning::Error;
use flowplan_topology::{
    BitRate, Buffer, Bytes, Interface, Invalid, Limit, Network, PolicyId, Queue, Seconds, Service,
};
use rand::Rng;
use rand::seq::IteratorRandom;

use super::{Dice, Focus, Move, Plan, Space};
use crate::{Edit, Goal};

/// No weighted queue is left less than this part of the weights, unless it had less.
const MIN_WEIGHT_SHARE: f64 = 0.01;
/// A policer keeps to at least this part of its rate.
const MIN_POLICE_FACTOR: f64 = 0.01;
/// A buffer stays within these factors of its size, since a router's memory is not known.
const BUFFER_FACTORS: [f64; 2] = [0.01, 10.0];
/// The logarithm of a move's factor is at most something between these.
const STEP_SIZES: [f64; 2] = [0.005, 2.5];

#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Weight,
    Police(Limit),
    /// The queue's own, or else that of the first interface with its policy.
    Buffer(Buffer),
}

impl Setting {
    /// Its key in a file, and the word that freezes all of its kind.
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::Weight => ["weight", "weights"],
            Self::Police(_) => ["police", "policers"],
            Self::Buffer(_) => ["buffer", "buffers"],
        }
    }
}

struct Variable {
    policy: PolicyId,
    queue: usize,
    setting: Setting,
    /// In the setting's own unit.
    original: f64,
    range: [f64; 2],
}

pub(crate) struct Queues<'a> {
    network: &'a Network,
    variables: Vec<Variable>,
    values: Vec<f64>,
}

impl<'a> Queues<'a> {
    pub(crate) fn new(network: &'a Network, goal: &Goal) -> Result<Self, Error> {
        let mut names = ["weights", "policers", "buffers"]
            .map(String::from)
            .to_vec();
        let mut variables = Vec::new();
        for (index, policy) in network
            .policies()
            .iter()
            .enumerate()
            .skip(PolicyId::FIFO.index() + 1)
        {
            let users = network
                .interfaces()
                .iter()
                .filter(|one| one.policy.index() == index);
            for (place, queue) in policy.queues.iter().enumerate() {
                let own = [
                    policy.name.clone(),
                    queue.name.clone(),
                    format!("{}/{}", policy.name, queue.name),
                ];
                let is_free = |setting: Setting| {
                    !goal.freezes(setting.words()[1]) && !own.iter().any(|name| goal.freezes(name))
                };
                let settings = settings(&policy.queues, queue, users.clone());
                variables.extend(settings.filter(|found| is_free(found.0)).map(
                    |(setting, original, range)| Variable {
                        policy: PolicyId::new(index),
                        queue: place,
                        setting,
                        original,
                        range,
                    },
                ));
                names.extend(own);
            }
        }
        goal.check_frozen(
            "policy, queue or kind of setting",
            names.iter().map(String::as_str),
        )?;
        if variables.is_empty() {
            let cause = "no queue is left to tune: `fifo` cannot change, so give the links a policy under `qos`, or freeze less";
            return Err(Error::Invalid(cause.into()));
        }
        Ok(Self {
            network,
            variables,
            values: Vec::new(),
        })
    }

    /// Whether every weight of a policy keeps its least share after a move.
    fn starves_none(&self, policy: PolicyId, changes: &Move<Self>) -> bool {
        let queues = &self.network.policies()[policy.index()].queues;
        let before: Vec<f64> = queues
            .iter()
            .map(|queue| weight(queue).unwrap_or_default())
            .collect();
        let mut after = before.clone();
        for (index, value) in self
            .values
            .iter()
            .copied()
            .enumerate()
            .chain(changes.iter().copied())
        {
            let variable = &self.variables[index];
            if variable.policy == policy && variable.setting == Setting::Weight {
                after[variable.queue] = value;
            }
        }
        let [sum_before, sum_after] =
            [&before, &after].map(|weights| weights.iter().sum::<f64>().max(f64::MIN_POSITIVE));
        before
            .iter()
            .zip(&after)
            .all(|(before, after)| after / sum_after >= MIN_WEIGHT_SHARE.min(before / sum_before))
    }
}

fn weight(queue: &Queue) -> Option<f64> {
    match queue.service {
        Service::Weight(weight) => Some(weight),
        Service::Priority(_) => None,
    }
}

/// What can change of a queue on these interfaces, each with its value and its range.
fn settings<'a>(
    queues: &[Queue],
    queue: &Queue,
    mut users: impl Iterator<Item = &'a Interface> + Clone,
) -> impl Iterator<Item = (Setting, f64, [f64; 2])> {
    let fastest = users.clone().map(|one| one.capacity.0).fold(0.0, f64::max);
    let Some(first) = users.next() else {
        return [None; 3].into_iter().flatten();
    };
    let has_rivals = queues.iter().filter_map(weight).count() > 1;
    let weight = weight(queue)
        .filter(|_| has_rivals)
        .map(|weight| (Setting::Weight, weight, [1e-6, 1e12]));
    let police = queue.police.and_then(|limit| {
        let (value, most) = match limit {
            Limit::Rate(rate) => (rate.0, fastest.max(rate.0)),
            Limit::Share(share) => (share, 1.0),
            _ => return None,
        };
        Some((
            Setting::Police(limit),
            value,
            [MIN_POLICE_FACTOR * value, most],
        ))
    });
    let buffer = queue.buffer.unwrap_or(first.buffer);
    let size = match buffer {
        Buffer::Packets(packets) => packets as f64,
        Buffer::Size(size) => size.0,
        Buffer::Time(time) => time.0,
        _ => Buffer::DEFAULT_TIME.0,
    };
    let buffer = (size > 0.0).then(|| {
        (
            Setting::Buffer(buffer),
            size,
            BUFFER_FACTORS.map(|factor| factor * size),
        )
    });
    [weight, police, buffer].into_iter().flatten()
}

impl Variable {
    /// A value as a person would write it.
    fn rounded(&self, value: f64) -> f64 {
        let value = value.clamp(self.range[0], self.range[1]);
        let value: f64 = format!("{value:.2e}").parse().unwrap_or(value);
        match self.setting {
            Setting::Buffer(Buffer::Packets(_) | Buffer::Size(_)) => value.round().max(1.0),
            _ => value,
        }
    }

    fn set(&self, queue: &mut Queue, value: f64) {
        match self.setting {
            Setting::Weight => queue.service = Service::Weight(value),
            Setting::Police(Limit::Share(_)) => queue.police = Some(Limit::Share(value)),
            Setting::Police(_) => queue.police = Some(Limit::Rate(BitRate(value))),
            Setting::Buffer(Buffer::Packets(_)) => {
                queue.buffer = Some(Buffer::Packets(value as u64))
            }
            Setting::Buffer(Buffer::Size(_)) => queue.buffer = Some(Buffer::Size(Bytes(value))),
            Setting::Buffer(_) => queue.buffer = Some(Buffer::Time(Seconds(value))),
        }
    }

    fn show(&self, value: f64) -> String {
        match self.setting {
            Setting::Weight => value.to_string(),
            Setting::Police(Limit::Share(_)) => format!("{}%", (1e2 * value) as f32),
            Setting::Police(_) => BitRate(value).to_string(),
            Setting::Buffer(Buffer::Packets(_)) => format!("{value} packets"),
            Setting::Buffer(Buffer::Size(_)) => Bytes(value).to_string(),
            Setting::Buffer(_) => Seconds(value).to_string(),
        }
    }
}

impl Space for Queues<'_> {
    type Value = f64;

    fn original(&self, variable: usize) -> f64 {
        self.variables[variable].original
    }

    fn start(&mut self, plan: &Plan<Self>, _: &[Scenario]) -> Result<(), Error> {
        let value = |variable| {
            plan.get(&variable)
                .copied()
                .unwrap_or(self.original(variable))
        };
        self.values = (0..self.variables.len()).map(value).collect();
        Ok(())
    }

    fn propose(&self, focus: Focus, dice: &mut Dice) -> Option<Move<Self>> {
        let policy = if dice.random_bool(0.8) {
            self.network.interfaces()[focus.interface.index()].policy
        } else {
            self.variables.iter().choose(dice)?.policy
        };
        let [least, most] = STEP_SIZES;
        let size = least * (most / least).powf(dice.random());
        let count = [1, 1, 2, 3][dice.random_range(0..4)];
        let own = (0..self.variables.len()).filter(|&index| self.variables[index].policy == policy);
        let chosen = own.choose_multiple(dice, count).into_iter();
        let scaled = chosen.map(|index| {
            let factor = dice.random_range(-size..size).exp();
            (
                index,
                self.variables[index].rounded(self.values[index] * factor),
            )
        });
        let changes: Move<Self> = scaled
            .filter(|&(index, value)| value != self.values[index])
            .collect();
        self.starves_none(policy, &changes).then_some(changes)
    }

    fn commit(&mut self, changes: &Move<Self>) {
        changes
            .iter()
            .for_each(|&(index, value)| self.values[index] = value);
    }

    fn network(&self, plan: &Plan<Self>) -> Result<Network, Invalid> {
        let changes: Vec<(&Variable, f64)> = plan
            .iter()
            .map(|(&index, &value)| (&self.variables[index], value))
            .collect();
        let mut network = self.network.clone();
        for changes in changes.chunk_by(|one, other| one.0.policy == other.0.policy) {
            let policy = changes[0].0.policy;
            let mut queues = network.policies()[policy.index()].queues.clone();
            changes
                .iter()
                .for_each(|(variable, value)| variable.set(&mut queues[variable.queue], *value));
            network = network.with_queues(policy, queues)?;
        }
        Ok(network)
    }

    fn describe(&self, plan: &Plan<Self>, _: &Network) -> Vec<Edit> {
        let describe = |(&index, &value): (&usize, &f64)| {
            let variable = &self.variables[index];
            let policy = &self.network.policies()[variable.policy.index()];
            let queue = &policy.queues[variable.queue];
            Edit {
                subject: format!("{}/{}", policy.name, queue.name),
                setting: variable.setting.words()[0],
                before: match variable.setting {
                    Setting::Buffer(_) if queue.buffer.is_none() => "the link's".into(),
                    _ => variable.show(variable.original),
                },
                after: variable.show(value),
            }
        };
        plan.iter().map(describe).collect()
    }
}
