//! Chooses which cells of a terrain, a meadow or a wood to draw, and in what order.

use super::frustum::{Frustum, ScreenRect, reaches};
use super::{horizon::Horizon, seen_ground::SeenGround, switches::Speed};
use crate::common::{Bounds, NO_CLIP, View};
use glam::{Mat4, Vec3, Vec4};
use std::collections::BTreeMap;

/// What one view can show.
#[derive(Clone, Copy)]
pub struct Culler<'a> {
    pub speed: &'a Speed,
    pub frustum: Frustum,
    /// What the frustum was first made from.
    pub view_projection: Mat4,
    /// A second frustum that cells must lie in.
    pub second_frustum: Option<Frustum>,
    /// In a shadow map: what can shade the camera's view, and what can shade its reflection.
    pub casters: Option<&'a [Frustum; 2]>,
    /// The world plane below which nothing is drawn.
    pub clip_plane: Vec4,
    /// Whether triangles may be clipped there too, and not only whole cells left out.
    pub clips_triangles: bool,
    pub horizon: Option<&'a Horizon>,
    /// The cells whose ground is seen, if tufts are to be culled with that and not by the horizon.
    pub seen_ground: Option<&'a SeenGround>,
    /// Whether the depth buffer cannot say what is hidden: surfaces are lines, or culling is held at another view.
    pub see_through: bool,
}

impl<'a> Culler<'a> {
    /// Keeps all that a matrix projects onto the screen.
    pub fn new(speed: &'a Speed, view_projection: Mat4) -> Self {
        Self {
            speed,
            frustum: Frustum::new(view_projection, ScreenRect::WHOLE),
            view_projection,
            second_frustum: None,
            casters: None,
            clip_plane: NO_CLIP,
            clips_triangles: false,
            horizon: None,
            seen_ground: None,
            see_through: false,
        }
    }

    /// False only if the box lies outside the view.
    pub fn frames(&self, bounds: Bounds) -> bool {
        let inside = self.frustum.may_see(bounds)
            && reaches(bounds, self.clip_plane)
            && self.second_frustum.is_none_or(|second| second.may_see(bounds))
            && self
                .casters
                .is_none_or(|either| either.iter().any(|frustum| frustum.may_see(bounds)));
        inside || !self.speed.frustum_culling
    }

    /// False only if the box cannot show.
    pub fn may_see(&self, bounds: Bounds) -> bool {
        self.frames(bounds) && !self.horizon.is_some_and(|horizon| horizon.hides(bounds))
    }
}

/// The cells that may show. The vector is kept, so that a frame allocates nothing.
#[derive(Default)]
pub struct Visible {
    /// The distance and the number of each.
    cells: Vec<(f32, usize)>,
}

impl Visible {
    /// Keeps the numbers of the boxes that may show, nearest first.
    pub fn gather(&mut self, view: &View, culler: &Culler, boxes: impl Iterator<Item = Bounds>) {
        self.gather_among(view, culler, boxes.enumerate());
    }

    /// The same for boxes that come with their numbers.
    pub fn gather_among(&mut self, view: &View, culler: &Culler, boxes: impl Iterator<Item = (usize, Bounds)>) {
        self.cells.clear();
        for (number, bounds) in boxes {
            if culler.may_see(bounds) {
                self.cells.push((bounds.centre().distance(view.eye), number));
            }
        }
        if culler.speed.near_cells_first {
            self.cells
                .sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
    }

    pub fn numbers(&self) -> impl ExactSizeIterator<Item = usize> {
        self.cells.iter().map(|&(_, number)| number)
    }
}

/// Sorts things into square cells by their positions. Empty cells are left out.
pub fn in_cells<T>(items: Vec<T>, cell_size: f32, position: impl Fn(&T) -> Vec3) -> Vec<Vec<T>> {
    let mut cells: BTreeMap<[i32; 2], Vec<T>> = BTreeMap::new();
    for item in items {
        let cell = (position(&item) / cell_size).floor();
        cells.entry([cell.x as i32, cell.z as i32]).or_default().push(item);
    }
    cells.into_values().collect()
}
