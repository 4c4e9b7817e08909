// A planar reflection. It was captured with this camera, so each point finds its own where it lies on the screen.

#include "common/terrain.glsl"
#include "hook/fog.glsl"
#include "water_capture/fades.glsl"

uniform sampler2D reflection_map;  // filled by glCopyTexSubImage2D
uniform sampler2D normal_map;
uniform sampler2D shallowness_map; // 1 on land, 0 in the deep; the paper's "deepness map"
uniform float distortion;
uniform vec3 water_tint;
uniform bool use_shallowness;

in vec3 world_position;
in vec4 clip_position;
in vec2 ripple_uv;

out vec4 frag_colour;

void main() {
    // Projective texturing: the perspective divide gives normalised device coordinates (NDC), from -1 to 1.
    vec2 ndc = clip_position.xy / clip_position.w;
    vec2 screen_uv = ndc * 0.5 + 0.5;

    // A scrolling normal map offsets the lookup, and that is all the ripples are.
    vec3 ripple_normal = normalize(texture(normal_map, ripple_uv).rgb * 2.0 - 1.0);
    vec2 offset = distortion * ripple_normal.xy * distortion_fade(world_position);
    vec3 reflection = texture(reflection_map, screen_uv + offset).rgb;

    // In place of a Fresnel term: the bed shows through where the water is shallow and seen from above.
    float n_dot_v = saturate(normalize(view_position - world_position).y);
    float shallowness = use_shallowness ? texture(shallowness_map, world_to_map(world_position)).r : 1.0;
    float opacity = saturate(2.0 - n_dot_v * n_dot_v - shallowness);

    frag_colour = vec4(apply_fog(reflection * water_tint, world_position), opacity * shore_fade(world_position));
}
