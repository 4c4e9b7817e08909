// Distance fog for a scene without daylight. It has the colour of the sky behind it, so land that it hides is gone.

#include "common/camera.glsl"
#include "outskirts/fade.glsl"

uniform float outskirts_fog;
uniform float far_plane;

#ifdef HORIZON_IN_CUBE
uniform samplerCube horizon_sky;
uniform mat3 horizon_rotation;

vec3 horizon_along(vec3 ray) {
    return textureLod(horizon_sky, horizon_rotation * vec3(ray.x, min(ray.y, 0.0), ray.z), 0.0).rgb;
}
#else
uniform vec3 horizon_colour;

vec3 horizon_along(vec3 ray) {
    return horizon_colour;
}
#endif

// The fog's colour, and in alpha how much of a point it hides. Its curve lies between GL_EXP's and GL_EXP2's.
vec4 fog_at(vec3 position) {
    float range = distance(position, view_position);
    float depth = outskirts_fog * range / outskirts_radius;
    float opacity = 1.0 - exp(-depth * sqrt(depth));

    float gone = max(outskirts_fade(position), smooth_ramp(0.6, 1.0, range / far_plane));
    return vec4(horizon_along(position - view_position), mix(opacity, 1.0, gone * saturate(10.0 * outskirts_fog)));
}

vec3 to_display(vec3 colour, vec4 fog) {
    return mix(colour, fog.rgb, fog.a);
}
