// A refinement of water.frag: the analytic normal in each fragment, with ripples, shallows and a Fresnel term.

#include "hook/fog.glsl"
#include "water_waves/waves.glsl"

uniform samplerCube sky;
uniform mat3 sky_rotation;
uniform mat3 normal_rotation; // a quirk; without it, the identity
uniform vec3 water_colour;
uniform float reflectivity;
uniform float foam_cutoff;
uniform sampler2D normal_map;
uniform float ripple_tiling;
uniform vec2 ripple_scroll;
uniform vec3 shallows;

out vec4 frag_colour;

// Cube mapping (Greene, "Environment Mapping and Other Applications of World Projections", 1986).
vec3 environment_reflection(vec3 incident, vec3 normal) {
    return texture(sky, sky_rotation * reflect(incident, normal_rotation * normal)).rgb;
}

// 1 at the waterline, and 0 from the cutoff on.
float shore_foam(float depth) {
    return 1.0 - ramp(0.0, foam_cutoff, depth);
}

// The gradient of a sum of sines is a sum of cosines. It is in world units.
vec2 wave_gradient(vec2 map_uv) {
    vec3 rise = AMPLITUDES * cos(wave_angles(map_uv));
    vec2 per_uv = swell_at(map_uv) * wave_frequency * vec2(rise.x + 1.5 * rise.z, rise.x + 2.0 * rise.y);
    return per_uv * terrain_size.y / terrain_size.xz;
}

// Schlick's approximation ("An Inexpensive BRDF Model for Physically-based Rendering", 1994).
float fresnel_schlick(float f0, float f90, float n_dot_v) {
    return mix(f0, f90, pow(saturate(1.0 - n_dot_v), 5.0));
}

void main() {
    vec2 uv = square_uv(sea.map_uv) * ripple_tiling;
    vec2 chop = texture(normal_map, uv + ripple_scroll).xy + texture(normal_map, 0.31 * uv.yx - ripple_scroll).yx - 1.0;
    vec2 slope = 0.3 * chop - wave_gradient(sea.map_uv);
    vec3 normal = normalize(vec3(slope.x, 1.0, slope.y));
    vec3 position = map_to_world(sea.map_uv, sea.height);
    vec3 incident = normalize(position - view_position);

    // The water's own colour deepens by the Beer-Lambert law.
    vec2 outside = abs(sea.map_uv - 0.5) - 0.5;
    float depth = sea.height - height_at(sea.map_uv) + 2.0 * max(max(outside.x, outside.y), 0.0);
    vec3 albedo = mix(shallows, water_colour, 1.0 - exp(-depth / max(0.16 * water_level, 1e-4)));

    // Ripples break the foam up, but never carry it beyond the cutoff.
    float foam = shore_foam(depth);
    foam = saturate(foam * (1.1 + 5.0 * chop.x * (1.0 - foam)));
    albedo = mix(albedo, vec3(1.0), foam);
    vec3 lit = to_framebuffer(to_linear(albedo) * diffuse_light(position, normal), fog_at(position));

    // The sky, and the sun by Blinn-Phong.
    float specular = pow(saturate(dot(normal, normalize(to_sun - incident))), 500.0);
    vec3 reflection = apply_fog(environment_reflection(incident, normal) + 6.0 * specular * sun_colour, position);

    float fresnel = fresnel_schlick(0.25 * reflectivity, min(2.2 * reflectivity, 1.0), -dot(incident, normal));
    frag_colour = vec4(mix(lit, reflection, fresnel * (1.0 - foam)), 1.0);
}
