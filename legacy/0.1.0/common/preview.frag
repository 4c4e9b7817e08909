// A texture as it is.

const int COLOUR = 0, DEPTH = 2;

uniform sampler2D shown;
uniform int channels;

in vec2 uv;

out vec4 pixel;

void main() {
    vec3 texel = texture(shown, uv).rgb;
    pixel = vec4(channels == COLOUR ? texel : texel.rrr, 1.0);
    if (channels == DEPTH && texel.r >= 1.0) pixel.rgb = vec3(1.0, 0.25, 0.25);
}
