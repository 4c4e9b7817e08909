//! Making faces meet.
//!
//! Engines disagree on which side is "front" and on which way up the top and bottom go, and file names do not tell.
//! So we try the arrangements in use, and measure how much the colours jump across the cube's edges.

use super::cube::CubeMap;
use super::geometry::{self, BACK, BOTTOM, FRONT, LEFT, NAMES, RIGHT, TOP};
use glam::{Vec2, Vec3, Vec4};
use image::RgbaImage;

const SIDES: [usize; 4] = [RIGHT, LEFT, FRONT, BACK];
/// The ways to put four pictures in a ring, as those that go to [`SIDES`]. OpenGL's own comes first.
const RINGS: [[usize; 4]; 6] = [
    [RIGHT, LEFT, FRONT, BACK],
    [RIGHT, LEFT, BACK, FRONT],
    [RIGHT, BACK, FRONT, LEFT],
    [LEFT, BACK, FRONT, RIGHT],
    [BACK, LEFT, FRONT, RIGHT],
    [BACK, RIGHT, FRONT, LEFT],
];
/// The places compared along each edge.
const PROBES: usize = 128;
/// The mean jump in colour, of 255, above which an edge is plain to see.
const VISIBLE_JUMP: f32 = 16.0;

/// One of the eight ways to lay a square picture down.
#[derive(Clone, Copy, PartialEq)]
struct Turn {
    swaps_axes: bool,
    signs: Vec2,
}

impl Turn {
    const NONE: Self = Self::new(false, 1.0, 1.0);
    const HALF: Self = Self::new(false, -1.0, -1.0);
    const UPSIDE_DOWN: Self = Self::new(false, 1.0, -1.0);
    /// Rotations before mirror images.
    const ALL: [Self; 8] = [
        Self::NONE,
        Self::HALF,
        Self::new(true, 1.0, -1.0),
        Self::new(true, -1.0, 1.0),
        Self::UPSIDE_DOWN,
        Self::new(false, -1.0, 1.0),
        Self::new(true, 1.0, 1.0),
        Self::new(true, -1.0, -1.0),
    ];

    const fn new(swaps_axes: bool, x: f32, y: f32) -> Self {
        Self { swaps_axes, signs: Vec2::new(x, y) }
    }

    fn apply(self, place: Vec2) -> Vec2 {
        self.signs * if self.swaps_axes { Vec2::new(place.y, place.x) } else { place }
    }
}

/// For each face, the picture that goes there and how it lies.
type Arrangement = [(usize, Turn); 6];

/// Pictures in OpenGL's order, arranged so that they meet. An empty bottom is made up.
pub fn arrange(pictures: [RgbaImage; 6]) -> CubeMap {
    let has_bottom = !pictures[BOTTOM].is_empty();
    let caps: &[usize] = if has_bottom { &[TOP, BOTTOM] } else { &[TOP] };
    let arrangement = search(&pictures, caps);
    let mut notes = describe(&arrangement);

    let mut pictures = pictures;
    let mut faces = arrangement.map(|(picture, _)| std::mem::take(&mut pictures[picture]));
    if !has_bottom {
        faces[BOTTOM] = RgbaImage::new(1, 1);
    }
    let mut faces = CubeMap::from_faces(faces).faces;
    for (face, (_, turn)) in faces
        .iter_mut()
        .zip(arrangement)
        .filter(|(_, (_, turn))| *turn != Turn::NONE)
    {
        *face = geometry::paint(face.width(), |place| geometry::texel(face, turn.apply(place)));
    }
    if !has_bottom {
        faces[BOTTOM] = made_up_bottom(&faces);
        notes.push("it has no bottom face, so one was made from the lower edges of the sides".to_owned());
    }
    // The bottom is left out: the ground hides it, so artists often leave it blank.
    if mismatch(&faces, &as_given(), &[TOP, RIGHT, LEFT]) > VISIBLE_JUMP {
        notes.push("its faces do not meet in any arrangement, so edges will show".to_owned());
    }
    CubeMap { faces, notes }
}

/// The mean jump in colour across the edges of a cube, of 255.
pub fn mean_jump(faces: &[RgbaImage; 6]) -> f32 {
    mismatch(faces, &as_given(), &[RIGHT, LEFT, TOP, BOTTOM, FRONT, BACK])
}

fn as_given() -> Arrangement {
    std::array::from_fn(|face| (face, Turn::NONE))
}

/// Settles the ring of sides first, then fits the top and bottom to it.
fn search(pictures: &[RgbaImage; 6], caps: &[usize]) -> Arrangement {
    let rings = [Turn::NONE, Turn::HALF].into_iter().flat_map(|back_turn| {
        RINGS.map(|ring| {
            let mut arrangement = as_given();
            for (side, picture) in SIDES.into_iter().zip(ring) {
                arrangement[side] = (picture, if picture == BACK { back_turn } else { Turn::NONE });
            }
            arrangement
        })
    });
    let upright = best(rings, 0.85, |ring| mismatch(pictures, ring, &[RIGHT, LEFT]));

    // The top may fit the sides' lower edges. Then either it changed names with the bottom or the sides are upside
    // down, and no edge can tell which: the light decides.
    let mut inverted = upright;
    if caps.contains(&BOTTOM) && !is_lit_from_below(pictures) {
        inverted.swap(TOP, BOTTOM);
    } else {
        SIDES
            .iter()
            .for_each(|&side| inverted[side].1.signs *= Turn::UPSIDE_DOWN.signs);
    }
    let capped = [upright, inverted].map(|sides| {
        caps.iter().fold(sides, |arrangement, &cap| {
            let turned = Turn::ALL.map(|turn| {
                let mut turned = arrangement;
                turned[cap].1 = turn;
                turned
            });
            best(turned, 0.85, |turned| mismatch(pictures, turned, &[cap]))
        })
    });
    best(capped, 0.4, |arrangement| mismatch(pictures, arrangement, caps))
}

