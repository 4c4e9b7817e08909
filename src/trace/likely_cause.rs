//! Why a call may have got its GL error.

use super::{call::Call, replay::Problem};
use crate::gl::{
    enums,
    function::{Kind, Role},
};

/// The error's name and meaning, and what usually leads to it in such a call.
pub fn of(call: &Call, code: u32) -> String {
    let error = Problem::Error(code).to_string();
    let usual = match (code, call.name()) {
        (glow::INVALID_ENUM, _) => return wrong_enum(call).map_or(error.clone(), |cause| format!("{error}. {cause}")),
        (glow::INVALID_VALUE, "glCopyTexSubImage2D") => "The rectangle must fit into the texture, from the offsets on",
        (glow::INVALID_OPERATION, "glCopyTexSubImage2D") => {
            "The texture that is bound to the target must have that level, and a capture has only level 0"
        }
        (glow::INVALID_VALUE, "glPatchParameteri") => "A patch has from 1 to GL_MAX_PATCH_VERTICES vertices",
        (glow::INVALID_VALUE, _) if call.role() == Role::Draw => "No count may be negative",
        (glow::INVALID_OPERATION, _) if call.role() == Role::Draw => {
            "The mode must suit the program: GL_PATCHES if it tessellates and only then, and else what its \
            geometry shader takes"
        }
        (glow::INVALID_OPERATION, _) if call.role() == Role::Uniform => "The function must suit the uniform's type",
        _ => return error,
    };
    format!("{error}. {usual}")
}

/// The first parameter that was given an enum of another group.
fn wrong_enum(call: &Call) -> Option<String> {
    let mut arguments = call.function.parameters.iter().zip(&call.values);
    arguments.find_map(|(&(parameter, kind), value)| {
        let Kind::Enum(group) = kind else { return None };
        let value = value.int() as u32;
        if group.iter().any(|known| known.1 == value) {
            return None;
        }

        let legal: Vec<&str> = group.iter().map(|known| known.0).collect();
        let (parameter, given) = (parameter.trim_start_matches("r#"), enums::name_of(value, group)?);
        Some(format!("`{parameter}` cannot be {given}; it takes {}", legal.join(", ")))
    })
}
