package io.unspeck.score;

import io.unspeck.api.model.Scores;
import io.unspeck.picture.Picture;
import io.unspeck.tile.Workers;
import java.util.stream.IntStream;

/** The scores before and after cleaning: the input and the result, each compared with the reference. */
public record ScorePair(Comparison in, Comparison out) implements Scores {
    public static final ScorePair EMPTY = new ScorePair(Comparison.EMPTY, Comparison.EMPTY);

    public static ScorePair of(Picture reference, Picture noisy, Picture result, Workers workers) {
        Comparison in = Comparison.of(reference, noisy, workers);
        boolean same = IntStream.range(0, noisy.layout().detailPlanes())
                .allMatch(p -> noisy.plane(p).sameSamples(result.plane(p)));
        return new ScorePair(in, same ? in : Comparison.of(reference, result, workers));
    }

    public ScorePair plus(ScorePair other) {
        return new ScorePair(in.plus(other.in), out.plus(other.out));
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
