//! The verdict's model taken apart: what direction, place and bearing each predict of held-out
//! spikes, and whether the walls serve better than a point.

use super::model::{DIRECTION, Null, PLACE};
use super::poisson::Problem;
use super::{Counts, Session, VectorField};
use crate::data::Invalid;
use crate::math::stats::signed_rank_p;
use serde::{Deserialize, Serialize};

/// Held-out gains in bits per spike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Contribution {
    /// Over a constant rate.
    pub alone: f64,
    /// Over a model of the other two.
    pub unique: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Anchor {
    Point,
    Walls,
    /// At least one helps, and the folds do not tell them apart.
    Either,
    Neither,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelComparison {
    pub direction: Contribution,
    pub place: Contribution,
    pub bearing: Contribution,
    /// What the walls add to direction and place, in bits per spike. Its rival is `bearing.unique`.
    pub walls: f64,
    /// Two-sided signed-rank test of the folds' differences between point and walls.
    pub point_against_walls_p: f64,
    pub anchor: Anchor,
    /// The vector field of the fitted model's expected counts, estimated as the data's is.
    pub vector_field: VectorField,
}

impl Session {
    pub fn compare_models(&self, counts: &Counts) -> Result<ModelComparison, Invalid> {
        let (null, wall_columns) = (Null::new(self, counts)?, self.rays().columns());
        let spikes = counts.total() as f64;
        let (mut parts, mut by_point, mut by_walls) =
            ([Contribution::default(); 3], Vec::new(), Vec::new());
        for fold in null.folds() {
            let bearing = fold.bearing_columns(fold.best_candidate());
            let own = &fold.problem.columns;
            let groups = [
                own[DIRECTION].to_vec(),
                own[PLACE].to_vec(),
                bearing.iter().map(Vec::as_slice).collect(),
            ];
            let bits_of = |wanted: &dyn Fn(usize) -> bool| {
                let chosen = (0..3)
                    .filter(|&group| wanted(group))
                    .flat_map(|group| groups[group].clone());
                fold.held_out_bits(
                    &Problem {
                        columns: [own[0]].into_iter().chain(chosen).collect(),
                        ..fold.problem.clone()
                    }
                    .solve_afresh(),
                )
            };
            let [constant, without, full, walls] = [
                fold.problem.constant(),
                fold.fit.clone(),
                fold.with(&bearing),
                fold.with(&wall_columns),
            ]
            .map(|fit| fold.held_out_bits(&fit));
            for (group, part) in parts.iter_mut().enumerate() {
                part.alone += (bits_of(&|other| other == group) - constant) / spikes;
                part.unique += (full
                    - if group == 2 {
                        without
                    } else {
                        bits_of(&|other| other != group)
                    })
                    / spikes;
            }
            by_point.push(full - without);
            by_walls.push(walls - without);
        }
        let leads = |a: &[f64], b: &[f64]| {
            signed_rank_p(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>())
        };
        let (point_p, walls_p) = (leads(&by_point, &by_walls), leads(&by_walls, &by_point));
        let anchor = match [&by_point, &by_walls].map(|gains| signed_rank_p(gains) <= 0.05) {
            [false, false] => Anchor::Neither,
            [true, _] if point_p <= 0.025 => Anchor::Point,
            [_, true] if walls_p <= 0.025 => Anchor::Walls,
            _ => Anchor::Either,
        };
        // Counts are whole, so the expected ones are scaled up. That leaves the arrows as they are.
        let (expected, scale) = (
            null.with(&null.bearing_columns(null.locate())).means,
            1e8 / spikes,
        );
        let [direction, place, bearing] = parts;
        Ok(ModelComparison {
            direction,
            place,
            bearing,
            walls: by_walls.iter().sum::<f64>() / spikes,
            point_against_walls_p: (2.0 * point_p.min(walls_p)).min(1.0),
            anchor,
            vector_field: self.vector_field(&Counts::new(
                expected
                    .iter()
                    .map(|mean| (scale * mean).round() as u32)
                    .collect(),
            )),
        })
    }
}
