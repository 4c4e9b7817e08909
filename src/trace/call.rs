//! One GL call, and how it is written: as in C, with names in place of numbers.

use crate::gl::{
    Gpu, enums,
    function::{Function, Kind, Role},
    functions,
    recording::Value,
};
use std::collections::BTreeMap;

/// A function with its arguments.
#[derive(Clone, Debug)]
pub struct Call {
    /// The function.
    pub function: &'static Function,
    /// One for each of its parameters. A uniform is given by its name.
    pub values: Vec<Value>,
}

/// A GL object that a call can name.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    /// `GL_TEXTURE`, `GL_PROGRAM` and so on.
    pub namespace: u32,
    /// Its GL name.
    pub number: u32,
    /// What it is called; without a name, it goes by its number.
    pub name: Option<String>,
}

/// The names that calls are written and read with, besides GL's own.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// Objects.
    pub objects: Vec<Object>,
    /// Uniforms.
    pub uniforms: Vec<String>,
    /// Numbers, such as `width`.
    pub numbers: BTreeMap<String, f64>,
}

impl PartialEq for Call {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name() && self.values == other.values
    }
}

impl Call {
    /// A call of a function of the table.
    pub fn new(name: &str, values: Vec<Value>) -> Self {
        Self {
            function: functions::named(name).expect("the table has the function"),
            values,
        }
    }

    /// The function's name.
    pub fn name(&self) -> &'static str {
        self.function.name
    }

    /// What the function is for.
    pub fn role(&self) -> Role {
        self.function.role
    }

    /// The whole number or the enum that a parameter is given, if the function has that parameter.
    pub fn int(&self, parameter: &str) -> Option<i64> {
        let index = self
            .function
            .parameters
            .iter()
            .position(|(name, _)| *name == parameter)?;
        Some(self.values[index].int())
    }

    /// The first two arguments, which for a bind are the target and the object.
    pub fn pair(&self) -> (u32, u32) {
        let argument = |index: usize| self.values.get(index).map_or(0, |value| value.int() as u32);
        (argument(0), argument(1))
    }

    /// Whether a user may write a call of this function. The others carry a pointer, or an answer that is needed.
    pub fn can_be_written(&self) -> bool {
        can_be_written(self.function)
    }

    /// Whether it is the kind of call that every program is full of, and that a list can fold away.
    pub fn is_routine(&self) -> bool {
        matches!(self.role(), Role::Uniform | Role::Bind | Role::Upload | Role::Bookkeeping) || self.name() == "glFlush"
    }

    /// The call as C.
    pub fn text(&self, names: &Names) -> String {
        let kinds = self.function.parameters.iter().map(|(_, kind)| *kind);
        let arguments: Vec<String> = kinds
            .zip(&self.values)
            .map(|(kind, value)| write(kind, value, names))
            .chain(self.function.answer.map(String::from))
            .collect();
        format!("{}({})", self.name(), arguments.join(", "))
    }

    /// Makes the call. A uniform is looked up in the program that is in use.
    ///
    /// # Safety
    /// A draw must stay within its buffers.
    pub unsafe fn send(&self, gl: &Gpu) {
        let mut values = self.values.clone();
        if let (Role::Uniform, Some(Value::Text(name))) = (self.role(), self.values.first()) {
            values[0] = Value::Location(super::program::location_in_use(gl, name));
        }
        unsafe { (self.function.send)(gl, &values) };
    }
}

/// Whether a user may write a call of this function.
pub fn can_be_written(function: &Function) -> bool {
    !matches!(function.role, Role::Upload | Role::Bookkeeping)
}

/// One argument as C.
pub fn write(kind: Kind, value: &Value, names: &Names) -> String {
    match (kind, value) {
        (Kind::Enum(group), Value::Int(number)) => {
            enums::name_of(*number as u32, group).map_or_else(|| number.to_string(), String::from)
        }
        (Kind::Bits(group), Value::Int(bits)) if *bits != 0 => {
            let set = group.iter().filter(|(_, bit)| *bits as u32 & bit != 0);
            set.map(|(name, _)| *name).collect::<Vec<&str>>().join(" | ")
        }
        (Kind::Bool, Value::Int(on)) => if *on == 0 { "GL_FALSE" } else { "GL_TRUE" }.into(),
        (Kind::Object(namespace), Value::Int(number)) => names
            .of(namespace, *number as u32)
            .map_or_else(|| number.to_string(), quoted),
        (Kind::Uniform, Value::Text(name)) => name.clone(),
        (_, Value::Int(number)) => number.to_string(),
        (_, Value::Float(number)) => float(*number),
        (_, Value::Floats(numbers)) => {
            format!("{{{}}}", numbers.iter().copied().map(float).collect::<Vec<String>>().join(", "))
        }
        (_, Value::Text(text)) => quoted(text),
        (_, Value::Location(location)) => location.map_or(-1, |location| location.0 as i32).to_string(),
        (_, Value::Data(data)) => if data.is_some() { "data" } else { "NULL" }.into(),
    }
}

/// The shortest text that reads back as this very float.
fn float(number: f32) -> String {
    let is_plain = number == 0.0 || (1e-4..1e9).contains(&number.abs());
    if is_plain { format!("{number}") } else { format!("{number:e}") }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

impl Names {
    /// Gives a number a name.
    pub fn define(&mut self, name: &str, number: f64) {
        self.numbers.insert(name.into(), number);
    }

    /// Gives each number that a call is given the name of its parameter.
    pub fn define_parameters(&mut self, call: &Call) {
        for ((name, _), value) in call.function.parameters.iter().zip(&call.values) {
            match *value {
                Value::Int(number) => self.define(name.trim_start_matches("r#"), number as f64),
                Value::Float(number) => self.define(name, number.into()),
                _ => {}
            }
        }
    }

    /// What an object is called.
    pub fn of(&self, namespace: u32, number: u32) -> Option<&str> {
        self.among(namespace)
            .find(|object| object.number == number)?
            .name
            .as_deref()
    }

    /// The objects of one namespace.
    pub fn among(&self, namespace: u32) -> impl Iterator<Item = &Object> {
        self.objects
            .iter()
            .filter(move |object| object.namespace == namespace)
    }

    /// Learns the names in a call. Objects that share a label are told apart by a number.
    pub fn learn(&mut self, gl: &Gpu, call: &Call) {
        for ((_, kind), value) in call.function.parameters.iter().zip(&call.values) {
            match (*kind, value) {
                (Kind::Uniform, Value::Text(name)) if !self.uniforms.contains(name) => self.uniforms.push(name.clone()),
                (Kind::Object(namespace), Value::Int(1..)) => self.learn_object(gl, namespace, value.int() as u32),
                _ => {}
            }
        }
    }

    fn learn_object(&mut self, gl: &Gpu, namespace: u32, number: u32) {
        if self.among(namespace).any(|object| object.number == number) {
            return;
        }
        let is_free = |name: &String| self.among(namespace).all(|object| object.name.as_ref() != Some(name));
        let name = gl.label_of(namespace, number).and_then(|label| {
            let numbered = (2..).map(|count: u32| format!("{label} #{count}"));
            std::iter::once(label.clone()).chain(numbered).find(is_free)
        });
        self.objects.push(Object { namespace, number, name });
    }
}
