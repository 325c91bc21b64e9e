//! Feeds arbitrary bytes to the import. The readers tell formats by content, so the corpus decides
//! which of them runs. `docs/formats.md` has the command.

#![no_main]

use bearings::io::{Choices, Source, import_recordings, import_samples, import_scans};

/// An input that starts with this is several files: it stands before each, and a name and a line
/// end follow it.
const NEXT_FILE: &[u8] = b"\xff>>";

fn sources(mut bytes: &[u8]) -> Vec<Source> {
    if !bytes.starts_with(NEXT_FILE) {
        return vec![Source::new("input.txt", bytes.to_vec())];
    }
    let mut sources = Vec::new();
    while let Some(rest) = bytes.strip_prefix(NEXT_FILE) {
        let end = rest.windows(NEXT_FILE.len()).position(|w| w == NEXT_FILE);
        let (file, later) = rest.split_at(end.unwrap_or(rest.len()));
        let mut parts = file.splitn(2, |&byte| byte == b'\n');
        let name = String::from_utf8_lossy(parts.next().unwrap_or_default());
        sources.push(Source::new(name, parts.next().unwrap_or_default().to_vec()));
        bytes = later;
    }
    sources
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sources = sources(bytes);
    import_recordings(
        &sources,
        &Choices::from([("frame-rate".into(), "25".into())]),
    );
    import_samples(&sources, &Choices::new());
    import_scans(&sources, &Choices::new());
});
