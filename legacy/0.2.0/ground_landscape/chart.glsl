// The look of an atlas: tints by height, and contours.

#include "ground_landscape/site.glsl"

uniform float contour_interval;

const vec3 TINTS[6] = vec3[6](
    vec3(0.42, 0.65, 0.42), vec3(0.68, 0.79, 0.5), vec3(0.94, 0.88, 0.6),
    vec3(0.86, 0.66, 0.42), vec3(0.68, 0.48, 0.38), vec3(0.98, 0.96, 0.94));

vec3 atlas_tint(float level) {
    float lowest = max(shore_level, 0.0);
    float step_up = 4.999 * ramp(lowest, 1.0, level);
    int below = int(step_up);
    return level < shore_level ? vec3(0.6, 0.85, 0.95) : mix(TINTS[below], TINTS[below + 1], fract(step_up));
}

// How much of this pixel a line at each whole number covers. fwidth tells how far the number moves
// from one pixel to the next, which keeps the line's width the same on screen.
float line_at_whole(float number, float pixels) {
    float per_pixel = max(fwidth(number), 1e-6);
    float pixels_away = abs(fract(number + 0.5) - 0.5) / per_pixel;

    // Lines that crowd together fade, as do those that level ground would smear.
    float room = (1.0 - ramp(0.15, 0.4, per_pixel)) * ramp(1e-5, 1e-4, per_pixel);
    return saturate(0.5 * pixels + 0.5 - pixels_away) * room;
}

// Every fifth is bold.
float contours(float altitude) {
    if (contour_interval <= 0.0) return 0.0;

    float number = altitude / contour_interval;
    return max(0.5 * line_at_whole(number, 0.8), 0.75 * line_at_whole(number / 5.0, 1.5));
}
