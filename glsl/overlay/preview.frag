// A texture as it is.

const int COLOUR = 0;
const int DEPTH = 2;

uniform sampler2D shown;
uniform int channels;

in vec2 uv;

out vec4 frag_colour;

void main() {
    vec3 texel = texture(shown, uv).rgb;
    frag_colour = vec4(channels == COLOUR ? texel : texel.rrr, 1.0);
    if (channels == DEPTH && texel.r >= 1.0) frag_colour.rgb = vec3(1.0, 0.25, 0.25);
}
