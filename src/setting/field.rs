//! What a setting is: its type, its range, its help, and when a change to it takes effect.

use crate::format::Source;
use glam::{Vec2, Vec3, Vec4};
use std::ops::RangeInclusive;

/// Red, green and blue, as displayed.
pub type Colour = [f32; 3];
pub type File = Option<Source>;

/// When a change takes effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// In the next frame.
    Live,
    /// After the scene has been set up again.
    Setup,
}

pub trait Choice {
    fn names(&self) -> &'static [&'static str];
    fn index(&self) -> usize;
    fn choose(&mut self, index: usize);
}

/// One of some names that the techniques declare. `among` is filled in from the list of those.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub name: &'static str,
    pub among: &'static [&'static str],
}

impl Pick {
    pub const fn new(name: &'static str) -> Self {
        Self { name, among: &[] }
    }
}

impl Choice for Pick {
    fn names(&self) -> &'static [&'static str] {
        self.among
    }

    fn index(&self) -> usize {
        self.among.iter().take_while(|&&name| name != self.name).count()
    }

    fn choose(&mut self, index: usize) {
        self.name = self.among[index];
    }
}

pub enum Slot<'a> {
    Switch(&'a mut bool),
    Count(&'a mut u32),
    /// A time, which needs more digits than other numbers.
    Seconds(&'a mut f64),
    /// One to four numbers.
    Numbers(&'a mut [f32]),
    Colour(&'a mut Colour),
    Choice(&'a mut dyn Choice),
    File(&'a mut File),
    Text(&'a mut String),
}

pub trait Value {
    fn slot(&mut self) -> Slot<'_>;
}

macro_rules! values {
    ($($kind:ty => |$value:ident| $slot:expr;)*) => {$(
        impl Value for $kind {
            fn slot(&mut self) -> Slot<'_> {
                let $value = self;
                $slot
            }
        }
    )*};
}

values! {
    bool => |value| Slot::Switch(value);
    u32 => |value| Slot::Count(value);
    f64 => |value| Slot::Seconds(value);
    f32 => |value| Slot::Numbers(std::slice::from_mut(value));
    Vec2 => |value| Slot::Numbers(value.as_mut());
    Vec3 => |value| Slot::Numbers(value.as_mut());
    Vec4 => |value| Slot::Numbers(value.as_mut());
    Colour => |value| Slot::Colour(value);
    Pick => |value| Slot::Choice(value);
    File => |value| Slot::File(value);
    String => |value| Slot::Text(value);
}

pub struct Field<'a> {
    /// The last part of its key.
    pub name: &'static str,
    pub help: &'static str,
    /// When a change takes effect.
    pub when: When,
    /// The range of each of its numbers.
    pub range: RangeInclusive<f64>,
    pub slot: Slot<'a>,
}

pub trait Section {
    fn help(&self) -> &'static str;
    fn fields(&mut self) -> Vec<Field<'_>>;
}

/// The range of a colour channel, which is also what a setting gets when it declares none.
pub const CHANNEL_RANGE: RangeInclusive<f64> = 0.0..=4.0;
