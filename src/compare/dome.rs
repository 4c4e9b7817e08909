//! A model of the sky dome whose clouds slide with the eye, as the Nature Scene's do. It follows `sky_dome/dome.vert`.

use super::float_image::{FloatImage, Map, colour_error};
use crate::{
    common::asset_cache::required,
    format::{mesh, texture},
    land::statistics::percentile,
    technique::sky_dome::Settings,
};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

/// The points along each side of the grid that is laid over the dome.
pub const GRID: u32 = 168;
/// The side that the cloud picture is shrunk to.
pub const TILE: u32 = 64;

/// How often each layer of cloud repeats across the dome's box, and how many of those boxes it scrolls per unit of its clock.
pub const LAYERS: [(f32, Vec2); 2] = [(2.0, Vec2::new(0.66, 0.33)), (3.0, Vec2::new(1.33, 1.66))];

/// The dome and its clouds.
#[derive(Clone)]
pub struct Dome {
    /// The cloud picture.
    pub clouds: Map<f32>,
    /// The shifts of its uv that leave it as it is. A picture that was made to tile may repeat within itself.
    pub symmetries: Vec<Vec2>,
    /// The mesh's point over each point of the grid, before it is scaled.
    pub points: Map<Option<Vec3>>,
    /// What the mesh is scaled by.
    pub scale: Vec3,
    /// What is added to a point's x and z, beside the eye's, and what they are then divided by to give its uv.
    pub shift: Vec2,
    /// See `shift`.
    pub extent: Vec2,
    /// How much the cloud clock gains in a second.
    pub rate: f32,
}

impl Dome {
    /// Reads the dome's files.
    pub fn new(settings: &Settings) -> Result<Self> {
        let mesh = mesh::read(required(&settings.mesh, "sky.dome.mesh")?)?;
        let picture = texture::read(required(&settings.clouds, "sky.dome.clouds")?)?.picture;
        let clouds = FloatImage::new(&picture).resized(UVec2::splat(TILE));

        let (min, max) = mesh.bounds();
        let spacing = (max - min).xz() / GRID as f32;
        let mut points: Map<Option<Vec3>> = Map::from_fn(UVec2::splat(GRID), |_, _| None);
        for part in &mesh.parts {
            for triangle in part.indices.chunks_exact(3) {
                rasterise(
                    [0, 1, 2].map(|corner| part.positions[triangle[corner] as usize]),
                    min.xz(),
                    spacing,
                    &mut points,
                );
            }
        }

        let is_symmetry = |shift: &Vec2| {
            percentile(
                clouds
                    .pixels()
                    .map(|(uv, colour)| colour_error(colour, clouds.nearest((uv + *shift).fract()))),
                0.95,
            ) < 4.0
        };
        let halves = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|shift| shift / 2.0);
        Ok(Self {
            symmetries: halves.into_iter().filter(is_symmetry).collect(),
            clouds: Map::from_fn(clouds.size(), |x, y| clouds.at(x, y).x),
            points,
            scale: settings.scale,
            shift: (min * settings.scale).xz(),
            extent: ((max - min) * settings.scale).xz() / (2.0 * settings.cloudiness),
            rate: settings.clock_rate * settings.scrolling_speed,
        })
    }
}

/// Keeps the points of a triangle that lie over the grid's, where they are the highest so far.
fn rasterise([a, b, c]: [Vec3; 3], origin: Vec2, spacing: Vec2, points: &mut Map<Option<Vec3>>) {
    let cell = |corner: Vec3| ((corner.xz() - origin) / spacing).as_uvec2().min(points.size() - 1);
    let (first, last) = (cell(a.min(b).min(c)), cell(a.max(b).max(c)));
    let area = (b - a).xz().perp_dot((c - a).xz());

    for (x, y) in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| (x, y))) {
        let offset = origin + UVec2::new(x, y).as_vec2() * spacing - a.xz();
        let barycentric = Vec2::new(offset.perp_dot((c - a).xz()), (b - a).xz().perp_dot(offset)) / area;
        if barycentric.min_element() >= 0.0 && barycentric.element_sum() <= 1.0 {
            let point = a + barycentric.x * (b - a) + barycentric.y * (c - a);
            let kept = &mut points.values[(y * GRID + x) as usize];
            *kept = kept.filter(|kept| kept.y > point.y).or(Some(point));
        }
    }
}
