// Foliage is drawn like grass: an alpha test, and alpha-to-coverage where there are samples.

#include "trees/leaf.glsl"

uniform sampler2D foliage;
uniform float alpha_threshold;

out vec4 frag_colour;

void main() {
    vec4 texel = texture(foliage, leaf.uv);
    float alpha = lod_dissolve(1.3 * texel.a);
    if (alpha < alpha_threshold) discard;

    frag_colour = vec4(shade_leaf(texel.rgb), alpha);
}
