//! Where the voxels of an image lie.

use serde::{Deserialize, Serialize};

/// Voxels are numbered in file order, x fastest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Space {
    pub shape: [usize; 3],
    /// From a voxel's indices, followed by 1, to millimetres to the right, the front and the top.
    pub affine: [[f64; 4]; 3],
}

impl Space {
    pub fn voxels(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn indices(&self, voxel: usize) -> [usize; 3] {
        [
            voxel % self.shape[0],
            voxel / self.shape[0] % self.shape[1],
            voxel / self.shape[0] / self.shape[1],
        ]
    }

    pub fn voxel(&self, [i, j, k]: [usize; 3]) -> usize {
        i + self.shape[0] * (j + self.shape[1] * k)
    }

    pub fn millimetres(&self, indices: [usize; 3]) -> [f64; 3] {
        self.affine.map(|row| {
            row[3]
                + (0..3)
                    .map(|axis| row[axis] * indices[axis] as f64)
                    .sum::<f64>()
        })
    }

    /// The length of a step along each voxel axis.
    pub fn sizes(&self) -> [f64; 3] {
        [0, 1, 2].map(|axis| {
            self.affine
                .iter()
                .map(|row| row[axis] * row[axis])
                .sum::<f64>()
                .sqrt()
        })
    }

    /// The voxel whose centre is nearest to a point, if that is inside the image.
    pub fn nearest(&self, point: [f64; 3]) -> Option<usize> {
        // Cramer's rule.
        let determinant = |replaced: Option<usize>| {
            let m = |row: usize, column: usize| {
                if replaced == Some(column) {
                    point[row] - self.affine[row][3]
                } else {
                    self.affine[row][column]
                }
            };
            (0..3)
                .map(|c| {
                    m(0, c)
                        * (m(1, (c + 1) % 3) * m(2, (c + 2) % 3)
                            - m(1, (c + 2) % 3) * m(2, (c + 1) % 3))
                })
                .sum::<f64>()
        };
        let index = |axis: usize| {
            Some((determinant(Some(axis)) / determinant(None) + 0.5).floor())
                .filter(|index| (0.0..self.shape[axis] as f64).contains(index))
                .map(|index| index as usize)
        };
        Some(self.voxel([index(0)?, index(1)?, index(2)?]))
    }

    /// How far apart the two affines put a corner of this image, at the most, in millimetres.
    pub fn offset_from(&self, other: &Self) -> f64 {
        let corners = (0..8)
            .map(|bits: usize| [0, 1, 2].map(|axis| (bits >> axis & 1) * (self.shape[axis] - 1)));
        let apart = |corner| {
            self.millimetres(corner)
                .iter()
                .zip(other.millimetres(corner))
                .map(|(a, b)| (a - b) * (a - b))
                .sum::<f64>()
                .sqrt()
        };
        corners.map(apart).fold(0.0, f64::max)
    }

    /// Whether the two have the same voxels, give or take a fiftieth of one for rounding in the headers.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.shape == other.shape
            && self.offset_from(other)
                <= 0.02 * self.sizes().into_iter().fold(f64::INFINITY, f64::min)
    }

    /// For x, y and z, the voxel axis that runs most nearly along it.
    pub fn axes(&self) -> [usize; 3] {
        let (sizes, orders) = (
            self.sizes(),
            [
                [0, 1, 2],
                [0, 2, 1],
                [1, 0, 2],
                [1, 2, 0],
                [2, 0, 1],
                [2, 1, 0],
            ],
        );
        let fit = |order: &[usize; 3]| {
            (0..3)
                .map(|world| self.affine[world][order[world]].abs() / sizes[order[world]])
                .sum()
        };
        orders[crate::math::stats::argmax(orders.iter().map(fit)).unwrap_or(0)]
    }
}

impl std::fmt::Display for Space {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ([i, j, k], [x, y, z]) = (
            self.shape,
            self.sizes().map(|size| (size * 100.0).round() / 100.0),
        );
        write!(f, "{i} × {j} × {k} voxels of {x} × {y} × {z} mm")
    }
}
