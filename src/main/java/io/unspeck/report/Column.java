package io.unspeck.report;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** One column of a table whose rows are of type {@code T}. A number that is missing is an empty string. */
public record Column<T>(String name, boolean numeric, Function<T, String> text) {
    public static <T> Column<T> text(String name, Function<T, Object> value) {
        return new Column<>(name, false, row -> value.apply(row).toString());
    }

    public static <T> Column<T> number(String name, int decimals, ToDoubleFunction<T> value) {
        return new Column<>(name, true, row -> Numbers.fixed(value.applyAsDouble(row), decimals));
    }
}
