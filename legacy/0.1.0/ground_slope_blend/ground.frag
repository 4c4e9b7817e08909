// Four textures in a convex combination.

#include "common/shade.glsl"

uniform sampler2D grass_layer;
uniform sampler2D rock_layer;
uniform sampler2D snow_layer;
uniform sampler2D sand_layer;
uniform vec4 layer_tiling;
uniform vec3 layers_on; // rock, snow, sand
uniform vec2 rock_steepness;
uniform vec2 snow_levels;
uniform vec2 beach_levels;
uniform float fraying;

// Each layer takes its share of what those before it left over, so the four always sum to 1.
vec4 weights(float level, float steepness, float grain) {
    float cliff = smooth_ramp(rock_steepness.x, rock_steepness.y, steepness + 0.3 * grain);
    float sand = layers_on.z * (1.0 - smooth_ramp(beach_levels.x, beach_levels.y, level));
    // Snow slides off the steepest faces, and grass gives way to rock below the snow line.
    float height = level + 0.3 * grain;
    float snow = layers_on.y * (1.0 - sand) * smooth_ramp(snow_levels.x, snow_levels.y, height - 0.35 * steepness * cliff);
    float barren = max(cliff, smooth_ramp(0.7 * snow_levels.x, snow_levels.x, height));
    float rock = layers_on.x * (1.0 - sand - snow) * barren;
    return vec4(1.0 - rock - snow - sand, rock, snow, sand);
}

void main() {
    vec2 uv = square(surface.place);
    vec3 grass = texture(grass_layer, uv * layer_tiling.x).rgb;
    vec3 rock = texture(rock_layer, uv * layer_tiling.y).rgb;
    vec3 snow = texture(snow_layer, uv * layer_tiling.z).rgb;
    vec3 sand = texture(sand_layer, uv * layer_tiling.w).rgb;

    vec3 normal = ground_normal();
    vec4 share = weights(surface.level, 1.0 - normalize(normal).y, fraying * (rock.g - 0.5));
    shade(mat4x3(grass, rock, snow, sand) * share, normal, 0.0);
}
