//! Makes a frame's calls again, with any changes.
//!
//! GL remembers: a call that is left out has usually been made in the frame before, and would never be missed. So a
//! replay starts from the state of a new context, with blank framebuffers, as if the program had always been so.

use super::{
    call::Call,
    experiment::Plan,
    guard::{self, Guard},
    listing::{Entry, Listing},
    program, textures, uniforms,
};
use crate::gl::{ContextLost, Gpu, enums, function::Role, host::HostState, object::Owned, recording::Value, state};
use anyhow::{Result, bail};
use glow::HasContext;
use std::{collections::HashSet, fmt};

/// What a new context starts with, besides its switches. A driver that lacks a function lacks its state too.
const INITIAL_STATE: &str = "glDepthFunc(GL_LESS)
    glDepthMask(GL_TRUE)
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE)
    glFrontFace(GL_CCW)
    glCullFace(GL_BACK)
    glBlendFunc(GL_ONE, GL_ZERO)
    glBlendEquation(GL_FUNC_ADD)
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL)
    glPolygonOffset(0, 0)
    glLineWidth(1)
    glViewport(0, 0, width, height)
    glScissor(0, 0, width, height)
    glClearColor(0, 0, 0, 0)
    glPatchParameteri(GL_PATCH_VERTICES, 3)
    glAlphaToCoverageDitherControlNV(GL_ALPHA_TO_COVERAGE_DITHER_DEFAULT_NV)
    glUseProgram(0)
    glBindVertexArray(0)
    glActiveTexture(GL_TEXTURE0)";

/// Why a call did nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    /// The driver refused it, with this error.
    Error(u32),
    /// It was not sent, for this reason.
    Withheld(String),
}

/// A moment of a replay, just after one of the frame's calls.
pub struct Step<'a> {
    /// The index of that entry.
    pub index: usize,
    /// The calls that have worked in its place.
    pub made: &'a [&'a Call],
    /// Whether an occlusion query is under way, which would count the samples of any other draw.
    pub counting: bool,
    gl: &'a Gpu,
    condition: Option<&'a Call>,
}

/// What went wrong, for the entry with each index.
pub type Problems = Vec<(usize, Problem)>;

/// Draws the frame again as `plan` has it, and calls `watch` after each entry. Nothing lasts but the picture.
pub fn replay(
    gl: &Gpu,
    listing: &Listing,
    plan: &Plan,
    watch: &mut dyn FnMut(&Step) -> Result<()>,
) -> Result<Problems> {
    let mut replay = Replay {
        gl,
        listing,
        guard: Guard::new(listing),
        program: 0,
        condition: None,
        counting: false,
        saved_programs: HashSet::new(),
        undo: Vec::new(),
        problems: Vec::new(),
    };
    let outcome = gl.uncounted(|| replay.blank().and_then(|()| replay.run(plan, watch)));
    let shown = replay.finish(plan);
    replay.restore()?;
    outcome.and(shown).map(|()| replay.problems)
}

struct Replay<'a> {
    gl: &'a Gpu,
    listing: &'a Listing,
    guard: Guard,
    /// The program that the frame itself uses now.
    program: u32,
    /// The `glBeginConditionalRender` that is in force.
    condition: Option<&'a Call>,
    counting: bool,
    /// The programs whose uniforms are in `undo`.
    saved_programs: HashSet<glow::Program>,
    /// Groups of calls that put back what the frame itself does not set.
    undo: Vec<Vec<Call>>,
    problems: Problems,
}

