/**
 * The published filters, and the plain ones that they are compared with. Each works on one plane of one picture, with
 * the paper's own names.
 */
package io.unspeck.filter.papers;
