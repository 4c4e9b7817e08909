// Real land: what covers it by altitude, or a map's tints, or a picture. Contours go over any of them.

#include "stage/shade.glsl"
#include "ground_landscape/site.glsl"
#include "ground_landscape/cover.glsl"
#include "ground_landscape/chart.glsl"

uniform sampler2D drape;
uniform bool is_draped;
uniform bool is_chart;

void main() {
    Site site = site_at(surface.place);
    vec3 normal = site.normal;
    vec3 colour;

    if (is_draped) {
        // A photograph has its own detail, and much of its own light.
        vec2 uv = map_coordinates(surface.place);
        colour = 0.85 * texture(drape, vec2(uv.x, 1.0 - uv.y)).rgb;
        normal = mix(relief_at(surface.place).normal, UP, 0.3);
    } else if (is_chart) {
        colour = 0.78 * atlas_tint(level_at(surface.place));
        normal = mix(relief_at(surface.place).normal, UP, 0.3);
    } else {
        colour = cover(site, surface.position, normal);
    }

    colour = mix(colour, vec3(0.27, 0.17, 0.1), contours(site.altitude));
    shade(colour, normalize(normal), site.flow - site.crest);
}
