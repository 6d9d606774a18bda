package io.unspeck.filter.auto;

import io.unspeck.filter.motion.MotionField;

/** Another picture, and where the blocks of the current one lie in it. */
record Neighbour(Shot shot, MotionField motion) {}
