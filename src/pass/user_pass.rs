//! A user's passes on the GPU, and how one is drawn.

use super::inputs::{Binding, FrameCopy, Offer};
use super::schedule::{self, Anchor};
use super::shape::{self, Shape};
use super::table::{Draw, PassTable};
use super::{calls, notices, program};
use crate::common::{BuildContext, Pass, View, standard_uniforms};
use crate::gl::own_uniforms::OwnUniform;
use crate::gl::{
    Format, Gpu, Program, RenderTexture, Sampling, Texture, declarations, function::Role, standard::Standard,
};
use crate::trace::call::Call;
use anyhow::{Context, Result, bail, ensure};
use glam::{Mat4, UVec2};
use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

/// Finds a texture of a technique's by its name.
pub type Textures<'a> = &'a dyn Fn(&str) -> Option<&'a Texture>;

/// All of a scene's passes, and the textures that they hand to each other.
#[derive(Default)]
pub struct UserPasses {
    /// Those that are enabled, in the order of drawing.
    pub list: Vec<UserPass>,
    targets: BTreeMap<String, RenderTexture>,
    /// One for the frame and one for the reflection, whose sizes differ.
    copies: RefCell<Vec<FrameCopy>>,
}

pub struct UserPass {
    pub table: PassTable,
    pub anchor: Anchor,
    pub program: Rc<Program>,
    pub is_reflected: bool,
    pub blends: bool,
    shape: Shape,
    model: Mat4,
    samplers: Vec<(OwnUniform, Binding)>,
    /// The calls that lead from glscape's default state to a pass's, and then the user's.
    calls: Vec<String>,
    /// The attributes that nothing fills.
    unfilled: Vec<String>,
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
            check_values(&pass.program, &table_of(pass)).with_context(|| format!("pass {}", pass.table.name))?;
        }
        self.list.iter_mut().for_each(|pass| pass.table = table_of(pass));
        Ok(())
    }

    pub fn notices(&self) -> Vec<String> {
        let is_read = |name: &str| {
            let mut bindings = self.list.iter().flat_map(|pass| &pass.samplers);
            bindings.any(|(_, binding)| matches!(binding, Binding::Target(read) if read == name))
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
        if pass
            .samplers
            .iter()
            .any(|(_, binding)| matches!(binding, Binding::FrameColour))
        {
            copy.take_colour(view)?;
        }
        if pass
            .samplers
            .iter()
            .any(|(_, binding)| matches!(binding, Binding::FrameDepth))
        {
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

impl UserPass {
    fn new(context: &mut BuildContext, table: &PassTable, anchor: Anchor, offer: &Offer) -> Result<Self> {
        let gl = context.gpu;
        let program = program::build(context, table)?;
        let shape = Shape::new(context, table, &program)?;
        check_values(&program, table)?;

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

        let can_be_reflected = samplers.iter().all(|(_, binding)| binding.suits_a_reflection());
        ensure!(
            can_be_reflected || table.reflected != Some(true),
            "it cannot be reflected, as it reads a texture that is drawn after the reflection"
        );
        let reads_frame = samplers
            .iter()
            .any(|(_, binding)| matches!(binding, Binding::FrameColour | Binding::FrameDepth));
        let has_view = program.has("view_projection")
            || program
                .own
                .iter()
                .any(|own| own.standard.is_some_and(Standard::has_view));
        let is_in_world = has_view && table.draw != Draw::Screen && table.target.is_none();

        let enables = |capability: u32| {
            own_calls
                .iter()
                .any(|call| call.name() == "glEnable" && call.pair().0 == capability)
        };
        let sizes_points = program
            .stages
            .iter()
            .any(|stage| declarations::words(&stage.text).any(|word| word == "gl_PointSize"));
        let patch_size = format!("glPatchParameteri(GL_PATCH_VERTICES, {})", shape.patch_size().unwrap_or_default());
        let defaults = [
            (true, "glDisable(GL_CULL_FACE)"),
            (table.draw == Draw::Screen, "glDisable(GL_DEPTH_TEST)"),
            (enables(glow::BLEND), "glBlendFunc(GL_ONE, GL_ZERO)"),
            (enables(glow::POLYGON_OFFSET_FILL), "glPolygonOffset(0, 0)"),
            (sizes_points, "glEnable(GL_PROGRAM_POINT_SIZE)"),
            (shape.patch_size().is_some(), &patch_size),
        ];
        let is_overruled = |text: &str| {
            own_calls
                .iter()
                .any(|call| !call.name().ends_with("able") && text.starts_with(call.name()))
        };
        let defaults = defaults
            .into_iter()
            .filter(|(applies, text)| *applies && !is_overruled(text));

        let unfilled = shape::attributes(gl, &program)
            .into_iter()
            .filter(|attribute| attribute.2.is_none());
        Ok(Self {
            table: table.clone(),
            anchor,
            is_reflected: table
                .reflected
                .unwrap_or(is_in_world && can_be_reflected && !reads_frame),
            blends: enables(glow::BLEND),
            model: table.placement.transform(context.land),
            calls: defaults
                .map(|(_, text)| text.into())
                .chain(table.calls.clone())
                .collect(),
            unfilled: unfilled.map(|attribute| attribute.0).collect(),
            program,
            shape,
            samplers,
        })
    }

    fn notices(&self) -> Vec<String> {
        let table = &self.table;
        let is_unset = |own: &&OwnUniform| match self.samplers.iter().find(|(sampler, _)| sampler.name == own.name) {
            Some((_, binding)) => matches!(binding, Binding::Unset(_)),
            None => !table.uniforms.contains_key(&own.name),
        };
        let spare = notices::undeclared_keys(&self.program, table);

        let unset = self.program.own.iter().filter(is_unset);
        let unset = unset.filter_map(|own| notices::of_unset(own, spare.iter().map(|(name, _)| name.as_str())));
        let unfilled = self.unfilled.iter().map(|name| {
            format!(
                "nothing fills the attribute {name}; a pass has a position at location 0, a normal at 1 and uv at 2"
            )
        });

        let all = unset
            .chain(spare.iter().map(|(_, notice)| notice.clone()))
            .chain(unfilled);
        all.map(|notice| format!("pass {}: {notice}", table.name)).collect()
    }

    fn draw(&self, view: &View, textures: &[(&OwnUniform, &Texture)]) -> Result<()> {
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
            unsafe { call.send(gl) };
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

/// Half floats hold light beyond white, and data.
fn target_format(gl: &Gpu) -> Format {
    if gl.capabilities().half_float_targets {
        Format::RGBA16F
    } else {
        Format::RGBA8
    }
}

/// Refuses a value that does not suit its uniform's type.
fn check_values(program: &Program, table: &PassTable) -> Result<()> {
    for own in &program.own {
        let name = &own.name;
        ensure!(
            own.is_opaque() || !table.textures.contains_key(name),
            "textures.{name}: {} does not declare it as a sampler",
            own.place()
        );

        let Some(numbers) = table.uniforms.get(name) else { continue };
        ensure!(!own.is_opaque(), "uniforms.{name}: it is a sampler, so it goes into `textures`");
        let Some((kind, each)) = own.shape().filter(|_| !own.first_value.is_empty()) else {
            bail!("uniforms.{name}: a pass cannot set the type that {} gives it", own.place());
        };

        let fits = if own.is_array { numbers.len() % each == 0 } else { numbers.len() == each };
        let wanted = if each == 1 { "1 number".into() } else { format!("{each} numbers") };
        ensure!(
            fits,
            "uniforms.{name}: {} declares it as {kind}, which takes {wanted}, not {}",
            own.place(),
            numbers.len()
        );

        let range = match own.kind {
            glow::BOOL => 0.0..=1.0,
            glow::UNSIGNED_INT => 0.0..=u32::MAX.into(),
            _ => i32::MIN.into()..=i32::MAX.into(),
        };
        let misfit = numbers
            .iter()
            .find(|number| own.is_whole() && (number.fract() != 0.0 || !range.contains(*number)));
        if let Some(misfit) = misfit {
            bail!("uniforms.{name}: {} declares it as {kind}, which cannot be {misfit}", own.place());
        }
    }
    Ok(())
}
