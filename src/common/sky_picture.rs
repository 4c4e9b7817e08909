//! A cube map named by settings: the sky of the skybox, and the sky that waves reflect.

use super::asset_cache::{required, stamp};
use super::build_context::{BuildContext, Filter};
use crate::format::Source;
use crate::format::cubemap::{self, CubeMap};
use crate::gl::{Gpu, Texture};
use crate::setting::{File, assets::built_in, choice, settings};
use anyhow::{Context, Result};
use image::{RgbaImage, imageops};
use std::rc::Rc;

choice! {
    /// How six separate pictures lie on the cube.
    pub enum Lay {
        /// As GL expects them.
        AsIs = "as_is",
        /// Each upside down.
        Flipped = "flipped",
        /// As seen from inside: the sides mirrored, and top and bottom with their rows along z.
        Inward = "inward",
    }
}

settings! {
    /// A cube map: one file or folder, or else six pictures.
    pub struct SkyPicture {
        /// A folder of faces, a cross, a strip, a panorama or a DDS cube.
        Setup file: File = None;
        /// Show the faces of `file` as they were painted, with the front at -z; otherwise as GL lays them, mirrored.
        Setup unmirrored: bool = false;
        /// The face towards +x. With all six given, `file` is not used.
        Setup positive_x: File = None;
        /// The face towards -x.
        Setup negative_x: File = None;
        /// The face towards +y.
        Setup positive_y: File = None;
        /// The face towards -y.
        Setup negative_y: File = None;
        /// The face towards +z.
        Setup positive_z: File = None;
        /// The face towards -z.
        Setup negative_z: File = None;
        /// How the six pictures lie.
        Setup lay: Lay = Lay::AsIs;
    }
}

/// Makes a cube map of six square faces of one size, in GL's order.
pub type Upload = fn(&Gpu, &[RgbaImage; 6], Filter) -> Result<Texture>;

impl SkyPicture {
    /// Our summer sky.
    pub fn summer() -> Self {
        Self { file: built_in("skies/summer"), ..Self::default() }
    }

    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.faces().is_some()
    }

    /// Reads it and hands its faces to `upload`; `key` is its section.
    pub fn load(&self, context: &mut BuildContext, key: &str, filter: Filter, upload: Upload) -> Result<Rc<Texture>> {
        let sources = match self.faces() {
            Some(faces) => faces,
            None => vec![required(&self.file, &format!("{key}.file"))?],
        };
        let stamps: Vec<_> = sources.iter().map(|source| stamp(source)).collect();
        let texture = context
            .loader
            .cached((stamps, self.lay, self.unmirrored, filter), |loader| {
                let mut cube: CubeMap = match sources[..] {
                    [file] if self.unmirrored => cubemap::read_unmirrored(file)?,
                    [file] => cubemap::read(file)?,
                    _ => {
                        let pictures = sources
                            .iter()
                            .map(|source| Ok(crate::format::texture::read(source)?.picture));
                        let mut pictures: Vec<RgbaImage> = pictures.collect::<Result<_>>()?;
                        CubeMap::from_faces(std::array::from_fn(|side| {
                            self.laid(side, std::mem::take(&mut pictures[side]))
                        }))
                    }
                };
                loader.note(sources[0], &cube.notes);
                for face in &mut cube.faces {
                    if let Some(reduced) = loader.reduced(sources[0], face, loader.gpu.capabilities().cube_size) {
                        *face = reduced;
                    }
                }
                upload(loader.gpu, &cube.faces, filter)
            });
        texture.context(key.to_owned())
    }

    fn faces(&self) -> Option<Vec<&Source>> {
        let Self {
            positive_x, negative_x, positive_y, negative_y, positive_z, negative_z, ..
        } = self;
        [positive_x, negative_x, positive_y, negative_y, positive_z, negative_z]
            .into_iter()
            .map(Option::as_ref)
            .collect()
    }

    fn laid(&self, side: usize, picture: RgbaImage) -> RgbaImage {
        match (self.lay, side) {
            (Lay::AsIs, _) => picture,
            (Lay::Flipped, _) => imageops::flip_vertical(&picture),
            (Lay::Inward, 2) => imageops::flip_horizontal(&imageops::rotate90(&picture)),
            (Lay::Inward, 3) => imageops::flip_horizontal(&imageops::rotate270(&picture)),
            (Lay::Inward, _) => imageops::flip_horizontal(&picture),
        }
    }
}
