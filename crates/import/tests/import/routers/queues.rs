use flowplan_topology::{BitRate, Limit};

use super::*;

/// Each queue as the network file has it.
fn queues(imported: &Imported, policy: &str) -> Vec<String> {
    let mut yaml = Vec::new();
    flowplan_topology::write_yaml(&imported.network, None, &mut yaml).unwrap();
    let yaml = String::from_utf8(yaml).unwrap().replace(['"', '\''], "");
    let lines = yaml
        .lines()
        .skip_while(|line| *line != format!("  {policy}:"));
    (lines.skip_while(|line| *line != "    queues:").skip(1))
        .map_while(|line| line.strip_prefix("      - "))
        .map(String::from)
        .collect()
}

fn shape(imported: &Imported, policy: &str) -> Option<Limit> {
    let network = &imported.network;
    network.policies()[network.find_policy(policy).unwrap().index()].shape
}

/// The queues of a policy with these classes, where `A` takes AF1x and `B` takes EF.
fn cisco(version: &str, classes: &str) -> Vec<String> {
    let maps = "class-map match-any A\n match dscp af11 af12 af13\n\
                class-map match-any B\n match dscp ef\n";
    let text = format!(
        "{version}\n{maps}policy-map P\n {}\n",
        classes.replace(';', "\n ")
    );
    queues(&import(&[("r", text)]), "P")
}

const IOS: &str = "version 15.0";
const XE: &str = "version 17.3";
const XR: &str = "!! IOS XR Configuration 7.3.2";

/// A Junos router whose best effort has scheduler `s`, with these statements of class of service.
fn junos(statements: &str) -> Imported {
    let map = "scheduler-maps M forwarding-class best-effort scheduler s";
    let lines = [map].into_iter().chain(statements.split(';'));
    let text: String = lines
        .map(|it| format!("set class-of-service {it}\n"))
        .collect();
    import(&[("r", format!("set system host-name r\n{text}"))])
}

#[test]
fn a_child_policy_is_scheduled_within_its_parents_rate() {
    let expected = [
        "{name: VOICE, classes: [ef, VOICE], priority: 1, police: 10%, burst: 250ms, buffer: 64}",
        "{name: GOLD, classes: [cs3, 25, af31, 27, af32, 29, af33, 31, GOLD], weight: 20, buffer: 200}",
        "{name: SILVER, classes: [af21, af22, SILVER], weight: 30, buffer: 64, wred: [{min: 32, max: 40, drop: 10%}, {classes: [af22], min: 28, max: 40, drop: 10%}]}",
        "{name: class-default, weight: 50, buffer: 64}",
    ];
    let imported = import(&[file("ios.cfg")]);
    assert_eq!(queues(&imported, "SHAPER"), expected);
    assert_eq!(shape(&imported, "SHAPER"), Some(Limit::Rate(BitRate(1e8))));
}

#[test]
fn a_priority_rate_polices_only_under_congestion() {
    let first = |actions: &str| cisco(IOS, &format!("class B; {actions}")).remove(0);
    for (actions, expected) in [
        (
            "priority 500",
            "police: 500kbps, burst: 200ms, police_when: congested",
        ),
        (
            "priority percent 10 3000",
            "police: 10%, burst: 3000B, police_when: congested",
        ),
        (
            "priority 500; police 400000",
            "police: 400kbps, burst: 250ms, buffer",
        ),
    ] {
        assert!(first(actions).contains(expected), "{}", first(actions));
    }
}

#[test]
fn a_policer_caps_at_the_bucket_beyond_which_it_drops() {
    let sends = "exceed-action transmit violate-action drop";
    for (version, police, expected) in [
        (IOS, "8000 1500".into(), "police: 8kbps, burst: 1500B,"),
        (
            IOS,
            format!("cir 8000 bc 1500 be 500 {sends}"),
            "police: 8kbps, burst: 2000B,",
        ),
        (
            IOS,
            "cir percent 20 bc 300 ms".into(),
            "police: 20%, burst: 300ms,",
        ),
        (
            XE,
            "cir 1m pir 2m;  exceed-action drop".into(),
            "police: 1Mbps, burst: 250ms,",
        ),
        (
            XE,
            format!("cir 1m pir 2m be 9000 {sends}"),
            "police: 2Mbps, burst: 9000B,",
        ),
        (
            XE,
            "cir 1m exceed-action set-dscp-transmit af13".into(),
            "priority: 1, buffer",
        ),
        (XR, "rate 10 mbps".into(), "police: 10Mbps, buffer"),
        (
            XR,
            "rate percent 5 burst 2 kbytes".into(),
            "police: 5%, burst: 2000B,",
        ),
    ] {
        let queue = &cisco(version, &format!("class B; priority; police {police}"))[0];
        assert!(queue.contains(expected), "{police}: {queue}");
    }
}

#[test]
fn queues_share_a_level_and_keep_their_shapers() {
    let classes = "class A; priority level 3; shape average percent 10;class B; priority level 3";
    let queues = cisco(XR, classes);
    assert!(queues[0].contains("priority: 1, shape: 10%"), "{queues:?}");
    assert!(queues[1].contains("priority: 1,"), "{queues:?}");
}

