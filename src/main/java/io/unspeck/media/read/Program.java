package io.unspeck.media.read;

import io.unspeck.media.Ffmpeg;
import java.util.List;

/** One service of a broadcast stream. */
public record Program(int number, String name, List<String> streams, boolean chosen) {
    static List<Program> list(Demuxer demuxer, StreamChoice choice) {
        return StreamChoice.programs(demuxer).stream()
                .map(program -> new Program(
                        program.id(),
                        Ffmpeg.tag(program.metadata(), "service_name"),
                        demuxer.streams().stream()
                                .filter(stream -> StreamChoice.holds(program, stream))
                                .map(StreamChoice::describe)
                                .toList(),
                        program.equals(choice.program())))
                .toList();
    }
}
