//! The sections of a scene's settings that belong to no one technique.

use crate::common::Quality;
use crate::setting::{Colour, Pick, settings};

settings! {
    /// The scene as a whole.
    pub struct General {
        /// A line that says what the scene shows.
        Live title: String = String::new();
        /// Scales the cost: distances, tessellation, map sizes and shading. With auto, a slow window also has fewer
        /// pixels while the camera moves.
        Setup quality: Quality = Quality::High;
    }
}

settings! {
    /// The picture.
    pub struct Frame {
        /// Its width, unless `--size` says otherwise.
        Live width: u32 = 1280, 1.0..=65_536.0;
        /// Its height, unless `--size` says otherwise.
        Live height: u32 = 720, 1.0..=65_536.0;
        /// Samples per pixel; 0 turns multisampling off.
        Live samples: u32 = 4, 0.0..=1024.0;
        /// Samples per pixel at low quality.
        Live samples_on_low: u32 = 0, 0.0..=1024.0;
        /// The time, in seconds.
        Live time: f64 = 0.0, -1e12..=1e12;
        /// The colour where nothing is drawn.
        Live background: Colour = [0.0; 3];
        /// The anisotropy of textures. A software renderer leaves it off.
        Setup anisotropy: f32 = 8.0, 1.0..=16.0;
        /// Upload DXT files as they are and let the driver compress their mips, where it has S3TC.
        Setup compressed_mips: bool = false;
        /// Let the driver dither alpha-to-coverage, as most do. Switching it off needs an extension of NVIDIA's or Mesa's.
        Live dither_coverage: bool = true;
        /// Switch multisampling off for all but grass with alpha-to-coverage, so that other edges are jagged.
        Live multisample_only_grass: bool = false;
        /// Cull tufts by whether the ground of their terrain cell is seen, while `speed.occlusion_queries` is on, and by nothing else.
        Live cull_tufts_by_cell: bool = false;
        /// Draw the picture half a pixel right and down, as Direct3D 9 does, whose pixel centres are whole numbers.
        Live half_pixel_shift: bool = false;
        /// Draw into the window's own back buffer, not into a framebuffer object, where the capture water copies it.
        Live back_buffer: bool = false;
    }
}

settings! {
    /// The colour of the terrain. Any ground goes on any terrain.
    pub struct Ground {
        /// How it is coloured.
        Setup technique: Pick = Pick::new("slope_blend");
        /// Read a normal from the normal map for each pixel, not from the terrain's vertices.
        Setup pixel_normals: bool = false;
    }
}

settings! {
    /// The sky.
    pub struct Sky {
        /// Draw it.
        Setup enabled: bool = true;
        /// How it is drawn.
        Setup technique: Pick = Pick::new("box");
    }
}

settings! {
    /// Ways to see inside a frame.
    pub struct Debug {
        /// Draw terrain, grass, trees, models and waves as lines.
        Live wireframe: bool = false;
        /// Keep the grass's texture and alpha test on its lines, which breaks them up.
        Live textured_wires: bool = false;
        /// Draw the terrain as lines coloured by tessellation level, from blue at 1 to red at 64.
        Setup levels: bool = false;
        /// Draw the box of each cell.
        Setup boxes: bool = false;
        /// The boxes' colour.
        Live box_colour: Colour = [1.0, 0.85, 0.1];
        /// Make the mesh terrain's boxes as tall as the tufts on them.
        Setup boxes_hold_grass: bool = false;
        /// Draw the tangent (red), binormal (green) and normal (blue) of the vertices near the camera.
        Live tangent_frames: bool = false;
        /// How many squares from the camera they are drawn.
        Live tangent_reach: u32 = 64, 1.0..=256.0;
        /// Keep culling and the levels of detail (LOD) as they are, while the camera moves on.
        Live freeze_frustum: bool = false;
        /// End the frame after this many passes; 0 runs them all.
        Live stop_after: u32 = 0, 0.0..=64.0;
        /// Show an intermediate texture in place of the frame.
        Live show: Pick = Pick::new("frame");
    }
}

impl Debug {
    pub fn shows_texture(&self) -> bool {
        self.show.name != "frame"
    }
}
