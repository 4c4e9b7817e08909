// How both kinds of grass end a vertex, for grass.frag.

#include "stage/maths.glsl"
#include "stage/view.glsl"
#include "hook/blade_light.glsl"
#include "hook/snow.glsl"

uniform float reach; // how far from the camera grass is drawn

out vec2 blade_uv;

// How much of its size a tuft keeps. It sinks into the ground as it nears the end of its reach, so none pops.
float growth(vec3 root) {
    float sunk = smooth_ramp(0.55, 1.0, distance(root, camera) / reach);
    return (1.0 - sunk) * (1.0 - snowfall_at(root, 0.0));
}

// `uv` is the corner's place in the atlas, with v = 0 at the root.
void emit_blade(vec3 position, vec2 uv, TuftLight light) {
    blade_uv = uv;
    light_blade(light, position, uv.y);
    emit_position(position);
}
