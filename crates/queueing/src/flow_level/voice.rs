//! How a call sounds: the narrowband E-model of ITU-T G.107, with its default terminals and room.

/// The basic signal-to-noise ratio `Ro` at the defaults of G.107's table 3 (equation 7-2).
const SIGNAL_TO_NOISE: f64 = 94.77;
/// The simultaneous impairment `Is` at those defaults (equation 7-8).
const SIMULTANEOUS_IMPAIRMENT: f64 = 1.41;
/// The default talker echo loudness rating, in dB: an echo canceller at each end.
const TALKER_ECHO_LOSS: f64 = 65.0;
/// The default weighted echo path loss, in dB.
const ECHO_PATH_LOSS: f64 = 110.0;

/// What the E-model needs to know of a codec.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VoiceCodec {
    /// The equipment impairment factor `Ie`.
    pub impairment: f64,
    /// The packet-loss robustness factor `Bpl`.
    pub loss_robustness: f64,
}

impl VoiceCodec {
    /// G.711 with packet loss concealment (G.113, appendix I).
    pub const G711: Self = Self {
        impairment: 0.0,
        loss_robustness: 25.1,
    };
    /// G.729A with voice activity detection (G.113, appendix I).
    pub const G729A: Self = Self {
        impairment: 11.0,
        loss_robustness: 19.0,
    };

    /// The transmission rating `R`, for a delay from mouth to ear and a fraction of packets lost at
    /// random.
    pub fn rating(self, delay: f64, loss: f64) -> f64 {
        let percent = 100.0 * loss;
        let equipment =
            self.impairment + (95.0 - self.impairment) * percent / (percent + self.loss_robustness);
        let ms = 1e3 * delay;
        SIGNAL_TO_NOISE
            - SIMULTANEOUS_IMPAIRMENT
            - talker_echo(ms)
            - listener_echo(ms)
            - long_delay(ms)
            - equipment
    }

    /// The mean opinion score, from 1 to 4.5 (annex B).
    ///
    /// ```
    /// use flowplan_queueing::flow_level::VoiceCodec;
    ///
    /// assert!((VoiceCodec::G711.mos(0.0, 0.0) - 4.41).abs() < 0.005);
    /// ```
    pub fn mos(self, delay: f64, loss: f64) -> f64 {
        let rating = self.rating(delay, loss).clamp(0.0, 100.0);
        (1.0 + 0.035 * rating + 7e-6 * rating * (rating - 60.0) * (100.0 - rating)).max(1.0)
    }
}

/// `Idte` (equations 7-19 to 7-22). At the defaults `Roe` equals `Ro`.
fn talker_echo(ms: f64) -> f64 {
    let weighted_loss = TALKER_ECHO_LOSS
        - 40.0 * libm::log10((1.0 + ms / 10.0) / (1.0 + ms / 150.0))
        + 6.0 * libm::exp(-0.3 * ms * ms);
    let half_gap = (SIGNAL_TO_NOISE - (80.0 + 2.5 * (weighted_loss - 14.0))) / 2.0;
    (half_gap + (half_gap * half_gap + 100.0).sqrt() - 1.0) * (1.0 - libm::exp(-ms))
}

/// `Idle`, with a round trip of twice the delay (equations 7-25 and 7-26).
fn listener_echo(ms: f64) -> f64 {
    let echo_rating = 10.5 * (ECHO_PATH_LOSS + 7.0) / (2.0 * ms + 1.0).sqrt().sqrt();
    let half_gap = (SIGNAL_TO_NOISE - echo_rating) / 2.0;
    half_gap + (half_gap * half_gap + 169.0).sqrt()
}

/// `Idd` (equations 7-27 and 7-28).
fn long_delay(ms: f64) -> f64 {
    if ms <= 100.0 {
        return 0.0;
    }
    let octaves = libm::log2(ms / 100.0);
    let soft_floor = |x: f64| libm::pow(1.0 + x.powi(6), 1.0 / 6.0);
    25.0 * (soft_floor(octaves) - 3.0 * soft_floor(octaves / 3.0) + 2.0)
}
