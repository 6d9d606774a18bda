package io.unspeck.media.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY8;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;

import io.unspeck.media.Ffmpeg;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.Pointer;
import org.junit.jupiter.api.Test;

final class BackwardRepairBufferTest {
    private static DecodedPicture picture(long time, boolean damaged) {
        AVFrame frame =
                av_frame_alloc().format(AV_PIX_FMT_GRAY8).width(32).height(32).pts(time);
        av_frame_get_buffer(frame, 0);
        Pointer.memset(frame.data(0), 100, 32L * frame.linesize(0));
        return new DecodedPicture(frame, 0, damaged ? DecodedPicture.whole(frame) : null, false);
    }

    /** Returns the most pictures that were held at once. */
    private static int mostHeld(boolean waits, IntPredicate damaged) {
        Ffmpeg.loadAndClearError();
        int most = 0;
        int out = 0;
        try (BackwardRepairBuffer lookahead = new BackwardRepairBuffer(waits)) {
            for (int time = 0; time < 3 * BackwardRepairBuffer.MOST_HELD_FRAMES; time++) {
                lookahead.add(picture(time, damaged.test(time)));
                for (Optional<DecodedPicture> next = lookahead.poll(); next.isPresent(); next = lookahead.poll()) {
                    assertThat(next.get().frame().pts()).isEqualTo(out++);
                    next.get().close();
                }
                most = Math.max(most, time + 1 - out);
            }
        }
        return most;
    }

    @Test
    void picturesWaitOnlyWhileTheyAreDamagedAndNeverForLong() {
        assertThat(mostHeld(true, time -> false)).isZero();
        assertThat(mostHeld(true, time -> time >= 10 && time < 15)).isEqualTo(6);
        assertThat(mostHeld(true, time -> true)).isEqualTo(BackwardRepairBuffer.MOST_HELD_FRAMES - 1);
        assertThat(mostHeld(false, time -> true)).isZero();
    }

    @Test
    void theHistoryOfAStreamWithoutKeyFramesIsBounded() {
        Ffmpeg.loadAndClearError();
        AVPacket packet = av_packet_alloc();
        try (PacketHistory history = new PacketHistory()) {
            IntStream.rangeClosed(1, 3000)
                    .forEach(number -> history.add(NumberedPacket.of(packet, new byte[10], number, 0, false)));
            assertThat(history.packets()).hasSize(1);
            assertThat(history.canBeReplayed()).isFalse();
            history.add(NumberedPacket.of(packet.flags(AV_PKT_FLAG_KEY), new byte[10], 3001, 0, false));
            assertThat(history.canBeReplayed()).isTrue();
        }
        av_packet_free(packet);
    }
}
