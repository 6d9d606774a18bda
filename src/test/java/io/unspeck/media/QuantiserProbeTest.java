package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.media.CodecLoop.Codec;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.Quantisation.CodecFamily;
import io.unspeck.picture.Quantisation.PictureType;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class QuantiserProbeTest {
    private static final List<Picture> CLEAN = new Scene(192, 128, PixelLayout.YUV420).frames(4);

    private static Quantisation ofKeyFrame(Codec codec, double quantiser) {
        return Clips.coded(CLEAN, codec, quantiser).get(0).quantisation();
    }

    @Test
    void theStepOfMpeg2IsTwiceItsScaleInEveryTypeOfPicture() {
        assertThat(Clips.coded(CLEAN, Codec.MPEG2, 7).stream().map(Picture::quantisation))
                .startsWith(
                        new Quantisation(CodecFamily.BLOCKY, 14, PictureType.INTRA),
                        new Quantisation(CodecFamily.BLOCKY, 14, PictureType.BIDIRECTIONAL));
    }

    /** Each pair of settings is two doublings of the step apart, or about that. */
    @ParameterizedTest
    @CsvSource({
        "MJPEG, 3, 12, BLOCKY",
        "MPEG4, 3, 12, BLOCKY",
        "H264, 20, 32, DEBLOCKED",
        "HEVC, 20, 32, DEBLOCKED",
        "VP9, 25, 45, DEBLOCKED",
        "AV1, 32, 56, DEBLOCKED"
    })
    void aCoarserSettingShowsAsALargerStep(Codec codec, double fine, double coarse, CodecFamily family) {
        Quantisation found = ofKeyFrame(codec, coarse);

        assertThat(found.family()).isEqualTo(family);
        assertThat(found.step()).isBetween(8.0, 80.0);
        assertThat(found.step() / ofKeyFrame(codec, fine).step()).isBetween(2.5, 6.0);
    }

    @Test
    void dvIsKnownFromItsSize() {
        List<Picture> tape = Clips.coded(new Scene(720, 576, PixelLayout.YUV420).frames(1), Codec.DV, 1);

        assertThat(tape.get(0).quantisation().family()).isEqualTo(CodecFamily.BLOCKY);
        assertThat(tape.get(0).quantisation().step()).isBetween(0.1, 12.0);
    }
}
