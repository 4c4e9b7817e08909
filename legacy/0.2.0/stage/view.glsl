// The camera.

uniform mat4 view_projection;
uniform vec3 eye;    // where the world is seen from: under the water, in a reflection
uniform vec3 camera; // where the camera really is

// The stages of a program declare what they pass on in one file, and this gives it its direction.
#ifdef FRAGMENT_STAGE
#define VARYING in
#else
#define VARYING out

#include "hook/clip.glsl"

// Ends a vertex. Only the last stage before the rasteriser may call it.
void emit_position(vec3 world) {
    gl_Position = view_projection * vec4(world, 1.0);
    clip_vertex(world);
}
#endif
