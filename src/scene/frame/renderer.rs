//! A scene on the GPU. The window and headless rendering both draw with this.

use super::{drawing::Drawing, host::Host, passes::Passes, sight};
use crate::common::view::Mouse;
use crate::common::{BuildContext, Channels, Clock, Loader, NO_CLIP, Pass, Slot, View, asset_cache::AssetCache};
use crate::format::host::Task;
use crate::gl::bindings::{DITHER_DEFAULT, DITHER_DISABLE};
use crate::gl::{Gpu, Program, Target, Texture, glsl::Library, habits::OFFSET_VIEWPORT, state};
use crate::land::Land;
use crate::overlay::preview::Preview;
use crate::pass::{self, user_pass::UserPass};
use crate::scene::build::{defines, fallbacks, terrain, world::World};
use crate::scene::file::{camera::Camera, scene::Scene, settings::Settings};
use crate::speed::{culling::Culler, horizon::Horizon, seen_ground::SeenGround};
use crate::technique::terrain_cells;
use anyhow::{Context, Result};
use glam::{Mat4, UVec2, Vec2, Vec3};
use std::{cell::RefCell, collections::BTreeSet};

pub struct Renderer {
    gpu: Gpu,
    pub shaders: Library,
    scene: Scene,
    land_key: String,
    /// What it has loaded, and its notices about that.
    pub cache: AssetCache,
    world: World,
    horizon: Option<Horizon>,
    preview: Preview,
    pub passes: Passes,
    /// For the user's shaders that ask for it.
    pub mouse: Mouse,
    /// The view and projection, and the eye, that culling is held at.
    frozen: Option<(Mat4, Vec3)>,
    /// Whether its shaders allow for a viewport that is not in the framebuffer's corner.
    has_offset_viewport: bool,
}

impl Renderer {
    pub fn new(gpu: &Gpu, scene: &Scene, shaders: &Library) -> Result<Self> {
        Self::build(gpu, scene, shaders, &AssetCache::default(), false)
    }

    /// Takes on a changed or a new scene, setting up again only if it must. On an error the old scene stays.
    pub fn update(&mut self, scene: &Scene) -> Result<()> {
        if self.scene.settings.needs_rebuild_for(&scene.settings)
            || !self.scene.has_tables_like(scene)
            || self.land_key != scene.land_key()?
        {
            return self.reload(scene);
        }
        self.world
            .user_passes
            .take_values(&scene.passes)
            .context(scene.name.clone())?;
        self.scene = scene.clone();
        Ok(())
    }

    /// Sets a scene up again, reading the shaders and any changed files afresh. On an error the old scene stays.
    pub fn reload(&mut self, scene: &Scene) -> Result<()> {
        self.rebuild(scene, self.has_offset_viewport)
    }

    fn rebuild(&mut self, scene: &Scene, has_offset_viewport: bool) -> Result<()> {
        let fresh = Self::build(&self.gpu, scene, &self.shaders, &self.cache, has_offset_viewport)?;
        *self = Self {
            passes: std::mem::take(&mut self.passes),
            mouse: self.mouse,
            frozen: self.frozen,
            ..fresh
        };
        Ok(())
    }

