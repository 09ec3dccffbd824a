use flowplan_topology::Service;

use super::*;

/// Each queue as `classes service cap buffer`.
fn queues(imported: &Imported, policy: &str) -> Vec<String> {
    let mut yaml = Vec::new();
    flowplan_topology::write_yaml(&imported.network, None, &mut yaml).unwrap();
    let yaml = String::from_utf8(yaml).unwrap();
    let lines = yaml
        .lines()
        .skip_while(|line| *line != format!("  {policy}:"))
        .skip(2);
    lines
        .map_while(|line| line.strip_prefix("      - "))
        .map(|line| line.replace(['"', '\''], ""))
        .collect()
}

fn weights(imported: &Imported, policy: &str) -> Vec<f64> {
    let network = &imported.network;
    let policy = &network.policies()[network.find_policy(policy).unwrap().index()];
    let weight = |service| {
        if let Service::Weight(weight) = service {
            weight
        } else {
            0.0
        }
    };
    policy
        .queues
        .iter()
        .map(|queue| weight(queue.service))
        .collect()
}

#[test]
fn a_child_policy_is_scheduled_within_its_parents_rate() {
    let expected = [
        "{name: VOICE, classes: [ef, VOICE], priority: 1, police: 10%, buffer: 64}",
        "{name: GOLD, classes: [cs3, 25, af31, 27, af32, 29, af33, 31, GOLD], weight: 20, buffer: 200}",
        "{name: SILVER, classes: [af21, af22, SILVER], weight: 30, buffer: 64}",
        "{name: class-default, weight: 50, buffer: 64}",
    ];
    assert_eq!(queues(&import(&[file("ios.cfg")]), "SHAPER"), expected);
}

/// IOS 15.0 was measured at 20, 30 and 50; IOS-XE shares the unallocated half equally.
#[test]
fn ios_and_ios_xe_share_the_excess_differently() {
    let policy =
        "policy-map P\n class A\n  bandwidth percent 20\n class B\n  bandwidth percent 30\n";
    let on = |version| {
        weights(
            &import(&[("r", format!("version {version}\n{policy}"))]),
            "P",
        )
    };
    assert_eq!(on("15.0"), [20.0, 30.0, 50.0]);
    assert_eq!(on("17.3"), [36.67, 46.67, 16.67]);
}

#[test]
fn ios_xr_queues_by_the_class_that_the_input_sets() {
    let expected = [
        "{name: TC7, classes: [ef, TC7], priority: 1, buffer: 256kB}",
        "{name: BULK, classes: [cs1, 9, af11, BULK], weight: 25, buffer: 10ms}",
        "{name: class-default, weight: 75, buffer: 75ms}",
    ];
    assert_eq!(queues(&import(&[file("ios-xr.cfg")]), "CORE"), expected);
}

/// Juniper's worked example gives 566.67, 283.33, 100 and 50 Mbit/s of 1 Gbit/s.
#[test]
fn junos_gives_the_excess_to_the_highest_priority() {
    let imported = import(&[file("junos.conf")]);
    assert_eq!(weights(&imported, "worked"), [56.67, 28.33, 10.0, 5.0]);
    let queues = queues(&imported, "worked");
    assert!(
        queues[1].contains("classes: [af11, af12, assured-forwarding]"),
        "{queues:?}"
    );
    assert!(
        queues[3].contains("classes: [cs6, network-control]"),
        "{queues:?}"
    );
}

#[test]
fn each_policy_is_on_its_own_direction() {
    let network = import(&VENDORS.map(file)).network;
    let policies = network
        .interfaces()
        .iter()
        .map(|it| &*network.policies()[it.policy.index()].name);
    assert_eq!(
        policies.collect::<Vec<_>>(),
        ["fifo", "CORE", "SHAPER", "worked", "fifo", "fifo"]
    );
}

#[test]
fn policies_of_one_name_are_shared_only_if_they_are_alike() {
    let router = |name, share| {
        (
            name,
            format!("policy-map P\n class class-default\n  queue-limit {share}\n"),
        )
    };
    let network = import(&[router("a", 10), router("b", 10), router("c", 20)]).network;
    let names: Vec<_> = network
        .policies()
        .iter()
        .map(|policy| &*policy.name)
        .collect();
    assert_eq!(names, ["fifo", "P", "P@c"]);
}
