// Haze for a scene without daylight. It has the colour of the sky behind it, so land that it hides is simply gone.

#include "stage/view.glsl"
#include "outskirts/end.glsl"

uniform float outskirts_haze;
uniform float far_plane;

#ifdef HORIZON_IN_CUBE
uniform samplerCube horizon_sky;
uniform mat3 horizon_turn;

vec3 horizon_along(vec3 ray) {
    return textureLod(horizon_sky, horizon_turn * vec3(ray.x, min(ray.y, 0.0), ray.z), 0.0).rgb;
}
#else
uniform vec3 horizon_colour;

vec3 horizon_along(vec3 ray) {
    return horizon_colour;
}
#endif

// The haze's colour, and how much of a point it hides.
vec4 haze_at(vec3 position) {
    float range = distance(position, eye);
    float air = outskirts_haze * range / outskirts_radius;
    float hidden = 1.0 - exp(-air * sqrt(air));

    float gone = max(past_the_outskirts(position), smooth_ramp(0.6, 1.0, range / far_plane));
    return vec4(horizon_along(position - eye), mix(hidden, 1.0, gone * saturate(10.0 * outskirts_haze)));
}

vec3 displayed(vec3 colour, vec4 haze) {
    return mix(colour, haze.rgb, haze.a);
}
