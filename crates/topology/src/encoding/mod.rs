//! From files to text.

mod code_page;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Bytes, Invalid, Node};

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// Without a byte-order mark.
    pub text: String,
    /// The code page that was assumed, where the bytes were neither UTF-8 nor UTF-16.
    pub assumed: Option<&'static str>,
}

/// Reads a file, or fails as soon as it proves longer than `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let too_large = || {
        let message = format!("it is larger than the limit of {}", Bytes(limit as f64));
        io::Error::new(io::ErrorKind::FileTooLarge, message)
    };
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if length > limit {
        return Err(too_large());
    }
    // A pipe has no length, so the read is bounded as well.
    let mut bytes = read_in_parallel(&file, length).unwrap_or_default();
    if bytes.is_empty() {
        bytes.reserve_exact(length as usize);
        file.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// Most of the cost of a large file is in touching fresh memory, which threads can share.
#[cfg(unix)]
fn read_in_parallel(file: &File, length: u64) -> Option<Vec<u8>> {
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    const PART: usize = 2 << 20;
    let mut bytes = (length > 2 * PART as u64).then(|| vec![0; length as usize])?;
    let parts = bytes.par_chunks_mut(PART).enumerate();
    let read = parts.try_for_each(|(index, part)| file.read_exact_at(part, (index * PART) as u64));
    read.ok().map(|()| bytes)
}

#[cfg(not(unix))]
fn read_in_parallel(_: &File, _: u64) -> Option<Vec<u8>> {
    None
}

/// Decodes UTF-8 or UTF-16, with or without a mark, or else the likeliest code page. Refuses
/// binary data.
pub fn decode(bytes: impl Into<Vec<u8>>) -> Result<Decoded, Invalid> {
    decode_for(bytes.into(), &[])
}

/// The same for a file that names these nodes, which settle its code page.
pub(crate) fn decode_for(mut bytes: Vec<u8>, nodes: &[Node]) -> Result<Decoded, Invalid> {
    refuse_archives(&bytes)?;
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((unmarked_encoding(&bytes), 0));
    bytes.drain(..mark);
    let convert = |encoding: &'static Encoding, bytes: &[u8]| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        let damaged = || Invalid::new(format!("the file is damaged {} text", encoding.name()));
        text.map(Cow::into_owned).ok_or_else(damaged)
    };
    let (text, assumed) = if encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let (text, code_page) = code_page::decode(error.as_bytes(), nodes);
                (text, Some(code_page))
            }
        }
    } else {
        (convert(encoding, &bytes)?, None)
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(
            Invalid::new("the file holds zero bytes, so it is not text").hint("save it as UTF-8")
        );
    }
    let text = without_fence(without_colours(text));
    Ok(Decoded { text, assumed })
}

/// The text without a terminal's colour codes (ECMA-48, section 8.3.117).
fn without_colours(text: String) -> String {
    const ESCAPE: &str = "\u{1b}[";
    if memchr::memchr(0x1b, text.as_bytes()).is_none() {
        return text;
    }
    let mut parts = text.split(ESCAPE);
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let after_code = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        match after_code.strip_prefix('m') {
            Some(rest) => plain.push_str(rest),
            None => plain.extend([ESCAPE, part]),
        }
    }
    plain
}

/// The text without the Markdown fence that it was pasted in. Lines keep their numbers.
fn without_fence(mut text: String) -> String {
    let inner = || {
        let opened = text.strip_prefix("```")?.trim_end();
        let inner = opened.strip_suffix("```")?;
        Some(3 + inner.find(['\r', '\n'])?..3 + inner.len())
    };
    if let Some(inner) = inner() {
        text.truncate(inner.end);
        text.drain(..inner.start);
    }
    text
}

fn refuse_archives(bytes: &[u8]) -> Result<(), Invalid> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Invalid::new(
            "the file is a workbook or an archive, not text",
        )
        .hint("save the sheet as CSV")),
        [0x1f, 0x8b, ..] => Err(Invalid::new("the file is compressed").hint("gunzip it first")),
        _ => Ok(()),
    }
}

/// UTF-16 shows in the zero half of its ASCII characters.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |half| {
        start
            .iter()
            .skip(half)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > even && odd > start.len() / 8 => UTF_16LE,
        (even, odd) if even > odd && even > start.len() / 8 => UTF_16BE,
        _ => UTF_8,
    }
}
