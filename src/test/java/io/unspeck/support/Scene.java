package io.unspeck.support;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import java.util.List;
import java.util.stream.IntStream;

/** A moving landscape, drawn from formulas: the project's sample, and the picture that most tests work on. */
public final class Scene {
    private final PictureFormat format;

    private record Colour(double red, double green, double blue) {
        Colour towards(Colour other, double share) {
            double s = Math.max(0, Math.min(1, share));
            return new Colour(
                    red + s * (other.red - red), green + s * (other.green - green), blue + s * (other.blue - blue));
        }

        Colour times(double gain) {
            return new Colour(red * gain, green * gain, blue * gain);
        }

        double luma() {
            return 0.299 * red + 0.587 * green + 0.114 * blue;
        }
    }

    public Scene(int width, int height, PixelLayout layout) {
        this.format = new PictureFormat(width, height, layout);
    }

    public List<Picture> frames(int count) {
        return IntStream.range(0, count).parallel().mapToObj(this::frame).toList();
    }

    /** Frames are 1/25 of a second apart. */
    public Picture frame(int number) {
        Picture picture = new Picture(format);
        PixelLayout layout = format.layout();
        for (int y = 0; y < format.height(); y++) {
            for (int x = 0; x < format.width(); x++) {
                Colour colour = at((x + 0.5) / format.height(), (y + 0.5) / format.height(), number / 25.0);
                double[] levels = layout.family() == PixelLayout.Family.RGB
                        ? new double[] {colour.red, colour.green, colour.blue, x % 256}
                        : new double[] {
                            16 + colour.luma() * 219 / 255,
                            128 + (colour.blue - colour.luma()) * 0.496,
                            128 + (colour.red - colour.luma()) * 0.627,
                            x % 256
                        };
                for (int p = 0; p < layout.planes(); p++) {
                    boolean chroma = layout.isChroma(p);
                    picture.plane(p)
                            .setClamped(
                                    chroma ? x >> layout.chromaShiftX() : x,
                                    chroma ? y >> layout.chromaShiftY() : y,
                                    levels[p] * picture.plane(p).valuesPerLevel());
                }
            }
        }
        return picture;
    }

    /** Places are in picture heights. The camera pans, so nearer layers pass faster. */
    private Colour at(double x, double y, double time) {
        Colour colour = sky(x + 0.01 * time, y);
        colour = mountains(colour, x + 0.025 * time, y);
        colour = balloon(colour, x - 0.55 - 0.07 * time, y - 0.33 + 0.025 * time, 0.15, time);
        colour = balloon(colour, x - 1.42 + 0.03 * time, y - 0.2 + 0.01 * time, 0.06, 2 - time);
        colour = forest(colour, x + 0.06 * time, y);
        return meadow(colour, x + 0.16 * time, y);
    }

    /** How much of a pixel lies inside an edge that is so far away. */
    private double cover(double inside) {
        return 0.5 + 0.7 * inside * format.height();
    }

    private static Colour sky(double x, double y) {
        Colour colour = new Colour(52, 112, 196).towards(new Colour(244, 214, 176), y * y * 3.2);
        double cloud = rough(3 * x + 7, 9 * y, 5);
        return colour.towards(
                new Colour(250, 246, 240).times(1.04 - 0.3 * rough(3 * x + 7.1, 9 * y + 0.3, 4)), (cloud - 0.5) * 4.5);
    }

    private Colour mountains(Colour behind, double x, double y) {
        double ridge = 0.68 - 0.42 * rough(2.1 * x + 3, 0.5, 6);
        if (y < ridge - 0.02) {
            return behind;
        }
        double light = rough(16 * x + 9 * y, 12 * y, 5) - rough(16 * x + 9 * y + 0.2, 12 * y, 5);
        Colour rock = new Colour(98, 104, 134)
                .towards(new Colour(238, 240, 248), (0.41 + 0.2 * rough(22 * x, 22 * y, 4) - y) * 30)
                .times(0.9 + 1.1 * light);
        return behind.towards(rock.towards(new Colour(170, 176, 196), (y - 0.52) * 4), cover(y - ridge));
    }

