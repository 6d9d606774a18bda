/**
 * The small U-Nets of the learnt steps: their layers, their weights, and how a tile goes into a defect network and
 * comes out. The steps and the trainer share it.
 */
package io.unspeck.filter.net;
