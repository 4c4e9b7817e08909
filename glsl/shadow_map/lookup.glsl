// Shadow mapping (Williams, "Casting Curved Shadows on Curved Surfaces", 1978): does the sun see this point?
// A sampler2DShadow compares the point's own depth with the map's, and answers 1 or 0.

#include "shadow_map/fade.glsl"

uniform sampler2DShadow shadow_map; // the cascades, side by side
uniform mat3 light_view;            // from world space to light space, where z points at the sun
uniform vec4 cascades[CASCADES];    // each one's centre and radius in light space, the smallest first
uniform float light_near_z;         // the z of depth 0
uniform float cascade_resolution;
uniform float normal_offset;        // in texels
uniform float pcf_radius;           // in texels

// Where a point lies in the map: u, v and depth. `offset` moves it by so many texels of its cascade.
vec3 shadow_coordinates(vec3 position, vec3 offset) {
    vec3 point = light_view * position;

    // Take the smallest cascade that holds it. Dithering its edge hides the change to the next.
    float edge = 0.98 - 0.12 * gradient_noise();
    vec4 cascade = cascades[CASCADES - 1];
    float column = float(CASCADES - 1);
    for (int number = CASCADES - 2; number >= 0; --number) {
        vec3 away = abs(point - cascades[number].xyz);
        if (max(max(away.x, away.y), away.z) < edge * cascades[number].w) {
            cascade = cascades[number];
            column = float(number);
        }
    }

    point += light_view * offset * 2.0 * cascade.w / cascade_resolution;
    vec2 uv = clamp((point.xy - cascade.xy) / cascade.w, -0.99, 0.99) * 0.5 + 0.5;
    float near = max(light_near_z, cascade.z + cascade.w);
    float depth = (near - point.z) / (near - cascade.z + cascade.w);
    return vec3((column + uv.x) / float(CASCADES), uv.y, depth);
}

// Percentage-closer filtering, PCF (Reeves, Salesin and Cook, 1987): compare first, then average. Each tap filters
// four texels' comparisons in hardware, and four taps soften that.
float shadow_pcf(vec3 position, vec3 normal) {
    vec3 shadow_coord = shadow_coordinates(position, normal_offset * normal);
    vec2 spread = pcf_radius / cascade_resolution / vec2(CASCADES, 1.0);

    float lit = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        vec2 corner = vec2(tap & 1, tap >> 1) * 2.0 - 1.0;
        lit += texture(shadow_map, vec3(shadow_coord.xy + corner * spread, shadow_coord.z)) / 4.0;
    }
    return mix(1.0, lit, shadow_fade(position));
}

// Grass and leaves have much overdraw and ragged edges anyway, so one tap does.
float shadow_single_tap(vec3 position) {
    float lit = texture(shadow_map, shadow_coordinates(position, normal_offset * UP));
    return mix(1.0, lit, shadow_fade(position));
}
