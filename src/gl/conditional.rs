//! Conditional rendering. It is core since GL 3.0, but glow has no binding for it, so we load it ourselves.

use std::ffi::{CStr, c_void};

/// `glBeginConditionalRender` and `glEndConditionalRender`.
#[derive(Clone, Copy)]
pub struct ConditionalRender {
    begin: Begin,
    end: End,
}

type Begin = unsafe extern "system" fn(query: u32, mode: u32);
type End = unsafe extern "system" fn();

impl ConditionalRender {
    /// Looks both functions up with the loader of the current context.
    pub fn load(loader: impl Fn(&CStr) -> *const c_void) -> Option<Self> {
        // A null pointer becomes `None`.
        let begin: Option<Begin> =
            unsafe { std::mem::transmute::<*const c_void, Option<Begin>>(loader(c"glBeginConditionalRender")) };
        let end: Option<End> =
            unsafe { std::mem::transmute::<*const c_void, Option<End>>(loader(c"glEndConditionalRender")) };
        Some(Self { begin: begin?, end: end? })
    }

    /// Runs `draw`, whose draw calls the GPU drops if `query` counted no sample. The CPU does not wait.
    pub fn if_seen(self, query: glow::Query, draw: impl FnOnce()) {
        unsafe { (self.begin)(query.0.get(), glow::QUERY_WAIT) };
        draw();
        unsafe { (self.end)() };
    }
}
