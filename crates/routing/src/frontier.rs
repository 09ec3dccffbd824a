//! The routers that a search has reached and not yet scanned, cheapest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowplan_topology::NodeId;

/// Dial's ring of buckets where metrics are small, which is several times faster, and a heap otherwise.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frontier {
    heap: BinaryHeap<Reverse<(u64, NodeId)>>,
    /// A power of two in length, or empty when the heap is in use.
    ring: Vec<Vec<NodeId>>,
    in_ring: usize,
    cost: u64,
}

impl Frontier {
    /// Readies it for a search from cost 0 in which no step exceeds `step`; `None` takes any costs.
    pub(crate) fn start(&mut self, step: Option<u32>) {
        self.ring.resize_with(
            step.map_or(0, |step| (step as usize + 1).next_power_of_two()),
            Vec::new,
        );
        self.cost = 0;
    }

    #[inline]
    pub(crate) fn push(&mut self, node: NodeId, cost: u64) {
        if let Some(mask) = self.ring.len().checked_sub(1) {
            self.ring[cost as usize & mask].push(node);
            self.in_ring += 1;
        } else {
            self.heap.push(Reverse((cost, node)));
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(u64, NodeId)> {
        while self.in_ring > 0 {
            let mask = self.ring.len() - 1;
            if let Some(node) = self.ring[self.cost as usize & mask].pop() {
                self.in_ring -= 1;
                return Some((self.cost, node));
            }
            self.cost += 1;
        }
        self.heap.pop().map(|Reverse(cheapest)| cheapest)
    }
}
