//! Polygons that a fan of triangles would not cover rightly.

use earcut::{Earcut, utils3d};
use glam::{Vec2, Vec3};

/// The triangles of a concave polygon, by its corners' numbers and facing its way. `None` for any other polygon.
pub fn cut_if_concave(corners: &[Vec3]) -> Option<Vec<[usize; 3]>> {
    let relative: Vec<[f32; 3]> = corners
        .iter()
        .map(|&corner| (corner - corners[0]).to_array())
        .collect();
    let mut flat: Vec<[f32; 2]> = Vec::new();
    // In its own plane, the polygon runs anticlockwise.
    utils3d::project3d_to_2d(&relative, relative.len(), &mut flat).then_some(())?;
    let turns_back = |triangle: [usize; 3]| -> bool {
        let [a, b, c]: [Vec2; 3] = triangle.map(|corner| flat[corner].into());
        (b - a).perp_dot(c - a) < 0.0
    };
    if !flat.as_flattened().iter().all(|value| value.is_finite())
        || !(2..flat.len()).any(|last| turns_back([0, last - 1, last]))
    {
        return None;
    }
    let mut indices: Vec<usize> = Vec::new();
    Earcut::new().earcut(flat.iter().copied(), &[], &mut indices);
    let facing = |&[a, b, c]: &[usize; 3]| -> [usize; 3] { if turns_back([a, b, c]) { [a, c, b] } else { [a, b, c] } };
    (!indices.is_empty()).then(|| indices.as_chunks::<3>().0.iter().map(facing).collect())
}
