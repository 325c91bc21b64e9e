//! A cell's result in plain sentences.

use crate::cells::{Rules, Verdict};
use crate::figures::recording::Floor;
use crate::figures::words::{bearing, degrees, number, p_value};
use crate::jobs::cells::CellReport;

/// What the cell does. Where there is a verdict, it decides whether to speak of a reference point.
pub fn headline(cell: &CellReport, floor: &Floor, rules: Rules) -> String {
    if let Some(reason) = &cell.skipped {
        return format!("Not tested for bearing. {reason}");
    }
    let Some(test) = &cell.bearing else {
        return "The bearing test has not run.".into();
    };
    let egocentric = cell.is_bearing_cell(rules) == Some(true);
    if let Some(preferred) = test.preferred_deg.filter(|_| egocentric) {
        return format!(
            "Fires most when the point {} is {}.",
            floor.name(test.point),
            bearing(preferred)
        );
    }
    let heading = cell
        .direction
        .as_ref()
        .filter(|test| test.p <= 0.05)
        .and_then(|test| test.preferred_deg);
    let place = cell.place.as_ref().is_some_and(|test| test.p <= 0.05);
    let other = match (heading, place) {
        (Some(heading), true) => format!(
            ", but follows place and fires most at a heading of {}",
            degrees(heading)
        ),
        (Some(heading), false) => format!(", but fires most at a heading of {}", degrees(heading)),
        (None, true) => ", but follows place".into(),
        (None, false) => String::new(),
    };
    format!("Shows no reliable reference point{other}.")
}

/// How the published test and the verdict came out and, where they differ, why.
pub fn verdict_sentence(cell: &CellReport) -> Option<String> {
    let test = cell.bearing.as_ref()?;
    let published = format!(
        "The published test says {} (p = {})",
        if test.published { "yes" } else { "no" },
        p_value(test.p)
    );
    let Some(verdict) = &cell.verdict else {
        return Some(format!("{published}."));
    };
    let share = format!(
        "bearing makes up {}% of what the model predicts",
        number(100.0 * verdict.share, 0)
    );
    let held_out = match (test.published, verdict.egocentric) {
        (true, true) => format!("and held-out spikes agree: {share}"),
        (false, false) => "and held-out spikes agree".into(),
        (false, true) => format!(
            "but held-out spikes say yes: {share}, and strong place or direction tuning can hide \
             that from the shifts"
        ),
        (true, false) if verdict.p <= 0.05 => format!(
            "but held-out spikes say no: {share}, under the {}% required, so place and direction \
             tell nearly the whole story",
            number(100.0 * Verdict::LEAST_SHARE, 0)
        ),
        (true, false) => format!(
            "but held-out spikes say no: once place and direction may multiply, bearing adds \
             nothing reliable (p = {})",
            p_value(verdict.p)
        ),
    };
    Some(format!("{published}, {held_out}."))
}
