//! Catches the vertices that leave a draw's last stage before the rasteriser, by transform feedback.
//!
//! What is to be caught must be named before a program is linked. So the draw's program is built once more, is given
//! the same uniforms, and makes the same draw with the rasteriser off.

use super::{
    mesh::{self, Levels, Mesh, Table},
    program,
    replay::Step,
    uniforms::{self, Uniform},
    varyings::{self, Varying},
    vertices::{self, Attribute, Draw},
};
use crate::gl::{Gpu, dialect, glsl::Stage, object::Owned, program::Program, recording::Value};
use anyhow::{Context, Result, bail, ensure};
use glam::{DMat3, DMat4, DVec3, DVec4, Mat4, Vec3, Vec4, Vec4Swizzles};
use glow::HasContext;
use std::collections::HashMap;

/// Every driver can catch so many numbers for each vertex.
const MOST_NUMBERS: usize = 64;
/// The most bytes that are caught from one draw.
const MOST_BYTES: usize = 1 << 29;
/// The uniform that every view sets, and that leads back from clip space to the world.
const TO_CLIP: &str = "view_projection";

/// What the evaluation shader is made to put out besides, to show what the tessellator gave it.
const TESSELLATOR: [(&str, usize, &str); 3] = [
    ("gl_TessCoord", 3, "gl_TessCoord"),
    (
        "gl_TessLevelOuter",
        4,
        "gl_TessLevelOuter[0], gl_TessLevelOuter[1], gl_TessLevelOuter[2], gl_TessLevelOuter[3]",
    ),
    ("gl_TessLevelInner", 2, "gl_TessLevelInner[0], gl_TessLevelInner[1]"),
];

/// How much of a draw to catch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choice {
    /// Only the primitive with this number, from 0.
    pub primitive: Option<usize>,
    /// Outer levels in place of the control shader's own.
    pub outer: Option<[f32; 4]>,
    /// Inner ones.
    pub inner: Option<[f32; 2]>,
}

/// The stages of each program.
pub type Shaders = HashMap<glow::Program, Vec<Stage>>;

/// The stages of a scene's programs.
pub fn shaders_of<'a>(programs: impl Iterator<Item = &'a Program>) -> Shaders {
    programs
        .map(|program| (program.handle(), program.stages.clone()))
        .collect()
}

/// Catches what the draw of this step puts out. `camera` takes the world to the clip space of the frame.
pub fn catch(gl: &Gpu, step: &Step, shaders: &Shaders, choice: Choice, camera: Mat4) -> Result<Mesh> {
    let draw = step
        .made
        .iter()
        .find_map(|call| Draw::of(call))
        .context("it draws nothing")?;
    let in_use = program::in_use(gl).context("no program is in use")?;
    let stages = shaders.get(&in_use).context("its shaders are not known")?;
    let has = |kind: u32| stages.iter().any(|stage| stage.kind == kind);
    ensure!(
        has(glow::TESS_CONTROL_SHADER) || (choice.outer.is_none() && choice.inner.is_none()),
        "it has no tessellation control shader, and so no levels"
    );

    let layout = Layout::of(gl, draw.mode)?;
    let each = layout.primitives(draw.count as usize);
    let primitives_in_draw = each * draw.instances as usize;
    let (draw, first_instance) = match choice.primitive {
        Some(number) if number >= primitives_in_draw => {
            bail!("it has {}, counted from 0", mesh::counted(primitives_in_draw, layout.name))
        }
        Some(number) => (layout.only(draw, number % each, number / each), (number / each) as i64),
        None => (draw, 0),
    };

    step.aside(|| {
        let uniforms = uniforms::read(gl, in_use);
        let catcher = Catcher::new(gl, stages, choice, &uniforms)?;
        let (mut outputs, corners, indices) = match has(glow::GEOMETRY_SHADER) || has(glow::TESS_EVALUATION_SHADER) {
            true => catcher.made_primitives(draw, first_instance)?,
            false => catcher.shaded_vertices(draw, first_instance, layout)?,
        };

        let levels = take_levels(&mut outputs);
        let to_world = to_world(&uniforms, camera);
        let positions = outputs
            .numbers
            .chunks(outputs.width())
            .map(|row| to_world(Vec4::from_slice(row)))
            .collect();
        let inputs = match choice.primitive {
            Some(_) => inputs(gl, in_use, draw)?,
            None => Table::default(),
        };
        Ok(Mesh {
            primitives_in_draw,
            primitive_name: layout.name,
            inputs,
            outputs,
            positions,
            corners,
            indices,
            levels,
        })
    })
}

