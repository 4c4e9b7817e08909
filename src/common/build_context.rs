//! What a technique is built from: shaders, textures and the land.

use super::asset_cache::{Loader, required, stamp};
use super::water::{self, Area};
use super::{quality::Quality, sections::Sections, shader::Shader, standard_uniforms::NOISE_SIDE};
use crate::gl::glsl::{Library, Stage};
use crate::gl::{Format, Gpu, Program, Sampling, Texture};
use crate::land::{Grid, Land, parallel, random};
use crate::setting::{File, choice};
use anyhow::{Context, Result};
use glam::UVec2;
use std::rc::Rc;

choice! {
    /// How a texture is read from afar.
    pub enum Filter {
        /// Between texels and between mips.
        Trilinear = "trilinear",
        /// Between texels of the nearest mip.
        NearestMip = "nearest_mip",
        /// Between texels, without mips.
        Bilinear = "bilinear",
        /// The nearest texel, without mips.
        Nearest = "nearest",
    }
}

impl Filter {
    pub fn wrapping(self, wrap: u32) -> Sampling {
        let filter = match self {
            Self::Trilinear => glow::LINEAR_MIPMAP_LINEAR,
            Self::NearestMip => glow::LINEAR_MIPMAP_NEAREST,
            Self::Bilinear => glow::LINEAR,
            Self::Nearest => glow::NEAREST,
        };
        Sampling::new(filter, wrap)
    }
}

pub struct BuildContext<'a> {
    pub gpu: &'a Gpu,
    /// Loads files.
    pub loader: Loader<'a>,
    pub shaders: &'a Library,
    /// What every shader of the scene is compiled with, such as `SNOW`.
    pub defines: Vec<String>,
    /// Whether the snow needs a depth pass of every surface.
    pub snow_pass: bool,
    /// Whether shadows or clouds need one.
    pub depth_pass: bool,
    /// Whether solids get a build for the distance too.
    pub distant_builds: bool,
    pub settings: &'a dyn Sections,
    pub land: &'a Rc<Land>,
    /// Changes whenever the land does.
    pub land_key: &'a str,
    pub ground: &'static str,
    pub water_level: f32,
    pub flooded: bool,
    /// Whether the terrain is drawn, and so hides water that lies under it.
    pub has_terrain: bool,
    /// Whether compressed textures are decoded once, after the driver has made their mips.
    pub unpack_textures: bool,
    pub quality: Quality,
    /// The anisotropy of mipmapped textures.
    pub anisotropy: f32,
    /// Whether DXT files are uploaded as they are.
    pub compressed_mips: bool,
}

