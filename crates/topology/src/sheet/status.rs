//! Whether a link, a node or a flow is in service.

use std::sync::LazyLock;
use std::time::{SystemTime, UNIX_EPOCH};

use rustc_hash::FxHashSet;

use super::terms::{Term, words};
use super::{Heading, parse_stamp};

/// What a status says of today.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It carries traffic.
    InService,
    /// It carries traffic only when something else fails.
    Standby,
    /// It carries nothing: not yet, not now, or no longer.
    OutOfService,
}

const IN_SERVICE: &str = "active up live inservice operational operating production prod enabled enable \
    connected connect installed provisioned commissioned online on ok working running lit used inuse \
    existing current deployed established full normal ready delivered activated present built \
    complete completed accepted billing healthy alive good primary actif aktiv activo ativo attivo actief";
/// What may stand beside those without changing them.
const FILLERS: &str = "in en em im is and since fully currently link line circuit port admin oper \
    protected unprotected carrying traffic";
const STANDBY: &str = "standby backup protection protect secondary";
const NOT_YET: &str = "planned planning plan proposed future ordered order pending provisioning construction \
    design designed draft reserved staged staging requested quoted forecast awaiting scheduled candidate \
    prévu planifié geplant planificado previsto planejado pianificato gepland bau";
const NOT_NOW: &str = "down offline off inactive disabled disable errdisabled shutdown shut admindown failed \
    failure faulty fault broken cut outage maintenance suspended dormant testing notpresent notconnect \
    notconnected lowerlayerdown oos unused unlit drained unavailable \
    inactif inaktiv inactivo inativo inattivo inactief";
const NO_LONGER: &str = "decommissioned decommission decommissioning decom decomm decommed deprovisioning \
    deprovisioned retired removed deleted cancelled canceled terminated ceased cease disconnected \
    disconnect deactivated expired abandoned obsolete withdrawn dismantled closed \
    résilié stillgelegt gekündigt baja desativado dismesso";
const SERVICE: &str = "service use betrieb servicio serviço servizio bedrijf";
const NEGATIONS: &str = "not no non out never hors außer ausser nicht fuera fora fuori buiten niet";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| word == known)
}

fn any_of(words: &[String], list: &str) -> bool {
    words.iter().any(|word| is_among(word, list))
}

/// Words that mean the same in a remark as in a status.
const HINTS: &str = "planned proposed future construction decommissioned retired ceased cancelled canceled shutdown";

/// Whether any word of a text is about status. Every cell that is left out is asked, so it is quick.
fn has_known_word(text: &str) -> bool {
    static KNOWN: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let lists = [IN_SERVICE, STANDBY, NOT_YET, NOT_NOW, NO_LONGER, SERVICE];
        lists.iter().flat_map(|list| list.split(' ')).collect()
    });
    let text = text.to_ascii_lowercase();
    text.split(|c: char| !c.is_alphanumeric())
        .any(|word| KNOWN.contains(word))
}

/// Whether a cell is a mark, whose opposite is a blank.
pub fn is_tick(cell: &str) -> bool {
    ["x", "X", "*", "•", "●", "✓", "✔", "✅", "☑", "√"].contains(&cell.trim_end_matches('\u{fe0f}'))
}

/// Whether a date has come; nothing if it is no date, or that depends on which of day and month is first.
fn has_come(cell: &str) -> Option<bool> {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).ok()?;
    // A quarter or a half, as in `Q3 2031`, counts as its year.
    let year = match cell.as_bytes() {
        [b'Q' | b'H', b'1'..=b'4', b' ' | b'/' | b'-', ..] => &cell[3..],
        _ => cell,
    };
    let date = match year.parse::<u16>() {
        Ok(1970..=2200) => [format!("{year}-01-01"), format!("{year}-12-31")],
        _ => [cell.into(), cell.into()],
    };
    let mut readings = (date.iter().zip([true, false]))
        .filter_map(|(date, is_day_first)| parse_stamp(date, is_day_first))
        .map(|seconds| seconds <= now.as_secs_f64());
    let first = readings.next()?;
    readings.all(|other| other == first).then_some(first)
}

/// The yes or no that a cell is, if it is one.
pub fn truth(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "1" | "1.0" | "true" | "yes" | "y" | "oui" | "ja" | "si" | "sí" | "sim" => Some(true),
        "0" | "0.0" | "false" | "no" | "n" | "non" | "nein" | "não" => Some(false),
        "✗" | "✘" | "❌" | "☐" => Some(false),
        _ => is_tick(cell).then_some(true),
    }
}

impl Status {
    /// What these words say; nothing if they are unknown, or say two things.
    pub fn of(text: &str) -> Option<Self> {
        let mut words = has_known_word(text).then(|| words(text))?;
        if let Some(at) = words.iter().position(|word| is_among(word, SERVICE)) {
            words[at] = "inservice".into();
        }
        let is_negated = any_of(&words, NEGATIONS);
        let is_coming = any_of(&words, NOT_YET) || any_of(&words, "be will");
        let (works, is_gone) = (any_of(&words, IN_SERVICE), any_of(&words, NO_LONGER));
        let is_idle = is_gone || any_of(&words, NOT_YET) || any_of(&words, NOT_NOW);
        match (works, is_idle) {
            // A link that is yet to be taken out may still work.
            _ if is_coming && (is_gone || any_of(&words, "maintenance outage upgrade")) => None,
            (true, false) if is_negated || is_coming => Some(Self::OutOfService),
            (false, true) if !is_negated => Some(Self::OutOfService),
            // `up/down` is an interface that is enabled and has no line.
            (true, true) => (words.len() == 2 && any_of(&words, "down order hold"))
                .then_some(Self::OutOfService),
            (_, false) if any_of(&words, STANDBY) => Some(Self::Standby),
            // Any other word could take it back, as in `partly up` and `ready for service`.
            (true, false) => (words.iter())
                .all(|word| {
                    is_among(word, IN_SERVICE)
                        || is_among(word, FILLERS)
                        || word.parse::<u32>().is_ok()
                })
                .then_some(Self::InService),
            _ => None,
        }
    }

