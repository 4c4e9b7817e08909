// A model's texture times its material's colour.

#include "common/shade.glsl"

uniform sampler2D skin;
uniform vec3 paint;

void main() {
    shade(texture(skin, surface.place).rgb * paint, surface.normal, 0.0);
}
