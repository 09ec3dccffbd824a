//! The words that headings and titles are made of. Every format reads them by this one table.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use self::Side::{From, To};

/// One end of a link or a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The source, or the A end.
    From,
    /// The destination, or the B or Z end.
    To,
}

/// What a word of a heading means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// An end by its role: `source`, `to`.
    Role(Side),
    /// An end by its place: `local`, `neighbor`.
    Place(Side),
    /// An end by a letter or a digit.
    Letter(Side),
    /// The source of a flow, or inbound traffic.
    Ingress,
    /// The destination of a flow, or outbound traffic.
    Egress,
    /// The first end, or a time.
    Start,
    /// Either end, the last one, or a time.
    End,
    /// A kind of node; the lower the number, the nearer it is to a router.
    Node(u8),
    /// An interface.
    Port,
    /// A link or a circuit.
    Link,
    /// A name.
    Name,
    /// An identifier.
    Id,
    /// What a link can carry.
    Capacity,
    /// A capacity in a list of links, and traffic in a list of flows.
    Rate,
    /// What is sent.
    Traffic,
    /// What the carrier guarantees of a port's speed.
    Committed,
    /// A delay.
    Delay,
    /// A round-trip time.
    Rtt,
    /// A distance.
    Length,
    /// An IGP metric.
    Metric,
    /// An IGP metric, or a price.
    Cost,
    /// Money.
    Price,
    /// What a price or a volume is counted over.
    Period,
    /// Today's.
    Current,
    /// Not today's.
    Future,
    /// A size in bytes.
    Size,
    /// A statistic of measurements.
    Mean,
    /// Another figure in the same unit: what is free or lost.
    OtherFigure,
    /// Whether something is in service.
    Status,
    /// The time of a sample.
    Time,
    /// A unit of measure.
    Unit,
    /// A factor on the unit, such as `thousands`.
    Scale,
    /// Towards `from`.
    In,
    /// Away from `from`.
    Out,
    /// Both directions together.
    Both,
    /// From the provider to the customer.
    Down,
    /// From the customer to the provider.
    Up,
    /// A column that holds each row's direction.
    Direction,
    /// There and back.
    RoundTrip,
    /// One way only.
    OneWay,
    /// Of all members together.
    Total,
    /// Of one member.
    Each,
    /// A number of members.
    Count,
    /// The least of several samples.
    Min,
    /// The greatest of several samples.
    Max,
    /// A word that changes nothing.
    Neutral,
    /// A word that is not in the table.
    Unknown,
}

impl Term {
    /// The end that it names by its role.
    pub fn role(&self) -> Option<Side> {
        match self {
            Self::Role(side) => Some(*side),
            Self::Ingress => Some(From),
            Self::Egress => Some(To),
            _ => None,
        }
    }
}