    fn build(
        gpu: &Gpu,
        scene: &Scene,
        shaders: &Library,
        earlier: &AssetCache,
        has_offset_viewport: bool,
    ) -> Result<Self> {
        state::reset(gpu);
        let all = &scene.settings;
        let mut loader = Loader { gpu, cache: AssetCache::default(), earlier };

        let _task = Task::begin("setting the scene up");
        gpu.report("the land");
        let land_key = scene.land_key()?;
        let land = loader.cached(&land_key, |loader| scene.land(loader))?;

        let has_pass_in = |slot: Slot| all.techniques().any(|technique| technique.pass_in(slot).is_some());
        let mut context = BuildContext {
            gpu,
            loader,
            shaders,
            defines: defines::of(all, gpu.capabilities()),
            snow_pass: all.snow.is_on() && all.snow.taps > 0,
            depth_pass: has_pass_in(Slot::Shadows) || has_pass_in(Slot::Atmosphere),
            distant_builds: false,
            settings: all,
            land: &land,
            land_key: &land_key,
            ground: terrain::ground_shader(all),
            water_level: all.water.level,
            flooded: all.water.enabled,
            has_terrain: all.terrain.enabled,
            unpack_textures: all.speed.unpack_textures,
            quality: all.general.quality,
            anisotropy: all.frame.anisotropy,
            compressed_mips: all.frame.compressed_mips,
        };
        context
            .defines
            .extend(has_offset_viewport.then(|| OFFSET_VIEWPORT.into()));
        let world = World::new(&mut context, scene)?;
        let preview = Preview::new(&mut context)?;
        let has_horizon = all.speed.horizon_culling && !all.uses(&terrain_cells::TECHNIQUE);

        let mut cache = context.loader.cache;
        let is_used = |file: &str| cache.programs().any(|program| program.has_edit(file));
        let notices = shaders.scan().notices(is_used);
        let warnings: BTreeSet<String> = cache
            .programs()
            .flat_map(|program| program.warnings.clone())
            .collect();
        cache.notices.extend(notices.into_iter().chain(warnings));
        cache.notices.extend(pass::notices::of_edits(cache.programs()));
        cache
            .notices
            .extend(pass::notices::of_stray_files(shaders, &scene.passes));

        Ok(Self {
            gpu: gpu.clone(),
            shaders: shaders.clone(),
            scene: scene.clone(),
            cache,
            land_key,
            world,
            horizon: has_horizon.then(|| Horizon::new(&land)),
            preview,
            passes: Passes::default(),
            mouse: Mouse::default(),
            frozen: None,
            has_offset_viewport,
        })
    }

    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        self.cache.programs()
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// What the user should know about how the scene was put together and set up.
    pub fn notices(&self) -> impl Iterator<Item = String> {
        let fallback = fallbacks::fallback_notices(&self.scene.settings, self.gpu.capabilities());
        self.scene
            .notices
            .iter()
            .chain(&self.cache.notices)
            .cloned()
            .chain(self.world.user_passes.notices())
            .chain(fallback)
            .chain(sight::notice(&self.scene.settings, self.land()))
    }

    pub fn user_passes(&self) -> &[UserPass] {
        &self.world.user_passes.list
    }

    pub fn land(&self) -> &Land {
        &self.world.land
    }

    /// The ground that a camera is over: the map, or beyond that the outskirts.
    pub fn land_under(&self, camera: &Camera) -> &Land {
        match &self.world.floor {
            Some(floor) if camera.ground_under(self.land()).is_none() => floor,
            _ => self.land(),
        }
    }

    /// Whether the capture water's box lay in the last frame's frustum.
    pub fn has_capture_in_frustum(&self) -> bool {
        self.visible_share_in(Slot::Water) > 0.0
    }

