//! A scene on the GPU, and the order of passes in its frames. The window and headless rendering both run this.

use super::{
    inspection,
    passes::Passes,
    world::{self, World},
};
use crate::{
    gl::{Gpu, glsl::Library, program::Program, state::Resting, target::Target},
    land::field::Land,
    overlay::{lines::Lines, preview::Preview},
    scene::{
        build::{
            parts,
            roles::{self, Water},
            routes,
            shared::{self, Shared},
        },
        file::{
            camera::Camera,
            scene::Scene,
            settings::{Settings, Shown},
            terrain::TerrainTechnique,
        },
    },
    speed::horizon::Horizon,
    stage::{
        bounds::{Frustum, Window},
        clock::Clock,
        setup::Setup,
        store::{Loader, Store},
        view::{NO_CLIP, Pass, View},
    },
};
use anyhow::Result;
use glam::{Mat4, Vec2, Vec3};
use glow::HasContext;

/// A scene, ready to draw.
pub struct Renderer {
    pub(super) gpu: Gpu,
    /// Where its shaders come from.
    pub shaders: Library,
    scene: Scene,
    land_key: String,
    /// What it has loaded, and its notices about that.
    pub store: Store,
    pub(super) shared: Shared,
    pub(super) world: World,
    pub(super) water: Option<Water>,
    horizon: Option<Horizon>,
    lines: Lines,
    pub(super) preview: Preview,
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
        let old = &self.scene.settings;
        let new = &scene.settings;
        if let Some(snow) = self
            .shared
            .snow
            .as_ref()
            .filter(|_| (&old.patches, &old.cells) != (&new.patches, &new.cells))
        {
            snow.forget_map();
        }
        self.scene = scene.clone();
        Ok(())
    }

    /// Sets a scene up again, reading the shaders and any changed files afresh. On an error the old scene stays.
    pub fn reload(&mut self, scene: &Scene) -> Result<()> {
        let fresh = Self::build(&self.gpu, scene, &self.shaders, &self.store)?;
        *self = Self { passes: std::mem::take(&mut self.passes), frozen: self.frozen, ..fresh };
        Ok(())
    }

    fn build(gpu: &Gpu, scene: &Scene, shaders: &Library, earlier: &Store) -> Result<Self> {
        let _state = Resting::enter(gpu);
        let all = &scene.settings;
        let mut loader = Loader { gpu, store: Store::default(), earlier };
        let land_key = scene.land_key()?;
        let land = loader.shared(&land_key, |loader| scene.land(loader))?;
        let mut setup = Setup {
            gpu,
            loader,
            shaders,
            defines: shared::defines(all),
            depth_pass: all.snow.is_on() && all.snow.taps > 0,
            land: &land,
            water_level: all.water.level,
            flooded: all.water.enabled,
            has_terrain: all.terrain.enabled,
            speed: &all.speed,
            quality: all.general.quality,
            anisotropy: all.frame.anisotropy,
            compressed_mips: all.frame.compressed_mips,
        };
        let (shared, world, water) = parts::build(&mut setup, scene, &land_key)?;
        let lines = Lines::new(&mut setup)?;
        let preview = Preview::new(&mut setup)?;
        let horizon = (all.speed.horizon_culling && all.terrain.technique != TerrainTechnique::Cells)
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
        let fallback = routes::fallback_notice(&self.scene.settings, self.gpu.capabilities());
        self.scene
            .notices
            .iter()
            .chain(&self.store.notices)
            .cloned()
            .chain(fallback)
    }

    /// The ground.
    pub fn land(&self) -> &Land {
        &self.shared.land
    }

    /// The share of the terrain's cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        self.world
            .terrain
            .as_ref()
            .map_or(0.0, |terrain| terrain.visible_share())
    }

    /// Draws one frame into `target`. It depends on nothing but the scene, the camera and the time.
    pub fn draw(&mut self, target: Target, camera: &Camera, time: f64) -> Result<()> {
        let _state = Resting::enter(&self.gpu);
        let Self {
            gpu, scene: Scene { settings: all, .. }, shared, world, water, passes, ..
        } = self;
        if let Some(daylight) = &mut shared.daylight {
            daylight.follow(gpu, &all.sun)?;
        }
        let uniforms = |program: &Program| shared.apply(program, all, camera.view(), target.size, Clock(time));
        let mut view = main_view(gpu, target, camera, all, Clock(time), &uniforms);
        self.frozen = all
            .debug
            .freeze_frustum
            .then(|| self.frozen.unwrap_or((view.projection * view.view, view.eye)));
        if let Some((view_projection, eye)) = self.frozen {
            (view.frustum, view.camera, view.see_through) = (Frustum::new(view_projection, Window::WHOLE), eye, true);
        }

        if let (Some(horizon), Some(slack)) = (&mut self.horizon, roles::horizon_slack(all)) {
            let solid = !all.debug.wireframe && !all.debug.levels;
            view.horizon = horizon
                .look_from(view.camera, 2.0 * camera.near, slack / view.focal_length())
                .filter(|_| solid);
        }

        passes.begin_frame(all.debug.stop_after);
        target.bind(gpu);
        let [red, green, blue] = all.frame.background;
        unsafe { gpu.clear_color(red, green, blue, 1.0) };
        let clear = || unsafe { gpu.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        if all.debug.stop_after > 0 || all.debug.show != Shown::Frame {
            clear();
        }

        if let Some(snow) = shared.snow.as_ref().filter(|_| all.snow.taps > 0) {
            passes
                .run(gpu, "snow depth", || snow.draw_map(&view, &all.snow, &mut |view| world.draw(view, all, None)))?;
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
            world::part(&view, Some(passes), "water", all.debug.wireframe, || {
                water.draw(&view, &all.water, &all.waves, all.skybox.lookup_turn())
            })?;
            world.draw_late_sky(&view, all, Some(passes))?;
        } else {
            world.draw(&view, all, Some(passes))?;
        }
        match water {
            Some(Water::Capture(water)) => passes.run(gpu, "water", || water.draw(&view, &all.capture))?,
            Some(Water::Mirror(water)) => {
                passes.run(gpu, "refraction", || water.refract(&view, &mut |view| world.draw(view, all, None)))?;
                passes.run(gpu, "water", || water.draw(&view, &all.mirror, &all.wind))?;
            }
            Some(Water::Waves(_)) | None => {}
        }

        if all.debug.boxes || all.debug.tangent_frames || self.frozen.is_some() {
            inspection::add_lines(&mut self.lines, all, &shared.land, world, camera, self.frozen);
            passes.run(gpu, "lines", || self.lines.draw(&view))?;
        }
        self.show_textures(target.size);
        Ok(())
    }
}

fn main_view<'a>(
    gpu: &'a Gpu,
    target: Target,
    camera: &Camera,
    all: &'a Settings,
    clock: Clock,
    shared: &'a dyn Fn(&Program),
) -> View<'a> {
    let fov = camera.fov.to_radians();
    let aspect = target.size.x as f32 / target.size.y as f32;
    let view = camera.view();
    let projection = Mat4::perspective_rh_gl(fov, aspect, camera.near, camera.far);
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
        see_through: all.debug.wireframe || all.debug.levels,
        shared,
    }
}
