/**
 * Unspeck as a library: {@link io.unspeck.api.Job} cleans a file or a stream, {@link io.unspeck.api.Denoiser} and
 * {@link io.unspeck.api.FrameDenoiser} clean the caller's own pictures. This package and {@code io.unspeck.api.model}
 * are the public API; all others may change. Start Java with {@code --add-modules jdk.incubator.vector}.
 */
package io.unspeck.api;
