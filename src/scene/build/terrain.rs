//! The three terrains, with their fallbacks and the speed-ups that feed them.

use super::distance;
use super::part::{Part, Site};
use crate::common::{Bounds, BuildContext, Shader, View, land_maps::Edge, patches::Patch};
use crate::fallback::{cell_quads::CellQuads, patch_grid::PatchGrid};
use crate::gl::Program;
use crate::scene::file::settings::Settings;
use crate::speed::{
    cell_blocks::CellBlocks, culling::Culler, deep_bed, low_quality_patches, mesh_lod::MeshLod, mesh_runs::MeshRuns,
    patch_queue::PatchQueue,
};
use crate::technique::outskirts;
use crate::technique::terrain_cells::{Block, TerrainCells};
use crate::technique::terrain_mesh::{self, TerrainMesh};
use crate::technique::terrain_patches::{self, TerrainPatches, layout, normal_map::NormalMap};
use anyhow::Result;
use glam::{Vec3, Vec3Swizzles};
use std::{cell::RefCell, ops::Range};

/// How far snow can lift the ground out of its boxes.
fn headroom(all: &Settings) -> f32 {
    if all.snow.is_on() { all.terrain.snow_depth } else { 0.0 }
}

/// The fragment shader that colours a terrain.
pub fn ground_shader(all: &Settings) -> &'static str {
    let ground = all.ground_technique().filter(|_| !all.debug.levels);
    let stages = ground.and_then(|ground| ground.programs.first());
    stages
        .and_then(|recipe| recipe.1.last())
        .unwrap_or(&"overlay/levels.frag")
}

struct Mesh {
    terrain: TerrainMesh,
    runs: RefCell<MeshRuns>,
    lod: Option<RefCell<MeshLod>>,
}

pub fn mesh(context: &mut BuildContext, all: &Settings, site: &mut Site) -> Result<Box<dyn Part>> {
    let terrain = TerrainMesh::new(context, &all.mesh, context.ground)?;
    let runs = MeshRuns::new(context, &terrain, headroom(all))?;
    let has_lod = all.mesh.tolerance > 0.0 || all.mesh.thinnest_row > 0.0;
    let lod = has_lod.then(|| MeshLod::new(context, &all.mesh)).transpose()?;
    site.cells.extend(&runs.bounds);
    Ok(Box::new(Mesh { terrain, runs: runs.into(), lod: lod.map(RefCell::new) }))
}

impl Part for Mesh {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let mut runs = self.runs.borrow_mut();
        let Some(mut lod) = self.lod.as_ref().map(RefCell::borrow_mut) else {
            return runs.draw(view, culler, &self.terrain, |_| true);
        };
        lod.choose(view, culler, &all.mesh, &runs.bounds);
        runs.draw(view, culler, &self.terrain, |cell| !lod.takes(cell))?;
        lod.draw(view, culler, &self.terrain, &all.mesh, &runs.bounds);
        Ok(())
    }

    fn visible_share(&self) -> f32 {
        self.runs.borrow().visible_share() + self.lod.as_ref().map_or(0.0, |lod| lod.borrow().visible_share())
    }
}

enum CellSource {
    GeometryShader(TerrainCells),
    Quads(CellQuads),
}

struct Cells(CellSource, RefCell<CellBlocks>);

pub fn cells(context: &mut BuildContext, all: &Settings, site: &mut Site) -> Result<Box<dyn Part>> {
    let blocks = CellBlocks::new(context, &all.cells, headroom(all))?;
    let has_stage = all.stages.on(context.gpu.capabilities()).geometry_shaders;
    let source = context.with_defines(blocks.defines(), |context| match has_stage {
        true => TerrainCells::new(context, context.ground).map(CellSource::GeometryShader),
        false => CellQuads::new(context, context.ground).map(CellSource::Quads),
    })?;
    site.cells.extend(&blocks.bounds);
    Ok(Box::new(Cells(source, blocks.into())))
}

impl Part for Cells {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let count = |block: &Block| {
            view.gpu
                .count_triangles(2 * block.cells.size.element_product() as usize)
        };
        let mut blocks = self.1.borrow_mut();
        blocks.draw(view, culler, &all.cells, |view, chosen| match &self.0 {
            CellSource::GeometryShader(terrain) => terrain.draw(view, &all.cells, chosen.inspect(count)),
            CellSource::Quads(terrain) => terrain.draw(view, &all.cells, chosen),
        });
        Ok(())
    }

    fn visible_share(&self) -> f32 {
        self.1.borrow().visible_share()
    }
}

