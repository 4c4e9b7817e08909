//! All the sections of a scene's settings, and the keys that reach them.

use super::{
    camera::Camera,
    terrain::{Generator, Terrain, TerrainTechnique},
};
use crate::{
    common::{
        Quality,
        grass::{Grass, GrassTechnique},
        sky_picture::SkyPicture,
        sun::Sun,
        water::{Water, WaterTechnique},
        wind::Wind,
    },
    fallback::settings::OptionalStages,
    setting::{Colour, Field, Section, When, choice, settings, suggestion},
    speed::switches::Speed,
    technique::*,
};
use anyhow::{Result, anyhow};
use glam::UVec2;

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

choice! {
    /// How the ground is coloured.
    pub enum GroundTechnique {
        /// Grass, dirt and a lake bed.
        LakeLayers = "lake_layers",
        /// Three bands and a path.
        HeightBands = "height_bands",
        /// Grass, rock, snow and sand.
        SlopeBlend = "slope_blend",
        /// Seven colours.
        ColourRamp = "colour_ramp",
        /// Turf, scree and cliffs.
        Highland = "highland",
        /// Real land, by altitude in metres.
        Landscape = "landscape",
    }
}

settings! {
    /// The colour of the terrain. Any ground goes on any terrain.
    pub struct Ground {
        /// How it is coloured.
        Setup technique: GroundTechnique = GroundTechnique::SlopeBlend;
        /// Read a normal from the relief map for each pixel, not from the terrain's vertices.
        Setup pixel_normals: bool = false;
    }
}

choice! {
    /// How the sky is drawn.
    pub enum SkyTechnique {
        /// A dome with scrolling clouds.
        Dome = "dome",
        /// A cube map.
        Box = "box",
        /// Computed from the sun.
        Daylight = "daylight",
    }
}

settings! {
    /// The sky.
    pub struct Sky {
        /// Draw it.
        Setup enabled: bool = true;
        /// How it is drawn.
        Setup technique: SkyTechnique = SkyTechnique::Box;
    }
}

choice! {
    /// What fills the frame.
    pub enum Shown {
        /// The scene.
        Frame = "frame",
        /// The capture water's copy of the back buffer.
        Capture = "capture",
        /// The mirror water's reflection.
        Reflection = "reflection",
        /// The mirror water's refraction.
        Refraction = "refraction",
        /// The snow's depth map.
        SnowDepth = "snow_depth",
        /// The heightmap.
        Heights = "heights",
        /// The relief map.
        Normals = "normals",
        /// Daylight's light map.
        Shadows = "shadows",
        /// The pictures of far trees.
        FarTrees = "far_trees",
        /// The shadow map's cascades.
        ShadowMap = "shadow_map",
        /// What the rays through the clouds have found.
        Clouds = "clouds",
        /// The clouds' shadows.
        CloudShade = "cloud_shade",
        /// The light that ripples throw on the bed.
        Caustics = "caustics",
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
        /// Keep culling and levels of detail as they are, while the camera moves on.
        Live freeze_frustum: bool = false;
        /// End the frame after this many passes; 0 runs them all.
        Live stop_after: u32 = 0, 0.0..=16.0;
        /// Show an intermediate texture in place of the frame.
        Live show: Shown = Shown::Frame;
    }
}

macro_rules! sections {
    (|$all:ident| $($key:literal => $name:ident: $kind:ty $(= $default:expr)?, $active:expr;)*) => {
        #[derive(Clone, std::fmt::Debug, PartialEq)]
        pub struct Settings {
            $(#[doc = concat!("`[", $key, "]`")] pub $name: $kind,)*
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($name: [$($default,)? <$kind>::default()][0].clone(),)* }
            }
        }

        impl Settings {
            /// Each section with its key, and whether the scene uses it.
            pub fn sections(&mut self) -> Vec<(&'static str, bool, &mut dyn Section)> {
                let $all: &Self = self;
                let mut active = [$($active),*].into_iter();
                vec![$(($key, active.next() == Some(true), &mut self.$name as &mut dyn Section),)*]
            }
        }
    };
}

