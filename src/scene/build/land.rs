//! Places a scene's heights in the world.

use crate::{
    land::{field::Land, grid::Grid},
    scene::file::{heights::reduced, scene::Scene},
    setting::File,
    stage::{
        land_maps::Edge,
        store::{Loader, stamp},
    },
};
use anyhow::{Context, Result};
use glam::Vec3;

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
        loader.shared(heights.serial, |loader| {
            terrain
                .heightmap
                .iter()
                .for_each(|file| loader.note(file, &heights.notes));
            Ok(())
        })?;
        let laid = |grid: &Grid| -> Grid { if terrain.mirrored { grid.flipped() } else { grid.clone() } };
        let mut levels = laid(&heights.levels);
        let limit = loader.gpu.capabilities().texture_size as usize;
        if levels.columns.max(levels.rows) > limit {
            levels = reduced(levels, limit);
            loader
                .store
                .notices
                .push(format!("terrain.resolution: reduced to {limit}, this driver's limit"));
        }
        // A height of 0 is allowed, but much is divided by it.
        let size =
            Vec3::new(terrain.width, (terrain.height * terrain.exaggeration).max(1e-6), terrain.width * heights.aspect);
        let corner = terrain.corner(size);
        let mut mask = |file: &File, key: &str| -> Result<Option<Grid>> {
            file.as_ref()
                .map(|file| Ok(laid(&*loader.mask(file).context(key.to_owned())?)))
                .transpose()
        };
        let path = mask(&terrain.path_map, "terrain.path_map")?;
        let mut land = Land {
            levels,
            corner,
            size,
            repeats: terrain.edge == Edge::Repeat,
            lake: None,
            path,
        };
        if let Some(dryness) = mask(&terrain.lake_map, "terrain.lake_map")? {
            land.dig(&dryness, terrain.lake_depth);
        }
        Ok(land)
    }
}
