//! Cuts the empty parts off a grass quad. Fragments that are only discarded cost as much as those that show.

use glam::Vec2;
use std::f32::consts::TAU;

/// A convex polygon in a tile's 0..1 square, anticlockwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline(Vec<Vec2>);

/// The corners of a whole tile.
const WHOLE: [Vec2; 4] = [Vec2::Y, Vec2::ZERO, Vec2::ONE, Vec2::X];
/// How many ways a side may face.
const WAYS: usize = 32;

/// For each way, the line that just touches some points.
struct Hull {
    normals: [Vec2; WAYS],
    reach: [f32; WAYS],
}

impl Hull {
    fn around(points: &[Vec2]) -> Self {
        let normals = std::array::from_fn(|way| Vec2::from_angle(TAU * way as f32 / WAYS as f32));
        let reach = normals.map(|normal| points.iter().map(|point| point.dot(normal)).fold(-2.0, f32::max));
        Self { normals, reach }
    }

    fn corner(&self, from: usize, to: usize) -> Vec2 {
        let Self { normals, reach } = self;
        let [a, b] = [from % WAYS, to % WAYS];
        (normals[a].perp() * reach[b] - normals[b].perp() * reach[a]) / normals[a].perp_dot(normals[b])
    }
}

impl Outline {
    /// The smallest polygon of four or more corners round some points of a tile. Round none, it has no area.
    pub fn around(points: &[Vec2], corners: usize) -> Self {
        if points.is_empty() {
            return Self(vec![Vec2::ZERO; corners]);
        }

        // The polygon is the best choice among the lines that touch the points.
        let hull = Hull::around(points);
        let Hull { normals, reach } = &hull;

        // Summed over the corners, this is twice the area. Past the tile lies its neighbour, so no corner may.
        let cost = |from: usize, to: usize| -> f32 {
            let a = from % WAYS;
            let b = to % WAYS;
            let point = hull.corner(from, to);
            let allowed = to - from < WAYS / 2 && (point - 0.5).abs().max_element() < 0.5001;
            let area = (normals[a] * reach[a] - normals[b] * reach[b]).perp_dot(point);
            if allowed { area } else { f32::INFINITY }
        };
        let costs: [[f32; WAYS]; WAYS] =
            std::array::from_fn(|from| std::array::from_fn(|turn| cost(from, from + 1 + turn)));
        let cost = |from: usize, to: usize| costs[from % WAYS][to - from - 1];
        let rounds = (0..WAYS / 2).map(|first| cheapest_round(first, corners, &cost));
        let (_, ways) = rounds.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        Self(
            ways.windows(2)
                .map(|pair| hull.corner(pair[0], pair[1]).clamp(Vec2::ZERO, Vec2::ONE))
                .collect(),
        )
    }

    pub fn strip(&self) -> Vec<Vec2> {
        zigzag(&self.0).collect()
    }

    /// A strip of two corners more, with an edge along the tile's diagonal. A twisted quad folds there, and a trimmed
    /// one must fold in the same place to look the same.
    pub fn folded_strip(&self) -> Vec<Vec2> {
        let above = |point: Vec2| -> bool { point.y > point.x };
        let count = self.0.len();
        let mut corners = self.0.clone();
        let Some(first) = (0..count).find(|&n| above(corners[n]) && !above(corners[(n + count - 1) % count])) else {
            // All of it lies to one side. Corners that repeat add no triangle.
            return self.strip().into_iter().chain([self.0[count / 2]; 2]).collect();
        };
        corners.rotate_left(first);
        let (upper, lower) = corners.split_at(corners.iter().take_while(|&&point| above(point)).count());
        let crossing = |from: &[Vec2], to: &[Vec2]| -> Vec2 {
            let from = from[from.len() - 1];
            let to = to[0];
            from.lerp(to, (from.x - from.y) / (from.x - from.y - to.x + to.y))
        };
        let fold = [crossing(upper, lower), crossing(lower, upper)];
        zigzag(upper).rev().chain(fold).chain(zigzag(lower)).collect()
    }
}

/// The smallest strip of just two triangles round some points that meet along the tile's diagonal, as a whole quad's do.
pub fn kite(points: &[Vec2]) -> [Vec2; 4] {
    if points.is_empty() {
        return [Vec2::ZERO; 4];
    }
    let hull = Hull::around(points);
    let rim: [Vec2; WAYS] = std::array::from_fn(|way| hull.corner(way, way + 1).clamp(Vec2::ZERO, Vec2::ONE));

    // On one side of the diagonal, the corner where lines from its two ends meet that just clear the tuft.
    let corner = |low: Vec2, high: Vec2, side: f32| -> Option<Vec2> {
        let points = || rim.iter().filter(|point| side * (point.y - point.x) > 0.0);
        let widest = |end: Vec2, along: Vec2| {
            points()
                .map(|&point| along.angle_to(point - end).abs())
                .fold(0.01, f32::max)
        };
        let [at_low, at_high] = [widest(low, Vec2::ONE), widest(high, Vec2::NEG_ONE)];
        let length = low.distance(high) * at_high.sin() / (at_low + at_high).sin();
        let corner = low + length * Vec2::from_angle(TAU / 8.0 + side * at_low);
        (at_low + at_high < TAU / 2.0 && (corner - 0.5).abs().max_element() <= 0.5).then_some(corner)
    };

    let ends = (0..10).flat_map(|low| (0..12).map(move |high| (0.04 * low as f32, 1.0 - 0.05 * high as f32)));
    let kites = ends.filter_map(|(low, high)| {
        let [low, high] = [low, high].map(Vec2::splat);
        Some([corner(low, high, 1.0).unwrap_or(Vec2::Y), low, high, corner(low, high, -1.0).unwrap_or(Vec2::X)])
            .filter(|&kite| rim.iter().all(|&point| holds(kite, point)))
    });
    let area = |[left, low, high, right]: &[Vec2; 4]| (high - low).perp_dot(left - right);
    kites.min_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or(WHOLE)
}

