//! A boulder and a snowman.

use crate::land::random::Random;
use crate::mesh::{Face, Material, Mesh, circle};
use crate::noise::solid;
use crate::sky::{FACES, direction};
use glam::{Quat, Vec2, Vec3, Vec3Swizzles};

/// The bark of trees, twigs and logs.
pub const BARK: Material = ("bark", "Kd 1 1 1\nmap_Kd ../textures/bark.jpg");
const STONE: Material = ("stone", "Kd 1 1 1\nmap_Kd ../textures/rock.jpg");
const SNOW: Material = ("snow", "Kd 0.93 0.95 0.98");
const COAL: Material = ("coal", "Kd 0.08 0.08 0.09");
const FELT: Material = ("felt", "Kd 0.16 0.16 0.19");
const CARROT: Material = ("carrot", "Kd 0.95 0.47 0.12");
const WOOL: Material = ("wool", "Kd 0.76 0.15 0.14");

/// A boulder 2 m across: a cube's grid pushed out to the nearest of many random cleavage planes.
pub fn boulder() -> Mesh {
    const CELLS: usize = 10;
    let random = &mut Random::new(14);
    let planes: Vec<Vec3> = (0..16)
        .map(|n| {
            let elevation = (n as f32 / 7.7 - 0.98).asin().to_degrees();
            direction(137.5 * n as f32 + random.between(-25.0, 25.0), elevation) / random.between(0.72, 0.96)
        })
        .collect();
    let point = |towards: Vec3| -> Vec3 {
        let radius = planes
            .iter()
            .map(|plane| plane.dot(towards).max(0.0).powi(60))
            .sum::<f32>()
            .powf(-1.0 / 60.0);
        let weathered = towards * (radius + 0.035 * solid(1, towards * 3.0) + 0.018 * solid(2, towards * 7.0));
        weathered * Vec3::new(1.05, 0.8, 0.88) + Vec3::new(0.15 * weathered.y, 0.42, 0.0)
    };
    let mut faces: Vec<Face> = Vec::new();
    for (_, [middle, right, down]) in FACES {
        for cell in 0..CELLS * CELLS {
            let quad = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| {
                let offset = Vec2::new((cell % CELLS + x) as f32, (cell / CELLS + y) as f32) / CELLS as f32 * 2.0 - 1.0;
                point((middle + right * offset.x - down * offset.y).normalize())
            });
            // The texture is projected along the axis nearest the normal, so its seams follow the facets' edges.
            let normal = (quad[2] - quad[0]).cross(quad[3] - quad[1]).abs();
            let project = |position: Vec3| [position.zy(), position.xz(), position.xy()][normal.max_position()] * 0.4;
            faces.push(quad.map(|position| (position, project(position))).to_vec());
        }
    }
    let mut mesh = Mesh::default();
    mesh.surface(STONE, faces);
    mesh
}

/// A hat standing on `base`, tipped to one side.
fn hat(mesh: &mut Mesh, base: Vec3) {
    let tilt = Quat::from_rotation_z(-0.16) * Quat::from_rotation_x(-0.1);
    let mut turn = |material: Material, profile: &[(f32, f32)]| {
        let ring = |&(radius, height): &(f32, f32)| -> Vec<Vec3> {
            circle(18)
                .map(|round| base + tilt * Vec3::new(round.y * radius, height, round.x * radius))
                .collect()
        };
        mesh.skin(material, &profile.iter().map(ring).collect::<Vec<_>>(), |_, _| Vec2::ZERO);
    };
    let brim: [(f32, f32); 5] = [(0.0, 0.0), (0.22, 0.0), (0.235, 0.014), (0.22, 0.028), (0.14, 0.028)];
    turn(FELT, &[brim, [(0.132, 0.03), (0.145, 0.22), (0.142, 0.234), (0.13, 0.24), (0.0, 0.24)]].concat());
    turn(WOOL, &[(0.13, 0.02), (0.142, 0.026), (0.144, 0.07), (0.13, 0.076)]);
}

