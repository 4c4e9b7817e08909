// Blades are cut out of their quad by alpha. Nothing is blended, so nothing needs sorting.

#include "hook/grass_light.glsl"

uniform sampler2D atlas;
uniform vec3 tint;
uniform float alpha_multiplier;
uniform float alpha_threshold;

in vec2 atlas_uv;

out vec4 frag_colour;

void main() {
    vec4 texel = texture(atlas, atlas_uv);

    // The alpha test. Mipmaps average thin blades with the gaps between them, so alpha is boosted first.
    float alpha = texel.a * alpha_multiplier;
    if (alpha < alpha_threshold) discard;

    // With GL_SAMPLE_ALPHA_TO_COVERAGE, this alpha decides how many of the pixel's samples are written.
    frag_colour = vec4(light_blade(texel.rgb * tint), alpha);
}
