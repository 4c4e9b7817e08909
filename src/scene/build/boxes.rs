//! The boxes that `debug.boxes` shows.

use super::terrain::Terrain;
use crate::{
    common::{Bounds, BuildContext, grass::GrassTechnique, models::Models, tiles},
    scene::file::{settings::Settings, terrain::TerrainTechnique},
    technique::grass_tufts::planting::Planting,
};
use anyhow::Result;
use glam::{IVec2, Vec3, Vec3Swizzles};

/// The boxes of the terrain's cells and of the models.
pub fn boxes(
    context: &mut BuildContext,
    all: &Settings,
    terrain: Option<&Terrain>,
    models: Option<&Models>,
) -> Result<Vec<Bounds>> {
    let with_tufts = all.has_terrain(TerrainTechnique::Mesh) && all.grass.technique == GrassTechnique::Tufts;
    let mut boxes = match terrain {
        Some(_) if all.debug.boxes_hold_grass && with_tufts => cells_with_their_grass(context, all)?,
        Some(terrain) => terrain.bounds().to_vec(),
        None => Vec::new(),
    };
    boxes.extend(models.iter().flat_map(|models| &models.bounds));
    Ok(boxes)
}

/// The Nature Scene's boxes: each as wide as its cell, and as tall as the cell's ground and tufts.
fn cells_with_their_grass(context: &mut BuildContext, all: &Settings) -> Result<Vec<Bounds>> {
    let land = context.land;
    let planting = Planting::new(context, &all.grass, &all.tufts)?;
    let squares = land.height_map.span().as_ivec2();
    let side = IVec2::splat(all.mesh.cell_size as i32).min(squares);

    let cell_box = |tile: tiles::Tile| {
        // The last row and column overlap their neighbours, so that every cell is whole.
        let first = tile.first.as_ivec2().min(squares - side);
        let samples = lattice(first, first + side + 1);
        let ground = Bounds::around(samples.map(|sample| land.vertex(sample.x as isize, sample.y as isize)));

        let tuft_at = |corner: Vec3| ((corner - land.origin).xz() / all.grass.spacing).round().as_ivec2();
        let tufts = lattice(tuft_at(ground.min), tuft_at(ground.max)).filter_map(|point| planting.tuft(point));
        let heights = tufts.flat_map(|tuft| [tuft.root.y, tuft.root.y + tuft.size.y]);
        Bounds::around(
            heights
                .map(|height| ground.min.with_y(height))
                .chain([ground.min, ground.max]),
        )
    };
    Ok(tiles::tiles(squares.as_uvec2(), all.mesh.cell_size)
        .into_iter()
        .map(cell_box)
        .collect())
}

fn lattice(from: IVec2, to: IVec2) -> impl Iterator<Item = IVec2> {
    (from.y..to.y).flat_map(move |row| (from.x..to.x).map(move |column| IVec2::new(column, row)))
}
