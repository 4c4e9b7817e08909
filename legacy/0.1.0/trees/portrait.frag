// A tree's own colour and inner shade, unlit: the far tree is lit where it stands.

uniform sampler2D foliage;

in vec2 leaf_uv;
in float leaf_openness;

out vec4 pixel;

void main() {
    vec4 texel = texture(foliage, leaf_uv);
    if (texel.a < 0.4) discard;
    pixel = vec4(texel.rgb * sqrt(leaf_openness), 1.0);
}