    /// Whether prose, such as a label or a remark, says that something is not built yet or is gone.
    pub fn is_hinted_at(text: &str) -> bool {
        if !has_known_word(text) {
            return false;
        }
        let words = words(text);
        // One word such as `closed` may be about anything, where a sentence is worth a look.
        let is_denied = any_of(&words, SERVICE) && any_of(&words, NEGATIONS);
        any_of(&words, HINTS) || words.len() > 1 && (is_denied || any_of(&words, NO_LONGER))
    }
}

/// What the numbers in a column of statuses mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codes {
    /// Nothing that is known, as under `Phase`.
    Unknown,
    /// 1 is yes and 0 is no.
    Binary,
    /// Also `down(2)` of ifOperStatus and ifAdminStatus (RFC 2863, section 6).
    Snmp,
}

/// A column that says whether its rows are in service.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusColumn {
    /// `Status` or `oper_state`, over words.
    Words(Codes),
    /// `enabled` or `Planned`, over yes and no; it holds whether yes is in service.
    Flag(bool),
    /// `Install date` or `Ceased on`; it holds whether service starts on that day, or else ends.
    Date(bool),
}

impl Heading {
    /// The kind of status that its column holds, if it holds one.
    pub fn status(&self) -> Option<StatusColumn> {
        if let Some(starts) = self.service_date() {
            return Some(StatusColumn::Date(starts));
        }
        let is_other = |term: &Term| {
            matches!(
                term,
                Term::Time | Term::Price | Term::Role(_) | Term::Node(3)
            )
        };
        let is_address = self.name.ends_with("state")
            && self
                .terms()
                .iter()
                .any(|term| matches!(term, Term::Letter(_) | Term::Node(2)));
        if self.dimension().is_some() || is_address || self.terms().iter().any(is_other) {
            return None;
        }
        if self.has(Term::Status) || ["admin_oper", "admin", "oper"].contains(&&*self.name) {
            let has = |parts: &[&str]| parts.iter().any(|part| self.name.contains(part));
            return Some(StatusColumn::Words(
                if has(&["phase", "stage", "lifecycle"]) {
                    Codes::Unknown
                } else if has(&["oper", "admin"]) {
                    Codes::Snmp
                } else {
                    Codes::Binary
                },
            ));
        }
        let name = self.name.replace('_', "");
        let word = ["is", "link", "admin", "oper"]
            .iter()
            .find_map(|start| name.strip_prefix(start));
        let word = [word.unwrap_or(&name).to_owned()];
        let yes = any_of(
            &word,
            "active enabled up live inservice operational online installed commissioned connected lit inuse inproduction production working rfs readyforservice",
        );
        let no = any_of(
            &word,
            "inactive disabled down shutdown failed outofservice offline planned proposed future decommissioned retired deleted",
        );
        (yes || no).then_some(StatusColumn::Flag(yes))
    }

    /// If it heads the days on which service starts or ends, whether it starts.
    fn service_date(&self) -> Option<bool> {
        const STARTS: &str = "install installed installation commissioned commissioning activation \
            activated rfs live golive inservice service delivery turnup";
        const ENDS: &str = "termination cancellation removal retirement disconnection deactivation \
            shutdown out end";
        const PAPERS: &str = "contract term licence license lease support warranty last next";
        let name = self.name.strip_suffix("date").unwrap_or(&self.name);
        let words = words(name);
        let is_date = name != self.name || any_of(&words, "date on at since year");
        // A plain `End date` is as often that of a contract or a report.
        let is_vague = words
            .iter()
            .all(|word| is_among(word, "end out date on at"));
        let ends = any_of(&words, NO_LONGER) || any_of(&words, ENDS);
        (is_date && !is_vague && !any_of(&words, PAPERS) && (ends || any_of(&words, STARTS)))
            .then_some(!ends)
    }
}

impl StatusColumn {
    /// What one of its cells says.
    pub fn read(self, cell: &str) -> Option<Status> {
        let of = |works| {
            if works {
                Status::InService
            } else {
                Status::OutOfService
            }
        };
        match (self, truth(cell)) {
            (Self::Flag(yes), Some(truth)) => Some(of(truth == yes)),
            (Self::Words(Codes::Unknown), _) if cell.parse::<f64>().is_ok() => None,
            (Self::Words(_), Some(truth)) if !is_tick(cell) => Some(of(truth)),
            (Self::Words(Codes::Snmp), _) if cell == "2" => Some(Status::OutOfService),
            (Self::Date(starts), _) => has_come(cell).map(|has_come| of(has_come == starts)),
            (Self::Flag(yes), None) => {
                Status::of(cell).or_else(|| has_come(cell).map(|has_come| of(has_come == yes)))
            }
            (Self::Words(_), _) => Status::of(cell),
        }
    }
}
