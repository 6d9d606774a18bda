package io.unspeck.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A typical call of every kernel that has a vector version. */
final class KernelCalls {
    private static final int FROM = Workbench.FROM;
    private static final int TO = Workbench.TO;
    private static final int ROW = Tile.STRIDE;
    private static final int END = FROM + ROW;
    private static final int MARGIN = Tile.MARGIN;
    private static final float[] SEVEN = BlurKernels.gaussian(3, 1);
    private static final float[] ELEVEN = BlurKernels.gaussian(5, 2);
    private static final BilateralWindow WINDOW = BilateralWindow.square(2, 1);
    private static final BilateralKernels.Sigmas SIGMAS = new BilateralKernels.Sigmas(60, 90, 60);
    private static final SwitchingKernels.Levels LEVELS = new SwitchingKernels.Levels(-1, 1, 0.1f, 0.6f);
    private static final List<FuzzyKernels.Detector> DETECTORS = IntStream.rangeClosed(0, 16)
            .mapToObj(depth -> new FuzzyKernels.Detector(0, (1 << depth) - 1, 15, 25, depth))
            .toList();

    record Call(String name, BiConsumer<Kernels, Workbench> run) {
        @Override
        public String toString() {
            return name;
        }
    }

    private KernelCalls() {}

    static List<Call> all() {
        return Stream.of(samples(), papers(), trust(), prediction(), motionAndFlaws(), cosines(), grain(), network())
                .flatMap(List::stream)
                .toList();
    }

    private static List<Call> samples() {
        return List.of(
                new Call("load", (k, w) -> k.samples().load(w.bytes[0], 3, w.words[0], FROM, w.count, w.count % 9)),
                new Call("store", (k, w) -> k.samples().store(w.words[0], FROM, w.bytes[1], 3, w.count)),
                new Call("flip", (k, w) -> k.samples().flip(w.words[0], 3, w.words[1], FROM, w.count)),
                new Call("toFloats", (k, w) -> k.samples().toFloats(w.words[0], 5, w.levels[0], 0.25f, FROM, TO)),
                new Call("toWords", (k, w) -> k.samples().toWords(w.levels[0], w.words[0], 5, 4, 900, FROM, TO)),
                new Call("narrow", (k, w) -> k.samples().narrow(w.words[0], 5, w.words[1], 8 + w.count % 9, ROW)),
                new Call("toCoarse", (k, w) -> k.samples().toCoarse(w.shares[0], w.words[0], 5, FROM, TO)),
                new Call("fromCoarse", (k, w) -> k.samples().fromCoarse(w.plain[0], 5, w.shares[0], FROM, TO)),
                new Call(
                        "countDifferent",
                        (k, w) -> w.results[0] = k.samples().countDifferent(w.bytes[0], w.bytes[1], 1, 70 + w.count)
                                + 1000 * k.samples().countDifferent(w.words[0], w.words[1], 1, 70 + w.count)),
                new Call("convolve", (k, w) -> {
                    k.blur().convolve(w.levels[0], w.levels[1], SEVEN, ROW, FROM, TO);
                    k.blur().convolve(w.levels[0], w.levels[2], ELEVEN, 1, FROM, TO);
                }),
                new Call(
                        "addScaled",
                        (k, w) -> k.rows().addScaled(w.levels[0], 3, 0.7f, w.levels[1], FROM, END + w.count)),
                new Call(
                        "dot",
                        (k, w) -> w.levels[1][FROM] = k.rows().dot(w.shares[0], 3, w.shares[1], FROM, 40 + w.count)),
                new Call(
                        "relight",
                        (k, w) -> k.rows().relight(w.levels[0], w.shares[0], -2.5f, 16, FROM, END + w.count)),
                new Call("multiply", (k, w) -> k.blur().multiply(w.levels[0], w.shares[0], w.levels[1], FROM, TO)));
    }

