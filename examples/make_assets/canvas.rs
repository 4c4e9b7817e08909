//! A painting with depth. Things are laid on it one by one, the higher hiding the lower, and are then lit together.

use crate::land::{grid::Grid, random::Random};
use crate::noise::{mix, ramp, solid};
use glam::{IVec2, Vec2, Vec3};
use image::{Rgb, RgbImage};
use rayon::prelude::*;
use std::f32::consts::TAU;

/// The height of a texel that nothing has been painted on.
pub const EMPTY: f32 = -1e6;

/// A display colour with channels in 0..255.
pub const fn rgb(red: u8, green: u8, blue: u8) -> Vec3 {
    Vec3::new(red as f32, green as f32, blue as f32)
}

/// The nearest 8-bit colour.
pub fn bytes(colour: Vec3) -> [u8; 3] {
    colour.to_array().map(|channel| channel.round() as u8)
}

/// A colour between two of a palette's, up to `spread` lighter or darker.
pub fn pick(random: &mut Random, palette: &[Vec3], spread: f32) -> Vec3 {
    let [first, second] = [(); 2].map(|()| palette[random.bits() as usize % palette.len()]);
    first.lerp(second, random.unit() * 0.5) * random.between(1.0 - spread, 1.0 + spread)
}

/// A unit vector that points anywhere.
pub fn heading(random: &mut Random) -> Vec2 {
    Vec2::from_angle(random.unit() * TAU)
}

/// A curved ribbon: a blade, a leaf, a twig. Pairs hold the value at the root and at the tip.
#[derive(Clone, Copy)]
pub struct Stroke {
    /// Root, control point and tip of a quadratic curve.
    pub path: [Vec2; 3],
    /// Half the greatest width.
    pub radius: f32,
    /// The share of that width along the way.
    pub outline: fn(f32) -> f32,
    /// Colours.
    pub colour: [Vec3; 2],
    /// Heights.
    pub height: [f32; 2],
    /// How much lighter one side of the midrib is than the other.
    pub fold: f32,
}

impl Stroke {
    /// The outline of grass: parallel sides, then a long point.
    pub const BLADE: fn(f32) -> f32 = |along| (1.0 - along.powi(3)) * (0.7 + along).min(1.0);
    /// The outline of a leaf: widest before the middle, pointed at the tip.
    pub const LEAF: fn(f32) -> f32 = |along| (along.powf(0.8) * TAU / 2.0).sin().max(0.0).powf(0.8);
    /// The outline of a stalk.
    pub const STEM: fn(f32) -> f32 = |along| 1.0 - 0.55 * along;

    /// A path from `root` to `root + reach` that bows sideways by `bow` of its length.
    pub fn bowed(root: Vec2, reach: Vec2, bow: f32) -> [Vec2; 3] {
        [root, root + reach * 0.5 + reach.perp() * bow, root + reach]
    }

    /// The point at `along` in 0..1.
    pub fn point(&self, along: f32) -> Vec2 {
        self.path[0]
            .lerp(self.path[1], along)
            .lerp(self.path[1].lerp(self.path[2], along), along)
    }

    /// The direction at `along` in 0..1.
    pub fn direction(&self, along: f32) -> Vec2 {
        (self.path[1] - self.path[0])
            .lerp(self.path[2] - self.path[1], along)
            .normalize_or(Vec2::X)
    }
}

/// A square of texels that wraps round at its edges. Lengths and heights are in texels; y runs down.
pub struct Canvas {
    /// Texels along a side.
    pub size: usize,
    /// Colour and height, row after row.
    pub texels: Vec<(Vec3, f32)>,
}

impl Canvas {
    /// Fills a canvas from a function that gives colour and height for a place in the unit square.
    pub fn from_fn(size: usize, texel: impl Fn(Vec2) -> (Vec3, f32) + Sync) -> Self {
        let place = |index: usize| -> Vec2 { Vec2::new((index % size) as f32, (index / size) as f32) / size as f32 };
        Self {
            size,
            texels: (0..size * size)
                .into_par_iter()
                .map(|index| texel(place(index)))
                .collect(),
        }
    }

