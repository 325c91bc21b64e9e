//! Matrix products with several voxels side by side in the lanes of a vector.
//!
//! Four rows are worked at once, so that the sums stay in registers. Each sum runs in order, and is the
//! same on every platform.

use std::ops::{Add, Mul};

pub trait Lanes:
    Copy + Default + Add<Output = Self> + Mul<Output = Self> + From<Self::Scalar>
{
    type Scalar: Copy + Default + std::fmt::Debug;

    fn scalar(value: f64) -> Self::Scalar;
}

impl Lanes for wide::f64x4 {
    type Scalar = f64;

    fn scalar(value: f64) -> f64 {
        value
    }
}

impl Lanes for wide::f32x8 {
    type Scalar = f32;

    fn scalar(value: f64) -> f32 {
        value as f32
    }
}

/// Σₖ rowsₖ[r] · xₖ for each of four rows r.
#[inline]
pub fn tile<L: Lanes>(rows: &[[L::Scalar; 4]], x: &[L]) -> [L; 4] {
    let [mut a, mut b, mut c, mut d] = [L::default(); 4];
    for (row, &x) in rows.iter().zip(x) {
        a = a + L::from(row[0]) * x;
        b = b + L::from(row[1]) * x;
        c = c + L::from(row[2]) * x;
        d = d + L::from(row[3]) * x;
    }
    [a, b, c, d]
}

/// A matrix, laid out to multiply vectors of lanes.
#[derive(Debug)]
pub struct Operator<L: Lanes> {
    rows: usize,
    /// Four rows each, by column.
    panels: Vec<Vec<[L::Scalar; 4]>>,
}

impl<L: Lanes> Operator<L> {
    pub fn new(rows: &[Vec<f64>]) -> Self {
        let panel = |rows: &[Vec<f64>]| {
            (0..rows[0].len())
                .map(|k| [0, 1, 2, 3].map(|r| L::scalar(rows.get(r).map_or(0.0, |row| row[k]))))
                .collect()
        };
        Self {
            rows: rows.len(),
            panels: rows.chunks(4).map(panel).collect(),
        }
    }

    pub fn apply(&self, x: &[L]) -> Vec<L> {
        let mut product = Vec::with_capacity(4 * self.panels.len());
        self.panels
            .iter()
            .for_each(|panel| product.extend(tile(panel, x)));
        product.truncate(self.rows);
        product
    }
}

/// xᵢ·xⱼ for j ≤ i, by rising i. With [`quadratic`] it makes a quadratic form one product.
pub fn pairs<L: Lanes>(x: &[L]) -> Vec<L> {
    let mut products = Vec::with_capacity(x.len() * (x.len() + 1) / 2);
    x.iter()
        .enumerate()
        .for_each(|(i, &a)| products.extend(x[..=i].iter().map(|&b| a * b)));
    products
}

/// The row whose product with [`pairs`] is Σᵢⱼ xᵢ·entry(i, j)·xⱼ, for a symmetric matrix.
pub fn quadratic(size: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    (0..size)
        .flat_map(|i| (0..=i).map(move |j| (i, j)))
        .map(|(i, j)| entry(i, j) * if i == j { 1.0 } else { 2.0 })
        .collect()
}

/// Adds v vᵀ of each vector to the lower triangle of `gram`, which also fills a little above it.
/// Its side, and each vector's length, is the same multiple of four.
pub fn add_outer_products<'a>(gram: &mut [Vec<f64>], vectors: impl Iterator<Item = &'a [f64]>) {
    add_outer_products_where(gram, vectors, |_, _| true);
}

/// The same for those tiles of four by four whose row and column, counted in tiles, are `wanted`.
pub fn add_outer_products_where<'a>(
    gram: &mut [Vec<f64>],
    vectors: impl Iterator<Item = &'a [f64]>,
    wanted: impl Fn(usize, usize) -> bool,
) {
    /// Vectors per pass, few enough that two panels stay in the first cache.
    const STRETCH: usize = 128;
    let vectors: Vec<&[f64]> = vectors.collect();
    let mut panels = vec![[wide::f64x4::ZERO; STRETCH]; gram.len() / 4];
    for stretch in vectors.chunks(STRETCH) {
        for (k, vector) in stretch.iter().enumerate() {
            panels
                .iter_mut()
                .zip(vector.as_chunks::<4>().0)
                .for_each(|(panel, &four)| panel[k] = four.into());
        }
        for (i, (rows, own)) in gram.chunks_mut(4).zip(&panels).enumerate() {
            for (j, other) in panels[..=i]
                .iter()
                .enumerate()
                .filter(|&(j, _)| wanted(i, j))
            {
                for (row, sums) in rows
                    .iter_mut()
                    .zip(tile(bytemuck::cast_slice(&own[..stretch.len()]), other))
                {
                    row[4 * j..]
                        .iter_mut()
                        .zip(sums.to_array())
                        .for_each(|(entry, sum)| *entry += sum);
                }
            }
        }
    }
}
