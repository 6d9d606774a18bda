/** What the steps for damage that persists over many frames (flicker, scratches, patterns and jitter) share: access to rows, robust statistics, and the alignment of two pictures. */
package io.unspeck.filter.lasting;
