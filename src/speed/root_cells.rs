//! Chooses the roots that the geometry-shader grass draws: culled and thinned by cell, near to far. Where the
//! edge of the view or a crest cuts through a cell, its tufts are culled one by one.

use super::culling::{self, Culler, Visible};
use super::{horizon::Horizon, silhouettes::TILES, thinning::TuftOrders, tuft_heights};
use crate::common::{Bounds, View, grass::GrassMaterial};
use crate::land::{Grid, Land, random::Random, scatter::Habitat};
use crate::technique::grass_geometry::{Settings, roots::Roots};
use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};
use std::rc::Rc;

/// Steps along a cell's side.
const CELL: f32 = 6.0;
const MOST_CELLS: f32 = 48.0;
/// The width on screen from which a tuft is worth more triangles.
const LARGE: f32 = 120.0;

pub struct RootCells {
    cells: Vec<(Vec<Vec3>, TuftOrders)>,
    /// The horizon of the land with its meadow on it, if that is dense enough to hide things.
    meadow: Option<Horizon>,
    /// The share of a quad's height that the blades of each tile fill.
    tile_tops: [f32; TILES],
    visible: Visible,
    /// The chosen roots, by the size of their tufts on screen: large and small.
    pub chosen: [Vec<Vec3>; 2],
}

impl RootCells {
    /// The meadow hides what lies behind it up to `opaque_height` above the ground.
    pub fn new(land: &Land, habitat: &Habitat, roots: Roots, opaque_height: f32, tile_tops: [f32; TILES]) -> Self {
        let with_orders = |points: Vec<Vec3>| {
            // Thinning takes them in a random order.
            let mut random = Random::new(0);
            let heights: Vec<f32> = points.iter().map(|_| random.unit()).collect();
            let orders = TuftOrders::new(land, habitat, roots.step, &points, &heights);
            (points, orders)
        };
        let cell_size = (CELL * roots.step).max(land.size.xz().max_element() / MOST_CELLS);
        let cells = culling::in_cells(roots.points, cell_size, |root| *root);
        Self {
            cells: cells.into_iter().map(with_orders).collect(),
            meadow: (opaque_height > 0.0).then(|| Horizon::new(&Rc::new(raised(land, habitat, opaque_height)))),
            tile_tops,
            visible: Visible::default(),
            chosen: Default::default(),
        }
    }

    /// Chooses what a view draws.
    pub fn gather(
        &mut self,
        view: &View,
        culler: &Culler,
        material: &GrassMaterial,
        settings: &Settings,
        quads_show: bool,
    ) {
        let grass = material.grass;
        // A stricter alpha test, or tufts that shrink with distance, would let the meadow be seen through.
        let is_dense = 4.0 * grass.alpha_threshold <= grass.alpha_multiplier && grass.distance == 0.0 && !quads_show;
        let meadow = self
            .meadow
            .as_mut()
            .filter(|_| is_dense && culler.speed.thin_far_grass && culler.horizon.is_some());
        let horizon = meadow.and_then(|meadow| meadow.look_from(view.lod_origin, 0.0, 0.0));
        let is_meadow = horizon.is_some();
        let culler = &Culler { horizon: horizon.or(culler.horizon), ..*culler };

        let spread = grass.width / 2.0 + 2.0 * settings.bend * view.wind.strength;
        let up = Vec3::Y * grass.height.max_element();
        let over = |roots: Bounds| Bounds { max: roots.max + up, ..roots }.grown(Vec3::new(spread, 0.0, spread));
        let tufts_box = |orders: &TuftOrders| over(orders.roots);
        let may_show = |root: Vec3, height: f32| {
            let top = root + height * Vec3::Y;
            let is_hidden = |horizon: &Horizon| horizon.hides_column(top, spread);
            culler.frames(Bounds { min: root, max: top }.grown(Vec3::new(spread, 0.0, spread)))
                && !culler.horizon.is_some_and(is_hidden)
        };

        // A meadow has a horizon only while its shaders are ours, and then each tuft's own height is known.
        let height = |root: Vec3| {
            if is_meadow {
                tuft_heights::tallest(root, grass, settings, self.tile_tops)
            } else {
                up.y
            }
        };
        let lowest = if is_meadow {
            Vec4::from(self.tile_tops).min_element() * grass.height.min_element()
        } else {
            up.y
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
            let roots = tufts.iter().map(|&tuft| points[tuft as usize]);
            let is_whole = orders.roots.corners().iter().all(|&corner| may_show(corner, lowest));
            self.chosen[size].extend(roots.filter(|&root| is_whole || may_show(root, height(root))));
        }

        // Tufts reach across their cells' borders, so only one order for all lets the depth test spare the most.
        if culler.speed.near_items_first {
            for roots in &mut self.chosen {
                roots.sort_unstable_by_key(|root| root.xz().distance_squared(view.eye.xz()).to_bits());
            }
        }
    }
}

/// The land, higher by `height` wherever grass grows.
fn raised(land: &Land, habitat: &Habitat, height: f32) -> Land {
    let heights = &land.height_map;
    let height_map = Grid::from_fn(heights.columns, heights.rows, |column, row| {
        let point = land
            .map_to_world(Vec2::new(column as f32, row as f32) / heights.span(), 0.0)
            .xz();
        heights.at(column, row) + if habitat.accepts(land, point) { height / land.size.y } else { 0.0 }
    });
    Land::new(height_map, land.origin, land.size)
}
