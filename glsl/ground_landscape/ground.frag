// Real land: its cover by altitude, or hypsometric tints, or a draped picture. Contour lines go over any of them.

#include "common/shading.glsl"
#include "ground_landscape/cover.glsl"

uniform sampler2D weathering_map; // an eroded copy's normal in x and y, flow accumulation, and curvature
uniform sampler2D drape;
uniform float contour_interval;
uniform bool is_draped;
uniform bool is_hypsometric;

out vec4 frag_colour;

Site site_at(vec2 map_uv) {
    // Land is mostly seen at a grazing angle, where the usual mip is too blurred: hence the LOD bias.
    vec4 texel = texture(weathering_map, texel_centred(map_uv), -1.5);
    vec2 normal_xz = texel.xy * 2.0 - 1.0;
#ifdef MIRRORED_TERRAIN
    normal_xz *= (1.0 - 2.0 * step(0.5, abs(map_uv - 0.5))) * sqrt(height_falloff(map_uv));
#endif
    vec3 normal = normal_from_xz(normal_xz);

    // A coarse survey rounds slopes off, so some of the vertical exaggeration only puts back what it lost.
    float relief = max(altitudes.y - altitudes.x, 1e-3);
    float exaggeration = terrain_size.y / terrain_size.x * metres_wide / relief;
    float slope = length(normal_xz) / normal.y / pow(exaggeration, 0.6);

    float altitude = altitudes.x + height_at(map_uv) * relief;
    return Site(square_uv(map_uv) * metres_wide, altitude, slope, normal, texel.z, texel.w * 2.0 - 1.0);
}

const vec3 TINTS[6] = vec3[6](
    vec3(0.42, 0.65, 0.42), vec3(0.68, 0.79, 0.5), vec3(0.94, 0.88, 0.6),
    vec3(0.86, 0.66, 0.42), vec3(0.68, 0.48, 0.38), vec3(0.98, 0.96, 0.94));

// An atlas's colours by height (Imhof, Cartographic Relief Presentation, 1982).
vec3 hypsometric_tint(float height) {
    float lowest = max(sea_level, 0.0);
    float step_up = 4.999 * ramp(lowest, 1.0, height);
    int below = int(step_up);
    return height < sea_level ? vec3(0.6, 0.85, 0.95) : mix(TINTS[below], TINTS[below + 1], fract(step_up));
}

// The coverage of an antialiased line at each whole number. The screen-space derivative tells how far the number
// moves from one pixel to the next, which keeps the line's width the same on screen.
float isoline(float number, float pixels) {
    float per_pixel = max(fwidth(number), 1e-6);
    float pixels_away = abs(fract(number + 0.5) - 0.5) / per_pixel;

    // Lines that crowd together fade, as do those that flat ground would smear.
    float fade = (1.0 - ramp(0.15, 0.4, per_pixel)) * ramp(1e-5, 1e-4, per_pixel);
    return saturate(0.5 * pixels + 0.5 - pixels_away) * fade;
}

// Every fifth is a bold index contour.
float contours(float altitude) {
    if (contour_interval <= 0.0) return 0.0;

    float number = altitude / contour_interval;
    return max(0.5 * isoline(number, 0.8), 0.75 * isoline(number / 5.0, 1.5));
}

void main() {
    Site site = site_at(surface.map_uv);
    vec3 normal = site.normal;
    vec3 albedo;

    if (is_draped) {
        // A photograph has its own detail, and much of its own light.
        vec2 uv = texel_centred(surface.map_uv);
        albedo = 0.85 * texture(drape, vec2(uv.x, 1.0 - uv.y)).rgb;
        normal = mix(sample_terrain(surface.map_uv).normal, UP, 0.3);
    } else if (is_hypsometric) {
        albedo = 0.78 * hypsometric_tint(height_at(surface.map_uv));
        normal = mix(sample_terrain(surface.map_uv).normal, UP, 0.3);
    } else {
        albedo = land_cover(site, surface.position, normal);
    }

    albedo = mix(albedo, vec3(0.27, 0.17, 0.1), contours(site.altitude));
    frag_colour = shade(albedo, normalize(normal), site.flow - site.curvature);
}
