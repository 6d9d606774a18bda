package io.unspeck.conceal;

import io.unspeck.picture.Picture;

/** A picture and the moment that it shows, in any unit. */
public record Timed(Picture picture, double time) {}
