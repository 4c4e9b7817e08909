// Grass turns to dirt with height, and both give way to the lake bed.

#include "common/shade.glsl"

uniform sampler2D control_map; // dryness in red, level in green
uniform vec4 to_control;
uniform sampler2D grass_layer;
uniform sampler2D dirt_layer;
uniform sampler2D bed_layer;
uniform vec3 layer_tiling;
uniform vec2 dirt_levels;
uniform float dirt_on_slopes;
uniform vec2 shore;

void main() {
    vec2 control = texture(control_map, surface.place * to_control.xy + to_control.zw).rg;
    vec2 uv = square(surface.place);
    vec3 grass = texture(grass_layer, uv * layer_tiling.x).rgb;
    vec3 dirt = texture(dirt_layer, uv * layer_tiling.y).rgb;
    vec3 bed = texture(bed_layer, uv * layer_tiling.z).rgb;

    vec3 normal = ground_normal();
    float bareness = ramp(dirt_levels.x, dirt_levels.y, control.g + dirt_on_slopes * (1.0 - normal.y));
    vec3 land = mix(grass, dirt, bareness);
    shade(mix(bed, land, ramp(shore.x, shore.y, control.r)), normal, 0.0);
}
