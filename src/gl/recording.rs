//! The calls that a [`Gpu`](super::Gpu) was given while it was asked to keep them.

use std::{panic::Location, rc::Rc};

/// One argument of a call.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A whole number, an enum, a boolean or an object's GL name.
    Int(i64),
    /// A float.
    Float(f32),
    /// An array of floats.
    Floats(Vec<f32>),
    /// Where a uniform is, if the program has it.
    Location(Option<glow::UniformLocation>),
    /// A string, or the name of a uniform.
    Text(String),
    /// A copy of what a pointer led to, unless it was null.
    Data(Option<Rc<[u8]>>),
}

impl Value {
    /// The whole number that it is, or else 0.
    pub fn int(&self) -> i64 {
        if let Self::Int(number) = self { *number } else { 0 }
    }
}

/// One call, as it was made.
pub struct Record {
    /// The function's name in the specification.
    pub function: &'static str,
    /// Its arguments.
    pub values: Vec<Value>,
    /// The line that made it.
    pub location: &'static Location<'static>,
    /// The passes that it was made in, from the outermost.
    pub passes: Vec<String>,
    /// Whether it was left out, because it would have set a uniform to the value that it has.
    pub redundant: bool,
}

/// The calls so far.
#[derive(Default)]
pub struct Recording {
    /// The calls, in order.
    pub records: Vec<Record>,
    /// Whether an object has been made meanwhile. Those calls are not kept.
    pub made_objects: bool,
    pub(super) passes: Vec<String>,
}
