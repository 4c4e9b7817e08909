// Texture splatting: grass turns to dirt with height, and both give way to the lake bed.

#include "common/shading.glsl"

uniform sampler2D control_map; // the splat map: the water mask in red, 1 on land, and height in green
uniform vec2 control_shift;    // a quirk
uniform sampler2D grass_layer;
uniform sampler2D dirt_layer;
uniform sampler2D bed_layer;
uniform vec3 layer_tiling;
uniform vec2 dirt_heights;
uniform float dirt_on_slopes;
uniform vec2 shore;

out vec4 frag_colour;

void main() {
    // The control texture spans the map once, and the layers repeat.
    vec2 control = texture(control_map, texel_centred(surface.map_uv) + control_shift).rg;
    vec2 uv = square_uv(surface.map_uv);
    vec3 grass = texture(grass_layer, uv * layer_tiling.x).rgb;
    vec3 dirt = texture(dirt_layer, uv * layer_tiling.y).rgb;
    vec3 bed = texture(bed_layer, uv * layer_tiling.z).rgb;

    vec3 normal = ground_normal();
    float dirt_weight = ramp(dirt_heights.x, dirt_heights.y, control.g + dirt_on_slopes * (1.0 - normal.y));
    float land_weight = ramp(shore.x, shore.y, control.r);
    vec3 albedo = mix(bed, mix(grass, dirt, dirt_weight), land_weight);

    frag_colour = shade(albedo, normal, 0.0);
}
