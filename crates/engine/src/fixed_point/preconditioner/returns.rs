//! The queues that each flow's ACKs meet on their way back, over all its equal paths.

use crate::demand::Place;
use crate::problem::Problem;

/// For the ACKs of each receiver of a block: the queues that they meet, and the part of them that does.
pub(super) struct Returns {
    ranges: Vec<[u32; 2]>,
    met: Vec<(u32, f32)>,
}

pub(super) fn of_block(problem: &Problem, block: usize, watched: &[bool]) -> Returns {
    let (mut ranges, mut met, mut of_slot) = (Vec::new(), Vec::<(u32, f32)>::new(), Vec::new());
    let mut place = vec![0; watched.len()];
    for sink in problem
        .block(block)
        .filter(|sink| !sink.sink.receivers.is_empty())
    {
        of_slot.clear();
        of_slot.resize(sink.graph().slot_count(), [0_u32; 2]);
        let receivers = sink.sink.receivers.iter();
        let hops = (sink.graph()).hops_from(receivers.map(|receiver| receiver.entry as usize));
        for fork in hops.chunk_by(|a, b| a.from() == b.from()) {
            if let [hop] = fork
                && !watched[sink.aggregate.queue(hop.interface)]
            {
                of_slot[hop.from()] = of_slot[hop.to()];
                continue;
            }
            let first = met.len();
            for hop in fork {
                let ([start, end], queue) =
                    (of_slot[hop.to()], sink.aggregate.queue(hop.interface));
                let own = usize::from(watched[queue]);
                for index in start as usize..end as usize + own {
                    let (queue, part) = if index < end as usize {
                        met[index]
                    } else {
                        (queue as u32, 1.0)
                    };
                    let (part, at) = (part * hop.share() as f32, place[queue as usize]);
                    if at >= first && met.get(at).is_some_and(|known| known.0 == queue) {
                        met[at].1 += part;
                    } else {
                        place[queue as usize] = met.len();
                        met.push((queue, part));
                    }
                }
            }
            of_slot[fork[0].from()] = [first as u32, met.len() as u32];
        }
        ranges.extend(
            sink.sink
                .receivers
                .iter()
                .map(|receiver| of_slot[receiver.entry as usize]),
        );
    }
    Returns { ranges, met }
}

/// The queues of one receiver.
pub(super) fn of_receiver(blocks: &[Returns], receiver: Place) -> &[(u32, f32)] {
    let (block, index) = receiver.position();
    let [start, end] = blocks[block].ranges[index];
    &blocks[block].met[start as usize..end as usize]
}