/// Whether the sides' lower halves are clearly brighter than their upper ones.
fn is_lit_from_below(pictures: &[RgbaImage; 6]) -> bool {
    let brightness = |half: f32| -> f32 {
        let places =
            (0..256).map(|probe| Vec2::new((probe % 16) as f32 / 8.0 - 1.0, half * (probe / 16) as f32 / 16.0));
        let colours = places.flat_map(|place| SIDES.map(|side| geometry::texel(&pictures[side], place)));
        colours.sum::<Vec4>().truncate().element_sum()
    };
    brightness(1.0) > 1.15 * brightness(-1.0)
}

/// An earlier candidate stands unless a later one brings the jump below `share` of it: noise must not decide.
fn best(
    candidates: impl IntoIterator<Item = Arrangement>,
    share: f32,
    jump: impl Fn(&Arrangement) -> f32,
) -> Arrangement {
    let measured = candidates.into_iter().map(|candidate| (candidate, jump(&candidate)));
    let winner = measured.reduce(|held, next| if next.1 < held.1 * share - 0.1 { next } else { held });
    winner.map_or_else(as_given, |(arrangement, _)| arrangement)
}

/// The mean jump across the edges where some faces touch a side.
fn mismatch(pictures: &[RgbaImage; 6], arrangement: &Arrangement, faces: &[usize]) -> f32 {
    let colour = |face: usize, point: Vec3| -> Vec3 {
        let (picture, turn) = arrangement[face];
        geometry::texel(&pictures[picture], turn.apply(geometry::place(face, point))).truncate()
    };
    let mut total: f32 = 0.0;
    let mut count: usize = 0;
    for &face in faces {
        // Opposite faces, which share no edge, are neighbours in OpenGL's order.
        for side in SIDES.into_iter().filter(|side| side / 2 != face / 2) {
            let [centre, side_centre] = [face, side].map(|face| geometry::direction(face, Vec2::ZERO));
            for probe in 0..PROBES {
                let along = (2 * probe + 1) as f32 / PROBES as f32 - 1.0;
                let point = centre + side_centre + centre.cross(side_centre) * along;
                total += (colour(face, point) - colour(side, point)).abs().element_sum() / 3.0;
                count += 1;
            }
        }
    }
    total / count as f32
}

fn describe(arrangement: &Arrangement) -> Vec<String> {
    let mut changes: Vec<String> = Vec::new();
    for (face, &(picture, turn)) in arrangement.iter().enumerate() {
        changes.extend((picture != face).then(|| format!("{} moved to the {}", NAMES[picture], NAMES[face])));
        let mirrored = (turn.signs.element_product() < 0.0) != turn.swaps_axes;
        changes.extend(
            (turn != Turn::NONE)
                .then(|| format!("{} {}", NAMES[picture], if mirrored { "mirrored" } else { "turned" })),
        );
    }
    (!changes.is_empty())
        .then(|| format!("to make its edges meet: {}", changes.join(", ")))
        .into_iter()
        .collect()
}

/// Continues the sides' lower edges inwards, blurring ever more widely, to their mean at the centre.
fn made_up_bottom(faces: &[RgbaImage; 6]) -> RgbaImage {
    let side = faces[TOP].width();
    // Running sums round the rim, by angle, give the mean over any arc in two look-ups.
    let steps = 8 * side as usize;
    let mut sums = vec![glam::DVec4::ZERO];
    for step in 0..3 * steps {
        let outward = Vec2::from_angle(((step as f32 + 0.5) / steps as f32 - 0.5) * std::f32::consts::TAU);
        let point = geometry::direction(BOTTOM, outward / outward.abs().max_element());
        let neighbour = geometry::face_towards(point.with_y(0.0));
        sums.push(sums[step] + geometry::texel(&faces[neighbour], geometry::place(neighbour, point)).as_dvec4());
    }
    geometry::paint(side, |place| -> Vec4 {
        let middle = ((place.to_angle() / std::f32::consts::TAU + 1.5) * steps as f32) as usize;
        let reach: usize = ((1.0 - place.abs().max_element()).powf(1.5) * steps as f32 / 2.0) as usize;
        ((sums[middle + reach + 1] - sums[middle - reach]) / (2 * reach + 1) as f64).as_vec4()
    })
}

impl CubeMap {
    /// The mean jump in colour across the cube's edges, of 255.
    pub fn edge_mismatch(&self) -> f32 {
        mean_jump(&self.faces)
    }
}
