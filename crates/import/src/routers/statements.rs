//! The tokeniser that every dialect shares.
//!
//! Nesting is written by indentation, by braces or not at all (`set`). Each becomes the same list
//! of statements, where a statement has the words of everything that it is inside, then its own.

use super::remarks::Place;
use crate::error::Fault;
use crate::limits::{MAX_DEPTH, MAX_STATEMENTS, MAX_WORDS};

/// The words that start a block in a configuration that was typed without indentation.
const BLOCKS: &str = "interface, int, router, class-map, policy-map, route-map, line, \
    control-plane, ip access-list, ip explicit-path, key chain, vrf definition, ip vrf, hostname";

#[derive(Clone, Debug)]
pub(super) struct Statement<'a> {
    pub place: Place,
    pub words: Vec<&'a str>,
    /// Whether a brace follows it.
    pub opens_block: bool,
    /// How many words belong to the outermost block.
    head: usize,
    /// Where its own words start.
    own: usize,
}

impl<'a> Statement<'a> {
    /// The outermost block's words, and all the others.
    pub fn split(&self) -> (&[&'a str], &[&'a str]) {
        self.words.split_at(self.head)
    }

    /// The words on its own line.
    pub fn own(&self) -> &[&'a str] {
        &self.words[self.own..]
    }
}

/// Whether the words start with one of the comma-separated phrases.
pub(super) fn starts_with_any(words: &[&str], phrases: &str) -> bool {
    phrases.split(", ").any(|phrase| {
        let mut words = words.iter();
        phrase.split(' ').all(|word| words.next() == Some(&word))
    })
}

/// Statements, within the limits on their number and their words.
#[derive(Default)]
pub(super) struct Statements<'a> {
    pub list: Vec<Statement<'a>>,
    words: usize,
}

impl<'a> Statements<'a> {
    /// `starts` are the positions at which the nested blocks' words start, and lastly its own.
    pub fn push(&mut self, place: Place, words: &[&'a str], starts: &[usize]) -> Result<(), Fault> {
        self.words += words.len();
        for (count, limit, what) in [
            (self.list.len(), MAX_STATEMENTS, "statements"),
            (self.words, MAX_WORDS, "words"),
            (starts.len(), MAX_DEPTH, "levels"),
        ] {
            if count >= limit {
                let cause = format!("the configuration is over the limit of {limit} {what}");
                return Err(Fault::at(place.line, cause));
            }
        }
        self.list.push(Statement {
            place,
            words: words.to_vec(),
            opens_block: false,
            head: starts.get(1).copied().unwrap_or(words.len()),
            own: starts.last().copied().unwrap_or_default(),
        });
        Ok(())
    }

    /// Adds a file in which indentation nests and `!` starts a comment.
    pub fn read_indented(&mut self, file: usize, text: &'a str) -> Result<(), Fault> {
        let (mut words, mut starts, mut indents) = (Vec::new(), Vec::new(), Vec::new());
        // Whether the outermost block has had no indented line, and so takes unindented ones.
        let mut is_flat = false;
        let mut lines = (1..).zip(text.lines());
        while let Some((line, text)) = lines.next() {
            let text = typed_command(text).unwrap_or(text);
            let mut indent = 2 * text.chars().take_while(|c| c.is_whitespace()).count();
            let own = text.split_whitespace().take(MAX_WORDS);
            let own: Vec<_> = own.take_while(|word| !word.starts_with('!')).collect();
            match own[..] {
                [] | ["exit" | "end"] => {
                    is_flat &= text.trim().is_empty();
                    continue;
                }
                ["banner", _, first, ..] => {
                    skip_banner(first, text, &mut lines);
                    continue;
                }
                [first, ..] if first.contains('#') => continue,
                _ => {}
            }
            let opens = starts_with_any(&own, BLOCKS) && own.get(2) != Some(&"forwarding");
            if is_flat && !opens && indents.first() == Some(&indent) {
                indent += 1;
            } else {
                is_flat = false;
            }
            while indents.last().is_some_and(|&outer| outer >= indent) {
                indents.pop();
                words.truncate(starts.pop().unwrap_or_default());
            }
            is_flat |= indents.is_empty() && opens && own[0] != "hostname";
            indents.push(indent);
            starts.push(words.len());
            words.extend(own);
            self.push(Place { file, line }, &words, &starts)?;
        }
        Ok(())
    }

    /// Adds a file of braces and semicolons, of `set` commands, or of both. A list in brackets
    /// gives a statement for each item. What is `inactive:` or deactivated is dropped.
    pub fn read_braced(&mut self, file: usize, text: &'a str) -> Result<(), Fault> {
        let (mut words, mut starts) = (Vec::new(), vec![0]);
        let (mut list, mut is_listing) = (Vec::new(), false);
        let mut removed = Vec::new();
        let mut opened = 0;
        for (line, token) in Tokens::new(text) {
            let start = starts.last().copied().unwrap_or_default();
            let place = Place { file, line };
            match token {
                Token::Word("replace:" | "protect:") => continue,
                Token::Word(word) if words.len() + list.len() < MAX_WORDS => {
                    if is_listing { &mut list } else { &mut words }.push(word);
                    continue;
                }
                Token::Word(_) => continue,
                Token::Mark(mark @ ('[' | ']')) => {
                    is_listing = mark == '[';
                    continue;
                }
                // Only a command or a prompt ends with its line.
                Token::Mark('\n') if starts.len() > 1 => continue,
                Token::Mark('{') => {
                    opened = if starts.len() == 1 { line } else { opened };
                    self.push_items(place, &mut words, &[], &starts)?;
                    starts.push(words.len());
                    (self.list.last_mut().into_iter()).for_each(|block| block.opens_block = true);
                    continue;
                }
                Token::Mark('}') if starts.len() > 1 => drop(starts.pop()),
                Token::Mark('}') => {}
                Token::Mark(mark) => match words[..] {
                    ["deactivate" | "delete", _, ..] => {
                        let is_final = words[0] == "deactivate";
                        let until = if is_final {
                            usize::MAX
                        } else {
                            self.list.len()
                        };
                        removed.push((words[1..].to_vec(), until));
                    }
                    ["set", _, ..] => {
                        words.remove(0);
                        self.push_items(place, &mut words, &list, &starts)?;
                    }
                    _ if mark == ';' && words.len() > start => {
                        self.push_items(place, &mut words, &list, &starts)?;
                    }
                    _ => {}
                },
            }
            words.truncate(starts.last().copied().unwrap_or_default());
            (list, is_listing) = (Vec::new(), false);
        }
        if starts.len() > 1 {
            let cause = "this block is never closed; is the file cut short?";
            return Err(Fault::at(opened, cause));
        }
        self.remove(removed);
        Ok(())
    }

    fn push_items(
        &mut self,
        place: Place,
        words: &mut Vec<&'a str>,
        items: &[&'a str],
        starts: &[usize],
    ) -> Result<(), Fault> {
        if items.is_empty() {
            self.push(place, words, starts)?;
        }
        for item in items {
            words.push(item);
            self.push(place, words, starts)?;
            words.pop();
        }
        Ok(())
    }

    /// Drops what is inactive, and what starts with one of the paths and precedes its position.
    fn remove(&mut self, paths: Vec<(Vec<&str>, usize)>) {
        let paths: rustc_hash::FxHashMap<_, _> = paths.into_iter().collect();
        let mut position = 0;
        self.list.retain_mut(|statement| {
            position += 1;
            let words = &mut statement.words;
            let is_removed =
                |&end: &usize| paths.get(&words[..end]).is_some_and(|&to| position <= to);
            let Some(end) = (1..=words.len().min(MAX_DEPTH)).find(is_removed) else {
                return !words.contains(&"inactive:");
            };
            // A protocol's interface may be named only by the setting that is removed, and stays.
            let named = words
                .iter()
                .position(|word| *word == "interface")
                .map(|at| at + 2);
            let kept = named.filter(|&named| named < end && words[0] == "protocols");
            words.truncate(kept.unwrap_or_default());
            statement.head = statement.head.min(words.len());
            statement.own = statement.own.min(words.len());
            kept.is_some()
        });
    }
}

/// What follows a prompt such as `R1(config-if)#`.
fn typed_command(line: &str) -> Option<&str> {
    let (prompt, command) = line.split_once(")#")?;
    (prompt.contains("(config") && !prompt.contains(' ')).then(|| command.trim_start())
}

/// A banner is free text between two of a delimiter, which `show running-config` prints as `^C`.
fn skip_banner<'a>(first: &str, line: &str, lines: &mut impl Iterator<Item = (usize, &'a str)>) {
    let length = first.chars().next().map_or(0, char::len_utf8);
    let delimiter = &first[..if first.starts_with("^C") { 2 } else { length }];
    if !delimiter.starts_with(char::is_alphanumeric) && line.matches(delimiter).count() < 2 {
        lines.find(|(_, line)| line.contains(delimiter));
    }
}

