//! What a list of links says beside its figures: in blanks, dates, sections, prose and footnotes.

use super::*;

/// The links that are read of a list with these further headings, and these cells for `a` to `b`.
#[track_caller]
fn link(headings: &str, cells: &str) -> (String, String) {
    let imported = read(format!("from,to,{headings}\na,b,{cells}\n"));
    let account = imported.summary.to_string();
    let to_check = account.split_once("To check").unwrap_or_default().1;
    (links(&imported).join(", "), to_check.into())
}

/// The far ends of the links that are kept.
#[track_caller]
fn kept(text: &str) -> String {
    links(&read(text)).iter().map(|link| &link[2..3]).collect()
}

#[test]
fn a_committed_rate_may_be_a_share_of_the_port() {
    for (headings, cells) in [
        ("Port speed (Gbps),CIR (%)", "10,20"),
        ("Speed,Commit", "10G,20%"),
        ("Speed,committed_%", "10000,20"),
    ] {
        assert_says(link(headings, cells).0, "a>b 2 Gbps");
    }
    assert_says(
        refusal("from,to,CIR (%)\na,b,20", &Demands::Included),
        "no share of one port speed",
    );
}

#[test]
fn the_capacity_of_today_wins_and_any_other_slower_one_is_told() {
    for today in [
        "Current capacity (Gbps)",
        "\"Capacity (Gbps, actual)\"",
        "effective_capacity_gbps",
    ] {
        assert_says(
            link(&format!("Capacity (Gbps),{today}"), "100,10").0,
            "a>b 10 Gbps",
        );
    }
    let (read, to_check) = link("Capacity (Gbps),Lit capacity (Gbps)", "100,10");
    assert_says(read, "a>b 100 Gbps");
    assert_says(to_check, "Lit capacity (Gbps)");
}

#[test]
fn a_blank_among_ticks_is_no_and_among_words_is_told() {
    let list = |heading: &str, cells: [&str; 3]| {
        let [b, c, d] = cells;
        format!("from,to,capacity,{heading}\na,b,1G,{b}\na,c,1G,{c}\na,d,1G,{d}")
    };
    assert_eq!(kept(&list("Active", ["x", "", "✓"])), "bd");
    assert_eq!(kept(&list("Planned", ["x", "", ""])), "cd");
    let yes_or_blank = list("In service", ["yes", "", "yes"]);
    assert_says(
        refusal(&yes_or_blank, &Demands::Included),
        "--out-of-service blank",
    );
    let mut options = options();
    options.out_of_service = vec!["blank".into()];
    assert_eq!(
        links(&read_with(yes_or_blank, &Demands::Included, &options)).len(),
        2
    );
    let words = list("Status", ["up", "", "down"]);
    assert_eq!(kept(&words), "bc");
    assert_says(
        read(words).summary,
        "`Status` is blank, and read as working",
    );
}

#[test]
fn a_link_is_out_before_its_first_day_and_after_its_last() {
    let list = |heading: &str| {
        format!("from,to,capacity,{heading}\na,b,1G,2001-03-01\na,c,1G,01/03/2150\na,d,1G,")
    };
    for ends in [
        "Decommissioned On",
        "termination_date",
        "CeaseDate",
        "Decommissioned",
        "End of service date",
    ] {
        assert_eq!(kept(&list(ends)), "cd", "{ends}");
    }
    for starts in [
        "Install date",
        "In-service date",
        "RFS date",
        "Go-live date",
    ] {
        assert_eq!(kept(&list(starts)), "bd", "{starts}");
    }
    for neither in ["Contract end date", "Last audit date", "End date"] {
        assert_eq!(kept(&list(neither)), "bcd", "{neither}");
    }
    assert_says(link("capacity,Cease date", "1G,Q3").1, "`Q3` on line 2");
}

