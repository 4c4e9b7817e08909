// A colour ramp: an albedo for each height.

#include "common/shading.glsl"

const int STOPS = 7;

uniform vec4 stops[STOPS]; // a colour, and its height in w
uniform float cliffs;

out vec4 frag_colour;

void main() {
    // Piecewise linear interpolation: each further stop takes over as the height nears its own.
    vec3 albedo = stops[0].rgb;
    for (int next = 1; next < STOPS; ++next) {
        albedo = mix(albedo, stops[next].rgb, ramp(stops[next - 1].w, stops[next].w, surface.height));
    }

    // The normal's y is 1 on flat ground and 0 on a wall.
    vec3 normal = ground_normal();
    albedo = mix(albedo, stops[0].rgb, cliffs * smooth_ramp(0.15, 0.4, 1.0 - normal.y));

    frag_colour = shade(albedo, normal, 0.0);
}
