//! Gathers the faces that a reader finds into parts with shared vertices and whole normals.

use super::part::{Mesh, Part};
use super::polygon;
use crate::format::{limits, source::Source};
use anyhow::{Result, ensure};
use glam::{DVec3, Vec2, Vec3};
use std::collections::{HashMap, HashSet};

const LIGHT_GREY: Vec3 = Vec3::splat(0.8);

/// The smoothing group of faces that are shaded flat.
pub const FLAT: u32 = 0;
/// A smoothing group for files that have only one.
pub const SMOOTH: u32 = 1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    /// In full precision, as survey coordinates need it.
    pub position: DVec3,
    /// Zero if it is to be computed.
    pub normal: Vec3,
    pub uv: Vec2,
    pub colour: Option<Vec3>,
}

/// How a part looks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    /// Without one it is grey, or white under a texture or vertex colours.
    pub colour: Option<Vec3>,
    pub texture: Option<Source>,
    pub cut_out: Option<f32>,
}

/// A look with its numbers as bits, so that it can be hashed.
type LookKey = (Option<[u32; 3]>, Option<Source>, Option<u32>);

#[derive(Default)]
struct Growing {
    look: Look,
    /// Each vertex, with its smoothing group.
    vertices: Vec<(Corner, u32)>,
    known: HashMap<([u64; 3], [u32; 9]), u32>,
    indices: Vec<u32>,
}

pub struct Builder {
    parts: Vec<Growing>,
    /// The parts that [`Self::part_like`] has added.
    by_look: HashMap<LookKey, usize>,
    triangles: u64,
    /// The meshes that have begun, and how many are wanted.
    meshes: (usize, usize),
    pub notes: Vec<String>,
}

impl Builder {
    /// A model of at most so many of its file's meshes.
    pub fn new(most_meshes: usize) -> Self {
        Self {
            parts: Vec::new(),
            by_look: HashMap::new(),
            triangles: 0,
            meshes: (0, most_meshes),
            notes: Vec::new(),
        }
    }

    pub fn most_meshes(&self) -> usize {
        self.meshes.1
    }

    /// Says that the faces to come are those of the file's next mesh.
    pub fn begin_mesh(&mut self) {
        self.meshes.0 += 1;
    }

    pub fn add_part(&mut self, look: Look) -> usize {
        self.parts.push(Growing { look, ..Growing::default() });
        self.parts.len() - 1
    }

    /// The number of the part that has this look. It is added if there is none.
    pub fn part_like(&mut self, look: &Look) -> usize {
        let colour = look.colour.map(|colour| colour.to_array().map(f32::to_bits));
        let key = (colour, look.texture.clone(), look.cut_out.map(f32::to_bits));
        *self.by_look.entry(key).or_insert_with(|| {
            self.parts.push(Growing { look: look.clone(), ..Growing::default() });
            self.parts.len() - 1
        })
    }

    /// Changes a part's look, and maps its texture coordinates.
    pub fn dress(&mut self, part: usize, look: Look, map_uv: impl Fn(Vec2) -> Vec2) {
        let part = &mut self.parts[part];
        part.look = look;
        part.vertices
            .iter_mut()
            .for_each(|(corner, _)| corner.uv = map_uv(corner.uv));
    }

