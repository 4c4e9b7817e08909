//! Equirectangular pictures: longitude across, latitude down.

use super::geometry;
use glam::{Vec2, Vec3, Vec4};
use image::RgbaImage;
use std::f32::consts::{PI, TAU};

/// Faces are kept within a size that every driver in use accepts.
const MAX_SIDE: u32 = 2048;

/// The faces of a panorama. Its middle lies towards −Z, and in a right-handed world it is not mirrored.
pub fn to_faces(panorama: &RgbaImage) -> [RgbaImage; 6] {
    let side: u32 = (panorama.width() / 4).clamp(1, MAX_SIDE);
    std::array::from_fn(|face| geometry::paint(side, |place| sample(panorama, geometry::direction(face, place))))
}

/// Bilinear, wrapping round in longitude.
fn sample(panorama: &RgbaImage, direction: Vec3) -> Vec4 {
    let width = panorama.width() as i32;
    let height = panorama.height() as i32;
    let place = Vec2::new(0.5 + direction.x.atan2(-direction.z) / TAU, direction.normalize().y.acos() / PI);
    let point = place * Vec2::new(width as f32, height as f32) - 0.5;
    let corner = point.floor();
    let weight = point - point.floor();
    let along = |row: i32| -> Vec4 {
        let at =
            |column: i32| geometry::colour(panorama, column.rem_euclid(width) as u32, row.clamp(0, height - 1) as u32);
        at(corner.x as i32).lerp(at(corner.x as i32 + 1), weight.x)
    };
    along(corner.y as i32).lerp(along(corner.y as i32 + 1), weight.y)
}
