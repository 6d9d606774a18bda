package io.unspeck.train;

import io.unspeck.api.model.Planes;
import io.unspeck.media.CodecLoop;
import io.unspeck.media.CodecLoop.Codec;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Quantisation;
import io.unspeck.simulate.Simulation;
import io.unspeck.simulate.Simulator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * A clean clip, and the same clip after a camera's noise and a codec that are drawn at random.
 *
 * @param noise the σ of the noise that went into the codec, in grey levels
 * @param olderGrid whether it is a copy of a blocky copy
 * @param fields whether its pictures are fields of interlaced frames
 */
record CodedClip(List<Picture> clean, List<Picture> decoded, double noise, boolean olderGrid, boolean fields) {
    private static final int DV_WIDTH = 720;
    private static final int DV_HEIGHT = 576;

    /** How many of a hundred clips each codec gets: without noise, and with it. Noisy cameras are mostly recent ones. */
    private static final Map<Codec, List<Integer>> PERCENTAGES = Map.of(
            Codec.H264, List.of(27, 44),
            Codec.HEVC, List.of(7, 24),
            Codec.MPEG2, List.of(27, 6),
            Codec.MPEG4, List.of(8, 9),
            Codec.MJPEG, List.of(21, 9),
            Codec.VP9, List.of(4, 3),
            Codec.AV1, List.of(4, 2),
            Codec.DV, List.of(2, 3));

    /** A camera or a broadcast, once through a codec. */
    static CodedClip once(List<Picture> clean, boolean noisy, SeededRandom random) {
        double sigma = noisy ? random.logUniform(1.5, 11) : 0;
        List<Picture> sent = noisy ? withNoise(clean, sigma, random) : clean;
        Codec codec = drawCodec(noisy, random);
        double coarseness = random.chance(0.8) ? random.between(0.4, 1) : random.between(0, 0.4);
        if (random.chance(codec == Codec.MPEG2 || codec == Codec.DV ? 0.25 : 0.03)) {
            List<Picture> decoded = coded(woven(sent), codec, coarseness, true, random);
            return new CodedClip(
                    clean.subList(0, decoded.size()),
                    decoded.stream().map(CodedClip::topField).toList(),
                    sigma,
                    false,
                    true);
        }
        return new CodedClip(clean, coded(sent, codec, coarseness, false, random), sigma, false, false);
    }

    /** A blocky copy that was cropped off its grid, and then perhaps coded again more finely. */
    static CodedClip twice(List<Picture> clean, SeededRandom random) {
        double sigma = random.chance(0.2) ? random.logUniform(1.5, 6) : 0;
        List<Picture> sent = sigma > 0 ? withNoise(clean, sigma, random) : clean;
        Codec first = random.oneOf(List.of(Codec.MPEG2, Codec.MPEG2, Codec.MPEG4, Codec.MJPEG));
        // A grid is sometimes found in a picture that has next to none.
        double coarseness = random.chance(0.85) ? random.between(0.4, 1) : random.between(0, 0.3);
        int left = random.chance(0.8) ? 2 * random.below(4) : 0;
        int top = left == 0 && random.chance(0.7) ? 0 : 2 * random.below(4);
        List<Picture> cropped = coded(sent, first, coarseness, false, random).stream()
                .map(picture -> shifted(picture, left, top))
                .toList();
        Codec second = random.chance(0.75) ? Codec.H264 : drawCodec(false, random);
        return new CodedClip(
                clean.stream().map(picture -> shifted(picture, left, top)).toList(),
                random.chance(0.25) ? cropped : coded(cropped, second, random.between(-0.15, 0.35), false, random),
                sigma,
                true,
                false);
    }

    /** A photograph or a video whose noise the camera has smeared into coarse, coloured blotches. */
    static CodedClip blotchy(List<Picture> clean, SeededRandom random) {
        double sigma = random.logUniform(2.5, 12);
        List<String> layers = List.of(
                layer("camera:%f:read=%f:sharpen=%f", sigma, random.between(0, 1.5), random.between(0, 1.2)),
                layer("scale:%f", random.logUniform(1.05, 2.5)),
                layer(
                        "film:%f:size=%f:colour=%f",
                        sigma * random.logUniform(0.1, 0.6), random.logUniform(0.4, 2.5), random.between(0, 1)));
        List<Picture> noisy = Simulator.damaged(clean, Simulation.parse(layers, random.seed(), Planes.LUMA));
        return new CodedClip(
                clean,
                random.chance(0.6) ? noisy : coded(noisy, Codec.MJPEG, random.between(0, 0.4), false, random),
                sigma,
                false,
                false);
    }

    /** The same pictures as an uncompressed file holds them, with nothing known of any codec. */
    static List<Picture> withoutQuantisers(List<Picture> clip) {
        List<Picture> copies = clip.stream().map(Picture::copy).toList();
        copies.forEach(picture -> picture.setQuantisation(Quantisation.NONE));
        return copies;
    }

