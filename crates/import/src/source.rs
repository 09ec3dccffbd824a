//! A file to import, as text.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use flowplan_topology::{decode, read_bytes};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::ImportError;
use crate::error::Fault;
use crate::limits::{MAX_FILE_BYTES, MAX_FILES, MAX_FOLDER_BYTES};
use crate::summary::{Section, Summary};

/// The text of a file, and the name that messages give it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) origin: String,
    pub(crate) text: String,
    /// Whether nobody named it, so that it may have nothing to do with the network.
    pub(crate) is_from_folder: bool,
    code_page: Option<&'static str>,
}

impl Source {
    /// Reads a file in UTF-8, UTF-16, the encoding that its XML declares, or its likeliest code page.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ImportError> {
        let origin = path.as_ref().display().to_string();
        match read_bytes(path.as_ref(), MAX_FILE_BYTES) {
            Ok(bytes) => Self::new(origin, bytes),
            Err(error) => Err(Fault::new(format!("cannot read it: {error}")).in_file(&origin)),
        }
    }

    /// Reads a file, or every file in a folder and the folders inside it, in the order of their
    /// names. Hidden ones are passed over, and those that are not text count as empty.
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<Self>, ImportError> {
        let root = path.as_ref();
        if !root.is_dir() {
            return Ok(vec![Self::read(root)?]);
        }
        let fail =
            |path: &Path, cause: String| Fault::new(cause).in_file(&path.display().to_string());
        let (mut folders, mut files) = (vec![root.to_owned()], Vec::new());
        while let Some(folder) = folders.pop() {
            let cannot = |error| fail(&folder, format!("cannot read it: {error}"));
            for entry in folder.read_dir().map_err(cannot)? {
                let entry = entry.map_err(cannot)?;
                match entry.path() {
                    _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                    // A link to a folder is not followed, since it could lead in a circle.
                    path if entry.file_type().map_err(cannot)?.is_dir() => folders.push(path),
                    path => files.extend(path.is_file().then_some(path)),
                }
                if files.len() + folders.len() > MAX_FILES {
                    return Err(fail(
                        root,
                        format!("the folder is over the limit of {MAX_FILES} files"),
                    ));
                }
            }
        }
        files.sort();
        let (mut sources, mut size) = (Vec::new(), 0);
        for path in files {
            let origin = path.display().to_string();
            let bytes = read_bytes(&path, MAX_FILE_BYTES);
            let bytes = bytes.map_err(|error| fail(&path, format!("cannot read it: {error}")))?;
            let source = Self::new(&origin, bytes).or_else(|_| Self::new(&origin, ""))?;
            size += source.text.len();
            if size > MAX_FOLDER_BYTES {
                return Err(fail(
                    root,
                    format!("the folder is over the limit of {MAX_FOLDER_BYTES} bytes"),
                ));
            }
            sources.push(Self {
                is_from_folder: true,
                ..source
            });
        }
        match sources.is_empty() {
            true => Err(fail(root, "the folder has no files".into())),
            false => Ok(sources),
        }
    }

    /// The name that messages give it, which for a file is its path.
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// As [`read`](Self::read), for bytes in memory.
    pub fn new(origin: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, ImportError> {
        let (origin, bytes) = (origin.into(), bytes.into());
        let bytes = declared_text(&bytes).map_or(bytes, String::into_bytes);
        let decoded = decode(bytes).map_err(|error| Fault::from(error).in_file(&origin))?;
        let mut text = decoded.text;
        if !text.contains('\n') {
            text = text.replace('\r', "\n");
        }
        if !text.is_ascii() && !is_nfc(&text) {
            text = text.nfc().collect();
        }
        Ok(Self {
            origin,
            text,
            is_from_folder: false,
            code_page: decoded.assumed,
        })
    }

    pub(crate) fn stem(&self) -> &str {
        (Path::new(&self.origin)
            .file_stem()
            .and_then(|stem| stem.to_str()))
        .unwrap_or_default()
    }

    pub(crate) fn note_encoding(&self, summary: &mut Summary) {
        if let Some(code_page) = self.code_page {
            let note = format!("{} is not UTF-8, and was read as {code_page}", self.origin);
            summary.note(Section::Assumed, note);
        }
    }
}

/// XML in the code page that it declares. Valid UTF-8 is left alone, since editors convert a
/// file and leave its declaration.
fn declared_text(bytes: &[u8]) -> Option<String> {
    if !bytes.starts_with(b"<?xml") || str::from_utf8(bytes).is_ok() {
        return None;
    }
    let declaration = str::from_utf8(bytes.split(|&byte| byte == b'>').next()?).ok()?;
    let label = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?.output_encoding();
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    (encoding != UTF_8).then(|| text.into_owned())
}
