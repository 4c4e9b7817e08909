// The camera.

uniform mat4 view_projection;
uniform vec4 clip_plane;
uniform vec3 eye;    // where the world is seen from: under the water, in a reflection
uniform vec3 camera; // where the camera really is

// Stages of one program name their interface the same way, and this gives it its direction.
#ifdef FRAGMENT_STAGE
#define VARYING in
#else
#define VARYING out

// Ends a vertex. Only the last stage before the rasteriser may call it.
void emit_position(vec3 world) {
    gl_Position = view_projection * vec4(world, 1.0);
#ifdef CLIPPING
    gl_ClipDistance[0] = dot(clip_plane, vec4(world, 1.0));
#endif
}
#endif
