/**
 * The work that a long job keeps on disk until it is done: where it is cut into parts, how they are stored and checked,
 * and how they are joined. docs/archives.md gives the format.
 */
package io.unspeck.parts;
