package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_TIMED_THUMBNAILS;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.av_get_media_type_string;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Ffmpeg;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVProgram;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.jspecify.annotations.Nullable;

/**
 * The video stream to clean and the streams that go with it.
 *
 * @param companions every other stream of the same program, or of the file if it has no programs
 */
public record StreamChoice(AVStream video, @Nullable AVProgram program, List<AVStream> companions) {

    /** The choices worth trying, best first. Only decoding shows whether one really holds pictures. */
    static List<StreamChoice> candidates(Demuxer demuxer, @Nullable Integer programNumber) {
        List<AVProgram> programs = programs(demuxer);
        if (programNumber != null) {
            List<Integer> numbers = programs.stream().map(AVProgram::id).toList();
            if (!numbers.contains(programNumber)) {
                throw UnspeckException.wrongCall("there is no program " + programNumber + "; the input has "
                        + (numbers.isEmpty() ? "no programs" : numbers));
            }
            programs = List.of(programs.get(numbers.indexOf(programNumber)));
        }
        List<StreamChoice> choices = new ArrayList<>();
        for (AVStream stream : demuxer.streams()) {
            AVProgram home =
                    programs.stream().filter(p -> holds(p, stream)).findFirst().orElse(null);
            if (isMovingPicture(stream) && (home != null || programNumber == null)) {
                boolean multiplex = demuxer.context().nb_programs() > 1;
                List<AVStream> others = demuxer.streams().stream()
                        .filter(other -> other.index() != stream.index())
                        .filter(other -> !multiplex || (home != null && holds(home, other)))
                        .toList();
                choices.add(new StreamChoice(stream, home, others));
            }
        }
        choices.sort(Comparator.comparing(choice -> choice.video.codecpar().width() == 0));
        return choices;
    }

    static List<AVProgram> programs(Demuxer demuxer) {
        AVFormatContext context = demuxer.context();
        return IntStream.range(0, context.nb_programs())
                .mapToObj(context::programs)
                .toList();
    }

    static boolean holds(AVProgram program, AVStream stream) {
        return IntStream.range(0, program.nb_stream_indexes())
                .anyMatch(i -> program.stream_index().get(i) == stream.index());
    }

    static boolean isMovingPicture(AVStream stream) {
        int artwork = AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS;
        return stream.codecpar().codec_type() == AVMEDIA_TYPE_VIDEO && (stream.disposition() & artwork) == 0;
    }

    /** Names a stream for the user, such as "stream 2 (audio, ac3, fra)". */
    public static String describe(AVStream stream) {
        String type = Ffmpeg.text(av_get_media_type_string(stream.codecpar().codec_type()));
        String language = Ffmpeg.tag(stream.metadata(), "language");
        return "stream " + stream.index() + " (" + (type.isEmpty() ? "unknown" : type) + ", "
                + Ffmpeg.text(avcodec_get_name(stream.codecpar().codec_id()))
                + (language.isEmpty() ? "" : ", " + language) + ")";
    }
}
