//! What a terminal would have shown for a raw log.

use std::borrow::Cow;

/// How pagers ask for a key, and how many blanks then wipe the question.
const PAGERS: [(&str, &str, usize); 3] = [
    (" --More", "-- ", 8),
    ("--More", "--", 9),
    ("---(more", ")---", 0),
];

/// The text without escape sequences, erased characters and pagers' prompts. Lines keep their
/// numbers.
pub(super) fn rendered(text: &str) -> Cow<'_, str> {
    let is_plain = |line: &str| {
        !line.contains(|c: char| c.is_control() && c != '\t')
            && !PAGERS.iter().any(|(start, ..)| line.contains(start))
    };
    if text.lines().all(is_plain) {
        return text.into();
    }
    text.lines().map(rendered_line).collect::<String>().into()
}

fn rendered_line(line: &str) -> String {
    let mut shown = String::new();
    let mut characters = line.trim_end_matches('\r').chars();
    while let Some(character) = characters.next() {
        match character {
            '\u{8}' | '\u{7f}' => drop(shown.pop()),
            '\r' => shown.clear(),
            // A control sequence ends with a letter (ECMA-48, section 5.4).
            '\u{1b}' if characters.next() == Some('[') => {
                characters.find(|c| ('@'..='~').contains(c));
            }
            _ if character.is_control() && !['\t', '\u{3}'].contains(&character) => {}
            _ => shown.push(character),
        }
    }
    for (start, end, blanks) in PAGERS {
        if let Some((_, rest)) = shown.strip_prefix(start).and_then(|it| it.split_once(end)) {
            let wiped = rest.bytes().take(blanks).take_while(|&byte| byte == b' ');
            shown = rest[wiped.count()..].to_owned();
        }
    }
    shown + "\n"
}
