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
        let (mut changes, mut sent, mut back, mut all_acks) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut states = jacobian.base.connections.paths[block].as_slice();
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
                let (tree, first_sender) = (&sink.routes.tree, all_acks.len());
                tree.pull(&mut changes, |interface| table[interface.index()]);
                sent.clear();
                sent.resize(changes.len(), [0.0; 2]);
                // These lie far apart in memory, and come fastest in a loop of their own.
                back.clear();
                back.extend(sink.sink.senders.iter().map(|sender| {
                    (returns.as_ref()).map_or([0.0; 2], |returns| sender.mirror.of(returns))
                }));
                all_acks.resize(first_sender + back.len(), 0.0);
                let (acks, own);
                (own, states) = states.split_at(sink.routes.tcp.len());
                acks = &mut all_acks[first_sender..];
                for state in own {
                    let (path, sender) = (state.path as usize, state.sender as usize);
                    let fall = dot(&state.data_slopes.map(f64::from), &changes[path])
                        + dot(&state.ack_slopes.map(f64::from), &back[sender]);
                    add(&mut sent[path], &[state.rate, -fall * state.rate]);
                    acks[sender] -= (fall + changes[path][0]) * f64::from(state.acks);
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
        all_acks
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
