// Foliage is cut out like grass: an alpha test, and alpha-to-coverage where there are samples.

#include "common/cut_out.glsl"
#include "trees/tree.glsl"

uniform sampler2D foliage;

out vec4 pixel;

void main() {
    vec4 texel = texture(foliage, leaf.uv);
    float alpha = alpha_test(1.3 * texel.a);
#ifdef PICTURE
    // The pictures were taken against clear black, which their mips have mixed in.
    texel.rgb /= max(texel.a, 0.01);
#endif

    vec3 colour = texel.rgb * leaf.tint;
#ifdef SNOW
    // The palest parts of a spray are its tips, which catch the snow first.
    colour = mix(colour, 0.9 * snow_colour, 0.85 * smooth_ramp(0.55, 1.0, leaf.snow * (0.25 + 1.95 * texel.g)));
#endif
    pixel = vec4(finish(reflectance(colour) * leaf.light, leaf.haze), alpha);
}
