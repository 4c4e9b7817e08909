//! A height field placed in the world.

use super::grid::Grid;
use glam::{Vec2, Vec3, Vec3Swizzles};

/// The ground. A *map uv* is a position on it in 0..1; a *normalised* height is a fraction of `size.y`.
#[derive(Clone, Debug)]
pub struct Land {
    /// Normalised. Columns run towards +x and rows towards +z.
    pub height_map: Grid,
    /// The world position of the map uv (0, 0) at normalised height 0.
    pub origin: Vec3,
    /// Width, the height that is normalised to 1, and depth.
    pub size: Vec3,
    /// Whether shaders read it as repeating, so that its rim bends towards the far side.
    pub repeats: bool,
    pub lake: Option<Lake>,
    /// 0 on a footpath, 1 beside it.
    pub path: Option<Grid>,
}

#[derive(Clone, Debug)]
pub struct Lake {
    /// 1 on land, falling to 0 in the deep.
    pub land_mask: Grid,
    /// The heights before digging.
    pub undug: Grid,
}

/// A lake map digs where it is below this.
pub const SHORE_MASK: f32 = 0.8;

/// The point of the map whose mirror image lies at `map_uv`, which may be up to one map beyond its edge.
pub fn folded(map_uv: Vec2) -> Vec2 {
    1.0 - (1.0 - map_uv.abs()).abs()
}

/// What a height becomes beyond the map's edge, where ground above `plain` sinks towards it.
pub fn sunk(normalised: f32, map_uv: Vec2, plain: f32) -> f32 {
    let out = (((map_uv - 0.5).abs() - 0.5).max(Vec2::ZERO).length() / 0.4).min(1.0);
    normalised - 0.72 * out * out * (3.0 - 2.0 * out) * (normalised - plain).max(0.0)
}

impl Land {
    pub fn new(height_map: Grid, origin: Vec3, size: Vec3) -> Self {
        Self { height_map, origin, size, repeats: false, lake: None, path: None }
    }

    /// Digs a lake: below [`SHORE_MASK`] the ground sinks by `depth` world units for each unit of the mask.
    pub fn dig(&mut self, land_mask: &Grid, depth: f32) {
        let Grid { columns, rows, .. } = self.height_map;
        let same_size = (land_mask.columns, land_mask.rows) == (columns, rows);
        let land_mask = if same_size { land_mask.clone() } else { land_mask.resized(columns, rows) };
        let dug = Grid::from_fn(columns, rows, |column, row| match land_mask.at(column, row) - SHORE_MASK {
            ..0.0 => (land_mask.at(column, row) - SHORE_MASK) * depth / self.size.y,
            _ => self.height_map.at(column, row),
        });
        self.lake = Some(Lake { land_mask, undug: std::mem::replace(&mut self.height_map, dug) });
    }

    /// The lake map, or one made from the depth below `water_level`.
    pub fn land_mask(&self, water_level: f32) -> Grid {
        if let Some(lake) = &self.lake {
            return lake.land_mask.clone();
        }
        let deepest: f32 = (water_level - self.height_map.range().0).max(0.05);
        Grid::from_fn(self.height_map.columns, self.height_map.rows, |column, row| {
            (SHORE_MASK * (1.0 + (self.height_map.at(column, row) - water_level) / deepest)).clamp(0.0, 1.0)
        })
    }

    /// The heights of a rectangle of it, given by its smallest x and z and its size.
    pub fn part(&self, corner: Vec2, size: Vec2) -> Self {
        let span = (size / self.size.xz() * self.height_map.span()).ceil().max(Vec2::ONE);
        let normalised = |column: usize, row: usize| {
            self.height_map
                .sample(self.world_to_map(corner + Vec2::new(column as f32, row as f32) / span * size))
        };
        Self::new(
            Grid::from_fn(span.x as usize + 1, span.y as usize + 1, normalised),
            Vec3::new(corner.x, self.origin.y, corner.y),
            Vec3::new(size.x, self.size.y, size.y),
        )
    }

    pub fn map_to_world(&self, map_uv: Vec2, normalised: f32) -> Vec3 {
        self.origin + Vec3::new(map_uv.x, normalised, map_uv.y) * self.size
    }

    pub fn world_to_map(&self, point: Vec2) -> Vec2 {
        (point - self.origin.xz()) / self.size.xz()
    }

    /// Whether a world x and z lie over the map.
    pub fn covers(&self, point: Vec2) -> bool {
        let map_uv = self.world_to_map(point);
        map_uv == map_uv.clamp(Vec2::ZERO, Vec2::ONE)
    }

    pub fn world_height(&self, normalised: f32) -> f32 {
        self.origin.y + normalised * self.size.y
    }

    /// The world height of the ground at a world x and z.
    pub fn height_at(&self, point: Vec2) -> f32 {
        self.world_height(self.height_map.sample(self.world_to_map(point)))
    }

    /// The normal of the ground at a world x and z, by central differences one sample apart.
    pub fn normal_at(&self, point: Vec2) -> Vec3 {
        let step = Vec2::new(self.size.x, self.size.z) / self.height_map.span();
        let rise = |along: Vec2| self.height_at(point + along * step) - self.height_at(point - along * step);
        let gradient = Vec2::new(rise(Vec2::X), rise(Vec2::Y)) / (2.0 * step);
        Vec3::new(-gradient.x, 1.0, -gradient.y).normalize()
    }

