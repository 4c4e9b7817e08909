/* A libGL for tests: the real one, but as strict as the least forgiving drivers.
 *
 * It aborts if GL_POLYGON_MODE is read, or the window's own pixels are. Files in the current folder change it:
 *
 *   copies   glCopyTexSubImage2D may read the window, and adds a line here with its samples and the size
 *   covered  those copies come back with a wrong pixel, as from a window that does not own it
 *   reset    the context is lost */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef void (*Function)(void);
Function glXGetProcAddressARB(const char *name);

#define REAL(name) ((__typeof__(&name))glXGetProcAddressARB(#name))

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
    if (access("copies", F_OK) != 0) check_source();

    FILE *copies = fopen("copies", "a");
    fprintf(copies, "%d samples, %dx%d\n", samples, width, height);
    fclose(copies);

    void glTexSubImage2D(unsigned, int, int, int, int, int, unsigned, unsigned, const void *);
    if (access("covered", F_OK) == 0) REAL(glTexSubImage2D)(target, level, 7, 7, 1, 1, 0x1907, 0x1401, "odd");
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
    return access("reset", F_OK) == 0 ? 0x0507 /* GL_CONTEXT_LOST */ : REAL(glGetError)();
}

Function glXGetProcAddress(const char *name) {
#define OURS(function) if (strcmp(name, #function) == 0) return (Function)function
    OURS(glGetIntegerv);
    OURS(glReadPixels);
    OURS(glCopyTexSubImage2D);
    OURS(glBlitFramebuffer);
    OURS(glQueryCounter);
    OURS(glGetError);
    return glXGetProcAddressARB(name);
}
