//! Moving the camera with keys and by dragging.

use super::window::physical_keys;
use crate::land::Land;
use crate::scene::Camera;
use glam::{Vec2, Vec3, Vec3Swizzles};
use imgui::Ui;
use std::collections::HashMap;
use winit::keyboard::KeyCode;

/// How much faster it flies with Shift.
const HURRY: f32 = 5.0;
/// How far the keys turn it in a second, in degrees.
const TURN_SPEED: f32 = 70.0;
/// How near to straight up or down it can be turned, in degrees.
const STEEPEST: f32 = 89.0;

/// The keys that steer, by their position, so that they lie together on any layout.
#[derive(Default)]
pub struct Flight {
    /// Each with whether Ctrl or Alt was down when it was pressed, which holds until it is released.
    held: HashMap<KeyCode, bool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Steering {
    /// Right, up and forward, in multiples of the camera's speed.
    pub travel: Vec3,
    /// Right and up, in degrees a second.
    pub turn: Vec2,
}

impl Flight {
    pub fn is_steering(&self) -> bool {
        !self.held.is_empty()
    }

    /// What the keys ask for in this frame. With `fast_diagonals`, two keys at once add up. With a
    /// `clicker`, Page Up and Page Down are not for flying.
    pub fn follow(&mut self, ui: &Ui, fast_diagonals: bool, clicker: bool) -> Steering {
        let io = ui.io();
        let is_modified = io.key_ctrl || io.key_alt || io.key_super;
        self.held = physical_keys::down(ui)
            .filter(|key| !clicker || !matches!(key, KeyCode::PageUp | KeyCode::PageDown))
            .map(|key| (key, *self.held.get(&key).unwrap_or(&is_modified)))
            .collect();

        let resolution = if io.key_shift { HURRY } else { 1.0 };
        let wishes: Vec<Steering> = self
            .held
            .iter()
            .map(|(&key, &modified)| steering(key, modified))
            .collect();
        let travel: Vec3 = wishes.iter().map(|wish| wish.travel).sum();
        Steering {
            travel: resolution * if fast_diagonals { travel } else { travel.normalize_or_zero() },
            turn: wishes.iter().map(|wish| wish.turn).sum::<Vec2>() * TURN_SPEED,
        }
    }
}

/// With Ctrl or Alt the arrows turn, and the letters are left to shortcuts.
fn steering(key: KeyCode, modified: bool) -> Steering {
    use KeyCode::*;
    let travel = |travel: Vec3| Steering { travel, ..Steering::default() };
    let turn = |turn: Vec2| Steering { turn, ..Steering::default() };
    match (key, modified) {
        (KeyW | ArrowUp, false) => travel(Vec3::Z),
        (KeyS | ArrowDown, false) => travel(Vec3::NEG_Z),
        (KeyD | ArrowRight, false) => travel(Vec3::X),
        (KeyA | ArrowLeft, false) => travel(Vec3::NEG_X),
        (KeyE | PageUp, false) => travel(Vec3::Y),
        (KeyQ | PageDown, false) => travel(Vec3::NEG_Y),
        (Numpad8 | ArrowUp, _) => turn(Vec2::Y),
        (Numpad2 | ArrowDown, _) => turn(Vec2::NEG_Y),
        (Numpad6 | ArrowRight, _) => turn(Vec2::X),
        (Numpad4 | ArrowLeft, _) => turn(Vec2::NEG_X),
        _ => Steering::default(),
    }
}

/// Turns the camera right and up on the spot, never over the top.
pub fn turn(camera: &mut Camera, degrees: Vec2) {
    let ahead = camera.forward();
    // Looking straight up or down, north is at the top of the picture.
    let bearing: f32 = if ahead.xz().length() > 1e-5 { ahead.x.atan2(-ahead.z) } else { 0.0 };
    let pitch: f32 = (ahead.y.clamp(-1.0, 1.0).asin().to_degrees() + degrees.y)
        .clamp(-STEEPEST, STEEPEST)
        .to_radians();
    let (east, north) = (bearing + degrees.x.to_radians()).sin_cos();
    // A target close to a distant eye would have too few digits left to give a direction.
    let reach = camera.eye.distance(camera.target).max(0.1 * camera.eye.length());
    camera.target = camera.eye + reach * Vec3::new(east * pitch.cos(), pitch.sin(), -north * pitch.cos());
}

/// Moves the camera right, up and forward.
pub fn travel(camera: &mut Camera, distance: Vec3) {
    let right = camera.view().row(0).truncate();
    shift(camera, right * distance.x + Vec3::Y * distance.y + camera.forward() * distance.z);
}

/// Swings the camera round a point as if the land were being dragged, never over the top.
pub fn orbit(camera: &mut Camera, pivot: Vec3, degrees: Vec2) {
    let before = camera.view();
    turn(camera, degrees);

    // The pivot stays where it is in the picture.
    let seen = before.transform_vector3(pivot - camera.eye);
    shift(camera, pivot - camera.view().transpose().transform_vector3(seen) - camera.eye);
}

pub fn keep_clear(camera: &mut Camera, land: &Land) {
    if let Some(ground) = camera.ground_under(land).filter(|_| camera.clearance > 0.0) {
        shift(camera, Vec3::Y * (ground + camera.clearance - camera.eye.y).max(0.0));
    }
}

fn shift(camera: &mut Camera, offset: Vec3) {
    let eye = camera.eye + offset;
    let target = camera.target + offset;
    // A scene file could not hold a camera beyond this.
    if eye != target && eye.abs().max(target.abs()).max_element() <= 1e7 {
        (camera.eye, camera.target) = (eye, target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::grid::Grid;

    fn facing_north() -> Camera {
        Camera {
            eye: Vec3::new(5.0, 1.0, 5.0),
            target: Vec3::new(5.0, 1.0, 0.0),
            ..Camera::default()
        }
    }

    #[test]
    fn turning_goes_right_and_stops_short_of_the_zenith() {
        let mut camera = facing_north();
        turn(&mut camera, Vec2::new(90.0, 0.0));
        assert!(camera.forward().abs_diff_eq(Vec3::X, 1e-5));
        turn(&mut camera, Vec2::new(0.0, 500.0));
        assert!(camera.forward().y > 0.999 && camera.forward().x > 0.01);
    }

    #[test]
    fn an_orbit_keeps_its_distance_and_its_pivot_in_view() {
        let mut camera = facing_north();
        let pivot = camera.target;
        orbit(&mut camera, pivot, Vec2::new(90.0, -30.0));
        assert!((camera.eye + 5.0 * camera.forward()).abs_diff_eq(pivot, 1e-4));
        assert!(camera.eye.x < 1.0 && (camera.eye.y - 3.5).abs() < 1e-4);
    }

    #[test]
    fn travel_follows_the_view_even_straight_down() {
        let mut camera = facing_north();
        travel(&mut camera, Vec3::new(1.0, 2.0, 3.0));
        assert!(camera.eye.abs_diff_eq(Vec3::new(6.0, 3.0, 2.0), 1e-5));
        camera.target = camera.eye - Vec3::Y;
        travel(&mut camera, Vec3::X);
        assert!(camera.eye.abs_diff_eq(Vec3::new(7.0, 3.0, 2.0), 1e-5));
    }

    #[test]
    fn the_ground_lifts_the_camera_only_over_the_map_and_with_a_clearance() {
        let (height_map, size) = (Grid::from_fn(2, 2, |_, _| 0.5), Vec3::splat(10.0));
        let land = Land::new(height_map, Vec3::ZERO, size);
        let height = |mut camera: Camera| -> f32 {
            keep_clear(&mut camera, &land);
            camera.eye.y
        };
        assert_eq!(height(Camera { clearance: 2.0, ..facing_north() }), 7.0);
        assert_eq!(height(Camera { clearance: 0.0, ..facing_north() }), 1.0);
        assert_eq!(height(Camera { eye: Vec3::new(11.0, 1.0, 5.0), ..facing_north() }), 1.0);
    }
}
