// Three bands of height, with a path over them.

#include "common/shade.glsl"

uniform sampler2D low_band;
uniform sampler2D middle_band;
uniform sampler2D high_band;
uniform sampler2D path_layer;
uniform sampler2D path_mask; // 0 on the path
uniform vec4 blends;
uniform float band_tiling;
uniform bool swap_low_channels;

void main() {
    vec2 uv = square(surface.place) * band_tiling;
    vec3 low = texture(low_band, uv).rgb;
    vec3 colour = swap_low_channels ? low.bgr : low;
    colour = mix(colour, texture(middle_band, uv).rgb, ramp(blends.x, blends.y, surface.level));
    colour = mix(colour, texture(high_band, uv).rgb, ramp(blends.z, blends.w, surface.level));
    colour = mix(texture(path_layer, uv).rgb, colour, texture(path_mask, surface.place).r);
    shade(colour, ground_normal(), 0.0);
}
