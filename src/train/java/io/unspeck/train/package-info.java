/**
 * Trains the networks on clips that it makes from photographs. It runs on the product's own kernels, motion search and
 * simulator; nothing in the product uses it. docs/training.md has the recipe.
 */
package io.unspeck.train;
