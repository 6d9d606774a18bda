/**
 * Repairs broadcasts that have lost transport packets. {@code transport} marks the gaps in the bytes. This package
 * verifies each gap, fills its holes inside the decoder, and corrects them from the next key frame. {@code conceal}
 * makes up the pixels. Start at {@link io.unspeck.media.loss.RepairingDecoder}.
 */
package io.unspeck.media.loss;
