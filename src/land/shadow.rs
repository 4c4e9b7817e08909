//! Where the land and its trees shade the ground: sun shadows and ambient occlusion.

use super::{field::Land, forest::Tree, grid::Grid, parallel};
use glam::{Vec2, Vec3, Vec3Swizzles};

/// How far the edge of a shadow spreads for each unit of distance from what casts it.
const PENUMBRA: f32 = 0.025;

/// How much of the sun each sample sees, on the ground and at `lift` above it. `heights` are in world units, `step`
/// apart.
///
/// One sweep away from the sun does it: each sample inherits the shadow's ceiling from the line before it, lowered by
/// the sun's slope, so the cost does not grow with the length of the shadows.
pub fn sunshine(heights: &Grid, step: Vec2, to_sun: Vec3, lift: f32) -> [Grid; 2] {
    let towards = (to_sun.xz() / step).normalize_or(Vec2::X);
    // Sweep along whichever axis the sun is nearer to; a line runs along the other.
    let along_x = towards.x.abs() > towards.y.abs();
    let (main, side) = if along_x { (towards.x, towards.y) } else { (towards.y, towards.x) };
    let (lines, length) = if along_x {
        (heights.columns, heights.rows)
    } else {
        (heights.rows, heights.columns)
    };
    let stride = (towards / main * step).length();
    let fall = stride * to_sun.y / to_sun.xz().length().max(1e-4);

    let mut lit = [heights.clone(), heights.clone()];
    // For each sample of a line: the height below which there is shadow, and how far off its caster is.
    let mut before = vec![Vec2::new(-1e9, 0.0); length];
    let mut current = before.clone();
    for line in (0..lines).map(|count| if main > 0.0 { lines - 1 - count } else { count }) {
        for (sample, ceiling) in current.iter_mut().enumerate() {
            let source: f32 = (sample as f32 + side / main.abs()).clamp(0.0, (length - 1) as f32);
            let left = source as usize;
            let inherited =
                before[left].lerp(before[(left + 1).min(length - 1)], source - left as f32) + Vec2::new(-fall, stride);
            let index = if along_x {
                sample * heights.columns + line
            } else {
                line * heights.columns + sample
            };
            let ground = heights.values[index];
            let softness = PENUMBRA * inherited.y + 0.25 * stride;
            for (map, height) in lit.iter_mut().zip([ground, ground + lift]) {
                map.values[index] = (1.0 + (height - inherited.x) / softness).clamp(0.0, 1.0);
            }
            *ceiling = if ground > inherited.x { Vec2::new(ground, 0.0) } else { inherited };
        }
        std::mem::swap(&mut before, &mut current);
    }
    lit
}

/// The share of the sky that each sample sees, from the horizon's height in eight directions.
pub fn openness(heights: &Grid, step: Vec2) -> Grid {
    const DIRECTIONS: [(isize, isize); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
    const REACHES: [isize; 5] = [1, 3, 8, 20, 50];

    let mut open = heights.clone();
    parallel::fill_rows(&mut open.values, heights.columns, &|row, line| {
        let mut hidden = vec![0.0; line.len()];
        for (x, z) in DIRECTIONS {
            // A whole row looks the same way at once, which the compiler can do several samples at a time.
            let run = (Vec2::new(x as f32, z as f32) * step).length();
            let mut steepest = vec![0.0_f32; line.len()];
            for reach in REACHES {
                let seen = heights.shifted_row(x * reach, row as isize + z * reach);
                for ((slope, there), here) in steepest.iter_mut().zip(seen).zip(&*line) {
                    *slope = slope.max((there - here) / (run * reach as f32));
                }
            }
            for (sum, slope) in hidden.iter_mut().zip(steepest) {
                *sum += slope / (1.0 + slope * slope).sqrt();
            }
        }
        for (open, sum) in line.iter_mut().zip(hidden) {
            *open = 1.0 - sum / DIRECTIONS.len() as f32;
        }
    });
    open
}

/// A map of the land that is 1 in the open, and less under trees.
pub fn canopy(land: &Land, trees: &[Tree], columns: usize, rows: usize) -> Grid {
    let mut map = Grid::from_fn(columns, rows, |_, _| 1.0);
    cast_crowns(&mut map, land, trees, Vec3::Y, 0.5, 0.45);
    map
}

/// Darkens `map` by `depth` under each crown, as light from `direction` casts it onto the slope.
pub fn cast_crowns(map: &mut Grid, land: &Land, trees: &[Tree], direction: Vec3, spread: f32, depth: f32) {
    let per_unit = map.span() / land.size.xz();
    let away = -direction.xz().normalize_or_zero();
    let tangent = direction.y / direction.xz().length().max(1e-4);
    for tree in trees {
        let ground_slope = (land.height_at(tree.root.xz() + away * tree.height) - tree.root.y) / tree.height;
        let shadow = away * tree.height / (tangent + ground_slope).max(0.25);
        // A capsule from low in the crown to its top, narrowing on the way.
        let start = (tree.root.xz() - land.origin.xz() + 0.15 * shadow) * per_unit;
        let axis = 0.75 * shadow * per_unit;
        let radius = spread * tree.height * per_unit.x + 0.5;
        let first = (start.min(start + axis) - radius + 1.0).as_uvec2().as_vec2();
        let last = (start.max(start + axis) + radius).min(map.span());
        let per_length = axis / axis.length_squared().max(1e-6);
        for row in first.y as usize..last.y as usize + 1 {
            let line = &mut map.values[row * map.columns..][..=last.x as usize];
            let mut offset = Vec2::new(first.x, row as f32) - start;
            for light in line.iter_mut().skip(first.x as usize) {
                let along: f32 = offset.dot(per_length).clamp(0.0, 1.0);
                let inside = 1.0 - (offset - axis * along).length() / (radius * (1.0 - 0.4 * along));
                *light *= 1.0 - depth * (2.0 * inside).clamp(0.0, 1.0);
                offset.x += 1.0;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tower_casts_its_shadow_away_from_the_sun_as_far_as_geometry_says() {
        let tower = |x: usize, z: usize| if x.abs_diff(64) < 6 && z.abs_diff(64) < 6 { 20.0 } else { 0.0 };
        let heights = Grid::from_fn(129, 129, tower);
        for degrees in (0..360).step_by(25) {
            let towards = Vec2::from_angle((degrees as f32).to_radians());
            // With a slope of one half, the shadow is 40 long.
            let [ground, lifted] = sunshine(&heights, Vec2::ONE, Vec3::new(towards.x, 0.5, towards.y), 15.0);
            let at = |map: &Grid, distance: f32| map.sample((64.0 - towards * distance) / 128.0);
            assert_eq!([at(&ground, 25.0), at(&ground, 55.0), at(&ground, -25.0)], [0.0, 1.0, 1.0], "{degrees}");
            assert_eq!(at(&lifted, 25.0), 1.0);
        }
        let open = openness(&heights, Vec2::ONE);
        assert!(open.at(58, 64) < 0.7 && open.at(2, 5) > 0.97 && open.at(64, 64) == 1.0);
    }
}
