package io.unspeck.report;

import static java.util.stream.Collectors.joining;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Finding;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Adds up the diagnoses of a job's frames, and puts them in plain words. */
public final class DiagnosisTotals {
    private final Map<Key, Total> totals =
            new TreeMap<>(Comparator.comparing(Key::kind).thenComparing(Key::action));
    private long frames;

    /** What became of a finding. */
    public enum Action {
        REPAIRED,
        LEFT,
        UNSURE;

        static Action of(Finding finding) {
            return finding.repaired() ? REPAIRED : finding.isUnsure() ? UNSURE : LEFT;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The frames in which one kind of damage met with one action, with their mean amount and probability. */
    public record Total(
            DamageKind kind, Action action, long frames, double firstSeconds, double amount, double probability) {
        Total plus(Total later) {
            double share = (double) later.frames / (frames + later.frames);
            return new Total(
                    kind,
                    action,
                    frames + later.frames,
                    firstSeconds,
                    amount + share * (later.amount - amount),
                    probability + share * (later.probability - probability));
        }
    }

    private record Key(DamageKind kind, Action action) {}

    public void add(List<Finding> findings, double seconds) {
        frames++;
        for (Finding finding : findings) {
            Action action = Action.of(finding);
            totals.merge(
                    new Key(finding.kind(), action),
                    new Total(finding.kind(), action, 1, seconds, finding.amount(), finding.probability()),
                    Total::plus);
        }
    }

    public List<Total> totals() {
        return List.copyOf(totals.values());
    }

    /** A line for each kind of damage and what was done about it. */
    public List<String> lines() {
        return totals.isEmpty()
                ? List.of("no damage found")
                : totals.values().stream().map(this::describe).toList();
    }

    /** The lines for a single frame. */
    public static List<String> linesOf(List<Finding> findings) {
        DiagnosisTotals single = new DiagnosisTotals();
        single.add(findings, 0);
        return single.lines();
    }

    /** A frame's findings for the log, each as {@code kind:action:amount:probability}, with spaces between them. */
    static String logged(List<Finding> findings) {
        return findings.stream()
                .map(finding -> finding.kind().key() + ":" + Action.of(finding) + ":"
                        + Numbers.fixed(finding.amount(), 6) + ":" + Numbers.fixed(finding.probability(), 2))
                .collect(joining(" "));
    }

    private String describe(Total total) {
        String where = total.frames == frames
                ? ""
                : " in " + total.frames + " of " + frames + " frames, first at " + Numbers.fixed(total.firstSeconds, 1)
                        + " s";
        String what = total.kind.words() + amountOf(total) + where;
        return switch (total.action) {
            case REPAIRED -> what + (total.probability < 0.5 ? ": treated on request" : ": treated");
            case LEFT -> what + ": left";
            case UNSURE ->
                "perhaps " + what + ": left, as only " + Math.round(100 * total.probability) + "% sure; "
                        + total.kind.flag() + " takes it";
        };
    }

    private static String amountOf(Total total) {
        if (total.amount == 0) {
            return "";
        }
        return switch (total.kind.unit()) {
            case SHARE_OF_PIXELS -> " (" + Numbers.percent(total.amount) + " of the pixels)";
            case GREY_LEVELS -> " (" + Numbers.fixed(total.amount, 1) + " grey levels)";
            case QUANTISER_STEP -> " (a quantiser step of " + Numbers.fixed(total.amount, 1) + " grey levels)";
            case PIXELS -> " (" + Numbers.fixed(total.amount, 1) + " pixels)";
            case LINES -> " (" + Math.round(total.amount) + (Math.round(total.amount) == 1 ? " line)" : " lines)");
            case NONE -> "";
        };
    }
}
