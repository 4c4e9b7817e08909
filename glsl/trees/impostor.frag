// Bakes an impostor: a tree's albedo and ambient occlusion, unlit. The billboard is lit where it stands.

uniform sampler2D foliage;

in vec2 leaf_uv;
in float leaf_occlusion;

out vec4 frag_colour;

void main() {
    vec4 texel = texture(foliage, leaf_uv);
    if (texel.a < 0.4) discard;
    frag_colour = vec4(texel.rgb * sqrt(leaf_occlusion), 1.0);
}
