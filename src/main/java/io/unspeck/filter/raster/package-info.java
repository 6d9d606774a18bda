/** What a raster holds besides one plain picture: two fields, lines of data, and areas that alpha hides. */
package io.unspeck.filter.raster;
