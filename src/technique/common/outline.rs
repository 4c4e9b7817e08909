//! Cuts the empty parts off a grass quad. Fragments that are only discarded cost as much as those that show.

use glam::Vec2;
use image::RgbaImage;

/// The corners of a trapezium in a tile's 0..1 square, in strip order: top left, root left, top right, root right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outline(pub [Vec2; 4]);

/// Room for filtering and for the blur of the first mips, as a fraction of the tile.
const MARGIN: f32 = 0.012;

impl Outline {
    /// The whole tile.
    pub const WHOLE: Self = Self([Vec2::Y, Vec2::ZERO, Vec2::ONE, Vec2::X]);

    /// The smallest trapezium round what shows in one of the atlas's four tiles.
    pub fn of(atlas: &RgbaImage, tile: usize) -> Self {
        let spans: Vec<(f32, f32, f32)> = spans(atlas, tile);
        let Some(&(top, ..)) = spans.first() else { return Self::WHOLE };
        let top: f32 = (top + 2.0 * MARGIN).min(1.0);
        let [root_left, top_left] = widest_inset(spans.iter().map(|&(v, left, _)| (v / top, left - MARGIN)));
        let [root_right, top_right] = widest_inset(spans.iter().map(|&(v, _, right)| (v / top, 1.0 - right - MARGIN)));
        Self([(top_left, top), (root_left, 0.0), (1.0 - top_right, top), (1.0 - root_right, 0.0)].map(Vec2::from))
    }

    /// The same area as a strip of six corners, with an edge along the tile's diagonal. A twisted quad folds there,
    /// and a trimmed one must fold in the same place to look the same.
    pub fn folded(self) -> [Vec2; 6] {
        let [top_left, root_left, top_right, root_right]: [Vec2; 4] = self.0;
        let crossing = |from: Vec2, to: Vec2| -> Vec2 {
            let (before, after): (f32, f32) = (from.x - from.y, to.x - to.y);
            from.lerp(to, if before == after { 0.0 } else { (before / (before - after)).clamp(0.0, 1.0) })
        };
        let entry: Vec2 = crossing(root_left, top_left);
        if top_right.x < top_right.y {
            [root_left, root_right, entry, crossing(root_right, top_right), top_left, top_right]
        } else {
            [top_left, entry, crossing(top_left, top_right), root_left, top_right, root_right]
        }
    }
}

/// A closer fit for the nearest quads: a strip of three bands, from the top down, each level's left end before its right.
pub fn silhouette(atlas: &RgbaImage, tile: usize) -> [Vec2; 8] {
    let spans: Vec<(f32, f32, f32)> = spans(atlas, tile);
    let top: f32 = spans.first().map_or(1.0, |&(top, ..)| (top + 2.0 * MARGIN).min(1.0));
    let bottom: f32 = spans.last().map_or(0.0, |&(bottom, ..)| (bottom - 3.0 * MARGIN).max(0.0));
    let levels: [f32; 4] = [1.0, 0.6, 0.33, 0.0].map(|share| bottom + (top - bottom) * share);
    // Start from the tuft's edge at each level, then move each band's edge out until it clears every row.
    let edge = |inset: &dyn Fn(&(f32, f32, f32)) -> f32| -> [f32; 4] {
        let near = |level: f32| spans.iter().filter(move |span| (span.0 - level).abs() < 0.1);
        let mut edge: [f32; 4] = levels.map(|level| near(level).map(inset).fold(0.5, f32::min));
        for band in 0..3 {
            let overshoot = |span: &(f32, f32, f32)| -> Option<f32> {
                let down: f32 = (levels[band] - span.0) / (levels[band] - levels[band + 1]);
                (-0.05..=1.05).contains(&down).then(|| edge[band] + (edge[band + 1] - edge[band]) * down - inset(span))
            };
            let worst: f32 = spans.iter().filter_map(overshoot).fold(0.0, f32::max);
            edge[band..=band + 1].iter_mut().for_each(|end| *end -= worst);
        }
        // An edge that has to leave the tile follows its side instead.
        std::array::from_fn(|level| {
            let leaves: bool = edge[level.saturating_sub(1)..(level + 2).min(4)].iter().any(|&end| end < -0.02);
            if leaves { 0.0 } else { (edge[level] - 2.0 * MARGIN).max(0.0) }
        })
    };
    let (left, right): ([f32; 4], [f32; 4]) = (edge(&|span| span.1), edge(&|span| 1.0 - span.2));
    std::array::from_fn(|corner| {
        Vec2::new(if corner % 2 == 0 { left[corner / 2] } else { 1.0 - right[corner / 2] }, levels[corner / 2])
    })
}

/// The height, left end and right end of each row of a tile that shows anything, from the top down.
fn spans(atlas: &RgbaImage, tile: usize) -> Vec<(f32, f32, f32)> {
    let (width, height): (u32, u32) = (atlas.width() / 4, atlas.height());
    (0..height)
        .filter_map(|row| {
            let shows = |column: &u32| atlas.get_pixel(tile as u32 * width + column, row)[3] > 0;
            let (first, last): (u32, u32) = ((0..width).find(shows)?, (0..width).rfind(shows)?);
            Some((1.0 - row as f32 / height as f32, first as f32 / width as f32, (last + 1) as f32 / width as f32))
        })
        .collect()
}

/// The insets at root and top of the straight edge that cuts off most while passing outside every (height, inset).
fn widest_inset(limits: impl Iterator<Item = (f32, f32)> + Clone) -> [f32; 2] {
    let edge = |step: u32| -> [f32; 2] {
        let root: f32 = step as f32 / 64.0;
        [root, limits.clone().map(|(height, inset)| root + (inset - root) / height).fold(0.5, f32::min)]
    };
    let edges = (0..32).map(edge).filter(|&[_, top]| top >= 0.0);
    edges.max_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1]))).unwrap_or([0.0; 2])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::random::Random;

    #[test]
    fn the_outline_holds_every_texel_that_shows_and_little_else() {
        for seed in 0..100 {
            let mut random: Random = Random::new(seed);
            let mut atlas: RgbaImage = RgbaImage::new(256, 64);
            let texels: [(u32, u32); 9] = [(); 9].map(|()| (12 + random.bits() % 40, 20 + random.bits() % 44));
            texels.iter().for_each(|&(x, y)| atlas.put_pixel(64 + x, y, [0, 0, 0, 255].into()));
            let [top_left, root_left, top_right, root_right] = Outline::of(&atlas, 1).0;
            let strip: [Vec2; 8] = silhouette(&atlas, 1);
            for (x, y) in texels {
                let point: Vec2 = Vec2::new(x as f32 + 0.5, 63.5 - y as f32) / 64.0;
                let band: &[Vec2] =
                    strip.windows(4).step_by(2).find(|band| band[2].y <= point.y && point.y <= band[0].y).unwrap();
                let down: f32 = (band[0].y - point.y) / (band[0].y - band[2].y);
                assert!(band[0].lerp(band[2], down).x < point.x && point.x < band[1].lerp(band[3], down).x);
                let up: f32 = point.y / top_left.y;
                assert!(
                    up < 1.0 && root_left.lerp(top_left, up).x < point.x && point.x < root_right.lerp(top_right, up).x
                );
            }
            assert!((top_right.x - top_left.x + root_right.x - root_left.x) / 2.0 * top_left.y < 0.55);
            assert_eq!(Outline::of(&atlas, 0), Outline::WHOLE);
        }
    }
}
