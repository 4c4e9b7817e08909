/* A libGL for tests: the real one, but as strict as the least forgiving drivers.
 *
 * It aborts if GL_POLYGON_MODE is read, or the window's own pixels are. Files in the current folder change it:
 *
 *   copies   glCopyTexSubImage2D may read the window, and adds a line here with its samples and the size
 *   covered  those copies come back with a wrong pixel, as from a window that does not own it
 *   reset    the context is lost
 *   frames   each glClear adds a byte here
 *   old      the driver has only OpenGL 2.1, unless Mesa's software renderer is asked for
 *   pi       it is a Raspberry Pi's V3D, which filters no 32-bit floats and must not be given a conditional draw
 *   mac      every timestamp is 0, and each GL_TIME_ELAPSED query adds a byte here
 *
 * Like some compatibility contexts, it never draws unless attribute 0 is an array. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef void (*Function)(void);
Function glXGetProcAddressARB(const char *name);

#define REAL(name) ((__typeof__(&name))glXGetProcAddressARB(#name))

static int has(const char *name) {
    return access(name, F_OK) == 0;
}

static void count_in(const char *name) {
    if (!has(name)) return;
    FILE *file = fopen(name, "a");
    fputc('.', file);
    fclose(file);
}

static void refuse(const char *what) {
    fprintf(stderr, "the strict driver panicked: %s\n", what);
    abort();
}

static void glGetIntegerv(unsigned name, int *values) {
    if (name == 0x0B40) refuse("GL_POLYGON_MODE was read");
    REAL(glGetIntegerv)(name, values);
}

static void check_source(void) {
    int framebuffer;
    glGetIntegerv(0x8CAA /* GL_READ_FRAMEBUFFER_BINDING */, &framebuffer);
    if (framebuffer == 0) refuse("the window's pixels were read");
}

static void glReadPixels(int x, int y, int width, int height, unsigned format, unsigned type, void *pixels) {
    check_source();
    REAL(glReadPixels)(x, y, width, height, format, type, pixels);
}

static void glCopyTexSubImage2D(unsigned target, int level, int s, int t, int x, int y, int width, int height) {
    int framebuffer, samples;
    glGetIntegerv(0x8CAA /* GL_READ_FRAMEBUFFER_BINDING */, &framebuffer);
    glGetIntegerv(0x80A9 /* GL_SAMPLES */, &samples);
    REAL(glCopyTexSubImage2D)(target, level, s, t, x, y, width, height);
    if (framebuffer != 0) return;
    if (!has("copies")) check_source();

    FILE *copies = fopen("copies", "a");
    fprintf(copies, "%d samples, %dx%d\n", samples, width, height);
    fclose(copies);

    void glTexSubImage2D(unsigned, int, int, int, int, int, unsigned, unsigned, const void *);
    if (has("covered")) REAL(glTexSubImage2D)(target, level, 7, 7, 1, 1, 0x1907, 0x1401, "odd");
}

static void glBlitFramebuffer(int a, int b, int c, int d, int e, int f, int g, int h, unsigned mask, unsigned filter) {
    check_source();
    REAL(glBlitFramebuffer)(a, b, c, d, e, f, g, h, mask, filter);
}

static void glQueryCounter(unsigned query, unsigned target) {
    fclose(fopen("timed", "w"));
    REAL(glQueryCounter)(query, target);
}

static unsigned glGetError(void) {
    return has("reset") ? 0x0507 /* GL_CONTEXT_LOST */ : REAL(glGetError)();
}

static void glGetQueryObjectui64v(unsigned query, unsigned name, unsigned long long *answer) {
    REAL(glGetQueryObjectui64v)(query, name, answer);

    int target;
    void glGetQueryObjectiv(unsigned, unsigned, int *);
    REAL(glGetQueryObjectiv)(query, 0x82EA /* GL_QUERY_TARGET */, &target);
    if (has("mac") && target == 0x8E28 /* GL_TIMESTAMP */) *answer = 0;
    if (target == 0x88BF /* GL_TIME_ELAPSED */) count_in("mac");
}

static const char *glGetString(unsigned name) {
    if (name == 0x1F01 /* GL_RENDERER */ && has("pi")) return "V3D 4.2";

    int is_old = has("old") && !getenv("LIBGL_ALWAYS_SOFTWARE");
    if (name == 0x1F02 /* GL_VERSION */ && is_old) return "2.1 Mesa";
    if (name == 0x1F03 /* GL_EXTENSIONS */ && is_old) return "";
    return REAL(glGetString)(name);
}

static void glTexImage2D(unsigned target, int level, int format, int width, int height, int border, unsigned channels,
                         unsigned type, const void *texels) {
    REAL(glTexImage2D)(target, level, format, width, height, border, channels, type, texels);
    if (!has("pi") || format != 0x822E /* GL_R32F */) return;

    void glTexParameteri(unsigned, unsigned, int);
    REAL(glTexParameteri)(target, 0x2800 /* GL_TEXTURE_MAG_FILTER */, 0x2600 /* GL_NEAREST */);
    REAL(glTexParameteri)(target, 0x2801 /* GL_TEXTURE_MIN_FILTER */, 0x2600);
}

static void glBeginConditionalRender(unsigned query, unsigned mode) {
    if (has("pi")) refuse("the CPU waited for a conditional draw");
    REAL(glBeginConditionalRender)(query, mode);
}

static void glDrawArrays(unsigned mode, int first, int count) {
    int is_array;
    void glGetVertexAttribiv(unsigned, unsigned, int *);
    REAL(glGetVertexAttribiv)(0, 0x8622 /* GL_VERTEX_ATTRIB_ARRAY_ENABLED */, &is_array);

    // Geometry shaders came with the core profile.
    if (is_array || mode == 0 /* GL_POINTS */) REAL(glDrawArrays)(mode, first, count);
}

static void glClear(unsigned mask) {
    count_in("frames");
    REAL(glClear)(mask);
}

Function glXGetProcAddress(const char *name) {
#define OURS(function) if (strcmp(name, #function) == 0) return (Function)function
    OURS(glGetIntegerv);
    OURS(glReadPixels);
    OURS(glCopyTexSubImage2D);
    OURS(glBlitFramebuffer);
    OURS(glQueryCounter);
    OURS(glGetError);
    OURS(glGetQueryObjectui64v);
    OURS(glGetString);
    OURS(glTexImage2D);
    OURS(glBeginConditionalRender);
    OURS(glDrawArrays);
    OURS(glClear);
    return glXGetProcAddressARB(name);
}
