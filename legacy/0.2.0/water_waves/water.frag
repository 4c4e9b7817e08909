// The original's water: its own colour, the sky and foam, from what each vertex worked out.

#include "water_waves/colours.glsl"

out vec4 pixel;

void main() {
    vec3 normal = normalize(sea.normal);

    vec3 colour = mix(water_colour, sky_in(sea.from_eye, normal), reflectivity);
    colour = mix(colour, vec3(1.0), foam_over(sea.level - sea.ground_level));

    float light = 0.7 * max(dot(normal, to_sun), 0.0) + 0.2;
    pixel = vec4(behind_haze(colour * light, position_of(sea.place, sea.level)), 1.0);
}
