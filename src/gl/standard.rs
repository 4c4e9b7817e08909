//! The uniforms that any shader of a user's gets by declaring them, and their spellings.

use glow::{FLOAT, FLOAT_MAT3, FLOAT_MAT4, FLOAT_VEC2, FLOAT_VEC3, FLOAT_VEC4, INT, INT_VEC2, UNSIGNED_INT};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    Time,
    TimeStep,
    Frame,
    FrameRate,
    Date,
    Resolution,
    /// `iChannelResolution`, or a sampler's name and then `Resolution`.
    TextureSize,
    Mouse,
    Model,
    View,
    Projection,
    ModelView,
    ViewProjection,
    ModelViewProjection,
    NormalMatrix,
    InverseView,
    InverseProjection,
    InverseViewProjection,
    Eye,
    Near,
    Far,
    ToSun,
}

/// Each with the types that it may have, and its names. [`plain`] allows for prefixes, capitals and `matrix`.
const SPELLINGS: [(Standard, &[u32], &str); 22] = [
    (Standard::Time, &[FLOAT], "time global_time elapsed_time channel_time"),
    (Standard::TimeStep, &[FLOAT], "time_delta delta_time"),
    (Standard::Frame, &[INT, UNSIGNED_INT, FLOAT], "frame"),
    (Standard::FrameRate, &[FLOAT], "frame_rate"),
    (Standard::Date, &[FLOAT_VEC4], "date"),
    (
        Standard::Resolution,
        &[FLOAT_VEC2, FLOAT_VEC3, INT_VEC2],
        "resolution screen_size viewport_size window_size",
    ),
    (Standard::TextureSize, &[FLOAT_VEC3], "channel_resolution"),
    (Standard::Mouse, &[FLOAT_VEC2, FLOAT_VEC4], "mouse"),
    (Standard::Model, &[FLOAT_MAT4], "model world m"),
    (Standard::View, &[FLOAT_MAT4], "view v"),
    (Standard::Projection, &[FLOAT_MAT4], "projection proj p"),
    (Standard::ModelView, &[FLOAT_MAT4], "model_view mv"),
    (Standard::ViewProjection, &[FLOAT_MAT4], "view_projection view_proj projection_view vp"),
    (
        Standard::ModelViewProjection,
        &[FLOAT_MAT4],
        "model_view_projection model_view_proj world_view_projection mvp",
    ),
    (Standard::NormalMatrix, &[FLOAT_MAT3, FLOAT_MAT4], "normal_matrix n"),
    (Standard::InverseView, &[FLOAT_MAT4], "inverse_view inv_view view_inverse"),
    (
        Standard::InverseProjection,
        &[FLOAT_MAT4],
        "inverse_projection inv_projection inv_proj projection_inverse",
    ),
    (
        Standard::InverseViewProjection,
        &[FLOAT_MAT4],
        "inverse_view_projection inv_view_projection inv_view_proj view_projection_inverse",
    ),
    (
        Standard::Eye,
        &[FLOAT_VEC3],
        "eye eye_pos eye_position view_pos view_position camera camera_pos camera_position cam_pos",
    ),
    (Standard::Near, &[FLOAT], "near near_plane z_near camera_near"),
    (Standard::Far, &[FLOAT], "far far_plane z_far camera_far"),
    (Standard::ToSun, &[FLOAT_VEC3], "to_sun"),
];

impl Standard {
    /// What a uniform of this name and GL type stands for.
    pub fn named(name: &str, kind: u32) -> Option<Self> {
        let name = plain(name);
        Self::names_for(kind)
            .find(|(_, known)| plain(known) == name)
            .map(|(standard, _)| standard)
    }

    /// The names that a uniform of this GL type may have.
    pub fn names_for(kind: u32) -> impl Iterator<Item = (Self, &'static str)> {
        let suitable = SPELLINGS.iter().filter(move |(_, kinds, _)| kinds.contains(&kind));
        suitable.flat_map(|(standard, _, names)| names.split(' ').map(|name| (*standard, name)))
    }

    pub fn has_model(self) -> bool {
        [Self::Model, Self::ModelView, Self::ModelViewProjection].contains(&self)
    }

    /// Whether it changes when the camera is mirrored.
    pub fn has_view(self) -> bool {
        [Self::View, Self::ModelView, Self::ViewProjection, Self::ModelViewProjection].contains(&self)
    }
}

/// One spelling for `u_view_matrix`, `uViewMatrix`, `viewMat` and `view`.
pub fn plain(name: &str) -> String {
    let is_new_word = |rest: &&str| rest.starts_with(|letter: char| letter == '_' || letter.is_ascii_uppercase());
    let name = name.strip_prefix(['u', 'i']).filter(is_new_word).unwrap_or(name);
    name.to_lowercase()
        .replace('_', "")
        .replace("matrix", "")
        .replace("mat", "")
}
