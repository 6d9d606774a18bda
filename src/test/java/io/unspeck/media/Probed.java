package io.unspeck.media;

import static java.util.stream.Collectors.joining;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_CONTENT_LIGHT_LEVEL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_MASTERING_DISPLAY_METADATA;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_name;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.read.Demuxer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** What FFmpeg's own demuxer finds in a file, with none of the product's timekeeping in between. */
public record Probed(List<Track> tracks, List<String> chapters, String title) {
    /**
     * @param millis the time of each packet, in order of time
     * @param digest of the packets' bytes
     * @param look a video's size, pixel format, aspect, colour tags, field order and kinds of side data
     */
    public record Track(int type, String codec, String language, List<Long> millis, long digest, String look) {}

    public static Probed of(Path file) {
        try (Demuxer demuxer = new Demuxer(Location.of(file), InputOptions.DEFAULTS, () -> false)) {
            AVFormatContext context = demuxer.context();
            List<AVStream> streams = demuxer.streams();
            List<List<Long>> times = streams.stream()
                    .<List<Long>>map(stream -> new ArrayList<>())
                    .toList();
            List<CRC32> digests = streams.stream().map(stream -> new CRC32()).toList();
            AVPacket packet = av_packet_alloc();
            while (demuxer.read(packet) >= 0) {
                int index = packet.stream_index();
                times.get(index)
                        .add(av_rescale_q(packet.pts(), streams.get(index).time_base(), av_make_q(1, 1000)));
                digests.get(index).update(Ffmpeg.view(packet.data().address(), packet.size()));
                av_packet_unref(packet);
            }
            av_packet_free(packet);
            return new Probed(
                    streams.stream()
                            .map(stream -> new Track(
                                    stream.codecpar().codec_type(),
                                    Ffmpeg.text(
                                            avcodec_get_name(stream.codecpar().codec_id())),
                                    Ffmpeg.tag(stream.metadata(), "language"),
                                    times.get(stream.index()).stream().sorted().toList(),
                                    digests.get(stream.index()).getValue(),
                                    look(context, stream)))
                            .toList(),
                    IntStream.range(0, context.nb_chapters())
                            .mapToObj(i -> Ffmpeg.tag(context.chapters(i).metadata(), "title"))
                            .toList(),
                    Ffmpeg.tag(context.metadata(), "title"));
        }
    }

    private static String look(AVFormatContext context, AVStream stream) {
        AVCodecParameters codec = stream.codecpar();
        AVRational aspect = av_guess_sample_aspect_ratio(context, stream, null);
        return codec.width() + "x" + codec.height() + " " + PixelFormats.name(codec.format()) + " aspect "
                + aspect.num() + ":" + aspect.den()
                + " colour "
                + List.of(codec.color_range(), codec.color_space(), codec.color_primaries(), codec.color_trc())
                + " fields " + codec.field_order()
                + IntStream.of(
                                AV_PKT_DATA_DISPLAYMATRIX,
                                AV_PKT_DATA_CONTENT_LIGHT_LEVEL,
                                AV_PKT_DATA_MASTERING_DISPLAY_METADATA)
                        .filter(type -> SideData.find(codec, type) != null)
                        .mapToObj(type -> ", " + Ffmpeg.text(av_packet_side_data_name(type)))
                        .collect(joining());
    }

    public Track video() {
        return tracks.get(0);
    }

    public List<Track> sound() {
        return tracks.stream().filter(track -> track.type == AVMEDIA_TYPE_AUDIO).toList();
    }
}
