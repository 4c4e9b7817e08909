//! One of a user's passes on the GPU, and how it is drawn.

use super::inputs::{Binding, Offer};
use super::shape::{self, Shape};
use super::table::{Draw, PassTable};
use super::{calls, notices, program, schedule::Anchor, values};
use crate::common::{BuildContext, Pass, View, standard_uniforms};
use crate::gl::{Program, Texture, function::Role, own_uniforms::OwnUniform, standard::Standard};
use crate::trace::call::Call;
use anyhow::{Result, ensure};
use glam::{Mat4, UVec2};
use std::rc::Rc;

pub struct UserPass {
    pub table: PassTable,
    pub anchor: Anchor,
    pub program: Rc<Program>,
    pub is_reflected: bool,
    pub blends: bool,
    shape: Shape,
    model: Mat4,
    pub(super) samplers: Vec<(OwnUniform, Binding)>,
    /// The calls that lead from glscape's default state to a pass's, and then the user's.
    calls: Vec<String>,
    /// The attributes that nothing fills.
    unfilled: Vec<String>,
}

impl UserPass {
    pub(super) fn new(context: &mut BuildContext, table: &PassTable, anchor: Anchor, offer: &Offer) -> Result<Self> {
        let gl = context.gpu;
        let program = program::build(context, table)?;
        let shape = Shape::new(context, table, &program)?;
        values::check(&program, table)?;

        let mut samplers: Vec<(OwnUniform, Binding)> = Vec::new();
        for sampler in program.own.iter().filter(|own| own.is_opaque()) {
            samplers.push((sampler.clone(), Binding::new(context, table, sampler, offer)?));
        }

        // Any size will do to try them.
        let own_calls = calls::read(gl, &table.calls, UVec2::splat(1024))?;
        calls::check(gl, table, &own_calls)?;
        if own_calls.iter().all(|call| call.role() != Role::Draw) {
            shape.check_geometry_shader(&program)?;
        }

        let attributes = shape::attributes(gl, &program).into_iter();
        let unfilled = attributes.filter(|(.., meaning)| meaning.is_none());
        Ok(Self {
            table: table.clone(),
            anchor,
            is_reflected: is_reflected(table, &program, &samplers)?,
            blends: calls::enable(&own_calls, glow::BLEND),
            model: table.placement.transform(context.land),
            calls: [calls::defaults(table, &program, shape.patch_size(), &own_calls), table.calls.clone()].concat(),
            unfilled: unfilled.map(|(name, ..)| name).collect(),
            program,
            shape,
            samplers,
        })
    }

    pub(super) fn reads(&self, is_wanted: impl Fn(&Binding) -> bool) -> bool {
        self.samplers.iter().any(|(_, binding)| is_wanted(binding))
    }

    pub(super) fn notices(&self) -> Vec<String> {
        let table = &self.table;
        let is_unset = |own: &&OwnUniform| match self.samplers.iter().find(|(sampler, _)| sampler.name == own.name) {
            Some((_, binding)) => matches!(binding, Binding::Unset(_)),
            None => !table.uniforms.contains_key(&own.name),
        };
        let unset = self.program.own.iter().filter(is_unset);
        let unset = unset.filter_map(|own| notices::of_unset(own, std::iter::empty()));
        let unfilled = self.unfilled.iter().map(|name| {
            format!(
                "nothing fills the attribute {name}; a pass has a position at location 0, a normal at 1 and uv at 2"
            )
        });

        let is_misplaced = self.model != Mat4::IDENTITY && !self.program.standards().any(Standard::has_model);
        let misplaced =
            is_misplaced.then(|| "position, rotation and scale do nothing, as no shader uses the uniform model".into());

        let all = unset
            .chain(notices::of_undeclared(&self.program, table))
            .chain(unfilled)
            .chain(misplaced);
        all.map(|notice| format!("pass {}: {notice}", table.name)).collect()
    }

