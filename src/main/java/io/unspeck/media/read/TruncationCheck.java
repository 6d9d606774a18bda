package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_STREAM;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_parse_time;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Ffmpeg;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;
import org.bytedeco.ffmpeg.avformat.AVStream;

/**
 * Finds a file that is cut off, by comparing what was read with the length that it states. Demuxers end such a file
 * without an error.
 */
final class TruncationCheck {
    /** Chosen: a writer that cannot go back to its header puts at least this in place of the count of frames. */
    private static final long PLACEHOLDER_FRAMES = 1 << 30;

    /** Chosen: muxers state lengths that are off by a few frames. */
    private static final long TOLERANCE_MICROS = 250_000;

    private final Demuxer demuxer;
    private final AVStream video;
    private long videoMicros;
    private long anyMicros;
    private long bytes;

    TruncationCheck(Demuxer demuxer, AVStream video) {
        this.demuxer = demuxer;
        this.video = video;
    }

    void note(AVPacket packet) {
        long time = packet.pts() != AV_NOPTS_VALUE ? packet.pts() : packet.dts();
        if (time != AV_NOPTS_VALUE) {
            long end = av_rescale_q(time + packet.duration(), packet.time_base(), Ffmpeg.MICROSECONDS);
            anyMicros = Math.max(anyMicros, end);
            videoMicros = packet.stream_index() == video.index() ? Math.max(videoMicros, end) : videoMicros;
        }
        bytes = packet.pos() + packet.size();
    }

    /** Call at the end of the input. */
    boolean isShort(long frameDuration) {
        if (demuxer.lacksEndTag()) {
            return true;
        }
        if (demuxer.formatName().equals("yuv4mpegpipe")) {
            return bytes > 0 && demuxer.position() > bytes;
        }
        if (demuxer.isLive() || anyMicros == 0 || video.nb_frames() >= PLACEHOLDER_FRAMES) {
            return false;
        }
        long tolerance = Math.max(TOLERANCE_MICROS, 3 * frameDuration);
        boolean stated = demuxer.context().duration_estimation_method() == AVFMT_DURATION_FROM_STREAM;
        long pictures = stated ? lengthOfPictures() : 0;
        return indexPointsPastTheEnd()
                || (pictures > 0
                        ? pictures > videoMicros + tolerance
                        : stated && demuxer.context().duration() > anyMicros + tolerance);
    }

    /** Timecode, subtitles and sound may outlast the pictures, or lie ahead of them in the file. 0 if unknown. */
    private long lengthOfPictures() {
        // AVI's demuxer shrinks the duration to fit the file; the count stays as it was written.
        long ticks = demuxer.formatName().equals("avi") ? video.nb_frames() : video.duration();
        long whole = demuxer.context().duration();
        if (!demuxer.formatName().startsWith("matroska")) {
            boolean ownLength = video.nb_frames() > 0 && ticks > 0;
            return ownLength ? av_rescale_q(ticks, video.time_base(), Ffmpeg.MICROSECONDS) : 0;
        }
        long[] tagged = {0};
        boolean parsed = av_parse_time(tagged, Ffmpeg.tag(video.metadata(), "DURATION"), 1) >= 0;
        return parsed && tagged[0] <= whole ? tagged[0] : 0;
    }

    private boolean indexPointsPastTheEnd() {
        AVIndexEntry last = avformat_index_get_entry(video, avformat_index_get_entries_count(video) - 1);
        return demuxer.formatName().startsWith("mov")
                && last != null
                && demuxer.size() > 0
                && last.pos() + last.size() > demuxer.size();
    }
}
