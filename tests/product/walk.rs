//! The arena's walk: the real analyses recover what it plants, and an aged ring blurs it.

use crate::sources;
use bearings::io::Choices;
use bearings::jobs::walk::{DIRECTION_CELL, LENGTH, Settings, TR, VOXEL_WIDTH_DEG, Walk};
use bearings::jobs::{Opened, Study, cells::CellsJob, scans::ScansJob};
use bearings::math::angle::{Resultant, distance};
use bearings::ring;
use bearings::simulate::Example;

fn analysed<J: Study>(files: Example, key: &str, value: String) -> J::Report {
    let opened = Opened::new(&sources(files), &Choices::from([(key.into(), value)])).unwrap();
    J::new(&opened, &J::Settings::default(), 1)
        .unwrap()
        .complete()
}

#[test]
fn cells_and_voxels_recover_what_the_walk_plants() {
    let settings = Settings {
        point: [-25.0, 10.0],
        preferred_deg: 90.0,
        lit: true,
    };
    let mut walk = Walk::new(&ring::Settings::default(), settings, 1).unwrap();
    walk.advance(LENGTH);
    let cells = analysed::<CellsJob>(walk.as_recording(), "arena", walk.arena().to_string()).cells;
    let [bearing, direction] = [0, 1].map(|cell| cells[cell].verdict.as_ref().unwrap());
    assert!(bearing.egocentric && !direction.egocentric);
    assert!(
        distance(bearing.point, settings.point) < 6.0
            && (bearing.preferred_deg.unwrap() - 90.0).abs() < 10.0,
        "{bearing:?}"
    );
    assert_eq!(
        analysed::<ScansJob>(walk.as_scans(), "tr", TR.to_string()).best_width_deg,
        Some(VOXEL_WIDTH_DEG)
    );
}

#[test]
fn an_aged_ring_in_the_dark_blurs_the_direction_cell() {
    let [young, aged] = [(true, 0.0), (false, 10.0)].map(|(lit, death)| {
        let mut walk = Walk::new(
            &ring::Settings {
                death,
                ..Default::default()
            },
            Settings {
                lit,
                ..Settings::default()
            },
            1,
        )
        .unwrap();
        walk.advance(120.0);
        let mut sum = Resultant::default();
        (0..).zip(walk.tuning(0, 36).0).for_each(|(bin, rate)| {
            sum.add((10.0 * f64::from(bin)).to_radians(), rate.unwrap_or(0.0))
        });
        sum.length()
    });
    let mut planted = Resultant::default();
    (0..360)
        .map(|degrees| f64::from(degrees).to_radians())
        .for_each(|heading| planted.add(heading, DIRECTION_CELL.rate_hz(0.0, [0.0; 2], heading)));
    assert!(
        (young - planted.length()).abs() < 0.05 && aged < young - 0.15,
        "{young}, {aged}, {}",
        planted.length()
    );
}
