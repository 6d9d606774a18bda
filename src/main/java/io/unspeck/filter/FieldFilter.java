package io.unspeck.filter;

import io.unspeck.diagnosis.Finding;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.raster.ScanType;
import io.unspeck.picture.Plane;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Filters the planes of a picture, or of one field of it, picture after picture. It may remember earlier ones. */
public interface FieldFilter {
    /**
     * What a filter found in a picture and what it did about it.
     *
     * @param noise of each plane
     * @param chosen the settings that it picked for itself in the first plane, in words for the summary; empty if none
     * @param findings the diagnosis, which only {@code auto} makes
     * @param scan what the picture showed, if that was used in place of its flag
     */
    record Outcome(List<NoiseProfile> noise, String chosen, List<Finding> findings, ScanType scan) {
        public Outcome(List<NoiseProfile> noise, String chosen, List<Finding> findings) {
            this(noise, chosen, findings, ScanType.UNKNOWN);
        }

        public Outcome(List<NoiseProfile> noise, String chosen) {
            this(noise, chosen, List.of());
        }
    }

    /**
     * Writes the filtered planes to {@code out}, which shares nothing with the inputs.
     *
     * @param pictures the current one, then the later ones that were asked for, as far as there are any; each stays
     *     unchanged until it has been the current one
     * @param withGrain if given, gets the planes with only their impulses and defects removed
     */
    Outcome filter(List<Field> pictures, List<Plane> out, @Nullable List<Plane> withGrain);

    /** Each plane on its own, by filters that do not tell impulses from grain. */
    static FieldFilter of(List<PlaneFilter> filters) {
        return (pictures, out, withGrain) -> {
            List<PlaneFilter.Outcome> outcomes = new ArrayList<>();
            for (int p = 0; p < out.size(); p++) {
                outcomes.add(filters.get(p).filter(pictures.get(0).planes().get(p), out.get(p)));
                if (withGrain != null) {
                    withGrain.get(p).copyFrom(out.get(p));
                }
            }
            return new Outcome(
                    outcomes.stream().map(PlaneFilter.Outcome::noise).toList(),
                    outcomes.get(0).chosen());
        };
    }
}
