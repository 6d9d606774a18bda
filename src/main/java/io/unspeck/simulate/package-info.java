/**
 * Makes noise: textbook models, and the chains of a camera, a tape, film, a scaler and a codec. It uses {@code media}
 * for the codec, and knows no filter.
 */
package io.unspeck.simulate;
