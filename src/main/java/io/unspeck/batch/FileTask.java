package io.unspeck.batch;

import java.io.Serializable;

/**
 * One file of a folder, and where its result goes. Paths are text so that a task can travel to another machine.
 *
 * @param name the input's path inside its folder
 */
public record FileTask(String name, String input, String output, String receipt, long bytes) implements Serializable {}
