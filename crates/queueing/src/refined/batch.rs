//! The responses of many connections, laid out field by field for the processor's vectors.

use super::control::BackOff;
use super::tcp::LossBased;
use super::{Connection, PathPrice, Response, TcpMix};
use crate::vectorised;

const BATCH: usize = 32;
const QUESTION: usize = 10;
const ANSWER: usize = TcpMix::LEN + 5;

/// The same as [`Connection::respond`] for each of `count` connections, several times as fast.
#[inline(always)]
pub fn respond_together(
    count: usize,
    ask: impl Fn(usize) -> (Connection, PathPrice),
    mut take: impl FnMut(usize, Response),
) {
    let (mut questions, mut answers) = ([[0.0; BATCH]; QUESTION], [[0.0; BATCH]; ANSWER]);
    let mut has_own_law = [false; BATCH];
    for first in (0..count).step_by(BATCH) {
        let length = BATCH.min(count - first);
        for (place, own_law) in has_own_law[..length].iter_mut().enumerate() {
            let (connection, price) = ask(first + place);
            *own_law = connection.control.own_law().is_some();
            put(
                &mut questions,
                place,
                question(&connection.loss_based(), &price),
            );
        }
        answer_all(length, &questions, &mut answers);
        for (place, &own_law) in has_own_law[..length].iter().enumerate() {
            let mut response = response(get(&answers, place));
            if own_law {
                let (connection, price) = ask(first + place);
                response = connection.respond(&price);
            }
            take(first + place, response);
        }
    }
}

#[inline(never)]
fn answer_all(
    length: usize,
    questions: &[[f64; BATCH]; QUESTION],
    answers: &mut [[f64; BATCH]; ANSWER],
) {
    vectorised(
        #[inline(always)]
        || {
            // Places beyond the length are worked out in vain, so that no vector is left part full.
            for place in 0..length.next_multiple_of(4).min(BATCH) {
                put(answers, place, answer(get(questions, place)));
            }
        },
    );
}

#[inline(always)]
fn question(own: &LossBased, price: &PathPrice) -> [f64; QUESTION] {
    [
        own.packet,
        own.max_window,
        own.back_off.inverse_cubic_law,
        own.back_off.regained,
        own.back_off.swing,
        price.loss,
        price.loss_events,
        price.random_events,
        price.rtt,
        price.ack_loss,
    ]
}

#[inline(always)]
fn answer(question: [f64; QUESTION]) -> [f64; ANSWER] {
    let [
        packet,
        max_window,
        inverse_cubic_law,
        regained,
        swing,
        price @ ..,
    ] = question;
    let own = LossBased {
        packet,
        max_window,
        back_off: BackOff {
            inverse_cubic_law,
            regained,
            swing,
        },
    };
    let Response { mix, slopes } = own.respond(&path_price(price));
    let [a, b, c, d, e, f, g, h, i] = mix.into();
    let PathPrice {
        loss,
        loss_events,
        random_events,
        rtt,
        ack_loss,
        ..
    } = slopes;
    [
        a,
        b,
        c,
        d,
        e,
        f,
        g,
        h,
        i,
        loss,
        loss_events,
        random_events,
        rtt,
        ack_loss,
    ]
}

#[inline(always)]
fn response([mix @ .., a, b, c, d, e]: [f64; ANSWER]) -> Response {
    Response {
        mix: mix.into(),
        slopes: path_price([a, b, c, d, e]),
    }
}

#[inline(always)]
fn path_price([loss, loss_events, random_events, rtt, ack_loss]: [f64; 5]) -> PathPrice {
    PathPrice {
        loss,
        loss_events,
        random_events,
        rtt,
        base_rtt: 0.0,
        ack_loss,
    }
}

#[inline(always)]
fn get<const N: usize>(fields: &[[f64; BATCH]; N], place: usize) -> [f64; N] {
    let mut values = [0.0; N];
    for field in 0..N {
        values[field] = fields[field][place];
    }
    values
}

#[inline(always)]
fn put<const N: usize>(fields: &mut [[f64; BATCH]; N], place: usize, values: [f64; N]) {
    for field in 0..N {
        fields[field][place] = values[field];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::refined::{Bottleneck, Control};

    #[test]
    fn vectors_give_the_bytes_of_one_connection_at_a_time() {
        let bbr = Control::Bbr(Bottleneck {
            rate: 1e8,
            connections: 3.0,
            link_loss: 0.0,
            rivals: 0.0,
        });
        let ask = |index: usize| {
            let loss = 10_f64.powi(-(index as i32 % 11));
            let connection = Connection {
                packet: 12_000.0,
                max_window: 4.0 + index as f64,
                control: [Control::Cubic, Control::Reno, bbr][index % 3],
            };
            let price = PathPrice {
                loss,
                loss_events: 7.0 * loss,
                random_events: loss * (index % 4) as f64 / 2.0,
                rtt: 1e-3 * (2 + index) as f64,
                base_rtt: 1e-3,
                ack_loss: loss / 3.0,
            };
            (connection, price)
        };
        let mut responses = Vec::new();
        respond_together(75, ask, |_, response| responses.push(response));
        let alone = (0..75).map(ask).map(|(own, price)| own.respond(&price));
        assert_eq!(responses, alone.collect::<Vec<_>>());
    }
}
