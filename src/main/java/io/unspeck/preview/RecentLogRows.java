package io.unspeck.preview;

import com.fasterxml.jackson.core.JsonGenerator;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.FrameReport;
import io.unspeck.report.Column;
import io.unspeck.report.DiagnosisTotals;
import io.unspeck.report.FrameRecord;
import io.unspeck.report.LogColumns;
import io.unspeck.report.TableFormat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Keeps the latest rows of the quality log for the page's charts and its diagnosis. */
final class RecentLogRows {
    /** Chosen: the charts span about ten seconds. */
    private static final int MOST_ROWS = 300;

    private final List<Column<FrameReport>> columns = LogColumns.of(true);
    private final Deque<FrameReport> rows = new ArrayDeque<>();

    synchronized void add(FrameReport row) {
        rows.add(row);
        if (rows.size() > MOST_ROWS) {
            rows.remove();
        }
    }

    private synchronized List<FrameReport> after(long frame) {
        return rows.stream().filter(row -> row.frame() > frame).toList();
    }

    private synchronized List<String> latestDiagnosis() {
        return rows.peekLast() instanceof FrameRecord latest && latest.filter() == Filter.AUTO
                ? DiagnosisTotals.linesOf(latest.findings())
                : List.of();
    }

    void write(long afterFrame, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("rows");
        for (FrameReport row : after(afterFrame)) {
            json.writeStartObject();
            TableFormat.writeJson(columns, row, json);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeStringField("diagnosis", String.join("\n", latestDiagnosis()));
    }
}
