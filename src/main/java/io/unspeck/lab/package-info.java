/**
 * The work behind {@code analyze}, {@code measure} and {@code evaluate}: it reads clips and scores filters, and writes
 * no video.
 */
package io.unspeck.lab;