enum Subdivision {
    Tessellator(TerrainPatches),
    Grid(Shader, RefCell<PatchGrid>),
}

struct Patches {
    subdivision: Subdivision,
    queue: RefCell<PatchQueue>,
    normal_map: Option<NormalMap>,
    map_width: f32,
}

pub fn patches(context: &mut BuildContext, all: &Settings, site: &mut Site) -> Result<Box<dyn Part>> {
    let (land, settings) = (context.land, &low_quality_patches::settings(&all.patches, context.quality));
    let is_mirrored = all.terrain.edge == Edge::Mirror && !all.uses(&outskirts::TECHNIQUE);
    let ground_box = |patch: &Patch| {
        let on_map = Bounds::around(patch.map(|corner| corner.truncate()));
        Bounds::of_land(land, on_map.min.xz(), on_map.max.xz()).grown(Vec3::splat(headroom(all)))
    };
    let queue = PatchQueue::new(land, layout::patches(land, settings, is_mirrored)?, ground_box);
    site.cells.extend(&queue.bounds);

    let map_width = land.size.x;
    let subdivision = context.with_distant_builds(distance::beyond_detail(all, map_width).is_some(), |context| {
        if all.stages.on(context.gpu.capabilities()).tessellation {
            return TerrainPatches::new(context, settings, context.ground).map(Subdivision::Tessellator);
        }
        let shader = context.surface(&["fallback/terrain_grid.vert"], context.ground, &settings.defines())?;
        Ok(Subdivision::Grid(shader, PatchGrid::new(context.gpu)?.into()))
    })?;
    let load = || NormalMap::new(context, settings, !all.terrain.mirrored);
    let normal_map = settings.normal_map.is_some().then(load).transpose()?;
    Ok(Box::new(Patches { subdivision, queue: queue.into(), normal_map, map_width }))
}

impl Patches {
    /// Draws the gathered patches whose distance from the camera lies in a range.
    fn draw_between(&self, view: &View, culler: &Culler, all: &Settings, distances: Range<f32>) -> Result<()> {
        let detail = terrain_patches::detail(view, &low_quality_patches::settings(&all.patches, view.quality));
        let one_per_draw = all.patches.one_per_draw;
        let mut queue = self.queue.borrow_mut();
        queue.select(view, detail, distances);
        if queue.patches.is_empty() {
            return Ok(());
        }

        match &self.subdivision {
            Subdivision::Tessellator(terrain) => {
                terrain.draw(view, detail, queue.batches(view.gpu, culler.speed, one_per_draw));
                Ok(())
            }
            Subdivision::Grid(shader, grid) => {
                let (program, mut grid) = (view.begin(shader), grid.borrow_mut());
                terrain_patches::set_uniforms(program, detail);
                grid.draw(view.gpu, program, detail, (&queue.patches, &queue.levels), one_per_draw)
            }
        }
    }
}

impl Part for Patches {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        self.queue.borrow_mut().gather(view, culler);

        let far = distance::in_view(view, distance::beyond_detail(all, self.map_width));
        deep_bed::clipped(view, culler, |view| {
            self.draw_between(view, culler, all, 0.0..far)?;
            self.draw_between(&View { is_distant: true, ..*view }, culler, all, far..f32::INFINITY)
        })
    }

    fn apply(&self, program: &Program, _: &View, all: &Settings) {
        if let Some(normal_map) = &self.normal_map {
            normal_map.apply(program, &all.patches);
        }
    }

    fn visible_share(&self) -> f32 {
        self.queue.borrow().visible_share()
    }
}

/// How many pixels the drawn terrain may fall short of the heightmap, or `None` if it cannot be trusted to hide things.
pub fn horizon_slack(all: &Settings) -> Option<f32> {
    let patches = low_quality_patches::settings(&all.patches, all.general.quality);
    let is_fine = patches.segment_pixels > 0.0
        && patches.file.is_none()
        && patches.count * patches.level >= all.terrain.resolution;
    if all.uses(&terrain_mesh::TECHNIQUE) {
        return Some(6.0 * all.mesh.tolerance);
    }

    // A segment that cuts across a crest passes under it by a quarter of its length for each radian that the ground turns.
    let sag = 0.4 * patches.segment_pixels(all.general.quality);
    (all.uses(&terrain_patches::TECHNIQUE) && is_fine).then_some(sag)
}
