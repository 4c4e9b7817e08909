//! A scene on the GPU. The window and headless rendering both draw with this.

use super::{order::Frame, passes::Passes};
use crate::{
    common::{BuildContext, Clock, Loader, NO_CLIP, Pass, View, asset_cache::AssetCache},
    gl::{
        Gpu, Program, Target, Texture,
        bindings::{DITHER_DEFAULT, DITHER_DISABLE},
        glsl::Library,
        state,
    },
    land::Land,
    overlay::preview::{Channels, Preview},
    scene::{
        build::{
            fallbacks,
            parts::{self, World},
            shared::{self, Shared},
            terrain,
            water::{Water, Waters},
        },
        file::{
            camera::Camera,
            scene::Scene,
            settings::{Settings, Shown},
            terrain::TerrainTechnique,
        },
    },
    speed::{culling::Culler, horizon::Horizon, seen_ground::SeenGround},
};
use anyhow::Result;
use glam::{Mat4, UVec2, Vec2, Vec3};

pub struct Renderer {
    gpu: Gpu,
    pub shaders: Library,
    scene: Scene,
    land_key: String,
    /// What it has loaded, and its notices about that.
    pub cache: AssetCache,
    shared: Shared,
    world: World,
    water: Option<Waters>,
    horizon: Option<Horizon>,
    snow_map_is_stale: bool,
    preview: Preview,
    /// The passes of the last frame.
    pub passes: Passes,
    /// The view and projection, and the eye, that culling is held at.
    frozen: Option<(Mat4, Vec3)>,
}

impl Renderer {
    pub fn new(gpu: &Gpu, scene: &Scene, shaders: &Library) -> Result<Self> {
        Self::build(gpu, scene, shaders, &AssetCache::default())
    }

    /// Takes on a changed or a new scene, setting up again only if it must. On an error the old scene stays.
    pub fn update(&mut self, scene: &Scene) -> Result<()> {
        if self.scene.settings.needs_rebuild_for(&scene.settings)
            || self.scene.models != scene.models
            || self.land_key != scene.land_key()?
        {
            return self.reload(scene);
        }
        let (old, new) = (&self.scene.settings, &scene.settings);
        self.snow_map_is_stale |= old.patches != new.patches || old.cells != new.cells;
        self.scene = scene.clone();
        Ok(())
    }

    /// Sets a scene up again, reading the shaders and any changed files afresh. On an error the old scene stays.
    pub fn reload(&mut self, scene: &Scene) -> Result<()> {
        let fresh = Self::build(&self.gpu, scene, &self.shaders, &self.cache)?;
        *self = Self { passes: std::mem::take(&mut self.passes), frozen: self.frozen, ..fresh };
        Ok(())
    }

