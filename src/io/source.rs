//! A named run of bytes that can be read in pieces, wherever it is kept.

use std::{fmt, io, sync::Arc};

/// Memory, a file on disk, or a file that the user gave the browser.
pub trait Storage: Send + Sync {
    fn size(&self) -> u64;

    /// Fills all of `buffer` from `offset` on, or fails.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}

impl Storage for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let piece = usize::try_from(offset)
            .ok()
            .and_then(|from| self.get(from..)?.get(..buffer.len()));
        buffer.copy_from_slice(piece.ok_or(io::ErrorKind::UnexpectedEof)?);
        Ok(())
    }
}

/// One input file.
#[derive(Clone)]
pub struct Source {
    name: String,
    storage: Arc<dyn Storage>,
}

impl Source {
    /// `name` is the file's name, after the folders that it was given in: `day1/tracking.txt`.
    pub fn new(name: impl Into<String>, storage: impl Storage + 'static) -> Self {
        Self {
            name: name.into(),
            storage: Arc::new(storage),
        }
    }

    /// The same bytes under another name.
    pub fn renamed(&self, name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..self.clone()
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn size(&self) -> u64 {
        self.storage.size()
    }

    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.storage.read_at(offset, buffer)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} ({} bytes)", self.name, self.size())
    }
}

/// The text of a recipe or a lesson, which an editor may have saved again as UTF-16.
pub fn saved_text(bytes: &[u8]) -> String {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(unit)
                .collect::<Vec<_>>(),
        )
    };
    match bytes {
        [0xff, 0xfe, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}
