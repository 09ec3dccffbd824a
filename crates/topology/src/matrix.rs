//! What the plain entries of a traffic matrix stand for.

use std::sync::Arc;

use crate::{Arrivals, BitRate, Bytes, Network, Traffic, Transfers};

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

impl Network {
    /// The same network with its traffic matrix read as Internet traffic: each Poisson stream that
    /// never pauses becomes transfers of 500 kB, at up to 50 Mbit/s, that offer the same load.
    #[must_use]
    pub fn with_internet_traffic(mut self) -> Self {
        for flow in &mut Arc::make_mut(&mut self.flows).flows {
            if let Traffic::Udp(stream) = flow.traffic
                && stream.arrivals == Arrivals::Poisson
                && stream.bursts.is_none()
                && stream.codec.is_none()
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
