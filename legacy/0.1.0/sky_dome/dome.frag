// A gradient from horizon to zenith, under two layers of cloud.

#include "common/light.glsl"

uniform sampler2D clouds;
uniform vec3 intensities;
uniform vec3 backlight;
uniform vec3 haze;
uniform float haziness;
uniform float cover;

in vec2 low_uv;
in vec2 high_uv;
in float altitude;
in float intensity;
in float intensity_squared;

out vec4 pixel;

void main() {
    vec3 clear_sky = vec3(1.0 - intensity, 1.0 - intensity, intensity) * intensities;
    clear_sky += backlight * (1.0 - clear_sky);
    vec3 low = texture(clouds, low_uv).rgb, high = texture(clouds, high_uv).rgb;

#ifdef SHAPED_CLOUDS
    // A threshold gives clouds an outline, and where more cloud lies towards the sun, this part is in its shade.
    float wisps = texture(clouds, 4.0 * high_uv).r;
    float density = 0.66 * low.r + 0.24 * high.r + 0.1 * wisps - (0.78 - 0.72 * cover);
    float sunward = texture(clouds, low_uv + 0.012 * to_sun.xz * vec2(1.0, -1.0), 1.0).r - low.r;
    float shadow = saturate(0.08 + 1.7 * density + 1.6 * sunward - 0.4 * (wisps - 0.4));
    vec3 colour = mix(clear_sky, mix(vec3(1.0, 0.99, 0.97), vec3(0.62, 0.68, 0.79), shadow), smooth_ramp(-0.03, 0.15, density));
#else
    vec3 cloud = intensity_squared * (low + high);
    vec3 colour = clear_sky * (1.0 - cloud.r) + cloud;
#endif
    pixel = vec4(mix(colour, haze, haziness * (1.0 - smooth_ramp(0.0, 0.75, altitude))), 1.0);
}
