//! Wavefront OBJ models.

mod material;
mod outline;
mod polygon;

use std::collections::HashMap;
use std::io::Cursor;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use glam::{Vec2, Vec3};

use super::{Source, text};
use outline::Outline;

/// A model.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// One for each material, in order of first use.
    pub parts: Vec<Part>,
    /// What was missing, to tell the user.
    pub notes: Vec<String>,
}

/// The triangles that share a material.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// Where each vertex is.
    pub positions: Vec<Vec3>,
    /// As in the file; computed where it has none.
    pub normals: Vec<Vec3>,
    /// As in the file; zero where it has none.
    pub uvs: Vec<Vec2>,
    /// Three vertices for each triangle.
    pub indices: Vec<u32>,
    /// The diffuse colour, which multiplies the texture.
    pub colour: Vec3,
    /// The diffuse texture.
    pub texture: Option<Source>,
}

impl Mesh {
    /// The lowest and highest corner of the box around the model.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let positions = self.parts.iter().flat_map(|part| &part.positions);
        positions.fold((Vec3::INFINITY, Vec3::NEG_INFINITY), |(low, high), &point| (low.min(point), high.max(point)))
    }
}

/// Whether a path has the extension of a model.
pub fn is_readable(path: &Path) -> bool {
    super::has_extension(path, &["obj"])
}

/// Reads a model with its materials. A missing material file or texture is only a note.
pub fn read(source: &Source) -> Result<Mesh> {
    parse(source).with_context(|| source.to_string())
}

fn parse(source: &Source) -> Result<Mesh> {
    let outline = Outline::of(&text::decode_leniently(&source.contents()?)?)?;
    let (models, _) =
        tobj::load_obj_buf(&mut Cursor::new(&outline.geometry), &tobj::GPU_LOAD_OPTIONS, |_| Ok(Default::default()))
            .map_err(|error| anyhow!("the model is damaged ({error})"))?;

    let mut parts = vec![Part::default(); outline.materials.len()];
    for model in models.iter().filter(|model| !model.mesh.indices.is_empty()) {
        parts[model.name.parse::<usize>()?].append(&model.mesh);
    }
    ensure!(!parts.is_empty(), "it has no faces");

    let mut notes: Vec<String> = Vec::new();
    let library = material::read_all(source, &outline.libraries, &mut notes);
    let libraries_were_read = notes.is_empty();
    for (part, name) in parts.iter_mut().zip(&outline.materials) {
        if libraries_were_read && !name.is_empty() && !library.contains_key(name) {
            notes.push(format!("the material {name} is not defined, so it is grey"));
        }
        (part.colour, part.texture) = library.get(name).cloned().unwrap_or_default().resolve(&mut notes);
        part.complete_normals();
    }
    Ok(Mesh { parts, notes })
}

impl Part {
    fn append(&mut self, mesh: &tobj::Mesh) {
        let first = self.positions.len() as u32;
        self.indices.extend(mesh.indices.iter().map(|index| first + index));
        self.positions
            .extend(mesh.positions.chunks_exact(3).map(Vec3::from_slice));
        self.normals
            .extend(mesh.normals.chunks_exact(3).map(Vec3::from_slice));
        self.uvs.extend(mesh.texcoords.chunks_exact(2).map(Vec2::from_slice));
        self.normals.resize(self.positions.len(), Vec3::ZERO);
        self.uvs.resize(self.positions.len(), Vec2::ZERO);
    }

    /// Gives each vertex without a normal the mean of the triangles around it, weighted by area.
    fn complete_normals(&mut self) {
        if !self.normals.contains(&Vec3::ZERO) {
            return;
        }
        // By position, so that a seam in the texture leaves no crease in the shading.
        let key = |position: Vec3| -> [u32; 3] { (position + 0.0).to_array().map(f32::to_bits) };
        let mut sums: HashMap<[u32; 3], Vec3> = HashMap::new();
        for triangle in self.indices.as_chunks::<3>().0 {
            let [a, b, c] = triangle.map(|index| self.positions[index as usize]);
            for corner in [a, b, c] {
                *sums.entry(key(corner)).or_default() += (b - a).cross(c - a);
            }
        }
        for (normal, &position) in self.normals.iter_mut().zip(&self.positions) {
            if *normal == Vec3::ZERO {
                *normal = sums[&key(position)].normalize_or(Vec3::Y);
            }
        }
    }
}
