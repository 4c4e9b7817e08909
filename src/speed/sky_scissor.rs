//! The part of the screen where the sky can show. Below the horizon's lowest point, the ground covers all of it.

use super::{culling::Culler, frustum::ScreenRect, scissor};
use crate::common::{Bounds, Pass, View};
use glam::Vec2;

/// The screen is tested in so many tiles, across and up.
const COLUMNS: u32 = 8;
const ROWS: u32 = 24;

/// The screen, less those rows of tiles at its foot whose piece of the far plane lies behind hills. It is
/// `None` for a view that has no horizon of its own.
pub fn rect(view: &View, culler: &Culler) -> Option<ScreenRect> {
    let horizon = culler.horizon.filter(|_| view.pass == Pass::Main)?;

    let to_ray = view.clip_to_direction();
    let forward = -view.view.row(2).truncate();
    let on_screen =
        |column: u32, row: u32| 2.0 * Vec2::new(column as f32 / COLUMNS as f32, row as f32 / ROWS as f32) - 1.0;
    let on_far_plane = |(column, row): (u32, u32)| {
        let ray = to_ray.project_point3(on_screen(column, row).extend(1.0));
        view.eye + ray * view.depth_range.y / ray.dot(forward)
    };
    let is_hidden = |column: u32, row: u32| {
        let corners = [(column, row), (column + 1, row), (column, row + 1), (column + 1, row + 1)];
        horizon.hides(Bounds::around(corners.map(on_far_plane)))
    };

    let covered = (0..ROWS)
        .take_while(|&row| (0..COLUMNS).all(|column| is_hidden(column, row)))
        .count();
    Some(ScreenRect { min: on_screen(0, covered as u32), ..ScreenRect::WHOLE })
}

/// Runs `draw` inside such a rectangle. Without one, it leaves a reflection's own scissor as it is.
pub fn within(view: &View, rect: Option<ScreenRect>, draw: impl FnOnce()) {
    match rect {
        Some(rect) => scissor::within(view, rect, draw),
        None => draw(),
    }
}
