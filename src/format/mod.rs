//! Readers and writers of heightmaps, pictures, cube maps and meshes. Nothing here knows OpenGL.
