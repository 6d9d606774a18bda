package io.unspeck.report;

import io.unspeck.files.Resources;
import java.util.List;

/** Builds one self-contained HTML page from facts, charts, tables and snapshots. */
public final class Report {
    private final String title;
    private final StringBuilder body = new StringBuilder();

    public record Fact(String label, String text) {}

    public Report(String title) {
        this.title = title;
    }

    public Report facts(List<Fact> facts, List<String> warnings) {
        body.append("<dl>");
        facts.forEach(
                fact -> body.append("<dt>" + Text.html(fact.label) + "</dt><dd>" + Text.html(fact.text) + "</dd>"));
        warnings.forEach(warning -> body.append("<dt class=warning>warning</dt><dd>" + Text.html(warning) + "</dd>"));
        body.append("</dl>\n");
        return this;
    }

    public Report charts(String heading, List<Chart> charts) {
        body.append("<h2>" + Text.html(heading) + "</h2><div class=charts>");
        charts.forEach(chart -> body.append(chart.html()).append('\n'));
        body.append("</div>\n");
        return this;
    }

    public <T> Report table(String heading, List<Column<T>> columns, List<T> rows) {
        body.append("<h2>" + Text.html(heading) + "</h2><div class=table><table><tr>");
        columns.forEach(column -> body.append(cell("th", column, column.name())));
        for (T row : rows) {
            body.append("\n<tr>");
            columns.forEach(
                    column -> body.append(cell("td", column, column.text().apply(row))));
        }
        body.append("</table></div>\n");
        return this;
    }

    private static String cell(String tag, Column<?> column, String text) {
        return "<" + tag + (column.numeric() ? " class=number>" : ">") + Text.html(text);
    }

    public Report snapshots(String heading, List<Snapshot> snapshots) {
        body.append("<h2>" + Text.html(heading) + "</h2><div class=snapshots>");
        for (Snapshot shot : snapshots) {
            body.append("<figure><div class=compare style='width:" + shot.width() + "px'>")
                    .append("<img alt=cleaned src='" + shot.dataUrl(shot.after()) + "'>")
                    .append("<img alt=noisy class=before src='" + shot.dataUrl(shot.before()) + "'>")
                    .append("<input type=range value=50 step=0.5 aria-label='Divider between noisy and cleaned'>")
                    .append("</div><figcaption>" + Text.html(shot.caption()) + "</figcaption></figure>\n");
        }
        body.append("</div>\n");
        return this;
    }

    public String html() {
        String[] around = Resources.text(Report.class, "report.html").split("<!--body-->", 2);
        return around[0].replace("<!--title-->", Text.html(title)) + body + around[1];
    }
}
