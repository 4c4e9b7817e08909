//! Builds smooth-shaded meshes and writes them as OBJ and MTL.

use crate::output::write;
use anyhow::Result;
use glam::{IVec3, Quat, Vec2, Vec3};
use std::collections::{BTreeMap, HashMap};
use std::f32::consts::{PI, TAU};

/// A name and the MTL statements that go with it.
pub type Material = (&'static str, &'static str);
/// The positions and texture coordinates of a polygon, counter-clockwise from outside.
pub type Face = Vec<(Vec3, Vec2)>;

/// Distinct lines of one kind in an OBJ file.
#[derive(Default)]
struct Table {
    numbers: HashMap<String, usize>,
    text: String,
}

impl Table {
    /// The number by which faces refer to these values.
    fn number(&mut self, keyword: &str, values: &[f32]) -> usize {
        let line: String = values
            .iter()
            .map(|value| format!(" {}", (value * 1000.0).round() / 1000.0 + 0.0))
            .collect();
        let next = self.numbers.len() + 1;
        *self.numbers.entry(line).or_insert_with_key(|line| {
            self.text += &format!("{keyword}{line}\n");
            next
        })
    }
}

/// A model in metres.
#[derive(Default)]
pub struct Mesh {
    /// Snaps normals to a few hundred directions, which twigs and beams do not show and which keeps the file small.
    pub coarse_normals: bool,
    positions: Table,
    coordinates: Table,
    normals: Table,
    faces: BTreeMap<Material, String>,
}

impl Mesh {
    /// Adds one surface. Corners in the same place share a normal, so that it stays closed when snow swells it.
    pub fn surface(&mut self, material: Material, mut faces: Vec<Face>) {
        let millimetres = |position: Vec3| -> IVec3 { (position * 1000.0).round().as_ivec3() };
        let mut normals: HashMap<IVec3, Vec3> = HashMap::new();
        for face in &mut faces {
            face.dedup_by_key(|corner| millimetres(corner.0));
            if millimetres(face[0].0) == millimetres(face[face.len() - 1].0) {
                face.pop();
            }
            let area: Vec3 = face
                .windows(2)
                .map(|edge| (edge[0].0 - face[0].0).cross(edge[1].0 - face[0].0))
                .sum();
            face.iter()
                .for_each(|corner| *normals.entry(millimetres(corner.0)).or_default() += area);
        }
        for face in faces.iter().filter(|face| face.len() >= 3) {
            let text = self.faces.entry(material).or_default();
            text.push('f');
            for &(position, uv) in face {
                let exact = normals[&millimetres(position)].normalize_or(Vec3::Y);
                let normal = if self.coarse_normals { (exact * 4.0).round().normalize() } else { exact };
                *text += &format!(
                    " {}/{}/{}",
                    self.positions.number("v", &position.to_array()),
                    self.coordinates.number("vt", &uv.to_array()),
                    self.normals.number("vn", &normal.to_array())
                );
            }
            text.push('\n');
        }
    }

    /// Adds a skin over rings of points, each running counter-clockwise as seen from the next.
    /// `uv` maps a ring's number and a point's; the point after the last is the first again.
    pub fn skin(&mut self, material: Material, rings: &[Vec<Vec3>], uv: impl Fn(usize, usize) -> Vec2) {
        let sides = rings[0].len();
        let quad = |index: usize| -> Face {
            let ring = index / sides;
            let side = index % sides;
            [(ring, side), (ring, side + 1), (ring + 1, side + 1), (ring + 1, side)]
                .map(|(ring, side)| (rings[ring][side % sides], uv(ring, side)))
                .to_vec()
        };
        self.surface(material, (0..(rings.len() - 1) * sides).map(quad).collect());
    }

    /// Adds a tube through points with radii. The texture's v runs along it.
    pub fn tube(&mut self, material: Material, spine: &[(Vec3, f32)], sides: usize) {
        let mut frame = Quat::IDENTITY;
        let ring = |n: usize| -> Vec<Vec3> {
            let along = (spine[(n + 1).min(spine.len() - 1)].0 - spine[n.saturating_sub(1)].0).normalize();
            frame = (Quat::from_rotation_arc(frame * Vec3::Z, along) * frame).normalize();
            circle(sides)
                .map(|round| spine[n].0 + frame * round.extend(0.0) * spine[n].1)
                .collect()
        };
        let rings: Vec<Vec<Vec3>> = (0..spine.len()).map(ring).collect();
        let wraps: f32 = (spine[0].1 * 6.0).round().max(1.0);
        self.skin(material, &rings, |ring, side| Vec2::new(wraps * side as f32 / sides as f32, 0.35 * ring as f32));
    }

    /// Adds a ball whose radius depends on direction.
    pub fn ball(&mut self, material: Material, centre: Vec3, sides: usize, radius: impl Fn(Vec3) -> f32) {
        let steps = sides * 2 / 3;
        let ring = |step: usize| -> Vec<Vec3> {
            let (out, down) = (PI * step as f32 / steps as f32).sin_cos();
            let directions =
                circle(sides).map(|round| Vec3::new(round.y * out.max(0.0), -down, round.x * out.max(0.0)));
            directions
                .map(|direction| centre + direction * radius(direction))
                .collect()
        };
        self.skin(material, &(0..=steps).map(ring).collect::<Vec<_>>(), |_, _| Vec2::ZERO);
    }

    /// Writes `path`, which ends in `.obj`, and its materials beside it.
    pub fn save(&self, path: &str) -> Result<()> {
        let library = path.replace(".obj", ".mtl");
        let mut obj = format!("mtllib {}\n", library.rsplit('/').next().unwrap_or_default());
        let mut mtl = String::new();
        obj.extend([&self.positions, &self.coordinates, &self.normals].map(|table| table.text.as_str()));
        for ((name, statements), faces) in &self.faces {
            obj += &format!("usemtl {name}\n{faces}");
            mtl += &format!("newmtl {name}\n{statements}\n");
        }
        write(&library, mtl)?;
        write(path, obj)
    }
}

/// Points on the unit circle, counter-clockwise.
pub fn circle(sides: usize) -> impl Iterator<Item = Vec2> {
    (0..sides).map(move |side| Vec2::from_angle(TAU * side as f32 / sides as f32))
}
