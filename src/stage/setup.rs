//! What a technique is built from: shaders, textures and the land.
//!
//! Whatever a running scene holds is shared with the next one to be built, so setting a scene up again after one
//! change costs little, and a failure leaves the old one running.

use super::{
    quality::Quality,
    store::{Loader, required, stamp},
    view::Pass,
    water::{self, Area},
};
use crate::{
    gl::{
        Gpu,
        glsl::{Library, Stage},
        program::Program,
        texture::{Format, Sampling, Texture},
    },
    land::{field::Land, grid::Grid},
    setting::{File, choice},
    speed::switches::Speed,
};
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
    /// This filter with a wrap mode.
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

/// The means to build a technique for one scene.
pub struct Setup<'a> {
    /// The context.
    pub gpu: &'a Gpu,
    /// Loads files.
    pub loader: Loader<'a>,
    /// Where shaders come from.
    pub shaders: &'a Library,
    /// What every shader of the scene is compiled with, such as `SNOW`.
    pub defines: Vec<String>,
    /// Whether the snow needs a depth pass of every surface.
    pub depth_pass: bool,
    /// The ground.
    pub land: &'a Rc<Land>,
    /// The level of the water.
    pub water_level: f32,
    /// Whether there is water at that level.
    pub flooded: bool,
    /// Whether the terrain is drawn, and so hides water that lies under it.
    pub has_terrain: bool,
    /// Which speed-ups are on.
    pub speed: &'a Speed,
    /// How much detail to build.
    pub quality: Quality,
    /// The anisotropy of mipmapped textures.
    pub anisotropy: f32,
    /// Whether DXT files are uploaded as they are.
    pub compressed_mips: bool,
}

/// The programs of a surface: one to show it, and one for the snow's depth map.
pub struct Surface {
    colour: Rc<Program>,
    depth: Option<Rc<Program>>,
}

impl Surface {
    /// The program for a pass.
    pub fn program(&self, pass: Pass) -> &Program {
        self.depth
            .as_ref()
            .filter(|_| pass == Pass::Depth)
            .unwrap_or(&self.colour)
    }
}

impl Setup<'_> {
    /// A program from shader files, with `defines` on top of the scene's.
    pub fn program(&mut self, files: &[&str], defines: &[&str]) -> Result<Rc<Program>> {
        let defines: Vec<String> = self
            .defines
            .iter()
            .cloned()
            .chain(defines.iter().map(|&name| name.into()))
            .collect();
        let stages: Vec<Stage> = files
            .iter()
            .map(|file| self.shaders.stage(file, &defines))
            .collect::<Result<_>>()?;
        let texts: Vec<&str> = stages.iter().map(|stage| stage.text.as_str()).collect();
        self.loader.shared(texts, |loader| Program::new(loader.gpu, &stages))
    }

    /// The programs of a surface whose `shape` stages call `emit_surface`.
    pub fn surface(&mut self, shape: &[&str], fragment: &str, defines: &[&str]) -> Result<Surface> {
        let colour = self.program(&[shape, &[fragment]].concat(), defines)?;
        let files = [shape, &["snow/depth.frag"]].concat();
        let defines = [defines, &["SNOW_DEPTH"]].concat();
        Ok(Surface {
            colour,
            depth: self.depth_pass.then(|| self.program(&files, &defines)).transpose()?,
        })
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

    /// The texture that the setting `key` names.
    pub fn texture(&mut self, key: &str, file: &File, sampling: Sampling) -> Result<Rc<Texture>> {
        let source = required(file, key)?;
        let read = self.loader.picture(source).context(key.to_owned())?;
        let gpu = self.gpu;
        let label = source.to_string();
        let anisotropy = self.anisotropy;
        let compressed = self.compressed_mips && gpu.capabilities().s3tc;
        let unpack = self.speed.unpack_textures && gpu.capabilities().software;
        self.loader
            .shared((stamp(source), sampling, anisotropy, compressed, unpack), |_| {
                let texture: Texture = match read.blocks.as_ref().filter(|_| compressed) {
                    Some(blocks) => {
                        Texture::from_blocks(gpu, &label, read.picture.dimensions().into(), blocks, sampling)
                            .inspect(|texture| _ = unpack.then(|| texture.unpack()))?
                    }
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
        use rayon::prelude::*;
        let bytes = |index: usize| texel(index % like.columns, index / like.columns).map(|v| (v * 255.0 + 0.5) as u8);
        let texels: Vec<[u8; 4]> = (0..like.values.len()).into_par_iter().map(bytes).collect();
        let size = UVec2::new(like.columns as u32, like.rows as u32);
        Texture::new(self.gpu, label, size, Format::RGBA8, Some(texels.as_flattened()), sampling)
    }
}
