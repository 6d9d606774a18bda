package io.unspeck.media.read;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import java.util.List;

/** One service of a broadcast stream. */
public record Program(int number, String name, List<String> streams, boolean chosen) {
    static List<Program> list(Demuxer demuxer, StreamChoice choice) {
        return demuxer.services().programs().stream()
                .map(program -> new Program(
                        program.id(),
                        Ffmpeg.tag(program.metadata(), "service_name"),
                        demuxer.streams().stream()
                                .filter(stream -> demuxer.services().holds(program, stream.index()))
                                .map(Codecs::describe)
                                .toList(),
                        program.equals(choice.program())))
                .toList();
    }
}
