// Two unrelated noises: the volume at a point, and at the same point with its coordinates shifted round.

vec2 noise_pair(sampler3D volume, vec3 point) {
#ifndef PAIRED_NOISE
    return vec2(texture(volume, point).r, texture(volume, point.yzx).r);
#else
    // The shifted volume has been stored in green, so one fetch reads both.
    return texture(volume, point).rg;
#endif
}
