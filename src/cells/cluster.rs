//! The cluster-based permutation test over the candidate lattice (Kunz et al. 2021, STAR Methods).

use super::lattice::{GRID, Lattice};
use super::rules::{Rules, cluster_rank};
use crate::math::clusters::{ranks_high, wins};

pub struct ClusterTest {
    /// For each candidate, the share of surrogates whose F is strictly below the observed one.
    pub ranks: Vec<f64>,
    /// The candidates of the observed map's heaviest cluster, in order.
    pub field: Vec<usize>,
    pub p: f64,
    pub cluster_rank: f64,
}

impl ClusterTest {
    /// `maps` holds one F per candidate: first as observed, then for each surrogate.
    pub fn new(maps: &[Vec<f64>], lattice: &Lattice) -> Self {
        let (surrogates, wins) = (maps.len() - 1, wins(maps));
        let mut clusters = wins.iter().map(|wins| heaviest(wins, surrogates, lattice));
        let (field, mass) = clusters.next().unwrap_or_default();
        let null: Vec<f64> = clusters.map(|(_, mass)| mass as f64).collect();
        Self {
            ranks: wins[0]
                .iter()
                .map(|&wins| wins as f64 / surrogates as f64)
                .collect(),
            field,
            p: lattice.rules.cluster_p(mass as f64, &null),
            cluster_rank: cluster_rank(mass as f64, &null),
        }
    }

    /// The paper's decision.
    pub fn published(&self) -> bool {
        self.cluster_rank > 0.95
    }
}

/// The edge-connected cluster of candidates ranked above 0.95 that has the most wins, and that sum.
/// Of equal ones it is the first met by rising x and falling y; in Study 2, falling x and rising y.
fn heaviest(wins: &[usize], surrogates: usize, lattice: &Lattice) -> (Vec<usize>, usize) {
    let mut marked = vec![false; GRID.columns * GRID.rows];
    lattice
        .nodes
        .iter()
        .zip(wins)
        .for_each(|(&node, &wins)| marked[node] = ranks_high(wins, surrogates));
    let mut seeds: Vec<usize> = (0..GRID.columns)
        .flat_map(|column| (column * GRID.rows..(column + 1) * GRID.rows).rev())
        .collect();
    if lattice.rules == Rules::Study2 {
        seeds.reverse();
    }
    let weigh = |nodes: Vec<usize>| {
        let members: Vec<usize> = nodes
            .iter()
            .filter_map(|node| lattice.nodes.binary_search(node).ok())
            .collect();
        let mass = members.iter().map(|&candidate| wins[candidate]).sum();
        (members, mass)
    };
    GRID.clusters(marked, seeds)
        .into_iter()
        .map(weigh)
        .rev()
        .max_by_key(|&(_, mass)| mass)
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Arena;

    /// 21 flat maps, in which each listed (map, column, row) stands out.
    fn test_with_peaks(peaks: &[(usize, usize, usize)]) -> ClusterTest {
        let mut maps = vec![vec![1.0; GRID.rows * GRID.rows]; 21];
        peaks
            .iter()
            .for_each(|&(map, column, row)| maps[map][column * GRID.rows + row] = 2.0);
        ClusterTest::new(
            &maps,
            &Lattice::new(&Arena::square([0.0; 2], 1.0).unwrap(), Rules::Sound),
        )
    }

    #[test]
    fn diagonal_neighbours_are_separate_and_the_higher_of_a_tie_is_kept() {
        assert_eq!(
            test_with_peaks(&[(0, 3, 3), (0, 4, 4), (0, 3, 7)]).field,
            [3 * GRID.rows + 7]
        );
    }

    #[test]
    fn surrogates_without_a_cluster_count_for_p_but_not_for_the_authors_rank() {
        let test = test_with_peaks(&[(0, 0, 0), (0, 0, 1), (1, 5, 5), (2, 8, 8), (2, 9, 8)]);
        assert_eq!((test.p, test.cluster_rank), (2.0 / 21.0, 0.5));
    }

    #[test]
    fn ties_count_against_the_cell() {
        let test = test_with_peaks(&[]);
        assert_eq!((test.field.len(), test.p, test.cluster_rank), (0, 1.0, 0.0));
    }
}
