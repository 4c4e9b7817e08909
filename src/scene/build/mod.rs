//! From a scene to the techniques that it names.

pub mod land;
pub mod parts;
pub mod roles;
pub mod routes;
pub mod shared;
