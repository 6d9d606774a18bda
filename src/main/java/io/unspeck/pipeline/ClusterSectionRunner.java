package io.unspeck.pipeline;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.parts.KeptWork;
import io.unspeck.parts.Part;
import io.unspeck.parts.PartBoundary;
import io.unspeck.parts.PartChain;
import io.unspeck.parts.Section;
import io.unspeck.report.FrameRecord;
import java.util.List;

/** Cleans some parts of a job that another process has prepared. It takes no lock, so many can do so at once. */
public final class ClusterSectionRunner implements SectionRun.SectionListener {
    private final PartChain chain;

    private ClusterSectionRunner(PartChain chain) {
        this.chain = chain;
    }

    /** Leaves out the parts of the section that are done. Returns false if the job was cancelled. */
    public static boolean clean(JobPlan plan, JobControls controls, Section section) {
        KeptWork kept = plan.keptWork()
                .orElseThrow(() -> UnspeckException.wrongCall("only a job that writes a file has parts"));
        // The parts carry their warnings to the job that joins them.
        PartsContext job = PartsContext.of(plan.withoutPartial(), controls, kept, any -> {});
        if (!kept.belongsTo(job.identity())) {
            throw UnspeckException.failure("the parts of " + plan.output() + " were not prepared for this job"
                    + kept.differenceFrom(job.identity())
                            .map(reason -> ": " + reason)
                            .orElse(""));
        }
        PartChain chain = kept.load(job.identity(), new Section(section.first() - 1, section.end()), any -> {});
        List<Section> gaps = chain.gaps(section);
        return JobRun.guarded(controls, () -> {
            try {
                new SectionScheduler(job, new ClusterSectionRunner(chain), true).clean(gaps, 1, true);
            } catch (SectionRun.InputFailedException e) {
                throw e.failure();
            }
            return !controls.isCancelled();
        });
    }

    @Override
    public boolean fits(PartBoundary first) {
        return chain.mayBeginWith(first);
    }

    @Override
    public void cleaned(int part, FrameRecord frame) {}

    @Override
    public void committed(Part part) {
        chain.add(part);
    }

    @Override
    public void leftUnfinished(Part part) {}

    @Override
    public void beginningAgain() {}
}
