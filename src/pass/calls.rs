//! A pass's own GL calls, and the calls that undo them.

use super::table::{Draw, PassTable};
use crate::common::{Pass, View};
use crate::gl::{Gpu, Program, declarations, function::Role, recording::Value};
use crate::trace::call::{Call, Names};
use crate::trace::{reader, replay::Problem};
use anyhow::{Context, Result, bail, ensure};
use glam::UVec2;
use glow::HasContext;

/// The most vertices that a draw call of the user's may send, over all its instances.
const MOST_VERTICES: i64 = 50_000_000;

/// For each function that sets state, what to ask GL for to learn the arguments that it has now.
const QUERIES: [(&str, &[u32]); 16] = [
    ("glDepthFunc", &[glow::DEPTH_FUNC]),
    ("glDepthMask", &[glow::DEPTH_WRITEMASK]),
    ("glColorMask", &[glow::COLOR_WRITEMASK]),
    ("glFrontFace", &[glow::FRONT_FACE]),
    ("glCullFace", &[glow::CULL_FACE_MODE]),
    ("glBlendFunc", &[glow::BLEND_SRC_RGB, glow::BLEND_DST_RGB]),
    (
        "glBlendFuncSeparate",
        &[glow::BLEND_SRC_RGB, glow::BLEND_DST_RGB, glow::BLEND_SRC_ALPHA, glow::BLEND_DST_ALPHA],
    ),
    ("glBlendEquation", &[glow::BLEND_EQUATION_RGB]),
    ("glBlendEquationSeparate", &[glow::BLEND_EQUATION_RGB, glow::BLEND_EQUATION_ALPHA]),
    ("glBlendColor", &[glow::BLEND_COLOR]),
    ("glPointSize", &[glow::POINT_SIZE]),
    ("glPolygonOffset", &[glow::POLYGON_OFFSET_FACTOR, glow::POLYGON_OFFSET_UNITS]),
    ("glLineWidth", &[glow::LINE_WIDTH]),
    ("glViewport", &[glow::VIEWPORT]),
    ("glScissor", &[glow::SCISSOR_BOX]),
    ("glClearColor", &[glow::COLOR_CLEAR_VALUE]),
];
/// The other functions that a pass may call.
const OTHERS: [&str; 8] = [
    "glEnable",
    "glDisable",
    "glPolygonMode",
    "glPatchParameteri",
    "glTexParameteri",
    "glClear",
    "glDrawArrays",
    "glDrawArraysInstanced",
];

/// Reads calls for a target of this size.
pub fn read(gl: &Gpu, texts: &[String], size: UVec2) -> Result<Vec<Call>> {
    let numbers = [("width".into(), size.x.into()), ("height".into(), size.y.into())].into();
    let names = Names { numbers, ..Names::default() };

    let mut calls: Vec<Call> = Vec::new();
    for text in texts.iter().filter(|text| !text.trim().is_empty()) {
        ensure!(!text.contains("glUniform"), "calls: {text}: a uniform's value goes into `uniforms`");
        ensure!(!text.contains("glBind"), "calls: {text}: `textures` and `target` say what is bound");
        ensure!(
            gl.capabilities().desktop() || !text.contains("glPointSize"),
            "calls: on OpenGL ES, write gl_PointSize in the vertex shader"
        );
        calls.extend(reader::read(text, &names, &|function| (function.offered)(gl)).context("calls")?);
    }

    // OpenGL ES has these on for good.
    let is_always_on = |call: &Call| {
        call.name() == "glEnable" && [glow::PROGRAM_POINT_SIZE, glow::MULTISAMPLE].contains(&call.pair().0)
    };
    calls.retain(|call| gl.capabilities().desktop() || !is_always_on(call));
    Ok(calls)
}

/// Refuses the calls that cannot be undone, that draw too much, or that the driver refuses.
pub fn check(gl: &Gpu, table: &PassTable, calls: &[Call]) -> Result<()> {
    for call in calls {
        let text = call.text(&Names::default());
        let is_allowed = OTHERS.contains(&call.name()) || QUERIES.iter().any(|known| known.0 == call.name());
        ensure!(is_allowed, "calls: a pass cannot call {}; it can set state, clear, and draw arrays", call.name());

        if call.role() == Role::Draw {
            let [first, count, instances] = ["first", "count", "instancecount"].map(|name| call.int(name).unwrap_or(1));
            ensure!(table.draw == Draw::Points, "calls: {text} needs draw = \"points\", whose vertices it then draws");
            ensure!(
                first.min(count).min(instances) >= 0 && first + count <= table.count().into(),
                "calls: {text} goes beyond the {} vertices of `count`",
                table.count()
            );
            ensure!(
                count * instances <= MOST_VERTICES,
                "calls: {text} sends more than the limit of {MOST_VERTICES} vertices"
            );
        } else if call.name() != "glClear" {
            // An error that a host has left is none of this call's.
            unsafe { gl.get_error() };
            let undo = make(gl, call);
            let code = unsafe { gl.get_error() };
            undo.iter().for_each(|call| send(gl, call));

            if code != glow::NO_ERROR {
                unsafe { gl.get_error() };
                bail!("calls: the driver refuses {text}, with {}", Problem::Error(code));
            }
        }
    }
    Ok(())
}

