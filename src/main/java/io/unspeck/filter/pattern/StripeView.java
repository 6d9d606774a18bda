package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.picture.Plane;

/** A plane's picture area seen as columns or as rows, so that one piece of code serves both kinds of stripe. */
record StripeView(Plane plane, PictureArea area, Direction direction) {
    enum Direction {
        COLUMNS,
        ROWS
    }

    int count() {
        return direction == Direction.COLUMNS ? area.width() : area.height();
    }

    int length() {
        return direction == Direction.COLUMNS ? area.height() : area.width();
    }

    /** The column or row of the plane that is stripe 0. */
    int first() {
        return direction == Direction.COLUMNS ? area.left() : area.top();
    }

    /** Reads the grey levels of the stripes from {@code from} on, at one place along them. */
    void readAcross(int along, int from, float[] levels) {
        float perSample = 1f / plane.valuesPerLevel();
        for (int i = 0; i < levels.length; i++) {
            levels[i] = perSample
                    * (direction == Direction.COLUMNS
                            ? plane.get(area.left() + from + i, area.top() + along)
                            : plane.get(area.left() + along, area.top() + from + i));
        }
    }
}