    private static List<Call> papers() {
        return List.of(
                new Call("median3", (k, w) -> {
                    k.ranks().median3(w.words[0], w.words[1], w.scratch, FROM, TO);
                    k.ranks().median3(w.bytes[0], w.bytes[1], 7, 7 + ROW, ROW, 2, 55 + w.count);
                    k.ranks().median3(w.bytes[0], w.bytes[2], FROM, TO);
                }),
                new Call("median5", (k, w) -> k.ranks().median5(w.words[0], w.words[1], w.scratch, FROM, TO)),
                new Call(
                        "road",
                        (k, w) -> k.ranks().road(w.words[0], w.words[1], w.words[2], 4, w.depth, w.scratch, FROM, TO)),
                new Call("raiseFlags", (k, w) -> {
                    Arrays.fill(w.plain[0], FROM, TO, (short) 9);
                    k.fuzzy().raiseFlags(w.words[0], w.plain[0], DETECTORS.get(w.depth), FROM, TO);
                }),
                new Call("cancel", (k, w) -> {
                    Arrays.fill(w.plain[0], FROM, TO, (short) (w.count % 129));
                    k.fuzzy().cancel(w.words[0], w.words[1], w.plain[0], w.words[2], FROM, TO);
                }),
                new Call("raiseDifferences", (k, w) -> {
                    Arrays.fill(w.bytes[1], FROM, TO, (byte) (9 + Byte.MIN_VALUE));
                    k.fuzzy().raiseDifferences(w.bytes[0], w.bytes[1], DETECTORS.get(8), FROM, TO);
                }),
                new Call("cancel", (k, w) -> {
                    System.arraycopy(w.bytes[0], 0, w.bytes[1], FROM, TO - FROM);
                    k.fuzzy().cancel(w.bytes[0], w.bytes[2], w.bytes[1], w.bytes[1], DETECTORS.get(8), FROM, TO);
                }),
                new Call(
                        "bilateral", (k, w) -> k.bilateral().bilateral(w.levels[0], w.levels[1], WINDOW, 40, FROM, TO)),
                new Call(
                        "trilateral",
                        (k, w) -> k.bilateral()
                                .trilateral(
                                        w.levels[0], w.levels[1], w.levels[2], WINDOW, SIGMAS, w.weighing, FROM, TO)),
                new Call("polarity", (k, w) -> k.switching().polarity(w.signs, w.levels[0], LEVELS, FROM, TO)),
                new Call(
                        "classify",
                        (k, w) -> k.switching().classify(w.signs, w.shares[0], w.levels[0], LEVELS, FROM, TO)),
                new Call(
                        "weigh",
                        (k, w) -> k.switching().weigh(w.levels[0], w.shares[0], w.shares[1], 120, 60, FROM, TO)),
                new Call("fill", (k, w) -> {
                    k.blur().multiply(w.signs, w.signs, w.shares[1], FROM, TO);
                    w.results[0] =
                            k.switching().fill(w.levels[0], w.shares[0], w.shares[1], w.levels[1], FROM, TO) ? 1 : 0;
                }));
    }

