package io.unspeck.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.PictureFilter;
import io.unspeck.kernel.Kernels;
import io.unspeck.lab.PictureReader;
import io.unspeck.media.CodecLoop;
import io.unspeck.media.Location;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.simulate.Simulation;
import io.unspeck.simulate.Simulator;
import io.unspeck.tile.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** What tests do with pictures in memory. */
public final class Clips {
    private Clips() {}

    public static List<Picture> scene(int frames) {
        return new Scene(320, 192, PixelLayout.GREY8).frames(frames);
    }

    public static List<Picture> damaged(List<Picture> clean, String... noise) {
        return damaged(clean, Planes.LUMA, noise);
    }

    public static List<Picture> damaged(List<Picture> clean, Planes planes, String... noise) {
        return Simulator.damaged(clean, Simulation.parse(List.of(noise), 7, planes));
    }

    /** @param noise that of each frame's first plane */
    public record Filtered(List<Picture> pictures, List<NoiseProfile> noise) {}

    public static Filtered filter(List<Picture> clip, Settings settings, Kernels kernels, int threads) {
        Filtered filtered = new Filtered(new ArrayList<>(), new ArrayList<>());
        try (Workers workers = new Workers(threads, kernels)) {
            PictureFilter filter = new PictureFilter(settings, workers);
            for (int t = 0; t < clip.size(); t++) {
                Picture out = new Picture(clip.get(t).format());
                filtered.noise.add(filter.filter(
                                clip.subList(t, Math.min(clip.size(), t + 1 + PictureFilter.lookahead(settings))), out)
                        .noise()
                        .get(0));
                filtered.pictures.add(out);
            }
        }
        return filtered;
    }

    public static List<Picture> cleaned(List<Picture> clip, Settings settings) {
        return filter(clip, settings, Kernels.best(), 2).pictures;
    }

    public static List<Picture> cleaned(List<Picture> clip) {
        return cleaned(clip, Settings.defaults());
    }

    public static double psnr(List<Picture> a, List<Picture> b) {
        return psnr(a, b, 0);
    }

    public static double psnr(List<Picture> a, List<Picture> b, int plane) {
        assertThat(b).hasSameSizeAs(a);
        double error = IntStream.range(0, a.size())
                .mapToDouble(t -> differences(a.get(t).plane(plane), b.get(t).plane(plane))
                        .mapToDouble(d -> (double) d * d)
                        .average()
                        .orElseThrow())
                .average()
                .orElseThrow();
        return 20 * Math.log10(a.get(0).plane(plane).peak()) - 10 * Math.log10(error);
    }

    public static IntStream differences(Plane a, Plane b) {
        return IntStream.range(0, a.width() * a.height())
                .map(i -> b.get(i % a.width(), i / a.width()) - a.get(i % a.width(), i / a.width()));
    }

    /** Over all planes and frames, in sample values. */
    public static int largestDifference(List<Picture> a, List<Picture> b) {
        assertThat(b.stream().map(Picture::format).toList())
                .isEqualTo(a.stream().map(Picture::format).toList());
        return IntStream.range(0, a.size())
                .flatMap(t -> IntStream.range(0, a.get(t).layout().planes())
                        .flatMap(p -> differences(a.get(t).plane(p), b.get(t).plane(p))))
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    public static Picture drawn(int width, int height, int depth, IntBinaryOperator sample) {
        Picture picture = new Picture(
                new PictureFormat(width, height, new PixelLayout(PixelLayout.Family.GREY, depth, 0, 0, false)));
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                picture.plane(0).set(x, y, sample.applyAsInt(x, y));
            }
        }
        return picture;
    }

    public static List<Picture> read(Path file) {
        try (PictureReader reader = new PictureReader(Location.of(file), warning -> {})) {
            return reader.take(Integer.MAX_VALUE);
        }
    }

    /** Some pixels of a clip. */
    public interface Region {
        boolean has(int x, int y, int t);
    }

    /** Of the luma of 8-bit clips, within a region. */
    public static double psnr(List<Picture> a, List<Picture> b, Region region) {
        int width = a.get(0).format().width();
        double error = IntStream.range(0, a.size())
                .flatMap(t -> IntStream.range(0, width * a.get(t).format().height())
                        .filter(i -> region.has(i % width, i / width, t))
                        .map(i -> a.get(t).plane(0).get(i % width, i / width)
                                - b.get(t).plane(0).get(i % width, i / width)))
                .mapToDouble(d -> (double) d * d)
                .average()
                .orElseThrow();
        return 10 * Math.log10(255 * 255 / error);
    }

    /** Copies with other luma in a region. */
    public static List<Picture> overlaid(List<Picture> clip, Region region, IntSupplier level) {
        List<Picture> copies = clip.stream().map(Picture::copy).toList();
        for (int t = 0; t < copies.size(); t++) {
            Plane luma = copies.get(t).plane(0);
            for (int i = 0; i < luma.area(); i++) {
                if (region.has(i % luma.width(), i / luma.width(), t)) {
                    luma.set(i % luma.width(), i / luma.width(), level.getAsInt());
                }
            }
        }
        return copies;
    }

    /** An 8-bit 4:2:0 clip as it comes out of a codec, with the decoder's quantisers. */
    public static List<Picture> coded(List<Picture> clip, CodecLoop.Codec codec, double quantiser) {
        List<Picture> decoded = new ArrayList<>();
        try (CodecLoop loop = new CodecLoop(codec, quantiser, true, clip.get(0).format())) {
            clip.forEach(picture -> decoded.addAll(loop.pass(picture)));
            decoded.addAll(loop.pass(null));
        }
        return decoded;
    }
}
