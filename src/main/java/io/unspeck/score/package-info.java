/**
 * Compares pictures: PSNR, SSIM and what was changed. Arithmetic only; {@code report} puts it into words.
 */
package io.unspeck.score;
