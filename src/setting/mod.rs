//! Settings. Each is declared once, with [`settings!`], and that feeds scene files, `--set`, the panel and the docs.

pub mod assets;
mod field;
mod suggestion;
mod tab;
mod value;

pub use field::{CHANNEL_RANGE, Choice, Colour, Field, File, Pick, Section, Slot, Value, When};
pub use suggestion::{is_slip, likely, nearest, suggestion};
pub use tab::Tab;
pub use value::{file_name, locate};

/// Declares a [`Section`]: `Live name: Type = default, range;` under a line of help, or `Setup` in place of `Live`.
macro_rules! settings {
    (#[doc = $about:literal] pub struct $section:ident {
        $($(#[doc = $help:literal])+ $when:ident $name:ident: $kind:ty = $default:expr $(, $range:expr)?;)*
    }) => {
        #[doc = $about]
        #[derive(Clone, Debug, PartialEq)]
        pub struct $section {
            $($(#[doc = $help])+ pub $name: $kind,)*
        }

        impl Default for $section {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl $crate::setting::Section for $section {
            fn help(&self) -> &'static str {
                $about.trim()
            }

            fn fields(&mut self) -> Vec<$crate::setting::Field<'_>> {
                vec![$($crate::setting::Field {
                    name: stringify!($name),
                    help: concat!($($help),+).trim(),
                    when: $crate::setting::When::$when,
                    range: [$($range,)? $crate::setting::CHANNEL_RANGE][0].clone(),
                    slot: $crate::setting::Value::slot(&mut self.$name),
                },)*]
            }
        }
    };
}

/// Declares an enum that a setting can have: `Variant = "name"`.
macro_rules! choice {
    ($(#[$about:meta])* pub enum $choice:ident { $($(#[$help:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $choice {
            $($(#[$help])* $variant,)*
        }

        impl $crate::setting::Choice for $choice {
            fn names(&self) -> &'static [&'static str] {
                &[$($name),*]
            }

            fn index(&self) -> usize {
                *self as usize
            }

            fn choose(&mut self, index: usize) {
                *self = [$(Self::$variant),*][index];
            }
        }

        impl $crate::setting::Value for $choice {
            fn slot(&mut self) -> $crate::setting::Slot<'_> {
                $crate::setting::Slot::Choice(self)
            }
        }
    };
}

pub(crate) use {choice, settings};
