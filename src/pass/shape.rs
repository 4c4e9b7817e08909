//! What a pass draws: the screen, points, a grid, patches or a model.

use super::table::{Draw, PassTable};
use crate::common::{BuildContext, asset_cache::stamp, models};
use crate::format::{Source, mesh};
use crate::gl::{Geometry, Gpu, Program, Texture, declarations, glsl::Stage};
use crate::land::random::Random;
use anyhow::{Result, ensure};
use glam::{Vec2, Vec3};
use glow::HasContext;
use std::rc::Rc;

const MOST_TRIANGLES: u64 = 50_000_000;
/// llvmpipe corrupts a tessellated draw that makes some 60,000 vertices, and one patch can make 65 by 65.
const PATCHES_PER_SOFTWARE_DRAW: i32 = 8;

/// A position, a normal, texture coordinates and a colour.
type Vertex = [f32; 11];

/// Each attribute's floats, and the parts of names that mean it. Its index is its location.
const ATTRIBUTES: [(i32, &[&str]); 4] =
    [(3, &["pos"]), (3, &["norm"]), (2, &["uv", "texcoord", "tex_coord"]), (3, &["color", "colour"])];

pub struct Piece {
    geometry: Geometry,
    /// A model's own texture.
    pub texture: Option<Rc<Texture>>,
}

pub struct Shape {
    pub pieces: Vec<Piece>,
    /// The vertices of one primitive.
    corners: i32,
    instances: i32,
    is_tessellated: bool,
    /// Whether one draw must take all patches, as `gl_PrimitiveID` starts again with each.
    counts_primitives: bool,
}

impl Shape {
    pub fn new(context: &mut BuildContext, table: &PassTable, program: &Program) -> Result<Self> {
        let stage = |kind: u32| program.stages.iter().find(|stage| stage.kind == kind);
        let evaluation = stage(glow::TESS_EVALUATION_SHADER);
        let corners = match table.draw {
            Draw::Points => 1,
            Draw::Model(_) => 3,
            _ if evaluation.is_some_and(|stage| !declarations::takes(&stage.text, "triangles")) => 4,
            _ => 3,
        };

        let (gl, count) = (context.gpu, table.count());
        let piece = |(vertices, indices): (Vec<Vertex>, Vec<u32>)| -> Result<Vec<Piece>> {
            Ok(vec![Piece {
                geometry: upload(gl, &table.name, program, &vertices, &indices)?,
                texture: None,
            }])
        };
        let pieces = match &table.draw {
            Draw::Screen => piece(grid(1, corners, |point| (point.extend(0.0), Vec3::Z), false))?,
            Draw::Grid | Draw::Patches => {
                piece(grid(count, corners, |point| (Vec3::new(point.x, 0.0, point.y), Vec3::Y), true))?
            }
            Draw::Points => piece(points(count))?,
            Draw::Model(file) => model(context, file, table, program)?,
        };

        let mentions_id =
            |stage: &Stage| declarations::words(&stage.text).any(|word| word.starts_with("gl_PrimitiveID"));
        Ok(Self {
            pieces,
            corners,
            instances: if matches!(table.draw, Draw::Model(_)) { count as i32 } else { 1 },
            is_tessellated: evaluation.is_some(),
            counts_primitives: program.stages.iter().any(mentions_id),
        })
    }

    /// GL refuses to draw if a geometry shader takes other primitives than it is sent.
    pub fn check_geometry_shader(&self, program: &Program) -> Result<()> {
        let sent = if self.corners == 1 { "points" } else { "triangles" };
        for stage in program
            .stages
            .iter()
            .filter(|stage| stage.kind == glow::GEOMETRY_SHADER)
        {
            let others = ["points", "lines", "lines_adjacency", "triangles", "triangles_adjacency"];
            let is_refused = |taken: &&str| *taken != sent && declarations::takes(&stage.text, taken);
            ensure!(
                self.is_tessellated || declarations::takes(&stage.text, sent) || !others.iter().any(is_refused),
                "{}: this `draw` sends {sent}, so the geometry shader needs layout({sent}) in;",
                stage.name
            );
        }
        Ok(())
    }

    /// The vertices of a patch, if it is drawn as patches.
    pub fn patch_size(&self) -> Option<i32> {
        self.is_tessellated.then_some(self.corners)
    }

    pub fn bind(&self) {
        self.pieces[0].geometry.bind();
    }

    /// `patch_size` is `GL_PATCH_VERTICES`, which the user's calls may have changed.
    pub fn draw(&self, gl: &Gpu, Piece { geometry, .. }: &Piece, patch_size: i32) {
        let mode = match self.corners {
            _ if self.is_tessellated => glow::PATCHES,
            1 => glow::POINTS,
            _ => glow::TRIANGLES,
        };
        let is_split = self.is_tessellated && gl.capabilities().software && !self.counts_primitives;
        let batch = if is_split { PATCHES_PER_SOFTWARE_DRAW * patch_size } else { geometry.count };

        geometry.bind();
        for first in (0..geometry.count).step_by(batch.max(1) as usize) {
            let count = batch.min(geometry.count - first);
            let offset = first * size_of::<u32>() as i32;
            unsafe {
                match (self.corners, self.instances) {
                    (1, _) => gl.draw_arrays(mode, first, count),
                    (_, 1) => gl.draw_elements(mode, count, glow::UNSIGNED_INT, offset),
                    (_, instances) => gl.draw_elements_instanced(mode, count, glow::UNSIGNED_INT, offset, instances),
                }
            }
        }
    }
}

