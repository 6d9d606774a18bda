/**
 * Describes the noise in a plane, and measures impulses in one picture. It changes no pixel, and keeps nothing from
 * frame to frame.
 */
package io.unspeck.noise;
