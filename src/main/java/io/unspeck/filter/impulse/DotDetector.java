package io.unspeck.filter.impulse;

import io.unspeck.noise.Mark;
import io.unspeck.noise.Marks;
import io.unspeck.picture.Plane;
import java.util.List;

/** Decides, picture after picture, whether the dots in a plane are noise. */
final class DotDetector {
    /** Of noise, about half is unexplained by chance; of real things, next to nothing. */
    private static final double UNEXPLAINED_SHARE = 0.2;

    /** Fewer dots than this make no statistic. */
    private static final int LEAST_TELLING = 4;

    /** About one in so many real dots is not found again in the next frame. */
    private static final int MANY_REAL_MARKS = 12;

    /** Marks that keep coming are noise, even if each picture has too few to say so. */
    private static final double MEMORY = 0.8;

    private static final double KEEPS_COMING = 0.3;

    /** So many dots suffice if neither the picture before nor the one after has them. */
    private static final int LEAST_COUNT = 2;

    /** Dots of a telling shape suffice with less evidence, from this density on. */
    private static final double TELLING_DENSITY = 2e-5;

    private double recently;

    /**
     * What the frames around say of the dots.
     *
     * @param byOne whether one of them fails to explain a good share
     * @param byAll the dots that none of them explains
     * @param absent how many of those have nothing like them anywhere near, in any of them
     * @param absentFromOne whether an unexplained dot has nothing like it in one of them
     */
    private record Unexplained(boolean byOne, Marks byAll, int absent, boolean absentFromOne) {}

    boolean seesNoise(Marks dots, Plane plane, List<Plane> around) {
        Unexplained unexplained = compare(dots.few(), plane, around);
        // The more real dots a picture has, the likelier it is that one of them is not recognised.
        double real = dots.count() - unexplained.byAll.count();
        boolean enoughAbsent =
                unexplained.absent >= LEAST_COUNT + (int) Math.min(LEAST_TELLING - 1, real / MANY_REAL_MARKS);
        boolean manyUnexplained = unexplained.byAll.reach(LEAST_TELLING)
                && unexplained.byAll.count() > UNEXPLAINED_SHARE * dots.count() / 2;
        boolean telling = dots.where(Mark::telling).reach(Math.max(LEAST_TELLING, TELLING_DENSITY * plane.area()));

        boolean sure = (around.size() == 2 && (enoughAbsent || manyUnexplained)) || (unexplained.byOne && telling);
        recently = sure ? 1 : Math.min(1, MEMORY * recently + (enoughAbsent ? 1 - MEMORY : 0));
        return sure || (recently > KEEPS_COMING && (unexplained.absent > 0 || unexplained.absentFromOne));
    }

    private Unexplained compare(Marks tested, Plane plane, List<Plane> around) {
        Marks byAll = tested;
        boolean byOne = around.isEmpty();
        boolean absentFromOne = false;
        for (Plane other : around) {
            Marks left = tested.where(dot -> dot.isUnexplainedBy(other, plane));
            byOne |= left.count() > UNEXPLAINED_SHARE * tested.count();
            byAll = byAll.where(left.examples()::contains);
            absentFromOne |=
                    recently > KEEPS_COMING && left.examples().stream().anyMatch(dot -> dot.isAbsentFrom(other));
        }
        int absent = byAll.where(dot -> around.stream().allMatch(dot::isAbsentFrom))
                .examples()
                .size();
        return new Unexplained(byOne, byAll, absent, absentFromOne);
    }
}
