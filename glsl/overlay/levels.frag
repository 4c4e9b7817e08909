// Colours a terrain by its tessellation level: blue at 1, through green and yellow, to red at 64.

#include "common/surface.glsl"

out vec4 frag_colour;

void main() {
    float heat = log2(max(surface.tess_level, 1.0)) / 6.0;
    frag_colour = vec4(clamp(1.5 - abs(4.0 * mix(0.1, 0.9, heat) - vec3(3.0, 2.0, 1.0)), 0.0, 1.0), 1.0);
}