    fn build(gpu: &Gpu, scene: &Scene, shaders: &Library, earlier: &AssetCache) -> Result<Self> {
        state::reset(gpu);
        let all = &scene.settings;
        let mut loader = Loader { gpu, cache: AssetCache::default(), earlier };

        gpu.report("the land");
        let land_key = scene.land_key()?;
        let land = loader.cached(&land_key, |loader| scene.land(loader))?;

        let mut context = BuildContext {
            gpu,
            loader,
            shaders,
            defines: shared::defines(all, gpu.capabilities()),
            snow_pass: all.snow.is_on() && all.snow.taps > 0,
            depth_pass: all.has_shadow_map() || all.has_clouds(),
            land: &land,
            water_level: all.water.level,
            flooded: all.water.enabled,
            has_terrain: all.terrain.enabled,
            unpack_textures: all.speed.unpack_textures,
            quality: all.general.quality,
            anisotropy: all.frame.anisotropy,
            compressed_mips: all.frame.compressed_mips,
        };
        let (shared, world, water) = parts::build(&mut context, scene, &land_key)?;
        let preview = Preview::new(&mut context)?;
        let has_horizon = all.speed.horizon_culling && all.terrain.technique != TerrainTechnique::Cells;

        Ok(Self {
            gpu: gpu.clone(),
            shaders: shaders.clone(),
            scene: scene.clone(),
            land_key,
            cache: context.loader.cache,
            shared,
            world,
            water,
            horizon: has_horizon.then(|| Horizon::new(&land)),
            snow_map_is_stale: true,
            preview,
            passes: Passes::default(),
            frozen: None,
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
            .chain(fallback)
    }

    pub fn land(&self) -> &Land {
        &self.shared.land
    }

    /// The ground that a camera is over: the map, or beyond that the outskirts.
    pub fn land_under(&self, camera: &Camera) -> &Land {
        match &self.world.outskirts {
            Some(outskirts) if camera.ground_under(self.land()).is_none() => &outskirts.floor,
            _ => self.land(),
        }
    }

    /// Whether the capture water's box lay in the last frame's frustum.
    pub fn has_capture_in_frustum(&self) -> bool {
        matches!(&self.water, Some(Waters { surface: Water::Capture(capture), .. }) if capture.in_frustum)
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
        let Self { gpu, scene, shared, world, .. } = self;
        let all = &scene.settings;
        state::reset(gpu);
        if gpu.bindings().dither_control.is_some() {
            let mode = if all.frame.dither_coverage { DITHER_DEFAULT } else { DITHER_DISABLE };
            unsafe { gpu.alpha_to_coverage_dither_control(mode) };
        }

        // The view, and what follows it or the sun.
        let view = main_view(gpu, target, camera, all, Clock(time));
        let outer_daylight = world
            .outskirts
            .as_mut()
            .and_then(|outskirts| outskirts.daylight.as_mut());
        for daylight in shared.daylight.iter_mut().chain(outer_daylight) {
            daylight.follow(gpu, &all.sun)?;
        }
        if let Some(shadow_map) = &mut shared.shadow_map {
            shadow_map.follow(&view, &all.shadow_map, all.sun.direction());
        }
        if let Some(clouds) = &mut shared.clouds {
            clouds.fit_targets(&view, &all.clouds)?;
        }
        let uniforms = |program: &Program, seen: &View| shared.apply(program, seen, all, camera.view(), target.size);
        let mut view = View { shared: &uniforms, ..view };

        // Culling and levels of detail may be held where the camera was earlier.
        let now = (view.projection * view.view, view.eye);
        self.frozen = all.debug.freeze_frustum.then(|| self.frozen.unwrap_or(now));
        let culled_for;
        (culled_for, view.lod_origin) = self.frozen.unwrap_or(now);

        // What it can show.
        let solid = !all.debug.wireframe && !all.debug.levels;
        let mut culler = Culler::new(&all.speed, culled_for);
        let seen_ground = all
            .frame
            .cull_tufts_by_cell
            .then(|| match all.speed.occlusion_queries && solid {
                true => SeenGround::from(view.lod_origin, &culler.frustum, &shared.land, all.mesh.cell_size),
                false => SeenGround::everywhere(&shared.land, all.mesh.cell_size),
            });
        culler.seen_ground = seen_ground.as_ref();
        culler.see_through = !solid || self.frozen.is_some();
        if let Some((horizon, slack)) = self
            .horizon
            .as_mut()
            .zip(terrain::horizon_slack(all))
            .filter(|_| solid)
        {
            culler.horizon = horizon.look_from(view.lod_origin, 2.0 * camera.near, slack / view.focal_length());
        }

        if all.frame.multisample_only_grass {
            state::multisample(gpu, false);
        }
        let mut frame = Frame { view: &view, culler: &culler, all, passes: &mut self.passes };
        frame.begin();
        if let Some(snow) = shared.snow.as_ref().filter(|_| all.snow.taps > 0) {
            frame.snow_depth(snow, &mut self.snow_map_is_stale, world)?;
        }
        if let Some(shadow_map) = &shared.shadow_map {
            frame.shadow_map(shadow_map, world)?;
        }
        if let Some(clouds) = &shared.clouds {
            let mirror = self
                .water
                .as_ref()
                .and_then(|water| water.surface.mirror_height(&view, all));
            frame.march_clouds(clouds, world, mirror)?;
        }
        frame.world_and_water(world, self.water.as_mut())?;
        if self.frozen.is_some() {
            frame.drawing().frustum(world, culled_for)?;
        }

        if let Some(shadow_map) = &shared.shadow_map {
            shadow_map.compare(gpu, false);
        }
        if all.frame.multisample_only_grass {
            state::multisample(gpu, true);
        }
        self.show_textures(target.size);
        Ok(())
    }

    /// An intermediate texture and how to show it, if the scene has it.
    pub fn texture(&self, which: Shown) -> Option<(&Texture, Channels)> {
        let colour = |texture| Some((texture, Channels::Colour));
        match (which, self.water.as_ref().map(|water| &water.surface)) {
            (Shown::Capture, Some(Water::Capture(capture))) => colour(&capture.water.reflection),
            (Shown::Reflection, Some(Water::Mirror(mirror))) => colour(&mirror.water.reflection.texture),
            (Shown::Refraction, Some(Water::Mirror(mirror))) => colour(&mirror.water.refraction.texture),
            (Shown::SnowDepth, _) if self.scene.settings.snow.taps > 0 => {
                Some((&self.shared.snow.as_ref()?.map.texture, Channels::Depth))
            }
            (Shown::Heights, _) => Some((&self.shared.maps.height_map, Channels::Grey)),
            (Shown::Normals, _) => colour(&self.shared.maps.normal_map),
            (Shown::Shadows, _) => colour(&self.shared.daylight.as_ref()?.light_map),
            (Shown::FarTrees, _) => colour(&self.world.trees.as_ref()?.prototypes.impostor_atlas.texture),
            (Shown::ShadowMap, _) => Some((&self.shared.shadow_map.as_ref()?.depths, Channels::Grey)),
            (Shown::Clouds, _) => colour(&self.shared.clouds.as_ref()?.marched[0].whole.texture),
            (Shown::CloudShade, _) => colour(&self.shared.clouds.as_ref()?.shade.texture),
            (Shown::Caustics, _) => Some((&self.water.as_ref()?.below.as_ref()?.caustics, Channels::Grey)),
            _ => None,
        }
    }

    /// Draws the textures that the settings ask to see.
    fn show_textures(&self, frame: UVec2) {
        let all = &self.scene.settings;
        if let Some((texture, channels)) = self.texture(all.debug.show) {
            self.preview.draw(&self.gpu, texture, channels, frame);
        }
        if let Some((texture, channels)) = self.texture(Shown::SnowDepth).filter(|_| all.snow.show_map) {
            let side = frame.min_element().min(256 * (frame.y / 720).max(1));
            self.preview.draw(&self.gpu, texture, channels, UVec2::splat(side));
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
        clock,
        wind: &all.wind,
        quality: all.general.quality,
        cut_by_coverage: false,
        shared: &|_, _| {},
    };
    View { projection: view.perspective(view.depth_range), ..view }
}