enum Token<'a> {
    Word(&'a str),
    /// Punctuation, or the end of a line.
    Mark(char),
}

/// The words and punctuation of a braced file with their lines, without comments.
struct Tokens<'a> {
    rest: &'a str,
    line: usize,
    is_finished: bool,
}

impl<'a> Tokens<'a> {
    const MARKS: [char; 6] = ['{', '}', '[', ']', ';', '\n'];

    fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            line: 1,
            is_finished: false,
        }
    }

    fn take(&mut self, length: Option<usize>) -> &'a str {
        let (taken, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (usize, Token<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.rest = (self.rest).trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
            let (rest, line) = (self.rest, self.line);
            let token = match rest.chars().next() {
                None if std::mem::replace(&mut self.is_finished, true) => return None,
                None => Token::Mark('\n'),
                Some('#') => {
                    self.take(rest.find('\n'));
                    continue;
                }
                Some('/') if rest.starts_with("/*") => {
                    self.take(rest.find("*/").map(|end| end + 2));
                    continue;
                }
                Some('"') => {
                    let mut quotes = rest.match_indices('"').skip(1).map(|(at, _)| at + 1);
                    let end = quotes.find(|&end| !rest[..end].ends_with("\\\""));
                    Token::Word(self.take(end).trim_matches('"'))
                }
                Some(mark) if Self::MARKS.contains(&mark) => {
                    self.take(Some(1));
                    Token::Mark(mark)
                }
                Some(first) => {
                    // A wildcard in angle brackets may hold square ones.
                    let marks = if first == '<' {
                        &[';'][..]
                    } else {
                        &Self::MARKS
                    };
                    let end = rest.find(|c: char| c.is_whitespace() || marks.contains(&c));
                    Token::Word(self.take(end))
                }
            };
            return Some((line, token));
        }
    }
}
