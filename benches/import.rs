//! Time and peak memory of importing text, from a usual recording up to five million rows.
//!
//! Run `cargo bench --bench import`. Each size runs in a process of its own, so that its peak is
//! its own. The peak is known on Linux only, and includes the files, which are held in memory.

use bearings::io::{Choices, Source, import_recordings};
use std::{env, fmt::Write, fs, process::Command, time::Instant};

/// Tracking rows at 30 Hz, units, and spikes per unit. The first is a usual recording.
const SIZES: [[u32; 3]; 5] = [
    [36_000, 50, 2_400],
    [108_000, 50, 7_200],
    [360_000, 50, 24_000],
    [36_000, 2_000, 2_400],
    [5_000_000, 50, 24_000],
];

fn main() {
    match env::args()
        .nth(1)
        .and_then(|index| index.parse::<usize>().ok())
    {
        Some(index) => measure(SIZES[index]),
        None => {
            println!("    rows  units    spikes  input MB  seconds  peak MB");
            for index in 0..SIZES.len() {
                let mut child = Command::new(env::current_exe().unwrap());
                assert!(child.arg(index.to_string()).status().unwrap().success());
            }
        }
    }
}

fn measure([rows, units, spikes]: [u32; 3]) {
    let mut tracking = String::from("time_s,x_cm,y_cm,heading_deg\n");
    for t in (0..rows).map(|row| f64::from(row) / 30.0) {
        let [(x, dx), (y, dy)] = [0.5 * t, 0.7 * t].map(f64::sin_cos);
        let heading = (0.7 * dy).atan2(0.5 * dx).to_degrees();
        writeln!(
            tracking,
            "{t:.4},{:.2},{:.2},{heading:.1}",
            40.0 * x,
            40.0 * y
        )
        .unwrap();
    }
    let mut table = String::from("unit,time_s\n");
    let gap = f64::from(rows) / 30.0 / f64::from(spikes);
    for (unit, spike) in (0..units).flat_map(|unit| (0..spikes).map(move |spike| (unit, spike))) {
        let jitter = f64::from(unit + spike).sin().abs();
        writeln!(table, "{unit},{:.5}", (f64::from(spike) + jitter) * gap).unwrap();
    }
    let megabytes = (tracking.len() + table.len()) / 1_000_000;
    let sources = [("tracking.csv", tracking), ("spikes.csv", table)]
        .map(|(name, text)| Source::new(name, text.into_bytes()));
    let start = Instant::now();
    let imported = import_recordings(&sources, &Choices::new()).remove(0);
    let seconds = start.elapsed().as_secs_f64();
    let recording = imported.data.expect("the files are sound");
    assert_eq!(
        (recording.track.time().len(), recording.cells.len()),
        (rows as usize, units as usize)
    );
    let peak = peak_megabytes().map_or("?".to_owned(), |peak| peak.to_string());
    println!(
        "{rows:8} {units:6} {:9} {megabytes:9} {seconds:8.2} {peak:>8}",
        units * spikes
    );
}

fn peak_megabytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mut words = status.split_once("VmHWM:")?.1.split_whitespace();
    Some(words.next()?.parse::<u64>().ok()? * 1024 / 1_000_000)
}
