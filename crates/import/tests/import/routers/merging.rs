use super::*;
use crate::{assert_says, interfaces};

#[test]
fn the_database_gives_the_links_and_the_others_fill_them_in() {
    let fibre = "from,to,length (km),srlg\nCORE,peer.example.net,200,duct\nedge,nowhere,1,\n";
    let sites = "router;lat;lon\nedge;48,5;2,25\n";
    let mut files = Vec::from(VENDORS.map(file));
    files.extend([
        file("isis.txt"),
        ("fibre.csv".into(), fibre.into()),
        ("sites.csv".into(), sites.into()),
    ]);
    let imported = import(&files);
    let expected = [
        "core>edge 10 Gbps 1.5 ms 100",
        "edge>core 20 Gbps 1.5 ms 30",
        "core>peer 100 Gbps 1 ms 20",
        "peer>core 100 Gbps 1 ms 25",
    ];
    assert_eq!(interfaces(&imported), expected);
    let network = &imported.network;
    assert_eq!(
        network.policies()[network.interfaces()[0].policy.index()].name,
        "CORE"
    );
    assert_eq!(
        network.links()[1].interface_names[1].as_deref(),
        Some("et-0/0/0.0")
    );
    assert_eq!(network.nodes()[1].coordinates.unwrap().lat, 48.5);
    assert!(network.find_srlg("duct").is_some());
    assert_says(
        account(&imported),
        "configured, but not in the database:\n    ios.cfg:42\n",
    );
    assert_says(
        &imported.summary,
        "names in fibre.csv that no router has: 1 (nowhere)",
    );
}

#[test]
fn a_table_of_other_routers_is_refused() {
    let table = ("fibre.csv".into(), "from,to,km\nx,y,5\n".into());
    assert_says(
        try_import(&[file("ios.cfg"), table]).unwrap_err(),
        "fibre.csv: it names none of the routers",
    );
}