    private Colour balloon(Colour behind, double x, double y, double size, double turn) {
        double u = x / size;
        double v = y / size;
        if (Math.abs(u) > 1.2 || v < -1.2 || v > 2) {
            return behind;
        }
        double radius = v < 0.45
                ? Math.sqrt(Math.max(1e-6, 1 - v * v))
                : 0.893 - 0.5 * (v - 0.45) - 0.42 * (v - 0.45) * (v - 0.45);
        double angle = Math.asin(Math.max(-1, Math.min(1, u / Math.max(0.05, radius))));
        Colour cloth =
                new Colour(214, 48, 44).towards(new Colour(252, 208, 70), 0.5 + 2.5 * Math.sin(9 * angle + 1.5 * turn));
        cloth = cloth.towards(
                new Colour(28, 96, 150),
                cover((0.1 - Math.abs(v - 0.25 - 0.07 * Math.sin(18 * angle + 3 * turn))) * size));
        double envelope = v < 0.45 ? 1 - Math.hypot(u, v) : Math.min(radius - Math.abs(u), 1.25 - v);
        Colour colour = behind.towards(
                new Colour(60, 44, 36), v > 1.2 && v < 1.55 ? cover(0.001 - Math.abs(Math.abs(u) - 0.14) * size) : 0);
        colour = colour.towards(
                new Colour(112, 76, 44), cover(Math.min(0.16 - Math.abs(u), 0.11 - Math.abs(v - 1.62)) * size));
        return colour.towards(cloth.times(0.72 + 0.3 * Math.cos(angle + 0.7)), cover(envelope * size));
    }

    private Colour forest(Colour behind, double x, double y) {
        double tops = 0.74
                - 0.14 * rough(2.5 * x + 11, 2.5, 2)
                - 0.05 * smooth(40 * x, 4.5) * (1 - 2 * Math.abs(40 * x % 1 - 0.5));
        return y < tops - 0.02
                ? behind
                : behind.towards(new Colour(34, 78, 52).times(0.45 + 1.2 * rough(45 * x, 28 * y, 3)), cover(y - tops));
    }

    private Colour meadow(Colour behind, double x, double y) {
        double edge = 0.77 + 0.03 * Math.sin(2.6 * x);
        if (y < edge - 0.08) {
            return behind;
        }
        Colour grass = new Colour(92, 138, 52)
                .towards(new Colour(196, 184, 84), 2.4 * rough(4 * x, 16 * y, 3) - 0.8)
                .times(0.7 + 0.6 * rough(90 * x, 38 * y, 2));
        grass = grass.towards(new Colour(224, 60, 48), (smooth(55 * x, 75 * y) - 0.9) * 18);
        double post = Math.min(0.007 - Math.abs(x % 0.22 - 0.11), Math.min(y - edge + 0.06, edge + 0.08 - y));
        double rail = 0.0025 - Math.abs(Math.abs(y - edge + 0.005) - 0.025);
        return behind.towards(grass, cover(y - edge)).towards(new Colour(226, 214, 194), cover(Math.max(post, rail)));
    }

    private static double rough(double x, double y, int octaves) {
        double sum = 0;
        for (int octave = 0; octave < octaves; octave++) {
            sum += smooth(x * (1 << octave) + 17 * octave, y * (1 << octave)) / (2 << octave);
        }
        return sum / (1 - 1.0 / (1 << octaves));
    }

    private static double smooth(double x, double y) {
        int column = (int) Math.floor(x);
        int row = (int) Math.floor(y);
        double across = (x - column) * (x - column) * (3 - 2 * (x - column));
        double down = (y - row) * (y - row) * (3 - 2 * (y - row));
        double upper = lattice(column, row) * (1 - across) + lattice(column + 1, row) * across;
        return upper * (1 - down)
                + (lattice(column, row + 1) * (1 - across) + lattice(column + 1, row + 1) * across) * down;
    }

    private static double lattice(int column, int row) {
        long bits = column * 0x9E3779B97F4A7C15L + row * 0xC2B2AE3D27D4EB4FL;
        bits = (bits ^ (bits >>> 31)) * 0xBF58476D1CE4E5B9L;
        return (((bits ^ (bits >>> 29)) * 0x94D049BB133111EBL) >>> 11) * 0x1p-53;
    }
}
