package io.unspeck.media.read;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVProgram;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which program each stream belongs to. FFmpeg knows only the tables that it read last, and its probe of a
 * file reads those at the end.
 */
final class ProgramMembership {
    private final AVFormatContext context;
    private final Map<Integer, Set<Integer>> programsOfStream = new HashMap<>();
    private final int streamsInHeader;
    private boolean multiplex;

    /** Call before the probe. */
    ProgramMembership(AVFormatContext context) {
        this.context = context;
        this.streamsInHeader = context.nb_streams();
        update();
    }

    List<AVProgram> programs() {
        return IntStream.range(0, context.nb_programs())
                .mapToObj(context::programs)
                .toList();
    }

    private static IntStream members(AVProgram program) {
        return IntStream.range(0, program.nb_stream_indexes())
                .map(i -> program.stream_index().get(i));
    }

    /** Takes note of the tables that are in force now. */
    void update() {
        for (AVProgram program : programs()) {
            members(program)
                    .forEach(stream -> programsOfStream
                            .computeIfAbsent(stream, absent -> new HashSet<>())
                            .add(program.id()));
        }
        multiplex |= programs().stream()
                        .filter(program -> program.nb_stream_indexes() > 0)
                        .count()
                > 1;
    }

    /** Whether the program has listed the stream at any time. */
    boolean holds(AVProgram program, int stream) {
        return programsOfStream.getOrDefault(stream, Set.of()).contains(program.id());
    }

    /** Whether a stream goes with a program. Outside a multiplex every stream does. */
    boolean goesWith(@Nullable AVProgram program, int stream) {
        return !multiplex || (program != null && holds(program, stream));
    }

    /** Whether a program listed the stream, and none does any more. */
    boolean isWithdrawn(int stream) {
        return programsOfStream.containsKey(stream)
                && programs().stream().flatMapToInt(ProgramMembership::members).noneMatch(member -> member == stream);
    }

    /** Whether the input named the stream before its first packet. */
    boolean isInHeader(int stream) {
        return stream < streamsInHeader;
    }
}
