/**
 * Cuts planes into tiles, moves them in and out of a thread's buffers, and spreads them over threads. It uses {@code
 * picture} and {@code kernel}.
 */
package io.unspeck.tile;
