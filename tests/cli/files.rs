//! No output replaces another file by accident, and an interrupted run leaves nothing.

use std::fs;

use crate::support::Sandbox;

/// `ring.csv`, whose 870 flows of gravity traffic go to a CSV beside the network.
fn ring() -> Sandbox {
    let links = (0..30).map(|node| format!("n{node},n{},10G\n", (node + 1) % 30));
    Sandbox::with(
        "ring.csv",
        format!("from,to,capacity\n{}", String::from_iter(links)),
    )
}

fn files(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn a_network_never_takes_the_flow_file_of_another() {
    let sandbox = ring();
    sandbox.write("more.csv", "from,to,rate\nn0,n1,5Gbps\n");
    sandbox
        .run("import ring.csv --gravity 10G --out ring.yaml")
        .exits(0);
    let before = sandbox.read("ring.flows.csv");
    sandbox
        .run("size ring.yaml --flows more.csv --out ring.yml")
        .exits(0)
        .complains("ring.yml.flows.csv");
    sandbox
        .run("import ring.csv --gravity 99G --out ring.v2")
        .exits(0);
    assert_eq!(sandbox.read("ring.flows.csv"), before);
    sandbox.run("check ring.yml").prints("871 flows");
}

#[test]
fn a_network_that_is_written_again_keeps_its_flow_file() {
    let sandbox = ring();
    for name in ["plan.yaml", "it's#1,[a].yaml"] {
        for total in ["10G", "20G"] {
            sandbox
                .run(&format!("import ring.csv --gravity {total} --out {name}"))
                .exits(0);
        }
    }
    let expected = [
        "it's#1,[a].flows.csv",
        "it's#1,[a].yaml",
        "plan.flows.csv",
        "plan.yaml",
        "ring.csv",
    ];
    assert_eq!(files(&sandbox, ""), expected);
}

#[test]
fn a_copy_of_a_network_keeps_its_traffic_when_the_original_is_written_again() {
    let sandbox = ring();
    sandbox
        .run("import ring.csv --gravity 10G --out ring.yaml")
        .exits(0);
    sandbox.write("ring.yaml.bak", sandbox.read("ring.yaml"));
    let before = sandbox.read("ring.flows.csv");
    sandbox
        .run("import ring.csv --gravity 99G --out ring.yaml")
        .exits(0);
    assert_eq!(sandbox.read("ring.flows.csv"), before);
    assert_ne!(sandbox.read("ring.yaml.flows.csv"), before);
}

#[test]
fn a_report_and_a_flow_file_do_not_replace_each_other() {
    let sandbox = ring();
    sandbox
        .run("import ring.csv --gravity 10G --out ring.yaml")
        .exits(0);
    sandbox
        .run("size ring.yaml --out sized.yaml --report sized.flows.csv")
        .exits(0);
    sandbox.run("check sized.yaml").exits(0).prints("870 flows");
    assert!(
        sandbox
            .read("sized.flows.csv")
            .starts_with("name,from,to,old_capacity_bps")
    );
}

#[test]
fn one_file_by_two_paths_is_refused_before_anything_is_written() {
    let sandbox = ring();
    sandbox
        .run("import ring.csv --gravity 10G --out ring.yaml")
        .exits(0);
    fs::create_dir(sandbox.path("runs")).unwrap();
    let before = files(&sandbox, "");
    for (command, complaint) in [
        (
            "sweep ring.yaml --checkpoint runs/../result.json --out result.json",
            "another output",
        ),
        (
            "size ring.yaml --out sized.yaml --report runs/../sized.yaml",
            "another output",
        ),
        ("size ring.yaml --out -", "another output"),
        (
            "sweep ring.yaml --checkpoint runs/../ring.flows.csv",
            "an input",
        ),
        (
            "size ring.yaml --out sized.yaml --report ring.flows.csv",
            "an input",
        ),
        (
            "size ring.yaml --out sized.yaml --report nowhere/report.json",
            "nowhere",
        ),
    ] {
        sandbox.run(command).exits(2).complains(complaint);
        assert_eq!(files(&sandbox, ""), before);
    }
}

/// The report goes to a pipe that nobody reads, so the run waits there with its network drafted.
#[cfg(unix)]
#[test]
fn an_interrupted_run_leaves_nothing() {
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let sandbox = ring();
    sandbox
        .run("import ring.csv --gravity 10G --out ring.yaml")
        .exits(0);
    fs::create_dir(sandbox.path("out")).unwrap();
    let growths = Vec::from_iter((1..=600).map(|step| (f64::from(step) / 600.0).to_string()));
    let size = format!(
        "size ring.yaml --growth {} --out out/sized.yaml --format json",
        growths.join(",")
    );
    let mut child = sandbox
        .command(&size)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut report = child.stdout.take().unwrap();
    report.read_exact(&mut [0; 10]).unwrap();
    let kill = Command::new("sh")
        .args(["-c", &format!("kill -TERM {}", child.id())])
        .status();
    assert!(kill.unwrap().success());
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!(files(&sandbox, "out"), [""; 0]);
}

#[cfg(target_os = "linux")]
#[test]
fn flows_that_do_not_fit_in_memory_are_refused() {
    let sandbox = Sandbox::with("net.yaml", "links: [{from: a, to: b, capacity: 1G}]");
    sandbox.write(
        "flows.csv",
        format!("from,to,rate\n{}", "a,b,1\n".repeat(4_900_000)),
    );
    let script = "ulimit -v 1000000; exec \"$0\" solve net.yaml --flows flows.csv --threads 1";
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_flowplan")])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        message.contains("flows.csv: its flows need about 2.0 GB"),
        "{message}"
    );
    assert_eq!(output.status.code(), Some(2));
}
