/** The step that steadies flicker and removes rolling bands. */
package io.unspeck.filter.flicker;
