package io.unspeck.train;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.diagnosis.FittedModel;
import io.unspeck.tile.Workers;
import io.unspeck.train.SurveyedShot.Question;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Fits the models that say whether a shot has impulses or defects, to real shots with and without simulated damage. */
final class DiagnosisFit {
    private DiagnosisFit() {}

    /** What the models are asked about so many shots. The result does not depend on the number of threads. */
    static List<Question> questions(DiagnosisScenes scenes, int shots, long seed, Workers workers) {
        AtomicReferenceArray<List<Question>> asked = new AtomicReferenceArray<>(shots);
        workers.forEach(shots, (worker, shot) -> {
            Workers alone = worker.buffers(Workers.class, () -> new Workers(1, worker.kernels()));
            asked.set(shot, new SurveyedShot(scenes, new SeededRandom(seed, shot)).questions(alone));
        });
        return IntStream.range(0, shots)
                .boxed()
                .flatMap(shot -> asked.get(shot).stream())
                .toList();
    }

    /** Writes a file for each model, and prints how well it does on what it was fitted to. */
    static void write(List<Question> questions, long seed, Path folder) throws IOException {
        for (DamageKind kind : List.of(DamageKind.IMPULSES, DamageKind.DEFECTS)) {
            List<Question> own = questions.stream()
                    .filter(question -> question.kind() == kind)
                    .toList();
            if (own.stream().map(Question::damaged).distinct().count() < 2) {
                throw UnspeckException.wrongCall("too few shots to fit a model for " + kind.words());
            }
            FittedModel model = ModelFit.of(own, kind == DamageKind.DEFECTS, seed);
            Files.writeString(folder.resolve(FittedModel.fileName(kind)), model.text());
            System.out.printf(
                    Locale.ROOT,
                    "%s: of frames with marks, a repair would start in %s that are damaged and %s that are not%n",
                    kind.key(),
                    repaired(model, own, true),
                    repaired(model, own, false));
        }
    }

    private static String repaired(FittedModel model, List<Question> questions, boolean damaged) {
        List<Question> alike = questions.stream()
                .filter(question -> question.damaged() == damaged)
                .toList();
        long repaired = alike.stream()
                .filter(question -> model.logOdds(question.features()) >= Diagnosis.REPAIR_LOG_ODDS)
                .count();
        return repaired + " of " + alike.size();
    }
}
