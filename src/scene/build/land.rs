//! Places a scene's heights in the world.

use crate::common::{Loader, asset_cache::stamp, land_maps::Edge};
use crate::format::heightmap;
use crate::land::{Grid, Land};
use crate::scene::file::{heights::reduced, scene::Scene};
use crate::setting::File;
use anyhow::{Context, Result};

impl Scene {
    /// A key that changes whenever the land does.
    pub(in crate::scene) fn land_key(&self) -> Result<String> {
        let terrain = &self.settings.terrain;
        Ok(format!(
            "{} {terrain:?} {:?}",
            self.heights()?.serial,
            [&terrain.lake_map, &terrain.path_map].map(|file| file.as_ref().map(stamp))
        ))
    }

    /// Places the heights in the world, and digs the lake.
    pub(in crate::scene) fn land(&self, loader: &mut Loader) -> Result<Land> {
        let terrain = &self.settings.terrain;
        let heights = self.heights()?;
        loader.cached(heights.serial, |loader| {
            terrain
                .heightmap
                .iter()
                .for_each(|file| loader.note(file, &heights.notes));
            Ok(())
        })?;
        let laid = |grid: &Grid| -> Grid { if terrain.mirrored { grid.flipped() } else { grid.clone() } };
        let mut height_map = laid(&heights.height_map);
        let limit = loader.gpu.capabilities().texture_size as usize;
        if height_map.columns.max(height_map.rows) > limit {
            height_map = reduced(height_map, limit);
            loader
                .cache
                .notices
                .push(format!("terrain.resolution: reduced to {limit}, this driver's limit"));
        }
        let size = terrain.size(heights.aspect);
        let origin = terrain.min_corner(size);
        let mut mask = |file: &File, key: &'static str| -> Result<Option<Grid>> {
            let Some(file) = file else { return Ok(None) };
            let read = |_: &mut Loader| heightmap::read_mask(file, terrain.truncate_jpeg);
            let grid = loader
                .cached((stamp(file), terrain.truncate_jpeg), read)
                .context(key)?;
            Ok(Some(laid(&grid)))
        };
        let path = mask(&terrain.path_map, "terrain.path_map")?;
        let mut land = Land {
            repeats: terrain.edge == Edge::Repeat,
            path,
            ..Land::new(height_map, origin, size)
        };
        if let Some(land_mask) = mask(&terrain.lake_map, "terrain.lake_map")? {
            land.dig(&land_mask, terrain.lake_depth);
        }
        Ok(land)
    }
}
