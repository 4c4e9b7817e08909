//! Tests that need to see inside a scene or its renderer. Those that need only its picture are in `tests/headless`.

mod cost;
mod fallbacks;
mod files;
mod ranges;
mod shaders;
mod speed;
#[cfg(feature = "window")]
mod trace;

use super::{Scene, frame::renderer::Renderer};
use crate::gl::headless::{self, Headless};
use crate::gl::{capabilities::Version, glsl::Library};
use glam::UVec2;
use image::RgbaImage;
use std::path::Path;

/// The newest version that the driver has, and each older one that takes other fallbacks.
const CEILINGS: [Option<Version>; 4] = [None, Some(Version::GL_3_3), Some(Version::GL_3_1), Some(Version::ES_3_0)];

/// Small generated hills, partly flooded, seen from among them.
const HILLS: &str = "version = 1
    camera = { eye = [-20, 19, 42], target = [0, 8, 0], far = 400 }
    terrain = { width = 100, height = 20, resolution = 33, generate.style = 'fractal', snow_depth = 2 }
    water = { enabled = true, level = 0.35 }
    grass = { spacing = 3, width = 4, height = [2, 3] }
    trees = { height = 7, line = 1, mesh_pixels = [8, 14] }
    snow.resolution = 64
    model = [{ file = 'builtin:models/rock.obj', on_ground = true, scale = [3, 3, 3], snow_depth = 1 }]";

/// Changes to [`HILLS`] that use every technique between them.
const RIGS: [&str; 7] = [
    "terrain.technique=mesh terrain.mesh.cell_size=4 ground.technique=lake_layers grass.enabled=true \
     grass.technique=tufts water.technique=capture sky.technique=dome",
    "terrain.technique=cells terrain.cells.count=40 terrain.cells.tolerance=0.1 ground.technique=height_bands grass.enabled=true \
     grass.technique=geometry water.technique=waves sky.technique=box",
    "terrain.technique=patches terrain.patches.segment_pixels=4 ground.technique=highland trees.enabled=true \
     water.technique=mirror sky.technique=daylight wind.gusts=1 quality=low ground.highland.detail_distance=60 \
     ground.highland.boulders=0.3 water.mirror.flat_deep_bed=true water.mirror.clarity=1",
    "terrain.technique=mesh ground.technique=slope_blend water.technique=mirror snow.enabled=true",
    "terrain.technique=patches ground.technique=colour_ramp water.enabled=false sky.enabled=false",
    "terrain.mesh.tolerance=0.5 ground.technique=landscape terrain.block.enabled=true underwater.enabled=true \
     water.level=1.2 trees.enabled=true snow.enabled=true trees.shelter=1",
    "ground.technique=colour_ramp trees.enabled=true trees.blend=0.3 shadow_map.enabled=true shadow_map.resolution=64 \
     clouds.enabled=true clouds.cover=0.2 clouds.fewer_rays=true outskirts.enabled=true",
];

fn changed(scene: &Scene, changes: &str) -> Scene {
    let mut scene = scene.clone();
    for (key, value) in changes
        .split_whitespace()
        .map(|change| change.split_once('=').unwrap())
    {
        scene.set(key, value).unwrap();
    }
    scene
}

fn rigs() -> [Scene; RIGS.len()] {
    std::array::from_fn(|rig| changed(&Scene::parse(HILLS, &format!("rig {rig}"), Path::new("")).unwrap(), RIGS[rig]))
}

struct Bench {
    renderer: Renderer,
    headless: Headless,
}

impl Bench {
    fn new(scene: &Scene, size: [u32; 2], samples: u32, ceiling: Option<Version>) -> Self {
        let headless = headless::for_test(UVec2::from(size), samples, ceiling);
        Self {
            renderer: Renderer::new(&headless.gpu, scene, &Library::default()).unwrap(),
            headless,
        }
    }

    fn draw(&mut self, scene: &Scene) -> anyhow::Result<()> {
        self.renderer.update(scene)?;
        self.renderer
            .draw(self.headless.target, &scene.settings.camera, scene.settings.frame.time)?;
        self.headless.gpu.check("drawing")
    }

    fn picture(&mut self, scene: &Scene) -> RgbaImage {
        self.draw(scene).unwrap();
        self.headless.target.picture(&self.headless.gpu).unwrap()
    }
}