#[test]
fn a_row_that_heads_a_section_is_the_status_of_its_links() {
    for text in [
        "from,to,capacity\na,b,1G\nPlanned,,\na,c,1G\nMetro,,\na,d,1G",
        "from,to,capacity\na,b,1G\n# decommissioned links\na,c,1G\n# in service\na,d,1G",
        "Proposed circuits\nfrom,to,capacity\na,c,1G\nExisting\nfrom,to,capacity\na,b,1G\na,d,1G",
    ] {
        assert_eq!(kept(text), "bd", "{text}");
    }
    assert_eq!(kept("Planned network\nfrom,to,capacity\na,b,1G"), "b");
    let remark = "from,to,capacity\na,b,1G\n# the links below are planned for next year\na,c,1G";
    assert_says(read(remark).summary, "may say that some are not in service");
}

#[test]
fn a_status_is_in_service_only_if_all_its_words_say_so() {
    for (heading, up, down) in [
        ("Statut", "en service", "hors service"),
        ("Zustand", "in Betrieb", "außer Betrieb"),
        ("Estado", "activo", "fuera de servicio"),
    ] {
        assert_eq!(
            kept(&format!(
                "from,to,capacity,{heading}\na,b,1G,{up}\na,c,1G,{down}"
            )),
            "b"
        );
    }
    for unclear in [
        "ready for service",
        "pre-production",
        "formerly active",
        "ikke i drift",
    ] {
        let text = format!("from,to,capacity,status\na,b,1G,{unclear}");
        assert_says(refusal(&text, &Demands::Included), "--in-service");
    }
}

#[test]
fn a_speed_among_other_words_is_told_and_a_part_is_never_the_whole() {
    assert_says(link("capacity", "half STM-1").0, "a>b 77.76 Mbps");
    for part in [
        "1/2 STM-1",
        "partial DS3",
        "sub-rate 10GE",
        "100G (2 of 4 lit)",
        "50% 10G",
    ] {
        assert_says(
            refusal(&format!("from,to,capacity\na,b,{part}"), &Demands::Included),
            "capacity",
        );
    }
    for mobile in ["4G backup", "5G backhaul", "4G"] {
        assert_says(link("Description", mobile).0, "a>b 1 Gbps");
    }
    let (read, to_check) = link("Description", "4G backup at 50 Mbps");
    assert_says(read, "a>b 50 Mbps");
    assert_says(to_check, "picked from among other words");
}

#[test]
fn a_round_trip_counts_wherever_it_is_stated() {
    assert_says(link("Latency (ms),Latency type", "20,RTT").0, " 10 ms");
    for text in [
        "from,to,capacity,Delay (ms)*\na,b,1G,20\n* round trip",
        "Latencies are RTT\nfrom,to,capacity,Delay (ms)*\na,b,1G,20",
    ] {
        assert_says(
            refusal(text, &Demands::Included),
            "--column 'Delay (ms)*=rtt'",
        );
        for (meaning, delay) in [("rtt", " 10 ms"), ("delay", " 20 ms")] {
            let mut options = options();
            options.columns = vec![("Delay (ms)*".into(), meaning.into())];
            assert_says(
                &links(&read_with(text, &Demands::Included, &options))[0],
                delay,
            );
        }
    }
    let both = read("Capacity of both directions\nfrom,to,capacity\na,b,2G");
    assert_says(both.summary, "line 1 speaks of both directions");
}

#[test]
fn commas_that_a_spreadsheet_adds_to_a_pyntm_file_change_nothing() {
    let text = sample("pyntm.csv");
    for added in [",,\n", ",checked\n"] {
        assert_eq!(
            read(text.replace('\n', added)).network,
            read(&*text).network
        );
    }
}

#[test]
fn the_whole_heading_and_the_whole_name_count() {
    assert_says(link("Latency A-B-A (ms)", "20").0, " 10 ms");
    assert_says(link("LinkMbps", "400").0, "a>b 400 Mbps");
    assert_says(link("name", "old link (not in use)").1, "not in use");
    let both = read("from,to\na,b\nb.example.net,c\nb.example.org,d");
    assert_says(both.summary, "b and b.example.net");
}
