// One lookup. The sampler picks the face.

#include "common/light.glsl"

uniform samplerCube sky;

in vec3 direction;

out vec4 pixel;

void main() {
    pixel = vec4(texture(sky, direction).rgb, 1.0);
#ifdef LIT_SKY
    vec3 size = abs(direction);
    vec3 inward = -sign(direction) * step(max(size.yzx, size.zxy), size);
    pixel.rgb *= light_on(direction, inward);
#endif
}
