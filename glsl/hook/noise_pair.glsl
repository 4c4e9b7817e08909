// Two unrelated noises: the volume at a point, and at the same point with its coordinates rotated.

vec2 noise_pair(sampler3D volume, vec3 uvw) {
#ifndef PAIRED_NOISE
    return vec2(texture(volume, uvw).r, texture(volume, uvw.yzx).r);
#else
    // The rotated volume has been stored in green, so one fetch reads both.
    return texture(volume, uvw).rg;
#endif
}
