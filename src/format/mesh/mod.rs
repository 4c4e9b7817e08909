//! Models: Wavefront OBJ, DirectX, glTF, STL, PLY, and the XML shapes of Nature Scene.

mod builder;
mod directx;
mod gltf;
mod material;
mod obj;
mod part;
mod ply;
mod polygon;
mod reader;
mod skin;
mod stl;
mod xml_shape;

pub use part::{Mesh, Part};
pub use reader::{is_model, is_readable, read, read_first};