    private static List<Call> trust() {
        return List.of(
                new Call(
                        "exemptSteady",
                        (k, w) -> k.trust()
                                .exemptSteady(
                                        w.words[0],
                                        w.words[1],
                                        w.words[2],
                                        w.words[3],
                                        w.shares[0],
                                        30,
                                        0.5f,
                                        FROM,
                                        TO)),
                new Call(
                        "exemptShapes",
                        (k, w) -> k.trust().exemptShapes(w.signs, w.shares[0], w.shares[1], 2.5f, 0.01f, FROM, TO)),
                new Call(
                        "exemptLasting",
                        (k, w) -> k.trust().exemptLasting(w.signs, w.levels[0], w.shares[0], 99, FROM, TO)),
                new Call(
                        "firstTrust",
                        (k, w) -> k.trust()
                                .firstTrust(
                                        w.words[0],
                                        w.words[1],
                                        w.shares[0],
                                        w.shares[1],
                                        1e8f,
                                        400,
                                        1e3f,
                                        100,
                                        FROM,
                                        TO)),
                new Call("fillNear", (k, w) -> k.trust().fillNear(w.levels[0], w.shares[0], w.levels[1], 4, FROM, TO)),
                new Call(
                        "meanOrKeep",
                        (k, w) -> k.trust().meanOrKeep(w.levels[0], w.shares[0], w.levels[1], 0.1f, FROM, TO)),
                new Call(
                        "mix",
                        (k, w) -> k.trust().mix(w.levels[0], w.levels[1], 5, w.shares[0], w.levels[2], 0.8f, FROM, TO)),
                new Call(
                        "sumRows",
                        (k, w) -> k.trust()
                                .sumRows(w.levels[0], 0, ROW, 3 * ROW, 5 * ROW, 6 * ROW, 0.6f, w.levels[1], FROM, TO)),
                new Call(
                        "usualError",
                        (k, w) -> k.trust()
                                .usualError(
                                        w.shares[0], MARGIN, w.levels[0], w.levels[1], 0.6f, 0.3f, 0.5f, FROM, END)),
                new Call(
                        "classify",
                        (k, w) -> k.trust()
                                .classify(
                                        w.levels[0],
                                        w.levels[1],
                                        5,
                                        w.levels[2],
                                        w.shares[0],
                                        w.shares[1],
                                        w.levels[3],
                                        0.2f,
                                        9,
                                        0.9f,
                                        FROM,
                                        TO)));
    }

    private static List<Call> prediction() {
        return List.of(
                new Call(
                        "nearFeatures",
                        (k, w) -> k.prediction().nearFeatures(w.levels[0], w.levels[1], 5, 3 * ROW, FROM, TO)),
                new Call(
                        "farFeatures",
                        (k, w) -> k.prediction().farFeatures(w.levels[0], w.levels[1], 5, 3 * ROW, FROM, TO)),
                new Call(
                        "detail",
                        (k, w) -> k.prediction().detail(w.levels[0], w.levels[1], 0.4f, w.levels[2], 5, FROM, TO)),
                new Call(
                        "importance",
                        (k, w) -> k.prediction().importance(w.levels[0], w.shares[0], 30, w.levels[1], 5, FROM, TO)),
                new Call(
                        "addScaled",
                        (k, w) -> k.prediction().addScaled(w.levels[0], w.levels[1], -0.5f, w.levels[2], FROM, TO)),
                new Call(
                        "addTerm", (k, w) -> k.prediction().addTerm(w.levels[0], 5, w.signs, 9, w.levels[1], FROM, TO)),
                new Call(
                        "predictFar",
                        (k, w) -> k.prediction()
                                .predictFar(w.levels[0], w.levels[1], w.shares[0], 5, w.levels[2], 9, FROM, TO)),
                new Call(
                        "predict",
                        (k, w) -> k.prediction()
                                .predict(w.levels[0], w.signs, 3, w.shares[0], 5, 0.2f, w.levels[1], 9, FROM, TO)),
                new Call(
                        "errors",
                        (k, w) -> k.prediction()
                                .errors(w.levels[0], w.shares[0], w.levels[1], 0.5f, w.levels[2], 5, FROM, END)),
                new Call(
                        "sumProducts",
                        (k, w) -> k.fit()
                                .sumProducts(w.shares[0], 0, ROW, 2 * ROW, ROW, 4, 2 * ROW, w.levels[0], 5, FROM, END)),
                new Call(
                        "poolBands",
                        (k, w) ->
                                k.fit().poolBands(w.levels[0], w.levels[1], w.levels[2], w.levels[3], 0.7f, FROM, TO)),
                new Call("poolNear", (k, w) -> k.fit().poolNear(w.levels[0], w.levels[1], FROM, TO)),
                new Call("poolFar", (k, w) -> k.fit().poolFar(w.levels[0], w.levels[1], FROM, TO)),
                new Call("addPrior", (k, w) -> k.fit().addPrior(w.levels[0], 0, ROW, 8, 0.3f, FROM, END)),
                new Call("eliminate", (k, w) -> k.fit().eliminate(w.shares[0], 8 * ROW, ROW, 3, ROW, 0, FROM, END)),
                new Call("invert", (k, w) -> k.fit().invert(w.shares[0], ROW, FROM, TO)),
                new Call("substitute", (k, w) -> k.fit().substitute(w.shares[0], 0, 3, w.levels[0], ROW, FROM, END)));
    }

