//! Keeps experiments from doing lasting harm.
//!
//! A driver trusts a draw to stay within its buffers, and an upload to go where it is meant to. After a change to the
//! calls before them, neither is sure. So they are checked, and left out with the reason if they fail.

use super::{
    call::Call,
    listing::Listing,
    vertices::{Attribute, Draw},
};
use crate::gl::{Gpu, enums, function::Role};
use anyhow::{Result, ensure};
use std::collections::{HashMap, HashSet};

/// A draw that a user writes may have so many times the vertices of the frame's own. A GPU that works on one draw
/// for too long is reset.
const GROWTH: i64 = 16;
/// It may always have so many.
const VERTICES: i64 = 1024;

/// What the frame itself has bound so far, and so what its uploads are meant for.
#[derive(Default)]
pub struct Guard {
    /// The object for each of `glGetIntegerv`'s bindings.
    meant: HashMap<u32, u32>,
    /// The textures that the frame copies into, anew in each frame.
    pub captures: HashSet<u32>,
    /// Whether a draw may find other buffers than it expects.
    buffers_differ: bool,
}

impl Guard {
    /// A guard for a replay of this frame.
    pub fn new(listing: &Listing) -> Self {
        let mut whole = Self::default();
        for entry in &listing.entries {
            whole.follow(&entry.call, None);
            if entry.call.name() == "glCopyTexSubImage2D" {
                whole.captures.extend(whole.meant.get(&glow::TEXTURE_BINDING_2D));
            }
        }
        Self { captures: whole.captures, ..Self::default() }
    }

    /// Takes note of the frame's next call, and of what is made in its place.
    pub fn follow(&mut self, call: &Call, change: Option<&[Call]>) {
        let (target, object) = call.pair();
        match call.name() {
            "glBindVertexArray" => self.meant.insert(glow::VERTEX_ARRAY_BINDING, target),
            "glBindTexture" | "glBindBuffer" => self.meant.insert(binding_of(target), object),
            _ => None,
        };

        let moves_buffers = |call: &Call| call.role() == Role::Upload || call.name() == "glBindVertexArray";
        self.buffers_differ |= change.is_some_and(|calls| calls.iter().chain([call]).any(moves_buffers));
    }

    /// Says why `call` must not be made now, in place of the frame's `own`.
    pub fn check(&self, gl: &Gpu, call: &Call, own: &Call) -> Result<()> {
        let bound = |binding: u32| unsafe { gl.get_parameter_i32(binding) } as u32;
        let target = call.pair().0;
        let stored_in: &[u32] = match call.name() {
            "glBindBuffer" if target == glow::ELEMENT_ARRAY_BUFFER => &[glow::VERTEX_ARRAY_BINDING],
            "glEnableVertexAttribArray" | "glVertexAttribDivisor" => &[glow::VERTEX_ARRAY_BINDING],
            "glVertexAttribPointer" => &[glow::VERTEX_ARRAY_BINDING, glow::ARRAY_BUFFER_BINDING],
            "glBufferData" | "glTexImage2D" | "glGenerateMipmap" => &[binding_of(target)],
            _ => &[],
        };
        for binding in stored_in {
            let is_meant = self.meant.get(binding) == Some(&bound(*binding));
            ensure!(is_meant, "it would change another object than the one that it is meant for");
        }

        if call.name() == "glCopyTexSubImage2D" {
            let texture = bound(glow::TEXTURE_BINDING_2D);
            ensure!(
                texture == 0 || self.captures.contains(&texture),
                "it would overwrite a texture that later frames need"
            );
        }

        match Draw::of(call) {
            Some(draw) if self.buffers_differ || call != own => check_draw(gl, draw, Draw::of(own)),
            _ => Ok(()),
        }
    }
}

/// What to ask `glGetIntegerv` for the object that is bound to a target.
pub fn binding_of(target: u32) -> u32 {
    match target {
        glow::TEXTURE_3D => glow::TEXTURE_BINDING_3D,
        glow::TEXTURE_CUBE_MAP => glow::TEXTURE_BINDING_CUBE_MAP,
        glow::ARRAY_BUFFER => glow::ARRAY_BUFFER_BINDING,
        glow::ELEMENT_ARRAY_BUFFER => glow::ELEMENT_ARRAY_BUFFER_BINDING,
        _ => glow::TEXTURE_BINDING_2D,
    }
}

fn check_draw(gl: &Gpu, draw: Draw, own: Option<Draw>) -> Result<()> {
    // The driver refuses these by itself, with an error to learn from.
    let is_index = |kind: u32| enums::INDEX_TYPES.iter().any(|known| known.1 == kind);
    if draw.count < 0 || draw.instances < 0 || !draw.index_type.is_none_or(is_index) {
        return Ok(());
    }

    let most = own.map_or(0, |own| GROWTH * own.count * own.instances).max(VERTICES);
    ensure!(
        draw.count * draw.instances.max(1) <= most,
        "it has more than the {most} vertices that are allowed here"
    );
    ensure!(draw.start >= 0, "it begins before its buffer");

    let last = i64::from(draw.vertices(gl)?.into_iter().max().unwrap_or(0));
    for attribute in Attribute::all(gl)? {
        let (needed, length) = (attribute.element(last, draw.instances - 1), attribute.length(gl));
        ensure!(
            needed < length || draw.count * draw.instances == 0,
            "it reads element {needed} of attribute {}, whose buffer holds {length}",
            attribute.location
        );
    }
    Ok(())
}
