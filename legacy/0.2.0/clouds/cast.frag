// For each point of the layer's base: how much of the sunlight gets through the clouds to it?

#include "clouds/shape.glsl"

uniform vec3 to_sun;

in vec2 screen_uv;
out vec4 pixel;

const int STEPS = 32;

void main() {
    // A low sun's way through the layer is cut short, or every ray would meet a cloud.
    vec3 way = texel_along(to_sun);
    float stride = min(0.7 / max(way.y, 1e-4), 40.0) / float(STEPS);

    float depth = 0.0;
    for (int number = 0; number < STEPS; ++number) {
        vec3 point = vec3(screen_uv.x, 0.0, screen_uv.y) + (float(number) + 0.5) * stride * way;
        depth += 0.3 * density_at(0.5 * heap_distance(point)) * stride;
    }
    pixel = vec4(vec3(exp(-depth)), 1.0);
}
