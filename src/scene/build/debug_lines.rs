//! The lines that the debug settings ask for: boxes, tangent frames and a frozen frustum.

use super::part::Part;
use crate::common::{Bounds, BuildContext, Slot, Technique, View, tiles};
use crate::land::Land;
use crate::overlay::lines::Lines;
use crate::scene::file::settings::Settings;
use crate::speed::culling::Culler;
use crate::technique::grass_tufts::{self, planting::Planting};
use crate::technique::terrain_mesh;
use anyhow::Result;
use glam::{IVec2, Vec3, Vec3Swizzles};
use std::{cell::RefCell, rc::Rc};

const BOXES: Technique = Technique { passes: &[(Slot::Opaque, "lines")], ..Technique::DEFAULT };
const FRUSTUM: Technique = Technique { passes: &[(Slot::Overlay, "frustum")], ..Technique::DEFAULT };
const FRUSTUM_COLOUR: Vec3 = Vec3::new(1.0, 0.2, 0.8);

struct Boxes {
    lines: RefCell<Lines>,
    land: Rc<Land>,
    boxes: Vec<Bounds>,
}

struct Frustum(RefCell<Lines>);

/// `cells` and `models` are the boxes of the terrain's cells and of the models.
pub fn build(
    context: &mut BuildContext,
    all: &Settings,
    cells: Vec<Bounds>,
    models: Vec<Bounds>,
) -> Result<[(&'static Technique, Box<dyn Part>); 2]> {
    let has_tufts = all.uses(&terrain_mesh::TECHNIQUE) && all.grass.technique.name == grass_tufts::TECHNIQUE.choice();
    let boxes = match (all.debug.boxes, all.debug.boxes_hold_grass && has_tufts) {
        (false, _) => Vec::new(),
        (true, false) => [cells, models].concat(),
        (true, true) => [cells_with_their_grass(context, all)?, models].concat(),
    };
    let boxes = Boxes { lines: Lines::new(context)?.into(), land: context.land.clone(), boxes };
    Ok([(&BOXES, Box::new(boxes)), (&FRUSTUM, Box::new(Frustum(Lines::new(context)?.into())))])
}

impl Part for Boxes {
    fn is_active(&self, all: &Settings) -> bool {
        all.debug.boxes || all.debug.tangent_frames
    }

    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let mut lines = self.lines.borrow_mut();
        for bounds in self.boxes.iter().filter(|&&bounds| culler.frames(bounds)) {
            lines.add_box(bounds.corners(), all.debug.box_colour.into());
        }
        if all.debug.tangent_frames {
            lines.add_tangent_frames(&self.land, view.lod_origin.xz(), all.debug.tangent_reach);
        }
        lines.draw(view);
        Ok(())
    }
}

impl Part for Frustum {
    fn is_active(&self, all: &Settings) -> bool {
        all.debug.freeze_frustum
    }

    fn draw(&self, view: &View, culler: &Culler, _: &Settings) -> Result<()> {
        let ndc_to_world = culler.view_projection.inverse();
        let corners = Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE }.corners();
        let mut lines = self.0.borrow_mut();
        lines.add_box(corners.map(|corner| ndc_to_world.project_point3(corner)), FRUSTUM_COLOUR);
        lines.draw(view);
        Ok(())
    }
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