fn holds([left, low, high, right]: [Vec2; 4], point: Vec2) -> bool {
    let sides = [(left, low), (low, right), (right, high), (high, left)];
    sides
        .iter()
        .all(|&(from, to)| (to - from).perp_dot(point - from) >= -1e-4)
}

/// The first corner, the last, the second, the last but one, and so on.
fn zigzag(corners: &[Vec2]) -> impl DoubleEndedIterator<Item = Vec2> {
    (0..corners.len()).map(|n| corners[if n % 2 == 0 { n / 2 } else { corners.len() - 1 - n / 2 }])
}

/// The cheapest way to go once round from `first` in so many steps: its cost, and each way with the first again last.
fn cheapest_round(first: usize, steps: usize, cost: &impl Fn(usize, usize) -> f32) -> (f32, Vec<usize>) {
    // For each step and each turn from `first`: the least cost of getting there, and the turn before.
    let mut best = vec![[(f32::INFINITY, 0); WAYS + 1]; steps + 1];
    best[0][0].0 = 0.0;
    for step in 1..=steps {
        for to in step..=WAYS {
            for from in step - 1..to {
                let total = best[step - 1][from].0 + cost(first + from, first + to);
                if total < best[step][to].0 {
                    best[step][to] = (total, from);
                }
            }
        }
    }

    let mut ways = vec![first + WAYS; steps + 1];
    for step in (1..=steps).rev() {
        ways[step - 1] = first + best[step][ways[step] - first].1;
    }
    (best[steps][WAYS].0, ways)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::random::Random;

    fn area(strip: &[Vec2]) -> f32 {
        strip
            .windows(3)
            .map(|corners| (corners[1] - corners[0]).perp_dot(corners[2] - corners[0]).abs() / 2.0)
            .sum()
    }

    fn covers(strip: &[Vec2], point: Vec2) -> bool {
        strip
            .windows(3)
            .filter(|corners| area(corners) > 1e-7)
            .any(|corners| {
                let sides: [f32; 3] =
                    [0, 1, 2].map(|n| (corners[(n + 1) % 3] - corners[n]).perp_dot(point - corners[n]));
                sides.iter().all(|&side| side >= -1e-6) || sides.iter().all(|&side| side <= 1e-6)
            })
    }

    #[test]
    fn the_outline_holds_every_point_and_little_else() {
        for seed in 0..100 {
            let mut random = Random::new(seed);
            // Some tufts are so small that they miss the diagonal.
            let spread = 0.02 + 0.006 * seed as f32;
            let points = [(); 9].map(|()| Vec2::new(0.2, 0.35) + spread * Vec2::new(random.unit(), random.unit()));
            let holds_all = |strip: &[Vec2]| points.iter().all(|&point| covers(strip, point));

            let mut largest = spread * spread;
            for corners in [4, 6] {
                let outline = Outline::around(&points, corners);
                let strip = outline.strip();
                let folded = outline.folded_strip();
                assert_eq!((strip.len(), folded.len()), (corners, corners + 2));
                assert!(holds_all(&strip) && holds_all(&folded), "{seed}");

                let straddles = |corners: &[Vec2]| {
                    [-1.0, 1.0]
                        .iter()
                        .all(|side| corners.iter().any(|c| side * (c.x - c.y) > 1e-5))
                };
                assert!(!folded.windows(3).any(straddles), "{seed}");
                assert!(area(&strip) <= largest + 1e-5 && (area(&folded) - area(&strip)).abs() < 1e-5, "{seed}");
                largest = area(&strip);
            }

            let kite = kite(&points);
            assert!(holds_all(&kite), "{seed}");
            assert!(area(&kite) < 0.9 && kite[1].x == kite[1].y && kite[2].x == kite[2].y, "{seed}: {kite:?}");
        }
    }

    #[test]
    fn a_full_tile_stays_whole_and_an_empty_one_vanishes() {
        assert!(area(&Outline::around(&WHOLE, 4).strip()) > 0.999 && area(&kite(&WHOLE)) > 0.999);
        assert_eq!(area(&Outline::around(&[], 6).folded_strip()) + area(&kite(&[])), 0.0);
    }
}
