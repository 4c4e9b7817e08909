// False at low quality, where a technique leaves out its finest touches.

#if defined(QUALITY)
const bool IN_FULL = QUALITY > 0;
#else
const bool IN_FULL = true;
#endif
