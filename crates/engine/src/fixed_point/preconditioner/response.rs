//! How TCP's loads answer the prices, to first order.

use crate::fixed_point::connections::sum_returns;
use crate::fixed_point::jacobian::{Jacobian, Move};
use crate::model::{DataPrice, PacketModel};
use crate::problem::{add, dot, scaled};

/// The change in the rates of data and of ACKs that each queue is offered.
pub(super) fn of_loads<M: PacketModel>(jacobian: &Jacobian<M>, moves: &[Move]) -> Vec<[f64; 2]> {
    let problem = jacobian.equations.problem;
    let ack_prices: Vec<[f64; 2]> = moves.iter().map(|change| change.price.acks()).collect();
    let returns = M::HAS_ACKS.then(|| sum_returns(problem, &ack_prices));
    let send_data = |block: usize, sums: &mut [[f64; 1]]| {
        let (mut changes, mut sent, mut acks) = (Vec::new(), Vec::new(), Vec::new());
        let mut states = jacobian.base.connections.paths[block].iter();
        for (lane, sinks) in problem.lanes(block, |sink| !sink.senders.is_empty()) {
            let table: Vec<DataPrice> = lane
                .queues()
                .map(|queue| moves[queue].price.data())
                .collect();
            let survivals: Vec<f64> = (lane.queues())
                .map(|queue| jacobian.base.connections.survivals[queue])
                .collect();
            let mut met = vec![0.0; table.len()];
            for sink in sinks {
                let (tree, first_sender) = (&sink.routes.tree, acks.len());
                tree.pull(&mut changes, |interface| table[interface.index()]);
                sent.clear();
                sent.resize(changes.len(), [0.0; 2]);
                acks.resize(first_sender + sink.sink.senders.len(), 0.0);
                for (path, state) in sink.routes.tcp.iter().zip(&mut states) {
                    let (data, sender) = (changes[path.path as usize], path.sender as usize);
                    let mut fall = dot(&state.data_slopes, &data);
                    if let Some(returns) = &returns {
                        let back = sink.sink.senders[sender].mirror.of(returns);
                        fall += dot(&state.ack_slopes.map(f64::from), &back);
                    }
                    add(
                        &mut sent[path.path as usize],
                        &[state.rate, -fall * state.rate],
                    );
                    acks[first_sender + sender] -= (fall + data[0]) * f64::from(state.acks);
                }
                tree.push(&mut sent, |interface, [rate, change]| {
                    let index = interface.index();
                    met[index] += change;
                    scaled(&[rate, change - rate * table[index][0]], survivals[index])
                });
            }
            lane.queues()
                .zip(met)
                .for_each(|(queue, met)| sums[queue][0] += met);
        }
        acks
    };
    let (data, acks) = problem.sum_blocks(send_data);
    let send_acks = |block: usize, sums: &mut [[f64; 1]]| {
        let mut slots = Vec::new();
        for sink in problem
            .block(block)
            .filter(|sink| M::HAS_ACKS && !sink.sink.receivers.is_empty())
        {
            sink.clear(&mut slots);
            for receiver in &sink.sink.receivers {
                add(
                    &mut slots[receiver.entry as usize],
                    &[receiver.mirror.of(&acks)],
                );
            }
            sink.routes.returns.push(&mut slots, |interface, change| {
                let queue = sink.lane.queue(interface);
                add(&mut sums[queue], &change);
                scaled(&change, jacobian.base.inelastic.survivals[queue])
            });
        }
    };
    let acks = problem.sum_blocks(send_acks).0;
    data.into_iter()
        .zip(acks)
        .map(|([data], [acks])| [data, acks])
        .collect()
}
