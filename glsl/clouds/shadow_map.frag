// The clouds' shadow map: for each point of the layer's base, the transmittance towards the sun.

#include "clouds/density.glsl"

uniform vec3 to_sun;

in vec2 screen_uv;
out vec4 frag_colour;

const int STEPS = 32;

void main() {
    // A low sun's path through the layer is cut short, or every ray would meet a cloud.
    vec3 towards = texel_along(to_sun);
    float stride = min(0.7 / max(towards.y, 1e-4), 40.0) / float(STEPS);

    float optical_depth = 0.0;
    for (int number = 0; number < STEPS; ++number) {
        vec3 point = vec3(screen_uv.x, 0.0, screen_uv.y) + (float(number) + 0.5) * stride * towards;
        optical_depth += 0.3 * extinction_at(0.5 * cloud_distance(point)) * stride;
    }
    frag_colour = vec4(vec3(exp(-optical_depth)), 1.0);
}
