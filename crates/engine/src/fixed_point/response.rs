//! How TCP's loads answer the prices, to first order.

use flowplan_queueing::vectorised;

use super::connections::{Connections, PathSlopes};
use crate::model::{DataPrice, Price};
use crate::problem::{Problem, add};
use crate::tcp_routes::{TcpRoutes, Tree};

/// The change in what each queue does to TCP's data and to its ACKs.
pub(super) struct PriceChanges {
    data: Vec<DataPrice>,
    acks: Vec<[f64; 2]>,
}

impl PriceChanges {
    /// No change in any of this many queues.
    pub(super) fn new(count: usize) -> Self {
        Self {
            data: vec![DataPrice::default(); count],
            acks: vec![[0.0; 2]; count],
        }
    }

    #[inline]
    pub(super) fn set(&mut self, queue: usize, change: &Price) {
        (self.data[queue], self.acks[queue]) = (change.data(), change.acks());
    }

    /// The change in the rates of data and of ACKs that each queue is offered. The latter is left at
    /// nothing unless `with_acks`.
    pub(super) fn offered(
        &self,
        problem: &Problem,
        connections: &Connections,
        with_acks: bool,
    ) -> Vec<[f64; 2]> {
        let blocks = problem.tcp;
        let returns = problem.map_blocks(|block| blocks[block].sum_returns(&self.acks));
        let passes = problem.map_blocks(|block| {
            let mut pass = Pass::new(&blocks[block], self, connections, &returns, with_acks);
            let mut slopes = &connections.slopes[block][..];
            for tree in blocks[block].trees() {
                let own;
                (own, slopes) = slopes.split_at(tree.ends.len());
                vectorised(
                    #[inline(always)]
                    || pass.send(&tree, own),
                );
            }
            (pass.hops, pass.acks)
        });
        let (data, acks): (Vec<_>, Vec<_>) = passes.into_iter().unzip();
        let mut offered = vec![[0.0; 2]; self.data.len()];
        for (routes, hops) in blocks.iter().zip(data) {
            (routes.queues().zip(hops)).for_each(|(queue, hop)| offered[queue][0] += hop.offered);
        }
        if with_acks {
            let survival = |queue: usize| connections.ack_survivals[queue];
            let returned = problem.map_blocks(|block| blocks[block].send_acks(&acks, survival));
            for (routes, rates) in blocks.iter().zip(returned) {
                (routes.queues().zip(rates)).for_each(|(queue, [rate])| offered[queue][1] += rate);
            }
        }
        offered
    }
}

/// A queue as the data passes it.
#[derive(Clone, Copy)]
struct Hop {
    survival: f64,
    /// The change in its loss.
    lost: f64,
    /// The change in the rate of data that it is offered.
    offered: f64,
}

/// The data of one block.
struct Pass {
    /// By queue: the change in [`Price::data`].
    changes: Vec<DataPrice>,
    hops: Vec<Hop>,
    /// By sender: the change in what its ACKs meet, and in their rate if that is wanted.
    back: Vec<[f64; 2]>,
    acks: Vec<[f64; 1]>,
    /// By path of a tree: the change in its prices, and its rate with the change in that.
    met: Vec<DataPrice>,
    sent: Vec<[f64; 2]>,
}

impl Pass {
    fn new(
        routes: &TcpRoutes,
        changes: &PriceChanges,
        connections: &Connections,
        returns: &[Vec<[f64; 2]>],
        with_acks: bool,
    ) -> Self {
        let hop = |queue: usize| Hop {
            survival: connections.survivals[queue],
            lost: changes.data[queue][0],
            offered: 0.0,
        };
        Self {
            changes: routes.queues().map(|queue| changes.data[queue]).collect(),
            hops: routes.queues().map(hop).collect(),
            back: routes.fetch(returns),
            acks: vec![[0.0]; if with_acks { routes.sender_count() } else { 0 }],
            met: Vec::new(),
            sent: Vec::new(),
        }
    }

    #[inline(always)]
    fn send(&mut self, tree: &Tree, slopes: &[PathSlopes]) {
        let count = tree.branches.len() + 1;
        (self.met).resize(count.max(self.met.len()), DataPrice::default());
        self.sent.clear();
        self.sent.resize(count, [0.0; 2]);
        let (met, sent) = (&mut self.met[..count], &mut self.sent[..count]);
        let (changes, hops) = (&self.changes[..], &mut self.hops[..]);
        let (back, acks) = (&self.back[..], &mut self.acks[..]);
        for (index, branch) in (1..count).zip(tree.branches) {
            let mut sum = changes[branch.queue as usize];
            add(&mut sum, &met[branch.rest as usize]);
            met[index] = sum;
        }
        for (end, own) in tree.ends.iter().zip(slopes) {
            let (path, sender) = (end.path as usize, end.sender as usize);
            let ([wait, loss], [per_wait, per_loss]) = (back[sender], own.acks.map(f64::from));
            let [a, b, c, d] = std::array::from_fn(|field| own.data[field] * met[path][field]);
            let fall = (a + c) + (b + d) + (per_wait * wait + per_loss * loss);
            let rate = f64::from(own.rate);
            add(&mut sent[path], &[rate, -fall * rate]);
            if let Some([acks]) = acks.get_mut(sender) {
                *acks -= (fall + met[path][0]) * f64::from(own.ack_rate);
            }
        }
        for (index, branch) in (1..count).zip(tree.branches).rev() {
            let ([rate, change], hop) = (sent[index], &mut hops[branch.queue as usize]);
            hop.offered += change;
            let passed = [rate, change - rate * hop.lost].map(|term| hop.survival * term);
            add(&mut sent[branch.rest as usize], &passed);
        }
    }
}
