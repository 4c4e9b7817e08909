//! An open timber shelter, 5 m along its ridge (x), 4 m across and 3.6 m high.

use crate::land::random::Random;
use crate::mesh::{Material, Mesh, circle};
use crate::props::BARK;
use crate::wood::BOARDS;
use glam::{Vec2, Vec3};

const TIMBER: Material = ("timber", "Kd 1 1 1\nmap_Kd ../textures/planks.jpg");
const SAWN: Material = ("sawn", "Kd 0.8 0.66 0.46");
/// The roof's fall per metre.
const PITCH: f32 = 0.62;
/// The posts stand this far from the middle in x and z, and end at this height.
const POST: Vec3 = Vec3::new(2.0, 2.24, 1.5);

/// The height of the middle of the roof slab, rounded over the ridge.
fn roof_height(z: f32) -> f32 {
    3.61 - PITCH * z.hypot(0.1)
}

/// One closed slab with rounded edges, finely divided so that snow can lie on it.
fn roof(mesh: &mut Mesh) {
    // Places from edge to edge, with the share of the full thickness at each.
    let stations = |half: f32, inner: &[f32]| -> Vec<(f32, f32)> {
        let side: Vec<(f32, f32)> = inner
            .iter()
            .map(|&out| (out, 1.0))
            .chain([(half - 0.06, 1.0), (half - 0.018, 0.7), (half, 0.0)])
            .collect();
        side.iter()
            .rev()
            .map(|&(out, share)| (-out, share))
            .chain([(0.0, 1.0)])
            .chain(side.iter().copied())
            .collect()
    };
    let across = stations(2.0, &[0.08, 0.22, 0.55, 0.9, 1.25, 1.55, 1.8]);
    let under = across[1..across.len() - 1].iter().map(|&(z, share)| (z, -share));
    let section: Vec<(f32, f32)> = across
        .iter()
        .rev()
        .copied()
        .chain(under)
        .map(|(z, share)| (-z, share))
        .collect();
    let ring = |&(x, thickness): &(f32, f32)| -> Vec<Vec3> {
        section
            .iter()
            .map(|&(z, share)| Vec3::new(x, roof_height(z) + 0.055 * share * thickness, z))
            .collect()
    };
    let rings: Vec<Vec<Vec3>> = stations(2.5, &[0.5, 1.0, 1.5, 1.95, 2.28]).iter().map(ring).collect();
    mesh.skin(TIMBER, &rings, |ring, side| {
        Vec2::new(rings[ring][0].x * 0.8, section[side % section.len()].0 * 0.48)
    });
}

/// A chamfered beam, cut from one board of the texture.
fn beam(mesh: &mut Mesh, from: Vec3, to: Vec3, width: f32, depth: f32) {
    const CHAMFER: f32 = 0.012;
    let along = (to - from).normalize();
    let sideways = Vec3::Y.cross(along).normalize_or(Vec3::X);
    let ring = |(centre, size): (Vec3, f32)| -> Vec<Vec3> {
        let corners = circle(8).map(|round| {
            let round = Vec2::from_angle(22.5_f32.to_radians()).rotate(round);
            (round.signum() * (Vec2::new(width, depth) / 2.0 - CHAMFER) + round.round() * CHAMFER) * size
        });
        corners
            .map(|corner| centre + sideways * corner.x + along.cross(sideways) * corner.y)
            .collect()
    };
    let spine = [
        (from, 0.0),
        (from, 0.85),
        (from + along * CHAMFER, 1.0),
        (to - along * CHAMFER, 1.0),
        (to, 0.85),
        (to, 0.0),
    ];
    let board: f32 = ((from + to).dot(Vec3::new(3.1, 5.3, 7.7)).abs() as usize % BOARDS) as f32;
    mesh.skin(TIMBER, &spine.map(ring), |ring, side| {
        let across: f32 = [0.15, 0.2, 0.8, 0.85, 0.25, 0.2, 0.8, 0.85][side % 8];
        Vec2::new((board + across) / BOARDS as f32, if ring < 3 { 0.0 } else { from.distance(to) * 0.5 })
    });
}

