// The mirror water clips its reflection at a plane. A clip distance that is enabled must be written.

#ifdef CLIPPING
uniform vec4 clip_plane;

// The signed distance from the plane. GL interpolates it, and keeps the part of a triangle where it is positive.
void write_clip_distance(vec3 position) {
    gl_ClipDistance[0] = dot(clip_plane, vec4(position, 1.0));
}

void never_clip() {
    gl_ClipDistance[0] = 1.0;
}
#else
void write_clip_distance(vec3 position) {}

void never_clip() {}
#endif
