//! The colours of a queue with WRED: one queue to the scheduler, and one balance each.

use std::ops::Range;

use flowplan_queueing::Congestion;
use flowplan_queueing::interface::{Colour, DropPolicy, Profile, WredQueue};
use flowplan_queueing::refined::Queue;
use flowplan_topology::DropProfile;

use super::schedule::Demand;
use crate::model::{Load, Share};
use crate::problem::Problem;

/// A queue with WRED under its load.
pub(super) struct Colours {
    /// Their positions among the queues of the interface.
    pub(super) places: Range<usize>,
    /// Each one's profile, and its rate of TCP data.
    profiles: Vec<(Profile, f64)>,
    ecn: bool,
    depth: f64,
    ceiling: f64,
    all: Queue,
    /// The part of its rate that it can fill.
    usable: f64,
    /// The state of each, as last allotted.
    pub(super) congestions: Vec<Congestion>,
}

impl Colours {
    /// `numbers` are the colours' own, and `first` is that of the interface's first queue.
    pub(super) fn new(
        problem: &Problem,
        numbers: Range<usize>,
        first: usize,
        loads: &[Load],
        share: &Share,
    ) -> Self {
        let (settings, merged) = (
            problem.queue(numbers.start),
            Load::merged(&loads[numbers.clone()]),
        );
        let all = Queue::new(&merged.arrivals(), share.link, |packet| share.room(packet));
        let packet = all.mean_packet();
        let profile = |profile: &DropProfile| Profile {
            min: share.bits(profile.min, packet),
            max: share.bits(profile.max, packet),
            drop: profile.drop,
        };
        let of_colour = |queue: usize| {
            let own = problem
                .layout
                .profile(queue)
                .map(|place| profile(&settings.wred[place]));
            (own.unwrap_or(Profile::TAIL_DROP), loads[queue].tcp.rate)
        };
        // Unless a profile takes the rest, some class may be dropped only at the tail.
        let covers_all = settings
            .wred
            .iter()
            .any(|profile| profile.classes.is_empty());
        let highest = settings
            .wred
            .iter()
            .map(|own| profile(own).max)
            .fold(0.0, f64::max);
        let depth = share.room(packet).bits;
        Self {
            places: numbers.start - first..numbers.end - first,
            profiles: numbers.map(of_colour).collect(),
            ecn: settings.ecn,
            depth,
            ceiling: if covers_all {
                highest.min(depth)
            } else {
                depth
            }
            .max(1.0),
            all,
            usable: Demand::usable(&merged),
            congestions: Vec::new(),
        }
    }

    /// Puts the demand of all in the first one's place, for the scheduler.
    pub(super) fn merge(&self, demands: &mut [Demand]) {
        let own = &mut demands[self.places.clone()];
        let all = Demand::merged(own, self.usable);
        own.fill(Demand::NONE);
        own[0] = all;
    }

    /// Divides what the scheduler gave the first among them all.
    pub(super) fn allot(&mut self, shares: &mut [Share], demands: &[Demand]) {
        let (shares, demands) = (
            &mut shares[self.places.clone()],
            &demands[self.places.clone()],
        );
        let Share { grant, left, .. } = shares[0];
        let colour = |(&(profile, tcp), demand): (&(Profile, f64), &Demand)| Colour {
            profile,
            offered: demand.offered,
            tcp,
            congestion: demand.point.map(|point| point.congestion()),
        };
        let colours: Vec<Colour> = self.profiles.iter().zip(demands).map(colour).collect();
        let queue = WredQueue {
            colours: &colours,
            ecn: self.ecn,
            depth: self.depth,
            ceiling: self.ceiling,
            rate: grant.policed,
            policing: grant.policing(),
            variation: self.all.variation(grant.policed),
        };
        self.congestions.clear();
        for (place, allotment) in queue.allot().into_iter().enumerate() {
            let share = &mut shares[place];
            (share.grant, share.left, share.follows) = (grant, left, place > 0);
            share.portion = allotment.portion * self.usable / demands[place].usable;
            share.drop_policy = DropPolicy::Wred(allotment.early);
            self.congestions.push(allotment.congestion);
        }
    }
}
