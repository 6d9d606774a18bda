package io.unspeck.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Writes a table as CSV, as JSON or as aligned text. */
public final class TableFormat {
    private TableFormat() {}

    public static <T> String csvHeader(List<Column<T>> columns) {
        return columns.stream().map(Column::name).collect(joining(",", "", "\n"));
    }

    public static <T> String csvRow(List<Column<T>> columns, T row) {
        StringJoiner line = new StringJoiner(",", "", "\n");
        for (Column<T> column : columns) {
            String cell = column.text().apply(row);
            line.add(column.numeric() ? cell : csvText(cell));
        }
        return line.toString();
    }

    /** Quotes a cell. One that starts like a formula gets an apostrophe, since a spreadsheet would run it. */
    private static String csvText(String text) {
        String inert = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        return inert.chars().anyMatch(c -> ",\"\r\n".indexOf(c) >= 0) ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }

    public static <T> String jsonRow(List<Column<T>> columns, T row) {
        return Json.object(json -> writeJson(columns, row, json)) + "\n";
    }

    /** JSON has no infinity, so that is null, as is a missing number. */
    public static <T> void writeJson(List<Column<T>> columns, T row, JsonGenerator json) throws IOException {
        for (Column<T> column : columns) {
            String cell = column.text().apply(row);
            json.writeFieldName(column.name());
            if (!column.numeric()) {
                json.writeString(cell);
            } else if (cell.isEmpty() || cell.endsWith("inf")) {
                json.writeNull();
            } else {
                json.writeNumber(cell);
            }
        }
    }

    /** Aligns a table for a terminal: text to the left, numbers to the right. */
    public static <T> String aligned(List<Column<T>> columns, List<T> rows) {
        List<StringBuilder> lines =
                Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
        for (Column<T> column : columns) {
            List<String> cells = Stream.concat(
                            Stream.of(column.name()),
                            rows.stream().map(column.text()).map(Text::printable))
                    .toList();
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            for (int i = 0; i < cells.size(); i++) {
                String padding = " ".repeat(width - cells.get(i).length());
                lines.get(i)
                        .append(column.numeric() ? padding + cells.get(i) : cells.get(i) + padding)
                        .append("  ");
            }
        }
        return lines.stream()
                .map(line -> line.toString().stripTrailing() + "\n")
                .collect(joining());
    }
}
