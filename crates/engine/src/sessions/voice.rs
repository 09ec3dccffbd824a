//! How each flow with a codec sounds.

use flowplan_queueing::flow_level::VoiceCodec;
use flowplan_topology::{Codec, Flow, Network, Traffic};
use rayon::prelude::*;

use crate::{Figure, FlowResult, Metric};

/// The jitter buffer adapts: it holds one packet and this many times the jitter, and drops nothing.
const BUFFER_PER_JITTER: f64 = 2.0;

pub(super) fn codec(flow: &Flow) -> Option<Codec> {
    match flow.traffic {
        Traffic::Udp(stream) => stream.codec,
        Traffic::Calls(calls) => calls.codec,
        _ => None,
    }
}

/// Sets the mean opinion score of every reachable flow with a codec.
pub(super) fn score(network: &Network, results: &mut [FlowResult]) {
    let flows = results
        .par_iter_mut()
        .zip(network.flows())
        .with_min_len(1 << 14);
    flows.for_each(|(result, flow)| {
        if let Some(codec) = codec(flow).filter(|_| result.reachable()) {
            let figure = match result.refuses_every_call() {
                true => Figure::Overloaded,
                false => Figure::Value(mos(codec, result)),
            };
            result.set(Metric::Mos, figure);
        }
    });
}

fn mos(codec: Codec, result: &FlowResult) -> f64 {
    // Opus has no values on the narrowband scale, where it is taken to be as good as G.711.
    let (sound, look_ahead) = match codec {
        Codec::G729 => (VoiceCodec::G729A, 0.005),
        Codec::Opus => (VoiceCodec::G711, 0.0065),
        _ => (VoiceCodec::G711, 0.0),
    };
    let seconds = |ms: Option<f64>| ms.unwrap_or(0.0) / 1e3;
    let jitter_buffer = Codec::PACKET_GAP.0 + BUFFER_PER_JITTER * seconds(result.jitter_ms());
    let mouth_to_ear =
        Codec::PACKET_GAP.0 + look_ahead + seconds(result.delay_ms()) + jitter_buffer;
    sound.mos(mouth_to_ear, result.loss())
}
