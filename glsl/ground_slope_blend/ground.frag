// Procedural splatting: four textures in a convex combination, weighted by slope and height.

#include "common/shading.glsl"

uniform sampler2D grass_layer;
uniform sampler2D rock_layer;
uniform sampler2D snow_layer;
uniform sampler2D sand_layer;
uniform vec4 layer_tiling;
uniform vec3 layers_on; // rock, snow and sand, each 1 or 0
uniform vec2 rock_steepness;
uniform vec2 snow_heights;
uniform vec2 beach_heights;
uniform float border_noise;

out vec4 frag_colour;

// Each layer takes its share of what those before it left over, so the four always sum to 1.
vec4 splat_weights(float height, float steepness, float noise) {
    float cliff = smooth_ramp(rock_steepness.x, rock_steepness.y, steepness + 0.3 * noise);
    float sand = layers_on.z * (1.0 - smooth_ramp(beach_heights.x, beach_heights.y, height));

    // Snow slides off the steepest faces, and grass gives way to rock below the snow line.
    float ragged = height + 0.3 * noise;
    float snowy = smooth_ramp(snow_heights.x, snow_heights.y, ragged - 0.35 * steepness * cliff);
    float snow = layers_on.y * (1.0 - sand) * snowy;
    float barren = max(cliff, smooth_ramp(0.7 * snow_heights.x, snow_heights.x, ragged));
    float rock = layers_on.x * (1.0 - sand - snow) * barren;
    return vec4(1.0 - rock - snow - sand, rock, snow, sand);
}

void main() {
    vec2 uv = square_uv(surface.map_uv);
    vec3 grass = texture(grass_layer, uv * layer_tiling.x).rgb;
    vec3 rock = texture(rock_layer, uv * layer_tiling.y).rgb;
    vec3 snow = texture(snow_layer, uv * layer_tiling.z).rgb;
    vec3 sand = texture(sand_layer, uv * layer_tiling.w).rgb;

    vec3 normal = ground_normal();
    vec4 weights = splat_weights(surface.height, 1.0 - normalize(normal).y, border_noise * (rock.g - 0.5));
    vec3 albedo = mat4x3(grass, rock, snow, sand) * weights;

    frag_colour = shade(albedo, normal, 0.0);
}
