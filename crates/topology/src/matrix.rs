//! What the plain entries of a traffic matrix stand for.

use std::sync::Arc;

use crate::{Arrivals, BitRate, Bytes, FlowId, Network, Stream, Traffic, Transfers};

/// The transfers that Internet traffic is taken to be.
#[derive(Clone, Copy, Debug)]
pub struct InternetTraffic {
    /// What a broadband or mobile line gives one download.
    pub peak_rate: BitRate,
    /// Between a web object and a segment of video.
    pub mean_size: Bytes,
}

/// Those of [`Network::with_internet_traffic`].
pub const INTERNET_TRAFFIC: InternetTraffic = InternetTraffic {
    peak_rate: BitRate(50e6),
    mean_size: Bytes(500e3),
};

/// The file's `matrix`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Matrix {
    Poisson,
    Internet,
}

/// Whether a stream is a plain entry of the matrix.
fn is_plain(stream: &Stream) -> bool {
    stream.arrivals == Arrivals::Poisson && stream.bursts.is_none() && stream.codec.is_none()
}

impl Network {
    /// What to tell a user before [`Self::with_internet_traffic`], if it would drop packet sizes.
    pub fn internet_traffic_warning(&self) -> Option<String> {
        let kept = [Stream::new(BitRate(0.0)).packet_size, Bytes(1500.0)];
        let sized = self.flows().iter().enumerate().filter(|(index, flow)| {
            matches!(&flow.traffic, Traffic::Udp(stream) if is_plain(stream)
                && (!kept.contains(&stream.packet_size)
                    || self.flow_packet_mix(FlowId::new(*index)).is_some()))
        });
        let count = sized.count();
        (count > 0).then(|| {
            format!(
                "as Internet traffic the matrix has packets of 1,500 B, so `packet_size` is ignored \
                 in {count} of its entries; smaller packets would add more of a link's `overhead`"
            )
        })
    }

    /// The same network with its traffic matrix read as Internet traffic: each Poisson stream that
    /// never pauses becomes transfers of 500 kB, at up to 50 Mbit/s, that offer the same load.
    /// Their packets are of 1,500 B, as [`Self::internet_traffic_warning`] tells where it matters.
    #[must_use]
    pub fn with_internet_traffic(mut self) -> Self {
        for flow in &mut Arc::make_mut(&mut self.flows).flows {
            if let Traffic::Udp(stream) = flow.traffic
                && is_plain(&stream)
            {
                flow.traffic = Traffic::Transfers(Transfers {
                    rate: stream.rate,
                    peak_rate: Some(INTERNET_TRAFFIC.peak_rate),
                    mean_size: INTERNET_TRAFFIC.mean_size,
                });
            }
        }
        self
    }
}
