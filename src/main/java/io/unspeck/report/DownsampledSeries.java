package io.unspeck.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A value over time in bounded space: when it is full, neighbouring points merge into their mean. */
final class DownsampledSeries {
    /** Chosen: about one for each pixel of a chart's width. */
    static final int MOST_POINTS = 600;

    private final List<Chart.Point> points = new ArrayList<>();
    private int valuesPerPoint = 1;
    private int pending;
    private double sumX;
    private double sumY;

    void add(double x, double y) {
        if (!Double.isFinite(y)) {
            return;
        }
        sumX += x;
        sumY += y;
        if (++pending == valuesPerPoint) {
            points.add(pendingPoint());
            pending = 0;
            sumX = 0;
            sumY = 0;
        }
        if (points.size() == MOST_POINTS) {
            for (int i = 0; i < MOST_POINTS / 2; i++) {
                Chart.Point a = points.get(2 * i);
                Chart.Point b = points.get(2 * i + 1);
                points.set(i, new Chart.Point((a.x() + b.x()) / 2, (a.y() + b.y()) / 2));
            }
            points.subList(MOST_POINTS / 2, MOST_POINTS).clear();
            valuesPerPoint *= 2;
        }
    }

    private Chart.Point pendingPoint() {
        return new Chart.Point(sumX / pending, sumY / pending);
    }

    List<Chart.Point> points() {
        return pending == 0
                ? List.copyOf(points)
                : Stream.concat(points.stream(), Stream.of(pendingPoint())).toList();
    }
}
