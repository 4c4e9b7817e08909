//! A scene's settings as a technique sees them: it can ask only for sections whose types it can name.

use super::quality::Quality;
use std::any::{Any, TypeId};

pub trait Sections {
    /// Of two sections of one type, this is the later.
    fn find(&self, kind: TypeId) -> Option<&dyn Any>;

    fn quality(&self) -> Quality;

    /// Whether the scene draws the technique that has this section.
    fn draws(&self, section: &str) -> bool;
}

impl dyn Sections + '_ {
    pub fn get<T: Any>(&self) -> &T {
        let section = self
            .find(TypeId::of::<T>())
            .and_then(|section| section.downcast_ref());
        section.expect("scene/list.rs names every section")
    }
}
