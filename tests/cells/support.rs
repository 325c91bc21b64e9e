pub use crate::checks::{assert_close, false_positives};

pub fn column(table: &str, index: usize) -> Vec<f64> {
    table
        .lines()
        .skip(1)
        .map(|line| line.split(',').nth(index).unwrap().parse().unwrap())
        .collect()
}
