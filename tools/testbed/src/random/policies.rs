//! One policy for each kind of scheduler.

use super::links::draw_buffer;
use crate::dice::Dice;

pub(super) const CLASSES: [&str; 4] = ["voice", "video", "business", "default"];

/// Each policy's name, how many of its queues have priority, and the chance that one is policed.
pub(super) const KINDS: [(&str, usize, f64); 4] = [
    ("priority", 4, 0.0),
    ("wfq", 0, 0.0),
    ("llq", 1, 0.0),
    ("policed", 2, 0.6),
];

#[derive(Clone, Debug)]
pub(super) struct Policy {
    pub name: &'static str,
    /// Its parent shaper, in percent.
    pub shape: Option<f64>,
    pub queues: Vec<String>,
}

pub(super) fn draw(dice: &mut Dice) -> Vec<Policy> {
    let mut policies = Vec::new();
    for (name, priority_queues, policed) in KINDS {
        let mut queues = Vec::new();
        for (rank, class) in CLASSES.into_iter().enumerate() {
            let mut fields = format!("name: {class}");
            if class != "default" {
                // A class without a queue of its own falls into the default one.
                if rank > 0 && dice.chance(0.25) {
                    continue;
                }
                fields += &format!(", classes: [{class}]");
            }
            fields += &if rank < priority_queues {
                format!(", priority: {}", rank + 1)
            } else {
                format!(", weight: {:.0}", dice.magnitude(1.0, 100.0))
            };
            if dice.chance(policed) {
                fields += &format!(", police: {:.0}%", dice.uniform(2.0, 100.0));
            }
            if dice.chance(0.3) {
                fields += &format!(", buffer: {}", draw_buffer(dice));
            }
            queues.push(fields);
        }
        policies.push(Policy {
            name,
            shape: None,
            queues,
        });
    }
    policies
}