#[test]
fn stated_wred_thresholds_win_over_the_platforms() {
    let of = |version, actions: &str| {
        let queue = cisco(
            version,
            &format!("class A; bandwidth percent 100; {actions}"),
        )
        .remove(0);
        queue[queue.find("wred").unwrap()..].to_owned()
    };
    assert_eq!(
        of(
            IOS,
            "random-detect dscp-based; random-detect dscp af13 5 15 4; random-detect ecn"
        ),
        "wred: [{min: 32, max: 40, drop: 10%}, {classes: [af12], min: 28, max: 40, drop: 10%}, \
         {classes: [af13], min: 5, max: 15, drop: 25%}], ecn: true}"
    );
    assert_eq!(
        of(XE, "queue-limit 400 packets; random-detect"),
        "wred: [{min: 110, max: 200, drop: 10%}]}"
    );
    assert_eq!(
        of(XR, "random-detect dscp af12,af13 10 ms 20 ms"),
        "wred: [{classes: [af12, af13], min: 10ms, max: 20ms, drop: 10%}]}"
    );
    assert_eq!(
        of(XR, "random-detect 100 packets 1 mbytes"),
        "wred: [{min: 25KiB, max: 1MB, drop: 10%}]}"
    );
}

#[test]
fn a_discard_class_is_traced_to_the_code_points_that_get_it() {
    let text = format!(
        "{XR}\nclass-map match-any RED\n match dscp af13\npolicy-map IN\n class RED\n  \
         set discard-class 1\npolicy-map P\n class class-default\n  \
         random-detect discard-class 1 1 ms 2 ms\n  random-detect discard-class 0 5 ms 9 ms\n"
    );
    let queue = queues(&import(&[("r", text)]), "P").remove(0);
    let expected =
        "wred: [{min: 5ms, max: 9ms, drop: 10%}, {classes: [af13], min: 1ms, max: 2ms, drop: 10%}]";
    assert!(queue.contains(expected), "{queue}");
}

#[test]
fn a_junos_drop_profile_is_for_its_loss_priority() {
    let imported = junos(
        "classifiers dscp C forwarding-class best-effort loss-priority high code-points cs1;\
         drop-profiles early interpolate fill-level [ 10 50 ];\
         drop-profiles early interpolate drop-probability [ 0 100 ];\
         drop-profiles late fill-level 60 drop-probability 5;\
         drop-profiles late fill-level 90 drop-probability 20;\
         schedulers s buffer-size percent 40;schedulers s explicit-congestion-notification;\
         schedulers s drop-profile-map loss-priority any protocol any drop-profile late;\
         schedulers s drop-profile-map loss-priority high protocol any drop-profile early",
    );
    let expected = "buffer: 40ms, wred: [{min: 24ms, max: 36ms, drop: 20%}, \
                    {classes: [cs1], min: 4ms, max: 20ms, drop: 100%}], ecn: true}";
    let queue = queues(&imported, "M").remove(0);
    assert!(queue.ends_with(expected), "{queue}");
    crate::assert_says(account(&imported), "drop profiles, as one straight line");
}

#[test]
fn a_junos_rate_is_a_guarantee_a_shaper_or_a_policer() {
    for (rate, expected) in [
        (
            "percent 30;schedulers s excess-rate percent 5",
            "guarantee: 30%",
        ),
        ("percent 30 exact", "shape: 30%"),
        ("5m rate-limit", "police: 5Mbps"),
    ] {
        let queue = queues(&junos(&format!("schedulers s transmit-rate {rate}")), "M").remove(0);
        assert!(queue.contains(expected), "{queue}");
    }
}

#[test]
fn a_shaper_on_an_interface_makes_a_policy_of_its_own() {
    let mut files = VENDORS.map(file);
    let plain = "ge-* { scheduler-map worked; }";
    let shaped =
        format!("{plain} ge-0/0/1 {{ shaping-rate 55m; }} et-0/0/0 {{ shaping-rate 4g; }}");
    files[2].1 = files[2].1.replace(plain, &shaped);
    let imported = import(&files);
    assert_eq!(shape(&imported, "worked"), None);
    assert_eq!(
        queues(&imported, "worked@55Mbps"),
        queues(&imported, "worked")
    );
    let rates: Vec<_> = imported.network.service_rates().map(|it| it.0).collect();
    assert_eq!(rates, [20e9, 20e9, 100e6, 55e6, 100e9, 4e9]);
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

#[test]
fn junos_queues_by_its_classifier() {
    let imported = import(&[file("junos.conf")]);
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

#[test]
fn a_profile_for_unmarked_packets_alone_names_their_class_once() {
    let queue = cisco(XR, "class class-default; random-detect dscp 0 1 ms 2 ms").remove(0);
    assert!(
        queue.contains("wred: [{classes: [default], min: 1ms"),
        "{queue}"
    );
}

#[test]
fn a_junos_classifier_counts_only_on_an_interface() {
    let unused = "scheduler-maps M forwarding-class expedited-forwarding scheduler s;\
        classifiers dscp C forwarding-class expedited-forwarding loss-priority low code-points ef;\
        schedulers s priority low;interfaces ge-0/0/0 scheduler-map M";
    let has_ef = |imported: &Imported| queues(imported, "M")[1].contains("[ef,");
    assert!(!has_ef(&junos(unused)));
    crate::assert_says(account(&junos(unused)), "on no interface:\n    r:4\n");
    let used = format!("{unused};interfaces ge-0/0/1 unit 0 classifiers dscp C");
    assert!(has_ef(&junos(&used)));
}

#[test]
fn a_junos_name_that_is_not_defined_gets_a_remark() {
    for statement in [
        "interfaces ge-0/0/0 scheduler-map TYPO",
        "interfaces ge-0/0/0 output-traffic-control-profile TYPO",
        "interfaces ge-0/0/0 unit 0 classifiers dscp TYPO",
        "traffic-control-profiles T scheduler-map TYPO",
        "scheduler-maps M forwarding-class network-control scheduler TYPO",
    ] {
        let imported = junos(&format!("schedulers s priority low;{statement}"));
        crate::assert_says(account(&imported), "define, which are left out:\n    r:4\n");
    }
}
