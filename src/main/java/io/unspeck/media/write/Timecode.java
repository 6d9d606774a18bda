package io.unspeck.media.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.AV_TIMECODE_FLAG_24HOURSMAX;
import static org.bytedeco.ffmpeg.global.avutil.AV_TIMECODE_STR_SIZE;
import static org.bytedeco.ffmpeg.global.avutil.av_inv_q;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;
import static org.bytedeco.ffmpeg.global.avutil.av_timecode_get_smpte_from_framenum;
import static org.bytedeco.ffmpeg.global.avutil.av_timecode_init_from_string;
import static org.bytedeco.ffmpeg.global.avutil.av_timecode_make_string;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.InputConnection;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.ffmpeg.avutil.AVTimecode;

/**
 * The SMPTE timecode of an output's first frame, and the name of its reel. An input may state them for the file, for the
 * video, in a track of their own or, as DPX does, in each picture.
 *
 * @param start as the input states it for its own first frame
 * @param skipped how many frames a trim has cut off
 */
record Timecode(String start, long skipped, AVRational rate) {
    private static final String TAG = "timecode";
    private static final String REEL_TAG = "reel_name";

    /** The muxers that write a timecode, besides those of QuickTime and Matroska. */
    private static final Set<String> HOLDERS = Set.of("mxf", "mxf_d10", "mxf_opatom", "dv", "gxf", "avi", "nut");

    static Optional<Timecode> of(Grabber source) {
        InputConnection input = source.connection();
        AVRational rate = input.frameRate();
        String ofPicture = Ffmpeg.tag(source.firstFrame().metadata(), TAG);
        if (input.demuxer().readsStills()) {
            return ofPicture.isEmpty() ? Optional.empty() : Optional.of(new Timecode(ofPicture, 0, rate));
        }
        AVStream video = input.choice().video();
        long firstPicture = video.start_time() == AV_NOPTS_VALUE
                ? 0
                : av_rescale_q(video.start_time(), video.time_base(), Ffmpeg.MICROSECONDS) - input.origin();
        long skipped =
                av_rescale_q(Math.max(0, source.excerpt().zero() - firstPicture), Ffmpeg.MICROSECONDS, av_inv_q(rate));
        return find(input, TAG).map(start -> new Timecode(start, skipped, rate));
    }

    private static Optional<String> find(InputConnection input, String key) {
        return Stream.concat(
                        Stream.of(
                                input.choice().video().metadata(),
                                input.demuxer().context().metadata()),
                        input.choice().companions().stream().map(stream -> stream.metadata()))
                .map(tags -> Ffmpeg.tag(tags, key))
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    /** Tags the output and its video, which is its first stream. Call it after the input's tags have been copied. */
    static void carry(Grabber source, Muxer muxer, Consumer<String> warnings) {
        AVFormatContext output = muxer.context();
        AVStream video = output.streams(0);
        Container container = muxer.container();
        of(source).map(Timecode::text).ifPresent(text -> {
            for (int i = 0; i < output.nb_streams(); i++) {
                AVStream stream = output.streams(i);
                if (!Ffmpeg.tag(stream.metadata(), TAG).isEmpty()) {
                    stream.metadata(Tags.with(stream.metadata(), TAG, text));
                }
            }
            output.metadata(Tags.with(output.metadata(), TAG, text));
            if (!container.isQuickTime()
                    && !container.isMatroska()
                    && !HOLDERS.contains(container.name())
                    && container.hasSound()) {
                warnings.accept("the timecode " + text + " is left out: " + container.name() + " cannot hold it");
            }
        });
        find(source.connection(), REEL_TAG).ifPresent(reel -> {
            // QuickTime's muxer looks for it on the video, and that of MXF on the file.
            video.metadata(Tags.with(video.metadata(), REEL_TAG, reel));
            if (container.name().startsWith("mxf")) {
                output.metadata(Tags.with(output.metadata(), REEL_TAG, reel));
            }
        });
    }

    /** Such as 01:00:02:00, with a semicolon if it drops frames. One that cannot be counted on stays as it is. */
    String text() {
        try (AVTimecode counter = new AVTimecode()) {
            if (skipped == 0 || av_timecode_init_from_string(counter, rate, start, null) < 0) {
                return start;
            }
            byte[] text = new byte[AV_TIMECODE_STR_SIZE];
            av_timecode_make_string(counter.flags(counter.flags() | AV_TIMECODE_FLAG_24HOURSMAX), text, (int) skipped);
            return new String(text, US_ASCII).trim();
        }
    }

    /** The timecode of a frame of the output, in the 32 bits of SMPTE 12M. */
    OptionalInt bitsOf(long frame) {
        try (AVTimecode counter = new AVTimecode()) {
            return av_timecode_init_from_string(counter, rate, start, null) < 0
                    ? OptionalInt.empty()
                    : OptionalInt.of(av_timecode_get_smpte_from_framenum(counter, (int) (skipped + frame)));
        }
    }
}
