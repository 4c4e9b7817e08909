// A blade is cut out of its quad by alpha. The test drops what is nearly clear; with GL_SAMPLE_ALPHA_TO_COVERAGE
// the alpha that is left decides how many of the pixel's samples are written. Neither needs blending or sorting.

#include "common/cut_out.glsl"
#include "common/grass.glsl"

uniform sampler2D atlas;
uniform vec3 tint;
uniform float alpha_multiplier;

out vec4 pixel;

void main() {
    vec4 texel = texture(atlas, blade.uv);
    pixel = vec4(texel.rgb * tint, alpha_test(texel.a * alpha_multiplier));
#if defined(LIT_GRASS) || defined(DAYLIGHT)
    pixel.rgb *= blade.gain;
#endif
}
