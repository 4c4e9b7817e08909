// The depth-only pass of a surface: there is nothing to do but the alpha test.

#ifdef ALPHA_TEST
#include "common/surface.glsl"

uniform sampler2D albedo_map;
uniform float alpha_cutoff;

void main() {
    if (texture(albedo_map, surface.map_uv).a < alpha_cutoff) discard;
}
#else
void main() {}
#endif
