// Foliage is cut out like grass: an alpha test, and alpha-to-coverage where there are samples.

#include "hook/cut_out.glsl"
#include "trees/leaf.glsl"

uniform sampler2D foliage;

out vec4 pixel;

void main() {
    vec4 texel = texture(foliage, leaf.uv);
    float alpha = alpha_test(faded(1.3 * texel.a));
    pixel = vec4(shade_leaf(texel.rgb), alpha);
}
