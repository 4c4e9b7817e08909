//! Clouds that have volume, found by marching along rays.
//!
//! A cloud has no surface to draw. So each pixel's ray goes through the layer in steps, and each step adds the light
//! that the cloud there sends on and dims all that lies behind. That is dear, but clouds are soft, so it is done in
//! small pictures that the sky and the ground then look up. The shapes are a 3D texture of distances, which tells a
//! ray how far it can leap through clear air.

mod settings;
pub mod shapes;

pub use settings::Settings;

use crate::common::full_screen::{self, FullScreenTriangle};
use crate::common::{
    BuildContext, Channels, Draw, DrawWorld, PLAIN_GROUND, PLAIN_TERRAIN, Pass, Recipe, Shader, Slot, Switch,
    Technique, View, sun::Sun,
};
use crate::gl::{Format, Program, RenderTexture, Sampling, Texture, depth::DepthRenderTexture};
use crate::setting::Tab;
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};
use std::{cell::Cell, rc::Rc};

pub const TECHNIQUE: Technique = Technique {
    section: "clouds",
    tab: Tab::Sky,
    switch: Switch::Own(|all| all.get::<Settings>().is_on(all.quality())),
    passes: &[(Slot::Atmosphere, "cloud rays"), (Slot::Transparent, "clouds")],
    programs: &[
        Recipe("clouds", &[full_screen::STAGE, "clouds/march.frag"], &["CLOUDS", "DAYLIGHT", "QUALITY 2"]),
        Recipe("clouds_ground", &[PLAIN_TERRAIN, PLAIN_GROUND], &["CLOUDS", "DAYLIGHT", "QUALITY 2"]),
        Recipe("clouds_shade", &[full_screen::STAGE, "clouds/shadow_map.frag"], &[]),
        Recipe("clouds_sky", &[full_screen::STAGE, "clouds/sky.frag"], &[]),
    ],
    defines: |_, _| vec!["CLOUDS".into()],
    textures: &[("clouds", Channels::Colour), ("cloud_shade", Channels::Colour)],
    ..Technique::DEFAULT
};

/// Texels along the side of the map of the clouds' shadows.
const SHADE_SIDE: u32 = 256;

/// The small pictures that one view's rays are marched in.
pub struct Buffers {
    /// How far off the ground is.
    pub ground: DepthRenderTexture,
    /// All the cloud along each ray: its light, and in alpha how much it hides.
    pub whole: RenderTexture,
    /// The same for only the part before the ground.
    in_front: RenderTexture,
}

/// The shapes, and the pictures that are made of them.
pub struct Clouds {
    march: Shader,
    cast: Shader,
    over_sky: Shader,
    screen: FullScreenTriangle,
    heaps: Rc<Texture>,
    billows: Rc<Texture>,
    /// How much sunlight gets through the layer. It drifts with the clouds, so it changes only with the sun.
    shade: RenderTexture,
    shade_is_for: Cell<Option<(Vec3, Vec3)>>,
    /// For the camera, and for its reflection.
    buffers: [Buffers; 2],
    /// The width of `in_front` as a fraction of that of `whole`.
    pub in_front_scale: f32,
    map_width: f32,
    ground_height: f32,
}

impl Clouds {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let gl = context.gpu;
        let volume =
            |label, size, texels: Vec<u8>| Texture::volume(gl, label, size, Format::R8, &texels, Sampling::REPEATED);
        let heaps = |_: &mut _| volume("cloud heaps", shapes::HEAPS, shapes::heaps(settings.seed, settings.cover));
        let billows = |_: &mut _| volume("cloud billows", shapes::BILLOWS, shapes::billows());

        let output = |label| RenderTexture::new(gl, label, UVec2::ONE, Format::RGBA8, Sampling::CLAMPED);
        let buffers = || -> Result<Buffers> {
            let ground = DepthRenderTexture::new(gl, "ground behind clouds", UVec2::ONE)?;
            Ok(Buffers { ground, whole: output("clouds")?, in_front: output("clouds in front")? })
        };

