//! A GL function, described well enough to keep a call of it, to write that down, and to make it again.

use super::{enums::Group, gpu::Gpu, recording::Value};
use std::num::NonZeroU32;

/// What a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// One of these enums.
    Enum(Group),
    /// Any of these bits.
    Bits(Group),
    /// `GL_TRUE` or `GL_FALSE`.
    Bool,
    /// A small whole number, such as a pixel's coordinate.
    Int,
    /// A number of vertices or of bytes.
    Count,
    /// Any 32 bits.
    Unsigned,
    /// A float.
    Float,
    /// So many floats, times the `count` if the function has one.
    Floats(usize),
    /// An object of this namespace, such as `GL_TEXTURE`.
    Object(u32),
    /// A uniform's location.
    Uniform,
    /// A string.
    Text,
    /// A pointer to bytes.
    Data,
}

/// What a function is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// It changes how later calls draw.
    State,
    /// It sets a uniform.
    Uniform,
    /// It chooses a program, a texture or a vertex array.
    Bind,
    /// It draws.
    Draw,
    /// It clears or copies pixels.
    Pixels,
    /// It counts samples, or decides when work is done.
    Control,
    /// It hands the driver memory, or says how memory is laid out.
    Upload,
    /// It asks the driver something, or talks to a debugger, and has no effect on the picture.
    Bookkeeping,
}

/// A GL function.
#[derive(Debug)]
pub struct Function {
    /// Its name in the specification.
    pub name: &'static str,
    /// What it does.
    pub about: &'static str,
    /// What it is for.
    pub role: Role,
    /// Its parameters, by their names in the specification.
    pub parameters: &'static [(&'static str, Kind)],
    /// How to write a last parameter that takes the answer.
    pub answer: Option<&'static str>,
    /// Whether the driver has it.
    pub offered: fn(&Gpu) -> bool,
    /// Calls it, with one value of the right kind for each parameter.
    pub send: unsafe fn(&Gpu, &[Value]),
}

/// A type that glow's functions take.
pub trait Argument<'a> {
    /// What a parameter of this type takes, unless the table says otherwise.
    const KIND: Kind;
    /// Keeps it.
    fn keep(self) -> Value;
    /// What was kept.
    fn kept(value: &'a Value) -> Self;
}

macro_rules! arguments {
    ($($type:ty: $kind:expr, |$argument:ident| $keep:expr, |$value:ident| $kept:expr;)*) => {$(
        impl<'a> Argument<'a> for $type {
            const KIND: Kind = $kind;
            fn keep(self) -> Value {
                let $argument = self;
                $keep
            }
            fn kept($value: &'a Value) -> Self {
                $kept
            }
        }
    )*};
}

arguments! {
    bool: Kind::Bool, |on| Value::Int(on.into()), |value| value.int() != 0;
    i32: Kind::Int, |number| Value::Int(number.into()), |value| value.int() as i32;
    u32: Kind::Unsigned, |number| Value::Int(number.into()), |value| value.int() as u32;
    f32: Kind::Float, |number| Value::Float(number), |value| if let Value::Float(kept) = value { *kept } else { 0.0 };
    &'a [f32]: Kind::Floats(4), |floats| Value::Floats(floats.into()),
        |value| if let Value::Floats(kept) = value { kept } else { &[] };
    &'a str: Kind::Text, |text| Value::Text(text.into()), |value| if let Value::Text(kept) = value { kept } else { "" };
    Option<&'a [u8]>: Kind::Data, |bytes| Value::Data(bytes.map(Into::into)),
        |value| if let Value::Data(kept) = value { kept.as_deref() } else { None };
    &'a [u8]: Kind::Data, |bytes| Some(bytes).keep(), |value| Option::kept(value).unwrap_or_default();
    glow::NativeQuery: Kind::Object(glow::QUERY), |query| query.0.get().keep(),
        |value| glow::NativeQuery(NonZeroU32::new(u32::kept(value)).unwrap_or(NonZeroU32::MAX));
    Option<&'a glow::NativeUniformLocation>: Kind::Uniform,
        |location| Value::Location(location.copied()),
        |value| if let Value::Location(kept) = value { kept.as_ref() } else { None };
}

macro_rules! objects {
    ($($type:ident: $namespace:ident),*) => {
        arguments! {$(
            Option<glow::$type>: Kind::Object(glow::$namespace),
                |object| object.map_or(0, |object| object.0.get()).keep(),
                |value| NonZeroU32::new(u32::kept(value)).map(glow::$type);
        )*}
    };
}

objects! {
    NativeBuffer: BUFFER,
    NativeFramebuffer: FRAMEBUFFER,
    NativeProgram: PROGRAM,
    NativeTexture: TEXTURE,
    NativeVertexArray: VERTEX_ARRAY
}

/// The first of its expressions: what a row of the table says, or else the default.
macro_rules! first {
    ($first:expr $(, $rest:expr)?) => {
        $first
    };
}

/// Calls glow's method, or what the row has in its place.
macro_rules! send {
    ($gpu:expr, $method:ident($($argument:expr),*)) => {
        $gpu.context().$method($($argument),*)
    };
    ($gpu:expr, $method:ident($($argument:expr),*), $own:path) => {
        $own($gpu, $($argument),*)
    };
}

/// Makes `FUNCTIONS` from a table, and gives `Gpu` a method for each row under glow's own name.
///
/// A parameter in brackets is one that C has and glow works out. `, "&data"` is where C has the answer put.
macro_rules! functions {
    ($($role:ident {$(
        $(#[doc = $about:literal])+
        $name:ident = $method:ident(
            $($([$derived:ident = $formula:expr])? $parameter:ident: $type:ty $(as $kind:expr)?),*
        ) $(-> $result:ty)? $(, $answer:literal)? $(where $offered:path)? $(=> $own:path)?;
    )*})*) => {
        /// Every function that a frame may call.
        pub static FUNCTIONS: &[Function] = &[$($(Function {
            name: stringify!($name),
            about: concat!($($about),+).trim_ascii(),
            role: Role::$role,
            parameters: &[$(
                $((stringify!($derived), Kind::Count),)?
                (stringify!($parameter), first!($($kind,)? <$type as Argument>::KIND))
            ),*],
            answer: first!($(Some($answer),)? None),
            offered: first!($($offered,)? |_| true),
            send: |gpu, _values| {
                $(
                    $(let ($derived, _values) = _values.split_at(1); let _ = $derived;)?
                    let ($parameter, _values) = _values.split_at(1);
                )*
                _ = unsafe { gpu.$method($(Argument::kept(&$parameter[0])),*) };
            },
        },)*)*];

        /// glow's functions under their own names, so that a call can be recorded. They are as unsafe as glow's.
        #[allow(clippy::too_many_arguments)]
        impl Gpu {$($(
            $(#[doc = $about])+
            #[inline]
            #[track_caller]
            pub unsafe fn $method(&self, $($parameter: $type),*) $(-> $result)? {
                if self.is_recording() {
                    let values = vec![$($(Value::Int($formula as i64),)? $parameter.keep()),*];
                    self.record(stringify!($name), values);
                }
                unsafe { send!(self, $method($($parameter),*) $(, $own)?) }
            }
        )*)*}
    };
}

pub(super) use {first, functions, send};
