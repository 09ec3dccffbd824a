//! Shapers, guarantees, WRED and lossy links, added to a network that has been drawn.

use super::policies::Policy;
use crate::dice::Dice;

pub(super) fn add(
    dice: &mut Dice,
    policies: &mut [Policy],
    links: &mut [String],
    flows: &mut [String],
) {
    for policy in policies {
        if dice.chance(0.3) {
            policy.shape = Some(dice.uniform(5.0, 100.0));
        }
        for queue in &mut policy.queues {
            rates(dice, queue);
            if dice.chance(0.5) {
                wred(dice, queue);
            }
        }
    }
    let (framed, lossy) = (dice.pick(&[0.0, 0.3, 1.0]), dice.pick(&[0.0, 0.0, 0.3]));
    for link in links {
        if dice.chance(framed) {
            *link += &format!(", overhead: {}", dice.pick(&[4, 18, 38]));
        }
        if dice.chance(lossy) {
            *link += &format!(", loss: {:.7}", dice.magnitude(1e-6, 0.05));
        }
    }
    for flow in flows {
        if dice.chance(0.3) && !flow.contains("type: calls") {
            *flow = flow
                .replace("class: default", "class: excess")
                .replace("class: business", "class: scavenger");
        }
        if dice.chance(0.5) && !flow.contains("type:") {
            *flow = flow.replace("packet_size: 1000", "packet_size: imix");
        }
    }
}

fn rates(dice: &mut Dice, queue: &mut String) {
    if dice.chance(0.25) {
        *queue += &format!(", shape: {:.0}%", dice.uniform(2.0, 100.0));
    }
    if queue.contains("police") && dice.chance(0.5) {
        *queue += ", police_when: congested";
    }
    if queue.contains("police") && dice.chance(0.5) {
        *queue += &format!(", burst: {:.0}ms", dice.magnitude(1.0, 500.0));
    }
    if queue.contains("weight") && dice.chance(0.4) {
        *queue += &format!(", guarantee: {:.0}%", dice.uniform(2.0, 50.0));
        if dice.chance(0.3) {
            *queue += ", excess_priority: 1";
        }
    }
    if dice.chance(0.3) {
        *queue = queue.replace("priority: 2", "priority: 1");
    }
}

/// The classes `excess` and `scavenger` fall into the default queue.
fn wred(dice: &mut Dice, queue: &mut String) {
    let (unit, scale) = if dice.chance(0.5) {
        ("ms", dice.magnitude(5.0, 100.0))
    } else {
        ("", dice.magnitude(20.0, 1000.0))
    };
    let mut profiles = Vec::new();
    for classes in ["", "classes: [excess], ", "classes: [scavenger], "] {
        if (classes.is_empty() || queue.contains("name: default")) && dice.chance(0.8) {
            let max = scale * dice.uniform(0.3, 1.0);
            let min = max * dice.uniform(0.1, 1.1).min(1.0);
            let drop = dice.pick(&[2, 10, 10, 100]);
            profiles.push(format!(
                "{{{classes}min: {min:.0}{unit}, max: {max:.0}{unit}, drop: {drop}%}}"
            ));
        }
    }
    if !profiles.is_empty() {
        *queue += &format!(
            ", wred: [{}], ecn: {}",
            profiles.join(", "),
            dice.chance(0.3)
        );
    }
}
