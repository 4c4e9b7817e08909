//! Leafless trees. Branches reach one after another for spots in the crown, so the first become limbs and the last twigs.

use crate::land::random::Random;
use crate::mesh::Mesh;
use crate::noise::solid;
use crate::props::BARK;
use glam::Vec3;

/// The proportions of a tree, in metres.
pub struct Habit {
    seed: u32,
    height: f32,
    width: f32,
    /// The height of the lowest fork.
    bole: f32,
    trunk_radius: f32,
    branches: usize,
    /// In 0..1, how much a branch prefers a short way from the root to a short way from the tree: higher forks are narrower.
    sweep: f32,
    /// How far branches stray from a smooth curve.
    gnarl: f32,
}

/// A spreading oak.
pub const OAK: Habit = Habit {
    seed: 5,
    height: 9.0,
    width: 9.0,
    bole: 2.1,
    trunk_radius: 0.36,
    branches: 610,
    sweep: 0.52,
    gnarl: 0.2,
};
/// A slim young tree.
pub const SAPLING: Habit = Habit {
    seed: 2,
    height: 6.0,
    width: 3.1,
    bole: 1.5,
    trunk_radius: 0.1,
    branches: 210,
    sweep: 0.64,
    gnarl: 0.08,
};

const TWIG_RADIUS: f32 = 0.013;

struct Node {
    position: Vec3,
    parent: usize,
    /// The length of wood between here and the root.
    route: f32,
    /// The number of tips fed through this node.
    tips: f32,
}

fn scatter(random: &mut Random) -> Vec3 {
    Vec3::from([(); 3].map(|()| random.between(-1.0, 1.0)))
}

/// A spot in a lumpy dome, at least `inner` of the way out.
fn spot(habit: &Habit, random: &mut Random, inner: f32) -> Vec3 {
    let rise = (habit.height - habit.bole) * 0.68;
    loop {
        let point = scatter(random);
        if (inner..1.0).contains(&point.length()) && point.y > -0.42 {
            let lump = 0.97 + 0.14 * solid(habit.seed, point.normalize() * 2.4);
            return Vec3::Y * (habit.height - rise)
                + point * lump * Vec3::new(habit.width / 2.0, rise, habit.width / 2.0);
        }
    }
}

/// Grows a branch that leaves node `from` along its parent branch and curves to `target`.
fn reach(habit: &Habit, random: &mut Random, nodes: &mut Vec<Node>, from: usize, target: Vec3) {
    let start = nodes[from].position;
    let length = start.distance(target);
    let onward = (start - nodes[nodes[from].parent].position).normalize_or(Vec3::Y);
    let bend = start.lerp(target, 0.42) + (onward * 0.17 - Vec3::Y * 0.07) * length;
    let steps: usize = ((length / 0.42).round() as usize).max(2);
    let mut parent = from;
    for along in (1..=steps).map(|step| step as f32 / steps as f32) {
        let smooth = start.lerp(bend, along).lerp(bend.lerp(target, along), along);
        let wander =
            Vec3::from([1, 2, 3].map(|axis| solid(axis + from as u32, smooth))) * (along * length).min(2.0) * 0.7;
        let position = smooth + (wander + scatter(random) * length / steps as f32) * habit.gnarl;
        nodes.push(Node {
            position,
            parent,
            route: nodes[parent].route + position.distance(nodes[parent].position),
            tips: 0.0,
        });
        parent = nodes.len() - 1;
    }
}

fn skeleton(habit: &Habit) -> Vec<Node> {
    let random = &mut Random::new(habit.seed);
    let trunk = [-0.4, 0.0, 0.2, 0.5, 0.9, 1.3]
        .iter()
        .enumerate()
        .map(|(n, &height)| Node {
            position: Vec3::new(0.03 * height * height, height, 0.0),
            parent: n.saturating_sub(1),
            route: height,
            tips: 0.0,
        });
    let mut nodes: Vec<Node> = trunk.collect();
    reach(
        habit,
        random,
        &mut nodes,
        5,
        Vec3::new(-0.04 * habit.width, 0.99 * habit.height, 0.02 * habit.width),
    );
    for branch in 0..habit.branches {
        // Of several spots, the emptiest is taken, which fills the crown evenly.
        let room = |spot: Vec3| -> f32 {
            nodes
                .iter()
                .map(|node| node.position.distance(spot))
                .fold(f32::MAX, f32::min)
        };
        let spots = [(); 4].map(|()| spot(habit, random, if branch % 5 == 4 { 0.45 } else { 0.75 }));
        let target = spots
            .into_iter()
            .max_by(|&a, &b| room(a).total_cmp(&room(b)))
            .unwrap_or_default();
        let cost = |n: usize| -> f32 { nodes[n].position.distance(target) + habit.sweep * nodes[n].route };
        let forks = (0..nodes.len()).filter(|&n| nodes[n].position.y >= habit.bole);
        let from = forks.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or_default();
        reach(habit, random, &mut nodes, from, target);
    }
    for n in (1..nodes.len()).rev() {
        nodes[n].tips = nodes[n].tips.max(1.0);
        let parent = nodes[n].parent;
        let tips = nodes[n].tips;
        nodes[parent].tips += tips;
    }
    nodes
}

/// The tree as tubes, each following the heaviest way through every fork.
pub fn grow(habit: &Habit) -> Mesh {
    let nodes = skeleton(habit);
    // A branch's cross-section is about the sum of those it feeds, and the trunk flares into its roots.
    let exponent: f32 = (habit.trunk_radius / TWIG_RADIUS).ln() / nodes[0].tips.ln();
    let radius =
        |n: usize| TWIG_RADIUS * nodes[n].tips.powf(exponent) * (1.0 + 0.6 * (-2.6 * nodes[n].route.max(-0.1)).exp());
    let heirs: Vec<Option<usize>> = (0..nodes.len())
        .map(|n| {
            (n + 1..nodes.len())
                .filter(|&child| nodes[child].parent == n)
                .max_by_key(|&child| nodes[child].tips as u32)
        })
        .collect();
    let mut mesh = Mesh::default();
    mesh.coarse_normals = true;
    for first in (0..nodes.len()).filter(|&n| heirs[nodes[n].parent] != Some(n)) {
        let fork = (first > 0).then(|| (nodes[nodes[first].parent].position, radius(first) * 1.1));
        let wood = std::iter::successors(Some(first), |&n| heirs[n])
            .map(|n| (nodes[n].position, heirs[n].map_or(0.0, |_| radius(n))));
        let spine: Vec<(Vec3, f32)> = fork.into_iter().chain(wood).collect();
        mesh.tube(BARK, &spine, ((radius(first).sqrt() * 21.0) as usize).clamp(3, 12));
    }
    mesh
}