    private static List<Call> motionAndFlaws() {
        return List.of(
                new Call("smooth", (k, w) -> {
                    k.samples().toWords(w.levels[0], w.words[0], 4, 1020, FROM - 2 * ROW, TO + 2 * ROW);
                    k.motion().smooth(w.words[0], w.words[1], FROM, TO);
                }),
                new Call("halve", (k, w) -> k.motion().halve(w.plain[0], FROM, w.plain[1], FROM, 112)),
                new Call(
                        "difference",
                        (k, w) -> w.results[0] =
                                k.motion().difference(w.plain[0], FROM, w.plain[1], FROM + w.count, 2 * ROW)),
                new Call(
                        "gradientSums",
                        (k, w) ->
                                k.motion().gradientSums(w.plain[0], FROM, w.plain[1], FROM + w.count, ROW, w.results)),
                new Call(
                        "interpolate",
                        (k, w) -> k.motion()
                                .interpolate(
                                        w.plain[0],
                                        w.count,
                                        ROW,
                                        w.shares[0],
                                        6,
                                        20,
                                        3,
                                        w.levels[1],
                                        FROM,
                                        1 + w.count % 16)),
                new Call(
                        "nextCandidate",
                        (k, w) -> w.results[0] =
                                k.flaws().nextCandidate(w.words[0], w.depth, 50 + w.count, FROM + w.count, TO)),
                new Call(
                        "weighStuck",
                        (k, w) ->
                                k.flaws().weighStuck(w.levels[0], w.levels[1], w.levels[2], 60, 2, 50, 0.1f, FROM, TO)),
                new Call(
                        "raiseStuckOdds",
                        (k, w) -> k.flaws().raiseStuckOdds(w.levels[0], w.shares[0], 1e-3f, 0.3f, FROM, TO)),
                new Call(
                        "spikeEnergy",
                        (k, w) -> w.results[0] = k.flaws()
                                .spikeEnergy(w.bytes[0], w.bytes[2], w.bytes[1], FROM + w.count, 300, 3, 900, 16)),
                new Call(
                        "highestSpikes",
                        (k, w) -> k.flaws()
                                .highestSpikes(w.levels[0], w.levels[1], w.levels[2], w.shares[0], FROM, FROM, TO)),
                new Call("spikes", (k, w) -> {
                    k.flaws()
                            .spikes(w.levels[0], w.levels[1], w.levels[2], 3 * ROW, 16, w.count, w.shares[0], FROM, TO);
                    k.flaws().spikes(w.levels[0], w.levels[1], w.levels[2], 0, 16, Tile.WIDTH, w.shares[1], FROM, TO);
                }));
    }

    private static List<Call> cosines() {
        return List.of(
                new Call(
                        "transformDown",
                        (k, w) -> k.cosines().transformDown(w.levels[0], FROM + w.count % 7, w.levels[1])),
                new Call("deinterleave", (k, w) -> k.cosines().deinterleave(w.levels[0], w.levels[1], FROM, TO)),
                new Call("transformAcross", (k, w) -> k.cosines().transformAcross(w.levels[0], w.levels[1])),
                new Call("transformBack", (k, w) -> k.cosines().transformBack(w.levels[0], w.levels[1])),
                new Call("overlap", (k, w) -> k.cosines().overlap(w.levels[0], w.shares[0])),
                new Call(
                        "compareCells",
                        (k, w) -> k.cosines()
                                .compareCells(w.levels[0], w.levels[1], FROM + w.count % 7, w.levels[2], w.levels[3])),
                new Call(
                        "addBlend",
                        (k, w) -> k.cosines()
                                .addBlend(
                                        w.levels[0],
                                        w.levels[1],
                                        0.2f,
                                        w.shares[0],
                                        w.shares[1],
                                        w.levels[2],
                                        FROM + w.count % 7)),
                new Call("interleave", (k, w) -> k.cosines().interleave(w.levels[0], w.levels[1], FROM, TO)),
                new Call(
                        "addBack",
                        (k, w) -> k.cosines().addBack(w.levels[0], w.shares[0], w.levels[1], FROM + w.count % 7)));
    }

