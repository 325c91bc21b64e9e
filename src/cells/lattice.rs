//! The candidate reference points: a 12 × 12 lattice over the arena.

use crate::data::{Arena, Shape};

pub const SIDE: usize = 12;

/// The candidates in order of rising x, and within each x of rising y.
#[derive(Clone, Debug)]
pub struct Lattice {
    /// Column and row of each candidate.
    pub nodes: Vec<[usize; 2]>,
    pub points: Vec<[f64; 2]>,
    pub step: f64,
}

impl Lattice {
    pub fn new(arena: &Arena) -> Self {
        let (centre, half) = (arena.centre(), arena.half());
        let step = 2.0 * half / (SIDE - 1) as f64;
        // A circle's margin keeps the paper's 112 candidates.
        let margin = if arena.shape() == Shape::Circle {
            0.05 * half
        } else {
            0.5 * step * (1.0 + 1e-9)
        };
        let point =
            |node: [usize; 2]| [0, 1].map(|axis| centre[axis] - half + node[axis] as f64 * step);
        let all = (0..SIDE * SIDE)
            .map(|k| [k / SIDE, k % SIDE])
            .map(|node| (node, point(node)));
        let (nodes, points) = all
            .filter(|&(_, point)| arena.distance_outside(point) <= margin)
            .unzip();
        Self {
            nodes,
            points,
            step,
        }
    }
}
