package io.unspeck.filter.pattern;

import io.unspeck.filter.step.Frame;

/** Goes back through the frames of a shot. */
final class EarlierFrames {
    private EarlierFrames() {}

    /** The frame so many before this one, or the earliest of its shot that is still kept. */
    static Frame upTo(Frame frame, int frames) {
        Frame earlier = frame;
        for (int n = 0; n < frames && !earlier.diagnosis().startsShot(); n++) {
            Frame before = earlier.before();
            earlier = before == null ? earlier : before;
        }
        return earlier;
    }
}