    /// A random point of the canvas.
    pub fn anywhere(&self, random: &mut Random) -> Vec2 {
        Vec2::new(random.unit(), random.unit()) * self.size as f32
    }

    fn index(&self, at: IVec2) -> usize {
        let at = at.rem_euclid(IVec2::splat(self.size as i32));
        at.y as usize * self.size + at.x as usize
    }

    /// The height at a point.
    pub fn height(&self, point: Vec2) -> f32 {
        self.texels[self.index(point.round().as_ivec2())].1
    }

    /// Paints one texel, unless something higher is there.
    pub fn dab(&mut self, point: Vec2, colour: Vec3, height: f32) {
        let index = self.index(point.round().as_ivec2());
        if height >= self.texels[index].1 {
            self.texels[index] = (colour, height);
        }
    }

    /// Paints a shape within `reach` of `centre`, from a function of the offset that gives colour and height inside it.
    pub fn stamp(&mut self, centre: Vec2, reach: f32, shape: impl Fn(Vec2) -> Option<(Vec3, f32)>) {
        let reach = reach.ceil() as i32;
        for (x, y) in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| (x, y))) {
            let point = centre.round() + Vec2::new(x as f32, y as f32);
            if let Some((colour, height)) = shape(point - centre) {
                self.dab(point, colour, height);
            }
        }
    }

    /// Paints a ball that is lighter towards the top.
    pub fn ball(&mut self, centre: Vec2, radius: f32, colour: Vec3, height: f32) {
        self.stamp(centre, radius, |offset| {
            (offset.length() < radius).then(|| (colour * (1.0 - 0.16 * (offset.y + 0.5 * offset.x) / radius), height))
        });
    }

    /// Paints a stroke.
    pub fn stroke(&mut self, stroke: &Stroke) {
        let length = stroke.path[0].distance(stroke.path[1]) + stroke.path[1].distance(stroke.path[2]);
        let steps = (length * 2.2) as usize + 1;
        for along in (0..=steps).map(|step| step as f32 / steps as f32) {
            let centre = stroke.point(along);
            let sideways = stroke.direction(along).perp();
            let radius = stroke.radius * (stroke.outline)(along);
            let colour = stroke.colour[0].lerp(stroke.colour[1], along);
            let height = mix(stroke.height[0], stroke.height[1], along);
            let reach = (radius * 2.0) as i32;
            for across in (-reach..=reach).map(|step| step as f32 * 0.5) {
                self.dab(centre + sideways * across, colour * (1.0 + stroke.fold * across.clamp(-1.0, 1.0)), height);
            }
        }
    }

    /// Paints a speckled stone standing on `base`. `wear` runs from 0, freshly broken, to 1, a river pebble.
    pub fn stone(&mut self, random: &mut Random, centre: Vec2, radius: f32, colour: Vec3, base: f32, wear: f32) {
        let turn = heading(random);
        let tilt = heading(random) * 0.2;
        let shape = Vec2::new(1.0, random.between(1.05, 1.6)) / radius;
        let sides: [Vec2; 7] = std::array::from_fn(|side| {
            Vec2::from_angle((side as f32 + random.between(-0.4, 0.4)) * TAU / 7.0) * random.between(0.95, 1.35)
        });
        let seed = random.bits();
        let speckle = random.between(0.03, 0.13);
        let sharpness = mix(12.0, 3.0, wear);
        self.stamp(centre, radius * 1.3, |offset| {
            let local = turn.rotate(offset) * shape;
            let rim = sides
                .iter()
                .map(|side| side.dot(local).max(0.0).powf(sharpness))
                .sum::<f32>();
            (rim < 1.0).then(|| {
                let rim = rim.powf(1.0 / sharpness);
                let mottle = solid(seed, (local * Vec2::new(1.7, 3.5)).extend(0.0));
                let grain = solid(seed, (offset * 0.45).extend(7.0));
                let dome = mix((1.7 * (1.0 - rim)).min(0.75 + tilt.dot(local)), (1.0 - rim * rim).sqrt(), wear);
                (colour * (1.0 + 0.07 * mottle + speckle * grain), base + radius * (0.55 * dome + 0.02 * mottle))
            })
        });
    }

    /// Changes every colour by a function of place, colour and height.
    pub fn tint(&mut self, colour: impl Fn(Vec2, Vec3, f32) -> Vec3 + Sync) {
        *self = Self::from_fn(self.size, |place| {
            let (old, height) = self.texels[self.index((place * self.size as f32).round().as_ivec2())];
            (colour(place, old, height), height)
        });
    }

    /// How far each texel stands above its surroundings, within about `radius`.
    pub fn prominence(&self, radius: usize) -> Grid {
        let heights = Grid::from_fn(self.size, self.size, |x, y| self.texels[y * self.size + x].1);
        let around = blurred(&heights, radius);
        Grid::from_fn(self.size, self.size, |x, y| heights.at(x, y) - around.at(x, y))
    }

    /// The rise per texel to the right and downward.
    pub fn slope(&self, point: Vec2) -> Vec2 {
        Vec2::from([Vec2::X, Vec2::Y].map(|step| self.height(point + step) - self.height(point - step))) / 2.0
    }

    /// Lights the relief from the picture's top: the strength of the shading, of dark hollows and of cast shadows.
    pub fn light(&mut self, shading: f32, hollows: f32, shadows: f32) {
        let towards = Vec2::new(-0.45, -0.9);
        let near = self.prominence(2);
        let far = self.prominence(8);
        *self = Self::from_fn(self.size, |place| {
            let point = (place * self.size as f32).round();
            let index = self.index(point.as_ivec2());
            let (colour, height) = self.texels[index];
            let normal = (-self.slope(point)).extend(1.0).normalize();
            let facing: f32 = 1.0 + shading * (normal.dot(towards.extend(0.6)) - 0.6);
            let sunk: f32 = 0.5 * (ramp(0.5, -3.0, near.values[index]) + ramp(1.0, -9.0, far.values[index]));
            let rise =
                |step: i32| -> f32 { (self.height(point + towards * 2.0 * step as f32) - height) / (2 * step) as f32 };
            let hidden: f32 = ramp(0.4, 1.6, (1..9).map(rise).fold(0.0, f32::max));
            (colour * facing * (1.0 - hollows * sunk) * (1.0 - shadows * hidden), height)
        });
    }

    /// The picture at half size, with the given mean. Broad patches are evened out, since they give tiling away.
    pub fn finish(&self, mean: Vec3) -> RgbImage {
        let size = self.size / 2;
        let channels: [Grid; 3] = std::array::from_fn(|channel| {
            let fine = Grid::from_fn(size, size, |x, y| {
                (0..4)
                    .map(|n| self.texels[(2 * y + n / 2) * self.size + 2 * x + n % 2].0[channel])
                    .sum()
            });
            let broad = blurred(&fine, size / 11);
            Grid::from_fn(size, size, |x, y| fine.at(x, y) / broad.at(x, y) * mean[channel])
        });
        RgbImage::from_fn(size as u32, size as u32, |x, y| {
            Rgb(bytes(Vec3::from(channels.each_ref().map(|channel| channel.at(x as usize, y as usize)))))
        })
    }
}

/// A square grid after two box blurs that wrap round its edges.
fn blurred(grid: &Grid, radius: usize) -> Grid {
    let size = grid.columns;
    // Each pass blurs along the rows and writes them as columns.
    (0..4).fold(grid.clone(), |grid, _| {
        Grid::from_fn(size, size, |x, y| {
            (0..=2 * radius)
                .map(|n| grid.at((y + size + n - radius) % size, x))
                .sum::<f32>()
                / (2 * radius + 1) as f32
        })
    })
}
