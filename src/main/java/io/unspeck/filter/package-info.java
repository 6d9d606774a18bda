/**
 * Picks the filter for some settings, runs it on each field, and draws the views. The filters are in the packages
 * below; none touches files or codecs.
 */
package io.unspeck.filter;
