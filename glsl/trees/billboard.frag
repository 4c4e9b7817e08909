// A far tree is its impostor, alpha-tested.

#include "hook/billboard_light.glsl"

uniform sampler2D impostor_atlas;
uniform float alpha_threshold;

out vec4 frag_colour;

void main() {
    vec4 texel = texture(impostor_atlas, leaf.uv);
    float alpha = lod_dissolve(1.3 * texel.a);
    if (alpha < alpha_threshold) discard;

    // The impostors were drawn on transparent black, so their mipmaps are premultiplied by alpha.
    frag_colour = vec4(shade_billboard(texel.rgb / max(texel.a, 0.01)), alpha);
}