const TABLE: &[(Term, &str)] = &[
    (
        Term::Role(From),
        "from source sources src origin origins orig originating sender senders sending headend",
    ),
    (
        Term::Role(To),
        "to destination destinations dst dest target targets sink receiver receivers receiving terminating tailend",
    ),
    (Term::Place(From), "local near left head"),
    (
        Term::Place(To),
        "remote far right tail neighbor neighbour peer",
    ),
    (Term::Letter(From), "a 1 u"),
    (Term::Letter(To), "b z 2 v"),
    (Term::Ingress, "ingress"),
    (Term::Egress, "egress"),
    (Term::Start, "start"),
    (Term::End, "end"),
    (Term::Node(0), "side endpoint point termination"),
    (
        Term::Node(1),
        "node router device host hostname switch system sysname equipment ne gateway",
    ),
    (
        Term::Node(2),
        "site pop location loc facility office clli station exchange building campus branch dc datacenter datacentre",
    ),
    (Term::Node(3), "city town"),
    (Term::Port, "port interface intf iface if"),
    (Term::Link, "link circuit ckt edge line trunk"),
    (Term::Name, "name label"),
    (Term::Id, "id code"),
    (Term::Capacity, "capacity capacities cap speed speeds"),
    (Term::Rate, "rate rates bandwidth bandwidths bw bitrate"),
    (
        Term::Traffic,
        "traffic demand demands load volume throughput usage used utilization utilisation util offered carried",
    ),
    (
        Term::Committed,
        "commit committed commitment cir cdr contract contracted guaranteed subscribed purchased shaped policed",
    ),
    (Term::Delay, "delay delays latency latencies owd"),
    (Term::Rtt, "rtt rtd ping"),
    (Term::Length, "length lengths len dist distance distances"),
    (Term::Metric, "metric igp ospf isis"),
    (Term::Cost, "cost weight"),
    (
        Term::Price,
        "price prices currency eur euro euros usd dollar dollars gbp chf jpy cad aud inr cny sek nok dkk pln brl keur kusd mrc nrc opex capex fee rent rental lease charge tariff",
    ),
    (
        Term::Period,
        "month months monthly mo year years yearly yr annual daily weekly",
    ),
    (
        Term::Current,
        "current actual effective existing present today now usable",
    ),
    (
        Term::Future,
        "planned future proposed upgrade growth forecast potential ultimate",
    ),
    (Term::Size, "size sizes"),
    (
        Term::Mean,
        "avg average mean median typical measured busyhour bh 95th p95 percentile",
    ),
    (
        Term::OtherFigure,
        "free spare available avail remaining unused headroom reserved reservable residual backup reference ref error loss lost drop drops dropped discarded discards jitter variation variance stddev threshold budget sla burst excess eir change",
    ),
    (
        Term::Status,
        "status state lifecycle phase stage statut etat état estado stato zustand betriebsstatus situação",
    ),
    (
        Term::Time,
        "time timestamp datetime date ts epoch hour day week period interval slot sample snapshot poll",
    ),
    (Term::Unit, "unit units uom"),
    (
        Term::Scale,
        "thousand thousands million millions billion billions hundreds tens 000 000s 10 100 1000 1000s 1000000",
    ),
    (
        Term::In,
        "in inbound incoming input rx received receive recv reverse rev backward back return",
    ),
    (
        Term::Out,
        "out outbound outgoing output tx sent send transmit transmitted forward fwd",
    ),
    (Term::Both, "both bidirectional bidir duplex"),
    (Term::Down, "down downstream download downlink dl"),
    (Term::Up, "up upstream upload uplink ul"),
    (Term::Direction, "direction directions dir"),
    (
        Term::RoundTrip,
        "roundtrip twoway 2way rt thereandback outandback",
    ),
    (Term::OneWay, "oneway 1way fullduplex eachway perdirection"),
    (
        Term::Total,
        "total aggregate aggregated agg sum combined overall cumulative all",
    ),
    (Term::Each, "each per member lane"),
    (Term::Count, "count members lanes quantity qty number num"),
    (Term::Min, "min minimum"),
    (Term::Max, "max maximum peak"),
    (
        Term::Neutral,
        "of the is has nominal installed provisioned configured physical propagation prop fibre fiber cable route routing span data bit information value raw high access admin administrative oper operational service stream streams connection connections flow flows call ways wire symmetric",
    ),
];

/// The commonest words of French, German, Spanish, Portuguese, Italian and Dutch. Those with two
/// meanings are left out: `Laufzeit` is a delay or a contract's term, `longitud` a length or a longitude.
const TRANSLATIONS: &[(Term, &str)] = &[
    (
        Term::Role(From),
        "origine émetteur von quelle quellen ursprung origen desde emisor origem sorgente van bron",
    ),
    (
        Term::Role(To),
        "vers destinataire nach ziel ziele senke empfänger destino hacia hasta receptor destinazione naar bestemming",
    ),
    (Term::Node(1), "nœud noeud routeur knoten nodo nó roteador"),
    (Term::Node(2), "standort sitio sede locatie"),
    (
        Term::Capacity,
        "capacité capacite vitesse kapazität geschwindigkeit capacidad velocidad capacidade velocidade capacità velocità capaciteit snelheid",
    ),
    (
        Term::Rate,
        "débit debit bandbreite datenrate banda bandbreedte",
    ),
    (
        Term::Traffic,
        "trafic verkehr auslastung tráfico trafico demanda tráfego traffico verkeer utilisé utilisée genutzt genutzte utilizado utilizada",
    ),
    (
        Term::Delay,
        "latence latenz verzögerung latencia retardo latência latenza ritardo vertraging",
    ),
    (
        Term::Length,
        "longueur länge entfernung distancia distância comprimento lunghezza distanza lengte afstand",
    ),
    (
        Term::OtherFigure,
        "libre disponible frei freie verfügbar verfügbare livre disponível libera disponibile vrij vrije beschikbaar beschikbare",
    ),
    (
        Term::Mean,
        "moyen moyenne mittlere durchschnitt promedio médio média gemiddelde",
    ),
    (
        Term::Future,
        "prévu prévue geplant geplante previsto prevista gepland geplande",
    ),
    (Term::Total, "totale gesamt summe totaal"),
    (Term::Unit, "unité einheit unidad unidade unità eenheid"),
    (
        Term::Direction,
        "sens richtung sentido dirección direção direzione richting",
    ),
    (Term::Price, "prix preis kosten precio preço prezzo prijs"),
    (
        Term::Period,
        "mois année monat jahr mes año mês ano mese anno maand jaar",
    ),
    (
        Term::Time,
        "heure jour semaine zeit zeitpunkt uhrzeit stunde datum woche fecha hora semana tijd",
    ),
    (
        Term::In,
        "entrant reçu eingehend empfangen entrante entrada recibido recebido ricevuto inkomend",
    ),
    (
        Term::Out,
        "sortant envoyé ausgehend gesendet saliente salida enviado saída uscita inviato uitgaand",
    ),
    (
        Term::RoundTrip,
        "allerretour hinundzurück idayvuelta idaevolta andataeritorno heenenterug",
    ),
];

