//! All of a scene's passes on the GPU, and the textures that they hand to each other.

use super::inputs::{Binding, FrameCopy, Offer};
use super::schedule::{self, Anchor};
use super::{table::PassTable, user_pass::UserPass, values};
use crate::common::{BuildContext, Pass, View};
use crate::gl::{Format, Gpu, RenderTexture, Sampling, Texture, own_uniforms::OwnUniform};
use anyhow::{Context, Result};
use glam::UVec2;
use std::{cell::RefCell, collections::BTreeMap};

/// Finds a texture of a technique's by its name.
pub type Textures<'a> = &'a dyn Fn(&str) -> Option<&'a Texture>;

#[derive(Default)]
pub struct UserPasses {
    /// Those that are enabled, in the order of drawing.
    pub list: Vec<UserPass>,
    targets: BTreeMap<String, RenderTexture>,
    /// One for the frame and one for the reflection, whose sizes differ.
    copies: RefCell<Vec<FrameCopy>>,
}

impl UserPasses {
    /// `present` are the textures of the scene's techniques, and `declared` those of all techniques.
    pub fn new(
        context: &mut BuildContext,
        tables: &[PassTable],
        anchors: &[Anchor],
        present: &[&str],
        declared: &[&str],
    ) -> Result<Self> {
        let mut passes = Self::default();
        let targets: Vec<&str> = tables.iter().filter_map(|table| table.target.as_deref()).collect();
        let mut drawn: Vec<&str> = Vec::new();

        for (table, anchor) in schedule::order(tables, anchors)?
            .into_iter()
            .filter(|(table, _)| table.enabled)
        {
            let offer = Offer { drawn: &drawn, targets: &targets, present, declared };
            passes
                .list
                .push(UserPass::new(context, table, anchor, &offer).with_context(|| format!("pass {}", table.name))?);
            drawn.extend(table.target.as_deref());
        }

        let gl = context.gpu;
        for name in drawn {
            let target = RenderTexture::new(gl, name, UVec2::ONE, target_format(gl), Sampling::CLAMPED)?;
            passes.targets.insert(name.into(), target);
        }
        if !passes.list.is_empty() {
            passes.copies = RefCell::new(vec![FrameCopy::new(gl)?, FrameCopy::new(gl)?]);
        }
        Ok(passes)
    }

    /// Takes on the uniforms' values from tables that are otherwise the same. On an error nothing changes.
    pub fn take_values(&mut self, tables: &[PassTable]) -> Result<()> {
        let table_of = |pass: &UserPass| {
            tables
                .iter()
                .find(|table| table.name == pass.table.name)
                .unwrap_or(&pass.table)
                .clone()
        };
        for pass in &self.list {
            values::check(&pass.program, &table_of(pass)).with_context(|| format!("pass {}", pass.table.name))?;
        }
        self.list.iter_mut().for_each(|pass| pass.table = table_of(pass));
        Ok(())
    }

    pub fn notices(&self) -> Vec<String> {
        let is_read = |name: &str| {
            let is_target = |binding: &Binding| matches!(binding, Binding::Target(read) if read == name);
            self.list.iter().any(|pass| pass.reads(is_target))
        };
        let unread = self.targets.keys().filter(|name| !is_read(name));
        let unread =
            unread.map(|name| format!("no pass reads the target {name}, so what is drawn into it does not show"));
        self.list.iter().flat_map(UserPass::notices).chain(unread).collect()
    }

    /// Gives each target the frame's size, and clears it.
    pub fn begin_frame(&mut self, view: &View) -> Result<()> {
        let gl = view.gpu;
        for (name, target) in &mut self.targets {
            target.resize(gl, name, view.target.size, target_format(gl))?;
            target.target.bind(gl);
            unsafe {
                gl.clear_color(0.0, 0.0, 0.0, 0.0);
                gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
            }
        }
        Ok(())
    }

    pub fn draw(&self, pass: &UserPass, view: &View, techniques: Textures) -> Result<()> {
        let mut copies = self.copies.borrow_mut();
        let copy = &mut copies[usize::from(view.pass == Pass::Mirror)];
        if pass.reads(|binding| matches!(binding, Binding::FrameColour)) {
            copy.take_colour(view)?;
        }
        if pass.reads(|binding| matches!(binding, Binding::FrameDepth)) {
            copy.take_depth(view)?;
        }

        let textures = pass.samplers.iter().filter_map(|(sampler, binding)| {
            let texture = match binding {
                Binding::FrameColour => &copy.colour,
                Binding::FrameDepth => copy.depth.as_ref()?.texture(),
                Binding::Target(name) => &self.targets[name].texture,
                Binding::Technique(name) => techniques(name)?,
                Binding::File(texture) | Binding::Unset(texture) => texture,
                Binding::Model => return None,
            };
            Some((sampler, texture))
        });
        let textures: Vec<(&OwnUniform, &Texture)> = textures.collect();

        let Some(name) = &pass.table.target else { return pass.draw(view, &textures) };
        let target = self.targets[name].target;
        target.bind(view.gpu);
        pass.draw(&View { target, shares_target: false, ..*view }, &textures)?;
        view.target.bind(view.gpu);
        Ok(())
    }
}

/// Half floats hold light beyond white, and data.
fn target_format(gl: &Gpu) -> Format {
    if gl.capabilities().half_float_targets {
        Format::RGBA16F
    } else {
        Format::RGBA8
    }
}
