// A texture as a picture. The styles are those of `Style` in quad.rs.

const int GREY = 1, DEPTH = 2, MASKED = 3, DIFFERENCE = 4, MASKED_DIFFERENCE = 5;

uniform int style;
uniform float opacity;
uniform bool target_encodes;
uniform sampler2D first;
uniform sampler2D second;

in vec2 uv;

out vec4 pixel;

// Stripes over what a comparison leaves out.
vec3 hatched(vec3 colour, float kept) {
    float stripe = step(0.5, fract((gl_FragCoord.x + gl_FragCoord.y) / 12.0));
    return mix(0.4 * colour + stripe * vec3(0.08, 0.12, 0.25), colour, kept);
}

vec3 decoded(vec3 srgb) {
    return mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb));
}

void main() {
    vec4 texel = texture(first, uv);
    vec3 shown = texel.rgb;

    if (style == GREY) {
        shown = texel.rrr;
    } else if (style == DEPTH) {
        shown = texel.r >= 1.0 ? vec3(1.0, 0.25, 0.25) : texel.rrr;
    } else if (style == MASKED) {
        shown = hatched(texel.rgb, texel.a);
    } else if (style >= DIFFERENCE) {
        vec4 other = texture(second, uv);
        float kept = style == MASKED_DIFFERENCE ? other.a : 1.0;
        shown = hatched(4.0 * abs(texel.rgb - other.rgb) * kept, kept);
    }

    if (target_encodes) shown = decoded(clamp(shown, 0.0, 1.0));
    pixel = vec4(shown, opacity);
}