fn frame(mesh: &mut Mesh) {
    for z in [-POST.z, POST.z] {
        beam(mesh, Vec3::new(-2.35, POST.y + 0.08, z), Vec3::new(2.35, POST.y + 0.08, z), 0.17, 0.18);
        for x in [-POST.x, POST.x] {
            let knee = Vec3::new(x, 1.6, z);
            beam(mesh, knee.with_y(-0.4), knee.with_y(POST.y), 0.19, 0.19);
            beam(mesh, knee, Vec3::new(x * 0.65, POST.y + 0.06, z), 0.09, 0.11);
            beam(mesh, knee, Vec3::new(x, POST.y + 0.06, z * 0.55), 0.09, 0.11);
        }
        for x in [-2.3, -1.38, -0.46, 0.46, 1.38, 2.3] {
            let eave = 1.9 * z.signum();
            beam(mesh, Vec3::new(x, roof_height(eave) - 0.15, eave), Vec3::new(x, 3.43, 0.01 * z), 0.08, 0.15);
        }
    }
    beam(mesh, Vec3::new(-2.42, 3.3, 0.0), Vec3::new(2.42, 3.3, 0.0), 0.13, 0.18);
    for x in [-POST.x, POST.x] {
        beam(mesh, Vec3::new(x, POST.y + 0.1, -1.7), Vec3::new(x, POST.y + 0.1, 1.7), 0.15, 0.17);
        beam(mesh, Vec3::new(x, POST.y + 0.1, 0.0), Vec3::new(x, 3.3, 0.0), 0.12, 0.12);
    }
}

fn bench(mesh: &mut Mesh) {
    for (y, z, width, depth) in [
        (0.46, -0.75, 0.2, 0.05),
        (0.46, -0.96, 0.2, 0.05),
        (0.7, -1.09, 0.04, 0.14),
        (0.9, -1.12, 0.04, 0.14),
    ] {
        beam(mesh, Vec3::new(-1.6, y, z), Vec3::new(0.5, y, z), width, depth);
    }
    for x in [-1.4, 0.3] {
        beam(mesh, Vec3::new(x, -0.2, -0.72), Vec3::new(x, 0.43, -0.72), 0.08, 0.08);
        beam(mesh, Vec3::new(x, -0.2, -1.04), Vec3::new(x, 0.98, -1.18), 0.08, 0.08);
        beam(mesh, Vec3::new(x, 0.39, -1.12), Vec3::new(x, 0.39, -0.68), 0.06, 0.08);
    }
}

fn log_pile(mesh: &mut Mesh) {
    let random = &mut Random::new(21);
    for (row, place) in (0..4).flat_map(|row| (0..5 - row).map(move |place| (row as f32, place as f32))) {
        let middle = Vec3::new(0.85 + 0.23 * (place + row / 2.0), 0.08 + 0.19 * row, random.between(-0.6, -0.45));
        let radius = random.between(0.1, 0.122);
        mesh.tube(BARK, &[-0.55, 0.55].map(|z| (middle + Vec3::Z * z, radius)), 8);
        // The pale wood is a closed core that stands out of the bark at both ends.
        let core = [(-0.566, 0.0), (-0.565, 0.85), (-0.55, 0.98), (0.55, 0.98), (0.565, 0.85), (0.566, 0.0)];
        mesh.tube(SAWN, &core.map(|(z, share)| (middle + Vec3::Z * z, radius * share * 0.93)), 8);
    }
}

/// The shelter with its bench and firewood.
pub fn shelter() -> Mesh {
    let mut mesh = Mesh::default();
    roof(&mut mesh);
    mesh.coarse_normals = true;
    [frame, bench, log_pile].iter().for_each(|part| part(&mut mesh));
    mesh
}
