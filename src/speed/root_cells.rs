//! Chooses the roots that the geometry-shader grass draws: culled and thinned by cell, near to far.

use super::culling::{self, Culler, Visible};
use super::thinning::TuftOrders;
use crate::common::{Bounds, View, grass::GrassMaterial};
use crate::land::{Land, random::Random, scatter::Habitat};
use crate::technique::grass_geometry::roots::Roots;
use glam::{Vec3, Vec3Swizzles};

/// Steps along a cell's side.
const CELL: f32 = 6.0;
const MOST_CELLS: f32 = 48.0;
/// The width on screen from which a tuft is worth more triangles.
const LARGE: f32 = 120.0;

pub struct RootCells {
    cells: Vec<(Vec<Vec3>, TuftOrders)>,
    visible: Visible,
    /// The chosen roots, by the size of their tufts on screen: large and small.
    pub chosen: [Vec<Vec3>; 2],
}

impl RootCells {
    pub fn new(land: &Land, habitat: &Habitat, roots: Roots) -> Self {
        let with_orders = |points: Vec<Vec3>| {
            // Only the shader knows a tuft's height, so thinning takes them in a random order.
            let mut random = Random::new(0);
            let heights: Vec<f32> = points.iter().map(|_| random.unit()).collect();
            let orders = TuftOrders::new(land, habitat, roots.step, &points, &heights);
            (points, orders)
        };
        let cell_size = (CELL * roots.step).max(land.size.xz().max_element() / MOST_CELLS);
        let cells = culling::in_cells(roots.points, cell_size, |root| *root);
        Self {
            cells: cells.into_iter().map(with_orders).collect(),
            visible: Visible::default(),
            chosen: Default::default(),
        }
    }

    /// Chooses what a view draws. `bend` is how far the wind can move a tip.
    pub fn gather(&mut self, view: &View, culler: &Culler, material: &GrassMaterial, bend: f32, quads_show: bool) {
        let grass = material.grass;
        let spread = grass.width / 2.0 + bend;
        let tufts_box = |orders: &TuftOrders| {
            let roots = orders.roots.grown(Vec3::new(spread, 0.0, spread));
            Bounds { max: roots.max + Vec3::Y * grass.height.max_element(), ..roots }
        };
        self.visible
            .gather(view, culler, self.cells.iter().map(|(_, orders)| tufts_box(orders)));

        self.chosen.iter_mut().for_each(Vec::clear);
        for (points, orders) in self.visible.numbers().map(|number| &self.cells[number]) {
            if tufts_box(orders).distance(view.lod_origin) >= material.draw_distance {
                continue;
            }
            let pixels = view.focal_length() * grass.width / orders.roots.centre().distance(view.eye);
            let size = usize::from(pixels < LARGE);
            let tufts = orders.choose(view, culler, grass, quads_show);
            self.chosen[size].extend(tufts.iter().map(|&tuft| points[tuft as usize]));
        }
    }
}