/// How a draw's vertices make primitives.
#[derive(Clone, Copy)]
struct Layout {
    name: &'static str,
    corners: usize,
    /// How many vertices further on the next primitive begins.
    stride: usize,
}

impl Layout {
    fn of(gl: &Gpu, mode: u32) -> Result<Self> {
        let (name, corners, stride) = match mode {
            glow::POINTS => ("point", 1, 1),
            glow::LINES => ("line", 2, 2),
            glow::LINE_STRIP => ("line", 2, 1),
            glow::TRIANGLES => ("triangle", 3, 3),
            glow::TRIANGLE_STRIP => ("triangle", 3, 1),
            glow::PATCHES => {
                let corners = unsafe { gl.get_parameter_i32(glow::PATCH_VERTICES) } as usize;
                ("patch", corners, corners)
            }
            _ => bail!("fans and loops cannot be taken apart"),
        };
        Ok(Self { name, corners, stride })
    }

    fn primitives(self, vertices: usize) -> usize {
        (vertices + self.stride).saturating_sub(self.corners) / self.stride
    }

    /// The draw of one primitive. No draw can begin at a later instance, so this one only ends there.
    fn only(self, draw: Draw, primitive: usize, instance: usize) -> Draw {
        let start = draw.start + (primitive * self.stride) as i64 * draw.index_size();
        Draw {
            start,
            count: self.corners as i64,
            instances: instance as i64 + 1,
            ..draw
        }
    }
}

/// The draw's program, linked for transform feedback and in use.
struct Catcher<'a> {
    gl: &'a Gpu,
    varyings: Vec<Varying>,
    _program: Owned<glow::Program>,
}

impl<'a> Catcher<'a> {
    fn new(gl: &'a Gpu, stages: &[Stage], choice: Choice, uniforms: &[Uniform]) -> Result<Self> {
        let shaping: Vec<&Stage> = stages
            .iter()
            .filter(|stage| stage.kind != glow::FRAGMENT_SHADER)
            .collect();
        let order = [glow::GEOMETRY_SHADER, glow::TESS_EVALUATION_SHADER, glow::VERTEX_SHADER];
        let last = order
            .iter()
            .find_map(|&kind| shaping.iter().find(|stage| stage.kind == kind));
        let last = last.context("its program has no vertex shader")?;

        let mut varyings = vec![Varying::floats("gl_Position", 4)];
        if last.kind == glow::TESS_EVALUATION_SHADER {
            varyings.extend(TESSELLATOR.map(|(name, size, _)| Varying::floats(&format!("caught_{name}"), size)));
        }
        varyings.extend(varyings::of(gl, last));
        let mut numbers = 0;
        varyings.retain(|varying| {
            numbers += varying.size;
            numbers <= MOST_NUMBERS
        });

        // A driver may refuse an output that the shader never writes.
        let link = |varyings: &[Varying]| link(gl, &shaping, choice, varyings);
        let program = link(&varyings).or_else(|_| {
            varyings.retain(|varying| link(std::slice::from_ref(varying)).is_ok());
            link(&varyings)
        })?;

        unsafe { gl.use_program(Some(program.handle)) };
        for uniform in uniforms {
            unsafe { uniform.call.send(gl) };
        }
        unsafe { gl.enable(glow::RASTERIZER_DISCARD) };
        Ok(Self { gl, varyings, _program: program })
    }

    /// With only a vertex shader, each vertex is shaded once, as a point: ES cannot catch a draw with indices.
    fn shaded_vertices(&self, draw: Draw, first_instance: i64, layout: Layout) -> Result<(Table, usize, Vec<u32>)> {
        let order = draw.vertices(self.gl)?;
        let lowest = order.iter().copied().min().unwrap_or(0);
        let span = order.iter().max().map_or(0, |highest| highest - lowest + 1);
        let points = Draw {
            mode: glow::POINTS,
            start: lowest.into(),
            count: span.into(),
            index_type: None,
            ..draw
        };
        let shaded = self.run(points, glow::POINTS, (points.count * points.instances) as usize)?;

        let mut corners: Vec<usize> = Vec::new();
        for instance in first_instance as usize..draw.instances as usize {
            for (number, primitive) in order.windows(layout.corners).step_by(layout.stride).enumerate() {
                let start = corners.len();
                corners.extend(
                    primitive
                        .iter()
                        .map(|vertex| instance * span as usize + (vertex - lowest) as usize),
                );
                // Every second triangle of a strip is turned over.
                if draw.mode == glow::TRIANGLE_STRIP && number % 2 == 1 {
                    corners.swap(start, start + 1);
                }
            }
        }
        let (table, indices) = self.merged(&shaded, corners.into_iter());
        Ok((table, layout.corners, indices))
    }

