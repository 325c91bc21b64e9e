//! The cluster-based permutation test over the candidate lattice (Kunz et al. 2021, STAR Methods).

use super::lattice::{Lattice, SIDE};
use crate::math::stats::permutation_p;

pub struct ClusterTest {
    /// For each candidate, the share of surrogates whose F is strictly below the observed one.
    pub ranks: Vec<f64>,
    /// The candidates of the observed map's heaviest cluster, in order.
    pub field: Vec<usize>,
    /// Surrogates without a cluster count as mass 0.
    pub p: f64,
    /// The authors' rank of the observed mass, among only the surrogates that have a cluster.
    pub cluster_rank: f64,
}

impl ClusterTest {
    /// `maps` holds one F per candidate: first as observed, then for each surrogate.
    pub fn new(maps: &[Vec<f64>], lattice: &Lattice) -> Self {
        let surrogates = maps.len() - 1;
        let wins = wins(maps);
        let mut clusters = wins.iter().map(|wins| heaviest(wins, surrogates, lattice));
        let (field, mass) = clusters.next().unwrap_or_default();
        let null: Vec<usize> = clusters.map(|(_, mass)| mass).collect();
        let rivals = null.iter().filter(|&&rival| rival > 0).count();
        let beaten = null
            .iter()
            .filter(|&&rival| rival > 0 && rival < mass)
            .count();
        Self {
            ranks: wins[0]
                .iter()
                .map(|&wins| wins as f64 / surrogates as f64)
                .collect(),
            field,
            p: permutation_p(mass, &null),
            // With few surrogates a strong cell can leave none of them a cluster.
            cluster_rank: if rivals == 0 {
                f64::from(mass > 0)
            } else {
                beaten as f64 / rivals as f64
            },
        }
    }
}

/// For each map and candidate, how many other maps have a strictly smaller F there.
fn wins(maps: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let mut wins = vec![Vec::new(); maps.len()];
    for candidate in 0..maps[0].len() {
        let mut sorted: Vec<f64> = maps
            .iter()
            .map(|map| map[candidate])
            .filter(|f| !f.is_nan())
            .collect();
        sorted.sort_unstable_by(f64::total_cmp);
        for (wins, map) in wins.iter_mut().zip(maps) {
            wins.push(sorted.partition_point(|&other| other < map[candidate]));
        }
    }
    wins
}

/// The edge-connected cluster of candidates ranked above 0.95 that has the most wins, and that sum.
/// Of equal ones it is the first met by rising x and, within a column, falling y.
fn heaviest(wins: &[usize], surrogates: usize, lattice: &Lattice) -> (Vec<usize>, usize) {
    let mut unvisited = [[None; SIDE]; SIDE];
    for (candidate, &[column, row]) in lattice.nodes.iter().enumerate() {
        unvisited[column][row] = (100 * wins[candidate] > 95 * surrogates).then_some(candidate);
    }
    let (mut best, mut stack) = ((Vec::new(), 0), Vec::new());
    for seed in (0..SIDE).flat_map(|column| (0..SIDE).rev().map(move |row| (column, row))) {
        let mut members = Vec::new();
        stack.push(seed);
        while let Some((i, j)) = stack.pop() {
            if let Some(candidate) = unvisited
                .get_mut(i)
                .and_then(|column| column.get_mut(j)?.take())
            {
                members.push(candidate);
                stack.extend([
                    (i.wrapping_sub(1), j),
                    (i + 1, j),
                    (i, j.wrapping_sub(1)),
                    (i, j + 1),
                ]);
            }
        }
        let mass = members.iter().map(|&candidate| wins[candidate]).sum();
        if mass > best.1 {
            members.sort_unstable();
            best = (members, mass);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Arena;

    /// 21 flat maps, in which each listed (map, column, row) stands out.
    fn test_with_peaks(peaks: &[(usize, usize, usize)]) -> ClusterTest {
        let mut maps = vec![vec![1.0; SIDE * SIDE]; 21];
        peaks
            .iter()
            .for_each(|&(map, column, row)| maps[map][column * SIDE + row] = 2.0);
        ClusterTest::new(&maps, &Lattice::new(&Arena::square([0.0; 2], 1.0).unwrap()))
    }

    #[test]
    fn diagonal_neighbours_are_separate_and_the_higher_of_a_tie_is_kept() {
        assert_eq!(
            test_with_peaks(&[(0, 3, 3), (0, 4, 4), (0, 3, 7)]).field,
            [3 * SIDE + 7]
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
