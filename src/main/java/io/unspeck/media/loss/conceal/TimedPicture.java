package io.unspeck.media.loss.conceal;

import io.unspeck.picture.Picture;

/** A picture and the moment that it shows, in any unit. */
public record TimedPicture(Picture picture, double time) {}
