// Follows one ray through the water, to the bed or to the surface.

#include "stage/depth.glsl"
#include "stage/land.glsl"
#include "underwater/light.glsl"

uniform sampler2D dry_colour;
uniform sampler2D dry_depth;
uniform sampler2D ripples;
uniform float ripple_tilt;
uniform float index;

in vec3 ray;
in vec2 screen_uv;
out vec4 pixel;

vec3 dry_at(vec2 uv) {
    vec3 colour = texture(dry_colour, uv).rgb;
    return colour * colour;
}

// The sunlight has crossed water too, on its way down.
vec3 bed_at(vec3 position) {
    float depth = max(surface_height - position.y, 0.0);
    float sunshine = sunshine_at(position) * saturate(4.0 * to_sun.y) * ramp(0.0, 0.03 * ripple_size, depth);
    return dry_at(screen_uv) * max(1.15 + caustics * sunshine * focus_at(position), 0.4) * transmitted(0.25 * depth);
}

// A ray that meets the surface too flatly cannot get out: the sky shows only in a window overhead, Snell's.
vec3 surface_at(vec3 position, vec3 direction) {
    vec2 uv = position.xz / ripple_size;
    vec2 slopes = texture(ripples, uv + ripple_scroll).xy + texture(ripples, 0.27 * uv.yx - ripple_scroll).yx - 1.0;
    vec3 normal = -normalize(vec3(ripple_tilt * slopes.x, 1.0, ripple_tilt * slopes.y));

    vec3 refracted = refract(direction, normal, index);
    float window = smooth_ramp(0.0, 0.5 * (index - 1.0), -dot(refracted, normal));
    vec3 above = dry_at(screen_uv + 0.3 * (index - 1.0) * ripple_tilt * slopes);
    above += 2.0 * pow(saturate(dot(refracted, to_sun)), 60.0) * sunshine_at(position) * sunlight;

    // Elsewhere it mirrors the deep. Ripples that face us lie nearer to the window, and let a little light leak in.
    float facing = saturate(-dot(direction, normal));
    float leak = smooth_ramp(-0.12, 0.16, facing - direction.y);
    vec3 mirrored = glow_along(direction) * (0.6 + 0.9 * leak + 1.5 * facing * facing) + 0.5 * leak * leak * facing * facing * above;
    return mix(mirrored, above, window);
}

void main() {
    // A ray begins on the near plane. Where that is above the water, so is the pixel.
    float immersion = surface_height - eye.y - depth_range.x * ray.y;
    float in_pixels = immersion / max(fwidth(immersion), 1e-9);

    // Which does it meet first?
    vec3 direction = normalize(ray);
    float depth = texture(dry_depth, screen_uv).r;
    float to_bed = depth < 1.0 ? distance_along_view(depth) * length(ray) : 4.0 * visibility;
    float to_surface = direction.y > 0.0 ? (surface_height - eye.y) / direction.y : 1e20;
    float crossed = clamp(min(to_bed, to_surface), 0.0, 4.0 * visibility);
    vec3 position = eye + crossed * direction;
    vec3 bed = bed_at(position);
    vec3 surface = surface_at(position, direction);

    // The bed is lost in the water before the map ends.
    vec2 to_rim = (0.5 - abs(place_of(position) - 0.5)) * land_size.xz;
    float on_map = smooth_ramp(0.0, min(0.4 * visibility, 0.1 * land_size.x), min(to_rim.x, to_rim.y));

    // The more water lies between, the more of its own glow takes the place of what is seen.
    vec3 glow = glow_along(direction);
    vec3 seen = to_surface < to_bed ? surface : mix(glow, bed, on_map);
    vec3 colour = mix(glow, seen, transmitted(crossed));
    colour += glow * beams_along(direction, to_surface < to_bed ? crossed : mix(visibility, crossed, on_map));

    // The water climbs a little up the lens, which draws a dark line along the crossing.
    if (in_pixels < 0.0) discard;
    colour *= mix(0.45, 1.0, ramp(0.0, 5.0, in_pixels));
    pixel = vec4(sqrt(max(colour, 0.0)) + (pixel_noise() - 0.5) / 255.0, 1.0);
}