    /// Adds a polygon that is anticlockwise from its front. Missing normals are smoothed over the
    /// faces of one `group`.
    pub fn face(&mut self, part: usize, corners: &[Corner], group: u32) -> Result<()> {
        if corners.len() < 3 || self.meshes.0 > self.meshes.1 {
            return Ok(());
        }
        self.triangles += corners.len() as u64 - 2;
        limits::check_triangles(self.triangles)?;
        ensure!(
            corners.iter().all(|corner| corner.position.as_vec3().is_finite()),
            "one of its positions is not finite"
        );

        let relative = |corner: &Corner| (corner.position - corners[0].position).as_vec3();
        let outline: Vec<Vec3> = corners.iter().map(relative).collect();
        let facing = outline
            .windows(2)
            .map(|pair| pair[0].cross(pair[1]))
            .sum::<Vec3>()
            .normalize_or(Vec3::Y);
        let fan = || (2..corners.len()).map(|last| [0, last - 1, last]).collect();
        let triangles: Vec<[usize; 3]> = (corners.len() > 3)
            .then(|| polygon::cut_if_concave(&outline))
            .flatten()
            .unwrap_or_else(fan);

        for &index in triangles.as_flattened() {
            let mut corner = corners[index].made_finite();
            if group == FLAT && corner.normal == Vec3::ZERO {
                corner.normal = facing;
            }
            self.parts[part].add(corner, group);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Mesh> {
        self.parts.retain(|part| !part.indices.is_empty());
        ensure!(!self.parts.is_empty(), "it has no faces");

        let origin = self.far_origin();
        if origin != DVec3::ZERO {
            let [x, y, z] = origin.to_array();
            self.notes
                .push(format!("it lies at survey coordinates, so {x}, {y}, {z} was made its origin"));
        }

        // Many materials may have the same thing wrong with them.
        let mut said: HashSet<String> = HashSet::new();
        self.notes.retain(|note| said.insert(note.clone()));

        let parts = self.parts.into_iter().map(|part| part.finish(origin)).collect();
        Ok(Mesh { parts, origin, notes: self.notes })
    }

    /// The model's middle, if it lies so far out that 32-bit floats would bend it; otherwise zero.
    fn far_origin(&self) -> DVec3 {
        let positions = self
            .parts
            .iter()
            .flat_map(|part| &part.vertices)
            .map(|(corner, _)| corner.position);
        let (low, high) =
            positions.fold((DVec3::MAX, DVec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
        let middle = (low + high) / 2.0;

        let distance = middle.abs().max_element();
        let is_far = distance > 100_000.0 && distance > 20.0 * (high - low).max_element();
        if is_far { middle.round() } else { DVec3::ZERO }
    }
}

impl Corner {
    /// Exporters write NaN for the normal of a degenerate face.
    fn made_finite(self) -> Self {
        Self {
            normal: if self.normal.is_finite() { self.normal } else { Vec3::ZERO },
            uv: if self.uv.is_finite() { self.uv } else { Vec2::ZERO },
            colour: self.colour.filter(|colour| colour.is_finite()),
            ..self
        }
    }
}

/// A position's bits, the same for 0 and −0.
fn key_of(position: DVec3) -> [u64; 3] {
    (position + 0.0).to_array().map(f64::to_bits)
}

impl Growing {
    fn add(&mut self, corner: Corner, group: u32) {
        let Corner { normal, uv, .. } = corner;
        let colour = corner.colour.unwrap_or(Vec3::ONE);
        let group = if normal == Vec3::ZERO { group } else { FLAT };
        let others = [normal.x, normal.y, normal.z, uv.x, uv.y, colour.x, colour.y, colour.z, f32::from_bits(group)];

        let index = *self
            .known
            .entry((key_of(corner.position), others.map(f32::to_bits)))
            .or_insert_with(|| {
                self.vertices.push((corner, group));
                self.vertices.len() as u32 - 1
            });
        self.indices.push(index);
    }

    fn finish(mut self, origin: DVec3) -> Part {
        self.complete_normals();
        let corners = || self.vertices.iter().map(|(corner, _)| corner);
        let has_colours = corners().any(|corner| corner.colour.is_some());
        let plain = if has_colours || self.look.texture.is_some() { Vec3::ONE } else { LIGHT_GREY };
        Part {
            positions: corners().map(|corner| (corner.position - origin).as_vec3()).collect(),
            normals: corners().map(|corner| corner.normal).collect(),
            uvs: corners().map(|corner| corner.uv).collect(),
            colours: corners()
                .filter(|_| has_colours)
                .map(|corner| corner.colour.unwrap_or(Vec3::ONE))
                .collect(),
            colours_are_linear: false,
            indices: self.indices,
            colour: self.look.colour.unwrap_or(plain),
            texture: self.look.texture,
            cut_out: self.look.cut_out,
        }
    }

    /// Gives each vertex without a normal the mean of the triangles around it, weighted by area.
    fn complete_normals(&mut self) {
        // By position, so that a seam in the texture leaves no crease in the shading.
        let mut sums: HashMap<([u64; 3], u32), DVec3> = HashMap::new();
        for triangle in self.indices.as_chunks::<3>().0 {
            let vertices = triangle.map(|index| self.vertices[index as usize]);
            let [a, b, c] = vertices.map(|(corner, _)| corner.position);
            for (corner, group) in vertices.iter().filter(|(corner, _)| corner.normal == Vec3::ZERO) {
                *sums.entry((key_of(corner.position), *group)).or_default() += (b - a).cross(c - a);
            }
        }

        for (corner, group) in self
            .vertices
            .iter_mut()
            .filter(|(corner, _)| corner.normal == Vec3::ZERO)
        {
            corner.normal = sums[&(key_of(corner.position), *group)]
                .normalize_or(DVec3::Y)
                .as_vec3();
        }
    }
}
