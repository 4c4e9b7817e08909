//! Grows trees and bushes as a few tubes of bark and cards of foliage, textured from `foliage.png`.
//!
//! A card's normals ignore the card and point out of the crown, so a tree shades as a lumpy volume and both sides of
//! a card are lit alike.

use super::random::Random;
use bytemuck::{Pod, Zeroable};
use glam::{Quat, Vec2, Vec3};
use std::f32::consts::TAU;

/// Turning by this angle again and again never repeats a direction.
const GOLDEN_ANGLE: f32 = 2.399_963;
/// The atlas has a tile of foliage for each species, then one of bark.
const BARK_TILE: f32 = 3.0;
/// The openness in the heart of a crown.
const DEEPEST_SHADE: f32 = 0.3;

/// A kind of plant. Its number is its tile in the atlas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Species {
    /// A spruce: whorls of drooping boughs under a pointed leader.
    Conifer,
    /// Lobes of leaves on limbs.
    Broadleaf,
    /// A low mound of sprays.
    Bush,
}

impl Species {
    /// Every species, in the order of the atlas.
    pub const ALL: [Self; 3] = [Self::Conifer, Self::Broadleaf, Self::Bush];
}

/// How many triangles to spend. A seed has the same outline at either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lod {
    /// At most 700 triangles, or 120 for a bush.
    Full,
    /// At most 160 triangles, or 40 for a bush.
    Reduced,
}

impl Lod {
    fn choose<T>(self, full: T, reduced: T) -> T {
        if self == Self::Full { full } else { reduced }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct TreeVertex {
    /// In tree heights from the base, y up.
    pub position: Vec3,
    /// The unit normal to shade with, from either side.
    pub normal: Vec3,
    /// The uv in the atlas, with v = 0 at the picture's bottom.
    pub uv: Vec2,
    /// How freely the wind moves it: 0 is rigid, 1 the tip of a twig.
    pub flex: f32,
    /// Ambient occlusion: 0.3 deep in the crown, 1 outside.
    pub openness: f32,
}

/// Triangles, to be drawn two-sided with an alpha test.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TreeMesh {
    pub vertices: Vec<TreeVertex>,
    pub indices: Vec<u32>,
}

/// Grows a plant of height 1 with its base at the origin. It reaches a little lower, to stand on a slope.
pub fn grow(species: Species, seed: u32, lod: Lod) -> TreeMesh {
    let random = &mut Random::at(seed, species as i32, 0);
    let mut mesh = TreeMesh::default();
    match species {
        Species::Conifer => conifer(&mut mesh, random, lod),
        Species::Broadleaf => broadleaf(&mut mesh, random, lod),
        Species::Bush => bush(&mut mesh, random, lod),
    }
    mesh
}

fn horizontal(angle: f32) -> Vec3 {
    Vec3::new(angle.cos(), 0.0, angle.sin())
}

fn jitter(random: &mut Random) -> Vec3 {
    Vec3::from([(); 3].map(|()| random.between(-1.0, 1.0)))
}

impl TreeMesh {
    fn extend(&mut self, vertices: impl IntoIterator<Item = TreeVertex>, indices: impl IntoIterator<Item = u32>) {
        let first = self.vertices.len() as u32;
        self.indices.extend(indices.into_iter().map(|index| first + index));
        self.vertices.extend(vertices.into_iter().map(|vertex| TreeVertex {
            position: vertex.position.with_y(vertex.position.y.clamp(-0.1, 1.0)),
            normal: vertex.normal.normalize_or(Vec3::Y),
            flex: vertex.flex.clamp(0.0, 1.0),
            openness: vertex.openness.clamp(DEEPEST_SHADE, 1.0),
            ..vertex
        }));
    }

