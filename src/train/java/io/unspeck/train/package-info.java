/**
 * Trains the networks, and fits the diagnosis's models, on photographs and real video with simulated damage. {@code
 * Train} is the command and {@code Trainer} the loop. A task turns a {@code CleanScene} into samples, each of which
 * brings its own loss. It runs on the product's kernels, motion search and simulator, and is not in the jar.
 * docs/training.md has the recipe.
 */
package io.unspeck.train;
