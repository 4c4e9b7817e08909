// A blade is cut out of its quad by alpha. The test drops what is nearly clear; with GL_SAMPLE_ALPHA_TO_COVERAGE
// the alpha that is left decides how many of the pixel's samples are written. Neither needs blending or sorting.

#include "hook/blade_light.glsl"
#include "hook/cut_out.glsl"

uniform sampler2D atlas;
uniform vec3 tint;
uniform float alpha_multiplier;

in vec2 blade_uv;

out vec4 pixel;

void main() {
    vec4 texel = texture(atlas, blade_uv);

    // Mips average thin blades with the gaps between them, so distant grass needs its alpha boosted.
    float alpha = alpha_test(texel.a * alpha_multiplier);

    pixel = vec4(lit_blade(texel.rgb * tint), alpha);
}
