// A speed-up. Under alpha-to-coverage an alpha of 0 covers no sample, and unlike `discard` it leaves the driver its
// early depth test. A shader that somebody has edited keeps the real thing.

#if defined(CUT_BY_COVERAGE) && !defined(EDITED)
#define discard alpha = 0.0
#endif
