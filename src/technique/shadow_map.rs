//! Shadows from depth maps.
//!
//! A point is in shadow if something lies between it and the sun. So the world is first drawn from the sun, keeping
//! only depths, and each fragment then compares its own depth with the one that the sun saw. One map cannot be both
//! fine nearby and wide enough for the distance, so there is a row of them, each covering more: the cascades. After
//! Lance Williams (1978).

pub mod cascade;

use crate::common::{
    Bounds, BuildContext, Channels, Draw, DrawWorld, PLAIN_GROUND, PLAIN_TERRAIN, Pass, Quality, Recipe, Slot, Switch,
    Technique, View, sun::Sun,
};
use crate::gl::{Gpu, Program, Sampling, Target, Texture, object::Owned};
use crate::setting::{Tab, settings};
use anyhow::{Result, ensure};
use cascade::Cascades;
use glam::UVec2;
use glow::HasContext;

pub const TECHNIQUE: Technique = Technique {
    section: "shadow_map",
    tab: Tab::Light,
    switch: Switch::Own(|all| all.get::<Settings>().count(all.quality()) > 0),
    passes: &[(Slot::Shadows, "shadow map")],
    programs: &[
        Recipe("shadow_map", &[PLAIN_TERRAIN, PLAIN_GROUND], &["SHADOW_MAP", "CASCADES 3"]),
        Recipe("shadow_map_caster", &[PLAIN_TERRAIN, "common/depth_only.frag"], &[]),
        Recipe("shadow_map_tree", &["trees/mesh.vert", "trees/depth_only.frag"], &["ALPHA_MAP foliage"]),
    ],
    defines: |all, _| vec!["SHADOW_MAP".into(), format!("CASCADES {}", all.get::<Settings>().count(all.quality()))],
    textures: &[("shadow_map", Channels::Grey)],
    ..Technique::DEFAULT
};

settings! {
    /// Sharp shadows of terrain, models and trees, on everything.
    pub struct Settings {
        /// Draw them.
        Setup enabled: bool = false;
        /// How many maps there are, each a quarter as wide as the next.
        Setup cascades: u32 = 3, 1.0..=4.0;
        /// How many at low quality; with 0, there are no such shadows then.
        Setup cascades_on_low: u32 = 2, 0.0..=4.0;
        /// Texels along each map's side. Lower qualities take fewer.
        Setup resolution: u32 = 2048, 16.0..=4096.0;
        /// How far from the camera they are drawn, as a fraction of the map's width.
        Live reach: f32 = 1.0, 0.001..=4.0;
        /// Multiplies the offsets that keep a surface from shading itself.
        Live bias: f32 = 1.0, 0.0..=8.0;
        /// How far the four taps of percentage-closer filtering (PCF) lie from the point, in texels.
        Live softness: f32 = 0.6, 0.0..=4.0;
        /// Draw only the faces that are turned away from the sun. Land casts the same shadows with those alone.
        Live back_faces: bool = false;
        /// Move the maps only by whole texels, so that the shadows' edges hold still.
        Live stable: bool = true;
    }
}

impl Settings {
    pub fn count(&self, quality: Quality) -> usize {
        let count = quality.pick(self.cascades_on_low, self.cascades, self.cascades);
        if self.enabled { count as usize } else { 0 }
    }
}

/// The cascades' depths, side by side in one texture.
pub struct ShadowMap {
    /// The depth of what is nearest the sun.
    depths: Texture,
    framebuffer: Owned<glow::Framebuffer>,
    /// Texels along one cascade's side.
    side: u32,
    count: usize,
    casters: Bounds,
    map_width: f32,
    cascades: Cascades,
}

