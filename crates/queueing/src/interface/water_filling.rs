//! What each of many weighted queues would get, in one pass for them all (max-min fairness by
//! water-filling: Bertsekas and Gallager, *Data Networks*, section 6.5).

use super::Claim;

/// The queues of one tier, which have no guarantees and no priorities in the excess.
#[derive(Debug, Default)]
pub struct WaterFilling {
    /// By rising rate for each unit of weight at which a queue has all that it wants: that level,
    /// what the queues before it take, and the weights of the rest. The last level is infinite.
    steps: Vec<[f64; 3]>,
}

/// The level at which a queue has all that it wants, what it then takes, and its weight.
fn step(claim: &Claim) -> [f64; 3] {
    let weight = claim.kept * claim.discipline.scheduling.weight();
    let level = claim.taken() / weight.max(f64::MIN_POSITIVE);
    [level, claim.taken(), weight]
}

impl WaterFilling {
    /// For these queues.
    pub fn new<'a>(claims: impl Iterator<Item = Claim<'a>>) -> Self {
        let last = [f64::INFINITY, 0.0, 0.0];
        let mut steps: Vec<_> = claims.map(|claim| step(&claim)).chain([last]).collect();
        steps.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut taken, mut weights) = (0.0, 0.0);
        for step in &mut steps {
            (step[1], taken) = (taken, taken + step[1]);
        }
        for step in steps.iter_mut().rev() {
            weights += step[2];
            step[2] = weights;
        }
        Self { steps }
    }

    /// What one of them would get of `rate` if it wanted everything.
    pub fn share(&self, rate: f64, own: &Claim) -> f64 {
        let ([own_level, own_taken, own_weight], weight) =
            (step(own), own.discipline.scheduling.weight());
        // The rate that is left and the weights that share it, if the queues before a step are content.
        let shared = |&[level, taken, weights]: &[f64; 3]| match own_level < level {
            true => (rate - (taken - own_taken), weights + weight),
            false => (rate - taken, (weights - own_weight).max(0.0) + weight),
        };
        let content = self.steps.partition_point(|step| {
            let (left, weights) = shared(step);
            left > step[0] * weights
        });
        let reached = self.steps.get(content).map(shared);
        reached.map_or(0.0, |(left, weights)| weight * (left / weights).max(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::super::scheduler::share_of;
    use super::super::{Discipline, Scheduling};
    use super::*;

    #[test]
    fn agrees_with_lending_round_by_round() {
        let weights = [1.0, 3.0, 3.0, 0.5, 7.0, 2.0];
        let disciplines = weights.map(|weight| Discipline::new(Scheduling::Weight(weight)));
        for wanted in [[0.0, 9.0, 9.0, 40.0, 5.0, 0.0], [30.0; 6], [1.0; 6]] {
            let claim = |queue: usize| Claim {
                discipline: &disciplines[queue],
                wanted: wanted[queue],
                kept: [1.0, 0.9][queue % 2],
            };
            let filling = WaterFilling::new((0..6).map(claim));
            for (own, discipline) in disciplines.iter().enumerate() {
                let others = (0..6).filter(|&other| other != own).map(claim);
                let expected = share_of(100.0, discipline, others);
                assert!((filling.share(100.0, &claim(own)) - expected).abs() < 1e-9);
            }
        }
    }
}