sections! { |all|
    "" => general: General, true;
    "frame" => frame: Frame, true;
    "camera" => camera: Camera, true;
    "sun" => sun: Sun, true;
    "daylight" => daylight: daylight::Settings, true;
    "shadow_map" => shadow_map: shadow_map::Settings, true;
    "wind" => wind: Wind, true;
    "terrain" => terrain: Terrain, true;
    "terrain.generate" => generator: Generator, all.terrain.heightmap.is_none();
    "terrain.mesh" => mesh: terrain_mesh::Settings, all.has_terrain(TerrainTechnique::Mesh);
    "terrain.cells" => cells: terrain_cells::Settings, all.has_terrain(TerrainTechnique::Cells);
    "terrain.patches" => patches: terrain_patches::Settings, all.has_terrain(TerrainTechnique::Patches);
    "terrain.block" => block: terrain_block::Settings, all.terrain.enabled;
    "outskirts" => outskirts: outskirts::Settings, all.terrain.enabled;
    "ground" => ground: Ground, all.terrain.enabled;
    "ground.lake_layers" => lake_layers: ground_lake_layers::Settings, all.has_ground(GroundTechnique::LakeLayers);
    "ground.height_bands" => height_bands: ground_height_bands::Settings, all.has_ground(GroundTechnique::HeightBands);
    "ground.slope_blend" => slope_blend: ground_slope_blend::Settings, all.has_ground(GroundTechnique::SlopeBlend);
    "ground.colour_ramp" => colour_ramp: ground_colour_ramp::Settings, all.has_ground(GroundTechnique::ColourRamp);
    "ground.highland" => highland: ground_highland::Settings, all.has_ground(GroundTechnique::Highland);
    "ground.landscape" => landscape: ground_landscape::Settings, all.has_ground(GroundTechnique::Landscape);
    "grass" => grass: Grass, true;
    "grass.tufts" => tufts: grass_tufts::Settings, all.has_grass(GrassTechnique::Tufts);
    "grass.geometry" => geometry: grass_geometry::Settings, all.has_grass(GrassTechnique::Geometry);
    "trees" => trees: trees::Settings, true;
    "water" => water: Water, true;
    "water.capture" => capture: water_capture::Settings, all.has_water(WaterTechnique::Capture);
    "water.mirror" => mirror: water_mirror::Settings, all.has_water(WaterTechnique::Mirror);
    "water.waves" => waves: water_waves::Settings, all.has_water(WaterTechnique::Waves);
    "water.waves.sky" => waves_sky: SkyPicture, all.has_water(WaterTechnique::Waves);
    "underwater" => underwater: underwater::Settings, all.water.enabled;
    "sky" => sky: Sky, true;
    "sky.dome" => dome: sky_dome::Settings, all.has_sky(SkyTechnique::Dome);
    "sky.box" => skybox: skybox::Settings, all.has_sky(SkyTechnique::Box);
    "sky.picture" => sky_picture: SkyPicture = SkyPicture::summer(), all.has_sky(SkyTechnique::Box) || all.has_water(WaterTechnique::Waves);
    "sky.daylight" => daylight_sky: daylight::sky::Settings, all.has_sky(SkyTechnique::Daylight);
    "clouds" => clouds: clouds::Settings, true;
    "snow" => snow: snow::Settings, true;
    "route" => stages: OptionalStages, true;
    "speed" => speed: Speed, true;
    "debug" => debug: Debug, true;
}

/// The key of a setting in a section.
pub fn key(section: &str, name: &str) -> String {
    if section.is_empty() { name.into() } else { format!("{section}.{name}") }
}

impl Settings {
    pub fn fields(&mut self) -> Vec<(String, Field<'_>)> {
        let sections = self.sections().into_iter();
        sections
            .flat_map(|(name, _, section)| {
                section
                    .fields()
                    .into_iter()
                    .map(move |field| (key(name, field.name), field))
            })
            .collect()
    }

    /// The setting with this key. An unknown key gets the nearest known one.
    pub fn field(&mut self, key: &str) -> Result<Field<'_>> {
        let (section, name) = key.rsplit_once('.').unwrap_or(("", key));
        let section = self.sections().into_iter().find(|(known, ..)| *known == section);
        section
            .and_then(|(.., section)| section.fields().into_iter().find(|field| field.name == name))
            .ok_or_else(|| {
                let keys: Vec<String> = Self::default().fields().into_iter().map(|(key, _)| key).collect();
                anyhow!("unknown key {key}{}", suggestion(key, keys))
            })
    }

    /// Whether going from these settings to `other` needs the scene set up again.
    pub fn needs_rebuild_for(&self, other: &Self) -> bool {
        let at_setup = |when: When| -> bool { when == When::Setup };
        self.as_text(at_setup) != other.as_text(at_setup)
    }

    /// The keys whose values differ in `other`, with those values as `--set` takes them.
    pub fn changes_to(&self, other: &Self) -> Vec<(String, String)> {
        let pairs = other.as_text(|_| true).into_iter().zip(self.as_text(|_| true));
        pairs
            .filter_map(|(after, before)| (after != before).then_some(after))
            .collect()
    }

    /// The key and value of each setting that takes effect at a `wanted` time.
    fn as_text(&self, wanted: impl Fn(When) -> bool) -> Vec<(String, String)> {
        let mut settings = self.clone();
        let fields = settings.fields().into_iter().filter(|(_, field)| wanted(field.when));
        fields
            .map(|(key, field)| (key, field.value(None).to_string()))
            .collect()
    }

    pub fn size(&self) -> UVec2 {
        UVec2::new(self.frame.width, self.frame.height)
    }

    /// Samples per pixel at the chosen quality.
    pub fn samples(&self) -> u32 {
        self.general
            .quality
            .pick(self.frame.samples_on_low, self.frame.samples, self.frame.samples)
    }

    /// Whether a window should draw it straight into its back buffer.
    pub fn draws_into_window(&self) -> bool {
        self.frame.back_buffer && self.has_water(WaterTechnique::Capture)
    }

    /// Whether the scene is lit by `daylight`.
    pub fn has_daylight(&self) -> bool {
        self.daylight.enabled || self.has_sky(SkyTechnique::Daylight)
    }

    /// Whether the scene draws a shadow map at its quality.
    pub fn has_shadow_map(&self) -> bool {
        self.shadow_map.count(self.general.quality) > 0
    }

    /// Whether the scene marches clouds at its quality.
    pub fn has_clouds(&self) -> bool {
        self.clouds.is_on(self.general.quality)
    }

    /// Whether the scene draws land round its map. A block has none.
    pub fn has_outskirts(&self) -> bool {
        self.outskirts.enabled && self.terrain.enabled && !self.block.enabled
    }

    pub fn has_terrain(&self, technique: TerrainTechnique) -> bool {
        self.terrain.enabled && self.terrain.technique == technique
    }

    pub fn has_ground(&self, technique: GroundTechnique) -> bool {
        self.terrain.enabled && self.ground.technique == technique
    }

    pub fn has_grass(&self, technique: GrassTechnique) -> bool {
        self.grass.enabled && self.grass.technique == technique
    }

    pub fn has_water(&self, technique: WaterTechnique) -> bool {
        self.water.enabled && self.water.technique == technique
    }

    pub fn has_sky(&self, technique: SkyTechnique) -> bool {
        self.sky.enabled && self.sky.technique == technique
    }
}
