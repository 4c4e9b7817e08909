//! What one draw took in and put out.

use glam::Vec3;
use std::fmt::Write;

/// The levels that the tessellator is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    /// `gl_TessLevelOuter`.
    pub outer: [f32; 4],
    /// `gl_TessLevelInner`.
    pub inner: [f32; 2],
}

/// The values of some vertices.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Each variable's name, and how many numbers it has.
    pub columns: Vec<(String, usize)>,
    /// The numbers, vertex after vertex.
    pub numbers: Vec<f32>,
}

/// One draw, or one primitive of it.
pub struct Mesh {
    /// How many primitives the whole draw takes in.
    pub primitives_in_draw: usize,
    /// What these are, such as `point` or `patch`.
    pub primitive_name: &'static str,
    /// The attributes that went in; only for one primitive.
    pub inputs: Table,
    /// The vertices that left the last stage before the rasteriser, each once.
    pub outputs: Table,
    /// Where they are in the world.
    pub positions: Vec<Vec3>,
    /// How many vertices make one of the primitives that came out: 1, 2 or 3.
    pub corners: usize,
    /// The vertices of these primitives.
    pub indices: Vec<u32>,
    /// The levels of the first patch.
    pub levels: Option<Levels>,
}

impl Table {
    /// How many numbers a vertex has.
    pub fn width(&self) -> usize {
        self.columns.iter().map(|(_, size)| size).sum::<usize>().max(1)
    }

    /// How many vertices it has.
    pub fn length(&self) -> usize {
        self.numbers.len() / self.width()
    }

    /// The numbers of each variable of one vertex.
    pub fn row(&self, vertex: usize) -> impl Iterator<Item = &[f32]> {
        let mut rest = &self.numbers[vertex * self.width()..];
        self.columns
            .iter()
            .filter_map(move |(_, size)| rest.split_off(..*size))
    }

    /// A heading, and a line for each of the first `most` vertices, in columns.
    pub fn lines(&self, most: usize) -> Vec<String> {
        let heading = ["#"]
            .into_iter()
            .chain(self.columns.iter().map(|(name, _)| name.as_str()))
            .map(String::from);
        let row =
            |vertex: usize| -> Vec<String> { [vertex.to_string()].into_iter().chain(self.cells(vertex)).collect() };
        let rows: Vec<Vec<String>> = [heading.collect()]
            .into_iter()
            .chain((0..self.length().min(most)).map(row))
            .collect();

        let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
        let line = |row: &Vec<String>| {
            let cells: String = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("  {cell:<width$} "))
                .collect();
            cells.trim_end().into()
        };
        rows.iter().map(line).collect()
    }

    fn cells(&self, vertex: usize) -> impl Iterator<Item = String> {
        let short = |number: &f32| match format!("{number:.3}").trim_end_matches('0').trim_end_matches('.') {
            "-0" => "0".to_owned(),
            _ if number.abs() >= 1e9 => format!("{number:.2e}"),
            text => text.to_owned(),
        };
        self.row(vertex)
            .map(move |numbers| numbers.iter().map(short).collect::<Vec<String>>().join(", "))
    }
}

impl Mesh {
    /// What came out, such as "12 vertices, 6 triangles".
    pub fn summary(&self) -> String {
        let name = ["point", "line", "triangle"][self.corners - 1];
        format!("{}, {}", counted(self.positions.len(), "vertex"), counted(self.indices.len() / self.corners, name))
    }
}

/// A number with its noun.
pub fn counted(count: usize, noun: &str) -> String {
    match noun {
        _ if count == 1 => format!("1 {noun}"),
        "vertex" => format!("{count} vertices"),
        "patch" => format!("{count} patches"),
        _ => format!("{count} {noun}s"),
    }
}

/// Named meshes as the text of a Wavefront OBJ file.
pub fn obj<'a>(meshes: impl IntoIterator<Item = (String, &'a Mesh)>) -> String {
    let mut text = String::new();
    let mut first: u32 = 1;
    for (name, mesh) in meshes {
        _ = writeln!(text, "o {name}");
        for position in &mesh.positions {
            _ = writeln!(text, "v {} {} {}", position.x, position.y, position.z);
        }
        for primitive in mesh.indices.chunks_exact(mesh.corners) {
            text += ["p", "l", "f"][mesh.corners - 1];
            primitive
                .iter()
                .for_each(|index| _ = write!(text, " {}", first + index));
            text.push('\n');
        }
        first += mesh.positions.len() as u32;
    }
    text
}
