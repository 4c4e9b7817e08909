//! The terrain that a scene names, with its fallback and the speed-ups that feed it.

use crate::{
    common::{Bounds, BuildContext, Shader, View, land_maps::Edge, patches::Patch},
    fallback::{cell_quads::CellQuads, patch_grid::PatchGrid},
    land::Land,
    scene::file::{settings::Settings, terrain::TerrainTechnique},
    speed::{
        cell_blocks::CellBlocks, culling::Culler, mesh_lod::MeshLod, mesh_runs::MeshRuns, patch_queue::PatchQueue,
    },
    technique::{
        terrain_cells::{Block, TerrainCells},
        terrain_mesh::TerrainMesh,
        terrain_patches::{self, TerrainPatches, layout},
    },
};
use anyhow::Result;
use glam::{Vec3, Vec3Swizzles};

pub enum Terrain {
    Mesh(TerrainMesh, Box<MeshRuns>, Option<Box<MeshLod>>),
    Cells(TerrainCells, CellBlocks),
    /// The same without a geometry shader.
    CellQuads(CellQuads, CellBlocks),
    Patches(TerrainPatches, PatchQueue),
    /// The same without a tessellator.
    PatchGrid(Shader, PatchGrid, PatchQueue),
}

impl Terrain {
    /// Builds it, to be coloured by the fragment shader `ground`.
    pub fn new(context: &mut BuildContext, all: &Settings, ground: &str) -> Result<Self> {
        let stages = all.stages.on(context.gpu.capabilities());
        let headroom = if all.snow.is_on() { all.terrain.snow_depth } else { 0.0 };

        Ok(match all.terrain.technique {
            TerrainTechnique::Mesh => {
                let terrain = TerrainMesh::new(context, &all.mesh, ground)?;
                let runs = MeshRuns::new(context, &terrain, headroom)?;
                let coarse = (all.mesh.tolerance > 0.0 || all.mesh.thinnest_row > 0.0)
                    .then(|| MeshLod::new(context, &all.mesh).map(Box::new));
                Self::Mesh(terrain, runs.into(), coarse.transpose()?)
            }
            TerrainTechnique::Cells => {
                let blocks = CellBlocks::new(context, &all.cells, headroom)?;
                context.with_defines(blocks.defines(), |context| match stages.geometry_shaders {
                    true => TerrainCells::new(context, ground).map(|terrain| Self::Cells(terrain, blocks)),
                    false => CellQuads::new(context, ground).map(|terrain| Self::CellQuads(terrain, blocks)),
                })?
            }
            TerrainTechnique::Patches => {
                let land = context.land;
                let patches =
                    layout::patches(land, &all.patches, all.terrain.edge == Edge::Mirror && !all.has_outskirts())?;
                let queue =
                    PatchQueue::new(land, patches, |patch| ground_box(land, patch).grown(Vec3::splat(headroom)));
                if stages.tessellation {
                    Self::Patches(TerrainPatches::new(context, &all.patches, ground)?, queue)
                } else {
                    let shader = context.surface(&["route/terrain_grid.vert"], ground, &all.patches.defines())?;
                    Self::PatchGrid(shader, PatchGrid::new(context.gpu)?, queue)
                }
            }
        })
    }

    /// Draws what may show of it.
    pub fn draw(&mut self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let gl = view.gpu;
        let detail = terrain_patches::detail(view, &all.patches);
        match self {
            Self::Mesh(terrain, runs, None) => runs.draw(view, culler, terrain, |_| true)?,
            Self::Mesh(terrain, runs, Some(coarse)) => {
                coarse.choose(view, culler, &all.mesh, &runs.bounds);
                runs.draw(view, culler, terrain, |cell| !coarse.takes(cell))?;
                coarse.draw(view, culler, terrain, &all.mesh, &runs.bounds);
            }
            Self::Cells(terrain, blocks) => blocks.draw(view, culler, &all.cells, |view, chosen| {
                let count = |block: &Block| gl.count_triangles(2 * block.cells.size.element_product() as usize);
                terrain.draw(view, &all.cells, chosen.inspect(count));
            }),
            Self::CellQuads(terrain, blocks) => {
                blocks.draw(view, culler, &all.cells, |view, chosen| terrain.draw(view, &all.cells, chosen));
            }
            Self::Patches(terrain, queue) => {
                queue.gather(view, culler, detail);
                terrain.draw(view, detail, queue.batches(gl, culler.speed, all.patches.one_per_draw));
            }
            Self::PatchGrid(shader, grid, queue) => {
                queue.gather(view, culler, detail);
                let program = view.begin(shader);
                terrain_patches::set_uniforms(program, detail);
                grid.draw(gl, program, detail, (&queue.patches, &queue.levels), all.patches.one_per_draw)?;
            }
        }
        Ok(())
    }

    pub fn bounds(&self) -> &[Bounds] {
        match self {
            Self::Mesh(_, runs, _) => &runs.bounds,
            Self::Cells(_, blocks) | Self::CellQuads(_, blocks) => &blocks.bounds,
            Self::Patches(_, queue) | Self::PatchGrid(.., queue) => &queue.bounds,
        }
    }

    /// The share of its cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        match self {
            Self::Mesh(_, runs, Some(coarse)) => runs.visible_share() + coarse.visible_share(),
            Self::Mesh(_, runs, None) => runs.visible_share(),
            Self::Cells(_, blocks) | Self::CellQuads(_, blocks) => blocks.visible_share(),
            Self::Patches(_, queue) | Self::PatchGrid(.., queue) => queue.visible_share(),
        }
    }
}

fn ground_box(land: &Land, patch: &Patch) -> Bounds {
    let places = Bounds::around(patch.map(|corner| corner.truncate()));
    Bounds::of_land(land, places.min.xz(), places.max.xz())
}

/// How many pixels the drawn terrain may fall short of the heightmap, or `None` if it cannot be trusted to hide things.
pub fn horizon_slack(all: &Settings) -> Option<f32> {
    let patches = &all.patches;
    let fine_patches = patches.segment_pixels > 0.0
        && patches.file.is_none()
        && patches.count * patches.level >= all.terrain.resolution;
    match all.terrain.technique {
        _ if !all.terrain.enabled || !all.speed.horizon_culling => None,
        TerrainTechnique::Mesh => Some(6.0 * all.mesh.tolerance),
        TerrainTechnique::Patches if fine_patches => Some(patches.segment_pixels(all.general.quality)),
        TerrainTechnique::Patches | TerrainTechnique::Cells => None,
    }
}
