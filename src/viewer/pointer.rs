//! The mouse on the picture: looking round, orbiting, zooming, and what it points at.

use super::flight;
use crate::land::Land;
use crate::scene::Camera;
use glam::{Vec2, Vec3, Vec3Swizzles};
use imgui::{MouseButton, Ui};

/// The share of the way to the ground that is left after one notch of the wheel.
const NOTCH: f32 = 0.85;

#[derive(Clone, Copy)]
enum Drag {
    Look,
    /// It swings the camera round this point.
    Orbit(Vec3),
}

/// Follows the mouse by the cursor's positions, with no grab: raw motion is wild in virtual machines, and no kind of
/// grab works everywhere.
#[derive(Default)]
pub struct Pointer {
    drag: Option<Drag>,
    last: Option<Vec2>,
}

impl Pointer {
    /// Moves the camera as the mouse asks, and says whether the eye has moved. Only a `free` mouse, which nothing else
    /// wants, can begin a drag. With `always_looks` it needs no button.
    pub fn steer(&mut self, ui: &Ui, camera: &mut Camera, land: Option<&Land>, free: bool, always_looks: bool) -> bool {
        let mouse = ui.is_current_mouse_pos_valid().then(|| Vec2::from(ui.io().mouse_pos));
        let moved = mouse
            .zip(std::mem::replace(&mut self.last, mouse))
            .map_or(Vec2::ZERO, |(now, then)| now - then);
        let degrees = moved * Vec2::new(1.0, -1.0) * camera.turn_rate;
        let eye = camera.eye;

        match self.drag {
            _ if degrees == Vec2::ZERO => {}
            Some(Drag::Orbit(pivot)) => flight::orbit(camera, pivot, degrees),
            Some(Drag::Look) => flight::turn(camera, degrees),
            None if free && always_looks => flight::turn(camera, degrees),
            None => {}
        }

        let notches = ui.io().mouse_wheel.clamp(-8.0, 8.0);
        if free && notches != 0.0 {
            let distance = camera.eye.distance(pivot(camera, land)).max(4.0 * camera.near);
            flight::travel(camera, Vec3::Z * distance * (1.0 - NOTCH.powf(notches)));
        }

        let buttons = [MouseButton::Left, MouseButton::Right, MouseButton::Middle];
        match buttons
            .into_iter()
            .find(|&button| free && ui.is_mouse_clicked(button))
        {
            Some(MouseButton::Left) => self.drag = Some(Drag::Look),
            Some(_) => self.drag = Some(Drag::Orbit(pivot(camera, land))),
            None if !buttons.into_iter().any(|button| ui.is_mouse_down(button)) => self.drag = None,
            None => {}
        }
        camera.eye != eye
    }
}

/// What the camera is looking at: the ground in the middle of the view, or else its target.
fn pivot(camera: &Camera, land: Option<&Land>) -> Vec3 {
    land.and_then(|land| ground_along(land, camera.eye, camera.forward()))
        .unwrap_or(camera.target)
}

/// The direction through a place on the picture, which runs from 0 at the top left to 1.
pub fn direction_through(camera: &Camera, place: Vec2, aspect: f32) -> Vec3 {
    let half_height = (0.5 * camera.fov.to_radians()).tan();
    let across = (2.0 * place - 1.0) * Vec2::new(aspect, -1.0) * half_height;
    camera
        .view()
        .transpose()
        .transform_vector3(across.extend(-1.0))
        .normalize()
}

/// Where a ray first goes into the ground of the map, if it does.
pub fn ground_along(land: &Land, start: Vec3, direction: Vec3) -> Option<Vec3> {
    const STEPS: u32 = 1024;

    // The part of the ray that is over the map and within reach of its heights.
    let low = land.map_to_world(Vec2::ZERO, -2.0) - Vec3::Y;
    let high = land.map_to_world(Vec2::ONE, 2.0) + Vec3::Y;
    let (to_low, to_high) = ((low - start) / direction, (high - start) / direction);
    let enters = to_low.min(to_high).max_element().max(0.0);
    let leaves = to_low.max(to_high).min_element();

    let point = |distance: f32| start + direction * distance;
    let is_buried = |distance: f32| point(distance).y < land.height_at(point(distance).xz());
    if leaves <= enters || is_buried(enters) {
        return None;
    }

    // Walk until under the ground, then halve the last stride.
    let stride = (leaves - enters) / STEPS as f32;
    let mut under = (1..=STEPS)
        .map(|step| enters + stride * step as f32)
        .find(|&distance| is_buried(distance))?;
    let mut over = under - stride;
    for _ in 0..12 {
        let middle = over.midpoint(under);
        if is_buried(middle) {
            under = middle;
        } else {
            over = middle;
        }
    }
    Some(point(under))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::grid::Grid;

    #[test]
    fn a_ray_through_the_picture_meets_the_ground_that_shows_there() {
        let height_map = Grid::from_fn(2, 2, |column, _| column as f32);
        let size = Vec3::new(100.0, 20.0, 100.0);
        let land = Land::new(height_map, Vec3::ZERO, size);
        let camera = Camera {
            eye: Vec3::new(40.0, 60.0, 190.0),
            target: Vec3::splat(30.0),
            ..Camera::default()
        };

        let ground = Vec3::new(75.0, 15.0, 40.0);
        let projection = glam::Mat4::perspective_rh_gl(camera.fov.to_radians(), 2.0, 1.0, 500.0);
        let place = (projection * camera.view()).project_point3(ground).xy() * Vec2::new(0.5, -0.5) + 0.5;

        let found = ground_along(&land, camera.eye, direction_through(&camera, place, 2.0));
        assert!(found.unwrap().distance(ground) < 0.01, "{found:?}");
        assert_eq!(ground_along(&land, camera.eye, Vec3::Y), None);
    }
}