    private static List<Call> grain() {
        return List.of(
                new Call("start", (k, w) -> k.grain().start(w.estimate, w.tuning)),
                new Call("merge", (k, w) -> k.grain().merge(w.estimate, w.levels[1], w.shares[3], 0.1f, w.tuning)),
                new Call("shrink", (k, w) -> k.grain().shrink(w.estimate, w.tuning, w.energies)));
    }

    private static List<Call> network() {
        return List.of(
                new Call("spread", (k, w) -> k.network().spread(w.shares[0], 5, ROW, w.levels[1], FROM, ROW, 64)),
                new Call("join", (k, w) -> {
                    k.network().join(w.signs, 5, ROW, w.levels[0], FROM, ROW, 64, true);
                    k.network().join(w.signs, 5, ROW, w.levels[1], FROM, ROW, 64, false);
                }),
                new Call("fold", (k, w) -> k.network().fold(w.levels[0], FROM, -ROW, 32, w.levels[1], FROM, ROW, 96)),
                new Call(
                        "unfold",
                        (k, w) -> k.network().unfold(w.levels[0], FROM, ROW, 16, w.levels[1], w.levels[2], FROM, 48)),
                new Call("compare", (k, w) -> k.network().compare(w.levels[0], FROM, ROW, 64)),
                new Call("decide", (k, w) -> {
                    k.prediction()
                            .addScaled(w.signs, w.levels[1], w.count / 1000f - 0.1f, w.levels[0], FROM, FROM + 5 * ROW);
                    k.network().decide(w.levels[0], w.shares[0], ROW, -64, 64, w.count / 10f, FROM, FROM + 64);
                }),
                new Call(
                        "nextAbove",
                        (k, w) -> w.results[0] = k.network().nextAbove(w.shares[0], ROW, 0.98f, FROM + w.count, TO)),
                new Call("unjoin", (k, w) -> k.network().unjoin(w.shares[0], 5, ROW, w.levels[1], FROM, ROW, 64)),
                new Call(
                        "mix",
                        (k, w) -> k.network().mix(w.shares[0], 5, ROW, 1, w.weights, w.levels[1], FROM, ROW, 96)),
                new Call(
                        "correlate",
                        (k, w) -> k.network().correlate(w.shares[0], 5, 1, w.signs, 9, ROW, 64, w.levels[0], 3)),
                new Call("meanOfFour", (k, w) -> k.network().meanOfFour(w.levels[0], 5, ROW, 5 + 4 * ROW, 64)),
                new Call("meanOfNine", (k, w) -> k.network().meanOfNine(w.levels[0], 2 * ROW, ROW, 5 * ROW, 64)),
                new Call("normalise", (k, w) -> k.network().normalise(w.levels[0], 5, w.shares[0], FROM, 64)),
                new Call(
                        "compandDifference",
                        (k, w) -> k.network().compandDifference(w.levels[0], FROM, w.levels[1], 5, 64)),
                new Call("addProduct", (k, w) -> k.network().addProduct(w.levels[0], FROM, 5, w.shares[0], 9, 64)),
                new Call(
                        "sumOfFourSquares",
                        (k, w) -> k.network().sumOfFourSquares(w.levels[0], 5, ROW, w.levels[1], FROM, 64)),
                new Call(
                        "weighMatches",
                        (k, w) ->
                                w.shares[1][0] = k.network().weighMatches(w.shares[0], FROM, 5, 0.2f, 0.7f, -0.1f, 64)),
                new Call("addMultiple", (k, w) -> k.network().addMultiple(w.levels[0], FROM, w.signs, 9, 0.3f, 64)),
                new Call(
                        "passErrors",
                        (k, w) -> w.shares[1][0] = k.network().passErrors(w.signs, w.shares[0], FROM, TO)));
    }
}
