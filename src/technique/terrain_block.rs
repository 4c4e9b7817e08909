//! The land as a solid block on a table: four cut sides, and the shadow that it throws.
//!
//! The sides are one triangle strip round the rim. The table needs no shadow map: each of its pixels
//! walks towards the sun through the height texture.

use crate::common::{BuildContext, Draw, Pass, Recipe, Shader, Slot, Switch, Technique, View};
use crate::gl::Geometry;
use crate::land::Land;
use crate::setting::{Colour, Tab, settings};
use anyhow::Result;
use glam::{Vec2, Vec3Swizzles};

pub const TECHNIQUE: Technique = Technique {
    section: "terrain.block",
    tab: Tab::Terrain,
    switch: Switch::Own(|all| all.get::<Settings>().enabled),
    passes: &[(Slot::Opaque, "block")],
    views: &[Pass::Main],
    programs: &[
        Recipe("terrain_block_side", &["terrain_block/side.vert", "terrain_block/side.frag"], &[]),
        Recipe("terrain_block_table", &["terrain_block/table.vert", "terrain_block/table.frag"], &[]),
    ],
    build: Some(|context| Ok(Box::new(Block::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// The land as a block with cut sides, on a table.
    pub struct Settings {
        /// Draw the sides and the table.
        Setup enabled: bool = false;
        /// Its thickness under the lowest ground, as a fraction of its length.
        Setup thickness: f32 = 0.035, 0.0..=1.0;
        /// The colour of its sides.
        Live sides: Colour = [0.56, 0.48, 0.4];
        /// The colour of the table.
        Live table: Colour = [0.93, 0.92, 0.9];
    }
}

impl Settings {
    /// The world height of the table.
    pub fn base(&self, land: &Land) -> f32 {
        land.world_height(land.height_map.range().0) - self.thickness * land.size.xz().max_element()
    }
}

pub struct Block {
    side_shader: Shader,
    table_shader: Shader,
    sides: Geometry,
    table: Geometry,
    base: f32,
    /// The world height of the water, or that of the table if there is none.
    water: f32,
}

impl Block {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let land = context.land.clone();
        let base = settings.base(&land);
        let water = if context.flooded { land.world_height(context.water_level) } else { base };

        // Anticlockwise from above. Each sample of the rim gives a top and a foot, with the side's normal.
        let corners = [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X, Vec2::ZERO];
        let mut strip: Vec<[f32; 6]> = Vec::new();
        for side in corners.windows(2) {
            let along = side[1] - side[0];
            let steps = (along.abs() * land.height_map.span()).max_element();
            for step in 0..=steps as u32 {
                let map_uv = side[0] + along * step as f32 / steps;
                let top = land.map_to_world(map_uv, land.height_map.sample(map_uv));
                strip.extend([top.y.max(water), base].map(|y| [top.x, y, top.z, -along.y, 0.0, along.x]));
            }
        }

        let table: [[f32; 2]; 4] = [[-1.0, -1.0], [-1.0, 2.0], [2.0, -1.0], [2.0, 2.0]];
        Ok(Self {
            side_shader: context.shader(&["terrain_block/side.vert", "terrain_block/side.frag"], &[])?,
            table_shader: context.shader(&["terrain_block/table.vert", "terrain_block/table.frag"], &[])?,
            sides: Geometry::new(context.gpu, "block sides", &[3, 3], &strip, &[])?,
            table: Geometry::new(context.gpu, "table", &[2], &table, &[])?,
            base,
            water,
        })
    }
}

impl Draw for Block {
    fn draw(&self, view: &View) {
        let settings: &Settings = view.settings.get();
        let gl = view.gpu;

        let program = view.begin(&self.side_shader);
        program.set("side_colour", settings.sides);
        program.set("base", self.base);
        program.set("water_top", self.water);
        self.sides.bind();
        unsafe { gl.draw_arrays(glow::TRIANGLE_STRIP, 0, self.sides.count) };

        let program = view.begin(&self.table_shader);
        program.set("table_colour", settings.table);
        program.set("base", self.base);
        self.table.bind();
        unsafe { gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4) };
    }
}
