//! Connected clusters on a grid, and the ranks that cluster permutation tests build them from.

/// A grid whose bins are numbered by column and, within a column, by row.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// Whether the last column touches the first, as angles do.
    pub wraps: bool,
}

impl Grid {
    pub const fn square(side: usize) -> Self {
        Self {
            columns: side,
            rows: side,
            wraps: false,
        }
    }

    /// The clusters of marked bins that share edges, each sorted, in the order that `seeds` meets them.
    pub fn clusters(
        self,
        mut marked: Vec<bool>,
        seeds: impl IntoIterator<Item = usize>,
    ) -> Vec<Vec<usize>> {
        let (mut clusters, mut stack) = (Vec::new(), Vec::new());
        for seed in seeds {
            if !marked[seed] {
                continue;
            }
            let mut members = Vec::new();
            stack.push(seed);
            while let Some(bin) = stack.pop() {
                if std::mem::take(&mut marked[bin]) {
                    members.push(bin);
                    stack.extend(
                        [(-1, 0), (1, 0), (0, -1), (0, 1)]
                            .into_iter()
                            .filter_map(|step| self.beside(bin, step)),
                    );
                }
            }
            members.sort_unstable();
            clusters.push(members);
        }
        clusters
    }

    /// The bin some columns and rows away, if it is on the grid.
    pub fn beside(self, bin: usize, (across, up): (isize, isize)) -> Option<usize> {
        let column = (bin / self.rows) as isize + across;
        let column = usize::try_from(if self.wraps {
            column.rem_euclid(self.columns as isize)
        } else {
            column
        })
        .ok()?;
        let row = (bin % self.rows).checked_add_signed(up)?;
        (column < self.columns && row < self.rows).then(|| column * self.rows + row)
    }

    /// A Gaussian blur with this SD in bins, cut `reach` bins out, with zeros beyond the edges.
    /// The weights are not normalised: divide by the same blur of the occupancy.
    pub fn blur(self, values: &[f64], deviation: f64, reach: usize) -> Vec<f64> {
        let mut values = values.to_vec();
        for (stride, length, wraps) in
            [(self.rows, self.columns, self.wraps), (1, self.rows, false)]
        {
            let mut blurred = values.clone();
            for offset in 1..=reach.min(length - 1) {
                let weight = libm::exp(-0.5 * (offset as f64 / deviation).powi(2));
                for (target, line) in blurred
                    .chunks_mut(stride * length)
                    .zip(values.chunks(stride * length))
                {
                    let (near, far) = (stride * offset, stride * (length - offset));
                    let moves = [(0, near), (near, 0), (0, far), (far, 0)];
                    for &(to, from) in &moves[..if wraps { 4 } else { 2 }] {
                        super::linalg::add_scaled(&mut target[to..], weight, &line[from..]);
                    }
                }
            }
            values = blurred;
        }
        values
    }
}

/// For each map and bin, how many other maps have a strictly smaller value there. NaN beats none.
pub fn wins(maps: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let mut wins = vec![Vec::new(); maps.len()];
    for bin in 0..maps[0].len() {
        let mut sorted: Vec<f64> = maps
            .iter()
            .map(|map| map[bin])
            .filter(|value| !value.is_nan())
            .collect();
        sorted.sort_unstable_by(f64::total_cmp);
        for (wins, map) in wins.iter_mut().zip(maps) {
            wins.push(sorted.partition_point(|&other| other < map[bin]));
        }
    }
    wins
}

/// Whether so many wins over so many surrogates make a rank above 0.95.
pub fn ranks_high(wins: usize, surrogates: usize) -> bool {
    100 * wins > 95 * surrogates
}
