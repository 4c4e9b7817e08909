//! A scene on the GPU, and the order of passes in its frames. The window and headless rendering both run this.

use super::{
    Scene,
    camera::Camera,
    parts::{self, Shared, Water, World},
    passes::{self, Passes},
    routes,
    settings::{Settings, Shown},
    terrain::TerrainTechnique,
};
use crate::{
    gl::{Gpu, glsl::Library, program::Program, state::Resting, target::Target, texture::Texture},
    land::field::Land,
    technique::{
        common::{
            bounds::{Bounds, Frustum, Window},
            clock::Clock,
            horizon::Horizon,
            lines::Lines,
            preview::{Channels, Preview},
            setup::{Loader, Setup, Store},
            view::{NO_CLIP, Pass, View},
        },
        terrain_mesh,
    },
};
use anyhow::Result;
use glam::{Mat4, UVec2, Vec2, Vec3, Vec3Swizzles};
use glow::HasContext;
use std::rc::Rc;

/// A scene, ready to draw.
pub struct Renderer {
    gpu: Gpu,
    shaders: Library,
    scene: Scene,
    land_key: String,
    /// What it has loaded, and its notices about that.
    pub store: Store,
    shared: Shared,
    world: World,
    water: Option<Water>,
    horizon: Option<Horizon>,
    lines: Lines,
    preview: Preview,
    /// The passes of the last frame.
    pub passes: Passes,
    /// The view and projection, and the eye, that culling is held at.
    frozen: Option<(Mat4, Vec3)>,
}

impl Renderer {
    /// Sets a scene up.
    pub fn new(gpu: &Gpu, scene: &Scene, shaders: &Library) -> Result<Self> {
        Self::build(gpu, scene, shaders, &Store::default())
    }

    /// Takes on a changed or a new scene, setting up again only if it must. On an error the old scene stays.
    pub fn update(&mut self, scene: &Scene) -> Result<()> {
        if self.scene.settings.needs_setup_for(&scene.settings)
            || self.scene.models != scene.models
            || self.land_key != scene.land_key()?
        {
            return self.reload(scene);
        }
        self.scene = scene.clone();
        Ok(())
    }

    /// Sets a scene up again, reading the shaders and any changed files afresh. On an error the old scene stays.
    pub fn reload(&mut self, scene: &Scene) -> Result<()> {
        let fresh: Self = Self::build(&self.gpu, scene, &self.shaders, &self.store)?;
        *self = Self { passes: std::mem::take(&mut self.passes), frozen: self.frozen, ..fresh };
        Ok(())
    }

    fn build(gpu: &Gpu, scene: &Scene, shaders: &Library, earlier: &Store) -> Result<Self> {
        let _state: Resting = Resting::enter(gpu);
        let all: &Settings = &scene.settings;
        let mut loader: Loader = Loader { gpu, store: Store::default(), earlier };
        let land_key: String = scene.land_key()?;
        let land: Rc<Land> = loader.shared(&land_key, |loader| scene.land(loader))?;
        let mut setup: Setup = Setup {
            gpu,
            loader,
            shaders,
            defines: parts::defines(all),
            depth_pass: all.snow.is_on() && all.snow.taps > 0,
            land: &land,
            water_level: all.water.level,
            flooded: all.water.enabled,
            speed: &all.speed,
            quality: all.general.quality,
            anisotropy: all.frame.anisotropy,
            compressed_mips: all.frame.compressed_mips,
        };
        let (shared, world, water) = parts::build(&mut setup, scene, &land_key)?;
        let (lines, preview): (Lines, Preview) = (Lines::new(&mut setup)?, Preview::new(&mut setup)?);
        let horizon: Option<Horizon> = (all.speed.horizon_culling && all.terrain.technique != TerrainTechnique::Cells)
            .then(|| Horizon::new(&land));
        let (gpu, shaders, scene, store) = (gpu.clone(), shaders.clone(), scene.clone(), setup.loader.store);
        Ok(Self {
            gpu,
            shaders,
            scene,
            land_key,
            store,
            shared,
            world,
            water,
            horizon,
            lines,
            preview,
            passes: Passes::default(),
            frozen: None,
        })
    }

    /// The scene being drawn.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// What the user should know about how the scene was put together and set up.
    pub fn notices(&self) -> impl Iterator<Item = String> {
        let fallback: Option<String> = routes::fallback_notice(&self.scene.settings, self.gpu.capabilities());
        self.scene.notices.iter().chain(&self.store.notices).cloned().chain(fallback)
    }

    /// The ground.
    pub fn land(&self) -> &Land {
        &self.shared.land
    }

