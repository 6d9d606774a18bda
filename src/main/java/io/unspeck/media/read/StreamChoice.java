package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_TIMED_THUMBNAILS;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import io.unspeck.api.model.UnspeckException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
        ProgramMembership services = demuxer.services();
        List<AVProgram> programs = services.programs();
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
            AVProgram home = programs.stream()
                    .filter(p -> services.holds(p, stream.index()))
                    .findFirst()
                    .orElse(null);
            if (isMovingPicture(stream) && (home != null || programNumber == null)) {

                List<AVStream> others = demuxer.streams().stream()
                        .filter(other -> other.index() != stream.index())
                        .filter(other -> services.goesWith(home, other.index()))
                        .toList();
                choices.add(new StreamChoice(stream, home, others));
            }
        }
        // A video that another replaces comes first, even if the probe did not reach its first picture.
        choices.sort(Comparator.comparing(
                choice -> choice.video.codecpar().width() == 0 && !services.isWithdrawn(choice.video.index())));
        return choices;
    }

    static boolean isMovingPicture(AVStream stream) {
        int artwork = AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS;
        return stream.codecpar().codec_type() == AVMEDIA_TYPE_VIDEO && (stream.disposition() & artwork) == 0;
    }
}