/// A scarf wound twice round the neck, with two ends lying on the chest.
fn scarf(mesh: &mut Mesh, chest: Vec3, chest_radius: f32) {
    let coil = |step: usize| -> (Vec3, f32) {
        let along = step as f32 / 32.0;
        let centre = direction(40.0 + 720.0 * along, 0.0) * (0.205 - 0.045 * along) + Vec3::Y * (1.17 + 0.09 * along);
        (centre, if step.is_multiple_of(32) { 0.0 } else { 0.042 })
    };
    mesh.tube(WOOL, &(0..=32).map(coil).collect::<Vec<_>>(), 8);
    for (azimuth, lowest) in [(32.0, -8.0), (58.0, 10.0)] {
        let ring = |step: usize| -> Vec<Vec3> {
            let along = step.min(6) as f32 / 6.0;
            let out = direction(45.0 + (azimuth - 45.0) * along.sqrt(), 54.0 + (lowest - 54.0) * along);
            let across = out.cross(Vec3::Y).normalize();
            let size: f32 = if step == 7 { 0.0 } else { 1.0 };
            circle(8)
                .map(|round| {
                    chest + out * (chest_radius + 0.016 + 0.018 * size * round.x) + across * 0.058 * size * round.y
                })
                .collect()
        };
        mesh.skin(WOOL, &(0..=7).map(ring).collect::<Vec<_>>(), |_, _| Vec2::ZERO);
    }
}

/// A snowman 1.8 m tall, facing +z.
pub fn snowman() -> Mesh {
    let mut mesh = Mesh::default();
    let balls: [(Vec3, f32); 3] = [(Vec3::Y * 0.33, 0.46), (Vec3::Y * 0.91, 0.33), (Vec3::Y * 1.39, 0.225)];
    for (centre, radius) in balls {
        mesh.ball(SNOW, centre, 21, |out| radius * (1.0 + 0.035 * solid(3, out * 2.6 + centre * 9.0)));
    }
    let [belly, chest, head] = balls;
    let eyes = [-21.0, 21.0].map(|azimuth| (head, azimuth, 17.0, 0.024));
    let mouth = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|n: f32| (head, 14.0 * n, -25.0 + 2.6 * n * n, 0.015));
    let buttons = [(chest, 0.0, 22.0, 0.027), (chest, 0.0, -4.0, 0.027), (belly, 0.0, 33.0, 0.03)];
    for ((centre, radius), azimuth, elevation, size) in eyes.into_iter().chain(mouth).chain(buttons) {
        let spot = centre + direction(azimuth, elevation) * radius;
        mesh.ball(COAL, spot, 6, |out| size * (1.0 + 0.2 * solid(4, out * 2.0 + spot * 50.0)));
    }
    let carrot = [(0.19, 0.036), (0.28, 0.03), (0.37, 0.017), (0.44, 0.0)];
    mesh.tube(CARROT, &carrot.map(|(out, radius)| (head.0 + Vec3::new(0.0, -0.12 * out * out, out), radius)), 8);
    for (side, lift) in [(1.0, 0.75), (-1.0, 0.35)] {
        let at = |out: f32, up: f32, forward: f32| Vec3::new(side * (0.27 + out), 1.0 + lift * out + up, forward);
        let wrist = at(0.42, 0.0, 0.07);
        mesh.tube(
            BARK,
            &[
                (at(0.0, 0.0, 0.0), 0.022),
                (at(0.24, -0.05, 0.02), 0.018),
                (wrist, 0.015),
                (at(0.6, 0.0, 0.08), 0.0),
            ],
            5,
        );
        for spread in [-1.0, 1.0] {
            mesh.tube(
                BARK,
                &[(wrist, 0.012), (at(0.47, 0.06 * spread, 0.09), 0.01), (at(0.55, 0.11 * spread, 0.1), 0.0)],
                4,
            );
        }
    }
    hat(&mut mesh, Vec3::new(0.025, 1.562, -0.015));
    scarf(&mut mesh, chest.0, chest.1);
    mesh
}
