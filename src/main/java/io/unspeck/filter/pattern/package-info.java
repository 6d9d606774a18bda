/** The steps that remove herringbone and a sensor's fixed pattern. */
package io.unspeck.filter.pattern;
