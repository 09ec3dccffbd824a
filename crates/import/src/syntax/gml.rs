//! GML: keys, each followed by a number, a quoted string or a list in brackets.

use quick_xml::escape::{resolve_xml_entity, unescape_with};

use super::{Element, LineCounter, TreeBuilder};
use crate::error::Fault;

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
}

struct Lexer<'a> {
    rest: &'a str,
    length: usize,
    lines: LineCounter<'a>,
    /// Where the last token began.
    line: usize,
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            length: text.len(),
            lines: LineCounter::new(text),
            line: 1,
        }
    }

    fn next(&mut self) -> Result<Option<Token<'a>>, Fault> {
        let mut rest = self.rest.trim_start();
        while rest.starts_with('#') {
            rest = rest
                .split_once('\n')
                .map_or("", |(_, below)| below.trim_start());
        }
        if rest.is_empty() {
            return Ok(None);
        }
        self.line = self.lines.line_at(self.length - rest.len());
        let (token, rest) = if let Some(rest) = rest.strip_prefix('[') {
            (Token::Open, rest)
        } else if let Some(rest) = rest.strip_prefix(']') {
            (Token::Close, rest)
        } else if let Some(rest) = rest.strip_prefix('"') {
            let (text, rest) = (rest.split_once('"'))
                .ok_or_else(|| Fault::at(self.line, "this string has no closing quote"))?;
            (Token::Quoted(text), rest)
        } else {
            let end = rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c));
            let (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
            (Token::Word(word), rest)
        };
        self.rest = rest;
        Ok(Some(token))
    }
}

/// Whether the text opens a `graph` list, after any keys such as `Creator`.
pub(crate) fn recognises(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    while let (Ok(Some(Token::Word(key))), Ok(Some(value))) = (lexer.next(), lexer.next()) {
        if matches!(value, Token::Open) {
            return key.eq_ignore_ascii_case("graph");
        }
    }
    false
}

pub(crate) fn parse(text: &str) -> Result<Element, Fault> {
    let mut lexer = Lexer::new(text);
    let mut tree = TreeBuilder::default();
    while let Some(token) = lexer.next()? {
        let line = lexer.line;
        let key = match token {
            Token::Word(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Token::Close if tree.close() => continue,
            Token::Close => return Err(Fault::at(line, "this `]` closes nothing")),
            _ => {
                return Err(Fault::at(
                    line,
                    "not valid GML: a value stands where a key should",
                ));
            }
        };
        match lexer.next()? {
            Some(Token::Open) => tree.open(key, line)?,
            Some(Token::Word(value)) => tree.leaf(key, value, line)?,
            Some(Token::Quoted(value)) => tree.leaf(key, &unescape(value), line)?,
            Some(Token::Close) | None => {
                return Err(Fault::at(line, format!("`{key}` has no value")));
            }
        }
    }
    tree.finish()
}

/// Many writers leave a bare `&` unescaped, so each entity is read on its own.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_at(piece.find(';').map_or(0, |end| end + 1));
        let reference = format!("&{name}");
        plain.push_str(&unescape_with(&reference, entity).unwrap_or((&reference).into()));
        plain.push_str(rest);
    }
    plain
}

/// GML is ASCII, and spells the rest of ISO 8859-1 by their HTML names.
fn entity(name: &str) -> Option<&'static str> {
    const LETTERS: &str = "\u{a0}¡¢£¤¥¦§¨©ª«¬\u{ad}®¯°±²³´µ¶·¸¹º»¼½¾¿\
        ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ";
    const NAMES: &str = "\
        nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg \
        plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest \
        Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
        Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
        Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave \
        eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml \
        divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
    let letter = || {
        let place = NAMES.split(' ').position(|known| known == name)?;
        LETTERS.get(2 * place..2 * place + 2)
    };
    resolve_xml_entity(name).or_else(letter)
}