impl ShadowMap {
    /// Makes the depth texture, and a framebuffer that draws into nothing else.
    pub fn new(context: &BuildContext, settings: &Settings, casters: Bounds) -> Result<Self> {
        let gl = context.gpu;
        let count = settings.count(context.quality);
        let wanted = settings.resolution * context.quality.pick(2, 3, 4) / 4;
        let side = wanted.min(gl.capabilities().target_size / count as u32);

        let size = UVec2::new(side * count as u32, side);
        let depths = Texture::create(gl, "shadow map", glow::TEXTURE_2D, size, Sampling::CLAMPED)?;
        let [width, height] = size.as_ivec2().to_array();
        let (format, number) = (glow::DEPTH_COMPONENT24 as i32, glow::UNSIGNED_INT);
        unsafe { gl.tex_image_2d(glow::TEXTURE_2D, 0, format, width, height, 0, glow::DEPTH_COMPONENT, number, None) };

        // Strict drivers call a framebuffer incomplete while it names a colour buffer that it lacks.
        let before = Target::current(gl, size);
        let framebuffer = Owned::new(gl)?;
        let status = unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.handle));
            gl.framebuffer_texture_2d(
                glow::FRAMEBUFFER,
                glow::DEPTH_ATTACHMENT,
                glow::TEXTURE_2D,
                Some(depths.handle()),
                0,
            );
            gl.draw_buffers(&[glow::NONE]);
            gl.read_buffer(glow::NONE);
            gl.check_framebuffer_status(glow::FRAMEBUFFER)
        };
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, before.framebuffer) };
        ensure!(status == glow::FRAMEBUFFER_COMPLETE, "the driver cannot draw a {width}x{height} shadow map");
        framebuffer.label("shadow map");

        Ok(Self {
            depths: depths.finish(4 * size.element_product() as usize),
            framebuffer,
            side,
            count,
            casters,
            map_width: context.land.size.x,
            cascades: Cascades::default(),
        })
    }

    /// With this on, a lookup takes a depth and gives 1 or 0 for lit or not, and linear filtering blends four such
    /// answers (PCF). With it off, the depths themselves can be looked at.
    fn compare(&self, gl: &Gpu, on: bool) {
        let (mode, filter) = if on {
            (glow::COMPARE_REF_TO_TEXTURE, glow::LINEAR)
        } else {
            (glow::NONE, glow::NEAREST)
        };
        self.depths.bind();
        unsafe {
            gl.tex_parameter_i32(glow::TEXTURE_2D, glow::TEXTURE_COMPARE_MODE, mode as i32);
            gl.tex_parameter_i32(glow::TEXTURE_2D, glow::TEXTURE_COMPARE_FUNC, glow::LEQUAL as i32);
            gl.tex_parameter_i32(glow::TEXTURE_2D, glow::TEXTURE_MIN_FILTER, filter as i32);
            gl.tex_parameter_i32(glow::TEXTURE_2D, glow::TEXTURE_MAG_FILTER, filter as i32);
        }
    }

    /// Levels of detail stay the camera's own, so that each thing casts the shadow of the shape that it is seen in.
    fn view_from_sun<'a>(&self, view: &View<'a>, target: Target, cascade: usize) -> View<'a> {
        let (world_to_view, projection) = self.cascades.camera(cascade, self.casters);
        View {
            pass: Pass::Shadow,
            target,
            view: world_to_view,
            projection,
            eye: view.lod_origin + 100.0 * self.map_width * self.cascades.to_sun(),
            fov: 2.0 * (0.5 * target.size.y as f32 / view.focal_length()).atan(),
            ..*view
        }
    }
}

impl Draw for ShadowMap {
    /// Lays the cascades over what the camera sees.
    fn update(&mut self, view: &View) -> Result<()> {
        let settings: &Settings = view.settings.get();
        let to_sun = view.settings.get::<Sun>().direction();
        let texels = settings.stable.then_some(self.side);
        self.cascades = Cascades::fit(view, to_sun, settings.reach * self.map_width, self.count, texels);
        Ok(())
    }

    /// Draws the world from the sun, once into each cascade.
    fn prepass(&self, view: &View, draw_casters: DrawWorld) -> Result<()> {
        let settings: &Settings = view.settings.get();
        let gl = view.gpu;
        let target = Target {
            origin: UVec2::ZERO,
            framebuffer: Some(self.framebuffer.handle),
            size: self.depths.size,
            samples: 0,
        };
        target.bind(gl);
        unsafe { gl.enable(glow::DEPTH_TEST) };
        unsafe { gl.clear(glow::DEPTH_BUFFER_BIT) };

        // A texel holds one depth for a whole patch of slope, so half of that patch would lie in its own shadow.
        // Push the casters back, the more the steeper they are.
        unsafe {
            gl.enable(glow::POLYGON_OFFSET_FILL);
            gl.polygon_offset(settings.bias * (1.5 + settings.softness), settings.bias * 8.0);
        }

        if settings.back_faces {
            unsafe { gl.cull_face(glow::FRONT) };
        }

        let side = self.side as i32;
        for number in 0..self.count {
            unsafe { gl.viewport(number as i32 * side, 0, side, side) };
            draw_casters(&self.view_from_sun(view, target, number))?;
        }

        unsafe { gl.cull_face(glow::BACK) };
        unsafe { gl.disable(glow::POLYGON_OFFSET_FILL) };
        view.target.bind(gl);
        self.compare(gl, true);
        Ok(())
    }

    /// Sets the uniforms of `glsl/shadow_map/`.
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        program.texture("shadow_map", &self.depths);
        program.set("light_view", self.cascades.world_to_sun);
        program.set("cascades", &self.cascades.spheres[..self.count]);
        program.set("light_near_z", self.cascades.sunward_end(self.casters));
        program.set("cascade_resolution", self.side as f32);
        program.set("shadow_distance", settings.reach * self.map_width);
        program.set("normal_offset", settings.bias);
        program.set("pcf_radius", settings.softness);
    }

    fn finish(&self, view: &View) {
        self.compare(view.gpu, false);
    }

    fn texture(&self, _: &str) -> Option<&Texture> {
        Some(&self.depths)
    }
}
