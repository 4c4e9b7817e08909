// A quirk of Waving Grass: the sun lights the cube's faces like any other walls, which shows its edges.

#include "hook/light.glsl"

uniform samplerCube sky;

in vec3 direction;

out vec4 pixel;

void main() {
    vec3 size = abs(direction);
    vec3 inward = -sign(direction) * step(max(size.yzx, size.zxy), size);
    pixel = vec4(texture(sky, direction).rgb * light_on(direction, inward), 1.0);
}