    /// The height to stand something at, so that it does not float where triangles cut a bump off.
    pub fn lowest_drawn_height(&self, point: Vec2) -> f32 {
        let step = 0.5 * self.size.xz() / self.height_map.span();
        let across = |way: Vec2| self.height_at(point - way).midpoint(self.height_at(point + way));
        self.height_at(point).min(across(step)).min(across(step.perp()))
    }

    /// The world position of a sample, or of the nearest one on the edge.
    #[inline]
    pub fn vertex(&self, column: isize, row: isize) -> Vec3 {
        let sample = Vec2::new(column as f32, row as f32).clamp(Vec2::ZERO, self.height_map.span());
        self.map_to_world(sample / self.height_map.span(), self.height_map.clamped(column, row))
    }

    /// The normal at a sample: the area-weighted mean of the six triangles round it.
    pub fn normal(&self, column: isize, row: isize) -> Vec3 {
        const FAN: [(isize, isize); 7] = [(0, -1), (-1, 0), (-1, 1), (0, 1), (1, 0), (1, -1), (0, -1)];
        let centre = self.vertex(column, row);
        let spokes = FAN.map(|(across, down)| self.vertex(column + across, row + down) - centre);
        spokes
            .windows(2)
            .map(|pair| pair[0].cross(pair[1]))
            .sum::<Vec3>()
            .normalize_or(Vec3::Y)
    }

    /// The same at the sample nearest to a world x and z, and much quicker: away from the edge, the cross products
    /// add up to a weighted sum of three differences.
    pub fn nearest_normal(&self, point: Vec2) -> Vec3 {
        let heights = &self.height_map;
        let (column, row) = self.nearest_sample(point);
        if column.min(row) < 1 || column + 1 >= heights.columns as isize || row + 1 >= heights.rows as isize {
            return self.normal(column, row);
        }

        let (column, row) = (column as usize, row as usize);
        let across = heights.at(column + 1, row) - heights.at(column - 1, row);
        let down = heights.at(column, row + 1) - heights.at(column, row - 1);
        let diagonal = heights.at(column + 1, row - 1) - heights.at(column - 1, row + 1);

        let rise = Vec2::new(2.0 * across + down + diagonal, 2.0 * down + across - diagonal) / 6.0;
        let gradient = rise * self.size.y * heights.span() / self.size.xz();
        Vec3::new(-gradient.x, 1.0, -gradient.y).normalize_or(Vec3::Y)
    }

    /// Tangent, binormal and normal at a sample. On level ground they are +x, +z and +y.
    pub fn tangent_frame(&self, column: isize, row: isize) -> [Vec3; 3] {
        let normal = self.normal(column, row);
        let binormal = (self.vertex(column + 1, row) - self.vertex(column, row))
            .cross(normal)
            .normalize_or(Vec3::Z);
        [normal.cross(binormal).normalize_or(Vec3::X), binormal, normal]
    }

    /// The column and row of the sample nearest to a world x and z.
    pub fn nearest_sample(&self, point: Vec2) -> (isize, isize) {
        let sample = self.world_to_map(point).clamp(Vec2::ZERO, Vec2::ONE) * self.height_map.span() + 0.5;
        (sample.x as isize, sample.y as isize)
    }

    /// The lowest and highest normalised height between two map uvs, with a sample to spare on each side.
    pub fn height_range(&self, from: Vec2, to: Vec2) -> (f32, f32) {
        let span = self.height_map.span();
        let first = (from.min(to) * span - 1.0).floor().clamp(Vec2::ZERO, span);
        let last = (from.max(to) * span + 1.0).ceil().clamp(Vec2::ZERO, span);
        let row_of =
            |row: usize| &self.height_map.values[row * self.height_map.columns..][first.x as usize..=last.x as usize];
        let height_map = (first.y as usize..=last.y as usize).flat_map(row_of);
        height_map.fold((f32::INFINITY, f32::NEG_INFINITY), |(low, high), &normalised| {
            (low.min(normalised), high.max(normalised))
        })
    }

    /// The smallest and largest world x and z of each tile, of 32×32 over the map, that has ground below a height.
    pub fn flooded_tiles(&self, normalised: f32) -> Vec<(Vec2, Vec2)> {
        let tiles = (0..32 * 32)
            .map(|n| Vec2::new((n % 32) as f32, (n / 32) as f32))
            .map(|tile| (tile / 32.0, (tile + 1.0) / 32.0));
        let flooded = tiles.filter(|&(from, to)| self.height_range(from, to).0 < normalised);
        flooded
            .map(|(from, to)| (self.map_to_world(from, 0.0).xz(), self.map_to_world(to, 0.0).xz()))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::random::Random;

    #[test]
    fn the_weighted_differences_are_the_sum_of_the_cross_products() {
        let height_map = Grid::from_fn(9, 6, |column, row| Random::at(1, column as i32, row as i32).unit());
        let land = Land::new(height_map, Vec3::new(-3.0, 1.0, 7.0), Vec3::new(20.0, 4.0, 35.0));
        for (column, row) in (0..9).flat_map(|column| (0..6).map(move |row| (column, row))) {
            let quick = land.nearest_normal(land.vertex(column, row).xz());
            assert!(quick.abs_diff_eq(land.normal(column, row), 1e-5), "{column}, {row}");
        }
    }
}
