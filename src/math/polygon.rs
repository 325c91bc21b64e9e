//! Polygons, given by their corners in order.

use super::angle::distance;

/// The distance from a polygon's edge, which is negative inside it.
pub fn from_polygon(corners: &[[f64; 2]], point: [f64; 2]) -> f64 {
    let (mut inside, mut nearest) = (false, f64::INFINITY);
    for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (edge, from_a) = (
            [b[0] - a[0], b[1] - a[1]],
            [point[0] - a[0], point[1] - a[1]],
        );
        let straddles = (a[1] > point[1]) != (b[1] > point[1]);
        inside ^= straddles && from_a[0] < edge[0] * from_a[1] / edge[1];
        let along =
            (from_a[0] * edge[0] + from_a[1] * edge[1]) / (edge[0] * edge[0] + edge[1] * edge[1]);
        nearest = nearest.min(distance(from_a, edge.map(|e| e * along.clamp(0.0, 1.0))));
    }
    if inside { -nearest } else { nearest }
}

/// The smallest convex polygon around some points, counter-clockwise (Andrew's monotone chain).
pub fn convex_hull(mut points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mut hull = Vec::new();
    for _ in 0..2 {
        let mut chain: Vec<[f64; 2]> = Vec::new();
        for &c in &points {
            while let [.., a, b] = chain[..]
                && (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0])
            {
                chain.pop();
            }
            chain.push(c);
        }
        chain.pop();
        hull.extend(chain);
        points.reverse();
    }
    hull
}
