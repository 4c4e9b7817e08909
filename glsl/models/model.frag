// A model's albedo: its texture times its material's base colour, and times its vertex colours if it has any.

#include "common/shading.glsl"

uniform sampler2D albedo_map;
uniform vec3 base_colour;
uniform float alpha_cutoff;

#ifdef VERTEX_COLOURS
in vec3 tint;
#else
const vec3 tint = vec3(1.0);
#endif

out vec4 frag_colour;

void main() {
    vec4 texel = texture(albedo_map, surface.map_uv);
    vec3 normal = surface.normal;
#ifdef ALPHA_TEST
    if (texel.a < alpha_cutoff) discard;

    // A leaf is seen from both sides.
    if (alpha_cutoff > 0.0 && dot(normal, view_position - surface.position) < 0.0) normal = -normal;
#endif
    frag_colour = shade(texel.rgb * base_colour * tint, normal, 0.0);
}