    pub(super) fn draw(&self, view: &View, textures: &[(&OwnUniform, &Texture)]) -> Result<()> {
        let gl = view.gpu;
        self.set_uniforms(view, textures);

        let mut undo: Vec<(Option<&(&OwnUniform, &Texture)>, Call)> = Vec::new();
        let mut patch_size = 1;
        let mut has_drawn = false;
        self.shape.bind();
        for call in self.calls_for(view)? {
            match call.name() {
                "glTexParameteri" => {
                    for bound in textures.iter().filter(|(_, texture)| texture.kind() == call.pair().0) {
                        self.program.own_texture(bound.0, bound.1);
                        undo.extend(calls::make(gl, &call).map(|call| (Some(bound), call)));
                    }
                    continue;
                }
                "glPatchParameteri" => patch_size = call.pair().1 as i32,
                _ => has_drawn |= call.role() == Role::Draw,
            }
            undo.extend(calls::make(gl, &call).map(|call| (None, call)));
        }

        for piece in self.shape.pieces.iter().filter(|_| !has_drawn) {
            let for_model = self
                .samplers
                .iter()
                .filter(|(_, binding)| matches!(binding, Binding::Model));
            for ((sampler, _), texture) in for_model.zip(piece.texture.iter().cycle()) {
                self.program.own_texture(sampler, texture);
            }
            self.shape.draw(gl, piece, patch_size);
        }

        for (bound, call) in undo.into_iter().rev() {
            if let Some((sampler, texture)) = bound {
                self.program.own_texture(sampler, texture);
            }
            calls::send(gl, &call);
        }
        Ok(())
    }

    fn set_uniforms(&self, view: &View, textures: &[(&OwnUniform, &Texture)]) {
        let program = &*self.program;
        view.bind(program);
        program.set("clip_to_world", standard_uniforms::clip_to_world(view));
        program.set("depth_range", view.depth_range);

        let size_of = |name: &str| {
            textures
                .iter()
                .find(|bound| bound.0.name == name)
                .map_or(UVec2::ONE, |bound| bound.1.size)
        };
        for own in &program.own {
            let given = self.table.uniforms.get(&own.name).cloned();
            let standard = || standard_uniforms::value(own, program, view, self.model, &size_of);
            program.set_own(own, given.or_else(standard).as_ref().unwrap_or(&own.first_value));
        }
        for (sampler, texture) in textures {
            program.own_texture(sampler, texture);
        }
    }

    fn calls_for(&self, view: &View) -> Result<Vec<Call>> {
        let gl = view.gpu;
        let first = match view.pass {
            // A clip distance that is enabled must be written.
            Pass::Mirror if gl.capabilities().desktop() => "glDisable(GL_CLIP_DISTANCE0)",
            // No call may reach the rest of a host's picture.
            Pass::Main if view.shares_target => "glEnable(GL_SCISSOR_TEST); glScissor(0, 0, width, height)",
            _ => "",
        };

        let mut calls = calls::read(gl, &[&[first.into()], &self.calls[..]].concat(), view.target.size)?;
        calls.iter_mut().for_each(|call| calls::fit(call, view));
        Ok(calls)
    }
}

/// Unless the table says otherwise, a pass shows in the water if it draws a shape of the world into the frame.
fn is_reflected(table: &PassTable, program: &Program, samplers: &[(OwnUniform, Binding)]) -> Result<bool> {
    let bindings = || samplers.iter().map(|(_, binding)| binding);
    let can_be = bindings().all(Binding::suits_a_reflection);
    ensure!(
        can_be || table.reflected != Some(true),
        "it cannot be reflected, as it reads a texture that is drawn after the reflection"
    );

    let reads_frame = bindings().any(|binding| matches!(binding, Binding::FrameColour | Binding::FrameDepth));
    let has_view = program.has("view_projection") || program.standards().any(Standard::has_view);
    let is_in_world = has_view && table.draw != Draw::Screen && table.target.is_none();
    Ok(table.reflected.unwrap_or(can_be && is_in_world && !reads_frame))
}
