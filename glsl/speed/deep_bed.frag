// What `shade` makes of any ground in deep water.

#include "water_mirror/water_fog.glsl"

in vec3 world_position;

out vec4 frag_colour;

void main() {
    vec3 lit = to_linear(water_colour) * diffuse_light(world_position, UP);
    frag_colour = vec4(to_framebuffer(lit, fog_at(world_position)), 1.0);
}
