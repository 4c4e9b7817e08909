//! The textures that a pass's samplers read.

use super::table::{Draw, Input, PassTable};
use crate::common::{BuildContext, Filter, View, sky_picture::SkyPicture};
use crate::gl::own_uniforms::OwnUniform;
use crate::gl::{Format, Gpu, Resolver, Sampling, Texture, depth::DepthCopy};
use crate::setting::suggestion;
use crate::technique::skybox;
use anyhow::{Result, bail, ensure};
use glam::UVec2;
use std::rc::Rc;

/// The samplers that read the frame in a pass over the screen, unless they are given something else.
const FRAME_SAMPLERS: [&str; 4] = ["iChannel0", "u_tex0", "screenTexture", "tDiffuse"];
/// Those that read a model's own texture.
const MODEL_SAMPLERS: [&str; 3] = ["albedo_map", "texture_diffuse1", "material.diffuse"];

pub enum Binding {
    FrameColour,
    FrameDepth,
    /// Another pass's target.
    Target(String),
    /// A texture of a technique's.
    Technique(String),
    File(Rc<Texture>),
    /// That of each piece of the model.
    Model,
    /// Nothing was given, so it reads noise or the sky.
    Unset(Rc<Texture>),
}

/// The names that `textures` may give.
pub struct Offer<'a> {
    /// The targets of the passes before this one.
    pub drawn: &'a [&'a str],
    /// The targets of all passes.
    pub targets: &'a [&'a str],
    /// The textures of the scene's techniques.
    pub present: &'a [&'a str],
    /// Those of all techniques.
    pub declared: &'a [&'a str],
}

impl Binding {
    pub fn new(context: &mut BuildContext, table: &PassTable, sampler: &OwnUniform, offer: &Offer) -> Result<Self> {
        let name = sampler.name.as_str();
        let key = format!("textures.{name}");
        let is_cube = sampler.kind == glow::SAMPLER_CUBE;
        ensure!(
            !sampler.is_array
                && [glow::SAMPLER_2D, glow::SAMPLER_2D_SHADOW, glow::SAMPLER_CUBE].contains(&sampler.kind),
            "{}: a pass cannot fill {name}: it has single samplers of 2D textures and of cube maps, and no images",
            sampler.place()
        );

        let mut cube = |picture: &SkyPicture| picture.load(context, &key, Filter::Trilinear, skybox::cube_map);
        Ok(match table.textures.get(name) {
            Some(Input::File(file)) if is_cube => {
                Self::File(cube(&SkyPicture { file: Some(file.clone()), ..SkyPicture::default() })?)
            }
            None if is_cube => Self::Unset(cube(&SkyPicture::summer())?),
            Some(_) if is_cube => bail!("{key}: a samplerCube needs a sky's file or folder, such as \"./sky\""),

            Some(Input::File(file)) => Self::File(context.texture(&key, &Some(file.clone()), Sampling::TILED)?),
            Some(Input::FrameColour) => Self::FrameColour,
            Some(Input::FrameDepth) => Self::FrameDepth,
            Some(Input::Named(texture)) => Self::named(&key, texture, table, offer)?,

            None if table.draw == Draw::Screen && FRAME_SAMPLERS.contains(&name) => Self::FrameColour,
            None if matches!(table.draw, Draw::Model(_)) && MODEL_SAMPLERS.contains(&name) => Self::Model,
            None => Self::Unset(context.noise()?),
        })
    }

    fn named(key: &str, name: &str, table: &PassTable, offer: &Offer) -> Result<Self> {
        let no_memory = "nothing is kept from one frame to the next";
        ensure!(
            table.target.as_deref() != Some(name),
            "{key}: a pass cannot read its own target {name}, as {no_memory}"
        );

        if offer.drawn.contains(&name) {
            return Ok(Self::Target(name.into()));
        }
        ensure!(!offer.targets.contains(&name), "{key}: no pass before this one draws into {name}, and {no_memory}");

        if offer.present.contains(&name) {
            return Ok(Self::Technique(name.into()));
        }
        ensure!(!offer.declared.contains(&name), "{key}: this scene has no technique that makes {name}");

        let names = [&["frame.colour", "frame.depth"], offer.targets, offer.present].concat();
        let hint = Some(suggestion(name, &names)).filter(|hint| !hint.is_empty());
        bail!(
            "{key}: no texture is called {name}{}",
            hint.unwrap_or(format!("; give a file or one of {}", names.join(", ")))
        )
    }

    /// Whether it is there while the water's reflection is being drawn.
    pub fn suits_a_reflection(&self) -> bool {
        match self {
            Self::Target(_) => false,
            Self::Technique(name) => !["reflection", "refraction", "capture"].contains(&name.as_str()),
            _ => true,
        }
    }
}

/// What has been drawn of a frame so far. No shader may read the framebuffer that it draws into, so it gets a copy.
pub struct FrameCopy {
    pub colour: Texture,
    pub depth: Option<DepthCopy>,
    resolver: Resolver,
}

impl FrameCopy {
    pub fn new(gl: &Gpu) -> Result<Self> {
        let colour = Texture::new(gl, "frame.colour", UVec2::ONE, Format::RGB8, None, Sampling::CLAMPED)?;
        Ok(Self { colour, depth: None, resolver: Resolver::default() })
    }

    pub fn take_colour(&mut self, view: &View) -> Result<()> {
        let gl = view.gpu;
        let [[left, bottom], [width, height]] =
            [view.target.origin, view.target.size].map(|pair| pair.as_ivec2().to_array());

        self.colour.resize(view.target.size, Format::RGB8);
        self.resolver.bind_for_reading(gl, view.target)?;
        self.colour.bind();
        unsafe { gl.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, left, bottom, width, height) };

        view.target.bind(gl);
        Ok(())
    }

    pub fn take_depth(&mut self, view: &View) -> Result<()> {
        self.depth = Some(DepthCopy::of(view.gpu, view.target, self.depth.take())?);
        Ok(())
    }
}
