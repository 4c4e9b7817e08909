//! The roles that several techniques can fill. Each builds the one that a scene names, and hands it its settings.

use crate::{
    scene::file::{
        settings::{Settings, SkyTechnique},
        terrain::TerrainTechnique,
    },
    stage::{bounds::Bounds, grass::GrassTechnique, land_maps::Edge, setup::Setup, view::View, water::WaterTechnique},
    technique::{
        grass_geometry::GrassGeometry, grass_tufts::GrassTufts, sky_daylight::SkyDaylight, sky_dome::SkyDome,
        skybox::Skybox, terrain_cells::TerrainCells, terrain_mesh::TerrainMesh, terrain_patches::TerrainPatches,
        water_capture::WaterCapture, water_mirror::WaterMirror, water_waves::WaterWaves,
    },
};
use anyhow::Result;

/// The terrain in use.
pub enum Terrain {
    /// `terrain_mesh`.
    Mesh(Box<TerrainMesh>),
    /// `terrain_cells`.
    Cells(Box<TerrainCells>),
    /// `terrain_patches`.
    Patches(Box<TerrainPatches>),
}

impl Terrain {
    /// Builds it.
    pub fn new(setup: &mut Setup, all: &Settings, ground: &str) -> Result<Self> {
        let headroom: f32 = if all.snow.is_on() { all.terrain.snow_depth } else { 0.0 };
        Ok(match all.terrain.technique {
            TerrainTechnique::Mesh => Self::Mesh(TerrainMesh::new(setup, &all.mesh, ground, headroom)?.into()),
            TerrainTechnique::Cells => Self::Cells(TerrainCells::new(setup, &all.cells, ground, headroom)?.into()),
            TerrainTechnique::Patches => Self::Patches(
                TerrainPatches::new(setup, &all.patches, ground, headroom, all.terrain.edge == Edge::Mirror)?.into(),
            ),
        })
    }

    /// Draws it.
    pub fn draw(&mut self, view: &View, all: &Settings) -> Result<()> {
        match self {
            Self::Mesh(terrain) => terrain.draw(view),
            Self::Cells(terrain) => terrain.draw(view, &all.cells),
            Self::Patches(terrain) => terrain.draw(view, &all.patches, !all.terrain.mirrored)?,
        }
        Ok(())
    }

    /// The boxes of its cells.
    pub fn bounds(&self) -> &[Bounds] {
        match self {
            Self::Mesh(terrain) => &terrain.cells.bounds,
            Self::Cells(terrain) => &terrain.bounds,
            Self::Patches(terrain) => &terrain.patches.bounds,
        }
    }

    /// The share of its cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        match self {
            Self::Mesh(terrain) => terrain.cells.visible_share(),
            Self::Cells(terrain) => terrain.visible_share(),
            Self::Patches(terrain) => terrain.patches.visible_share(),
        }
    }
}

/// The grass in use.
pub enum Grass {
    /// `grass_tufts`.
    Tufts(Box<GrassTufts>),
    /// `grass_geometry`.
    Geometry(Box<GrassGeometry>),
}

impl Grass {
    /// Builds it.
    pub fn new(setup: &mut Setup, all: &Settings) -> Result<Self> {
        Ok(match all.grass.technique {
            GrassTechnique::Tufts => Self::Tufts(GrassTufts::new(setup, &all.grass, &all.tufts)?.into()),
            GrassTechnique::Geometry => Self::Geometry(GrassGeometry::new(setup, &all.grass, &all.geometry)?.into()),
        })
    }

    /// Draws it.
    pub fn draw(&mut self, view: &View, all: &Settings) -> Result<()> {
        match self {
            Self::Tufts(grass) => grass.draw(view, &all.grass, &all.tufts, &all.wind)?,
            Self::Geometry(grass) => grass.draw(view, &all.grass, &all.geometry, &all.wind),
        }
        Ok(())
    }
}

/// The sky in use.
pub enum Sky {
    /// `sky_dome`.
    Dome(SkyDome),
    /// `skybox`.
    Box(Skybox),
    /// `sky_daylight`.
    Daylight(SkyDaylight),
}

impl Sky {
    /// Builds it.
    pub fn new(setup: &mut Setup, all: &Settings) -> Result<Self> {
        Ok(match all.sky.technique {
            SkyTechnique::Dome => Self::Dome(SkyDome::new(setup, &all.dome)?),
            SkyTechnique::Box => Self::Box(Skybox::new(setup, &all.skybox, &all.sky_picture)?),
            SkyTechnique::Daylight => Self::Daylight(SkyDaylight::new(setup, &all.daylight_sky)?),
        })
    }

    /// Draws it.
    pub fn draw(&self, view: &View, all: &Settings) {
        match self {
            Self::Dome(sky) => sky.draw(view, &all.dome),
            Self::Box(sky) => sky.draw(view, &all.skybox),
            Self::Daylight(sky) => sky.draw(view, &all.daylight_sky, &all.wind),
        }
    }
}

/// The water in use.
pub enum Water {
    /// `water_capture`.
    Capture(Box<WaterCapture>),
    /// `water_mirror`.
    Mirror(Box<WaterMirror>),
    /// `water_waves`.
    Waves(Box<WaterWaves>),
}

impl Water {
    /// Builds it.
    pub fn new(setup: &mut Setup, all: &Settings) -> Result<Self> {
        let (key, sky) = if all.waves_sky.is_given() {
            ("water.waves.sky", &all.waves_sky)
        } else {
            ("sky.picture", &all.sky_picture)
        };
        Ok(match all.water.technique {
            WaterTechnique::Capture => Self::Capture(WaterCapture::new(setup, &all.water, &all.capture)?.into()),
            WaterTechnique::Mirror => Self::Mirror(WaterMirror::new(setup, &all.water)?.into()),
            WaterTechnique::Waves => Self::Waves(WaterWaves::new(setup, &all.water, &all.waves, key, sky)?.into()),
        })
    }
}

/// How many pixels the drawn terrain may fall short of the heightmap, or `None` if it cannot be trusted to hide things.
pub fn horizon_slack(all: &Settings) -> Option<f32> {
    let patches = &all.patches;
    let fine_patches = patches.segment_pixels > 0.0
        && patches.file.is_none()
        && patches.count * patches.level >= all.terrain.resolution;
    match all.terrain.technique {
        _ if !all.terrain.enabled || !all.speed.horizon_culling => None,
        TerrainTechnique::Mesh => Some(0.0),
        TerrainTechnique::Patches if fine_patches => Some(patches.segment_pixels(all.general.quality)),
        TerrainTechnique::Patches | TerrainTechnique::Cells => None,
    }
}
