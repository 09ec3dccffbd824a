//! What a page opens on. It is plain HTML, which shows even where scripts do not run.

use flowplan_engine::Verdict;

use crate::safe;

/// Whether the answer is good news.
#[derive(Clone, Copy, Debug)]
pub(super) enum Tone {
    Good,
    Bad,
    Neutral,
}

impl Tone {
    /// Finding no trouble is good news only where something was checked.
    pub fn of(trouble: bool, verdict: Verdict, converged: bool) -> Self {
        match verdict {
            _ if trouble || !converged => Self::Bad,
            Verdict::Missed => Self::Bad,
            Verdict::Met => Self::Good,
            Verdict::Unchecked => Self::Neutral,
        }
    }

    pub fn class(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Bad => "bad",
            Self::Neutral => "neutral",
        }
    }
}

#[derive(Debug)]
pub(super) struct Answer {
    pub title: String,
    pub subtitle: String,
    pub tone: Tone,
    pub headline: String,
    pub findings: Vec<Finding>,
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub(super) struct Finding {
    /// Whether it belongs to the one before, which a text shows by an indent.
    pub is_under: bool,
    /// What stands before its first colon.
    pub label: Option<String>,
    pub text: String,
}

impl Answer {
    /// The first of the findings is the headline.
    pub fn new(
        title: &str,
        subtitle: &str,
        tone: Tone,
        findings: &[String],
        warnings: &[String],
    ) -> Self {
        let finding = |line: &String| {
            let (label, text) = line.trim_start().split_once(": ").unzip();
            Finding {
                is_under: line.starts_with(' '),
                label: label.map(for_page),
                text: for_page(text.unwrap_or(line.trim_start())),
            }
        };
        Self {
            title: for_page(title),
            subtitle: for_page(subtitle),
            tone,
            headline: for_page(
                findings
                    .first()
                    .map_or("", |line| line.trim_end_matches('.')),
            ),
            findings: findings.iter().skip(1).map(finding).collect(),
            warnings: warnings.iter().map(|warning| for_page(warning)).collect(),
        }
    }
}

/// The arrow of a terminal becomes a real one. The template does the escaping.
fn for_page(text: &str) -> String {
    safe::line(text).replace(" -> ", " → ")
}
