//! The water that a scene names, with its fallbacks and the speed-ups that feed it.

use crate::{
    common::{
        Bounds, BuildContext, Filter, NO_CLIP, Shader, View,
        patches::{Detail, Patch},
        water::{self, Area, WaterTechnique},
    },
    fallback::{es, patch_grid::PatchGrid},
    gl::Resolver,
    land::Land,
    scene::file::settings::{Settings, Shown},
    speed::{
        culling::Culler, deep_water_occluder::DeepWaterOccluder, frustum::ScreenRect, low_quality_water,
        patch_queue::PatchQueue, reflection, scissor, underwater_culling,
    },
    technique::{
        skybox,
        underwater::Underwater,
        water_capture::WaterCapture,
        water_mirror::{self, WaterMirror},
        water_waves::{self, Sea, WaterWaves},
    },
};
use anyhow::Result;
use glam::{Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

/// Draws what a culler keeps of the world.
pub type DrawCulled<'a> = &'a mut dyn FnMut(&View, &Culler) -> Result<()>;

/// A scene's water, from above and from below.
pub struct Waters {
    pub surface: Water,
    /// The diver's view, if the scene has one.
    pub below: Option<Underwater>,
}

pub enum Water {
    Capture(Box<Capture>),
    Mirror(Box<Mirror>),
    Waves(Box<Waves>),
}

impl Water {
    pub fn new(context: &mut BuildContext, all: &Settings) -> Result<Self> {
        Ok(match all.water.technique {
            WaterTechnique::Capture => Self::Capture(Capture::new(context, all)?.into()),
            WaterTechnique::Mirror => Self::Mirror(Mirror::new(context, all)?.into()),
            WaterTechnique::Waves => Self::Waves(Waves::new(context, all)?.into()),
        })
    }

    /// The height that the world is mirrored about, if a reflection of it is in sight.
    pub fn mirror_height(&self, view: &View, all: &Settings) -> Option<f32> {
        let (height, in_sight) = match self {
            Self::Capture(capture) => {
                (capture.water.height + all.capture.mirror_offset, capture.needed_rect(view, all).is_some())
            }
            Self::Mirror(mirror) => {
                let in_sight = mirror.needed_rect(view, all).is_some() && view.eye.y > mirror.water.height;
                (mirror.water.height, in_sight && all.mirror.reflection)
            }
            Self::Waves(_) => return None,
        };
        in_sight.then_some(height)
    }

    /// The height of the surface over or under the eye, if there is water there.
    pub fn height_at_eye(&self, view: &View, land: &Land, all: &Settings) -> Option<f32> {
        let map_uv = land.world_to_map(view.eye.xz());
        let (height, is_boundless) = match self {
            Self::Capture(capture) => (capture.water.surface_height(view, &all.capture), false),
            Self::Mirror(mirror) => (mirror.water.height, all.mirror.boundless),
            Self::Waves(_) => {
                (land.world_height(all.water.level + all.waves.lift_at(map_uv, view.clock)), all.waves.boundless)
            }
        };
        (is_boundless || map_uv == map_uv.clamp(Vec2::ZERO, Vec2::ONE)).then_some(height)
    }
}

/// The capture water, which is left out while it cannot be seen.
pub struct Capture {
    pub water: WaterCapture,
    /// The parts of the map where it shows.
    tiles: Vec<Area>,
    in_sight: bool,
    bounds: Bounds,
    /// Whether its box lay in the last frame's frustum.
    pub in_frustum: bool,
}

impl Capture {
    fn new(context: &mut BuildContext, all: &Settings) -> Result<Self> {
        let land = context.land;
        let mut tiles = context.flooded_tiles(all.water.level + all.capture.tide / land.size.y);
        let given = all.capture.area;
        let area = if given == Vec4::ZERO {
            water::area_round(&tiles, land)
        } else {
            (given.xy(), given.zw())
        };

        // Beyond the map, no ground hides it.
        if land.world_to_map(area.0).min_element() < 0.0 || land.world_to_map(area.1).max_element() > 1.0 {
            tiles = vec![area];
        }
        let height = land.world_height(all.water.level);
        Ok(Self {
            water: WaterCapture::new(context, &all.water, area)?,
            tiles,
            in_sight: false,
            bounds: Bounds::around([area.0, area.1].map(|corner| Vec3::new(corner.x, height, corner.y))),
            in_frustum: true,
        })
    }

    fn needed_rect(&self, view: &View, all: &Settings) -> Option<ScreenRect> {
        let height = self.water.surface_height(view, &all.capture);
        let rect = reflection::needed_rect(view, &all.speed, &self.tiles, height, all.capture.distortion);
        rect.filter(|_| view.eye.y > self.water.height)
    }

    /// Captures the part of the mirrored world that the water shows.
    pub fn capture(&mut self, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        let settings = &all.capture;
        let rect = self.needed_rect(view, all);
        self.in_sight = rect.is_some();
        self.in_frustum = culler.frustum.may_see(self.bounds);
        let Some(rect) = rect else { return Ok(()) };

        self.water.capture(view, settings, &mut |mirrored| {
            // The original culls its reflection with the camera's own frustum.
            let mut own = reflection::culler_for(mirrored, culler, rect);
            own.second_frustum = settings.only_visible_cells.then_some(culler.frustum);
            if !all.speed.trim_reflection {
                (own.frustum, own.clip_plane) = (culler.frustum, NO_CLIP);
            }
            scissor::within(mirrored, rect, || draw_world(mirrored, &own))
        })
    }

    pub fn draw(&self, view: &View, all: &Settings) {
        if self.in_sight {
            self.water.draw(view, &all.capture);
        }
    }
}

/// The mirror water, which is left out while it cannot be seen.
pub struct Mirror {
    pub water: WaterMirror,
    /// The parts of the map where it shows.
    tiles: Vec<Area>,
    /// The part of the frame that it covers, unless it is out of sight.
    rect: Option<ScreenRect>,
    resolver: Resolver,
    occluder: DeepWaterOccluder,
}

impl Mirror {
    fn new(context: &mut BuildContext, all: &Settings) -> Result<Self> {
        let tiles = context.flooded_tiles(all.water.level);
        let area = water::area_round(&tiles, context.land);
        let settings = low_quality_water::settings(&all.mirror, context.quality);
        let defines = low_quality_water::defines(&all.mirror, context.quality);
        let water = context.with_defines(defines, |context| WaterMirror::new(context, &all.water, &settings, area))?;
        Ok(Self {
            water,
            tiles,
            rect: None,
            resolver: Resolver::default(),
            occluder: DeepWaterOccluder::new(context)?,
        })
    }

    fn needed_rect(&self, view: &View, all: &Settings) -> Option<ScreenRect> {
        let settings = &all.mirror;
        let sea = [self.water.area(view, settings)];
        let tiles = if settings.boundless { &sea[..] } else { &self.tiles };
        reflection::needed_rect(view, &all.speed, tiles, self.water.height, settings.distortion * settings.ripple_tilt)
    }

    /// Draws the part of the mirrored world that the water shows.
    pub fn reflect(&mut self, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        let settings = &all.mirror;
        self.water
            .fit_targets(view, &low_quality_water::settings(settings, view.quality))?;

        self.rect = self.needed_rect(view, all);
        let Some(rect) = self
            .rect
            .filter(|_| settings.reflection && view.eye.y > self.water.height)
        else {
            return Ok(());
        };

        let clipped = if view.gpu.capabilities().desktop() {
            water_mirror::clipped
        } else {
            es::clipped_by_near_plane
        };
        self.water.reflect(view, &mut |mirrored| {
            let own = reflection::culler_for(mirrored, culler, rect);
            scissor::within(mirrored, rect, || clipped(mirrored, &mut |view| draw_world(view, &own)))
        })
    }

    /// Covers the bed that the water will hide, unless the frame is to be looked into.
    pub fn cover_the_deep(&mut self, view: &View, culler: &Culler, all: &Settings) {
        let is_hidden =
            self.rect.is_some() && all.mirror.depth_fade && view.eye.y - view.near_corner() > self.water.height;
        if is_hidden && may_hide_bed(culler, all) {
            self.occluder.draw(view, self.water.height, all.mirror.clarity);
        }
    }

    pub fn refract(&mut self, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        // A diver's water fills the screen, and a preview shows all of the target.
        let is_partly_needed = view.eye.y > self.water.height && all.debug.show == Shown::Frame;
        let rect = self.rect.filter(|_| is_partly_needed).unwrap_or(ScreenRect::WHOLE);

        match (self.rect.is_some(), culler.speed.reuse_frame) {
            (false, _) => Ok(()),
            (true, true) => reflection::copy_frame(view, rect, &mut self.resolver, &self.water.refraction),
            (true, false) => self.water.refract(view, &mut |view| draw_world(view, culler)),
        }
    }

    pub fn draw(&self, view: &View, all: &Settings) {
        if self.rect.is_some() || view.eye.y < self.water.height {
            self.water.draw(view, &all.mirror);
        }
    }
}

pub struct Waves {
    sea: Sea,
    queue: PatchQueue,
    subdivision: Subdivision,
}

/// What cuts the waves' patches up.
enum Subdivision {
    Tessellator(WaterWaves),
    Grid(Shader, PatchGrid),
}

impl Waves {
    fn new(context: &mut BuildContext, all: &Settings) -> Result<Self> {
        let (key, picture) = match all.waves_sky.is_given() {
            true => ("water.waves.sky", &all.waves_sky),
            false => ("sky.picture", &all.sky_picture),
        };
        let sky = picture.load(context, key, Filter::Bilinear, skybox::cube_map)?;

        let land = context.land;
        let [trough, crest] = [-1.0, 1.0].map(|side| all.water.level + side * all.waves.swing());
        let bounds = |patch: &Patch| {
            Bounds::around([land.map_to_world(patch[0].xz(), trough), land.map_to_world(patch[2].xz(), crest)])
        };
        let queue = PatchQueue::new(land, water_waves::layout(&all.water, &all.waves), bounds);

        let subdivision = if all.stages.on(context.gpu.capabilities()).tessellation {
            Subdivision::Tessellator(WaterWaves::new(context, &all.waves)?)
        } else {
            let shader = context.shader(&["route/waves_grid.vert", all.waves.fragment()], &[])?;
            Subdivision::Grid(shader, PatchGrid::new(context.gpu)?)
        };
        Ok(Self { sea: Sea::new(context, &all.water, sky)?, queue, subdivision })
    }

    /// A culler for the rest of the world, which leaves out what the sea will hide.
    pub fn culler_above<'a>(&self, view: &View, culler: &Culler<'a>, all: &Settings) -> Culler<'a> {
        // The outskirts of a narrow map may reach further than its sea.
        let covers_all = all.waves.boundless && !all.has_outskirts();
        if covers_all && may_hide_bed(culler, all) {
            underwater_culling::culler(view, culler, Bounds::joined(self.queue.bounds.iter().copied()))
        } else {
            *culler
        }
    }

    /// Draws the patches that may show.
    pub fn draw(&mut self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let Self { sea, queue, subdivision } = self;
        let detail = Detail { level: all.waves.level, segments_per_radian: 0.0 };
        queue.gather(view, culler, detail);

        let sky_rotation = all.skybox.sky_rotation();
        match subdivision {
            Subdivision::Tessellator(waves) => {
                let program = view.begin(&waves.shader);
                sea.apply(program, view, &all.water, &all.waves, sky_rotation);
                waves.draw(view, program, detail.level, queue.batches(view.gpu, culler.speed, false));
                Ok(())
            }
            Subdivision::Grid(shader, grid) => {
                let program = view.begin(shader);
                sea.apply(program, view, &all.water, &all.waves, sky_rotation);
                grid.draw(view.gpu, program, detail, (&queue.patches, &queue.levels), false)
            }
        }
    }
}

/// Whether a bed that the water hides may be left out: not while the frame is looked into.
fn may_hide_bed(culler: &Culler, all: &Settings) -> bool {
    let is_inspected = culler.see_through || all.debug.stop_after > 0 || all.debug.show != Shown::Frame;
    all.speed.hide_deep_bed && !is_inspected
}
