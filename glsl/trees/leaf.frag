// Foliage is drawn like grass: an alpha test, and alpha-to-coverage where there are samples.

#include "trees/leaf.glsl"

uniform sampler2D foliage;
uniform float alpha_threshold;
uniform float near_fade;

out vec4 frag_colour;

// From very near, a tree's sprays are only a blur. They thin out to their palest tips, and then go.
float near_dissolve(float brightness) {
    bool is_bush_or_bark = leaf.uv.x > 0.5;
    float depth = 1.0 / gl_FragCoord.w;
    return is_bush_or_bark ? 1.0 : ramp(1.0, 1.08, depth / max(near_fade, 1e-9) + 0.8 * brightness);
}

void main() {
    vec4 texel = texture(foliage, leaf.uv);
    float alpha = lod_dissolve(1.3 * texel.a) * near_dissolve(texel.g);
    if (alpha < alpha_threshold) discard;

    frag_colour = vec4(shade_leaf(texel.rgb), alpha);
}