impl<'a> Replay<'a> {
    /// Takes away what earlier frames have left in the textures, the framebuffers and the uniforms that this one fills.
    fn blank(&self) -> Result<()> {
        let gl = self.gl;
        self.set_initial_state();

        let scratch: Owned<glow::Framebuffer> = Owned::new(gl)?;
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, Some(scratch.handle)) };
        for &texture in &self.guard.captures {
            let texture = textures::handle(texture);
            unsafe {
                gl.framebuffer_texture_2d(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::TEXTURE_2D, texture, 0);
                gl.clear(glow::COLOR_BUFFER_BIT);
            }
        }

        let mut cleared: HashSet<u32> = HashSet::new();
        for Entry { call, .. } in &self.listing.entries {
            let (target, object) = call.pair();
            match call.name() {
                "glUseProgram" | "glActiveTexture" => unsafe { call.send(gl) },
                "glBindTexture" => unsafe { gl.bind_texture(target, None) },
                "glBindFramebuffer" if target != glow::READ_FRAMEBUFFER && cleared.insert(object) => unsafe {
                    call.send(gl);
                    gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
                },
                _ if call.role() == Role::Uniform => unsafe { zeroed(call).send(gl) },
                _ => {}
            }
        }
        self.set_initial_state();
        self.take_error().map(drop)
    }

    fn set_initial_state(&self) {
        for &(_, capability) in enums::CAPABILITIES {
            state::switch(self.gl, capability, [glow::DITHER, glow::MULTISAMPLE].contains(&capability));
        }
        for call in INITIAL_STATE
            .lines()
            .flat_map(|line| self.listing.read(self.gl, line))
            .flatten()
        {
            unsafe { call.send(self.gl) };
        }
        self.listing.target.bind(self.gl);
    }

    fn run(&mut self, plan: &'a Plan, watch: &mut dyn FnMut(&Step) -> Result<()>) -> Result<()> {
        let entries = self.listing.entries.iter().enumerate();
        for (index, Entry { call: own, .. }) in entries.take_while(|(index, _)| !plan.stops_before(*index)) {
            let change = plan.changes.get(&index).map(Vec::as_slice);
            self.guard.follow(own, change);
            if own.name() == "glUseProgram" {
                self.program = own.pair().0;
            }

            let mut made: Vec<&Call> = Vec::new();
            for call in change.unwrap_or(std::slice::from_ref(own)) {
                match self.make(call, own)? {
                    Some(problem) => self.problems.push((index, problem)),
                    None => made.push(call),
                }
            }
            watch(&Step {
                index,
                made: &made,
                counting: self.counting,
                gl: self.gl,
                condition: self.condition,
            })?;
        }
        Ok(())
    }

    fn make(&mut self, call: &'a Call, own: &Call) -> Result<Option<Problem>> {
        let gl = self.gl;
        if call.role() == Role::Bookkeeping {
            return Ok(None);
        }
        if let Err(reason) = self.guard.check(gl, call, own) {
            self.take_error()?;
            return Ok(Some(Problem::Withheld(reason.to_string())));
        }
        if let (Role::Uniform, Some(Value::Text(name))) = (call.role(), call.values.first())
            && call != own
            && program::location_in_use(gl, name).is_none()
        {
            return Ok(Some(Problem::Withheld(format!("the program in use has no uniform {name}"))));
        }

        self.save_what_changes(call, own)?;
        unsafe { call.send(gl) };
        if let Some(code) = self.take_error()? {
            return Ok(Some(Problem::Error(code)));
        }

        match call.name() {
            "glBeginConditionalRender" => self.condition = Some(call),
            "glEndConditionalRender" => self.condition = None,
            "glBeginQuery" | "glEndQuery" => self.counting = call.name() == "glBeginQuery",
            _ => {}
        }
        Ok(None)
    }

    /// Uniforms stay with their program and parameters with their texture, and a frame sets only some of them.
    fn save_what_changes(&mut self, call: &Call, own: &Call) -> Result<()> {
        let gl = self.gl;
        let int = |number: u32| Value::Int(number.into());

        if call.role() == Role::Uniform
            && let Some(program) = program::in_use(gl)
            && (call != own || program.0.get() != self.program)
            && self.saved_programs.insert(program)
        {
            let uniforms = uniforms::read(gl, program).into_iter().map(|uniform| uniform.call);
            let using = Call::new("glUseProgram", vec![int(program.0.get())]);
            self.undo.push([using].into_iter().chain(uniforms).collect());
        }

        if call.name() == "glTexParameteri" {
            let (target, name) = call.pair();
            let texture = unsafe { gl.get_parameter_i32(guard::binding_of(target)) } as u32;
            let value = unsafe { gl.get_tex_parameter_i32(target, name) } as u32;
            self.undo.push(vec![
                Call::new("glBindTexture", vec![int(target), int(texture)]),
                Call::new("glTexParameteri", vec![int(target), int(name), int(value)]),
            ]);
            self.take_error()?;
        }
        Ok(())
    }

    /// Ends what a changed frame has left open. One that stops while it draws into a texture shows that texture.
    fn finish(&mut self, plan: &Plan) -> Result<()> {
        let gl = self.gl;
        unsafe { gl.end_conditional_render() };
        for &(_, target) in enums::QUERY_TARGETS {
            unsafe { gl.end_query(target) };
        }
        self.take_error()?;

        let target = self.listing.target;
        let elsewhere = unsafe { gl.get_parameter_framebuffer(glow::DRAW_FRAMEBUFFER_BINDING) } != target.framebuffer;
        match textures::being_drawn_into(gl).filter(|_| elsewhere && plan.last.is_some()) {
            Some(texture) => aside(gl, || textures::paint(gl, glow::TEXTURE_2D, texture, target)),
            None => Ok(()),
        }
    }

    /// Leaves all as the frame itself left it, by making every call again that touches no pixel.
    fn restore(&mut self) -> Result<()> {
        self.set_initial_state();
        let lasting = |call: &&Call| matches!(call.role(), Role::State | Role::Bind | Role::Uniform | Role::Upload);
        let own = self.listing.entries.iter().map(|entry| &entry.call).filter(lasting);
        for call in self.undo.iter().rev().flatten().chain(own) {
            unsafe { call.send(self.gl) };
        }
        self.take_error().map(drop)
    }

    /// The first error since the last look. A driver may keep one of each kind.
    fn take_error(&self) -> Result<Option<u32>> {
        let codes = enums::ERRORS.iter().map(|_| unsafe { self.gl.get_error() });
        let codes: Vec<u32> = codes.take_while(|&code| code != glow::NO_ERROR).collect();
        if codes.contains(&glow::CONTEXT_LOST) {
            bail!(ContextLost);
        }
        Ok(codes.first().copied())
    }
}

