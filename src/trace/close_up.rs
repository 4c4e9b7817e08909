//! A caught mesh, drawn large over the dimmed scene.

use super::{mesh::Mesh, program, replay};
use crate::gl::{Gpu, geometry::Geometry, object::Owned, target::Target};
use anyhow::Result;
use glam::{Mat4, Vec2, Vec3, Vec3Swizzles};
use std::ops::Range;

const VEIL: [f32; 4] = [0.0, 0.0, 0.0, 0.5];
const FACES: [f32; 4] = [0.35, 0.65, 1.0, 0.22];
const EDGES: [f32; 4] = [1.0, 0.9, 0.45, 1.0];
const VERTICES: [f32; 4] = [1.0; 4];
/// A mesh of up to so many vertices gets thick lines, and a dot at each vertex.
const FEW: usize = 400;

/// The eye and the target from which a mesh fills the picture, on the side that it was seen from.
pub fn viewpoint(positions: &[Vec3], seen_from: Vec3, fov: f32) -> Option<(Vec3, Vec3)> {
    let finite = || positions.iter().copied().filter(|position| position.is_finite());
    let (low, high) = (finite().reduce(Vec3::min)?, finite().reduce(Vec3::max)?);
    let centre = low.midpoint(high);
    let radius = finite()
        .map(|position| position.distance(centre))
        .fold(0.01, f32::max);

    // What lies flat is best seen from above, and what stands from the side.
    let size = high - low;
    let rise = if size.y < 0.5 * size.xz().max_element() { 1.2 } else { 0.45 };
    let side = (seen_from - centre).xz().normalize_or(Vec2::Y);
    let direction = Vec3::new(side.x, rise, side.y).normalize();
    Some((centre + direction * 1.05 * radius / (0.5 * fov.to_radians()).sin(), centre))
}

/// From the world to the clip space of a close-up, which has no far plane.
pub fn view_projection(view: Mat4, fov: f32, size: Vec2) -> Mat4 {
    Mat4::perspective_infinite_rh(fov.to_radians(), size.x / size.y, 0.001) * view
}

/// A mesh on the GPU.
pub struct CloseUp {
    program: Owned<glow::Program>,
    /// The mesh's vertices, and then three that cover the screen.
    geometry: Geometry,
    vertices: usize,
    /// Their parts of the indices.
    faces: Range<usize>,
    edges: Range<usize>,
}

impl CloseUp {
    /// Uploads it.
    pub fn new(gl: &Gpu, mesh: &Mesh) -> Result<Self> {
        let screen = [Vec3::new(-1.0, -1.0, 0.0), Vec3::new(3.0, -1.0, 0.0), Vec3::new(-1.0, 3.0, 0.0)];
        let faces: &[u32] = if mesh.corners == 3 { &mesh.indices } else { &[] };
        let edges: Vec<u32> = match mesh.corners {
            3 => faces
                .chunks_exact(3)
                .flat_map(|at| [at[0], at[1], at[1], at[2], at[2], at[0]])
                .collect(),
            2 => mesh.indices.clone(),
            _ => Vec::new(),
        };

        let (vertices, indices) = ([&mesh.positions[..], &screen].concat(), [faces, &edges].concat());
        replay::aside(gl, || {
            Ok(Self {
                program: program::own(gl, include_str!("close_up.glsl"), "")?,
                geometry: Geometry::new(gl, "close-up", &[3], &vertices, &indices)?,
                vertices: mesh.positions.len(),
                faces: 0..faces.len(),
                edges: faces.len()..indices.len(),
            })
        })
    }

    /// Draws it over whatever `target` shows.
    pub fn draw(&self, gl: &Gpu, target: Target, view: Mat4, fov: f32) -> Result<()> {
        let view_projection = view_projection(view, fov, target.size.as_vec2());
        let location = |name: &str| program::location_in_use(gl, name);
        let set = |matrix: Mat4, colour: [f32; 4]| unsafe {
            gl.uniform_matrix_4_f32_slice(location("matrix").as_ref(), false, matrix.as_ref());
            gl.uniform_4_f32_slice(location("colour").as_ref(), &colour);
        };
        let elements = |mode: u32, part: &Range<usize>| unsafe {
            gl.draw_elements(mode, part.len() as i32, glow::UNSIGNED_INT, 4 * part.start as i32);
        };

        // Core GL has no wide lines, so they are drawn again and again, a pixel apart.
        let thickly = |pixels: u32, colour: [f32; 4], draw: &dyn Fn()| {
            for place in 0..pixels * pixels {
                let shift = Vec2::new((place % pixels) as f32, (place / pixels) as f32) - (pixels - 1) as f32 / 2.0;
                let shift = 2.0 * shift / target.size.as_vec2();
                set(Mat4::from_translation(shift.extend(0.0)) * view_projection, colour);
                draw();
            }
        };

        replay::aside(gl, || unsafe {
            target.bind(gl);
            self.geometry.bind();
            gl.use_program(Some(self.program.handle));
            gl.disable(glow::DEPTH_TEST);
            gl.disable(glow::CULL_FACE);
            gl.enable(glow::BLEND);
            gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);

            set(Mat4::IDENTITY, VEIL);
            gl.draw_arrays(glow::TRIANGLES, self.vertices as i32, 3);
            set(view_projection, FACES);
            elements(glow::TRIANGLES, &self.faces);

            let is_small = self.vertices <= FEW;
            thickly(if is_small { 2 } else { 1 }, EDGES, &|| elements(glow::LINES, &self.edges));
            if is_small || self.edges.is_empty() {
                thickly(if is_small { 5 } else { 2 }, VERTICES, &|| {
                    gl.draw_arrays(glow::POINTS, 0, self.vertices as i32)
                });
            }
            Ok(())
        })
    }
}
