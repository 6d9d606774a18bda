package io.unspeck.score;

import io.unspeck.api.model.Scores;
import io.unspeck.picture.Picture;
import io.unspeck.tile.Workers;
import java.util.stream.IntStream;

/** The input and the result, each compared with the reference. */
public record Gain(Comparison in, Comparison out) implements Scores {
    public static final Gain EMPTY = new Gain(Comparison.EMPTY, Comparison.EMPTY);

    public static Gain of(Picture reference, Picture noisy, Picture result, Workers workers) {
        Comparison in = Comparison.of(reference, noisy, workers);
        boolean same = IntStream.range(0, noisy.layout().detailPlanes())
                .allMatch(p -> noisy.plane(p).sameSamples(result.plane(p)));
        return new Gain(in, same ? in : Comparison.of(reference, result, workers));
    }

    public Gain plus(Gain other) {
        return new Gain(in.plus(other.in), out.plus(other.out));
    }

    @Override
    public double psnrIn() {
        return in.psnr();
    }

    @Override
    public double psnrOut() {
        return out.psnr();
    }

    @Override
    public double ssimIn() {
        return in.ssim();
    }

    @Override
    public double ssimOut() {
        return out.ssim();
    }

    @Override
    public double ief() {
        return in.squaredError() == out.squaredError() ? 1 : in.squaredError() / out.squaredError();
    }

    @Override
    public double correlation() {
        return out.correlation();
    }
}
