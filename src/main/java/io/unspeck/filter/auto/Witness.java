package io.unspeck.filter.auto;

import io.unspeck.noise.Mark;
import io.unspeck.noise.Marks;
import io.unspeck.picture.Plane;
import java.util.List;

/** Decides, picture after picture, whether the marks of one kind are noise. */
final class Witness {
    /** Of noise, about half is unexplained by chance; of real things, next to nothing. */
    private static final double UNEXPLAINED_SHARE = 0.2;

    private static final int LEAST_TELLING = 4;
    private static final int MANY_REAL_MARKS = 12;

    /** Marks that keep coming are noise, even if each picture has too few to say so. */
    private static final double MEMORY = 0.8;

    private static final double LONG_MEMORY = 0.93;
    private static final double KEEPS_COMING = 0.3;

    /** A real line comes with the thing that it belongs to. Around a streak, no more than this share changes. */
    private static final double CALM = 0.05;

    private static final double CALM_AMID_NOISE = 0.3;

    private final int leastCount;
    private final double tellingDensity;
    private double recently;

    /**
     * @param leastCount how many marks suffice if neither the picture before nor the one after has them
     * @param tellingDensity how many of a telling shape suffice with less evidence than that
     */
    Witness(int leastCount, double tellingDensity) {
        this.leastCount = leastCount;
        this.tellingDensity = tellingDensity;
    }

    private static boolean isCalm(Mark mark, Plane other, Plane own, double most) {
        return mark.length() == 1 || mark.changeAround(other, own) < most;
    }

    /** @param crowded whether other noise may hide these marks, so that their absence says little */
    boolean seesNoise(Marks marks, Plane plane, List<Plane> around, boolean crowded) {
        double calm = crowded || recently > KEEPS_COMING ? CALM_AMID_NOISE : CALM;
        Marks tested = marks.few();
        Marks unexplained = tested;
        boolean byOne = around.isEmpty();
        int absentFromOne = 0;
        for (Plane other : around) {
            Marks left = tested.where(
                    mark -> isCalm(mark, other, plane, CALM_AMID_NOISE) && mark.isUnexplainedBy(other, plane));
            byOne |= left.count() > UNEXPLAINED_SHARE * tested.count();
            unexplained = unexplained.where(mark -> left.examples().contains(mark) && isCalm(mark, other, plane, calm));
            absentFromOne += recently > KEEPS_COMING
                    ? left.where(mark -> mark.isAbsentFrom(other)).examples().size()
                    : 0;
        }
        double absent = unexplained
                .where(mark -> around.stream().allMatch(mark::isAbsentFrom))
                .examples()
                .size();
        // The more real marks a picture has, the likelier it is that one of them is not recognised.
        int needed =
                leastCount + (int) Math.min(LEAST_TELLING - 1, (marks.count() - unexplained.count()) / MANY_REAL_MARKS);
        boolean byBoth = around.size() == 2
                && (absent >= needed
                        || (unexplained.reach(LEAST_TELLING)
                                && unexplained.count() > UNEXPLAINED_SHARE * tested.count() / 2));
        boolean telling = marks.where(Mark::telling).reach(Math.max(LEAST_TELLING, tellingDensity * plane.area()));
        boolean sure = byBoth || (byOne && telling);
        double memory = crowded ? LONG_MEMORY : MEMORY;
        recently = sure ? 1 : Math.min(1, memory * recently + (absent >= needed ? 1 - MEMORY : 0));
        return sure || (recently > KEEPS_COMING && (absent + absentFromOne > 0 || crowded));
    }
}
