// colour = mix(refraction, reflection, Fresnel term), lit through a moving normal map.

#include "common/terrain.glsl"
#include "hook/fog.glsl"
#include "hook/gusts.glsl"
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
uniform bool boundless;

in vec3 world_position;
in float below;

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

// Over a sea, a flat ray may leave the map before it has sunk to the bed, and there is only sky to see.
float past_the_bed(vec3 to_camera, float depth) {
    float sunk = min(4.0 * depth, water_height - terrain_origin.y);
    vec2 outside = abs(world_to_map(world_position - to_camera * sunk / max(to_camera.y, 0.01)) - 0.5) - 0.5;
    return boundless && use_water_fog ? ramp(-0.03, 0.0, max(outside.x, outside.y)) : 0.0;
}

// From underneath, the world above shows through Snell's window, and fog hides the rest.
vec3 from_underneath(vec3 deep, vec3 scene, float n_dot_v) {
    float window = below > 0.0 ? 0.0 : smooth_ramp(0.03, 0.5, -n_dot_v) * (1.0 - water_fog_at(world_position));
    return mix(deep, scene, window);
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

    // The refraction. The bed is fogged already, so the deep only has to cover where the map ends.
    vec3 deep = to_framebuffer(to_linear(water_colour) * diffuse_light(world_position, UP), fog_at(world_position));
    vec3 scene = texture(refraction_map, screen_uv).rgb;
    float hidden = use_water_fog ? ramp(0.6, 1.0, depth / water_fog_distance) : float(!on_map);
    vec3 refraction = with_refraction ? mix(scene, deep, max(hidden, past_the_bed(to_camera, depth))) : deep;
    refraction *= 1.0 + diffuse_strength * sunlit * (dot(normal, to_sun) - to_sun.y);

    // The reflection.
    vec3 reflection = reflection_at(screen_uv, distortion * shore_fade * slope * ramp(-0.03, 0.2, to_camera.y));
    reflection = apply_fog(reflection, world_position);

    // The Fresnel term mixes them.
    float n_dot_v = dot(normal, to_camera);
    float fresnel = use_fresnel ? fresnel_schlick(n_dot_v) : 0.5;
    if (!with_reflection || !with_refraction) fresnel = float(with_reflection);
    vec3 colour = mix(refraction, reflection, shore_fade * fresnel) + sunlit * blinn_phong(normal, to_camera);

    bool is_diving = view_position.y < water_height;
    frag_colour = vec4(is_diving ? from_underneath(deep, scene, n_dot_v) : apply_clouds(colour, world_position), 1.0);
}
