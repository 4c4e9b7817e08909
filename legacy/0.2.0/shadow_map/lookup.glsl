// Does the sun see this point? A sampler2DShadow takes the point's own depth, and answers 1 or 0.

#include "shadow_map/reach.glsl"

uniform sampler2DShadow shadow_map; // the cascades, side by side
uniform mat3 world_to_sun;
uniform vec4 cascades[CASCADES]; // each one's centre and radius in the sun's space, the smallest first
uniform float sunward_end;       // the z of depth 0
uniform float shadow_texels;     // along one cascade's side
uniform float shadow_bias;
uniform float shadow_softness;

// Where a point lies in the map: u, v and depth. `lift` moves it by so many texels of its cascade.
vec3 shadow_coordinates(vec3 position, vec3 lift) {
    vec3 point = world_to_sun * position;

    // Take the smallest cascade that holds it. Near its edge, more and more pixels go to the next, which hides the change.
    float edge = 0.98 - 0.12 * pixel_noise();
    vec4 cascade = cascades[CASCADES - 1];
    float column = float(CASCADES - 1);
    for (int number = CASCADES - 2; number >= 0; --number) {
        vec3 away = abs(point - cascades[number].xyz);
        if (max(max(away.x, away.y), away.z) < edge * cascades[number].w) {
            cascade = cascades[number];
            column = float(number);
        }
    }

    point += world_to_sun * lift * 2.0 * cascade.w / shadow_texels;
    vec2 uv = clamp((point.xy - cascade.xy) / cascade.w, -0.99, 0.99) * 0.5 + 0.5;
    float near = max(sunward_end, cascade.z + cascade.w);
    float depth = (near - point.z) / (near - cascade.z + cascade.w);
    return vec3((column + uv.x) / float(CASCADES), uv.y, depth);
}

// The share of the sun that reaches a surface. Each lookup blends four texels' answers, and four lookups soften that.
float unshadowed(vec3 position, vec3 normal) {
    vec3 mapped = shadow_coordinates(position, shadow_bias * normal);
    vec2 spread = shadow_softness / shadow_texels / vec2(CASCADES, 1.0);

    float lit = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        vec2 corner = vec2(tap & 1, tap >> 1) * 2.0 - 1.0;
        lit += texture(shadow_map, vec3(mapped.xy + corner * spread, mapped.z)) / 4.0;
    }
    return mix(1.0, lit, shadow_map_share(position));
}

// Grass and leaves are many layers deep and ragged anyway, so one lookup does.
float unshadowed_leaf(vec3 position) {
    float lit = texture(shadow_map, shadow_coordinates(position, shadow_bias * UP));
    return mix(1.0, lit, shadow_map_share(position));
}
