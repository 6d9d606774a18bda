package io.unspeck.train;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.diagnosis.FittedModel;
import io.unspeck.tile.Workers;
import io.unspeck.train.SurveyedShot.LabelledFeatures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Fits the models that say whether a shot has impulses or defects, to real shots with and without simulated damage. */
final class DiagnosisFit {
    /** Chosen: things that look like impulses are eight times commoner in the fit's clean shots than in use. */
    private static final ModelFit.PriorShift IMPULSES_IN_USE = new ModelFit.PriorShift(Math.log(8), 0, 0);

    /**
     * Chosen: the odds of defects are multiplied by one more than the number of sure pixels, over 30. Clean video has a
     * stray mark more often than the fit's short shots do, and a swarm of look-alikes far less often. The feature with
     * index 1 is the logarithm of one more than that number.
     */
    private static final ModelFit.PriorShift DEFECTS_IN_USE = new ModelFit.PriorShift(-Math.log(30), 1, 1);

    private DiagnosisFit() {}

    /** Surveys so many shots and returns their features. The result does not depend on the number of threads. */
    static List<LabelledFeatures> examples(DiagnosisScenes scenes, int shots, long seed, Workers workers) {
        AtomicReferenceArray<List<LabelledFeatures>> byShot = new AtomicReferenceArray<>(shots);
        workers.forEach(shots, (worker, shot) -> {
            Workers alone = worker.buffers(Workers.class, () -> new Workers(1, worker.kernels()));
            byShot.set(shot, new SurveyedShot(scenes, new SeededRandom(seed, shot)).examples(alone));
        });
        return IntStream.range(0, shots)
                .boxed()
                .flatMap(shot -> byShot.get(shot).stream())
                .toList();
    }

    /** Writes a file for each model, and prints how well it does on what it was fitted to. */
    static void write(List<LabelledFeatures> examples, long seed, Path folder) throws IOException {
        for (DamageKind kind : List.of(DamageKind.IMPULSES, DamageKind.DEFECTS)) {
            List<LabelledFeatures> own =
                    examples.stream().filter(example -> example.kind() == kind).toList();
            if (own.stream().map(LabelledFeatures::damaged).distinct().count() < 2) {
                throw UnspeckException.wrongCall("too few shots to fit a model for " + kind.words());
            }
            boolean defects = kind == DamageKind.DEFECTS;
            FittedModel model = ModelFit.of(own, defects, defects ? DEFECTS_IN_USE : IMPULSES_IN_USE, seed);
            Files.writeString(folder.resolve(FittedModel.fileName(kind)), model.text());
            System.out.printf(
                    Locale.ROOT,
                    "%s: of frames with marks, a repair would start in %s that are damaged and %s that are not%n",
                    kind.key(),
                    repaired(model, own, true),
                    repaired(model, own, false));
        }
    }

    private static String repaired(FittedModel model, List<LabelledFeatures> examples, boolean damaged) {
        List<LabelledFeatures> alike = examples.stream()
                .filter(example -> example.damaged() == damaged)
                .toList();
        long repaired = alike.stream()
                .filter(example -> model.logOdds(example.features()) >= Diagnosis.REPAIR_LOG_ODDS)
                .count();
        return repaired + " of " + alike.size();
    }
}
