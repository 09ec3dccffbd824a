use super::*;

#[test]
fn the_default_connection_rates_93_2() {
    assert_close(&[VoiceCodec::G711.rating(0.0, 0.0)], &[93.2], 2e-4);
    assert_close(&[VoiceCodec::G729A.rating(0.0, 0.0)], &[82.2], 2e-4);
}

#[test]
fn a_loss_equal_to_the_robustness_costs_half_the_remaining_scale() {
    let cost = VoiceCodec::G729A.rating(0.05, 0.0) - VoiceCodec::G729A.rating(0.05, 0.19);
    assert_close(&[cost], &[(95.0 - 11.0) / 2.0], 1e-12);
}

#[test]
fn delay_follows_the_straight_lines_that_cole_and_rosenbluth_fitted_to_it() {
    for ms in (0..=14).map(|step| 25.0 * f64::from(step)) {
        let fitted = 0.024 * ms + 0.11 * (ms - 177.3).max(0.0);
        let impairment = 93.2 - VoiceCodec::G711.rating(ms / 1e3, 0.0);
        assert!((impairment - fitted).abs() < 1.3, "{impairment} at {ms} ms");
    }
}

#[test]
fn ratings_map_to_the_scores_of_annex_b() {
    for (rating, mos) in [
        (90.0, 4.34),
        (80.0, 4.03),
        (70.0, 3.60),
        (60.0, 3.10),
        (50.0, 2.58),
        (3.0, 1.0),
        (-20.0, 1.0),
    ] {
        let codec = VoiceCodec {
            impairment: 93.2 - rating,
            loss_robustness: 1.0,
        };
        assert_close(&[codec.mos(0.0, 0.0)], &[mos], 2e-3);
    }
}

/// `Ro - Is - Idle` worked out from the noise and loudness defaults of G.107's table 3.
#[test]
fn the_constants_follow_from_the_defaults_of_g107() {
    let (send, receive, sidetone, listener_sidetone, room) = (8.0, 2.0, 15.0, 18.0, 35.0);
    let power = |level: f64| 10f64.powf(level / 10.0);
    let knee = |x: f64, n: f64| (1.0 + x.powf(n)).powf(1.0 / n);

    let send_noise =
        room - send - 3.0 - 100.0 + 0.004 * f64::powi(room - (send + receive) - 3.0 - 14.0, 2);
    let heard_room = room + 10.0 * (1.0 + power(10.0 - listener_sidetone)).log10();
    let receive_noise = receive - 121.0 + heard_room + 0.008 * (heard_room - 35.0).powi(2);
    let sources = [-70.0, send_noise, receive_noise, -64.0 + receive];
    let noise = 10.0 * sources.map(power).iter().sum::<f64>().log10();
    let ro = 15.0 - 1.5 * (send + noise);

    let x = (send + receive + 0.2 * (64.0 + noise - receive)) / 8.0;
    let loudness = 20.0 * (knee(x, 8.0) - x);
    let masking = -10.0 * (power(-sidetone) + power(-65.0)).log10();
    let own_voice = 12.0 * knee((masking - 13.0) / 6.0, 8.0)
        - 28.0 * knee((masking + 1.0) / 19.4, 35.0)
        - 13.0 * knee((masking - 3.0) / 33.0, 13.0)
        + 29.0;
    let g = 1.07 + 0.258 * 37.0 + 0.0602 * 37.0 * 37.0;
    let (y, z) = (
        (ro - 100.0) / 15.0 + 46.0 / 8.4 - g / 9.0,
        46.0 / 30.0 - g / 40.0,
    );
    let quantizing = 15.0 * (1.0 + 10f64.powf(y) + 10f64.powf(z)).log10();
    let gap = (ro - 10.5 * (110.0 + 7.0)) / 2.0;
    let echo = gap + (gap * gap + 169.0).sqrt();

    let rating = ro - loudness - own_voice - quantizing - echo;
    assert!(
        (VoiceCodec::G711.rating(0.0, 0.0) - rating).abs() < 0.01,
        "{rating}"
    );
}
