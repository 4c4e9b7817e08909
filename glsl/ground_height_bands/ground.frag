// Multitexturing: three bands of height, with a path over them.

#include "common/shading.glsl"

uniform sampler2D low_band;
uniform sampler2D middle_band;
uniform sampler2D high_band;
uniform sampler2D path_layer;
uniform sampler2D path_mask; // 0 on the path
uniform vec4 blends;         // the heights at which the two blends begin and end
uniform float band_tiling;
uniform bool swap_low_channels; // a quirk

out vec4 frag_colour;

void main() {
    // With GL_REPEAT, scaling the coordinates tiles the textures.
    vec2 uv = square_uv(surface.map_uv) * band_tiling;
    vec3 albedo = texture(low_band, uv).rgb;
    if (swap_low_channels) albedo = albedo.bgr;

    // Each ramp goes from 0 to 1 between two heights.
    albedo = mix(albedo, texture(middle_band, uv).rgb, ramp(blends.x, blends.y, surface.height));
    albedo = mix(albedo, texture(high_band, uv).rgb, ramp(blends.z, blends.w, surface.height));

    // The mask is stretched once over the map.
    albedo = mix(texture(path_layer, uv).rgb, albedo, texture(path_mask, surface.map_uv).r);

    frag_colour = shade(albedo, ground_normal(), 0.0);
}