    private static Codec drawCodec(boolean noisy, SeededRandom random) {
        int left = random.below(100);
        for (Codec codec : Codec.values()) {
            left -= PERCENTAGES.getOrDefault(codec, List.of(0, 0)).get(noisy ? 1 : 0);
            if (left < 0) {
                return codec;
            }
        }
        return Codec.H264;
    }

    private static List<Picture> withNoise(List<Picture> clean, double sigma, SeededRandom random) {
        List<String> layers = new ArrayList<>();
        if (random.chance(0.85)) {
            layers.add(layer("camera:%f:read=%f:sharpen=%f", sigma, random.between(0, 1), random.between(0.2, 1.2)));
        } else {
            String kind = random.chance(0.5) ? "film" : "tape";
            layers.add(layer(kind + ":%f:size=%f:colour=%f", sigma, random.between(0.4, 1.3), random.between(0, 1)));
        }
        if (random.chance(0.15)) {
            layers.add(layer("scale:%f", random.logUniform(1.1, 2.5)));
        }
        return Simulator.damaged(clean, Simulation.parse(layers, random.seed(), Planes.LUMA));
    }

    private static String layer(String pattern, Object... numbers) {
        return String.format(Locale.ROOT, pattern, numbers);
    }

    /** @param coarseness from 0 for a master to 1 for a starved stream */
    private static List<Picture> coded(
            List<Picture> clip, Codec codec, double coarseness, boolean interlaced, SeededRandom random) {
        double quantiser = switch (codec) {
            case H264 -> 16 + 22 * coarseness;
            case HEVC -> 15 + 20 * coarseness;
            case VP9, AV1 -> 15 + 42 * coarseness;
            case MPEG2, MPEG4, MJPEG, DV -> 2 * Math.pow(9, coarseness);
        };
        CodecLoop.Structure structure = new CodecLoop.Structure(
                random.chance(codec == Codec.MPEG2 ? 0.8 : 0.6),
                codec == Codec.MPEG2 || codec == Codec.MPEG4 || random.chance(0.35) ? 8 + random.below(8) : 250,
                interlaced);
        PictureFormat format = clip.get(0).format();
        PictureFormat sentFormat = codec == Codec.DV ? new PictureFormat(DV_WIDTH, DV_HEIGHT, format.layout()) : format;
        List<Picture> decoded = new ArrayList<>();
        try (CodecLoop loop = new CodecLoop(codec, quantiser, structure, sentFormat)) {
            clip.forEach(picture -> decoded.addAll(loop.pass(fitted(picture, sentFormat))));
            decoded.addAll(loop.pass(null));
        }
        return decoded.stream().map(picture -> fitted(picture, format)).toList();
    }

    /** Cropped, or filled with mirror images, since DV has one size only. */
    private static Picture fitted(Picture picture, PictureFormat format) {
        if (picture.format().equals(format)) {
            return picture;
        }
        Picture result = drawn(format, p -> picture.plane(p)::getMirrored);
        result.setQuantisation(picture.quantisation());
        return result;
    }

    private static Picture shifted(Picture picture, int left, int top) {
        return drawn(
                picture.format(),
                p -> (x, y) ->
                        picture.plane(p).getMirrored(x + (p == 0 ? left : left / 2), y + (p == 0 ? top : top / 2)));
    }

    /** Each picture becomes a top field. Its bottom field lies half a row lower and halfway to the next picture. */
    private static List<Picture> woven(List<Picture> clip) {
        PictureFormat field = clip.get(0).format();
        PictureFormat frame = new PictureFormat(field.width(), 2 * field.height(), field.layout());
        return IntStream.range(0, clip.size() - 1)
                .mapToObj(t -> drawn(frame, p -> (x, y) -> {
                    int now = clip.get(t).plane(p).get(x, y / 2);
                    return y % 2 == 0 ? now : (now + clip.get(t + 1).plane(p).getMirrored(x, y / 2 + 1) + 1) / 2;
                }))
                .toList();
    }

    private static Picture topField(Picture frame) {
        PictureFormat format =
                new PictureFormat(frame.format().width(), frame.format().height() / 2, frame.layout());
        Picture field = drawn(format, p -> frame.plane(p).field(0)::get);
        field.setQuantisation(frame.quantisation());
        return field;
    }

    private interface Samples {
        IntBinaryOperator ofPlane(int plane);
    }

    private static Picture drawn(PictureFormat format, Samples samples) {
        Picture picture = new Picture(format);
        for (int p = 0; p < format.layout().planes(); p++) {
            Plane plane = picture.plane(p);
            IntBinaryOperator sample = samples.ofPlane(p);
            for (int y = 0; y < plane.height(); y++) {
                for (int x = 0; x < plane.width(); x++) {
                    plane.set(x, y, sample.applyAsInt(x, y));
                }
            }
        }
        return picture;
    }
}
