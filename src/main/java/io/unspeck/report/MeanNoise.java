package io.unspeck.report;

import io.unspeck.api.model.Noise;
import io.unspeck.diagnosis.Grain;
import io.unspeck.diagnosis.NoiseProfile;
import java.util.ArrayList;
import java.util.List;

/** The noise of one plane, averaged over frames. */
public final class MeanNoise implements Noise {
    private long frames;
    private double pepper;
    private double salt;
    private double randomValued;
    private double streaks;
    private double stuck;
    private double spots;
    private double sigma;
    private Grain grain = Grain.NONE;

    private int pepperLevel = -1;
    private int saltLevel = -1;

    public void add(Noise noise) {
        frames++;
        // A level is reported from a frame in which it mattered at least as much as usual.
        pepperLevel = noise.pepper() > 0 && noise.pepper() >= pepper ? noise.pepperLevel() : pepperLevel;
        saltLevel = noise.salt() > 0 && noise.salt() >= salt ? noise.saltLevel() : saltLevel;
        pepper += (noise.pepper() - pepper) / frames;
        salt += (noise.salt() - salt) / frames;
        randomValued += (noise.randomValued() - randomValued) / frames;
        streaks += (noise.streaks() - streaks) / frames;
        stuck += (noise.stuck() - stuck) / frames;
        spots += (noise.spots() - spots) / frames;
        sigma += (noise.sigma() - sigma) / frames;
        if (noise instanceof NoiseProfile profile) {
            grain = grain.towards(profile.grain(), 1.0 / frames);
        }
    }

    public Grain grain() {
        return grain;
    }

    @Override
    public double spots() {
        return spots;
    }

    @Override
    public double pepper() {
        return pepper;
    }

    @Override
    public double salt() {
        return salt;
    }

    @Override
    public int pepperLevel() {
        return pepperLevel;
    }

    @Override
    public int saltLevel() {
        return saltLevel;
    }

    @Override
    public double randomValued() {
        return randomValued;
    }

    @Override
    public double streaks() {
        return streaks;
    }

    @Override
    public double stuck() {
        return stuck;
    }

    @Override
    public double sigma() {
        return sigma;
    }

    /** The noise in words, leaving out what is absent. */
    @Override
    public String toString() {
        List<String> parts = new ArrayList<>();
        addPart(parts, "pepper at " + pepperLevel, pepper);
        addPart(parts, "salt at " + saltLevel, salt);
        addPart(parts, "random-valued impulses", randomValued);
        addPart(parts, "streaks", streaks);
        addPart(parts, "spots", spots);
        addPart(parts, "stuck pixels", stuck);
        if (parts.isEmpty()) {
            parts.add("no impulses");
        }
        String grainSigma = Numbers.fixed(sigma, 1);
        parts.add(grainSigma.equals("0.0") ? "no measurable grain" : "grain sigma " + grainSigma);
        return String.join(", ", parts);
    }

    private static void addPart(List<String> parts, String name, double density) {
        if (density >= 5e-7) {
            parts.add(Numbers.percent(density) + " " + name);
        }
    }
}
