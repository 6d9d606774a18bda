package io.unspeck.pipeline;

import java.util.function.Consumer;

/** One step of the pipeline, run on a thread of its own. It passes on every slot, in order, now or later. */
interface Stage {
    /** Takes a slot to the next stage, waiting for room. */
    interface Next {
        void accept(Slot slot) throws InterruptedException;
    }

    String name();

    void accept(Slot slot, Next next) throws InterruptedException;

    /** The input has ended: pass on what is still held. */
    default void finish(Next next) throws InterruptedException {}

    /** A stage that holds nothing back. */
    static Stage of(String name, Consumer<Slot> work) {
        return new Stage() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public void accept(Slot slot, Next next) throws InterruptedException {
                work.accept(slot);
                next.accept(slot);
            }
        };
    }
}
