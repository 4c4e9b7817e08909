//! Terrain as one indexed mesh.
//!
//! Every sample of the heightmap becomes a vertex, which up to six triangles share through their indices. The indices
//! are grouped by cell, so any cell can be drawn or left out by its range. After Abdul Bezrati's Nature Scene and
//! Michal Bubnar's terrain tutorial.

use crate::common::tiles::{self, Tile};
use crate::common::{Bounds, BuildContext, PLAIN_GROUND, PLAIN_TERRAIN, Pass, Recipe, Shader, Slot, Technique, View};
use crate::gl::Geometry;
use crate::land::{Land, parallel};
use crate::setting::{Tab, settings};
use anyhow::Result;
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use std::ops::Range;

pub const TECHNIQUE: Technique = Technique {
    section: "terrain.mesh",
    tab: Tab::Terrain,
    passes: &[(Slot::Terrain, "terrain")],
    views: Pass::ALL,
    programs: &[Recipe("terrain_mesh", &[PLAIN_TERRAIN, PLAIN_GROUND], &[])],
    ..Technique::DEFAULT
};

settings! {
    /// Terrain as an indexed mesh in cells.
    pub struct Settings {
        /// Squares along a cell's side.
        Setup cell_size: u32 = 16, 4.0..=256.0;
        /// Split each square along its other diagonal, from its smallest corner to its largest.
        Setup other_diagonal: bool = false;
        /// Take normals from the terrain squeezed into a unit cube, which lights it as if it were far steeper.
        Setup unit_cube_normals: bool = false;
        /// How many pixels a cell's ground may be off on average for having fewer triangles; 0 draws them all.
        Setup tolerance: f32 = 0.0, 0.0..=16.0;
        /// Merge a cell's rows of squares while they are thinner on screen than this many pixels, as far ones are from low down.
        Setup thinnest_row: f32 = 0.0, 0.0..=16.0;
    }
}

impl Settings {
    /// The two triangles of a square, whose corners are given anticlockwise from above.
    pub fn triangles(&self, [a, b, c, d]: [u32; 4]) -> [[u32; 3]; 2] {
        if self.other_diagonal {
            [[a, b, c], [a, c, d]]
        } else {
            [[a, b, d], [b, c, d]]
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Vertex {
    position: Vec3,
    normal: Vec3,
    map_uv: Vec2,
    height: f32,
}

pub struct Cell {
    pub indices: Range<usize>,
    pub bounds: Bounds,
}

pub struct TerrainMesh {
    shader: Shader,
    pub mesh: Geometry,
    /// The cells, in the order of their indices.
    pub cells: Vec<Cell>,
}

impl TerrainMesh {
    /// Builds the mesh, to be coloured by the fragment shader `ground`.
    pub fn new(context: &mut BuildContext, settings: &Settings, ground: &str) -> Result<Self> {
        let land: &Land = context.land;
        let columns = land.height_map.columns;

        // One vertex for each sample.
        let samples = (0..land.height_map.values.len()).into_par_iter();
        let vertices = samples.map(|sample| vertex(land, settings, sample % columns, sample / columns));
        let vertices: Vec<Vertex> = parallel::run(|| vertices.collect());

        // Two triangles for each square between them, cell by cell.
        let mut indices = Vec::new();
        let mut cells = Vec::new();
        for tile in tiles::tiles(land.height_map.span().as_uvec2(), settings.cell_size) {
            let start = indices.len();
            add_triangles(&mut indices, tile, columns as u32, settings);

            let corners = indices[start..]
                .iter()
                .map(|&index| vertices[index as usize].position);
            cells.push(Cell { indices: start..indices.len(), bounds: Bounds::around(corners) });
        }

        Ok(Self {
            shader: context.surface(&["terrain_mesh/mesh.vert"], ground, &[])?,
            mesh: Geometry::new(context.gpu, "terrain mesh", &[3, 3, 2, 1], &vertices, &indices)?,
            cells,
        })
    }

    pub fn draw(&self, view: &View, ranges: impl Iterator<Item = Range<usize>>) {
        let gl = view.gpu;
        view.begin(&self.shader);

        // Near hills hide far ones whatever the order, and slopes that face away are dropped.
        unsafe { gl.enable(glow::DEPTH_TEST) };
        unsafe { gl.enable(glow::CULL_FACE) };

        self.mesh.bind();
        for range in ranges {
            let byte_offset = range.start * size_of::<u32>();
            unsafe { gl.draw_elements(glow::TRIANGLES, range.len() as i32, glow::UNSIGNED_INT, byte_offset as i32) };
        }
    }
}

fn add_triangles(indices: &mut Vec<u32>, tile: Tile, columns: u32, settings: &Settings) {
    for row in tile.first.y..tile.first.y + tile.size.y {
        for column in tile.first.x..tile.first.x + tile.size.x {
            let first = row * columns + column;
            let corners = [first, first + columns, first + columns + 1, first + 1];
            indices.extend(settings.triangles(corners).as_flattened());
        }
    }
}

fn vertex(land: &Land, settings: &Settings, column: usize, row: usize) -> Vertex {
    let map_uv = Vec2::new(column as f32, row as f32) / land.height_map.span();
    let height = land.height_map.at(column, row);
    let normal = match settings.unit_cube_normals {
        false => land.normal(column as isize, row as isize),
        true => unit_cube_normal(land, column as isize, row as isize),
    };
    Vertex { position: land.map_to_world(map_uv, height), normal, map_uv, height }
}

/// A quirk: the mean of the unit normals of the triangles round a vertex, with the land scaled to 1×1×1.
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
