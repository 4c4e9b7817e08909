// What both kinds of grass do beside their lesson: fade with distance, and take light, fog and clipping.

#include "common/camera.glsl"
#include "common/maths.glsl"
#include "hook/grass_light.glsl"
#include "hook/snow.glsl"

uniform float draw_distance;

// A tuft's scale. It shrinks to nothing at the draw distance, so that none pops, and under snow.
float distance_fade(vec3 root) {
    float faded = smooth_ramp(0.55, 1.0, distance(root, lod_origin) / draw_distance);
    return (1.0 - faded) * (1.0 - snowfall_at(root, 0.0));
}

// Writes a vertex's lighting varyings and its clip distance. `v` is 0 at the root and 1 at the tip.
void pass_blade(vec3 position, float v, TuftLight light) {
    pass_blade_light(light, position, v);
    write_clip_distance(position);
}
