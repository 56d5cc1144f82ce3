//! Chooses what to print of a sweep that is too large for a page.

use crate::design::{Row, SweepTable};

/// About as many rows as a page holds.
const ROWS: usize = 40;

/// Each variable keeps at least its first and its last value.
const FEWEST_VALUES: usize = 2;

/// Even so, six variables make 64 rows, which is more than [`ROWS`]. The grid is cut off here.
const MOST_ROWS: usize = 2 * ROWS;

/// At most `most` indices below `count`, evenly spread and with both ends.
pub fn spread(count: usize, most: usize) -> Vec<usize> {
    let Some(last) = count.checked_sub(1) else {
        return Vec::new();
    };
    let stride = last.div_ceil(most - 1).max(1);
    (0..last).step_by(stride).chain([last]).collect()
}

/// A coarser grid of all variables, with the first row that could not be solved.
pub fn rows(table: &SweepTable) -> Vec<&Row> {
    // The first variable changes slowest: of two variables, the values i and j are in the row
    // i × (the count of the second) + j.
    let mut indices = vec![0];
    for (&count, kept) in table.counts.iter().zip(thinned(&table.counts)) {
        let chosen = spread(count, kept.max(FEWEST_VALUES));
        indices = indices
            .iter()
            .flat_map(|index| chosen.iter().map(move |value| index * count + value))
            .take(MOST_ROWS)
            .collect();
    }

    let first_unsolved = table.rows.iter().position(|row| row.status.is_err());
    indices.extend(first_unsolved);
    indices.sort();
    indices.dedup();
    indices.iter().map(|&index| &table.rows[index]).collect()
}

/// How many values of each variable to keep. The one with the most loses them first.
fn thinned(counts: &[usize]) -> Vec<usize> {
    let mut kept = counts.to_vec();
    while kept.iter().product::<usize>() > ROWS
        && let Some(most) = kept.iter_mut().max()
        && *most > FEWEST_VALUES
    {
        // A count far above `ROWS` drops to it at once.
        *most = (*most - 1).min(ROWS);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spread_has_both_ends() {
        assert_eq!(spread(1, 6), [0]);
        assert_eq!(spread(3, 6), [0, 1, 2]);
        assert_eq!(spread(8, 4), [0, 3, 6, 7]);
    }
}