    /// A tube of bark through points with radii.
    fn limb(&mut self, spine: &[(Vec3, f32)], sides: u32) {
        let frame = Quat::from_rotation_arc(Vec3::Y, (spine[spine.len() - 1].0 - spine[0].0).normalize());
        let vertices = spine.iter().enumerate().flat_map(|(ring, &(centre, radius))| {
            (0..=sides).map(move |side| {
                let round = side as f32 / sides as f32;
                let normal = frame * horizontal(-TAU * round);
                TreeVertex {
                    position: centre + normal * radius,
                    normal,
                    // The bark runs up and down in turn, so it needs no wrapping, and keeps clear of the next tile.
                    uv: Vec2::new((BARK_TILE + 0.1 + 0.8 * round) / 4.0, (ring % 2) as f32),
                    flex: 0.5 * centre.with_y(0.0).length() + 0.2 * centre.y * centre.y,
                    openness: 0.8 - 0.8 * centre.y,
                }
            })
        });
        let quads = (0..spine.len() as u32 - 1).flat_map(|ring| (0..sides).map(move |side| ring * (sides + 1) + side));
        self.extend(vertices, quads.flat_map(|at| [at, at + 1, at + sides + 2, at, at + sides + 2, at + sides + 1]));
    }
}

/// The uv in the atlas of a point `across` a species' tile, in -1..1, and `along` its stem, in 0..1.
fn foliage_uv(species: Species, across: f32, along: f32) -> Vec2 {
    Vec2::new((species as u32 as f32 + 0.5 + 0.495 * across) / 4.0, 0.005 + 0.99 * along)
}

fn conifer(mesh: &mut TreeMesh, random: &mut Random, lod: Lod) {
    let spread = random.between(0.215, 0.27);
    let skirt = random.between(0.19, 0.24);
    let lopsided = jitter(random) * 0.12;
    let trunk = [(-0.03, 0.024), (0.08, 0.016), (0.3, 0.012), (0.9, 0.002)].map(|(y, radius)| (Vec3::Y * y, radius));
    mesh.limb(lod.choose(&trunk[..], &[trunk[0], trunk[3]]), lod.choose(5, 3));

    let whorls = lod.choose(17, 8);
    for whorl in 0..whorls {
        // Whorls crowd together towards the top, where the boughs are short and young enough to point upward.
        let age: f32 = (1.0 - whorl as f32 / whorls as f32).powf(1.2);
        let boughs = lod.choose(4.9 + 3.4 * age, 3.7 + 2.0 * age) as usize;
        let vigour = random.between(0.9, 1.1);
        for n in 0..boughs {
            let out = horizontal(
                whorl as f32 * GOLDEN_ANGLE + TAU * (n as f32 + random.between(-0.25, 0.25)) / boughs as f32,
            );
            let height: f32 = 0.93 - (0.93 - skirt) * age + random.between(-0.015, 0.015);
            let reach: f32 =
                (0.035 + spread * age.powf(0.9)) * vigour * random.between(0.8, 1.12) * (1.0 + lopsided.dot(out));
            let droop = lod.choose(0.75 * age.powf(0.4) - 0.15, 0.6) + random.between(-0.1, 0.1);
            bough(mesh, random, Vec3::Y * height, (out - Vec3::Y * droop) * reach, lod);
        }
    }
    // Crossed sprays: one stands up as the leader, and three hang in the heart to hide the gaps between the whorls.
    for (from, to, half_width) in [(0.87, 1.0, 0.08), (0.93, 0.62, 0.25), (0.74, 0.34, 0.48), (0.52, 0.1, 0.7)] {
        for sideways in [0.0, TAU / 4.0].map(|turn| horizontal(turn + 9.0 * from)) {
            let corners = [(-1.0, 0.0), (1.0, 0.0), (1.0, 1.0), (-1.0, 1.0)].map(|(across, along)| {
                let height = from + (to - from) * along;
                TreeVertex {
                    position: Vec3::Y * height + sideways * across * half_width * spread,
                    normal: sideways * across + Vec3::Y * 0.7,
                    uv: foliage_uv(Species::Conifer, across, along),
                    flex: 0.25 * height * height,
                    openness: 0.3 + 0.6 * height * height,
                }
            });
            mesh.extend(corners, [0, 1, 2, 0, 2, 3]);
        }
    }
}

/// A card folded like a tent, since side twigs hang. In full detail it sags in the middle and lifts its tip.
fn bough(mesh: &mut TreeMesh, random: &mut Random, root: Vec3, reach: Vec3, lod: Lod) {
    let length = reach.length();
    let out = reach.with_y(0.0).normalize();
    let sideways = out.cross(Vec3::Y) + Vec3::Y * random.between(-0.3, 0.3);
    let half_width = lod.choose(0.3 * length + 0.006, 0.4 * length + 0.012);
    let shade = random.between(0.85, 1.05) * (0.85 + 0.25 * root.y);
    let vertex = |(across, along): (f32, f32)| -> TreeVertex {
        let sag = 0.75 * half_width * across.abs() + 0.4 * length * along * (1.0 - along);
        TreeVertex {
            position: root + reach * along + sideways * across * half_width - Vec3::Y * sag,
            normal: out * (0.4 + 0.6 * along) + sideways * across * 0.4 + Vec3::Y * (0.75 - 0.3 * across.abs()),
            uv: foliage_uv(Species::Conifer, across, along),
            flex: 0.2 * root.y * root.y + along * (0.3 + 2.0 * length),
            openness: shade * (0.25 + 0.85 * along + 0.35 * root.y.powi(3) - 0.12 * across.abs()),
        }
    };
    let points: [(f32, f32); 7] =
        [(0.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (-1.0, 1.0), (1.0, 0.0), (1.0, 1.0), (0.0, 0.55)];
    let indices: &[u32] =
        lod.choose(&[0, 6, 2, 2, 6, 3, 3, 6, 1, 1, 6, 5, 5, 6, 4, 4, 6, 0], &[0, 1, 2, 2, 1, 3, 1, 0, 4, 1, 4, 5]);
    mesh.extend(points.into_iter().take(lod.choose(7, 6)).map(vertex), indices.iter().copied());
}

/// A ball of foliage.
#[derive(Clone, Copy)]
struct Lobe {
    centre: Vec3,
    radius: f32,
}

/// Covers each lobe of a crown with cards, which lie partly on its surface and partly stick out of it.
fn add_leaf_cards(
    mesh: &mut TreeMesh,
    random: &mut Random,
    species: Species,
    crown: Lobe,
    lobes: &[Lobe],
    cards: usize,
) {
    for lobe in lobes {
        // Fewer cards are larger and start deeper, which keeps both the cover and the outline.
        let size = lobe.radius * 3.7 / (cards as f32).powf(0.36);
        let facing =
            Quat::from_rotation_arc(Vec3::Y, (lobe.centre - crown.centre + Vec3::Y * 0.5 * crown.radius).normalize());
        let turn = random.unit() * TAU;
        for card in 0..cards {
            let rise = 1.0 - 1.65 * (card as f32 + 0.5) / cards as f32;
            let out =
                facing * (horizontal(turn + card as f32 * GOLDEN_ANGLE) * (1.0 - rise * rise).sqrt() + Vec3::Y * rise);
            let tangent = out.cross(jitter(random)).normalize_or(Vec3::X);
            let stem = (tangent + out * random.between(0.3, 1.1)).normalize();
            let sideways = (tangent.cross(out) + out * random.between(-0.5, 0.5))
                .reject_from(stem)
                .normalize_or(Vec3::Z);
            let middle = lobe.centre + out * (lobe.radius * random.between(0.85, 1.35) - 0.3 * size);
            let glance = jitter(random) * 0.35;
            let shade = random.between(0.82, 1.1);
            let corners = [(-1.0, 0.0), (1.0, 0.0), (1.0, 1.0), (-1.0, 1.0)].map(|(across, along)| {
                let position = middle + (stem * (along - 0.5) + sideways * across * 0.5) * size;
                let in_crown = (position - crown.centre) / crown.radius;
                let in_lobe = (position - lobe.centre) / lobe.radius;
                TreeVertex {
                    position,
                    normal: 0.7 * in_crown + 0.7 * in_lobe + 0.3 * Vec3::Y + glance,
                    uv: foliage_uv(species, across, along),
                    flex: (0.4 + 0.6 * along) * (0.4 + position.y),
                    openness: shade * (0.16 + 0.62 * in_crown.length() + 0.14 * in_crown.y + 0.15 * in_lobe.y),
                }
            });
            mesh.extend(corners, [0, 1, 2, 0, 2, 3]);
        }
    }
}

fn broadleaf(mesh: &mut TreeMesh, random: &mut Random, lod: Lod) {
    const LOBES: usize = 11;
    let crown = Lobe { centre: Vec3::Y * 0.58, radius: 0.42 };
    let spread = random.between(0.23, 0.31);
    let turn = random.unit() * TAU;
    let fork = Vec3::Y * 0.24 + jitter(random) * 0.025;
    let lobes: [Lobe; LOBES] = std::array::from_fn(|n| {
        let rise = 1.0 - 1.7 * n as f32 / (LOBES - 1) as f32;
        let radius = random.between(0.115, 0.16);
        let out = horizontal(turn + n as f32 * GOLDEN_ANGLE + random.between(-0.3, 0.3));
        let reach = spread * (1.02 - rise * rise).sqrt() * random.between(0.75, 1.2);
        Lobe {
            centre: crown.centre + out * reach + Vec3::Y * rise * (0.39 - radius),
            radius,
        }
    });
    let trunk = [
        (Vec3::Y * -0.03, 0.046),
        (Vec3::Y * 0.06, 0.029),
        (fork, 0.024),
        (lobes[0].centre - Vec3::Y * 0.06, 0.004),
    ];
    mesh.limb(lod.choose(&trunk[..], &[(trunk[0].0, 0.042), trunk[2], trunk[3]]), lod.choose(6, 3));
    for lobe in &lobes[lod.choose(1, LOBES - 2)..] {
        let start = fork.lerp(lobes[0].centre, (lobe.centre.y - 0.48).max(0.0)) - Vec3::Y * 0.03;
        let elbow = start.lerp(lobe.centre, 0.5) + (lobe.centre - start).with_y(0.0) * 0.12;
        let limb: [(Vec3, f32); 3] = [(start, 0.017), (elbow, 0.01), (lobe.centre, 0.004)];
        mesh.limb(lod.choose(&limb[..], &[limb[0], limb[2]]), 3);
    }
    add_leaf_cards(mesh, random, Species::Broadleaf, crown, &lobes, lod.choose(22, 6));
}

fn bush(mesh: &mut TreeMesh, random: &mut Random, lod: Lod) {
    let turn = random.unit() * TAU;
    let lobes: [Lobe; 4] = std::array::from_fn(|n| {
        let radius = random.between(0.33, 0.43);
        let beside = horizontal(turn + TAU * (n as f32 + random.between(-0.2, 0.2)) / 3.0) * random.between(0.2, 0.36);
        Lobe {
            centre: if n == 0 {
                beside * 0.2 + Vec3::Y * (0.9 - radius)
            } else {
                beside + Vec3::Y * 0.7 * radius
            },
            radius,
        }
    });
    add_leaf_cards(
        mesh,
        random,
        Species::Bush,
        Lobe { centre: Vec3::Y * 0.2, radius: 0.75 },
        &lobes,
        lod.choose(15, 5),
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    fn each_plant(check: impl Fn(Species, u32, Lod, TreeMesh)) {
        for (species, seed) in Species::ALL
            .into_iter()
            .flat_map(|species| (0..40).map(move |seed| (species, seed)))
        {
            for lod in [Lod::Full, Lod::Reduced] {
                check(species, seed, lod, grow(species, seed, lod));
            }
        }
    }

    /// The middle of the foliage, and its root-mean-square distance from there along each axis.
    fn crown(mesh: &TreeMesh) -> (Vec3, Vec3) {
        let leaves: Vec<Vec3> = mesh
            .vertices
            .iter()
            .filter(|vertex| vertex.uv.x < 0.75)
            .map(|vertex| vertex.position)
            .collect();
        let middle = leaves.iter().sum::<Vec3>() / leaves.len() as f32;
        let variance = leaves
            .iter()
            .map(|&leaf| (leaf - middle) * (leaf - middle))
            .sum::<Vec3>()
            / leaves.len() as f32;
        (middle, variance.map(f32::sqrt))
    }

    #[test]
    fn the_seed_decides_the_plant() {
        each_plant(|species, seed, lod, mesh| {
            assert_eq!(mesh, grow(species, seed, lod));
            assert_ne!(mesh, grow(species, seed + 1, lod));
        });
    }

    #[test]
    fn vertices_are_finite_and_in_range() {
        each_plant(|species, _, _, mesh| {
            for vertex in &mesh.vertices {
                assert!(vertex.position.is_finite() && (vertex.normal.length() - 1.0).abs() < 1e-4, "{vertex:?}");
                assert!((0.0..=1.0).contains(&vertex.flex) && (0.3..=1.0).contains(&vertex.openness), "{vertex:?}");
                assert!([species as u32, 3].contains(&((vertex.uv.x * 4.0) as u32)), "{vertex:?}");
                assert!((0.0..=1.0).contains(&vertex.uv.y), "{vertex:?}");
            }
        });
    }

    #[test]
    fn plants_stand_on_the_origin_and_are_one_high() {
        each_plant(|species, seed, _, mesh| {
            let positions = mesh.vertices.iter().map(|vertex| vertex.position);
            let (low, high) = positions.fold((Vec3::MAX, Vec3::MIN), |(low, high), p| (low.min(p), high.max(p)));
            assert!(
                (-0.1..=0.0).contains(&low.y) && (0.92..=1.0).contains(&high.y),
                "{species:?} {seed}: {low} {high}"
            );
            assert!(high.max(-low).with_y(0.0).max_element() < [0.4, 0.7, 1.2][species as usize], "{species:?} {seed}");
        });
    }

    #[test]
    fn triangles_keep_to_the_budget() {
        each_plant(|species, _, lod, mesh| {
            let budget: usize = if species == Species::Bush {
                lod.choose(120, 40)
            } else {
                lod.choose(700, 160)
            };
            assert!(mesh.indices.len().is_multiple_of(3) && mesh.indices.len() / 3 <= budget, "{species:?} {lod:?}");
            assert!(
                mesh.indices
                    .iter()
                    .all(|&index| (index as usize) < mesh.vertices.len())
            );
        });
    }

    #[test]
    fn both_details_have_the_same_crown() {
        each_plant(|species, seed, _, mesh| {
            let ((middle, size), (full_middle, full_size)) = (crown(&mesh), crown(&grow(species, seed, Lod::Full)));
            assert!(middle.distance(full_middle) < 0.25 * full_size.length(), "{species:?} {seed}");
            assert!(size.distance(full_size) < 0.25 * full_size.length(), "{species:?} {seed}");
        });
    }
}
