// The mirror water cuts its reflection off at a plane. A clip distance that is enabled must be written.

#ifdef CLIPPING
uniform vec4 clip_plane;

void clip_vertex(vec3 world) {
    gl_ClipDistance[0] = dot(clip_plane, vec4(world, 1.0));
}

void never_clip_vertex() {
    gl_ClipDistance[0] = 1.0;
}
#else
void clip_vertex(vec3 world) {}

void never_clip_vertex() {}
#endif
