//! What the alpha test leaves of each tuft at each mip level.
//!
//! Mips average a thin blade with the gap beside it, until the test drops it. So a tuft that is small on screen fills
//! much less of its tile than a large one, and its quad can be trimmed more closely.

use crate::common::grass::{Atlas, Grass};
use crate::common::{BuildContext, Filter};
use crate::land::Grid;
use glam::{Vec2, Vec4};

/// How many levels are told apart. The last stands for all coarser ones too.
pub const LEVELS: usize = 8;
/// The tufts in an atlas.
pub const TILES: usize = 4;
/// The widest tile whose top level is told apart from the next.
const WIDEST: usize = 256;
/// A tile is searched at no fewer points along a side than this.
const FEWEST_STEPS: f32 = 64.0;

/// The atlas's alpha as the sampler reads it.
pub struct Silhouettes {
    /// Each mip, bottom row first.
    mips: Vec<Grid>,
    /// The mip that is level 0 here.
    first: usize,
    /// Whether the next coarser mip is mixed in.
    blends_mips: bool,
    repeats_upwards: bool,
    /// Whether anisotropic filtering may read finer mips than a quad's size on screen suggests.
    is_sharpened: bool,
}

impl Silhouettes {
    /// Makes the mips as a driver does.
    pub fn new(context: &BuildContext, grass: &Grass, atlas: &Atlas) -> Self {
        let picture = &atlas.read.picture;
        let [columns, rows] = [picture.width(), picture.height()].map(|side| side as usize);
        let alpha = |column: usize, row: usize| picture.get_pixel(column as u32, (rows - 1 - row) as u32)[3];
        let top = Grid::from_fn(columns, rows, |column, row| f32::from(alpha(column, row)) / 255.0);

        let filter = grass.filter_at(context.quality);
        let has_mips = matches!(filter, Filter::Trilinear | Filter::NearestMip);
        let next = |mip: &Grid| (has_mips && mip.columns * mip.rows > 1).then(|| halved(mip));
        Self {
            mips: std::iter::successors(Some(top), next).collect(),
            first: if has_mips { (columns / TILES / WIDEST).max(1).ilog2() as usize } else { 0 },
            blends_mips: filter == Filter::Trilinear,
            repeats_upwards: grass.repeat_upwards,
            is_sharpened: context.anisotropy > 1.0 && !context.gpu.capabilities().software,
        }
    }

    /// The texels across and up a tile at level 0.
    pub fn tile_texels(&self) -> Vec2 {
        texels_of(&self.mips[self.first])
    }

    /// What the sampler adds to a level of detail before it rounds down.
    pub fn rounding(&self) -> f32 {
        if self.blends_mips { 0.0 } else { 0.5 }
    }

    /// The level that a quad is read at, from the pixels that one texel spans along its width and along its height.
    /// `speed/trimmed_tuft.geom` does the same.
    pub fn level_for(&self, across: Vec2, up: Vec2) -> usize {
        let longest = across.x.hypot(up.x).max(across.y.hypot(up.y));
        let texels_per_pixel = longest / across.perp_dot(up).abs();
        ((texels_per_pixel.log2() + self.rounding()) as usize).min(LEVELS - 1)
    }

    /// For each level and tile in turn, points round all that can have an alpha of `faintest` there.
    pub fn rims(&self, faintest: f32) -> Vec<Vec<Vec2>> {
        let rims_of = |mip: &Grid| std::array::from_fn(|tile| self.rim(mip, tile, faintest));
        let by_mip: Vec<[Vec<Vec2>; TILES]> = self.mips.iter().map(rims_of).collect();
        let last = by_mip.len() - 1;

        let mut rims = Vec::new();
        for level in 0..LEVELS {
            let mip = (self.first + level).min(last);
            let finest = if level == 0 || self.is_sharpened { 0 } else { mip };
            let coarsest = if level == LEVELS - 1 {
                last
            } else {
                (mip + usize::from(self.blends_mips)).min(last)
            };
            for tile in 0..TILES {
                let points = by_mip[finest..=coarsest].iter().flat_map(|rims| &rims[tile]);
                rims.push(points.copied().collect());
            }
        }
        rims
    }

    /// How high in each tile anything has an alpha of `faintest`, in the finest mip.
    pub fn tops(&self, faintest: f32) -> [f32; TILES] {
        let top = |rim: Vec<Vec2>| rim.iter().map(|point| point.y).fold(0.0, f32::max);
        std::array::from_fn(|tile| top(self.rim(&self.mips[self.first], tile, faintest)))
    }

    /// Points round both ends of each row of a tile that shows anything.
    fn rim(&self, mip: &Grid, tile: usize, faintest: f32) -> Vec<Vec2> {
        let steps = texels_of(mip).ceil().max(Vec2::splat(FEWEST_STEPS));
        let [columns, rows] = steps.as_uvec2().to_array();

        let mut rim = Vec::new();
        for row in 0..rows {
            let points = (0..columns).map(|column| (Vec2::new(column as f32, row as f32) + 0.5) / steps);
            let mut showing = points.filter(|&point| self.alpha_at(mip, tile, point) >= faintest);
            let Some(left) = showing.next() else { continue };
            let right = showing.next_back().unwrap_or(left);

            // The true edge lies somewhere short of the next point.
            let [low, high] = [left - steps.recip(), right + steps.recip()];
            let corners = [low, high, low.with_y(high.y), high.with_y(low.y)];
            rim.extend(corners.map(|corner| corner.clamp(Vec2::ZERO, Vec2::ONE)));
        }
        rim
    }

    /// A bilinear fetch. It may reach into the next tile, or round to the other end.
    fn alpha_at(&self, mip: &Grid, tile: usize, point: Vec2) -> f32 {
        let texel = (point + Vec2::X * tile as f32) * texels_of(mip) - 0.5;
        let [column, row] = texel.floor().to_array().map(|whole| whole as isize);
        let at = |column: isize, row: isize| {
            let row = if self.repeats_upwards { row.rem_euclid(mip.rows as isize) } else { row };
            mip.clamped(column.rem_euclid(mip.columns as isize), row)
        };

        let Vec2 { x, y } = texel - texel.floor();
        let weights = Vec4::new((1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y);
        weights.dot(Vec4::new(at(column, row), at(column + 1, row), at(column, row + 1), at(column + 1, row + 1)))
    }
}

fn texels_of(mip: &Grid) -> Vec2 {
    Vec2::new(mip.columns as f32 / TILES as f32, mip.rows as f32)
}

fn halved(mip: &Grid) -> Grid {
    let [columns, rows] = [mip.columns, mip.rows].map(|side| (side / 2).max(1));
    Grid::from_fn(columns, rows, |column, row| {
        let [column, row] = [column * mip.columns / columns, row * mip.rows / rows].map(|first| first as isize);
        let four = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, up)| mip.clamped(column + right, row + up));
        four.iter().sum::<f32>() / 4.0
    })
}
