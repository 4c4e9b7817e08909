//! The outskirts' mesh: square rings round the map, each with fewer vertices than the last, stitched together.

use crate::land::Land;
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec3Swizzles};
use std::collections::BTreeMap;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    normal: Vec3,
}

/// The indices of the triangles in each sector, by its band and its place round that.
pub type Sectors = BTreeMap<(u32, u32), Vec<u32>>;

/// A ring's corners, anticlockwise from above, in half sides.
const CORNERS: [Vec2; 5] = [Vec2::NEG_ONE, Vec2::new(-1.0, 1.0), Vec2::ONE, Vec2::new(1.0, -1.0), Vec2::NEG_ONE];
/// The vertices along one side of an outer ring, at the highest quality.
const OUTER_SIDE: f32 = 110.0;
/// The sectors round one band of rings.
const PLACES: usize = 48;
/// How far in from the map's rim and how far under its ground the first two rings lie, in samples.
const GUTTER: [(f32, f32); 2] = [(7.0, 1.5), (2.0, 3.0)];

/// Rings from just under the rim of `map` out to that of `outer`.
pub fn lay(map: &Land, outer: &Land, fineness: f32) -> (Vec<Vertex>, Sectors) {
    let longest = map.size.xz().max_element();
    let shortest = map.size.xz().min_element();
    let most = map.height_map.span().max_element() as u32;
    let fewest = ((OUTER_SIDE * fineness) as u32).min(most).max(4);

    // A terrain with levels of detail strays from its rim. A gutter tucked in under it shows through any crack.
    let sample = longest / most.min(4 * fewest) as f32;
    let mut vertices = Vec::new();
    let mut sectors = Sectors::new();
    let [lip, mut inner] = GUTTER.map(|(inwards, down)| {
        let first = vertices.len();
        let ring = add_ring(&mut vertices, map, outer, -(inwards * sample).min(0.2 * shortest), fewest);
        for vertex in &mut vertices[first..] {
            vertex.position.y -= down * sample;
        }
        ring
    });
    stitch(&mut sectors, 0, &lip, &inner);

    // The next ring overlaps the rim a little.
    let mut side = most.min(4 * fewest).max(fewest);
    let mut out = -0.25 * sample;
    while out < (outer.size.x - shortest) / 2.0 {
        let ring = add_ring(&mut vertices, map, outer, out, side);
        let band = (5.0 * (1.0 + 2.0 * out / longest).log2()) as u32;
        stitch(&mut sectors, band, &inner, &ring);

        // The next one lies as far off as its vertices lie apart, so that triangles keep their shape.
        side = (side * 2 / 3).max(fewest);
        out += (longest + 2.0 * out) / side as f32;
        inner = ring;
    }
    (vertices, sectors)
}

/// Adds the ring that lies `out` from the map's rim, and returns its indices, with the first again last.
fn add_ring(vertices: &mut Vec<Vertex>, map: &Land, outer: &Land, out: f32, side: u32) -> Vec<u32> {
    let first = vertices.len() as u32;
    let half = map.size.xz() / 2.0;
    let outer_sample = outer.size.x / outer.height_map.span().x;

    for number in 0..4 * side {
        let corner = (number / side) as usize;
        let along = CORNERS[corner].lerp(CORNERS[corner + 1], (number % side) as f32 / side as f32);
        let point = map.origin.xz() + half + along * (half + out);

        // The outer land is coarser, so the map's own rim gives way to it over a few samples.
        let share = (out / (2.0 * outer_sample)).clamp(0.0, 1.0);
        let [near, far] = [map, outer].map(|land| land.nearest_normal(point).extend(land.height_at(point)));
        let blend = near.lerp(far, share);
        vertices.push(Vertex {
            position: Vec3::new(point.x, blend.w, point.y),
            normal: blend.truncate(),
        });
    }
    (first..first + 4 * side).chain([first]).collect()
}

/// Fills the gap between two rings. Each triangle takes a step along whichever of them has got less far round.
fn stitch(sectors: &mut Sectors, band: u32, inner: &[u32], outer: &[u32]) {
    let [inner_steps, outer_steps] = [inner, outer].map(|ring| ring.len() - 1);
    let (mut on_inner, mut on_outer) = (0, 0);

    while on_inner < inner_steps || on_outer < outer_steps {
        let place = (PLACES * on_outer / outer_steps).min(PLACES - 1) as u32;
        let sector = sectors.entry((band, place)).or_default();
        sector.extend([inner[on_inner], outer[on_outer]]);

        if (on_inner + 1) * outer_steps <= (on_outer + 1) * inner_steps {
            on_inner += 1;
            sector.push(inner[on_inner]);
        } else {
            on_outer += 1;
            sector.push(outer[on_outer]);
        }
    }
}
