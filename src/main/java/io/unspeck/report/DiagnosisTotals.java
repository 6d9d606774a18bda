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
    /** Chosen: the quantiser steps, in grey levels, from which compression is called so. They are H.264's QP 22 and 32. */
    private static final double MODERATE_STEP_LEVELS = 8;

    private static final double HEAVY_STEP_LEVELS = 25;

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
        if (!foundNoDamage()) {
            return totals.values().stream().map(this::describe).toList();
        }
        return List.of(totals.values().stream()
                .map(total -> "; " + nameOf(total) + amountOf(total))
                .collect(joining("", "no damage found", "")));
    }

    /** Whether nothing was treated, left or suspected. Nearly every file has light compression, which is no damage. */
    public boolean foundNoDamage() {
        return totals.values().stream()
                .allMatch(total -> total.kind == DamageKind.COMPRESSION
                        && total.action == Action.LEFT
                        && total.amount < MODERATE_STEP_LEVELS);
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
        String what = nameOf(total) + amountOf(total) + where;
        return switch (total.action) {
            case REPAIRED -> what + (total.probability < 0.5 ? ": treated on request" : ": treated");
            case LEFT -> what + ": left";
            case UNSURE ->
                "perhaps " + what + ": left, as only " + Math.round(100 * total.probability) + "% sure; "
                        + total.kind.flag() + " takes it";
        };
    }

    private static String nameOf(Total total) {
        if (total.kind != DamageKind.COMPRESSION || total.amount == 0) {
            return total.kind.words();
        }
        String degree =
                total.amount < MODERATE_STEP_LEVELS ? "light" : total.amount < HEAVY_STEP_LEVELS ? "moderate" : "heavy";
        return degree + " " + total.kind.words();
    }

    /** Derived from the standard: H.264's quantiser step is 1 at QP 4, and doubles with every 6. */
    private static long h264Qp(double stepLevels) {
        return Math.max(0, Math.round(4 + 6 * Math.log(stepLevels) / Math.log(2)));
    }

    private static String amountOf(Total total) {
        if (total.amount == 0) {
            return "";
        }
        return switch (total.kind.unit()) {
            case SHARE_OF_PIXELS -> " (" + Numbers.percent(total.amount) + " of the pixels)";
            case GREY_LEVELS ->
                (total.kind == DamageKind.GRAIN ? " (sigma " : " (") + Numbers.fixed(total.amount, 1) + " grey levels)";
            case QUANTISER_STEP ->
                " (quantiser step " + Numbers.fixed(total.amount, 1) + ", like H.264 at QP " + h264Qp(total.amount)
                        + ")";
            case PIXELS -> " (" + Numbers.fixed(total.amount, 1) + " pixels)";
            case LINES -> " (" + Math.round(total.amount) + (Math.round(total.amount) == 1 ? " line)" : " lines)");
            case NONE -> "";
        };
    }
}
