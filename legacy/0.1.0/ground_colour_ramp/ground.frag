// A colour for each height.

#include "common/shade.glsl"

const int STOPS = 7;

uniform vec4 stops[STOPS]; // a colour and its level
uniform float cliffs;

void main() {
    vec3 colour = stops[0].rgb;
    for (int next = 1; next < STOPS; ++next) {
        colour = mix(colour, stops[next].rgb, ramp(stops[next - 1].w, stops[next].w, surface.level));
    }
    vec3 normal = ground_normal();
    shade(mix(colour, stops[0].rgb, cliffs * smooth_ramp(0.15, 0.4, 1.0 - normal.y)), normal, 0.0);
}