        Ok(Self {
            march: context.shader(&[full_screen::STAGE, "clouds/march.frag"], &[])?,
            cast: context.shader(&[full_screen::STAGE, "clouds/shadow_map.frag"], &[])?,
            over_sky: context.shader(&[full_screen::STAGE, "clouds/sky.frag"], &[])?,
            screen: FullScreenTriangle::new(gl)?,
            heaps: context
                .loader
                .cached(("heaps", settings.seed, settings.cover), heaps)?,
            billows: context.loader.cached("billows", billows)?,
            shade: RenderTexture::new(gl, "cloud shade", UVec2::splat(SHADE_SIDE), Format::RGBA8, Sampling::REPEATED)?,
            shade_is_for: Cell::new(None),
            buffers: [buffers()?, buffers()?],
            in_front_scale: 1.0,
            map_width: context.land.size.x,
            ground_height: context.land.origin.y,
        })
    }

    /// Draws the map of the clouds' shadows, unless the one that is there will do.
    fn cast_shadows(&self, view: &View, settings: &Settings, to_sun: Vec3) {
        let wanted = Some((to_sun, Vec3::new(settings.size, settings.thickness, settings.density)));
        if self.shade_is_for.replace(wanted) != wanted {
            self.fill(view, &self.shade, view.begin(&self.cast));
            view.target.bind(view.gpu);
        }
    }

    /// Marches a view's rays: once to their end, and once only as far as the ground.
    fn march(&self, view: &View, settings: &Settings, draw_ground: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        let Buffers { ground, whole, in_front } = self.buffers_for(view);

        whole.target.bind(gl);
        unsafe { gl.clear(glow::DEPTH_BUFFER_BIT) };

        // Where is the ground?
        ground.target.bind(gl);
        unsafe { gl.clear(glow::DEPTH_BUFFER_BIT) };
        draw_ground(&View { pass: Pass::Distance, target: ground.target, ..*view })?;

        whole.target.bind(gl);
        let program = view.begin(&self.march);
        program.texture("ground_depth", &ground.depth);
        program.set("depth_range", view.depth_range);
        program.set("silver_lining", settings.silver);
        program.set("self_shadow", settings.self_shadow);
        program.set("light_shafts", settings.shafts);
        program.set("stops_at_ground", false);
        self.screen.draw(view, program);

        program.set("stops_at_ground", true);
        self.fill(view, in_front, program);
        Ok(())
    }

    /// The height of the layer's base.
    pub fn base(&self, settings: &Settings) -> f32 {
        self.ground_height + settings.base * self.map_width
    }

    pub fn buffers_for(&self, view: &View) -> &Buffers {
        &self.buffers[usize::from(view.pass == Pass::Mirror)]
    }

    /// Runs `program` for each texel of a render texture.
    fn fill(&self, view: &View, output: &RenderTexture, program: &Program) {
        output.target.bind(view.gpu);
        unsafe { view.gpu.disable(glow::DEPTH_TEST) };
        self.screen.draw(view, program);
        unsafe { view.gpu.enable(glow::DEPTH_TEST) };
    }
}

impl Draw for Clouds {
    /// Keeps the pictures in proportion to the frame. Ripples blur a reflection, so its own are smaller still.
    fn update(&mut self, view: &View) -> Result<()> {
        let settings: &Settings = view.settings.get();
        let scale = settings.resolution * view.quality.pick(0.5, 0.7, 1.0);
        for (buffers, share) in self.buffers.iter_mut().zip([1.0, 0.5]) {
            let size = (view.target.size.as_vec2() * scale * share).ceil().as_uvec2();
            let in_front = (size.as_vec2() * self.in_front_scale).ceil().as_uvec2();
            buffers.ground.resize((size + 1) / 2)?;
            buffers.whole.resize(view.gpu, "clouds", size, Format::RGBA8)?;
            buffers
                .in_front
                .resize(view.gpu, "clouds in front", in_front, Format::RGBA8)?;
        }
        Ok(())
    }

    /// Sets the uniforms of `glsl/clouds/`.
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        // The layer. Its shapes repeat, and the wind moves them all alike.
        let period = settings.size * self.map_width;
        let drift = view.clock.scroll(-0.0006 * view.wind.force() * view.wind.heading());
        program.set("cloud_base", self.base(settings));
        program.set("cloud_thickness", settings.thickness * period / shapes::FLATNESS);
        program.set("cloud_period", period);
        program.set("cloud_drift", drift + settings.shift);
        program.set("cloud_floor", self.ground_height);

        // The shapes.
        program.texture("distance_field", &self.heaps);
        program.texture("worley_noise", &self.billows);
        program.set("noise_strength", settings.billows);
        program.set("noise_scroll", view.clock.scroll(Vec2::splat(-0.002)).x);
        program.set("cloud_density", settings.density);

        // What has been drawn of them.
        let buffers = self.buffers_for(view);
        program.texture("cloud_shadow_map", &self.shade.texture);
        program.set("cloud_shadow_strength", settings.shadows);
        program.texture("cloud_buffer", &buffers.whole.texture);
        program.texture("foreground_cloud_buffer", &buffers.in_front.texture);
        program.set("target_size", view.target.size.as_vec2());
    }

    /// The clouds' shadows, and the rays through them: the camera's, and those of its reflection.
    fn prepass(&self, view: &View, draw_ground: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        let settings: &Settings = view.settings.get();
        self.cast_shadows(view, settings, view.settings.get::<Sun>().direction());
        self.march(view, settings, draw_ground)?;

        if let Some(height) = view.mirror_height {
            unsafe { gl.front_face(glow::CW) };
            self.march(&view.mirrored(view.target, height, height), settings, draw_ground)?;
            unsafe { gl.front_face(glow::CCW) };
        }
        view.target.bind(gl);
        Ok(())
    }

    /// Lays them over whichever sky has been drawn. Their light has been multiplied by their alpha already.
    fn draw(&self, view: &View) {
        let gl = view.gpu;
        unsafe { gl.enable(glow::BLEND) };
        unsafe { gl.blend_func(glow::ONE, glow::ONE_MINUS_SRC_ALPHA) };
        self.screen.draw(view, view.begin(&self.over_sky));
        unsafe { gl.disable(glow::BLEND) };
    }

    fn texture(&self, name: &str) -> Option<&Texture> {
        Some(if name == "clouds" {
            &self.buffers[0].whole.texture
        } else {
            &self.shade.texture
        })
    }
}
