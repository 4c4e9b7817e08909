//! A program that cuts shapes out by their alpha, in two builds.
//!
//! With alpha-to-coverage at work, an alpha of 0 drops a fragment just as `discard` does, and a shader without
//! `discard` runs faster.

use crate::{
    gl::program::Program,
    stage::{setup::Setup, view::View},
};
use anyhow::Result;
use std::rc::Rc;

/// The same stages, with `discard` and without.
pub struct CutOut {
    by_discard: Rc<Program>,
    by_coverage: Rc<Program>,
}

impl CutOut {
    /// Builds stages whose fragment shader calls `alpha_test` of `common/cut_out.glsl`.
    pub fn new(setup: &mut Setup, files: &[&str], defines: &[&str]) -> Result<Self> {
        Ok(Self {
            by_discard: setup.program(files, defines)?,
            by_coverage: setup.program(files, &[defines, &["CUT_BY_COVERAGE"]].concat())?,
        })
    }

    /// The program for a view, given whether `GL_SAMPLE_ALPHA_TO_COVERAGE` is on.
    pub fn program(&self, view: &View, alpha_to_coverage: bool) -> &Program {
        let covers = alpha_to_coverage && view.target.samples > 0 && view.speed.cut_by_coverage;
        if covers { &self.by_coverage } else { &self.by_discard }
    }
}