fn vertex(position: Vec3, normal: Vec3, uv: Vec2, colour: Vec3) -> Vertex {
    [
        position.x, position.y, position.z, normal.x, normal.y, normal.z, uv.x, uv.y, colour.x, colour.y, colour.z,
    ]
}

/// Squares from -1 to 1, as two triangles each or as patches of four. `place` gives a point's position and normal.
/// x and z run the other way round from x and y, so a level grid is `turned` to face up.
fn grid(side: u32, corners: i32, place: fn(Vec2) -> (Vec3, Vec3), turned: bool) -> (Vec<Vertex>, Vec<u32>) {
    let lattice = |side: u32| (0..side).flat_map(move |row| (0..side).map(move |column| (column, row)));
    let vertices = lattice(side + 1).map(|(column, row)| {
        let uv = Vec2::new(column as f32, row as f32) / side as f32;
        let (position, normal) = place(2.0 * uv - 1.0);
        vertex(position, normal, uv, Vec3::ONE)
    });

    let order: &[usize] = match (corners, turned) {
        (4, _) => &[0, 1, 2, 3],
        (_, false) => &[0, 1, 3, 0, 3, 2],
        (_, true) => &[0, 3, 1, 0, 2, 3],
    };
    let indices = lattice(side).flat_map(|(column, row)| {
        let first = row * (side + 1) + column;
        let square = [first, first + 1, first + side + 1, first + side + 2];
        order.iter().map(move |&corner| square[corner])
    });
    (vertices.collect(), indices.collect())
}

/// Points scattered through the cube from -1 to 1, the same ones in every run.
fn points(count: u32) -> (Vec<Vertex>, Vec<u32>) {
    let mut random = Random::new(1);
    let point = |_| {
        let [x, y, z] = [(); 3].map(|()| random.unit());
        vertex(2.0 * Vec3::new(x, y, z) - 1.0, Vec3::Y, Vec2::new(x, z), Vec3::ONE)
    };
    ((0..count).map(point).collect(), Vec::new())
}

fn model(context: &mut BuildContext, file: &Source, table: &PassTable, program: &Program) -> Result<Vec<Piece>> {
    let mesh = context
        .loader
        .cached(stamp(file), |_| mesh::read_first(file, usize::MAX))?;
    context.loader.note(file, &mesh.notes);

    let triangles = mesh
        .parts
        .iter()
        .map(|part| part.indices.len() as u64 / 3)
        .sum::<u64>()
        * u64::from(table.count());
    ensure!(
        triangles <= MOST_TRIANGLES,
        "count: that makes {triangles} triangles, and the limit is {MOST_TRIANGLES}"
    );

    let piece = |part: &mesh::Part| {
        let corner = |index: usize| {
            vertex(part.positions[index], part.normals[index], part.uvs[index], part.colour * part.tint(index))
        };
        let vertices: Vec<Vertex> = (0..part.positions.len()).map(corner).collect();
        let texture = Some(models::texture_or_white(context, part.texture.clone())?);
        Ok(Piece {
            geometry: upload(context.gpu, &file.to_string(), program, &vertices, &part.indices)?,
            texture,
        })
    };
    mesh.parts.iter().map(piece).collect()
}

/// Uploads vertices, and points each of the program's attributes at what it asks for.
fn upload(gl: &Gpu, label: &str, program: &Program, vertices: &[Vertex], indices: &[u32]) -> Result<Geometry> {
    let layout = ATTRIBUTES.map(|attribute| attribute.0);
    let geometry = Geometry::new(gl, label, &layout, vertices, indices)?;

    for (_, location, meaning) in attributes(gl, program) {
        let Some(meaning) = meaning else { continue };
        let offset = layout[..meaning].iter().sum::<i32>() * size_of::<f32>() as i32;
        unsafe {
            gl.enable_vertex_attrib_array(location);
            gl.vertex_attrib_pointer_f32(
                location,
                layout[meaning],
                glow::FLOAT,
                false,
                size_of::<Vertex>() as i32,
                offset,
            );
        }
    }
    Ok(geometry)
}

/// The name and location of each of a program's attributes, and which of [`ATTRIBUTES`] it gets: the one that its name
/// tells, or else the one at its location.
pub fn attributes(gl: &Gpu, program: &Program) -> Vec<(String, u32, Option<usize>)> {
    let handle = program.handle();
    let attribute = |index: u32| {
        let active = unsafe { gl.get_active_attribute(handle, index) }?;
        let location = unsafe { gl.get_attrib_location(handle, &active.name) }?;

        let name = active.name.to_lowercase();
        let by_name = ATTRIBUTES
            .iter()
            .rposition(|(_, parts)| parts.iter().any(|part| name.contains(part)));
        let by_location = Some(location as usize).filter(|&location| location < 3);

        let is_float = [glow::FLOAT, glow::FLOAT_VEC2, glow::FLOAT_VEC3, glow::FLOAT_VEC4].contains(&active.atype);
        Some((active.name, location, by_name.or(by_location).filter(|_| is_float)))
    };
    (0..unsafe { gl.get_active_attributes(handle) })
        .filter_map(attribute)
        .collect()
}
