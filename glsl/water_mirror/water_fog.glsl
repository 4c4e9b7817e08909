// Underwater fog: water is a participating medium, and the more of it a ray crosses, the more of its colour shows.

#include "hook/lighting.glsl"

uniform float water_height;
uniform vec3 water_colour;
uniform float water_fog_distance; // the length of water that hides everything
uniform bool use_water_fog;

// A cubic in place of the Beer-Lambert law's exponential, so that it reaches 1.
float water_fog_over(float path_length) {
    float clear = 1.0 - saturate(path_length / water_fog_distance);
    return use_water_fog ? 1.0 - clear * clear * clear : 0.0;
}

// From above, the fog goes by depth. A diver looks through all the water up to the point or to the surface.
float water_fog_at(vec3 position) {
    float depth = water_height - position.y;
    float camera_depth = water_height - lod_origin.y;
    float submerged = depth > 0.0 ? 1.0 : camera_depth / max(camera_depth - depth, 1e-6);
    float path_length = distance(lod_origin, position) * submerged;
    return water_fog_over(camera_depth > 0.0 ? 0.07 * path_length + 0.1 * water_fog_distance : depth);
}

// 0 under water, and 1 from a little above it. `noise` makes the line ragged.
float above_water(vec3 position, float noise) {
    float margin = 0.03 * water_fog_distance * saturate(0.5 - noise);
    return ramp(0.0, 0.02 * water_fog_distance, position.y - water_height - margin);
}

// Fogs a point of the bed. Red is absorbed first, so the shallows turn green before they turn blue.
void apply_water_fog(vec3 position, inout vec3 albedo, inout vec3 normal) {
    float fog = water_fog_at(position);
    albedo = mix(albedo, water_colour, vec3(saturate(2.0 * fog), fog, fog));
    normal = mix(normal, UP, fog);
}
