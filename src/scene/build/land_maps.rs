//! The land's textures, with the flow and the noise that the highland ground reads in them.

use crate::common::{BuildContext, land_maps::LandMaps};
use crate::land::{Grid, Land, flow, grid::to_byte, noise::Fractal, parallel};
use crate::scene::file::{settings::Settings, terrain::Terrain};
use crate::technique::ground_highland;
use anyhow::Result;
use glam::{Vec2, Vec3Swizzles};

/// The textures of `context.land`, which is `map` or the outskirts round it.
pub fn build(context: &mut BuildContext, all: &Settings, map: &Land) -> Result<LandMaps> {
    let Terrain { edge, byte_heights, .. } = all.terrain;
    if !all.uses(&ground_highland::TECHNIQUE) {
        return LandMaps::new(context, edge, byte_heights, None);
    }

    // Where rain runs, and broad patches of noise. The patches outlast erosion, since they go by the map's size alone.
    let (land, loader) = (context.land, &mut context.loader);
    let span = map.height_map.span();
    let scale = land.size.xz() / map.size.xz() * span / land.height_map.span();
    let start = map.world_to_map(land.origin.xz()) * span;
    let frequency = 24.0 / span.max_element();
    let point = |column: usize, row: usize| (start + scale * Vec2::new(column as f32, row as f32)) * frequency;
    let Grid { columns, rows, .. } = land.height_map;
    let patches = |_: &mut _| {
        let mut bytes = vec![0; columns * rows];
        parallel::fill_rows(&mut bytes, columns, &|row, line| {
            let mut noise = Fractal::new(7, 5, 0.65);
            for (column, byte) in line.iter_mut().enumerate() {
                *byte = to_byte(0.5 + 0.6 * noise.at(point(column, row)));
            }
        });
        Ok(bytes)
    };
    let flow = loader.cached(("flow", context.land_key), |_| Ok(flow::accumulation(&land.height_map).to_bytes()))?;
    let patches = loader.cached(("patches", columns, rows, start, scale), patches)?;
    LandMaps::new(context, edge, byte_heights, Some([&flow, &patches]))
}
