package io.unspeck.cli;

import picocli.CommandLine.TypeConversionException;

/** Reads a number as people type it, with a decimal point or a decimal comma. */
final class DecimalParser {
    private DecimalParser() {}

    static double parse(String text) {
        try {
            return Double.parseDouble(text.replaceFirst(",", "."));
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a number");
        }
    }
}