    /// The share of the terrain's cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        self.world.terrain.as_ref().map_or(0.0, |terrain| terrain.visible_share())
    }

    /// Draws one frame into `target`. It depends on nothing but the scene, the camera and the time.
    pub fn draw(&mut self, target: Target, camera: &Camera, time: f64) -> Result<()> {
        let _state: Resting = Resting::enter(&self.gpu);
        let Self { gpu, scene: Scene { settings: all, .. }, shared, world, water, passes, .. } = self;
        let (gpu, all): (&Gpu, &Settings) = (gpu, all);
        if let Some(daylight) = &mut shared.daylight {
            daylight.follow(gpu, &all.sun)?;
        }
        let uniforms = |program: &Program| shared.apply(program, all, camera.view(), target.size, Clock(time));
        let mut view: View = main_view(gpu, target, camera, all, Clock(time), &uniforms);
        self.frozen = all.debug.freeze_frustum.then(|| self.frozen.unwrap_or((view.projection * view.view, view.eye)));
        if let Some((view_projection, eye)) = self.frozen {
            (view.frustum, view.camera, view.wireframe) = (Frustum::new(view_projection, Window::WHOLE), eye, true);
        }

        if let (Some(horizon), Some(slack)) = (&mut self.horizon, parts::horizon_slack(all)) {
            let solid: bool = !all.debug.wireframe && !all.debug.levels;
            view.horizon =
                horizon.look_from(view.camera, 2.0 * camera.near, slack / view.focal_length()).filter(|_| solid);
        }

        passes.begin_frame(all.debug.stop_after);
        target.bind(gpu);
        let [red, green, blue]: [f32; 3] = all.frame.background;
        unsafe { gpu.clear_color(red, green, blue, 1.0) };
        let clear = || unsafe { gpu.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        if all.debug.stop_after > 0 || all.debug.show != Shown::Frame {
            clear();
        }

        if let Some(snow) = &shared.snow {
            let mut draw_map = || snow.draw_map(&view, &all.snow, &mut |view| world.draw(view, all, None));
            passes.run(gpu, "snow depth", || if snow.is_stale() { draw_map() } else { Ok(()) })?;
        }
        let mut draw_world = |view: &View| world.draw(view, all, None);
        match water {
            Some(Water::Capture(water)) => {
                passes.run(gpu, "capture", || water.capture(&view, &all.capture, &mut draw_world))?
            }
            Some(Water::Mirror(water)) => {
                passes.run(gpu, "reflection", || water.reflect(&view, &all.mirror, &mut draw_world))?
            }
            Some(Water::Waves(_)) | None => {}
        }
        if !passes.stopped() {
            clear();
        }
        // Waves are opaque and need nothing that is behind them, so they can hide some of the sky.
        if let Some(Water::Waves(water)) = water {
            world.draw_solids(&view, all, Some(passes))?;
            passes.run(gpu, "water", || {
                outlined(gpu, all.debug.wireframe, || water.draw(&view, &all.water, &all.waves))
            })?;
            world.draw_late_sky(&view, all, Some(passes))?;
        } else {
            world.draw(&view, all, Some(passes))?;
        }
        match water {
            Some(Water::Capture(water)) => passes.run(gpu, "water", || Ok(water.draw(&view, &all.capture)))?,
            Some(Water::Mirror(water)) => {
                passes.run(gpu, "refraction", || water.refract(&view, &mut |view| world.draw(view, all, None)))?;
                passes.run(gpu, "water", || Ok(water.draw(&view, &all.mirror, &all.wind)))?;
            }
            Some(Water::Waves(_)) | None => {}
        }

        if all.debug.boxes || all.debug.tangent_frames || self.frozen.is_some() {
            add_lines(&mut self.lines, all, &shared.land, world, camera, self.frozen);
            passes.run(gpu, "lines", || Ok(self.lines.draw(&view)))?;
        }
        self.show_textures(target.size);
        Ok(())
    }

    /// An intermediate texture and how to show it, if the scene has it.
    pub fn texture(&self, which: Shown) -> Option<(&Texture, Channels)> {
        let colour = |texture| Some((texture, Channels::Colour));
        match (which, &self.water) {
            (Shown::Capture, Some(Water::Capture(water))) => colour(&water.capture.as_ref()?.texture),
            (Shown::Reflection, Some(Water::Mirror(water))) => colour(&water.reflection.as_ref()?.texture),
            (Shown::Refraction, Some(Water::Mirror(water))) => colour(&water.refraction.as_ref()?.texture),
            (Shown::SnowDepth, _) => Some((&self.shared.snow.as_ref()?.map.texture, Channels::Depth)),
            (Shown::Heights, _) => Some((&self.shared.maps.levels, Channels::Grey)),
            (Shown::Normals, _) => colour(&self.shared.maps.relief),
            (Shown::Shadows, _) => colour(&self.shared.daylight.as_ref()?.light_map),
            (Shown::FarTrees, _) => colour(&self.world.trees.as_ref()?.portraits.texture),
            _ => None,
        }
    }

    fn show_textures(&self, frame: UVec2) {
        let all: &Settings = &self.scene.settings;
        if let Some((texture, channels)) = self.texture(all.debug.show) {
            self.preview.draw(&self.gpu, texture, channels, frame);
        }
        if let Some((texture, channels)) = self.texture(Shown::SnowDepth).filter(|_| all.snow.show_map) {
            self.preview.draw(&self.gpu, texture, channels, UVec2::splat(frame.min_element().min(256)));
        }
    }
}

