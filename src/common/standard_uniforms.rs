//! The values of the uniforms that a user's shader gets by declaring them. `gl/standard.rs` has their names.

use super::{sun::Sun, view::View};
use crate::gl::{Program, own_uniforms::OwnUniform, standard::Standard};
use glam::{Mat3, Mat4, UVec2};

/// A frame depends only on the time, so shaders that count frames are told of this many a second.
const FRAME_RATE: f32 = 60.0;
/// The side of the noise that a sampler reads if nothing else is given to it.
pub const NOISE_SIDE: u32 = 256;

/// Sets them in an edited shader of glscape's, which draws something with this model matrix.
pub fn apply(program: &Program, view: &View, model: Mat4) {
    for own in &program.own {
        if let Some(numbers) = value(own, program, view, model, &|_| UVec2::splat(NOISE_SIDE)) {
            program.set_own(own, &numbers);
        }
    }
}

/// The numbers of a standard uniform. `size_of` gives the size of the texture that a sampler reads.
pub fn value(
    own: &OwnUniform,
    program: &Program,
    view: &View,
    model: Mat4,
    size_of: &dyn Fn(&str) -> UVec2,
) -> Option<Vec<f64>> {
    let time = view.clock.0 as f32;
    let size = view.target.size.as_vec2();
    let matrix = |matrix: Mat4| matrix.to_cols_array().to_vec();

    let numbers: Vec<f32> = match own.standard? {
        Standard::Time => vec![time; 4],
        Standard::TimeStep => vec![1.0 / FRAME_RATE],
        Standard::Frame => vec![(time * FRAME_RATE).round()],
        Standard::FrameRate => vec![FRAME_RATE],
        Standard::Date => vec![2000.0, 0.0, 1.0, time],
        Standard::Resolution => vec![size.x, size.y, 1.0],
        Standard::TextureSize if own.kind == glow::FLOAT_VEC3 => {
            let channels = (0..4).map(|channel| size_of(&format!("iChannel{channel}")));
            channels
                .flat_map(|size| size.as_vec2().extend(1.0).to_array())
                .collect()
        }
        Standard::TextureSize => size_of(own.name.trim_end_matches("Resolution"))
            .as_vec2()
            .to_array()
            .into(),
        Standard::Mouse if own.kind == glow::FLOAT_VEC2 => (view.mouse.position * size).to_array().into(),
        Standard::Mouse => {
            // Shadertoy tells the button's state by the sign of z.
            let [dragged, pressed] = [view.mouse.dragged_to, view.mouse.pressed_at].map(|point| point * size);
            vec![dragged.x, dragged.y, if view.mouse.is_down { pressed.x } else { -pressed.x }, -pressed.y]
        }
        Standard::Model => matrix(model),
        Standard::View => matrix(view.view),
        Standard::Projection => matrix(view.projection),
        Standard::ModelView => matrix(view.view * model),
        Standard::ViewProjection => matrix(view.projection * view.view),
        Standard::ModelViewProjection => matrix(view.projection * view.view * model),
        Standard::NormalMatrix => {
            // A shader that has a model-view matrix lights in view space.
            let in_view_space = program.standards().any(|other| other == Standard::ModelView);
            let normals = Mat3::from_mat4(if in_view_space { view.view * model } else { model })
                .inverse()
                .transpose();
            match own.kind {
                glow::FLOAT_MAT3 => normals.to_cols_array().into(),
                _ => matrix(Mat4::from_mat3(normals)),
            }
        }
        Standard::InverseView => matrix(view.view.inverse()),
        Standard::InverseProjection => matrix(view.projection.inverse()),
        Standard::InverseViewProjection => matrix(clip_to_world(view)),
        Standard::Eye => view.eye.to_array().into(),
        Standard::Near => vec![view.depth_range.x],
        Standard::Far => vec![view.depth_range.y],
        Standard::ToSun => view.settings.get::<Sun>().direction().to_array().into(),
    };
    Some(
        numbers
            .into_iter()
            .map(f64::from)
            .take(own.first_value.len())
            .collect(),
    )
}

/// Far from the origin, floats have too few digits for this inverse.
pub fn clip_to_world(view: &View) -> Mat4 {
    (view.projection.as_dmat4() * view.view.as_dmat4())
        .inverse()
        .as_mat4()
}