/// Runs of words that are one term, which the tables have without their spaces.
const COMPOUNDS: &[&[&str]] = &[
    &["round", "trip"],
    &["two", "way"],
    &["2", "way"],
    &["one", "way"],
    &["1", "way"],
    &["each", "way"],
    &["per", "direction"],
    &["busy", "hour"],
    &["full", "duplex"],
    &["there", "and", "back"],
    &["out", "and", "back"],
    &["aller", "retour"],
    &["hin", "und", "zurück"],
    &["ida", "y", "vuelta"],
    &["ida", "e", "volta"],
    &["andata", "e", "ritorno"],
    &["heen", "en", "terug"],
];

static TERMS: LazyLock<FxHashMap<&str, Term>> = LazyLock::new(|| {
    let entries =
        |&(term, words): &(Term, &'static str)| words.split(' ').map(move |word| (word, term));
    TABLE.iter().chain(TRANSLATIONS).flat_map(entries).collect()
});

/// The words of a text, in small letters.
pub(super) fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The terms of a text, whether its words are parted by spaces, marks, capitals or nothing.
pub(super) fn terms(text: &str) -> Vec<Term> {
    let (mut terms, small) = (Vec::new(), words(text));
    let written = text.split(|c: char| !c.is_alphanumeric());
    let mut written = written.filter(|word| !word.is_empty()).enumerate();
    while let Some((at, word)) = written.next() {
        let starts_here = |run: &&&[&str]| small[at..].iter().take(run.len()).eq(run.iter());
        let length = COMPOUNDS
            .iter()
            .find(starts_here)
            .map_or(1, |run| run.len());
        written.by_ref().take(length - 1).for_each(drop);
        match &*small[at..at + length].concat() {
            // These are `from` in `De \ Vers`, and `of` in `Nodo de destino`.
            "de" | "da" => terms.extend((at == 0).then_some(Term::Role(From))),
            "di" => {}
            whole => match joined(whole) {
                Some(found) => terms.extend(found),
                None => terms.extend(humps(word).flat_map(|hump| {
                    joined(&hump.to_lowercase()).unwrap_or_else(|| vec![Term::Unknown])
                })),
            },
        }
    }
    let there_and_back = [From, To, From].map(Term::Letter);
    if let Some(at) = terms.windows(3).position(|run| run == there_and_back) {
        terms.splice(at..at + 3, [Term::RoundTrip]);
    }
    if text.contains(['$', '€', '£', '¥', '₹']) {
        terms.push(Term::Price);
    }
    terms
}

/// The parts of `myLinkSpeed` or `x1000`.
fn humps(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut pairs = word.chars().zip(word.char_indices().skip(1));
        let is_boundary = |a: char, b: char| {
            a.is_lowercase() && b.is_uppercase() || a.is_numeric() != b.is_numeric()
        };
        let end = pairs.find(|&(a, (_, b))| is_boundary(a, b));
        let (hump, rest) = word.split_at(end.map_or(word.len(), |(_, (at, _))| at));
        word = rest;
        (!hump.is_empty()).then_some(hump)
    })
}

/// The terms of `linkspeed` or `nodea`, if the table has all of its parts.
pub(super) fn joined(word: &str) -> Option<Vec<Term>> {
    const MAX_LETTERS: usize = 32;
    if word.len() > MAX_LETTERS || !word.is_ascii() {
        return TERMS.get(word).map(|&term| vec![term]);
    }
    // For each offset that whole terms reach: the last of them, and where it starts.
    let mut reached = [None; MAX_LETTERS + 1];
    for start in 0..word.len() {
        if start > 0 && reached[start].is_none() {
            continue;
        }
        for end in start + 1..=word.len() {
            let is_inner_letter = end == start + 1 && start > 0 && end < word.len();
            if reached[end].is_none() && !is_inner_letter {
                reached[end] = TERMS.get(&word[start..end]).map(|&term| (term, start));
            }
        }
    }
    let (mut terms, mut end) = (Vec::new(), word.len());
    while end > 0 {
        let (term, start) = reached[end]?;
        terms.insert(0, term);
        end = start;
    }
    Some(terms)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_has_two_meanings() {
        let listed: usize = TABLE
            .iter()
            .chain(TRANSLATIONS)
            .map(|(_, words)| words.split(' ').count())
            .sum();
        assert_eq!(TERMS.len(), listed);
    }
}
