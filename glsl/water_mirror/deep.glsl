// Deep water's own colour, for where no bed is in sight: beyond the map's rim, and round a diver.

#include "common/terrain.glsl"
#include "water_mirror/water_fog.glsl"

// A lake that has a bed under all of it, seen from above, needs none of this.
#ifdef ENCLOSED_LAKE
vec3 cover_with_deep(vec3 scene, vec3 position, vec3 to_camera, float depth, bool shows_scene) {
    return scene;
}

vec3 from_either_side(vec3 from_above, vec3 scene, vec3 position, float n_dot_v) {
    return apply_clouds(from_above, position);
}
#else
uniform bool boundless;

in float below;

vec3 deep_colour(vec3 position) {
    return to_framebuffer(to_linear(water_colour) * diffuse_light(position, UP), fog_at(position));
}

// Over a sea, a flat ray may leave the map before it has sunk to the bed, and there is only sky to see.
float past_the_bed(vec3 position, vec3 to_camera, float depth) {
    float sunk = min(4.0 * depth, water_height - terrain_origin.y);
    vec2 outside = abs(world_to_map(position - to_camera * sunk / max(to_camera.y, 0.01)) - 0.5) - 0.5;
    return boundless && use_water_fog ? ramp(-0.03, 0.0, max(outside.x, outside.y)) : 0.0;
}

// What shows through water of this depth, where the refraction has `scene`.
vec3 cover_with_deep(vec3 scene, vec3 position, vec3 to_camera, float depth, bool shows_scene) {
    bool on_map = is_on_map(world_to_map(position));
    float hidden = use_water_fog ? ramp(0.6, 1.0, depth / water_fog_distance) : float(!on_map);
    hidden = max(hidden, past_the_bed(position, to_camera, depth));
    return mix(scene, deep_colour(position), shows_scene ? hidden : 1.0);
}

// From underneath, the world above shows through Snell's window, and fog hides the rest.
vec3 from_either_side(vec3 from_above, vec3 scene, vec3 position, float n_dot_v) {
    float window = below > 0.0 ? 0.0 : smooth_ramp(0.03, 0.5, -n_dot_v) * (1.0 - water_fog_at(position));
    vec3 from_underneath = mix(deep_colour(position), scene, window);
    return view_position.y < water_height ? from_underneath : apply_clouds(from_above, position);
}
#endif