pub fn enable(calls: &[Call], capability: u32) -> bool {
    calls
        .iter()
        .any(|call| call.name() == "glEnable" && call.pair().0 == capability)
}

/// The calls that lead from the state of a frame to the one that a pass starts from, as far as its `own` need them.
pub fn defaults(table: &PassTable, program: &Program, patch_size: Option<i32>, own: &[Call]) -> Vec<String> {
    let lacks = |function: &str| own.iter().all(|call| !call.name().starts_with(function));
    let mut words = program
        .stages
        .iter()
        .flat_map(|stage| declarations::words(&stage.text));
    let patches = format!("glPatchParameteri(GL_PATCH_VERTICES, {})", patch_size.unwrap_or_default());

    let all = [
        (!enable(own, glow::CULL_FACE), "glDisable(GL_CULL_FACE)"),
        (!enable(own, glow::DEPTH_TEST) && table.draw == Draw::Screen, "glDisable(GL_DEPTH_TEST)"),
        (enable(own, glow::BLEND) && lacks("glBlendFunc"), "glBlendFunc(GL_ONE, GL_ZERO)"),
        (enable(own, glow::POLYGON_OFFSET_FILL) && lacks("glPolygonOffset"), "glPolygonOffset(0, 0)"),
        (words.any(|word| word == "gl_PointSize"), "glEnable(GL_PROGRAM_POINT_SIZE)"),
        (patch_size.is_some() && lacks("glPatchParameteri"), &patches),
    ];
    all.into_iter()
        .filter(|(is_needed, _)| *is_needed)
        .map(|(_, text)| text.into())
        .collect()
}

/// Fits a call to a view that is mirrored, or that lies away from its framebuffer's corner.
pub fn fit(call: &mut Call, view: &View) {
    match call.name() {
        "glFrontFace" if view.pass == Pass::Mirror => {
            let opposite = if call.pair().0 == glow::CW { glow::CCW } else { glow::CW };
            call.values[0] = Value::Int(opposite.into());
        }
        "glViewport" | "glScissor" => {
            for (value, offset) in call.values.iter_mut().zip(view.target.origin.to_array()) {
                *value = Value::Int(value.int() + i64::from(offset));
            }
        }
        _ => {}
    }
}

/// Makes a call, and returns the one that undoes it.
pub fn make(gl: &Gpu, call: &Call) -> Option<Call> {
    let undo = undoing(gl, call);
    send(gl, call);
    undo
}

/// Makes a call that [`check`] has passed, or one that undoes such a call.
pub fn send(gl: &Gpu, call: &Call) {
    unsafe { call.send(gl) };
    gl.claim_last_call();
}

fn undoing(gl: &Gpu, call: &Call) -> Option<Call> {
    let (first, second) = call.pair();
    let with = |name: &str, numbers: &[u32]| {
        Call::new(name, numbers.iter().map(|&number| Value::Int(number.into())).collect())
    };

    Some(match call.name() {
        "glEnable" | "glDisable" => {
            with(if unsafe { gl.is_enabled(first) } { "glEnable" } else { "glDisable" }, &[first])
        }
        // Some drivers will not tell it.
        "glPolygonMode" => with(call.name(), &[first, glow::FILL]),
        "glPatchParameteri" => {
            with(call.name(), &[first, unsafe { gl.context().get_parameter_i32(glow::PATCH_VERTICES) } as u32])
        }
        "glTexParameteri" => {
            with(call.name(), &[first, second, unsafe { gl.get_tex_parameter_i32(first, second) } as u32])
        }
        name => {
            let (_, queries) = QUERIES.iter().find(|known| known.0 == name)?;
            let mut answers: Vec<f32> = vec![0.0; call.values.len()];
            for (query, answer) in queries
                .iter()
                .zip(answers.chunks_mut(call.values.len() / queries.len()))
            {
                unsafe { gl.get_parameter_f32_slice(*query, answer) };
            }

            let like = |(value, answer): (&Value, f32)| match value {
                Value::Float(_) => Value::Float(answer),
                _ => Value::Int(answer as i64),
            };
            Call::new(name, call.values.iter().zip(answers).map(like).collect())
        }
    })
}
