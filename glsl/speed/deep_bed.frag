// Only the shadows need each pixel.

#include "hook/lighting.glsl"

in vec3 world_position;
in vec3 in_shade;
in vec3 in_sun;

out vec4 frag_colour;

void main() {
    frag_colour = vec4(mix(in_shade, in_sun, sun_visibility(world_position)), 1.0);
}
