package io.unspeck.filter.impulse;

import io.unspeck.noise.Mark;
import io.unspeck.noise.Marks;
import io.unspeck.picture.Plane;
import java.util.List;

/** Decides, picture after picture, whether the dots in a plane are noise. */
final class Witness {
    /** Of noise, about half is unexplained by chance; of real things, next to nothing. */
    private static final double UNEXPLAINED_SHARE = 0.2;

    private static final int LEAST_TELLING = 4;
    private static final int MANY_REAL_MARKS = 12;

    /** Marks that keep coming are noise, even if each picture has too few to say so. */
    private static final double MEMORY = 0.8;

    private static final double KEEPS_COMING = 0.3;

    /** So many dots suffice if neither the picture before nor the one after has them. */
    private static final int LEAST_COUNT = 2;

    /** Dots of a telling shape suffice with less evidence, from this density on. */
    private static final double TELLING_DENSITY = 2e-5;

    private double recently;

    boolean seesNoise(Marks marks, Plane plane, List<Plane> around) {
        Marks tested = marks.few();
        Marks unexplained = tested;
        boolean byOne = around.isEmpty();
        boolean absentFromOne = false;
        for (Plane other : around) {
            Marks left = tested.where(mark -> mark.isUnexplainedBy(other, plane));
            byOne |= left.count() > UNEXPLAINED_SHARE * tested.count();
            unexplained = unexplained.where(left.examples()::contains);
            absentFromOne |=
                    recently > KEEPS_COMING && left.examples().stream().anyMatch(mark -> mark.isAbsentFrom(other));
        }
        int absent = unexplained
                .where(mark -> around.stream().allMatch(mark::isAbsentFrom))
                .examples()
                .size();
        // The more real dots a picture has, the likelier it is that one of them is not recognised.
        int needed = LEAST_COUNT
                + (int) Math.min(LEAST_TELLING - 1, (marks.count() - unexplained.count()) / MANY_REAL_MARKS);
        boolean manyUnexplained =
                unexplained.reach(LEAST_TELLING) && unexplained.count() > UNEXPLAINED_SHARE * tested.count() / 2;
        boolean byBoth = around.size() == 2 && (absent >= needed || manyUnexplained);
        boolean telling = marks.where(Mark::telling).reach(Math.max(LEAST_TELLING, TELLING_DENSITY * plane.area()));
        boolean sure = byBoth || (byOne && telling);
        recently = sure ? 1 : Math.min(1, MEMORY * recently + (absent >= needed ? 1 - MEMORY : 0));
        return sure || (recently > KEEPS_COMING && (absent > 0 || absentFromOne));
    }
}
