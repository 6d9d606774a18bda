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

    /** Marks that keep coming are noise, even if each picture has too few to say so. */
    private static final double MEMORY = 0.8;

    private static final double KEEPS_COMING = 0.3;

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

    /** @param crowded whether other noise may hide these marks, so that their absence says little */
    boolean seesNoise(Marks marks, Plane plane, List<Plane> around, boolean crowded) {
        Marks tested = marks.few();
        Marks unexplained = tested;
        boolean byOne = around.isEmpty();
        for (Plane other : around) {
            Marks left = tested.where(mark -> mark.isUnexplainedBy(other, plane));
            byOne |= left.count() > UNEXPLAINED_SHARE * tested.count();
            unexplained = unexplained.where(left.examples()::contains);
        }
        double absent = unexplained
                .where(mark -> around.stream().allMatch(mark::isAbsentFrom))
                .examples()
                .size();
        boolean byBoth = around.size() == 2
                && (absent >= leastCount
                        || (unexplained.reach(LEAST_TELLING)
                                && unexplained.count() > UNEXPLAINED_SHARE / 2 * tested.count()));
        boolean telling = marks.where(Mark::telling)
                .reach(Math.max(LEAST_TELLING, tellingDensity * plane.width() * plane.height()));
        boolean sure = byBoth || (byOne && telling);
        recently = sure ? 1 : MEMORY * recently + (1 - MEMORY) * Math.min(1, absent / leastCount);
        return sure || (recently > KEEPS_COMING && (absent > 0 || crowded));
    }
}
