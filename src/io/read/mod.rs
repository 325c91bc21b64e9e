//! Bytes to named arrays. This module tells formats apart; each reader has a module of its own.

mod text;

use super::{
    Choices, Result, Source,
    array::File,
    dialogue::stated,
    limits::{self, Budget},
    names,
    options::SKIP,
};
use crate::data::{Invalid, require};

/// Reads every source. One that cannot be read yields a file that says why.
pub fn all(sources: &[Source], choices: &Choices) -> Vec<File> {
    let mut budget = Budget::new();
    let skipped = stated(choices, SKIP.key).unwrap_or_default();
    let read = |source: &Source| {
        let name = source.name().replace('\\', "/");
        let outcome = if skipped
            .split(',')
            .any(|p| names::matches(p, &name) || names::matches(p, names::base(&name)))
        {
            Ok(File::left_out("It was left out by choice."))
        } else {
            whole(source).and_then(|bytes| text::read(&bytes, choices, &mut budget))
        };
        let file = outcome.unwrap_or_else(|Invalid(reason)| File {
            broken: Some(reason),
            ..File::default()
        });
        File { name, ..file }
    };
    sources.iter().map(read).collect()
}

fn whole(source: &Source) -> Result<Vec<u8>> {
    require!(
        source.size() <= limits::BYTES,
        "It is larger than the limit of {} bytes.",
        limits::BYTES
    );
    let mut bytes = vec![0; source.size() as usize];
    source
        .read_at(0, &mut bytes)
        .map_err(|error| Invalid(format!("Reading it failed: {error}.")))?;
    Ok(bytes)
}
