package io.unspeck.train;

import io.unspeck.picture.FloatPlane;

/** A line with round ends. */
record Stroke(double x, double y, double right, double down, double radius, double softness) {
    void paint(FloatPlane frame, double level, double opacity) {
        double reach = radius + softness;
        double squaredLength = right * right + down * down + 1e-9;
        int lastRow = (int) Math.min(frame.height() - 1, Math.max(y, y + down) + reach);
        int lastColumn = (int) Math.min(frame.width() - 1, Math.max(x, x + right) + reach);
        for (int row = (int) Math.max(0, Math.min(y, y + down) - reach); row <= lastRow; row++) {
            for (int column = (int) Math.max(0, Math.min(x, x + right) - reach); column <= lastColumn; column++) {
                double along = Math.max(0, Math.min(1, ((column - x) * right + (row - y) * down) / squaredLength));
                double offRight = column - x - along * right;
                double offDown = row - y - along * down;
                double cover = 0.5 + (radius - Math.sqrt(offRight * offRight + offDown * offDown)) / softness;
                if (cover > 0) {
                    CleanScene.blend(frame, column, row, level, opacity * Math.min(1, cover));
                }
            }
        }
    }
}
