// A far tree is cut out of its portrait.

#include "hook/cut_out.glsl"
#include "hook/far_leaf.glsl"

uniform sampler2D portraits;

out vec4 pixel;

void main() {
    vec4 texel = texture(portraits, leaf.uv);
    float alpha = alpha_test(faded(1.3 * texel.a));

    // The portraits were taken against clear black, which their mips have mixed in.
    pixel = vec4(shade_far_leaf(texel.rgb / max(texel.a, 0.01)), alpha);
}
