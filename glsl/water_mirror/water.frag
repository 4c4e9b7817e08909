// colour = mix(refraction, reflection, Fresnel term), lit through a moving normal map.

#include "common/terrain.glsl"
#include "hook/fog.glsl"
#include "hook/gusts.glsl"
#include "water_mirror/deep.glsl"
#include "water_mirror/water_fog.glsl"

uniform sampler2D reflection_map;
uniform sampler2D refraction_map;
uniform sampler2D normal_map;
uniform vec3 ripple_layers[3]; // each layer's u axis in the world, and its scroll along that
uniform float normal_strength;
uniform vec2 frame_size;
uniform float distortion;
uniform bool with_reflection;
uniform bool with_refraction;
uniform vec3 reflection_tint;
uniform bool use_fresnel;
uniform float angle_power; // the Fresnel term's exponent
uniform float diffuse_strength;
uniform float specular_strength;

in vec3 world_position;

out vec4 frag_colour;

// The normal's x and z. One normal map would show its tiling; three layers, each rotated, scaled and scrolled
// differently, do not.
vec2 ripple_slope(vec2 point) {
    vec2 sum = vec2(0.0);
    for (int layer = 0; layer < RIPPLE_LAYERS; ++layer) {
        vec2 u_axis = ripple_layers[layer].xy;
        vec2 v_axis = vec2(-u_axis.y, u_axis.x);
        vec2 uv = vec2(dot(point, u_axis) + ripple_layers[layer].z, dot(point, v_axis));

        vec2 slope = texture(normal_map, uv).xy * 2.0 - 1.0;
        sum += (slope.x * u_axis + slope.y * v_axis) / length(u_axis);
    }
    return sum * normal_strength * min(wind_force, 1.5) * with_gusts(1.0, point, 0.3, 1.5);
}

// Above the far shore the reflection is clipped away, so ripples only ever move the lookup down from it.
vec3 reflection_at(vec2 screen_uv, vec2 offset) {
    offset.y = min(offset.y, 0.0) - 0.75 / float(textureSize(reflection_map, 0).y);
    return texture(reflection_map, screen_uv + offset).rgb * reflection_tint;
}

// Schlick's approximation ("An Inexpensive BRDF Model for Physically-based Rendering", 1994), with F0 = 0 and any
// power in place of his 5: 0 from straight above, and 1 at a grazing angle.
float fresnel_schlick(float n_dot_v) {
    return pow(saturate(1.0 - n_dot_v), angle_power);
}

// The Blinn-Phong specular term (Blinn, "Models of Light Reflection for Computer Synthesized Pictures", 1977).
vec3 blinn_phong(vec3 normal, vec3 to_camera) {
    vec3 halfway = normalize(to_camera + to_sun);
    float specular = pow(saturate(dot(normal, halfway)), 700.0);
    return specular_strength * specular * sun_visibility(world_position) * sun_colour / max(sun_colour.r, 1.0);
}

void main() {
    vec2 slope = ripple_slope(world_position.xz);
    vec3 normal = normalize(vec3(slope.x, 1.0, slope.y));
    vec3 to_camera = normalize(view_position - world_position);
    vec2 screen_uv = gl_FragCoord.xy / frame_size;

    // Everything that the water adds dies away at the shore, which leaves neither gap nor halo.
    bool on_map = is_on_map(world_to_map(world_position));
    float depth = max(water_height - ground_y_under(world_position), on_map ? 0.0 : water_fog_distance);
    float shore_fade = ramp(0.0, 0.05 * water_fog_distance, depth);
    float sunlit = shore_fade * fog_transmittance(world_position);

    // The refraction. Its bed is fogged already.
    vec3 scene = texture(refraction_map, screen_uv).rgb;
    vec3 refraction = cover_with_deep(scene, world_position, to_camera, depth, with_refraction);
    refraction *= 1.0 + diffuse_strength * sunlit * (dot(normal, to_sun) - to_sun.y);

    // The reflection.
    vec3 reflection = reflection_at(screen_uv, distortion * shore_fade * slope * ramp(-0.03, 0.2, to_camera.y));
    reflection = apply_fog(reflection, world_position);

    // The Fresnel term mixes them.
    float n_dot_v = dot(normal, to_camera);
    float fresnel = use_fresnel ? fresnel_schlick(n_dot_v) : 0.5;
    if (!with_reflection || !with_refraction) fresnel = float(with_reflection);
    vec3 colour = mix(refraction, reflection, shore_fade * fresnel) + sunlit * blinn_phong(normal, to_camera);

    frag_colour = vec4(from_either_side(colour, scene, world_position, n_dot_v), 1.0);
}
