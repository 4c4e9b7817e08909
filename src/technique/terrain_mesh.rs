//! Terrain as one indexed mesh, cut into cells that are culled one by one.
//!
//! Every sample of the heightmap becomes a vertex. The indices are grouped by cell, so a cell is one
//! `glDrawElements` over its own range. After Abdul Bezrati's Nature Scene and Michal Bubnar's terrain tutorial.

use crate::{
    gl::geometry::Geometry,
    land::field::Land,
    overlay::lines::Lines,
    setting::settings,
    speed::culling::Cells,
    stage::{
        bounds::Bounds,
        setup::{Setup, Surface},
        view::View,
    },
};
use anyhow::Result;
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use glow::HasContext;
use rayon::prelude::*;
use std::ops::Range;

settings! {
    /// Terrain as an indexed mesh in cells.
    pub struct Settings {
        /// Squares along a cell's side.
        Setup cell_size: u32 = 16, 4.0..=256.0;
        /// Split each square along its other diagonal, from its smallest corner to its largest.
        Setup other_diagonal: bool = false;
        /// Take normals from the terrain squeezed into a unit cube, which lights it as if it were far steeper.
        Setup unit_cube_normals: bool = false;
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Vertex {
    position: Vec3,
    normal: Vec3,
    place: Vec2,
    level: f32,
}

/// The mesh and its cells.
pub struct TerrainMesh {
    surface: Surface,
    geometry: Geometry,
    /// Each cell's range of indices.
    ranges: Vec<Range<usize>>,
    /// Each cell's box.
    pub cells: Cells,
}

impl TerrainMesh {
    /// Builds the mesh, to be coloured by the fragment shader `ground`. `headroom` is how far snow may raise it.
    pub fn new(setup: &mut Setup, settings: &Settings, ground: &str, headroom: f32) -> Result<Self> {
        let land: &Land = setup.land;
        let columns: usize = land.levels.columns;
        let rows: usize = land.levels.rows;
        let vertices: Vec<Vertex> = (0..columns * rows)
            .into_par_iter()
            .map(|n| vertex(land, settings, n % columns, n / columns))
            .collect();

        let side = settings.cell_size as usize;
        let (mut indices, mut ranges, mut bounds): (Vec<u32>, Vec<Range<usize>>, Vec<Bounds>) = Default::default();
        for first_row in (0..rows - 1).step_by(side) {
            for first_column in (0..columns - 1).step_by(side) {
                let start = indices.len();
                for row in first_row..(first_row + side).min(rows - 1) {
                    for column in first_column..(first_column + side).min(columns - 1) {
                        let [a, b, c, d] =
                            [0, columns, columns + 1, 1].map(|step| (row * columns + column + step) as u32);
                        indices.extend(if settings.other_diagonal { [a, b, c, a, c, d] } else { [a, b, d, b, c, d] });
                    }
                }
                let corners = indices[start..]
                    .iter()
                    .map(|&index| vertices[index as usize].position);
                bounds.push(Bounds::around(corners).grown(Vec3::splat(headroom)));
                ranges.push(start..indices.len());
            }
        }
        Ok(Self {
            surface: setup.surface(&["terrain_mesh/mesh.vert"], ground, &[])?,
            geometry: Geometry::new(setup.gpu, "terrain mesh", &[3, 3, 2, 1], &vertices, &indices)?,
            ranges,
            cells: Cells::new(setup, bounds)?,
        })
    }

    /// Draws the cells that may show.
    pub fn draw(&mut self, view: &View) {
        let program = view.begin(self.surface.program(view.pass));
        self.cells.draw(view, program, f32::MAX, |cell| {
            let range = &self.ranges[cell];
            let offset = (range.start * size_of::<u32>()) as i32;
            self.geometry.bind();
            unsafe {
                view.gpu
                    .draw_elements(glow::TRIANGLES, range.len() as i32, glow::UNSIGNED_INT, offset)
            };
            view.gpu.count_draw(range.len() / 3);
        });
    }
}

fn vertex(land: &Land, settings: &Settings, column: usize, row: usize) -> Vertex {
    let place = Vec2::new(column as f32, row as f32) / land.levels.span();
    let level = land.levels.at(column, row);
    let normal: fn(&Land, isize, isize) -> Vec3 =
        if settings.unit_cube_normals { unit_cube_normal } else { Land::normal };
    Vertex {
        position: land.position(place, level),
        normal: normal(land, column as isize, row as isize),
        place,
        level,
    }
}

/// The mean of the unit normals of the triangles round a vertex, with the land scaled to 1×1×1.
fn unit_cube_normal(land: &Land, column: isize, row: isize) -> Vec3 {
    const FAN: [(isize, isize); 7] = [(0, -1), (-1, -1), (-1, 0), (0, 1), (1, 1), (1, 0), (0, -1)];
    let centre = land.vertex(column, row);
    let spokes = FAN.map(|(across, down)| (land.vertex(column + across, row + down) - centre) / land.size);
    spokes
        .windows(2)
        .map(|pair| pair[0].cross(pair[1]).normalize_or_zero())
        .sum::<Vec3>()
        .normalize_or(Vec3::Y)
}

/// Adds the tangent (red), binormal (green) and normal (blue) of each vertex within 64 squares of `centre`.
pub fn add_tangent_frames(lines: &mut Lines, land: &Land, centre: Vec2) {
    let (middle_column, middle_row) = land.nearest_sample(centre);
    let length = land.size.x / land.levels.span().x;
    let around = |middle: isize, count: usize| (middle - 64).max(0)..(middle + 65).min(count as isize);
    for row in around(middle_row, land.levels.rows) {
        for column in around(middle_column, land.levels.columns) {
            let root = land.vertex(column, row);
            for (axis, colour) in land.tangent_frame(column, row).into_iter().zip(Vec3::AXES) {
                lines.add(root, root + axis * length, colour);
            }
        }
    }
}