    /// The share of the terrain's cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        self.visible_share_in(Slot::Terrain)
    }

    fn visible_share_in(&self, slot: Slot) -> f32 {
        let parts = self
            .world
            .parts
            .iter()
            .filter(|(technique, _)| technique.pass_in(slot).is_some());
        parts.map(|(_, part)| part.visible_share()).sum()
    }

    /// Draws one frame into `target`. It depends on nothing but the scene, the camera and the time.
    pub fn draw(&mut self, target: Target, camera: &Camera, time: f64) -> Result<()> {
        self.draw_with(target, camera, time, None)
    }

    /// Draws a frame into a viewport of a host's, from the host's camera.
    pub fn draw_for(&mut self, host: &Host, target: Target, time: f64) -> Result<()> {
        // gl_FragCoord counts from the framebuffer's corner, and shaders expect it to count from the viewport's.
        if target.origin != UVec2::ZERO && !self.has_offset_viewport {
            self.rebuild(&self.scene.clone(), true)?;
        }
        self.draw_with(target, &self.scene.settings.camera.clone(), time, Some(host))
    }

    fn draw_with(&mut self, target: Target, camera: &Camera, time: f64, host: Option<&Host>) -> Result<()> {
        let Self { gpu, scene, world, .. } = self;
        let all = &scene.settings;
        state::reset(gpu);
        if gpu.bindings().dither_control.is_some() {
            let mode = if all.frame.dither_coverage { DITHER_DEFAULT } else { DITHER_DISABLE };
            unsafe { gpu.alpha_to_coverage_dither_control(mode) };
        }

        let mut view = main_view(gpu, target, camera, all, Clock(time));
        view.mouse = self.mouse;
        view.has_user_draws = host.is_some() || !world.user_passes.list.is_empty();
        view.reflects_user_draws = host.is_some() || world.user_passes.list.iter().any(|pass| pass.is_reflected);
        if let Some(host) = host {
            view = host.aim(view)?;
        }

        // Culling and levels of detail may be held where the camera was earlier.
        let now = (view.projection * view.view, view.eye);
        self.frozen = all.debug.freeze_frustum.then(|| self.frozen.unwrap_or(now));
        let culled_for;
        (culled_for, view.lod_origin) = self.frozen.unwrap_or(now);

        world.update(&mut view, all)?;
        let frame_view = view.view;
        let uniforms = |program: &Program, seen: &View| world.apply(program, seen, all, frame_view);
        let view = View { shared: &uniforms, ..view };

        // What it can show.
        let solid = !all.debug.wireframe && !all.debug.levels;
        let mut culler = Culler::new(&all.speed, culled_for);
        let seen_ground = all
            .frame
            .cull_tufts_by_cell
            .then(|| match all.speed.occlusion_queries && solid {
                true => SeenGround::from(view.lod_origin, &culler.frustum, &world.land, all.mesh.cell_size),
                false => SeenGround::everywhere(&world.land, all.mesh.cell_size),
            });
        culler.seen_ground = seen_ground.as_ref();
        culler.see_through = !solid || self.frozen.is_some();
        if let Some((horizon, slack)) = self
            .horizon
            .as_mut()
            .zip(terrain::horizon_slack(all))
            .filter(|_| solid && !view.is_orthographic())
        {
            culler.horizon = horizon.look_from(view.lod_origin, 2.0 * view.depth_range.x, slack / view.focal_length());
        }

        if all.frame.multisample_only_grass {
            state::multisample(gpu, false);
        }
        self.passes.begin_frame(all.debug.stop_after);
        let records = RefCell::new(std::mem::take(&mut self.passes));
        let user_passes = &world.user_passes.list;
        let drawn = Drawing {
            view: &view,
            culler: &culler,
            all,
            world,
            user_passes,
            host,
            records: Some(&records),
        }
        .frame();
        self.passes = records.into_inner();
        drawn?;
        world.parts.iter().for_each(|(_, part)| part.finish(&view));

        if all.frame.multisample_only_grass {
            state::multisample(gpu, true);
        }
        self.show_textures(target);
        Ok(())
    }

    /// An intermediate texture and how to show it, if the scene has it.
    pub fn texture(&self, name: &str) -> Option<(&Texture, Channels)> {
        self.world.texture(name)
    }

    fn show_textures(&self, frame: Target) {
        let all = &self.scene.settings;
        if let Some((texture, channels)) = self.texture(all.debug.show.name) {
            self.preview
                .draw(&self.gpu, texture, channels, frame.origin, frame.size);
        }
        if let Some((texture, channels)) = self.texture("snow_depth").filter(|_| all.snow.show_map) {
            let side = frame.size.min_element().min(256 * (frame.size.y / 720).max(1));
            self.preview
                .draw(&self.gpu, texture, channels, frame.origin, UVec2::splat(side));
        }
    }
}

fn main_view<'a>(gpu: &'a Gpu, target: Target, camera: &Camera, all: &'a Settings, clock: Clock) -> View<'a> {
    let half_pixel = Vec2::new(1.0, -1.0) / target.size.as_vec2();
    let view = View {
        gpu,
        pass: Pass::Main,
        target,
        view: camera.view(),
        projection: Mat4::IDENTITY,
        eye: camera.eye,
        lod_origin: camera.eye,
        fov: camera.fov.to_radians(),
        aspect: target.size.x as f32 / target.size.y as f32,
        ndc_shift: if all.frame.half_pixel_shift { half_pixel } else { Vec2::ZERO },
        depth_range: Vec2::new(camera.near, camera.far),
        clip_plane: NO_CLIP,
        is_distant: false,
        clock,
        mouse: Mouse::default(),
        wind: &all.wind,
        quality: all.general.quality,
        settings: all,
        mirror_height: None,
        diving_under: None,
        shares_target: false,
        has_user_draws: false,
        reflects_user_draws: false,
        shared: &|_, _| {},
    };
    View { projection: view.perspective(view.depth_range), ..view }
}
