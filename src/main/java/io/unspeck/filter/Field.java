package io.unspeck.filter;

import io.unspeck.picture.Plane;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.VisibleArea;
import java.util.List;

/**
 * What a {@link FieldFilter} is given of one picture: a field of it, or all of it if it is progressive.
 *
 * @param planes those that are filtered
 * @param interlaced whether the planes hold every other row
 */
public record Field(List<Plane> planes, boolean interlaced, Quantisation quantisation, VisibleArea visible) {}
