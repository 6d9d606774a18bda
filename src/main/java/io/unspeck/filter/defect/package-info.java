/**
 * The step for smeared defects: decides where the network is run, and what it is shown. It sees the step before it only
 * as a {@code Step}.
 */
package io.unspeck.filter.defect;
