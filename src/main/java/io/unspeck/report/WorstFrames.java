package io.unspeck.report;

import io.unspeck.api.model.Noise;
import io.unspeck.picture.Picture;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Keeps the pictures of the few frames that came out worst or, where nothing is scored, that were noisiest. */
public final class WorstFrames {
    private static final int KEPT_FRAMES = 3;

    /** Chosen: frames closer than this show the same thing, so only the worse of them is kept. */
    private static final double LEAST_APART_SECONDS = 0.4;

    private final boolean fullRange;
    private final List<Ranked> worst = new ArrayList<>();
    private boolean scored;

    /** A frame with its pictures. The snapshot's caption says only how it was cropped. */
    public record Still(FrameRecord frame, Snapshot snapshot) {}

    private record Ranked(Still still, double badness) {}

    public WorstFrames(boolean fullRange) {
        this.fullRange = fullRange;
    }

    public void add(FrameRecord frame, Picture noisy, Picture result) {
        add(frame, () -> Snapshot.of("", noisy, result, fullRange));
    }

    /** Frames must come in order. The pictures are asked for only if the frame is kept. */
    public void add(FrameRecord frame, Supplier<Snapshot> pictures) {
        scored |= frame.scores().isPresent();
        Noise noise = frame.noise().get(0);
        double badness = scored
                ? frame.scores().map(scores -> -scores.psnrOut()).orElse(Double.NEGATIVE_INFINITY)
                : noise.impulseDensity() + noise.sigma() / 255;
        Optional<Ranked> rival = worst.stream()
                .filter(kept -> frame.seconds() - kept.still.frame.seconds() < LEAST_APART_SECONDS)
                .findFirst();
        if (rival.isEmpty() && worst.size() == KEPT_FRAMES) {
            rival = worst.stream().min(Comparator.comparingDouble(Ranked::badness));
        }
        if (rival.isEmpty() || badness > rival.get().badness) {
            rival.ifPresent(worst::remove);
            worst.add(new Ranked(new Still(frame, pictures.get()), badness));
        }
    }

    /** The kept frames, in the order of the video. */
    public List<Still> stills() {
        return worst.stream().map(Ranked::still).toList();
    }

    String heading() {
        return scored ? "The frames that came out worst" : "The noisiest frames";
    }

    /** The kept frames with their captions, the worst first. */
    List<Snapshot> snapshots() {
        return worst.stream()
                .sorted(Comparator.comparingDouble(Ranked::badness).reversed())
                .map(ranked -> captioned(ranked.still.frame, ranked.still.snapshot))
                .toList();
    }

    private static Snapshot captioned(FrameRecord frame, Snapshot shot) {
        String caption = "Frame " + frame.frame() + " at " + Numbers.fixed(frame.seconds(), 2) + " s: "
                + Optional.ofNullable(frame.gain())
                        .map(Numbers::beforeAndAfter)
                        .orElse(Numbers.percent(frame.noise().get(0).impulseDensity()) + " impulses");
        return new Snapshot(caption + shot.caption(), shot.width(), shot.height(), shot.before(), shot.after());
    }
}
