// Where only the depth of a surface matters, there is nothing to do but to cut out its holes.

#ifdef CUT_OUT
#include "stage/surface.glsl"

uniform sampler2D skin;
uniform float cut_below;

void main() {
    if (texture(skin, surface.place).a < cut_below) discard;
}
#else
void main() {}
#endif
