//! Which direction each texel of a cube map looks in, as the OpenGL specification lays it down.

use crate::land::parallel;
use glam::{Vec2, Vec3, Vec4};
use image::RgbaImage;

/// The face at +X.
pub const RIGHT: usize = 0;
/// The face at −X.
pub const LEFT: usize = 1;
/// The face at +Y.
pub const TOP: usize = 2;
/// The face at −Y.
pub const BOTTOM: usize = 3;
/// The face at +Z.
pub const FRONT: usize = 4;
/// The face at −Z.
pub const BACK: usize = 5;
pub const NAMES: [&str; 6] = ["right", "left", "top", "bottom", "front", "back"];

/// For each face: its centre, then the directions in which its picture runs across and down.
const AXES: [[Vec3; 3]; 6] = [
    [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y],
    [Vec3::NEG_X, Vec3::Z, Vec3::NEG_Y],
    [Vec3::Y, Vec3::X, Vec3::Z],
    [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z],
    [Vec3::Z, Vec3::X, Vec3::NEG_Y],
    [Vec3::NEG_Z, Vec3::NEG_X, Vec3::NEG_Y],
];

/// The point on the cube for a place on a face. Places run from (−1, −1) at the top left to (1, 1).
pub fn direction(face: usize, place: Vec2) -> Vec3 {
    let [centre, across, down] = AXES[face];
    centre + across * place.x + down * place.y
}

/// The place on a face for a direction that points at it.
pub fn place(face: usize, direction: Vec3) -> Vec2 {
    let [centre, across, down] = AXES[face];
    Vec2::new(direction.dot(across), direction.dot(down)) / direction.dot(centre)
}

pub fn face_towards(direction: Vec3) -> usize {
    let axis = direction.abs().max_position();
    2 * axis + usize::from(direction[axis] < 0.0)
}

/// The colour at a place on a face, in 0..255.
pub fn texel(face: &RgbaImage, place: Vec2) -> Vec4 {
    let point = (place + 1.0) / 2.0 * Vec2::new(face.width() as f32, face.height() as f32);
    colour(face, (point.x as u32).min(face.width() - 1), (point.y as u32).min(face.height() - 1))
}

/// The colour of a pixel, in 0..255.
pub fn colour(picture: &RgbaImage, x: u32, y: u32) -> Vec4 {
    Vec4::from_array(picture.get_pixel(x, y).0.map(f32::from))
}

/// Paints a face in parallel from a function of the place on it.
pub fn paint(side: u32, colour: impl Fn(Vec2) -> Vec4 + Sync) -> RgbaImage {
    let mut face = RgbaImage::new(side, side);
    parallel::fill_rows(&mut face, 4 * side as usize, &|y, row| {
        for (x, pixel) in row.chunks_exact_mut(4).enumerate() {
            let place = (Vec2::new(x as f32, y as f32) + 0.5) * 2.0 / side as f32 - 1.0;
            pixel.copy_from_slice(&(colour(place) + 0.5).to_array().map(|channel| channel as u8));
        }
    });
    face
}