    /// Later stages make primitives of their own, and only the driver knows how many and of which kind.
    fn made_primitives(&self, draw: Draw, first_instance: i64) -> Result<(Table, usize, Vec<u32>)> {
        let unwanted = self.count(Draw { instances: first_instance, ..draw })?;
        let count = self.count(draw)?;
        let attempt = |(mode, corners): (u32, usize)| Ok((self.run(draw, mode, count * corners)?, corners));
        let (numbers, corners) = attempt((glow::TRIANGLES, 3)).or_else(|first: anyhow::Error| {
            attempt((glow::LINES, 2))
                .or_else(|_| attempt((glow::POINTS, 1)))
                .or(Err(first))
        })?;

        let (table, indices) = self.merged(&numbers, unwanted * corners..count * corners);
        Ok((table, corners, indices))
    }

    fn count(&self, draw: Draw) -> Result<usize> {
        let gl = self.gl;
        let query: Owned<glow::Query> = Owned::new(gl)?;
        unsafe {
            gl.begin_query(glow::PRIMITIVES_GENERATED, query.handle);
            draw.send(gl);
            gl.end_query(glow::PRIMITIVES_GENERATED);
            Ok(gl.get_query_parameter_u32(query.handle, glow::QUERY_RESULT) as usize)
        }
    }

    /// The bits of the numbers of so many vertices.
    fn run(&self, draw: Draw, mode: u32, vertices: usize) -> Result<Vec<u32>> {
        let gl = self.gl;
        let bytes = 4 * self.width() * vertices;
        ensure!(
            bytes <= MOST_BYTES,
            "its {vertices} vertices take more than {} MB; choose one primitive",
            MOST_BYTES >> 20
        );

        let buffer: Owned<glow::Buffer> = Owned::new(gl)?;
        unsafe {
            gl.bind_buffer_base(glow::TRANSFORM_FEEDBACK_BUFFER, 0, Some(buffer.handle));
            gl.buffer_data_size(glow::TRANSFORM_FEEDBACK_BUFFER, bytes.max(4) as i32, glow::STREAM_READ);
            gl.begin_transform_feedback(mode);
            draw.send(gl);
            gl.end_transform_feedback();
            gl.bind_buffer_base(glow::TRANSFORM_FEEDBACK_BUFFER, 0, None);
        }
        gl.check("catching its vertices")?;

        let caught = vertices::read(gl, Some(buffer.handle), 0, bytes as i64).filter(|caught| caught.len() == bytes);
        let caught = caught.context("the driver does not hand its vertices over")?;
        Ok(caught.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect())
    }

    fn width(&self) -> usize {
        self.varyings.iter().map(|varying| varying.size).sum()
    }

    /// Strips are caught as separate triangles. This keeps each of `corners` once, and says which is which.
    fn merged(&self, bits: &[u32], corners: impl Iterator<Item = usize>) -> (Table, Vec<u32>) {
        let width = self.width();
        let whole: Vec<bool> = self
            .varyings
            .iter()
            .flat_map(|varying| vec![varying.is_whole; varying.size])
            .collect();
        let number =
            |(&bits, &is_whole): (&u32, &bool)| if is_whole { bits as i32 as f32 } else { f32::from_bits(bits) };
        let column = |varying: &Varying| (varying.name.trim_start_matches("caught_").into(), varying.size);

        let mut table = Table {
            columns: self.varyings.iter().map(column).collect(),
            numbers: Vec::new(),
        };
        let mut known: HashMap<&[u32], u32> = HashMap::new();
        let mut indices = Vec::new();
        for corner in corners {
            let row = &bits[corner * width..][..width];
            let next = known.len() as u32;
            indices.push(*known.entry(row).or_insert_with(|| {
                table.numbers.extend(row.iter().zip(&whole).map(number));
                next
            }));
        }
        (table, indices)
    }
}

fn link(gl: &Gpu, stages: &[&Stage], choice: Choice, varyings: &[Varying]) -> Result<Owned<glow::Program>> {
    // ES links no program without a fragment shader.
    let mut texts = vec![(glow::FRAGMENT_SHADER, format!("{}\nvoid main() {{}}", program::header(gl)))];
    let mut attributes = Vec::new();
    for stage in stages {
        let source = dialect::for_driver(stage, gl.capabilities());
        texts.push((stage.kind, instrumented(stage.kind, source.text, choice)));
        attributes.extend(source.attributes);
    }

    let names: Vec<&str> = varyings.iter().map(|varying| varying.name.as_str()).collect();
    program::link(gl, &texts, |program| unsafe {
        for (location, name) in &attributes {
            gl.bind_attrib_location(program, *location, name);
        }
        gl.transform_feedback_varyings(program, &names, glow::INTERLEAVED_ATTRIBS);
    })
}