impl World {
    /// Draws all of it. The main view's `passes` record each part; other views only name them for debuggers.
    fn draw(&mut self, view: &View, all: &Settings, mut passes: Option<&mut Passes>) -> Result<()> {
        self.draw_solids(view, all, passes.as_deref_mut())?;
        self.draw_late_sky(view, all, passes)
    }

    fn draw_solids(&mut self, view: &View, all: &Settings, mut passes: Option<&mut Passes>) -> Result<()> {
        let (visible, lines): (bool, bool) = (view.pass != Pass::Depth, all.debug.wireframe);
        let mut part = |name: &'static str, lines: bool, draw: &mut dyn FnMut() -> Result<()>| -> Result<()> {
            run(view.gpu, passes.as_deref_mut(), name, || outlined(view.gpu, lines && visible, draw))
        };
        if let Some(sky) = self.sky.as_ref().filter(|_| visible && !all.speed.sky_last) {
            part("sky", false, &mut || Ok(sky.draw(view, all)))?;
        }
        if let Some(models) = &mut self.models {
            part("models", lines, &mut || Ok(models.draw(view)))?;
        }
        let mut grass: Option<&mut parts::Grass> = self.grass.as_mut().filter(|_| visible);
        if let Some(grass) = grass.take_if(|_| all.speed.grass_first) {
            part("grass", lines, &mut || grass.draw(view, all))?;
        }
        if let Some(terrain) = &mut self.terrain {
            part("terrain", lines || all.debug.levels, &mut || terrain.draw(view, all))?;
        }
        if let Some(grass) = grass {
            part("grass", lines, &mut || grass.draw(view, all))?;
        }
        if let Some(trees) = self.trees.as_mut().filter(|_| visible) {
            part("trees", lines, &mut || Ok(trees.draw(view, &all.trees)))?;
        }
        Ok(())
    }

    fn draw_late_sky(&self, view: &View, all: &Settings, passes: Option<&mut Passes>) -> Result<()> {
        let sky = self.sky.as_ref().filter(|_| view.pass != Pass::Depth && all.speed.sky_last);
        sky.map_or(Ok(()), |sky| run(view.gpu, passes, "sky", || Ok(sky.draw(view, all))))
    }
}

fn run(gpu: &Gpu, passes: Option<&mut Passes>, name: &'static str, draw: impl FnOnce() -> Result<()>) -> Result<()> {
    match passes {
        Some(passes) => passes.run(gpu, name, draw),
        None => passes::grouped(gpu, name, draw),
    }
}

/// Runs `draw` with triangles drawn as lines, if `lines` says so.
fn outlined(gpu: &Gpu, lines: bool, draw: impl FnOnce() -> Result<()>) -> Result<()> {
    if !lines {
        return draw();
    }
    unsafe { gpu.polygon_mode(glow::FRONT_AND_BACK, glow::LINE) };
    let result: Result<()> = draw();
    unsafe { gpu.polygon_mode(glow::FRONT_AND_BACK, glow::FILL) };
    result
}

fn main_view<'a>(
    gpu: &'a Gpu,
    target: Target,
    camera: &Camera,
    all: &'a Settings,
    clock: Clock,
    shared: &'a dyn Fn(&Program),
) -> View<'a> {
    let (fov, aspect): (f32, f32) = (camera.fov.to_radians(), target.size.x as f32 / target.size.y as f32);
    let (view, projection): (Mat4, Mat4) =
        (camera.view(), Mat4::perspective_rh_gl(fov, aspect, camera.near, camera.far));
    View {
        gpu,
        pass: Pass::Main,
        target,
        view,
        projection,
        eye: camera.eye,
        camera: camera.eye,
        fov,
        aspect,
        depth_range: Vec2::new(camera.near, camera.far),
        clip_plane: NO_CLIP,
        frustum: Frustum::new(projection * view, Window::WHOLE),
        main_frustum: None,
        horizon: None,
        clock,
        speed: &all.speed,
        quality: all.general.quality,
        wireframe: all.debug.wireframe || all.debug.levels,
        shared,
    }
}

fn add_lines(
    lines: &mut Lines,
    all: &Settings,
    land: &Land,
    world: &World,
    camera: &Camera,
    frozen: Option<(Mat4, Vec3)>,
) {
    if all.debug.boxes {
        let boxes = world
            .terrain
            .iter()
            .flat_map(|terrain| terrain.bounds())
            .chain(world.models.iter().flat_map(|models| &models.bounds));
        boxes.for_each(|bounds| lines.add_box(bounds.corners(), Vec3::new(1.0, 0.85, 0.1)));
    }
    if all.debug.tangent_frames {
        terrain_mesh::add_tangent_frames(lines, land, camera.eye.xz());
    }
    if let Some((view_projection, _)) = frozen {
        let corners: [Vec3; 8] = Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE }.corners();
        lines.add_box(corners.map(|corner| view_projection.inverse().project_point3(corner)), Vec3::new(1.0, 0.2, 0.8));
    }
}