impl BuildContext<'_> {
    /// A program from shader files, with `defines` on top of the scene's.
    pub fn program(&mut self, files: &[&str], defines: &[&str]) -> Result<Rc<Program>> {
        let mut all_defines = self.defines.clone();
        all_defines.extend(defines.iter().map(|&name| name.into()));

        self.link(&self.shaders.program(files, &all_defines)?)
    }

    pub fn link(&mut self, stages: &[Stage]) -> Result<Rc<Program>> {
        let texts: Vec<&str> = stages.iter().map(|stage| stage.text.as_str()).collect();
        self.loader.cached(texts, |loader| {
            loader.gpu.report(&stages[0].name);
            Program::new(loader.gpu, stages)
        })
    }

    /// White noise in four channels, for a sampler of the user's that is given nothing else.
    pub fn noise(&mut self) -> Result<Rc<Texture>> {
        self.loader.cached("noise", |loader| {
            let texels: Vec<u8> = (0..NOISE_SIDE * NOISE_SIDE)
                .flat_map(|texel| random::hash(texel + 1).to_le_bytes())
                .collect();
            Texture::new(loader.gpu, "noise", UVec2::splat(NOISE_SIDE), Format::RGBA8, Some(&texels), Sampling::TILED)
        })
    }

    pub fn shader(&mut self, files: &[&str], defines: &[&str]) -> Result<Shader> {
        Ok(Shader {
            plain: self.program(files, defines)?,
            distant: None,
            for_snow: None,
            depth_only: None,
        })
    }

    /// A program for what lies beyond the shadow map and the ground's detail.
    pub fn distant_program(&mut self, files: &[&str], defines: &[&str]) -> Result<Rc<Program>> {
        let near = self.defines.clone();
        self.defines.retain(|name| name != "SHADOW_MAP");
        let program = self.program(files, &[defines, &["DISTANT"]].concat());
        self.defines = near;
        program
    }

    /// The builds of something that casts a shadow. `depth_only` is its fragment shader in a depth-only pass.
    pub fn solid(&mut self, shape: &[&str], fragment: &str, depth_only: &str, defines: &[&str]) -> Result<Shader> {
        let mut shader = self.shader(&[shape, &[fragment]].concat(), defines)?;
        if self.distant_builds {
            shader.distant = Some(self.distant_program(&[shape, &[fragment]].concat(), defines)?);
        }
        if self.depth_pass {
            shader.depth_only = Some(self.program(&[shape, &[depth_only]].concat(), defines)?);
        }
        Ok(shader)
    }

    /// The builds of a surface, whose `shape` stages call `pass_surface` and which keeps snow off what is under it.
    pub fn surface(&mut self, shape: &[&str], fragment: &str, defines: &[&str]) -> Result<Shader> {
        let mut shader = self.solid(shape, fragment, "common/depth_only.frag", defines)?;
        if self.snow_pass {
            let files = [shape, &["snow/depth.frag"]].concat();
            shader.for_snow = Some(self.program(&files, &[defines, &["SNOW_DEPTH"]].concat())?);
        }
        Ok(shader)
    }

    /// Runs `build` with some defines on top of the scene's, which switch on hooks that a technique knows nothing of.
    pub fn with_defines<T>(&mut self, defines: &[&str], build: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.defines.len();
        self.defines.extend(defines.iter().map(|&name| name.into()));
        let built = build(self);
        self.defines.truncate(count);
        built
    }

    /// Runs `build`, whose solids get a build for the distance if that is `wanted`.
    pub fn with_distant_builds<T>(&mut self, wanted: bool, build: impl FnOnce(&mut Self) -> T) -> T {
        self.distant_builds = wanted;
        let built = build(self);
        self.distant_builds = false;
        built
    }

    /// Runs `build` as if the scene stood on other land, and had other settings and defines.
    pub fn on_land<T>(
        &mut self,
        (land, land_key): (&Rc<Land>, &str),
        settings: &dyn Sections,
        defines: Vec<String>,
        build: impl FnOnce(&mut BuildContext) -> Result<T>,
    ) -> Result<T> {
        let loader = Loader { cache: std::mem::take(&mut self.loader.cache), ..self.loader };
        let mut other = BuildContext { loader, defines, settings, land, land_key, ..*self };
        let built = build(&mut other);
        self.loader.cache = other.loader.cache;
        built
    }

    /// The parts of the map where water up to `level` can show.
    pub fn flooded_tiles(&self, level: f32) -> Vec<Area> {
        let tiles = self.land.flooded_tiles(level);
        if self.has_terrain && !tiles.is_empty() {
            tiles
        } else {
            vec![water::area_round(&tiles, self.land)]
        }
    }

    pub fn texture(&mut self, key: &str, file: &File, sampling: Sampling) -> Result<Rc<Texture>> {
        let source = required(file, key)?;
        self.gpu.report(key);
        let read = self.loader.picture(source).context(key.to_owned())?;
        let gpu = self.gpu;
        let label = source.to_string();
        let anisotropy = self.anisotropy;
        let compressed = self.compressed_mips;
        let unpack = self.unpack_textures && gpu.capabilities().software;
        self.loader
            .cached((stamp(source), sampling, anisotropy, compressed, unpack), |_| {
                let blocks = read.blocks.as_ref().filter(|_| compressed);
                let texture = match blocks {
                    Some(blocks) if gpu.capabilities().s3tc => {
                        Texture::from_blocks(gpu, &label, read.picture.dimensions().into(), blocks, sampling)
                            .inspect(|texture| _ = unpack.then(|| texture.unpack()))?
                    }
                    Some(_) => Texture::from_picture(gpu, &label, &read.picture, sampling)
                        .inspect(|texture| texture.truncate_mips(&read.picture))?,
                    None => Texture::from_picture(gpu, &label, &read.picture, sampling)?,
                };
                texture.sharpen(anisotropy);
                Ok(texture)
            })
    }

    /// A texture of the same size as `like`, with four values in 0..1 for each column and row.
    pub fn map(
        &self,
        label: &str,
        like: &Grid,
        sampling: Sampling,
        texel: impl Fn(usize, usize) -> [f32; 4] + Sync,
    ) -> Result<Texture> {
        let mut texels = vec![[0; 4]; like.values.len()];
        parallel::fill_rows(&mut texels, like.columns, &|row, line| {
            for (column, bytes) in line.iter_mut().enumerate() {
                *bytes = texel(column, row).map(|share| (share * 255.0 + 0.5) as u8);
            }
        });

        let size = UVec2::new(like.columns as u32, like.rows as u32);
        Texture::new(self.gpu, label, size, Format::RGBA8, Some(texels.as_flattened()), sampling)
    }
}