impl Step<'_> {
    /// Runs `work`, which may draw, without the replay noticing.
    pub fn aside<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.condition.is_some() {
            unsafe { self.gl.end_conditional_render() };
        }
        let outcome = aside(self.gl, work);
        if let Some(condition) = self.condition {
            unsafe { condition.send(self.gl) };
        }
        outcome
    }
}

/// Runs `work` in the default state, with a texture unit that no frame uses, and puts all back afterwards.
pub fn aside<T>(gl: &Gpu, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let _kept = HostState::set_aside(gl);
    unsafe { gl.active_texture(glow::TEXTURE0 + textures::SPARE_UNIT) };
    let outcome = work()?;
    gl.check("looking into the frame")?;
    Ok(outcome)
}

/// A `glUniform` that sets the value which a newly linked program has.
fn zeroed(call: &Call) -> Call {
    let mut values = call.values.clone();
    let count = values.len();
    for (index, value) in values.iter_mut().enumerate() {
        match value {
            Value::Float(number) => *number = 0.0,
            Value::Floats(numbers) => numbers.fill(0.0),
            Value::Int(number) if index + 1 == count => *number = 0,
            _ => {}
        }
    }
    Call { values, ..*call }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = match self {
            Self::Withheld(reason) => return write!(formatter, "not sent, because {reason}"),
            Self::Error(code) => *code,
        };
        let meaning = match code {
            glow::INVALID_ENUM => "the function does not take that enum",
            glow::INVALID_VALUE => "a number is out of range",
            glow::INVALID_OPERATION => "the call does not suit the state that is in force",
            glow::INVALID_FRAMEBUFFER_OPERATION => "the bound framebuffer is not complete",
            _ => "the driver could not do it",
        };
        write!(formatter, "{}: {meaning}", enums::name_of(code, enums::ERRORS).unwrap_or("an unknown error"))
    }
}

/// A line for each problem, with those that the same function has again only counted.
pub fn in_words(listing: &Listing, plan: &Plan, problems: &Problems) -> Vec<String> {
    let kind = |(index, problem): &(usize, Problem)| match problem {
        Problem::Error(code) => (listing.entries[*index].call.name(), *code),
        Problem::Withheld(_) => (listing.entries[*index].call.name(), 0),
    };
    let mut seen = HashSet::new();
    let line = |first @ (index, problem): &(usize, Problem)| {
        let entry = &listing.entries[*index];
        let text = plan.text_of(listing, *index);
        let more = match problems.iter().filter(|other| kind(other) == kind(first)).count() - 1 {
            0 => String::new(),
            count => format!(" (and {count} more like it)"),
        };
        format!("call {}, {text}: {problem}{more}", entry.label())
    };
    problems
        .iter()
        .filter(|problem| seen.insert(kind(problem)))
        .map(line)
        .collect()
}