/// A tessellation stage gets a new `main`, which calls its own and then sets the levels, or puts them out.
fn instrumented(kind: u32, text: String, choice: Choice) -> String {
    let mut declarations = String::new();
    let mut statements = String::new();
    if kind == glow::TESS_CONTROL_SHADER {
        let outer = choice
            .outer
            .into_iter()
            .flatten()
            .zip(0..)
            .map(|level| ("Outer", level));
        let inner = choice
            .inner
            .into_iter()
            .flatten()
            .zip(0..)
            .map(|level| ("Inner", level));
        for (which, (level, index)) in outer.chain(inner) {
            statements += &format!("gl_TessLevel{which}[{index}] = {level:e};");
        }
    } else if kind == glow::TESS_EVALUATION_SHADER {
        for (name, size, value) in TESSELLATOR {
            declarations += &format!("out vec{size} caught_{name};");
            statements += &format!("caught_{name} = vec{size}({value});");
        }
    }

    match text.split_once("void main(").filter(|_| !statements.is_empty()) {
        Some((before, after)) => {
            format!("{before}void own_main({after}\n{declarations}\nvoid main() {{ own_main(); {statements} }}\n")
        }
        None => text,
    }
}

/// Takes the columns of the levels out of the table: they belong to the patch, and not to its vertices.
fn take_levels(table: &mut Table) -> Option<Levels> {
    let column = table.columns.iter().position(|(name, _)| name == TESSELLATOR[1].0)?;
    let start: usize = table.columns[..column].iter().map(|(_, size)| size).sum();
    let levels = table.numbers.get(start..start + 6).map(<[f32]>::to_vec);

    let rows = table.numbers.chunks(table.width());
    table.numbers = rows
        .flat_map(|row| row[..start].iter().chain(&row[start + 6..]))
        .copied()
        .collect();
    table.columns.drain(column..column + 2);
    levels.map(|levels| Levels {
        outer: [levels[0], levels[1], levels[2], levels[3]],
        inner: [levels[4], levels[5]],
    })
}

/// From `gl_Position` back to the world, by the view that the program has or else by the camera's.
fn to_world(uniforms: &[Uniform], camera: Mat4) -> impl Fn(Vec4) -> Vec3 {
    let matrix = uniforms.iter().find_map(|uniform| match &uniform.value {
        Value::Floats(floats) if uniform.name == TO_CLIP && floats.len() == 16 => Some(Mat4::from_cols_slice(floats)),
        _ => None,
    });

    // In perspective, w says all that z does, and better: a sky's z is not even true.
    let matrix: DMat4 = matrix.unwrap_or(camera).as_dmat4();
    let in_perspective = matrix.row(3).xyz() != DVec3::ZERO;
    let telling = move |clip: DVec4| if in_perspective { clip.xyw() } else { clip.xyz() };
    let inverse = DMat3::from_cols(telling(matrix.x_axis), telling(matrix.y_axis), telling(matrix.z_axis)).inverse();
    let shift = telling(matrix.w_axis);
    move |clip| (inverse * (telling(clip.as_dvec4()) - shift)).as_vec3()
}

/// The attributes of a draw's vertices, in its last instance.
fn inputs(gl: &Gpu, program: glow::Program, draw: Draw) -> Result<Table> {
    let active = (0..unsafe { gl.get_active_attributes(program) })
        .filter_map(|index| unsafe { gl.get_active_attribute(program, index) });
    let names: HashMap<u32, String> = active
        .filter_map(|attribute| Some((unsafe { gl.get_attrib_location(program, &attribute.name) }?, attribute.name)))
        .collect();

    let mut table = Table {
        columns: vec![("gl_VertexID".into(), 1), ("gl_InstanceID".into(), 1)],
        numbers: Vec::new(),
    };
    let mut arrays: Vec<(Attribute, Vec<f32>)> = Vec::new();
    for attribute in Attribute::all(gl)? {
        if let Some((name, floats)) = names.get(&attribute.location).zip(attribute.floats(gl)) {
            table.columns.push((name.clone(), attribute.size));
            arrays.push((attribute, floats));
        }
    }

    let instance = draw.instances - 1;
    for vertex in draw.vertices(gl)? {
        table.numbers.extend([vertex as f32, instance as f32]);
        for (attribute, floats) in &arrays {
            let start = attribute.element(vertex.into(), instance) as usize * attribute.size;
            table
                .numbers
                .extend((start..start + attribute.size).map(|index| floats.get(index).unwrap_or(&f32::NAN)));
        }
    }
    Ok(table)
}
