//! Queues in tandem: those that get all their traffic from the one queue before.
//!
//! Where they are equally fast they tie, and the equations alone do not say which of them fills.

use crate::problem::Problem;

/// Where a queue's traffic comes from.
#[derive(Clone, Copy, PartialEq)]
enum Feed {
    None,
    Queue(u32),
    /// From its own router, or from several queues.
    Fresh,
}

impl Feed {
    fn join(&mut self, other: Self) {
        *self = match (*self, other) {
            (Self::None, only) | (only, Self::None) => only,
            (own, other) if own == other => own,
            _ => Self::Fresh,
        };
    }
}

/// For each queue, how many queues stand in tandem before it.
pub(crate) fn positions(problem: &Problem) -> Vec<u32> {
    let feeds = feeds(problem);
    let before = |queue: usize| match feeds[queue] {
        Feed::Queue(before) => Some(before as usize)
            .filter(|&before| problem.service_rate(before) <= problem.service_rate(queue)),
        Feed::None | Feed::Fresh => None,
    };
    // Every path starts somewhere, so no tandem closes on itself.
    let (mut positions, mut open) = (vec![None; feeds.len()], Vec::new());
    for last in 0..feeds.len() {
        let tandem = std::iter::successors(Some(last), |&queue| before(queue));
        open.extend(tandem.take_while(|&queue| positions[queue].is_none()));
        while let Some(queue) = open.pop() {
            let earlier = before(queue).and_then(|before| positions[before]);
            positions[queue] = Some(earlier.map_or(0, |position| position + 1));
        }
    }
    positions.into_iter().flatten().collect()
}

fn feeds(problem: &Problem) -> Vec<Feed> {
    let none = || vec![Feed::None; problem.layout.queue_count()];
    let blocks = problem.map_blocks(|block| {
        let (mut feeds, mut slots) = (none(), Vec::new());
        for sink in problem.block(block) {
            slots.clear();
            slots.resize(sink.sink.entries.len(), Feed::Fresh);
            slots.resize(sink.graph().slot_count(), Feed::None);
            for hop in sink.graph().hops().iter().rev() {
                let queue = sink.aggregate.queue(hop.interface);
                feeds[queue].join(slots[hop.from()]);
                slots[hop.to()].join(Feed::Queue(queue as u32));
            }
        }
        feeds
    });
    blocks.into_iter().fold(none(), |mut all, block| {
        (all.iter_mut().zip(block)).for_each(|(all, feed)| all.join(feed));
        all
    })
}
