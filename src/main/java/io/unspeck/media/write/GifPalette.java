package io.unspeck.media.write;

import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** Gives a picture the 256 colours that suit it. A GIF would otherwise get a fixed cube of colours, and dither. */
final class GifPalette {
    private GifPalette() {}

    /** @param frame in FFmpeg's RGB32; its own colours are kept if there are few enough */
    static void apply(AVFrame frame, boolean transparent, Consumer<AVFrame> encoder) {
        AVRational timeBase = frame.time_base();
        try (FilterChain chain = new FilterChain(
                "buffer@in=video_size=" + frame.width() + "x" + frame.height() + ":pix_fmt=" + frame.format()
                        + ":range=pc:colorspace=gbr:time_base=" + timeBase.num() + "/" + timeBase.den()
                        + ",split[picture][sample];[sample]palettegen=stats_mode=single:reserve_transparent="
                        + transparent + "[palette];[picture][palette]paletteuse=new=1:dither=none,buffersink@out",
                "cannot make a palette")) {
            Consumer<AVFrame> timed =
                    made -> encoder.accept(made.pts(frame.pts()).duration(frame.duration()));
            chain.filter(frame, timed);
            chain.filter(null, timed);
        }
    }
}
