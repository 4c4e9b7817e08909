//! Land beyond the map, out to the horizon.
//!
//! A heightmap ends, and a camera that climbs sees it end. So a wider and coarser land is made up round it, and drawn
//! as rings whose triangles grow with their distance from the rim. The scene's own ground colours it, and haze
//! swallows it before it ends in its turn.

pub mod land;
mod rings;
mod settings;

pub use settings::Settings;

use crate::common::{Bounds, BuildContext, PLAIN_GROUND, Pass, Recipe, Shader, Slot, Switch, Technique, View};
use crate::gl::{Geometry, Program};
use crate::land::Land;
use crate::setting::{Colour, Tab};
use anyhow::Result;
use glam::Vec3Swizzles;
use std::ops::{Range, RangeInclusive};

pub const TECHNIQUE: Technique = Technique {
    section: "outskirts",
    tab: Tab::Terrain,
    switch: Switch::Own(|all| all.get::<Settings>().enabled),
    needs: Some("terrain"),
    passes: &[(Slot::Terrain, "outskirts")],
    views: &[Pass::Main, Pass::Mirror, Pass::Distance],
    programs: &[Recipe("outskirts", &["outskirts/ring.vert", PLAIN_GROUND], &["OUTSKIRTS"])],
    defines: |_, _| vec!["OUTSKIRTS".into()],
    ..Technique::DEFAULT
};

/// A part of the rings that is drawn or left out as a whole.
pub struct Sector {
    indices: Range<usize>,
    pub bounds: Bounds,
}

pub struct Outskirts {
    shader: Shader,
    mesh: Geometry,
    pub sectors: Vec<Sector>,
}

impl Outskirts {
    /// Lays rings over `context.land`, from the rim of `map` outwards, to be coloured by the fragment shader `ground`.
    pub fn new(context: &mut BuildContext, map: &Land, ground: &str) -> Result<Self> {
        let fineness = context.quality.pick(0.5, 0.75, 1.0);
        let (vertices, triangles) = rings::lay(map, context.land, fineness);

        let mut indices = Vec::new();
        let mut sectors = Vec::new();
        for sector in triangles.values() {
            let bounds = Bounds::around(sector.iter().map(|&index| vertices[index as usize].position));
            sectors.push(Sector { indices: indices.len()..indices.len() + sector.len(), bounds });
            indices.extend(sector);
        }

        Ok(Self {
            shader: context.surface(&["outskirts/ring.vert"], ground, &[])?,
            mesh: Geometry::new(context.gpu, "outskirts", &[3, 3], &vertices, &indices)?,
            sectors,
        })
    }

    pub fn draw(&self, view: &View, runs: impl Iterator<Item = RangeInclusive<usize>>) {
        let gl = view.gpu;
        view.begin(&self.shader);
        self.mesh.bind();

        for run in runs {
            let indices = self.sectors[*run.start()].indices.start..self.sectors[*run.end()].indices.end;
            let byte_offset = indices.start * size_of::<u32>();
            unsafe { gl.draw_elements(glow::TRIANGLES, indices.len() as i32, glow::UNSIGNED_INT, byte_offset as i32) };
        }
    }
}

/// Sets the uniforms of `outskirts/fade.glsl` and `outskirts/fog.glsl`, which every shader of the scene needs.
/// `horizon` is the colour of a sky that is no cube map.
pub fn apply_haze(program: &Program, view: &View, settings: &Settings, map: &Land, horizon: Colour) {
    program.set("outskirts_middle", (map.origin + map.size / 2.0).xz());
    program.set("outskirts_radius", land::radius(map, settings));
    program.set("outskirts_fog", settings.haze);
    program.set("horizon_colour", horizon);
    program.set("far_plane", view.depth_range.y);
}
