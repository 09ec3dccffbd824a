//! A drop profile: how much is dropped at each level of a queue, as the nearest straight line.

/// Fill levels and drop probabilities, in percent.
#[derive(Default)]
pub(super) struct Curve {
    fills: Vec<u8>,
    drops: Vec<u8>,
    /// Whether lines join its points, from (0, 0) to (100, 100). Otherwise they are steps.
    is_interpolated: bool,
}

/// Drops rise from 0 at `min` to `drop` at `max`, and are total beyond. All are fractions.
pub(super) struct Line {
    pub min: f64,
    pub max: f64,
    pub drop: f64,
    /// Whether the curve is just this.
    pub is_exact: bool,
}

impl Curve {
    pub fn read(&mut self, words: &[&str]) {
        self.is_interpolated |= words.first() == Some(&"interpolate");
        for pair in words.windows(2) {
            match (pair[0], pair[1].parse()) {
                ("fill-level", Ok(percent @ 0..=100)) => self.fills.push(percent),
                ("drop-probability", Ok(percent @ 0..=100)) => self.drops.push(percent),
                _ => {}
            }
        }
    }

    /// From where drops begin to the last point given, or the first at which all is dropped.
    /// There is none if nothing is dropped early.
    pub fn line(&self) -> Option<Line> {
        let mut points: Vec<_> = (self.fills.iter().copied().zip(self.drops.clone())).collect();
        points.sort_unstable();
        points.dedup();
        if self.is_interpolated {
            points.insert(0, (0, 0));
            if points.iter().all(|point| point.1 == 0) {
                points.push((100, 100));
            }
        }
        let first = points.iter().position(|point| point.1 > 0)?;
        let total = points.iter().position(|point| point.1 == 100);
        let last = total.or(points.iter().rposition(|point| point.1 > 0))?;
        let (max, drop) = points[last];
        let fraction = |percent: u8| f64::from(percent) / 100.0;
        Some(Line {
            min: fraction(points[first - usize::from(self.is_interpolated)].0),
            max: fraction(max),
            drop: fraction(drop),
            is_exact: first == last && (drop == 100 || max == 100),
        })
    }
}
