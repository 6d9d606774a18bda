package io.unspeck.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A line chart, drawn as inline SVG. */
public record Chart(String title, String xLabel, List<Line> lines) {
    /** Chosen: the size of the drawing, and the edges of the plot in it, in SVG pixels. */
    private static final int WIDTH_PIXELS = 560;

    private static final int HEIGHT_PIXELS = 240;
    private static final int PLOT_LEFT = 52;
    private static final int PLOT_RIGHT = WIDTH_PIXELS - 16;
    private static final int PLOT_TOP = 12;
    private static final int PLOT_BOTTOM = HEIGHT_PIXELS - 40;
    private static final int MOST_POINTS_WITH_DOTS = 20;

    public record Point(double x, double y) {}

    public record Line(String name, List<Point> points) {}

    /** An axis whose ends and ticks are round numbers that enclose the values. */
    private record Axis(double least, double most, double step) {
        static Axis around(DoubleStream values) {
            DoubleSummaryStatistics range = values.summaryStatistics();
            double least = range.getCount() == 0 ? 0 : range.getMin();
            double most = range.getCount() == 0 ? 1 : range.getMax();
            double span = Math.max(most - least, Math.max(1e-4, Math.abs(most) / 20));
            double decade = Math.pow(10, Math.floor(Math.log10(span / 5)));
            double step = decade
                    * DoubleStream.of(1, 2, 5, 10)
                            .filter(m -> span / (m * decade) <= 6)
                            .findFirst()
                            .orElse(10);
            double first = step * Math.floor(least / step);
            return new Axis(first, Math.max(first + step, step * Math.ceil(most / step)), step);
        }

        double place(double value, int from, int to) {
            return from + (value - least) / (most - least) * (to - from);
        }

        double[] ticks() {
            return IntStream.rangeClosed(0, (int) Math.round((most - least) / step))
                    .mapToDouble(i -> least + i * step)
                    .toArray();
        }

        String label(double value) {
            return Numbers.fixed(value, (int) Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
        }
    }

    private static Stream<Point> finite(Line line) {
        return line.points.stream().filter(point -> Double.isFinite(point.y));
    }

    String html() {
        Axis x = Axis.around(lines.stream().flatMap(Chart::finite).mapToDouble(Point::x));
        Axis y = Axis.around(lines.stream().flatMap(Chart::finite).mapToDouble(Point::y));
        StringBuilder svg = new StringBuilder();
        for (double tick : y.ticks()) {
            double at = y.place(tick, PLOT_BOTTOM, PLOT_TOP);
            svg.append(format("<path class=grid d='M%d %.1fH%d'/>", PLOT_LEFT, at, PLOT_RIGHT));
            svg.append(format("<text x=%d y=%.1f text-anchor=end>%s</text>", PLOT_LEFT - 8, at + 4, y.label(tick)));
        }
        for (double tick : x.ticks()) {
            svg.append(format(
                    "<text x=%.1f y=%d text-anchor=middle>%s</text>",
                    x.place(tick, PLOT_LEFT, PLOT_RIGHT), PLOT_BOTTOM + 18, x.label(tick)));
        }
        svg.append(format(
                "<text x=%d y=%d text-anchor=middle>%s</text>",
                (PLOT_LEFT + PLOT_RIGHT) / 2, HEIGHT_PIXELS - 4, Text.html(xLabel)));
        StringBuilder legend = new StringBuilder();
        for (int i = 0; i < lines.size(); i++) {
            List<String> points = finite(lines.get(i))
                    .map(p -> format(
                            "%.1f %.1f", x.place(p.x, PLOT_LEFT, PLOT_RIGHT), y.place(p.y, PLOT_BOTTOM, PLOT_TOP)))
                    .toList();
            if (!points.isEmpty()) {
                svg.append(format("<path class='line c%d' d='M%s'/>", i, String.join("L", points)));
            }
            if (!points.isEmpty() && points.size() <= MOST_POINTS_WITH_DOTS) {
                svg.append(format("<path class='line dots c%d' d='M%sh0'/>", i, String.join("h0M", points)));
            }
            legend.append(format("<span class='key c%d'>%s</span>", i, Text.html(lines.get(i).name)));
        }
        return format(
                "<figure class=chart><figcaption><b>%1$s</b>%2$s</figcaption>"
                        + "<svg viewBox='0 0 %3$d %4$d' role=img aria-label='%1$s'>%5$s</svg></figure>",
                Text.html(title), legend, WIDTH_PIXELS, HEIGHT_PIXELS, svg);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
