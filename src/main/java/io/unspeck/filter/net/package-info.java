/**
 * The small U-Net of the learnt steps: its layers, its weights, and how a tile goes in and comes out. The steps and
 * {@code train} share it.
 */
package io.unspeck.filter.net;
