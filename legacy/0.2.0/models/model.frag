// A model's texture times its material's colour, and times its vertices' if they have any.

#include "stage/shade.glsl"

uniform sampler2D skin;
uniform vec3 paint;
uniform float cut_below;

#ifdef VERTEX_COLOURS
in vec3 tint;
#else
const vec3 tint = vec3(1.0);
#endif

void main() {
    vec4 texel = texture(skin, surface.place);
    vec3 normal = surface.normal;
#ifdef CUT_OUT
    if (texel.a < cut_below) discard;

    // A leaf is seen from both sides.
    if (cut_below > 0.0 && dot(normal, eye - surface.position) < 0.0) normal = -normal;
#endif
    shade(texel.rgb * paint * tint, normal, 0.0);
}
